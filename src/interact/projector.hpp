#pragma once

#include <pickscope/view.hpp>

#include "geometry/projection.hpp"

namespace pickscope::interact {

/// A view's projection, for placing the overlay's shapes on its picture.
struct Projector : geometry::Projection {
    explicit Projector(const View& view) : Projection(view.camera(), view.width(), view.height()) {}

    /// Unset for a point behind the eye, or too far aside to draw toward.
    [[nodiscard]] std::optional<glm::dvec2> screen(const glm::dvec3& world) const {
        const glm::dvec3 point = to_view(world);
        const glm::dvec2 pixel = to_pixel(point);
        if ((!orthographic && point.z <= 0) || !(glm::length(pixel) < 1e6)) return {};
        return pixel;
    }

    /// The world length that covers so many pixels at a point.
    [[nodiscard]] double length_at(const glm::dvec3& world, double pixels) const {
        return pixels * pixel_size(to_view(world).z);
    }

    /// A circle about a unit normal, without the points that `screen` has no answer for.
    [[nodiscard]] std::vector<glm::dvec2> ring(const glm::dvec3& middle, const glm::dvec3& normal,
                                               double radius) const {
        constexpr int count = 48;
        const glm::dmat3 frame = frame_around(normal);
        std::vector<glm::dvec2> points;
        for (int i = 0; i < count; ++i) {
            const double angle = 2 * std::acos(-1.0) * i / count;
            const auto point = screen(middle + frame * glm::dvec3(std::cos(angle), std::sin(angle), 0) * radius);
            if (point) points.push_back(*point);
        }
        return points;
    }

    /// Right-handed axes whose third is a unit vector.
    static glm::dmat3 frame_around(const glm::dvec3& z) {
        const glm::dvec3 x =
            glm::normalize(glm::cross(std::abs(z.y) < 0.9 ? glm::dvec3(0, 1, 0) : glm::dvec3(0, 0, 1), z));
        return {x, glm::cross(z, x), z};
    }
};

}  // namespace pickscope::interact
