/// Legacy code pages, such as Windows-1251 or GBK: the system converts them, and uchardet guesses them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/os/os.hpp"

namespace pickscope::io {

class CodePage {
public:
    /// By one of iconv's or Python's names, in any letter case. Unset if the system does not know it.
    static std::optional<CodePage> named(std::string_view name);

    /// The likeliest one for the words of a text that are not UTF-8. Unset if there are no such words.
    static std::optional<CodePage> guess(std::string_view text);

    [[nodiscard]] const std::string& name() const { return name_; }

    [[nodiscard]] base::os::Decoded convert(std::string_view bytes) const { return decoder_(bytes); }

    /// Whether digits and Latin letters have their ASCII bytes. In UTF-16 they do not.
    [[nodiscard]] bool extends_ascii() const;

    /// Whether it spends two bytes on a character, as those for Chinese, Japanese and Korean do.
    [[nodiscard]] bool is_double_byte() const;

private:
    CodePage(std::string_view name, base::os::Decoder decoder) : name_(name), decoder_(std::move(decoder)) {}

    std::string name_;
    base::os::Decoder decoder_;
};

}  // namespace pickscope::io
