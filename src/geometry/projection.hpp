/// A camera and an image size, worked out into rays and pixels.
#pragma once

#include <pickscope/camera.hpp>

#include "geometry/math.hpp"

namespace pickscope::geometry {

/// The points `origin + t * direction`.
struct Line {
    glm::dvec3 origin;
    glm::dvec3 direction;

    [[nodiscard]] glm::dvec3 at(double t) const { return origin + t * direction; }
};

/// View space has its origin at the eye, x right, y down and z forward, so z is depth.
/// A view point lands on the continuous pixel `center + focal * xy / z`, or `center + focal * xy` if orthographic.
struct Projection {
    glm::dvec3 eye{0};
    glm::dmat3 world_from_view{1};  ///< A rotation: its columns are right, down and forward.
    glm::dvec2 focal{1};
    glm::dvec2 center{0};
    bool orthographic = false;
    int width = 1;
    int height = 1;
    double near_clip = 0;  ///< The camera's own, if it has them. Depths from near to far, inclusive, are seen.
    double far_clip = infinity;

    Projection() = default;

    /// Throws an error that names the field if the camera or the size is not valid.
    Projection(const Camera& camera, int image_width, int image_height);

    [[nodiscard]] glm::dvec3 to_view(const glm::dvec3& world) const { return (world - eye) * world_from_view; }

    [[nodiscard]] glm::dvec2 to_pixel(const glm::dvec3& view) const {
        return center + focal * glm::dvec2(view) / (orthographic ? 1.0 : view.z);
    }

    /// The world ray through a continuous pixel position. Its parameter t is depth.
    [[nodiscard]] Line ray(const glm::dvec2& pixel) const {
        const glm::dvec2 xy = (pixel - center) / focal;
        if (orthographic) return {eye + world_from_view * glm::dvec3(xy, 0), world_from_view[2]};
        return {eye, world_from_view * glm::dvec3(xy, 1)};
    }

    /// The world height of one pixel at a depth. Negative behind the eye of a perspective view.
    [[nodiscard]] double pixel_size(double depth) const { return (orthographic ? 1.0 : depth) / focal.y; }

    bool operator==(const Projection&) const = default;
};

/// The camera moved, with its direction and lens kept, so that the box just fits the image with a small margin.
/// An orthographic camera gets a new height too. An empty box leaves it unchanged.
Camera fit_camera(const Camera& camera, const Box& box, int width, int height);

/// The camera for a scene that was given none: from the front, a little above and to the right, or square on to a
/// scene that is flat along an axis.
Camera default_camera(const Box& box, int width, int height);

}  // namespace pickscope::geometry
