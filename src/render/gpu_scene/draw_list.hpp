#pragma once

#include <algorithm>
#include <bit>

#include "geometry/origins.hpp"
#include "geometry/projection.hpp"
#include "render/shader_inputs/frame_data.hpp"
#include "scene/snapshot.hpp"
#include "scene/structures/frustum.hpp"

namespace pickscope::render {

/// A rectangle of pixels: x, y, width and height.
using Window = ivec4;

inline std::size_t area_of(const Window& window) { return static_cast<std::size_t>(window.z) * window.w; }

/// The pixels that two have in common.
inline Window overlap(const Window& a, const Window& b) {
    const glm::ivec2 start = glm::max(glm::ivec2(a), glm::ivec2(b));
    const glm::ivec2 end(std::min(a.x + a.z, b.x + b.z), std::min(a.y + a.w, b.y + b.w));
    return {start, glm::max(end - start, 0)};
}

/// One instance of one part.
struct Draw {
    const scene::StructureState* structure = nullptr;
    const scene::Instance* instance = nullptr;
    const scene::Part* part = nullptr;
    const geometry::Indices* order = nullptr;  ///< The part's primitives, as their ids run.
    std::uint32_t structure_index = 0;         ///< In the snapshot.
    glm::dmat4 world_from_local{1};
    const geometry::Origins* origins = nullptr;
    DrawData data{};  ///< All but what depends on the camera.

    [[nodiscard]] std::uint32_t first_id() const { return data.first_cluster * cluster_size; }
    [[nodiscard]] bool holds(std::uint32_t id) const { return id - first_id() < data.count; }
    [[nodiscard]] std::uint32_t primitive(std::uint32_t id) const { return (*order)[id - first_id()]; }
};

/// A sphere in the world around what a draw has at one of its origins, or around what it has between them.
struct Site {
    glm::dvec3 center{0};
    double radius = 0;
    double pixel_radius = 0;  ///< What it reaches further, in pixels.
};

/// All that one revision of a scene draws. It holds no device memory, and can turn ids into primitives for as long as
/// it lives.
struct DrawList {
    scene::Shared<scene::Snapshot> snapshot;
    std::vector<Draw> draws;                ///< By kind of primitive, then in the scene's order.
    std::vector<scene::Shared<void>> kept;  ///< The draws' orders and origins.
    std::vector<Site> sites;
    double largest_site = 0;                           ///< The greatest radius of one at an origin.
    std::size_t mixed_clusters = 0;                    ///< Those whose vertices have different origins.
    std::array<uint, kind_count + 1> first_cluster{};  ///< Of each kind, then the number of clusters.
    std::size_t primitives = 0;
    uint features = 0;
    uint any_flags = 0;     ///< Those that some draw has,
    uint all_flags = none;  ///< and those that every draw has.
    uint environment = 0;   ///< Its quad in the data pool, if a material needs it.

    /// Lists with the same number give the same visibility buffer.
    std::uint64_t geometry_version = 0;

    [[nodiscard]] uint cluster_count() const { return first_cluster.back(); }

    [[nodiscard]] const Draw& draw_of(std::uint32_t id) const {
        return *(std::ranges::upper_bound(draws, id, {}, &Draw::first_id) - 1);
    }
};

/// The coordinates of shaders: the camera's axes, from its eye. See view_space.hpp.
struct ViewSpace {
    double unit = 1;      ///< The world length of one view unit.
    double start = 0;     ///< The depth at which z is 0. Only an orthographic view's may be more than 0.
    double rounding = 0;  ///< How far storing a position may have moved it, in view units.
};

/// A scene as one camera sees it.
struct Frame {
    scene::Shared<DrawList> list;
    geometry::Projection projection;
    ViewSpace space;
    std::uint64_t number = 0;

    /// The eye of the view that it is drawn for, also while a pass looks from elsewhere, as for a shadow.
    glm::dvec3 own_eye{0};
    bool hides_cameras = false;

    /// Whether a draw is a camera's marker that this view does not see.
    [[nodiscard]] bool hides(const Draw& draw) const {
        return draw.structure->frustum &&
               (hides_cameras || scene::is_own_eye(*draw.structure, *draw.instance, own_eye));
    }

    [[nodiscard]] glm::dvec3 to_view(const glm::dvec3& world) const {
        return (projection.to_view(world) - glm::dvec3(0, 0, space.start)) / space.unit;
    }

    /// The depth along the view axis that a sample's bits stand for.
    [[nodiscard]] double depth_of(std::uint32_t bits) const {
        const double z = double{nearest_z} / std::bit_cast<float>(bits);
        return space.start + space.unit * (projection.orthographic ? z - nearest_z : z);
    }
};

/// A pixel of a visibility buffer.
struct Visible {
    std::uint32_t id = 0;
    std::uint32_t depth = 0;  ///< A float's bits, which order as the floats do. Greater is nearer.

    [[nodiscard]] bool hit() const { return depth != 0; }
};

}  // namespace pickscope::render
