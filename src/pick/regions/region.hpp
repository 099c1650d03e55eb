/// Shapes on the screen as sets of pixels. A pixel is in a shape if its centre is.
#pragma once

#include <pickscope/array.hpp>

#include "base/bits.hpp"
#include "geometry/math.hpp"

namespace pickscope::pick {

/// A bit for each pixel of a window of the image, in rows of whole words, as region.glsl reads it.
struct Region {
    glm::ivec4 window{0};  ///< x, y, width and height.
    base::Bits bits;

    [[nodiscard]] bool empty() const { return bits.empty(); }

    /// Whether it has the pixel that a continuous position lies in.
    [[nodiscard]] bool holds(const glm::dvec2& position) const {
        const glm::dvec2 at = position - glm::dvec2(window);
        if (!(at.x >= 0 && at.y >= 0 && at.x < window.z && at.y < window.w)) return false;
        return base::has_bit(
            bits, static_cast<std::size_t>(at.y) * ((window.z + 31) / 32 * 32) + static_cast<std::size_t>(at.x));
    }

    /// Its part in a rectangle that lies within its window.
    [[nodiscard]] Region cropped(const glm::ivec4& rectangle) const;
};

Region box_region(glm::ivec2 image, const glm::dvec2& from, const glm::dvec2& to);
Region lasso_region(glm::ivec2 image, const Array& points);
Region brush_region(glm::ivec2 image, const glm::dvec2& center, double radius);
Region mask_region(glm::ivec2 image, const Array& mask);

}  // namespace pickscope::pick
