/// Runs of numbers in the type that a file gave them.
#pragma once

#include <memory>
#include <vector>

#include "io/reading/binary.hpp"

namespace pickscope::io {

/// Numbers of one type side by side: in a file's bytes, or kept alive by `owner`.
struct Values {
    NumberType type = NumberType::float64;
    std::endian order = std::endian::native;
    const char* data = nullptr;
    std::size_t count = 0;
    std::shared_ptr<const void> owner;

    template <class T>
    static Values of(std::vector<T> numbers) {
        const auto kept = std::make_shared<const std::vector<T>>(std::move(numbers));
        return {.type = Array(kept->data(), 0, 1).type(),
                .data = reinterpret_cast<const char*>(kept->data()),
                .count = kept->size(),
                .owner = kept};
    }

    /// A number as `T`. As float64, a 64-bit integer may be rounded.
    template <class T>
    [[nodiscard]] T as(std::size_t i) const {
        return with_type(
            type, [&](auto zero) { return static_cast<T>(+decode<decltype(zero)>(data + i * sizeof(zero), order)); });
    }

    [[nodiscard]] double operator[](std::size_t i) const { return as<double>(i); }
};

}  // namespace pickscope::io
