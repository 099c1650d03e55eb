/// The check for an argument that has a number for each pixel of an image.
#pragma once

#include "base/checks.hpp"

namespace pickscope::pick {

/// Throws unless an array has a number for each pixel: as `height` rows of `width`, or all in one column.
inline void check_pixels(std::string_view argument, const Array& array, std::size_t width, std::size_t height) {
    const bool as_image = array.rows() == height && array.columns() == width;
    const bool as_column = array.rows() == width * height && array.columns() == 1;
    if (!as_image && !as_column) {
        base::reject("{}: expected shape ({}, {}), got ({}, {})", argument, height, width, array.rows(),
                     array.columns());
    }
    if (array.data() == nullptr) base::reject("{}: expected numbers, got a null pointer", argument);
}

}  // namespace pickscope::pick
