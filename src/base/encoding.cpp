#include "base/encoding.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

namespace pickscope::base {

using namespace std::string_view_literals;

namespace {

constexpr char32_t replacement = 0xFFFD;

/// The characters 0x80 to 0x9F of Windows-1252. The rest equal their Unicode numbers.
constexpr std::u16string_view windows_1252 = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
static_assert(windows_1252.size() == 32);

struct WideEncoding {
    std::string_view mark;
    std::size_t unit;  ///< In bytes.
    bool big_endian;
};

constexpr std::array<WideEncoding, 4> wide_encodings{{
    {"\xFF\xFE\0\0"sv, 4, false},
    {"\0\0\xFE\xFF"sv, 4, true},
    {"\xFF\xFE"sv, 2, false},
    {"\xFE\xFF"sv, 2, true},
}};

constexpr char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

constexpr bool is_character(char32_t code) { return code < 0xD800 || (code >= 0xE000 && code <= 0x10FFFF); }

/// Removes the first UTF-8 character from a text and returns it. Unset if the bytes are not one.
std::optional<char32_t> take_utf8(std::string_view& text) {
    const auto lead = static_cast<unsigned char>(text.front());
    const std::size_t trailing = lead < 0x80 ? 0 : lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    if ((lead & 0xC0) == 0x80 || lead > 0xF4 || text.size() <= trailing) return {};
    char32_t code = trailing == 0 ? lead : lead & (0x3F >> trailing);
    for (const char byte : text.substr(1, trailing)) {
        if ((byte & 0xC0) != 0x80) return {};
        code = code << 6 | (byte & 0x3F);
    }
    constexpr std::array<char32_t, 4> least{0, 0x80, 0x800, 0x10000};
    if (code < least[trailing] || !is_character(code)) return {};
    text.remove_prefix(trailing + 1);
    return code;
}

char32_t unit_at(std::string_view bytes, std::size_t at, const WideEncoding& encoding) {
    char32_t code = 0;
    for (std::size_t i = 0; i < encoding.unit; ++i) {
        code = code << 8 | static_cast<unsigned char>(bytes[at + (encoding.big_endian ? i : encoding.unit - 1 - i)]);
    }
    return code;
}

/// Whether text with no mark is in this encoding: it starts with no zero, and with mostly ASCII.
bool looks_like(std::string_view bytes, const WideEncoding& encoding) {
    const std::size_t units = std::min<std::size_t>(bytes.size() / encoding.unit, 256);
    std::size_t ascii = 0;
    for (std::size_t i = 0; i < units; ++i) {
        const char32_t code = unit_at(bytes, i * encoding.unit, encoding);
        if (code == 0) return false;
        ascii += code < 0x80 ? 1 : 0;
    }
    return 2 * ascii > units;
}

std::string narrow(std::string_view bytes, const WideEncoding& encoding) {
    std::string text;
    text.reserve(bytes.size() / encoding.unit);
    for (std::size_t at = 0; at + encoding.unit <= bytes.size(); at += encoding.unit) {
        char32_t code = unit_at(bytes, at, encoding);
        if (encoding.unit == 2 && (code & 0xFC00) == 0xD800 && at + 4 <= bytes.size()) {
            if (const char32_t low = unit_at(bytes, at + 2, encoding); (low & 0xFC00) == 0xDC00) {
                code = 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF);
                at += 2;
            }
        }
        append_utf8(text, is_character(code) ? code : replacement);
    }
    return text;
}

}  // namespace

std::string_view decode_text(std::string_view bytes, std::string& storage) {
    auto wide = std::ranges::find_if(wide_encodings, [&](const auto& e) { return bytes.starts_with(e.mark); });
    if (wide == wide_encodings.end()) {
        wide = std::ranges::find_if(wide_encodings, [&](const auto& e) { return looks_like(bytes, e); });
    }
    std::string_view text = bytes;
    if (wide != wide_encodings.end()) text = storage = narrow(bytes, *wide);

    while (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
    // DOS programs end a file with Ctrl-Z, and some copies are padded with zeros.
    return text.substr(0, text.find_last_not_of("\0\x1A"sv) + 1);
}

bool is_utf8(std::string_view text) {
    while (!text.empty()) {
        if (!take_utf8(text)) return false;
    }
    return true;
}

bool shows_unicode(std::string_view bytes) {
    const auto fits = [&](const WideEncoding& e) { return bytes.starts_with(e.mark) || looks_like(bytes, e); };
    return bytes.starts_with("\xEF\xBB\xBF") || std::ranges::any_of(wide_encodings, fits);
}

std::u32string code_points(std::string_view text) {
    std::u32string codes;
    std::string_view rest = text;
    while (const auto code = rest.empty() ? std::nullopt : take_utf8(rest)) codes += *code;
    if (rest.empty()) return codes;

    codes.clear();
    for (const char c : text) {
        const auto byte = static_cast<unsigned char>(c);
        codes += byte >= 0x80 && byte < 0xA0 ? char32_t{windows_1252[byte - 0x80]} : char32_t{byte};
    }
    return codes;
}

void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const int trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>((0xFF80 >> trailing) | (code >> (6 * trailing)));
    for (int i = trailing - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

std::string printable(std::string_view text) {
    std::string clean;
    for (const char32_t code : code_points(text)) {
        append_utf8(clean, code == '\t' ? U' ' : is_control(code) ? replacement : code);
    }
    return clean;
}

std::string excerpt(std::string_view text) {
    constexpr std::size_t longest = 60;
    if (text.size() <= longest) return "'" + printable(text) + "'";
    std::size_t cut = longest;
    while (cut > longest - 3 && (text[cut] & 0xC0) == 0x80) --cut;
    return "'" + printable(text.substr(0, cut)) + "...'";
}

std::string percent_decoded(std::string_view text) {
    std::string bytes;
    for (std::size_t i = 0; i < text.size(); ++i) {
        std::uint8_t code = 0;
        const char* digits = text.data() + i + 1;
        const bool is_escape =
            text[i] == '%' && i + 2 < text.size() && std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
        bytes += is_escape ? static_cast<char>(code) : text[i];
        if (is_escape) i += 2;
    }
    return bytes;
}

std::string lower_case(std::string_view text) {
    std::string result(text);
    std::ranges::transform(result, result.begin(), lower);
    return result;
}

bool equal_ignoring_case(std::string_view text, std::string_view lower_text) {
    return std::ranges::equal(text, lower_text, {}, lower);
}

}  // namespace pickscope::base
