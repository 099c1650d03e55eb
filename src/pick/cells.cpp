#include "pick/cells.hpp"

#include <algorithm>
#include <atomic>

#include "base/parallel.hpp"
#include "pick/ruler.hpp"
#include "scene/structures/volume.hpp"

namespace pickscope::pick {
namespace {

using Vertices = std::span<const std::uint32_t>;

/// Whether a spot lies in the plane of three neighbouring corners, as on either triangle of a warped quad.
bool lies_on(const Spot& spot, Vertices face) {
    for (std::size_t i = 0; i < face.size(); ++i) {
        const glm::dvec3 corner = spot.vertex(face[i]);
        const glm::dvec3 arm = spot.vertex(face[(i + 1) % face.size()]) - corner;
        const glm::dvec3 normal = glm::normalize(glm::cross(arm, spot.vertex(face[(i + 2) % face.size()]) - corner));
        const double rounding = 1e-9 * glm::length(arm) + 1e-14 * glm::length(corner);
        if (std::abs(glm::dot(normal, spot.position - corner)) <= rounding) return true;
    }
    return false;
}

std::uint32_t nearest_of(const Spot& spot, Vertices vertices, const geometry::Projection* projection) {
    const Ruler ruler(spot.position, projection);
    return std::ranges::min(vertices, {}, [&](std::uint32_t vertex) { return ruler.to_point(spot.vertex(vertex)); });
}

}  // namespace

std::uint32_t nearest_in_cell(const Spot& spot, const geometry::Projection* projection) {
    const geometry::Cell cell(*spot.structure->volume->cells, spot.index);
    geometry::Cell::Spare spare{};
    for (std::uint32_t number = 0; number < cell.face_count(); ++number) {
        if (const Vertices face = cell.face(number, spare); lies_on(spot, face))
            return nearest_of(spot, face, projection);
    }
    return nearest_of(spot, cell.vertices(), nullptr);
}

void spread_weights(const scene::Part& part, Hit& hit) {
    std::map<std::int64_t, double> weights;
    for (std::size_t i = 0; i < hit.vertices.size() && part.points; ++i) {
        const geometry::Between& point = (*part.points)[hit.vertices[i]];
        weights[point.from] += hit.weights[i] * (1 - point.share);
        weights[point.to] += hit.weights[i] * point.share;
    }
    hit.vertices.clear();
    hit.weights.clear();
    for (const auto& [vertex, weight] : weights) {
        hit.vertices.push_back(vertex);
        hit.weights.push_back(weight);
    }
}

Index3 place_in_grid(const scene::StructureState& grid, Element kind, std::uint32_t index) {
    const glm::uvec3 place = geometry::place_in(grid.volume->cells->grid + (kind == Element::cell ? 0U : 1U), index);
    return {place.x, place.y, place.z};
}

void select_inside(const Sample& volume, const geometry::Projection& projection, const Region& region, Element kind,
                   base::Bits& bits) {
    const scene::StructureState& state = *volume.structure;
    if (mode_of(state) != VolumeMode::cells) return;
    const geometry::Solid solid{*state.volume->cells, *state.positions, state.volume->hidden.get()};
    const glm::dmat4 world_from_local = state.world_from_local(*volume.instance);
    const std::uint32_t planes = volume.snapshot->planes_of(state);
    const bool whole_cells = state.volume->cut_mode == CutMode::whole_cells;

    const auto is_kept = [&](const glm::dvec3& local) {
        return planes == 0 || volume.snapshot->margin(planes, geometry::transform_point(world_from_local, local)) >= 0;
    };
    const auto in_region = [&](const glm::dvec3& local) {
        const glm::dvec3 view = projection.to_view(geometry::transform_point(world_from_local, local));
        return view.z > projection.near_clip && view.z <= projection.far_clip &&
               region.holds(projection.to_pixel(view));
    };
    base::Bits found = bits.empty() ? base::make_bits(state.count(kind)) : bits;
    const auto add = [&](std::uint32_t i) { std::atomic_ref(found[i / 32]).fetch_or(1U << i % 32); };
    base::parallel_for(solid.cells.size(), 1 << 13, [&](std::size_t begin, std::size_t end) {
        for (auto index = static_cast<std::uint32_t>(begin); index < end; ++index) {
            const geometry::Cell cell(solid.cells, index);
            const glm::dvec3 center = cell.center(solid.positions);
            if (!solid.shows(index) || ((whole_cells || kind == Element::cell) && !is_kept(center))) continue;
            if (kind == Element::cell) {
                if (in_region(center)) add(index);
                continue;
            }
            for (const std::uint32_t vertex : cell.vertices()) {
                const glm::dvec3 point = solid.positions[vertex];
                if ((whole_cells || is_kept(point)) && in_region(point)) add(vertex);
            }
        }
    });
    if (std::ranges::any_of(found, [](std::uint32_t word) { return word != 0; })) bits = std::move(found);
}

}  // namespace pickscope::pick
