/// Legacy code pages, such as Windows-1251 or GBK: iconv converts them, and uchardet guesses them.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace pickscope::io {

class CodePage {
public:
    /// By one of iconv's names, in any letter case. Unset if iconv does not know it.
    static std::optional<CodePage> named(std::string_view name);

    /// The likeliest one for the words of a text that are not UTF-8. Unset if there are no such words.
    static std::optional<CodePage> guess(std::string_view text);

    [[nodiscard]] const std::string& name() const { return name_; }

    struct Converted {
        std::string utf8;
        bool is_valid = true;  ///< False if some bytes were no character, and became U+FFFD.
    };

    [[nodiscard]] Converted convert(std::string_view bytes) const;

    /// Whether digits and Latin letters have their ASCII bytes. In UTF-16 they do not.
    [[nodiscard]] bool extends_ascii() const;

    /// Whether it spends two bytes on a character, as those for Chinese, Japanese and Korean do.
    [[nodiscard]] bool is_double_byte() const;

private:
    CodePage(std::string_view name, void* converter);

    std::string name_;
    std::shared_ptr<void> converter_;
};

}  // namespace pickscope::io
