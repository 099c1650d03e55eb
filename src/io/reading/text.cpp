#include "io/reading/text.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "base/encoding.hpp"
#include "io/reading/large_integers.hpp"

namespace pickscope::io {

namespace {

/// The size of the invisible character at the start of a text, or 0. Pasting from a page leaves no-break spaces,
/// and joining files leaves byte-order marks.
std::size_t invisible_size(std::string_view text) {
    if (text.starts_with("\xC2\xA0")) return 2;
    return text.starts_with("\xEF\xBB\xBF") ? 3 : 0;
}

/// Fortran drops the letter to make room for an exponent of three digits. It always writes a decimal mark too, which
/// tells its numbers from labels such as 12-345.
bool is_bare_exponent(std::string_view mantissa, std::string_view tail, char decimal_mark) {
    return tail.size() == 4 && tail.find_first_of("+-") == 0 && mantissa.find(decimal_mark) != std::string_view::npos;
}

}  // namespace

std::optional<double> parse_number(std::string_view word, char decimal_mark) {
    if (constexpr std::string_view minus = "\u2212"; word.starts_with(minus)) {
        return parse_number(std::string("-").append(word.substr(minus.size())), decimal_mark);
    }
    if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
    const char* end = word.data() + word.size();
    const fast_float::parse_options options(fast_float::chars_format::general, decimal_mark);
    double value = 0;
    const auto [stop, error] = fast_float::from_chars_advanced(word.data(), end, value, options);
    if (error == std::errc::invalid_argument) return {};

    const std::string_view tail(stop, end);
    if (tail.empty()) return value;
    if (tail.starts_with("#INF")) return value * std::numeric_limits<double>::infinity();
    if (tail.starts_with("#IND") || tail.starts_with("#QNAN") || tail.starts_with("#SNAN")) return std::nan("");

    const std::string_view mantissa = word.substr(0, word.size() - tail.size());
    const bool has_letter = tail.find_first_of("DdQq") == 0;
    if (!has_letter && !is_bare_exponent(mantissa, tail, decimal_mark)) return {};
    const std::string respelled = fmt::format("{}e{}", mantissa, tail.substr(has_letter ? 1 : 0));
    end = respelled.data() + respelled.size();
    if (fast_float::from_chars_advanced(respelled.data(), end, value, options).ptr != end) return {};
    return value;
}

const char* scan_number(const char* at, const char* end, char decimal_mark, double& value) {
    const fast_float::parse_options options(fast_float::chars_format::general, decimal_mark);
    const auto [stop, error] = fast_float::from_chars_advanced(at, end, value, options);
    return error == std::errc() ? stop : nullptr;
}

std::size_t blank_size(std::string_view text) {
    if (text.empty() || is_line_end(text.front())) return 0;
    return is_blank(text.front()) ? 1 : invisible_size(text);
}

std::string_view trim(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    return text;
}

TextCursor::TextCursor(Source& source, Syntax syntax)
    : source_(&source),
      syntax_(syntax),
      begin_(source.text().data()),
      at_(begin_),
      end_(begin_ + source.text().size()) {}

const char* TextCursor::line_end() const {
    const char* at = at_;
    while (at != end_ && !is_line_end(*at)) ++at;
    return at;
}

bool TextCursor::next_line() {
    if (started_) {
        while (syntax_.continuation && has_word()) word();
        at_ = line_end();
    }
    started_ = true;
    if (place().offset >= next_report_) next_report_ = source_->report(place());
    while (!has_word()) {
        at_ = line_end();
        if (at_ == end_) return false;
        ++at_;
    }
    return true;
}

bool TextCursor::has_word_after_rarities() {
    while (at_ != end_ && !is_line_end(*at_)) {
        if (is_blank(*at_)) {
            ++at_;
        } else if (const std::size_t size = invisible_size({at_, end_})) {
            at_ += size;
        } else if (*at_ == '\\' && syntax_.continuation) {
            const char* after = at_ + 1;
            while (after != end_ && is_blank(*after) && !is_line_end(*after)) ++after;
            if (after != end_ && !is_line_end(*after)) return true;
            at_ = after;
            take('\r');
            take('\n');
        } else {
            return *at_ != '#' || !syntax_.comments;
        }
    }
    return false;
}

std::string_view TextCursor::word_until(char stop) {
    if (!has_word()) return {};
    const char* first = at_;
    do {
        ++at_;
    } while (inside_word() && *at_ != stop && (*at_ != '\xC2' || invisible_size({at_, end_}) == 0));
    // A continuation may be glued to the word before it.
    if (syntax_.continuation && at_ - first > 1 && at_[-1] == '\\') --at_;
    return {first, at_};
}

std::string_view TextCursor::word() { return word_until(' '); }

std::string_view TextCursor::rest() {
    has_word();
    const std::string_view line(at_, line_end());
    at_ += line.size();
    // Names such as "Material #25" are common, so here only a `#` that stands alone starts a comment.
    std::size_t hash = syntax_.comments ? line.find("# ") : std::string_view::npos;
    while (hash != std::string_view::npos && hash > 0 && !is_blank(line[hash - 1])) hash = line.find("# ", hash + 1);
    return trim(line.substr(0, hash));
}

double TextCursor::number(std::string_view what) {
    if (has_word()) {
        double value = 0;
        const auto [stop, error] = fast_float::from_chars(at_, end_, value);
        if (error == std::errc() && (stop == end_ || is_blank(*stop))) {
            at_ = stop;
            return value;
        }
    }
    const std::string_view found = word();
    if (const auto value = parse_number(found)) return *value;
    if (const auto value = parse_number(found, ',')) {
        // Exporters that follow the locale write these. Where blanks separate, a comma can mean nothing else.
        warn("commas in numbers are read as decimal marks");
        return *value;
    }
    if (const std::size_t hash = found.find('#'); syntax_.comments && hash != std::string_view::npos) {
        at_ = found.data() + hash;
        if (const auto value = parse_number(found.substr(0, hash))) return *value;
    }
    fail_expecting(what, found);
}

double TextCursor::number(std::string_view what, LargeIntegers& large, std::size_t row) {
    has_word();
    const char* first = at_;
    const double value = number(what);
    if (is_large(value)) large.note(row, {first, at_});
    return value;
}

std::int64_t TextCursor::unusual_integer(std::string_view what, char stop) {
    std::string_view found = word_until(stop);
    if (const std::size_t hash = found.find('#'); syntax_.comments && hash != std::string_view::npos) {
        found = found.substr(0, hash);
        at_ = found.data() + hash;
    }
    // Digits alone do not go through float64, which would round a long id.
    std::int64_t exact = 0;
    const char* end = found.data() + found.size();
    const auto [last, error] = std::from_chars(found.data(), end, exact);
    if (error == std::errc() && last == end && std::abs(static_cast<double>(exact)) <= 0x1p62) return exact;
    const auto value = parse_number(found);
    if (!value || *value != std::trunc(*value) || std::abs(*value) > 0x1p62) fail_expecting(what, found);
    return static_cast<std::int64_t>(*value);
}

std::uint64_t TextCursor::count(std::string_view what) {
    const std::int64_t value = integer(what);
    if (value < 0) fail_expecting(what, std::to_string(value));
    return static_cast<std::uint64_t>(value);
}

void TextCursor::fail_expecting(std::string_view what, std::string_view found) const {
    if (!found.empty()) fail(fmt::format("expected {}, found {}", what, base::excerpt(found)));
    fail(fmt::format("expected {}, but the {} ends", what, at_ == end_ ? "file" : "line"));
}

void read_lines_or_wrapped(const std::function<void(bool is_wrapped)>& read) {
    try {
        read(false);
    } catch (const Error& by_lines) {
        if (by_lines.code() != ErrorCode::format) throw;
        try {
            read(true);
        } catch (const Error& wrapped) {
            if (wrapped.code() != ErrorCode::format) throw;
            throw Error(by_lines);
        }
    }
}

}  // namespace pickscope::io
