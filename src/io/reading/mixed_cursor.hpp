/// For formats whose numbers are text or binary, between keywords that are text.
#pragma once

#include <optional>
#include <vector>

#include "io/reading/large_integers.hpp"
#include "io/reading/text.hpp"

namespace pickscope::io {

/// Takes numbers from text, wherever its lines end, or between `begin_binary` and `end_binary` from bytes.
/// `what` is for errors: such as "a coordinate" for one number, and "coordinates" for many.
class MixedCursor {
public:
    explicit MixedCursor(Source& source, Syntax syntax = {}) : source_(source), text_(source, syntax) {
        text_.next_line();
    }

    [[nodiscard]] TextCursor& text() { return text_; }

    /// Takes the next word, on this line or a later one. Empty at the end.
    std::string_view word() { return text_.next_word() ? text_.word() : std::string_view(); }

    /// Takes that word if it is this one, in any letter case.
    bool take(std::string_view lower_word);

    /// Takes the rest of this line, even if it is blank, and its end. Unset at the end of the file.
    std::optional<std::string_view> line();

    /// Goes on in the bytes after this line, or at an offset into the file.
    void begin_binary(std::endian order);
    void begin_binary(std::endian order, std::size_t offset) { binary_.emplace(source_, offset, order); }

    /// Goes on in the text after the bytes, if any were begun.
    void end_binary();

    [[nodiscard]] bool is_binary() const { return binary_.has_value(); }

    double number(NumberType type, std::string_view what) {
        if (binary_) return decoded(type, what);
        text_.next_word();
        return text_.number(what);
    }

    /// The same for a row of a column of integers, whose exact value `large` keeps if need be.
    double number(NumberType type, std::string_view what, LargeIntegers& large, std::size_t row);

    std::int64_t integer(NumberType type, std::string_view what) {
        if (binary_) return decoded_integer(type, what);
        text_.next_word();
        return text_.integer(what);
    }

    /// A number of `items`, each of at least so many numbers. It fails if the file has no room for them.
    std::size_t count(NumberType type, std::string_view items, std::size_t numbers_each = 1);

    /// Integers stay exact, also from text.
    Values values(NumberType type, std::uint64_t count, std::string_view what);
    void skip(NumberType type, std::uint64_t count, std::string_view what) { values(type, count, what); }

    [[nodiscard]] Place place() const { return binary_ ? binary_->place() : text_.place(); }
    [[noreturn]] void fail(std::string_view cause) const { source_.fail(cause, place()); }
    void warn(std::string_view cause) const { source_.warn(cause, place()); }

private:
    const char* take_bytes(NumberType type, std::string_view what);
    double decoded(NumberType type, std::string_view what);
    std::int64_t decoded_integer(NumberType type, std::string_view what);

    Source& source_;
    TextCursor text_;
    std::optional<BinaryCursor> binary_;
    std::size_t text_start_ = 0;  ///< Of the text among the bytes.
};

}  // namespace pickscope::io
