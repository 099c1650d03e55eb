/// Text encodings, and text from files on its way to a person.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace pickscope::base {

/// A file's bytes as text in which ASCII is ASCII, without a byte-order mark or padding at the end.
/// UTF-16 and UTF-32 are converted into `storage`; anything else is returned in place.
std::string_view decode_text(std::string_view bytes, std::string& storage);

constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

bool is_utf8(std::string_view text);

/// Whether a file's bytes start with a byte-order mark, or look like UTF-16 or UTF-32.
bool shows_unicode(std::string_view bytes);

/// The characters of a text. If it is not UTF-8, it is taken for Windows-1252, the most common legacy code page.
std::u32string code_points(std::string_view text);

void append_utf8(std::string& text, char32_t code);

/// Whether a terminal could take a character for a command.
constexpr bool is_control(char32_t code) { return code < 0x20 || (code >= 0x7F && code < 0xA0); }

/// Valid UTF-8 that cannot steer a terminal: a tab becomes a space, and any other control character U+FFFD.
/// For a name in a file use `Source::decode_name`, which knows the file's code page.
std::string printable(std::string_view text);

/// A short printable excerpt in quotes, for a message.
std::string excerpt(std::string_view text);

/// With each `%20` and the like as the byte that it stands for. Any other `%` stays.
std::string percent_decoded(std::string_view text);

inline constexpr std::uint8_t no_base64_digit = 64;

/// What each character is worth in base64.
inline constexpr std::array<std::uint8_t, 256> base64_digits = [] {
    std::array<std::uint8_t, 256> digits{};
    digits.fill(no_base64_digit);
    constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (std::size_t i = 0; i < alphabet.size(); ++i) digits[static_cast<std::uint8_t>(alphabet[i])] = i;
    return digits;
}();

/// These two fold only ASCII letters, whatever the process's locale.
std::string lower_case(std::string_view text);
bool equal_ignoring_case(std::string_view text, std::string_view lower_text);

}  // namespace pickscope::base
