/// The reference for picks: a float64 ray caster that tries every primitive. It is written from the public contract
/// and calls nothing in the library, not even its camera maths.
#pragma once

#include <cstdlib>
#include <limits>
#include <pickscope/camera.hpp>
#include <set>
#include <vector>

#include "support/model.hpp"

namespace pickscope::test {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Whether the driver has only 4 sub-pixel bits, so that snapping moves a corner by up to 0.044 pixels.
/// scripts/check-drivers says so.
inline const bool coarse_snapping = std::getenv("PICKSCOPE_TEST_COARSE_SNAPPING") != nullptr;

/// How near, in pixels, to a border a rasteriser may answer either way. Half of it covers the snapping.
inline const double border_margin = coarse_snapping ? 0.09 : 0.03;

/// The four diagonal steps of that margin.
inline const std::array<Vec2, 4> nudges{{{-border_margin, -border_margin},
                                         {border_margin, -border_margin},
                                         {-border_margin, border_margin},
                                         {border_margin, border_margin}}};

class Lens {
public:
    explicit Lens(const Viewpoint& viewpoint);

    /// The ray through continuous pixel coordinates, scaled so that its parameter is the depth.
    [[nodiscard]] Ray ray(double x, double y) const;

    /// A world point as (x, y, depth).
    [[nodiscard]] Vec3 project(const Vec3& point) const;

    /// The world size of a pixel at a depth.
    [[nodiscard]] double pixel_size(double depth) const { return (ortho_ ? 1 : depth) / focal_[1]; }

    /// Whether a depth is between the clip planes.
    [[nodiscard]] bool sees(double depth) const { return depth > near_ && depth < far_; }

    /// The radius in world units of a shape's point or node.
    [[nodiscard]] double radius(const Shape& shape, int instance, std::int64_t vertex) const;

    int width;
    int height;

private:
    Vec3 eye_, forward_, right_, down_;
    Vec2 focal_, center_;
    bool ortho_;
    double near_, far_;
};

/// Where a ray crosses an element.
struct Crossing {
    Key key;
    std::size_t solid = 0;  ///< An arrow is two solids with one key.
    double depth = 0;
    double distance = 0;
    Vec3 position{};
    Vec3 normal{};
    bool back_face = false;
};

/// What lies under a pixel's centre, and how much of it a correct rasteriser might see otherwise.
struct PixelTruth {
    std::vector<Crossing> layers;  ///< Front to back, each element once.
    bool front_is_sure = true;     ///< No border or near-tie affects the first layer, or the miss.
    bool all_are_sure = true;      ///< Nor any other layer.

    std::set<Key> may_own;        ///< What might be in front.
    std::set<Key> must_cover;     ///< What would own the pixel if it were drawn alone.
    std::set<Key> may_cover;      ///< What might.
    double nearest = infinity;    ///< The range in which the front depth lies.
    double farthest = -infinity;  ///< Infinite if the pixel might be background.
};

/// Every pixel of a model's image, top row first.
std::vector<PixelTruth> cast_image(const Model& model, const Lens& lens);

}  // namespace pickscope::test
