#pragma once

#include <deque>
#include <mutex>
#include <pickscope/viewer.hpp>

namespace pickscope::interact {

struct Message {
    std::uint64_t number = 0;
    std::string text;
    Severity severity = Severity::info;
    int repeats = 1;
    std::optional<double> shown_since;
};

/// The messages that the viewer shows. Safe on any thread.
class Messages {
public:
    void add(const std::string& text, Severity severity = Severity::info);
    void dismiss(std::uint64_t number);

    /// The latest few. Each runs out some time after it was first returned, but an error stays until it is dismissed.
    [[nodiscard]] std::vector<Message> current();

    /// The time at which `current` will next give other messages by itself. Unset if it never will.
    [[nodiscard]] std::optional<double> next_change() const;

private:
    mutable std::mutex mutex_;
    std::deque<Message> messages_;
    std::uint64_t added_ = 0;
};

}  // namespace pickscope::interact
