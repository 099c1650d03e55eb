/// What a frame draws, as the CPU knows it.
///
/// A `DrawList` has a `Draw` for each instance of each part that is shown. Passes read it to know what work there is,
/// and picks read it to turn an id from the visibility buffer back into a primitive. A `Frame` adds the camera.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "geometry/origins.hpp"
#include "geometry/projection.hpp"
#include "render/shader_inputs/frame_data.hpp"
#include "scene/snapshot.hpp"
#include "scene/view_marker.hpp"

namespace pickscope::render {

/// A rectangle of pixels: x, y, width and height.
using Window = ivec4;

inline std::size_t area_of(const Window& window) { return static_cast<std::size_t>(window.z) * window.w; }

/// The pixels that two rectangles have in common.
inline Window overlap(const Window& a, const Window& b) {
    const glm::ivec2 start = glm::max(glm::ivec2(a), glm::ivec2(b));
    const glm::ivec2 end(std::min(a.x + a.z, b.x + b.z), std::min(a.y + a.w, b.y + b.w));
    return {start, glm::max(end - start, 0)};
}

/// One instance of one part. Its primitives have consecutive ids, which start at a whole cluster.
struct Draw {
    const scene::StructureState* structure = nullptr;
    const scene::Instance* instance = nullptr;
    const scene::Part* part = nullptr;
    const geometry::Indices* order = nullptr;  ///< The number in the part of the primitive with each id.
    std::uint32_t structure_index = 0;         ///< Its structure's place in the snapshot.
    glm::dmat4 world_from_local{1};
    const geometry::Origins* origins = nullptr;  ///< What its positions on the device are offsets from.
    DrawData data{};  ///< Its record for shaders, without the fields that depend on the camera.

    [[nodiscard]] std::uint32_t first_id() const { return data.first_cluster * cluster_size; }
    [[nodiscard]] bool holds(std::uint32_t id) const { return id - first_id() < data.count; }
    [[nodiscard]] std::uint32_t primitive(std::uint32_t id) const { return (*order)[id - first_id()]; }
};

/// A bounding sphere in the world, around the vertices of a draw that share one origin, or around its primitives that
/// span several. View space is scaled to suit the nearest of these.
struct Site {
    glm::dvec3 center{0};
    double radius = 0;
    double pixel_radius = 0;  ///< How much further it reaches on the screen, for a radius that is given in pixels.
};

/// All that one revision of a scene draws. It holds no device memory, and can turn ids into primitives for as long as
/// it lives.
struct DrawList {
    scene::Shared<scene::Snapshot> snapshot;
    std::vector<Draw> draws;                ///< By kind of primitive, then in the scene's order.
    std::vector<scene::Shared<void>> kept;  ///< Keeps alive the orders and origins that the draws point to.
    std::vector<Site> sites;
    double largest_site = 0;         ///< The greatest radius of a site that has a single origin.
    std::size_t mixed_clusters = 0;  ///< How many clusters have vertices with different origins.
    std::size_t primitives = 0;      ///< How many there are in all draws.
    uint features = 0;               ///< The `with_` bits that the draws need in shaders.
    uint any_flags = 0;              ///< The `draw_` bits that some draw has.
    uint all_flags = all_bits;       ///< The `draw_` bits that every draw has.
    uint environment = 0;            ///< The quad of the environment light in the data pool, if a material needs it.

    /// Clusters are numbered kind by kind. This is where each kind of primitive starts, and then where the last ends.
    std::array<uint, kind_count + 1> first_cluster{};

    /// Lists with the same number give the same visibility buffer.
    std::uint64_t geometry_version = 0;

    [[nodiscard]] uint cluster_count() const { return first_cluster.back(); }

    /// The draw that an id belongs to.
    [[nodiscard]] const Draw& draw_of(std::uint32_t id) const {
        return *(std::ranges::upper_bound(draws, id, {}, &Draw::first_id) - 1);
    }
};

/// The coordinates that shaders work in: along the camera's axes, measured from its eye. See view_space.hpp.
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

    /// The eye of the camera that the picture is for. It stays so while a pass looks from elsewhere, as for a shadow.
    glm::dvec3 own_eye{0};
    bool hides_cameras = false;  ///< Whether every structure that marks a viewpoint is left out.

    /// Whether a draw is left out of this frame, since it marks the viewpoint that the frame is seen from.
    [[nodiscard]] bool hides(const Draw& draw) const {
        const scene::ViewMarker* marker = draw.structure->view_marker.get();
        return marker != nullptr && (hides_cameras || marker->is_at_eye(draw.world_from_local, own_eye));
    }

    [[nodiscard]] glm::dvec3 to_view(const glm::dvec3& world) const {
        return (projection.to_view(world) - glm::dvec3(0, 0, space.start)) / space.unit;
    }

    /// The depth along the view axis, in world units, for the bits in a visibility buffer. Those hold a reciprocal of
    /// z: see `nearest_z`.
    [[nodiscard]] double world_depth(std::uint32_t bits) const {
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
