/// Numbers in either byte order, for every binary format.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <pickscope/array.hpp>
#include <span>
#include <string>

#include "io/reading/source.hpp"

namespace pickscope::io {

using NumberType = Array::Type;

/// Calls `visitor` with a zero of the C++ type that `type` names.
template <class Visitor>
decltype(auto) with_type(NumberType type, Visitor&& visitor) {
    switch (type) {
        case NumberType::int8: return visitor(std::int8_t{});
        case NumberType::uint8: return visitor(std::uint8_t{});
        case NumberType::int16: return visitor(std::int16_t{});
        case NumberType::uint16: return visitor(std::uint16_t{});
        case NumberType::int32: return visitor(std::int32_t{});
        case NumberType::uint32: return visitor(std::uint32_t{});
        case NumberType::int64: return visitor(std::int64_t{});
        case NumberType::uint64: return visitor(std::uint64_t{});
        case NumberType::float32: return visitor(float{});
        case NumberType::float64: break;
    }
    return visitor(double{});
}

inline std::size_t size_of(NumberType type) {
    return with_type(type, [](auto zero) { return sizeof(zero); });
}

/// The number at an address of any alignment.
template <class T>
T decode(const char* at, std::endian order) {
    std::array<char, sizeof(T)> bytes;
    std::memcpy(bytes.data(), at, sizeof(T));
    if (order != std::endian::native) std::reverse(bytes.begin(), bytes.end());
    return std::bit_cast<T>(bytes);
}

/// Fills `values` from numbers that lie side by side.
template <class T>
void decode_all(const char* at, std::endian order, std::span<T> values) {
    if (order == std::endian::native) {
        std::memcpy(values.data(), at, values.size_bytes());
        return;
    }
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = decode<T>(at + i * sizeof(T), order);
}

/// Appends a number's bytes.
template <class T>
void encode(std::string& out, T value, std::endian order) {
    auto bytes = std::bit_cast<std::array<char, sizeof(T)>>(value);
    if (order != std::endian::native) std::reverse(bytes.begin(), bytes.end());
    out.append(bytes.data(), bytes.size());
}

/// Walks a source's bytes, and never past their end. It reports progress as it goes.
/// `what` names the items that are taken, in the plural, for the error if the file is too short.
class BinaryCursor {
public:
    BinaryCursor(Source& source, std::size_t offset, std::endian order)
        : source_(&source), bytes_(source.bytes()), offset_(std::min(offset, bytes_.size())), order_(order) {}

    /// Steps over `count` items of `size` bytes each, and returns the address of the first.
    const char* take(std::uint64_t count, std::size_t size, std::string_view what) {
        if (count > max_elements || size > max_elements || count * size > left()) {
            source_->require_room(count, size, what, place());
        }
        if (offset_ >= next_report_) next_report_ = source_->report(place());
        const char* first = bytes_.data() + offset_;
        offset_ += count * size;
        return first;
    }

    template <class T>
    T read(std::string_view what) {
        if (sizeof(T) > left()) fail("the file ends in the middle of its " + std::string(what));
        offset_ += sizeof(T);
        return decode<T>(bytes_.data() + offset_ - sizeof(T), order_);
    }

    double number(NumberType type, std::string_view what) {
        return with_type(type, [&](auto zero) { return static_cast<double>(read<decltype(zero)>(what)); });
    }

    [[nodiscard]] std::endian order() const { return order_; }
    [[nodiscard]] std::size_t left() const { return bytes_.size() - offset_; }
    [[nodiscard]] Place place() const { return {.offset = offset_}; }

    [[noreturn]] void fail(std::string_view cause) const { source_->fail(cause, place()); }
    void warn(std::string_view cause) const { source_->warn(cause, place()); }

private:
    Source* source_;
    std::string_view bytes_;
    std::size_t offset_;
    std::endian order_;
    std::size_t next_report_ = 0;
};

}  // namespace pickscope::io
