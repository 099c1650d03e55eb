// The `Lowering` of volume meshes and grids: from a point in a cell to a vertex, and from a region to the cells inside.
// Their parts depend on the slice planes, so volume_surfaces.cpp makes those for each snapshot.
#include <algorithm>
#include <atomic>

#include "base/parallel.hpp"
#include "geometry/distances.hpp"
#include "scene/structures/volume.hpp"

namespace pickscope::scene {
namespace {

using VertexList = std::span<const std::uint32_t>;

/// Whether a point lies in the plane of three neighbouring corners of a face, as on either triangle of a warped quad.
bool lies_on(const ElementPoint& point, VertexList face) {
    for (std::size_t i = 0; i < face.size(); ++i) {
        const glm::dvec3 corner = point.vertex(face[i]);
        const glm::dvec3 side = point.vertex(face[(i + 1) % face.size()]) - corner;
        const glm::dvec3 normal = glm::normalize(glm::cross(side, point.vertex(face[(i + 2) % face.size()]) - corner));
        const double rounding = 1e-9 * glm::length(side) + 1e-14 * glm::length(corner);
        if (std::abs(glm::dot(normal, point.position - corner)) <= rounding) return true;
    }
    return false;
}

std::uint32_t nearest_of(const ElementPoint& point, VertexList vertices, const geometry::Projection* projection) {
    const geometry::Distances distances(point.position, projection);
    return std::ranges::min(vertices, {}, [&](std::uint32_t i) { return distances.to_point(point.vertex(i)); });
}

/// The vertex that a pick reports for a point in a cell. On a face of the cell it is that face's nearest, in pixels.
/// Inside the cell, where no vertex is seen, it is the nearest in space.
std::uint32_t nearest_in_cell(const ElementPoint& point, const geometry::Projection* projection) {
    const geometry::Cell cell(*point.structure->volume->cells, point.index);
    geometry::Cell::Spare spare{};
    for (std::uint32_t number = 0; number < cell.face_count(); ++number) {
        const VertexList face = cell.face(number, spare);
        if (lies_on(point, face)) return nearest_of(point, face, projection);
    }
    return nearest_of(point, cell.vertices(), nullptr);
}

/// Adds the cells whose centre is in a region, or their vertices that are, whether or not they are on the surface.
/// What is hidden or cut away does not count.
void select_in_cells(const InteriorQuery& query, base::Bits& selected) {
    const StructureState& state = query.structure;
    const geometry::Projection& projection = query.projection;
    const geometry::Solid solid{*state.volume->cells, *state.positions, state.volume->hidden.get()};
    const glm::dmat4 world_from_local = state.world_from_local(query.instance);
    const std::uint32_t planes = query.snapshot.planes_of(state);
    const bool whole_cells = state.volume->cut_mode == CutMode::whole_cells;
    const bool wants_cells = query.kind == Element::cell;

    const auto is_kept = [&](const glm::dvec3& local) {
        return planes == 0 || query.snapshot.margin(planes, geometry::transform_point(world_from_local, local)) >= 0;
    };
    const auto in_region = [&](const glm::dvec3& local) {
        const glm::dvec3 view = projection.to_view(geometry::transform_point(world_from_local, local));
        return view.z > projection.near_clip && view.z <= projection.far_clip &&
               query.region.holds(projection.to_pixel(view));
    };
    base::Bits found = selected.empty() ? base::make_bits(state.count(query.kind)) : selected;
    const auto add = [&](std::uint32_t i) { base::set_shared(found[i / 32], 1U << i % 32); };
    base::parallel_for(solid.cells.size(), 1 << 13, [&](std::size_t begin, std::size_t end) {
        for (auto index = static_cast<std::uint32_t>(begin); index < end; ++index) {
            const geometry::Cell cell(solid.cells, index);
            const glm::dvec3 center = cell.center(solid.positions);
            if (!solid.shows(index) || ((whole_cells || wants_cells) && !is_kept(center))) continue;
            if (wants_cells) {
                if (in_region(center)) add(index);
                continue;
            }
            // A cell that is kept whole keeps all its vertices. One that is cut keeps those on the kept side.
            for (const std::uint32_t vertex : cell.vertices()) {
                const glm::dvec3 point = solid.positions[vertex];
                if ((whole_cells || is_kept(point)) && in_region(point)) add(vertex);
            }
        }
    });
    if (base::has_any_bit(found)) selected = std::move(found);
}

class VolumeLowering : public Lowering {
public:
    explicit VolumeLowering(StructureKind kind = StructureKind::volume, Element vertex = Element::vertex)
        : Lowering({.kind = kind, .elements = {Element::cell, vertex}, .position_element = vertex}) {}

    /// A volume has no parts until `VolumeSurfaces` adds them.
    void add_parts(Model& /*model*/, const Changes& /*changes*/) const override {}

    [[nodiscard]] std::uint32_t nearest(const ElementPoint& point, const geometry::Projection* projection,
                                        Element /*kind*/) const override {
        return nearest_in_cell(point, projection);
    }

    Element add_neighbours(Hit& hit, const ElementPoint& point, const geometry::Projection* projection,
                           double snap) const override {
        const std::uint32_t vertex = nearest_in_cell(point, projection);
        hit.cell = point.index;
        hit.vertex = vertex;
        const double distance = geometry::Distances(point.position, projection).to_point(point.vertex(vertex));
        return NearestElement{vertex, distance}.attracts(snap) ? traits().position_element : Element::cell;
    }

    /// Slices and isosurfaces have no inside.
    void select_interior(const InteriorQuery& query, base::Bits& selected) const override {
        if (mode_of(query.structure) == VolumeMode::cells) select_in_cells(query, selected);
    }
};

class GridLowering final : public VolumeLowering {
public:
    GridLowering() : VolumeLowering(StructureKind::grid, Element::node) {}

    void describe(Hit& hit, const StructureState& grid) const override {
        // Each axis has one more node than it has cells.
        const glm::uvec3 size = grid.volume->cells->grid + (hit.kind == Element::cell ? 0U : 1U);
        const glm::uvec3 place = geometry::place_in(size, static_cast<std::uint32_t>(hit.index));
        hit.ijk = Index3{place.x, place.y, place.z};
    }
};

}  // namespace

Shared<Lowering> volume_lowering() { return shared_lowering<VolumeLowering>(); }
Shared<Lowering> grid_lowering() { return shared_lowering<GridLowering>(); }

}  // namespace pickscope::scene
