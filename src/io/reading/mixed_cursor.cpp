#include "io/reading/mixed_cursor.hpp"

#include <fmt/core.h>

#include "base/encoding.hpp"

namespace pickscope::io {

bool MixedCursor::take(std::string_view lower_word) {
    const Place before = text_.place();
    if (base::equal_ignoring_case(word(), lower_word)) return true;
    text_.move_to(before);
    return false;
}

std::optional<std::string_view> MixedCursor::line() {
    const std::string_view rest = source_.text().substr(text_.place().offset);
    if (rest.empty()) return {};
    const std::string_view found(rest.begin(), std::ranges::find_if(rest, is_line_end));
    text_.move_to({text_.place().offset + found.size(), true});
    text_.take('\r');
    text_.take('\n');
    return trim(found);
}

void MixedCursor::begin_binary(std::endian order) {
    const std::string_view bytes = source_.bytes();
    const char* text = source_.text().data();
    if (std::less<>()(text, bytes.data()) || std::less<>()(bytes.data() + bytes.size(), text)) {
        fail("binary data does not survive saving as UTF-16");
    }
    text_start_ = text - bytes.data();
    const std::size_t end = bytes.find('\n', text_start_ + text_.place().offset);
    begin_binary(order, end == std::string_view::npos ? bytes.size() : end + 1);
}

void MixedCursor::end_binary() {
    if (binary_) text_.move_to({std::min(binary_->place().offset - text_start_, source_.text().size()), true});
    binary_.reset();
}

const char* MixedCursor::take_bytes(NumberType type, std::string_view what) {
    if (binary_->left() < size_of(type)) fail(fmt::format("expected {}, but the file ends", what));
    return binary_->take(1, size_of(type), what);
}

double MixedCursor::decoded(NumberType type, std::string_view what) {
    return Values{type, binary_->order(), take_bytes(type, what)}[0];
}

double MixedCursor::number(NumberType type, std::string_view what, LargeIntegers& large, std::size_t row) {
    if (!binary_) {
        text_.next_word();
        return text_.number(what, large, row);
    }
    const Values one{type, binary_->order(), take_bytes(type, what)};
    if (is_64_bit_integer(type) && is_large(one[0])) large.note(row, type, one.data, one.order);
    return one[0];
}

std::int64_t MixedCursor::decoded_integer(NumberType type, std::string_view what) {
    const char* at = take_bytes(type, what);
    const std::int64_t value = with_type(
        type, [&](auto zero) { return static_cast<std::int64_t>(+decode<decltype(zero)>(at, binary_->order())); });
    if (value > std::int64_t{1} << 62 || value < -(std::int64_t{1} << 62))
        fail(fmt::format("expected {}, found {}", what, value));
    return value;
}

std::size_t MixedCursor::count(NumberType type, std::string_view items, std::size_t numbers_each) {
    const std::string what = fmt::format("the number of {}", items);
    const std::int64_t found = integer(type, what);
    if (found < 0) fail(fmt::format("expected {}, found {}", what, found));
    source_.require_room(found, numbers_each * (binary_ ? 1 : 2), items, place());
    return found;
}

Values MixedCursor::values(NumberType type, std::uint64_t count, std::string_view what) {
    if (binary_) return {type, binary_->order(), binary_->take(count, size_of(type), what), count};
    source_.require_room(count, 2, what, place());
    const std::string one = fmt::format("one of {} {}", count, what);
    std::vector<double> numbers(count);
    LargeIntegers large;
    for (std::size_t i = 0; i < count; ++i)
        numbers[i] = is_integer(type) ? number(type, one, large, i) : number(type, one);
    return large.values(source_, what, std::move(numbers));
}

}  // namespace pickscope::io
