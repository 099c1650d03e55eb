// Chooses a frame's view space, and moves each draw's origins into it.
#include "render/frame/view_space.hpp"

namespace pickscope::render {
namespace {

/// The view unit is at most so many times the distance to the nearest `Site`, a bounding sphere.
constexpr double max_unit_ratio = 1 << 12;

/// An orthographic view space starts so many view heights before the nearest site, which leaves room for the ground.
constexpr double room_in_front = 16;

/// The distance to the farthest corner of the scene's box; for an orthographic camera, along its axis.
double farthest_depth(const DrawList& list, const geometry::Projection& projection) {
    double farthest = 0;
    const geometry::Box& bounds = list.snapshot->bounds;
    for (int i = 0; i < 8 && !bounds.empty(); ++i) {
        const glm::dvec3 corner = projection.to_view(bounds.corner(i));
        farthest = std::max(farthest, projection.orthographic ? corner.z : glm::length(corner));
    }
    return farthest;
}

/// The least distance from a perspective camera's eye to the far side of a site.
double nearest_reach(const DrawList& list, const geometry::Projection& projection) {
    // A lone point at the eye, give or take rounding, says nothing about the scale.
    const double at_eye = 1e-12 * glm::length(projection.eye);
    double nearest = geometry::infinity;
    for (const Site& site : list.sites) {
        const double reach = glm::distance(site.center, projection.eye) + site.radius;
        if (reach > at_eye) nearest = std::min(nearest, reach);
    }
    return nearest;
}

/// Of the sites that an orthographic camera may see: the least z of a near side, and the least z of a far side.
std::pair<double, double> nearest_depths(const DrawList& list, const geometry::Projection& projection) {
    const glm::dvec2 low = -projection.center / projection.focal;
    const glm::dvec2 high = low + glm::dvec2(projection.width, projection.height) / projection.focal;
    double start = geometry::infinity;
    double end = geometry::infinity;
    for (const Site& site : list.sites) {
        const glm::dvec3 center = projection.to_view(site.center);
        const double radius = site.radius + site.pixel_radius * projection.pixel_size(0);
        const double aside = glm::distance(glm::dvec2(center), glm::clamp(glm::dvec2(center), low, high));
        if (!(aside <= radius && center.z + radius >= 0)) continue;
        start = std::min(start, center.z - radius);
        end = std::min(end, center.z + radius);
    }
    return {start, end};
}

/// Where a point of a draw is in view space. One too far for float32 is put where culling drops it, with a w of -1.
vec4 place_origin(const Frame& frame, const Draw& draw, const glm::dvec3& origin) {
    const glm::dvec3 view = frame.to_view(geometry::transform_point(draw.world_from_local, origin));
    return glm::length(view) < farthest_z ? vec4(view, 1) : vec4(0, 0, -4 * farthest_z, -1);
}

}  // namespace

ViewSpace choose_view_space(const DrawList& list, const geometry::Projection& projection) {
    ViewSpace space;
    double farthest = farthest_depth(list, projection);
    double nearest = 0;
    if (projection.orthographic) {
        // Its eye may be any distance away, and depths from there would have lost their last digits.
        const double height = projection.pixel_size(0) * projection.height;
        const auto [start, end] = nearest_depths(list, projection);
        if (std::isfinite(start)) space.start = std::max(start - room_in_front * height, 0.0);
        // Radii in pixels are not in the bounds.
        farthest += height - space.start;
        nearest = end + height - space.start;
    } else {
        nearest = nearest_reach(list, projection);
    }
    // The unit is about the depth of the whole scene, unless that would leave too few bits for what is nearest. It is a
    // power of two, so that dividing by it rounds nothing.
    const double depth = std::fmin(farthest, max_unit_ratio * nearest);
    if (depth > 0 && std::isfinite(depth)) space.unit = std::exp2(std::ceil(std::log2(depth)));
    // A stored position is off by a few float32 steps of its site's size. That size is capped, so that one huge site
    // does not blur the slice planes for what is near.
    space.rounding = 4e-7 * std::min(list.largest_site, 64 * nearest) / space.unit;
    return space;
}

PlacedDraws place_draws(const Frame& frame) {
    const std::vector<Draw>& draws = frame.list->draws;
    const glm::dmat3 rotation = frame.projection.world_from_view / frame.space.unit;
    PlacedDraws placed;
    placed.draws.reserve(draws.size());
    for (const Draw& draw : draws) {
        const glm::dmat3 linear(draw.world_from_local);
        const vec4 origin = place_origin(frame, draw, draw.origins->points.front());
        DrawData& data = placed.draws.emplace_back(draw.data);
        data.view_x = vec4(rotation[0] * linear, origin.x);
        data.view_y = vec4(rotation[1] * linear, origin.y);
        data.view_z = vec4(rotation[2] * linear, origin.z);
        const double unit = (data.flags & draw_pixel_radius) != 0 ? 1 : frame.space.unit;
        data.radius = std::bit_cast<uint>(static_cast<float>(draw.part->radius / unit));
        if (frame.hides(draw)) data.flags |= draw_hidden;

        if ((frame.list->features & with_origins) == 0) continue;
        data.first_origin = static_cast<uint>(draws.size() * draw_quads + placed.origins.size());
        for (const glm::dvec3& point : draw.origins->points) placed.origins.push_back(place_origin(frame, draw, point));
    }
    return placed;
}

}  // namespace pickscope::render
