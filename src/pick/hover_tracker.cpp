// `HoverTracker`: moves a marker smoothly after the hits under the cursor, and lets it jump between surfaces.
#include <algorithm>
#include <pickscope/tools.hpp>

#include "geometry/math.hpp"
#include "scene/checks.hpp"

namespace pickscope {
namespace {

using geometry::to_glm;

glm::dvec3 seen_normal(const Hit& hit) { return to_glm(hit.normal) * (hit.back_face ? -1.0 : 1.0); }

/// Whether two hits in a row lie on surfaces that do not join.
bool breaks(const Hit& from, const Hit& to) {
    if (from.structure != to.structure || from.instance != to.instance) return true;

    // On a plane or an evenly curved surface, a step is square to the mean of the normals at its ends. What is not
    // square is a gap, if it shows at this distance and is more than a crease could add over the sideways travel.
    const glm::dvec3 step = to_glm(to.position) - to_glm(from.position);
    const double gap = std::abs(glm::dot(step, seen_normal(from) + seen_normal(to))) / 2;
    const double away = to.distance - from.distance;
    const double sideways = std::sqrt(std::max(glm::dot(step, step) - away * away, 0.0));
    return gap > std::max(0.01 * std::min(from.distance, to.distance), sideways);
}

/// The unit vector at a share of the angle from `goal` to `start`. Opposite ones have no way between them.
glm::dvec3 turned(const glm::dvec3& goal, const glm::dvec3& start, double share) {
    const double cosine = glm::dot(goal, start);
    const glm::dvec3 aside = start - cosine * goal;
    const double sine = glm::length(aside);
    if (sine < 1e-9) return goal;
    const double angle = share * std::atan2(sine, cosine);
    return glm::normalize(std::cos(angle) * goal + std::sin(angle) / sine * aside);
}

}  // namespace

HoverTracker::HoverTracker(double half_life) : half_life_(half_life) {
    base::check_not_negative("half_life", half_life);
}

std::optional<Marker> HoverTracker::update(const std::optional<Hit>& hit, double seconds) {
    base::check_not_negative("seconds", seconds);
    if (!hit) {
        marker_.reset();
    } else if (!target_ || !marker_ || half_life_ == 0 || breaks(*target_, *hit)) {
        marker_ = Marker{hit->position, geometry::to_public(seen_normal(*hit))};
    } else {
        // The distance and the angle both decay exponentially, so two short steps equal one long one.
        const double left = std::exp2(-seconds / half_life_);
        const glm::dvec3 goal = to_glm(hit->position);
        marker_ = Marker{geometry::to_public(goal + left * (to_glm(marker_->position) - goal)),
                         geometry::to_public(turned(seen_normal(*hit), to_glm(marker_->normal), left))};
    }
    target_ = hit;
    return marker_;
}

bool HoverTracker::settled() const {
    if (!target_ || !marker_) return true;
    // About a tenth of a pixel, and of a degree. Far from the origin, rounding stops the marker before that.
    const glm::dvec3 goal = to_glm(target_->position);
    return glm::distance(to_glm(marker_->position), goal) <= 1e-4 * target_->distance + 1e-13 * glm::length(goal) &&
           glm::distance(to_glm(marker_->normal), seen_normal(*target_)) <= 2e-3;
}

}  // namespace pickscope
