/// Lines against triangles, spheres, cones and boxes, in float64. A line is endless both ways: the caller judges its
/// parameter.
#pragma once

#include <array>
#include <optional>

#include "geometry/projection.hpp"

namespace pickscope::geometry {

using Triangle = std::array<glm::dvec3, 3>;

/// The point of a triangle that has some weights. It is measured from the corner of the greatest weight, so a corner
/// that is very far away costs it no digits.
glm::dvec3 point_at(const Triangle& triangle, const glm::dvec3& weights);

/// Its front's normal, as long as twice its area.
glm::dvec3 area_normal(const Triangle& triangle);

struct Sphere {
    glm::dvec3 center{0};
    double radius = 0;
};

/// A solid tube or cone with flat ends. Neither radius is negative.
struct Cone {
    std::array<glm::dvec3, 2> ends{};
    glm::dvec2 radii{0};
};

struct TriangleCrossing {
    double t = 0;
    glm::dvec3 weights{0};  ///< None is negative, and they sum to 1.
};

/// A point of a solid's surface.
struct Crossing {
    double t = 0;
    glm::dvec3 position{0};
    glm::dvec3 normal{0};  ///< Outward, of unit length.
};

/// Where a line enters a solid, then where it leaves.
using Passage = std::array<Crossing, 2>;

/// Watertight: the border counts, so a line cannot pass between triangles that share an edge or a vertex.
/// A triangle that is seen edge on, has no area or is not finite is missed.
///
/// With a `nudge`, a line on the border counts only if a tiny move in that direction would take it inside. So it
/// crosses just one of the triangles around an edge or a vertex, as under a rasteriser's fill rule.
std::optional<TriangleCrossing> intersect(const Line& line, const Triangle& triangle,
                                          const glm::dvec3& nudge = glm::dvec3(0));

/// A solid that has no volume or is not finite is missed.
std::optional<Passage> intersect(const Line& line, const Sphere& sphere);
std::optional<Passage> intersect(const Line& line, const Cone& cone);
std::optional<Passage> intersect(const Line& line, const Box& box);  ///< It may be flat.

/// The point of a solid that is nearest to a line which misses it.
Crossing graze(const Line& line, const Sphere& sphere);
Crossing graze(const Line& line, const Cone& cone);

/// The share of the way from `a` to `b`, from 0 to 1, at which that segment is nearest to a point.
double nearest_on_segment(const glm::dvec3& a, const glm::dvec3& b, const glm::dvec3& point);

}  // namespace pickscope::geometry
