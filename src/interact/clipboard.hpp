#pragma once

#include <functional>
#include <string>

namespace pickscope::interact {

/// The system's clipboard, as a front end offers it.
struct Clipboard {
    const std::string& get() {
        if (read) text = read();
        return text;
    }

    void set(const std::string& copied) {
        text = copied;
        write(copied);
    }

    std::function<std::string()> read;  ///< Empty if the front end sends `EventKind::clipboard` instead.
    std::function<void(const std::string&)> write;
    std::string text;  ///< What it held when last heard of.
};

}  // namespace pickscope::interact
