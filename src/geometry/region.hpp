/// A set of the pixels of an image.
#pragma once

#include "base/bits.hpp"
#include "geometry/math.hpp"

namespace pickscope::geometry {

/// A bit for each pixel of a rectangle of the image, in rows of whole words, as region.glsl reads it.
struct Region {
    glm::ivec4 window{0};  ///< The rectangle: x, y, width and height.
    base::Bits bits;

    /// A region over a rectangle, with no pixel in it yet.
    static Region blank(const glm::ivec4& rectangle);

    /// Whether its rectangle has no area.
    [[nodiscard]] bool empty() const { return bits.empty(); }

    [[nodiscard]] std::size_t row_words() const { return (window.z + 31) / 32; }

    /// The number of the bit for a pixel, which is counted from the rectangle's top left corner.
    [[nodiscard]] std::size_t bit_of(std::size_t x, std::size_t y) const { return 32 * row_words() * y + x; }

    /// Whether it has the pixel that a continuous position lies in.
    [[nodiscard]] bool holds(const glm::dvec2& position) const {
        const glm::dvec2 at = position - glm::dvec2(window);
        if (!(at.x >= 0 && at.y >= 0 && at.x < window.z && at.y < window.w)) return false;
        return base::has_bit(bits, bit_of(static_cast<std::size_t>(at.x), static_cast<std::size_t>(at.y)));
    }

    /// Its pixels in a rectangle that lies within its own.
    [[nodiscard]] Region cropped(const glm::ivec4& rectangle) const;
};

}  // namespace pickscope::geometry
