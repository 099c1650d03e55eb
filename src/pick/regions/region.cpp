// Scan-converts boxes, lassos, brushes and masks into regions, one row of pixels at a time.
#include "pick/regions/region.hpp"

#include <algorithm>

#include "geometry/table.hpp"
#include "pick/pixel_array.hpp"

namespace pickscope::pick {
namespace {

using base::reject;

/// The first pixel, within 0 to `size`, whose centre is not before a coordinate.
int first_pixel(double coordinate, int size) {
    return static_cast<int>(std::clamp<double>(std::ceil(coordinate - 0.5), 0, size));
}

/// A region with no pixel yet, whose window holds the pixels from `low` up to, not including, `high`.
Region blank(glm::ivec2 image, const glm::dvec2& low, const glm::dvec2& high) {
    const glm::ivec2 begin(first_pixel(low.x, image.x), first_pixel(low.y, image.y));
    const glm::ivec2 end(first_pixel(high.x, image.x), first_pixel(high.y, image.y));
    return Region::blank(glm::ivec4(begin, end - begin));
}

/// Adds the pixels of row y whose centres are from x = `from` up to, not including, `to`.
void add_span(Region& region, int y, double from, double to) {
    std::uint32_t* row = &region.bits[(y - region.window.y) * region.row_words()];
    const int end = first_pixel(to - region.window.x, region.window.z);
    // Each turn sets the bits from x to the end of its word, or of the span.
    for (int x = first_pixel(from - region.window.x, region.window.z); x < end; x = (x | 31) + 1) {
        const int count = std::min(32 - x % 32, end - x);
        row[x / 32] |= ~0U >> (32 - count) << (x % 32);
    }
}

template <class Action>
void for_each_row(Region& region, const Action& action) {
    for (int y = region.window.y; y < region.window.y + region.window.w && !region.empty(); ++y) action(y);
}

}  // namespace

Region box_region(glm::ivec2 image, const glm::dvec2& from, const glm::dvec2& to) {
    if (glm::any(glm::isnan(glm::dvec4(from, to)))) reject("The box has a coordinate that is NaN.");
    Region region = blank(image, glm::min(from, to), glm::max(from, to));
    for_each_row(region, [&](int y) { add_span(region, y, -geometry::infinity, geometry::infinity); });
    return region;
}

Region lasso_region(glm::ivec2 image, const Array& points) {
    if (points.columns() != 2 || points.rows() < 3) {
        reject("points: expected at least 3 rows of (x, y), got shape ({}, {}).", points.rows(), points.columns());
    }
    const geometry::Positions corners(points);
    for (std::size_t i = 0; i < corners.size(); ++i) {
        if (!geometry::finite(corners[i])) reject("points: row {} is not finite.", i);
    }
    Region region = blank(image, corners.bounds().min, corners.bounds().max);

    // Where the outline crosses the centre line of each row.
    std::vector<std::vector<double>> crossings(image.y);
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const glm::dvec3 a = corners[i];
        const glm::dvec3 b = corners[(i + 1) % corners.size()];
        for (int y = first_pixel(std::min(a.y, b.y), image.y); y < first_pixel(std::max(a.y, b.y), image.y); ++y) {
            crossings[y].push_back(std::lerp(a.x, b.x, (y + 0.5 - a.y) / (b.y - a.y)));
        }
    }

    // Fill between pairs of crossings, which is the even-odd rule.
    for_each_row(region, [&](int y) {
        std::vector<double>& row = crossings[y];
        std::ranges::sort(row);
        for (std::size_t i = 0; i + 1 < row.size(); i += 2) add_span(region, y, row[i], row[i + 1]);
    });
    return region;
}

Region brush_region(glm::ivec2 image, const glm::dvec2& center, double radius) {
    if (!geometry::finite({center, radius}) || radius < 0) {
        reject("The brush needs a finite centre and a radius of at least 0, and got ({}, {}) and {}.", center.x,
               center.y, radius);
    }
    // A pixel centre exactly on the circle counts as inside.
    constexpr double epsilon = 1e-9;
    Region region = blank(image, center - radius, center + radius + epsilon);
    for_each_row(region, [&](int y) {
        const double rise = y + 0.5 - center.y;
        const double half = std::sqrt(std::max(radius * radius - rise * rise, 0.0));
        add_span(region, y, center.x - half, center.x + half + epsilon);
    });
    return region;
}

Region mask_region(glm::ivec2 image, const Array& mask) {
    check_pixels("mask", mask, image.x, image.y);
    Region region = blank(image, {0, 0}, image);
    geometry::visit(mask, [&](const auto* values) {
        for_each_row(region, [&](int y) {
            for (int x = 0; x < image.x; ++x) {
                if (*values++ != 0) base::set_bit(region.bits, region.bit_of(x, y));
            }
        });
    });
    return region;
}

}  // namespace pickscope::pick
