/// Morton codes, which order the cells of a grid so that neighbours in the order are mostly neighbours in space.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>

#include "geometry/math.hpp"

namespace pickscope::geometry {

/// Cubic cells over a box, 1024 along its longest side.
class MortonGrid {
public:
    explicit MortonGrid(const Box& box) : corner_(box.min) {
        const glm::dvec3 half = box.max / 2.0 - box.min / 2.0;
        scale_ = 512 / std::max({half.x, half.y, half.z});
    }

    /// The bits of the three coordinates of a point's cell, interleaved.
    [[nodiscard]] std::uint32_t code(const glm::dvec3& point) const {
        const glm::dvec3 cell = (point - corner_) * scale_;
        return spread(cell.x) | spread(cell.y) << 1U | spread(cell.z) << 2U;
    }

private:
    /// Puts two zero bits after each of the ten bits of a cell's coordinate.
    static std::uint32_t spread(double cell) {
        // NaN fails the comparison, and lands in cell 0.
        auto x = static_cast<std::uint32_t>(cell > 0 ? std::min(cell, 1023.0) : 0);
        x = (x | x << 16U) & 0x030000FFU;
        x = (x | x << 8U) & 0x0300F00FU;
        x = (x | x << 4U) & 0x030C30C3U;
        return (x | x << 2U) & 0x09249249U;
    }

    glm::dvec3 corner_;
    double scale_ = 0;
};

/// An item's number with its code.
struct MortonEntry {
    std::uint64_t bits;

    [[nodiscard]] std::uint32_t code() const { return static_cast<std::uint32_t>(bits >> 32U); }
    [[nodiscard]] std::uint32_t number() const { return static_cast<std::uint32_t>(bits); }
};

/// An entry for each code, sorted by code. `numbers` has the number that goes with each; if it is null, they count from
/// 0.
std::unique_ptr<MortonEntry[]> sort_by_code(std::span<const std::uint32_t> codes, const std::uint32_t* numbers);

}  // namespace pickscope::geometry
