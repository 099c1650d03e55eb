/// Distances from one point, on the screen or in the world. They decide which vertex or edge a pick reports.
#pragma once

#include "geometry/projection.hpp"

namespace pickscope::geometry {

/// Measures from one point: in pixels if there is a projection, else in world units.
/// What lies behind the eye is infinitely far, and so is what is not finite.
class Distances {
public:
    /// The point of a segment that is nearest to that point.
    struct Closest {
        double distance = infinity;
        double fraction = 0;  ///< Of the way from the first end to the second, in the world.
    };

    Distances(const glm::dvec3& position, const Projection* projection);

    [[nodiscard]] double to_point(const glm::dvec3& point) const;
    [[nodiscard]] Closest to_segment(const glm::dvec3& a, const glm::dvec3& b) const;

private:
    /// A world point as (x, y, depth), where x and y are pixels from that point, times depth in a perspective view.
    /// Unlike pixels, these are linear along a segment, also where it passes behind the eye.
    [[nodiscard]] glm::dvec3 homogeneous(const glm::dvec3& point) const;
    [[nodiscard]] double pixels_to(const glm::dvec3& homogeneous) const;

    glm::dvec3 position_;
    const Projection* projection_;
    glm::dvec2 pixel_{0};  ///< Measured from the principal point.
};

}  // namespace pickscope::geometry
