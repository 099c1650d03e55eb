// Frames a scene by pushing the four sides of the view frustum in until each touches something that is drawn.
#include "scene/framing.hpp"

#include <algorithm>
#include <glm/matrix.hpp>
#include <mutex>

#include "base/parallel.hpp"
#include "geometry/projection.hpp"

namespace pickscope::scene {
namespace {

using geometry::infinity;

/// The part of the image that the scene may take, as shares of its size. The shadow needs room below it.
constexpr glm::dvec2 top_left{0.08, 0.05};
constexpr glm::dvec2 bottom_right{0.92, 0.91};

/// The share of the footprint that must be in the image. Toward its rim the shadow is faint.
constexpr double dark_footprint = 0.8;

/// A part whose instances have more positions than this in all is framed by its box.
constexpr std::size_t most_copies = 1 << 20;

/// How far positions reach from the centre of their box along each of four directions.
glm::dvec4 farthest(const geometry::Positions& positions, const glm::dmat4x3& directions, bool by_box) {
    const geometry::Box& box = positions.bounds();
    const glm::dvec3 center = box.center();
    glm::dvec4 all(-infinity);
    std::mutex mutex;
    base::parallel_for(by_box ? 8 : positions.size(), 1 << 15, [&](std::size_t begin, std::size_t end) {
        glm::dvec4 most(-infinity);
        for (std::size_t i = begin; i < end; ++i) {
            const glm::dvec3 position = by_box ? box.corner(static_cast<int>(i)) : positions[i];
            if (geometry::finite(position)) most = glm::max(most, (position - center) * directions);
        }
        const std::lock_guard lock(mutex);
        all = glm::max(all, most);
    });
    return all;
}

/// How far the scene reaches from a point along each of four directions, times their lengths.
glm::dvec4 reach(const Snapshot& snapshot, const glm::dvec3& from, const glm::dmat4x3& directions) {
    glm::dvec4 lengths;
    for (int k = 0; k < 4; ++k) lengths[k] = glm::length(directions[k]);
    glm::dvec4 most(-infinity);
    for (const Snapshot::Entry& entry : snapshot.structures) {
        if (!entry.shown) continue;
        const StructureState* state = entry.state.get();
        const std::size_t copies = state->instances->size();
        for (const Instance& instance : *state->instances) {
            if (!instance.shown()) continue;
            const glm::dmat4 world_from_local = state->world_from_local(instance);
            const glm::dmat4x3 local = glm::transpose(glm::dmat3(world_from_local)) * directions;
            const auto add = [&](const geometry::Positions& positions, double radius) {
                const bool by_box =
                    state->kind == StructureKind::grid || (copies > 1 && copies * positions.size() > most_copies);
                const glm::dvec3 center = geometry::transform_point(world_from_local, positions.bounds().center());
                most = glm::max(most,
                                (center - from) * directions + farthest(positions, local, by_box) + radius * lengths);
            };
            // A volume counts whole, so that cutting it does not move the camera.
            if (state->volume) add(*state->positions, 0);
            for (const Part& part : state->parts) {
                if (state->volume && !part.arrows) continue;
                add(part.pose ? *part.pose->positions() : *part.positions,
                    part.radius_unit == RadiusUnit::world ? part.radius : 0);
            }
        }
    }
    return most;
}

/// Four planes through the eye, given by their slopes x / z and y / z, pushed in until they touch the scene or its
/// footprint on the ground, where its shadow falls.
struct Wedge {
    Wedge(const Snapshot& snapshot, const geometry::Projection& view, const glm::dvec3& up, glm::dvec2 low,
          glm::dvec2 high) {
        const geometry::Box& box = snapshot.bounds;
        const glm::dmat4x3 outward =
            view.world_from_view * glm::dmat4x3({-1, 0, low.x}, {0, -1, low.y}, {1, 0, -high.x}, {0, 1, -high.y});
        glm::dvec4 farthest = reach(snapshot, box.center(), outward);
        if (glm::dot(view.world_from_view[2], up) < 0) {
            const glm::dvec4 rise = up * outward;
            const double drop = glm::dot(glm::abs(up), box.max - box.min) / 2;
            const glm::dvec4 footprint = reach(snapshot, box.center(), outward - glm::outerProduct(up, rise));
            farthest = glm::max(farthest, dark_footprint * footprint - drop * rise);
        }
        before = {farthest.x, farthest.y};
        after = {farthest.z, farthest.w};
    }

    glm::dvec2 before{0};  ///< To the left and above.
    glm::dvec2 after{0};
};

}  // namespace

Vec3 nearest_axis(const Vec3& direction) {
    const auto longest = std::ranges::max_element(direction, {}, [](double x) { return std::abs(x); });
    Vec3 axis{};
    axis[longest - direction.begin()] = *longest < 0 ? -1 : 1;
    return axis;
}

Camera frame_scene(const Snapshot& snapshot, const Camera& camera, int width, int height) {
    const geometry::Box& box = snapshot.bounds;
    Camera framed = geometry::fit_camera(camera, box, width, height);
    if (!(box.diagonal() > 1e-12 * glm::length(box.center()))) return framed;

    const geometry::Projection view(framed, width, height);
    const glm::dvec3 up = geometry::to_glm(nearest_axis(camera.up));
    const glm::dvec2 size(width, height);
    const glm::dvec2 low = (top_left * size - view.center) / view.focal;
    const glm::dvec2 high = (bottom_right * size - view.center) / view.focal;
    const glm::dvec2 middle = (low + high) / 2.0;
    const glm::dvec2 perspective(view.orthographic ? 0 : 1);

    // Each axis needs some distance, or for an orthographic view some scale. The greater holds.
    Wedge wedge(snapshot, view, up, low * perspective, high * perspective);
    const glm::dvec2 needed = (wedge.before + wedge.after) / (high - low);
    double distance = std::max(needed.x, needed.y);
    if (!(distance * glm::length(high - low) > 1e-3 * box.diagonal())) return framed;

    if (framed.ortho) {
        *framed.ortho *= distance;
    } else {
        // Seen end on, a long thing would fit with its tip at the eye.
        const double nearest = reach(snapshot, box.center(), view.world_from_view * glm::dmat4x3(-1)).z;
        distance = std::max(distance, nearest + 0.05 * box.diagonal());

        // Where there is room to spare, planes near to the outline centre it better.
        const glm::dvec2 half = (high - low) / 2.0 * needed / distance;
        wedge = Wedge(snapshot, view, up, middle - half, middle + half);
    }
    const glm::dvec2 aside = (wedge.after - wedge.before) / 2.0 - middle * distance;
    const glm::dvec3 target = box.center() + view.world_from_view * glm::dvec3(aside, 0);
    framed.target = geometry::to_public(target);
    framed.eye = geometry::to_public(target - (framed.ortho ? 2 * box.diagonal() : distance) * view.world_from_view[2]);
    return framed;
}

}  // namespace pickscope::scene
