#include "io/reading/code_page.hpp"

#include <uchardet.h>

#include <algorithm>
#include <memory>
#include <set>

#include "base/encoding.hpp"

namespace pickscope::io {

namespace {

constexpr std::string_view western = "Windows-1252";

/// The guess is made from at most so many different words, of at most so many bytes.
constexpr std::size_t max_words = 1000;
constexpr std::size_t max_word_size = 256;

/// uchardet finds no Chinese or Japanese in fewer bytes, so a shorter sample is repeated.
constexpr std::size_t least_sample_size = 256;

/// With fewer accented letters, uchardet takes "café" for Czech. Windows-1252 is then the better guess.
constexpr std::size_t least_accents = 8;

using Words = std::set<std::string_view>;

/// The words that are not UTF-8, up to the first binary data.
Words legacy_words(std::string_view text) {
    // No code page has a byte below '0' inside a character.
    const auto ends_word = [](char c) { return static_cast<unsigned char>(c) < '0'; };
    if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
        text = text.substr(0, text.find_last_of("\r\n", zero) + 1);
    }
    Words words;
    while (words.size() < max_words) {
        const auto found = std::ranges::find_if_not(text, base::is_ascii);
        if (found == text.end()) break;
        auto first = found;
        while (first != text.begin() && found - first < 32 && !ends_word(first[-1])) --first;
        const std::string_view word(first, std::find_if(found, text.end(), ends_word));
        if (!base::is_utf8(word)) words.insert(word.substr(0, max_word_size));
        text = {word.end(), text.end()};
    }
    return words;
}

/// Whether they look like words in Latin letters with a few accents: other scripts have runs of bytes past ASCII.
bool has_few_accents(const Words& words) {
    std::size_t accents = 0;
    for (const std::string_view word : words) {
        std::size_t run = 0;
        for (const char c : word) {
            run = base::is_ascii(c) ? 0 : run + 1;
            if (run >= 3) return false;
            accents += run > 0 ? 1 : 0;
        }
    }
    return accents < least_accents;
}

/// uchardet's answer, which is empty if it has none.
std::string detect(const Words& words) {
    std::string sample;
    while (sample.size() < least_sample_size) {
        for (const std::string_view word : words) sample.append(word).append(" ");
    }
    const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
    if (uchardet_handle_data(detector.get(), sample.data(), sample.size()) != 0) return {};
    uchardet_data_end(detector.get());
    return uchardet_get_charset(detector.get());
}

}  // namespace

std::optional<CodePage> CodePage::named(std::string_view name) {
    // Python spells some names with other marks than iconv does, as in "euc_kr" and "latin-1".
    std::string dashed = base::lower_case(name);
    std::ranges::replace(dashed, '_', '-');
    std::string joined = dashed;
    std::erase(joined, '-');
    const auto is_plain = [](char c) { return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9'); };
    if (joined.empty() || !std::ranges::all_of(joined, is_plain)) return {};
    // Strict Shift JIS has a yen sign in place of the backslash, which paths and JSON need.
    if (joined == "shiftjis" || joined == "sjis") dashed = "cp932";

    for (const std::string& spelling : {dashed, joined}) {
        if (base::os::Decoder decoder = base::os::decoder_for(spelling)) return CodePage(name, std::move(decoder));
    }
    return {};
}

std::optional<CodePage> CodePage::guess(std::string_view text) {
    const Words words = legacy_words(text);
    if (words.empty()) return {};
    const std::string name = has_few_accents(words) ? "" : detect(words);
    // Windows-1252 has all the letters of these two, and is far more common in files.
    const bool is_western = name == "ISO-8859-1" || name == "ISO-8859-15";
    std::optional<CodePage> found = is_western || name == "UTF-8" ? std::nullopt : named(name);
    return found && found->extends_ascii() ? found : named(western);
}

bool CodePage::extends_ascii() const { return convert("x 10\n").utf8 == "x 10\n"; }

bool CodePage::is_double_byte() const {
    // These two bytes are one character in GBK, Big5, Shift JIS and the EUC family.
    return base::code_points(convert("\xE0\xA1").utf8).size() == 1;
}

}  // namespace pickscope::io
