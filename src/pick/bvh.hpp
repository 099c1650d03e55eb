/// A bounding volume hierarchy (BVH) that is walked in float64.
///
/// It takes the transform and the radius with each ray, so one tree serves every instance, radius and camera, and a
/// singular transform too.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "pick/intersection.hpp"

namespace pickscope::pick {

/// A binary tree of boxes over some items, which it knows only by their numbers.
class Bvh {
public:
    /// Something that lies within a radius of a box. It is never found if the box is empty.
    struct Item {
        geometry::Box box;
        double radius = 0;  ///< In the units that `trace` is given.
    };

    struct Items {
        std::size_t count = 0;
        geometry::Box bounds;                   ///< Around all their boxes.
        std::function<Item(std::uint32_t)> at;  ///< Called on all cores.
    };

    /// Refits the shape of `earlier`, if that has as many items and still suits them. Else it builds a new one.
    Bvh(const Items& items, const Bvh* earlier);

    /// Visits every item that the ray may meet, and a few more, roughly from near to far. `visit` may lower
    /// `t_max`. `radius_scale` turns an item's radius into world units, which the transform does not change.
    void trace(const RayQuery& query, const glm::dmat4& world_from_local, double radius_scale,
               const std::function<void(std::uint32_t)>& visit) const;

    /// Its box is measured from `origin_` in units of `scale_`, and rounded outward.
    struct Node {
        glm::vec3 min{std::numeric_limits<float>::infinity()};
        glm::vec3 max{-std::numeric_limits<float>::infinity()};
        float radius = 0;
        std::uint32_t first = 0;  ///< A leaf's first entry of `order_`; else the first of two children, both later.
        std::uint32_t count = 0;  ///< A leaf's number of items; else 0.
    };

private:
    void build(const Items& items);

    /// Sets the boxes, and returns their total area over that of the root: about the work for one ray.
    double fit(const Items& items);

    glm::dvec3 origin_{0};
    double scale_ = 1;
    std::vector<Node> nodes_;
    std::vector<std::uint32_t> order_;
    double built_cost_ = 0;
};

}  // namespace pickscope::pick
