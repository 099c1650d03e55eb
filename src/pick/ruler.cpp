#include "pick/ruler.hpp"

#include "geometry/intersect.hpp"

namespace pickscope::pick {

using geometry::infinity;

Ruler::Ruler(const glm::dvec3& position, const geometry::Projection* projection)
    : position_(position), projection_(projection) {
    if (projection) pixel_ = projection->to_pixel(projection->to_view(position)) - projection->center;
}

glm::dvec3 Ruler::homogeneous(const glm::dvec3& point) const {
    const glm::dvec3 view = projection_->to_view(point);
    return {projection_->focal * glm::dvec2(view) - pixel_ * (projection_->orthographic ? 1.0 : view.z), view.z};
}

double Ruler::pixels_to(const glm::dvec3& homogeneous) const {
    const double length = glm::length(glm::dvec2(homogeneous));
    if (!std::isfinite(length)) return infinity;
    if (projection_->orthographic) return homogeneous.z >= 0 ? length : infinity;
    return homogeneous.z > 0 ? length / homogeneous.z : infinity;
}

double Ruler::to_point(const glm::dvec3& point) const {
    if (projection_) return pixels_to(homogeneous(point));
    return geometry::finite(point) ? glm::distance(point, position_) : infinity;
}

Ruler::Foot Ruler::to_segment(const glm::dvec3& a, const glm::dvec3& b) const {
    if (!projection_) {
        const double share = geometry::nearest_on_segment(a, b, position_);
        return {to_point(a + share * (b - a)), share};
    }
    const glm::dvec3 from = homogeneous(a);
    const glm::dvec3 to = homogeneous(b);
    Foot best{pixels_to(from), 0};
    const auto consider = [&](double share, const glm::dvec3& point) {
        if (!(share > 0 && share <= 1)) return;
        if (const double distance = pixels_to(point); distance < best.distance) best = {distance, share};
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

}  // namespace pickscope::pick
