// Measures on the screen in homogeneous coordinates, so that a segment that passes behind the eye needs no clipping.
#include "geometry/distances.hpp"

#include "geometry/intersect.hpp"

namespace pickscope::geometry {

Distances::Distances(const glm::dvec3& position, const Projection* projection)
    : position_(position), projection_(projection) {
    if (projection) pixel_ = projection->to_pixel(projection->to_view(position)) - projection->center;
}

glm::dvec3 Distances::homogeneous(const glm::dvec3& point) const {
    const glm::dvec3 view = projection_->to_view(point);
    return {projection_->focal * glm::dvec2(view) - pixel_ * (projection_->orthographic ? 1.0 : view.z), view.z};
}

double Distances::pixels_to(const glm::dvec3& homogeneous) const {
    const double length = glm::length(glm::dvec2(homogeneous));
    if (!std::isfinite(length)) return infinity;
    if (projection_->orthographic) return homogeneous.z >= 0 ? length : infinity;
    return homogeneous.z > 0 ? length / homogeneous.z : infinity;
}

double Distances::to_point(const glm::dvec3& point) const {
    if (projection_) return pixels_to(homogeneous(point));
    return finite(point) ? glm::distance(point, position_) : infinity;
}

Distances::Closest Distances::to_segment(const glm::dvec3& a, const glm::dvec3& b) const {
    if (!projection_) {
        const double fraction = nearest_on_segment(a, b, position_);
        return {to_point(a + fraction * (b - a)), fraction};
    }

    // On the screen the closest point is one of four. The first two are the ends.
    const glm::dvec3 from = homogeneous(a);
    const glm::dvec3 to = homogeneous(b);
    Closest best{pixels_to(from), 0};
    const auto consider = [&](double fraction, const glm::dvec3& point) {
        if (!(fraction > 0 && fraction <= 1)) return;
        if (const double distance = pixels_to(point); distance < best.distance) best = {distance, fraction};
    };
    consider(1, to);

    // The foot of the perpendicular on the segment's image, which runs along `heading`.
    const glm::dvec2 heading(projection_->orthographic ? to - from : to * from.z - from * to.z);
    const double foot = glm::dot(glm::dvec2(from), heading) / glm::dot(glm::dvec2(from - to), heading);
    consider(foot, glm::mix(from, to, foot));

    // An orthographic image of a segment ends where it passes behind the eye.
    const double cut = from.z / (from.z - to.z);
    consider(cut, {glm::dvec2(glm::mix(from, to, cut)), 0});
    return best;
}

}  // namespace pickscope::geometry
