#pragma once

#include <algorithm>
#include <bit>

#include "geometry/projection.hpp"
#include "render/shared.hpp"
#include "scene/snapshot.hpp"

namespace pickscope::render {

/// One instance of one part.
struct Draw {
    const scene::StructureState* structure = nullptr;
    const scene::Instance* instance = nullptr;
    const scene::Part* part = nullptr;
    const geometry::Indices* order = nullptr;  ///< The part's primitives, as their ids run.
    std::uint32_t structure_index = 0;         ///< In the snapshot.
    glm::dmat4 world_from_stored{1};
    DrawData data{};  ///< All but what depends on the camera.

    [[nodiscard]] std::uint32_t first_id() const { return data.first_cluster * cluster_size; }
    [[nodiscard]] bool holds(std::uint32_t id) const { return id - first_id() < data.count; }
    [[nodiscard]] std::uint32_t primitive(std::uint32_t id) const { return (*order)[id - first_id()]; }
};

/// All that one revision of a scene draws. It holds no device memory, and can turn ids into primitives for as long as
/// it lives.
struct DrawList {
    scene::Shared<scene::Snapshot> snapshot;
    std::vector<Draw> draws;  ///< By kind of primitive, then in the scene's order.
    std::vector<scene::Shared<geometry::Indices>> orders;
    uvec4 first_cluster{0};  ///< Of each kind, then the number of clusters.
    std::size_t primitives = 0;
    uint features = 0;
    uint any_flags = 0;     ///< Those that some draw has,
    uint all_flags = none;  ///< and those that every draw has.
    uint environment = 0;   ///< Its quad in the data pool, if a material needs it.

    /// Lists with the same number give the same visibility buffer.
    std::uint64_t geometry_version = 0;

    [[nodiscard]] const Draw& draw_of(std::uint32_t id) const {
        return *(std::ranges::upper_bound(draws, id, {}, &Draw::first_id) - 1);
    }
};

/// A scene as one camera sees it.
struct Frame {
    scene::Shared<DrawList> list;
    geometry::Projection projection;
    double unit = 1;  ///< The world length of one view unit.
    std::uint64_t number = 0;

    /// The depth along the view axis that a sample's bits stand for.
    [[nodiscard]] double depth_of(std::uint32_t bits) const {
        const double stored = std::bit_cast<float>(bits);
        return unit * (projection.orthographic ? 2 - 2 * stored : nearest_z / stored);
    }
};

/// A pixel of a visibility buffer.
struct Visible {
    std::uint32_t id = 0;
    std::uint32_t depth = 0;  ///< A float's bits, which order as the floats do. Greater is nearer.

    [[nodiscard]] bool hit() const { return depth != 0; }
};

}  // namespace pickscope::render
