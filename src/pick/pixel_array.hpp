#pragma once

#include <fmt/core.h>

#include <pickscope/array.hpp>
#include <pickscope/error.hpp>
#include <string_view>

namespace pickscope::pick {

/// Throws unless an array has a number for each pixel: as `height` rows of `width`, or all in one column.
inline void require_pixels(const Array& array, int width, int height, std::string_view name) {
    const std::size_t rows = height;
    const std::size_t columns = width;
    if (array.rows() == rows && array.columns() == columns) return;
    if (array.rows() == rows * columns && array.columns() == 1) return;
    throw Error(ErrorCode::invalid_argument, fmt::format("{} must be {} rows of {} numbers, not {} rows of {}", name,
                                                         rows, columns, array.rows(), array.columns()));
}

}  // namespace pickscope::pick
