/// The rule for a structure that marks a viewpoint: it is not seen from that viewpoint, where it would hide all else.
#pragma once

#include <optional>

#include "geometry/projection.hpp"

namespace pickscope::scene {

/// The viewpoint that a structure marks, in the structure's own coordinates.
struct ViewMarker {
    glm::dvec3 eye{0};
    double tolerance = 0;  ///< How near to the eye counts as at it, in world units.

    /// For an orthographic viewpoint: the direction of its rays, which start all over the plane of the eye.
    std::optional<glm::dvec3> parallel_direction;

    /// Whether a point in the world is at the eye of the instance with this transform.
    [[nodiscard]] bool is_at_eye(const glm::dmat4& world_from_local, const glm::dvec3& point) const {
        return glm::length(point - geometry::transform_point(world_from_local, eye)) <= tolerance;
    }

    /// Whether a ray in the world is one that the viewpoint could have cast.
    [[nodiscard]] bool casts(const glm::dmat4& world_from_local, const geometry::Line& ray) const {
        if (is_at_eye(world_from_local, ray.origin)) return true;
        if (!parallel_direction) return false;
        const glm::dvec3 axis = glm::normalize(glm::dmat3(world_from_local) * *parallel_direction);
        const double depth = glm::dot(ray.origin - geometry::transform_point(world_from_local, eye), axis);
        return glm::distance(glm::normalize(ray.direction), axis) <= 1e-6 && std::abs(depth) <= tolerance;
    }
};

}  // namespace pickscope::scene
