/// Lines, words and numbers, for every text format.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "io/reading/source.hpp"

namespace pickscope::io {

class LargeIntegers;

/// A whole word as a number, in any process locale. Beside C's spellings it takes `+1`, a typeset minus, Fortran's
/// `1D+03` and `0.25-101`, and the `1.#INF` and `-1.#IND` of old Windows programs. `decimal_mark` may be a comma.
std::optional<double> parse_number(std::string_view word, char decimal_mark = '.');

/// Reads a number in C's spelling from the start of some text, and returns where it ends. Null if there is none.
const char* scan_number(const char* at, const char* end, char decimal_mark, double& value);

/// Control characters, and so line ends, count as blanks.
constexpr bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }

constexpr bool is_line_end(char c) { return c == '\n' || c == '\r'; }

/// The size of the space, tab, control or invisible character at the start of a text; 0 for a line end or any other.
std::size_t blank_size(std::string_view text);

/// Text without the blanks at its ends.
std::string_view trim(std::string_view text);

struct Syntax {
    bool comments = false;      ///< A `#` starts a comment, unless it is inside a name.
    bool continuation = false;  ///< A backslash at the end of a line joins it to the next.
};

/// Walks a source's text line by line and word by word. Lines end in LF, CRLF or CR. It reports progress as it goes.
/// Where a member takes `what`, such as "a coordinate", it fails with that if the line has none.
class TextCursor {
public:
    explicit TextCursor(Source& source, Syntax syntax = {});

    /// Moves to the first word of the next line that has one; at first, of the first such line. False at the end.
    bool next_line();

    /// Moves to the next word, on this line or a later one. False at the end.
    bool next_word() { return has_word() || next_line(); }

    /// Moves to the next word of this line, if there is one.
    bool has_word() {
        while (at_ != end_ && *at_ == ' ') ++at_;
        if (at_ == end_ || *at_ == '\n') return false;
        return (static_cast<signed char>(*at_) > '#' && *at_ != '\\') || has_word_after_rarities();
    }

    /// Takes the next word of this line. Empty if there is none.
    std::string_view word();

    /// Takes the rest of the line as a name, which may hold spaces.
    std::string_view rest();

    double number(std::string_view what);

    /// The same for a row of a column of integers, whose exact value `large` keeps if need be.
    double number(std::string_view what, LargeIntegers& large, std::size_t row);

    /// A whole number, which may be spelled `3.0`. It ends at a blank, or at `stop`.
    std::int64_t integer(std::string_view what, char stop = ' ') {
        // The usual case, a few digits, is most of the time that an index takes.
        if (has_word()) {
            const char* at = at_;
            std::uint64_t value = 0;
            while (at != end_ && *at >= '0' && *at <= '9') value = value * 10 + static_cast<unsigned>(*at++ - '0');
            if (at != at_ && at - at_ <= 18 && (at == end_ || is_blank(*at) || *at == stop)) {
                at_ = at;
                return static_cast<std::int64_t>(value);
            }
        }
        return unusual_integer(what, stop);
    }

    /// A whole number that is not negative.
    std::uint64_t count(std::string_view what);

    /// Takes this character if it is the very next one.
    bool take(char c) {
        if (at_ == end_ || *at_ != c) return false;
        ++at_;
        return true;
    }

    /// Whether a word goes on at the very next character.
    [[nodiscard]] bool inside_word() const { return at_ != end_ && !is_blank(*at_); }

    /// Warns if the line has more words.
    void expect_line_end() {
        if (has_word()) warn("this line, and maybe others, has spare values, which are ignored");
    }

    [[nodiscard]] Source& source() const { return *source_; }
    [[nodiscard]] Place place() const { return {.offset = static_cast<std::size_t>(at_ - begin_), .in_text = true}; }
    void move_to(Place place) { at_ = begin_ + place.offset; }

    [[noreturn]] void fail(std::string_view cause) const { source_->fail(cause, place()); }
    void warn(std::string_view cause) const { source_->warn(cause, place()); }

    /// Fails because `found`, which is empty at the end of a line, is not `what`.
    [[noreturn]] void fail_expecting(std::string_view what, std::string_view found) const;

private:
    [[nodiscard]] const char* line_end() const;
    bool has_word_after_rarities();
    std::string_view word_until(char stop);
    std::int64_t unusual_integer(std::string_view what, char stop);

    Source* source_;
    Syntax syntax_;
    const char* begin_;
    const char* at_;
    const char* end_;
    bool started_ = false;
    std::size_t next_report_ = 0;
};

/// For formats that usually have a record on each line. It calls `read(false)`, and if that finds the file broken,
/// `read(true)`, which should let records run over line ends. If both fail, the first error is the one that is thrown:
/// it names the line at fault, while the second may come much later.
void read_lines_or_wrapped(const std::function<void(bool is_wrapped)>& read);

}  // namespace pickscope::io
