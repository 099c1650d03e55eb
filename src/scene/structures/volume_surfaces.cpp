// From a volume's cells and the slice planes to parts.
#include <algorithm>

#include "geometry/triangulate.hpp"
#include "scene/structures/volume.hpp"

namespace pickscope::scene {

using geometry::Between;
using geometry::HalfSpace;

namespace {

HalfSpace local_half(const Plane& plane, const glm::dmat4& world_from_local) {
    return {plane.normal * glm::dmat3(world_from_local),
            glm::dot(plane.normal, glm::dvec3(world_from_local[3]) - plane.point)};
}

/// For each point, the row of its nearer vertex.
geometry::Table nearest_at(const geometry::Table& table, const std::vector<Between>& points) {
    geometry::Indices rows(points.size());
    std::ranges::transform(points, rows.begin(), &Between::nearer);
    return table.gather(rows);
}

/// For each point, a blend of the rows of its two vertices.
geometry::Table blended_at(const geometry::Table& table, const std::vector<Between>& points) {
    std::vector<double> numbers;
    numbers.reserve(points.size() * table.columns());
    for (const Between& p : points) {
        for (std::size_t column = 0; column < table.columns(); ++column) {
            const double from = table.at(p.from, column);
            numbers.push_back(p.share == 0 ? from : std::lerp(from, table.at(p.to, column), p.share));
        }
    }
    return geometry::Table(geometry::hand_over(std::move(numbers), table.columns()));
}

}  // namespace

Part part_of_facets(const StructureState& state, geometry::Facets facets) {
    // The faces of cells are on the volume's own vertices. Sections and level sets have points along its edges.
    Shared<geometry::Positions> positions = state.positions;
    Shared<std::vector<Between>> points;
    if (!facets.points.empty() || facets.cells.empty()) {
        std::vector<glm::dvec3> places(facets.points.size());
        std::ranges::transform(facets.points, places.begin(), [&](const Between& p) { return p.in(*state.positions); });
        positions = std::make_shared<geometry::Positions>(places);
        points = std::make_shared<std::vector<Between>>(std::move(facets.points));
    }

    // Split the polygons into triangles, and give each triangle the cell of its polygon.
    const auto polygons = std::make_shared<const geometry::Polygons>(std::move(facets.polygons));
    Shared<geometry::Triangulation> triangulation;
    if (!polygons->all_triangles()) {
        triangulation = std::make_shared<geometry::Triangulation>(triangulate(*polygons, *positions));
        geometry::Indices cells = triangulation->faces;
        for (std::uint32_t& cell : cells) cell = facets.cells[cell];
        facets.cells = std::move(cells);
    }
    Part part = triangles_of(std::move(positions), polygons, triangulation);
    part.element = Element::cell;
    part.elements = std::make_shared<geometry::Indices>(std::move(facets.cells));
    part.has_user_vertices = !points;
    part.points = std::move(points);
    return part;
}

Shared<QuantityState> VolumeSurfaces::Resampled::of(const Shared<QuantityState>& quantity, const Part& part) {
    if (!quantity || !part.points || quantity->on == Element::cell) return quantity;
    const bool classes = quantity->kind == QuantityKind::scalar && quantity->scalar_type == ScalarType::categorical;
    if (source != quantity->values || categorical != classes) {
        const auto resample = classes ? nearest_at : blended_at;
        *this = {quantity->values, classes,
                 std::make_shared<geometry::Table>(resample(*quantity->values, *part.points))};
    }
    auto copy = std::make_shared<QuantityState>(*quantity);
    copy->values = values;
    return copy;
}

geometry::Facets VolumeSurfaces::make(const Model& model, const Recipe& recipe) {
    const geometry::Solid solid{*model.volume->cells, *model.positions, model.volume->hidden.get()};
    if (recipe.kind == Recipe::Kind::level_set) return level_set(solid, *recipe.values, recipe.level);
    if (!recipe.halves.empty() && (!finder_ || finder_positions_ != model.positions)) {
        finder_.emplace(solid.cells, solid.positions);
        finder_positions_ = model.positions;
    }
    if (recipe.kind == Recipe::Kind::section) return section(solid, *finder_, recipe.halves.front());
    if (!adjacency_) adjacency_.emplace(solid.cells, solid.positions.size());
    return exposed_faces(solid, *adjacency_, recipe.halves, finder_ ? &*finder_ : nullptr);
}

/// The parts and surfaces of one state, as they are gathered.
class VolumeSurfaces::Assembly {
public:
    Assembly(VolumeSurfaces& owner, const Model& model) : owner_(owner), model_(model) {}

    void add_cells(const std::vector<std::pair<int, Plane>>& planes) {
        const bool whole = model_.volume->cut_mode == CutMode::whole_cells && !planes.empty();
        if (!whole) add({});
        for (const Instance& instance : *model_.instances) {
            std::vector<HalfSpace> halves;
            for (const auto& [slot, plane] : planes) {
                halves.push_back(local_half(plane, model_.world_from_local(instance)));
                if (!whole) add({Recipe::Kind::section, {halves.back()}}, instance.number, 1U << slot);
            }
            if (whole) add({Recipe::Kind::faces, halves}, instance.number, ~0U);
        }
    }

    void add_slices() {
        const glm::dvec3 point = slice_point_of(model_);
        for (int axis = 0; axis < 3; ++axis) {
            // A section lies in the cells on its kept side, and the far end has none there.
            glm::dvec3 normal(0);
            normal[axis] = point[axis] < model_.positions->bounds().max[axis] ? 1 : -1;
            add({Recipe::Kind::section, {{normal, -glm::dot(normal, point)}}});
        }
    }

    void add_level_sets() {
        const Shared<geometry::Table> values = level_scalar_of(model_)->values;
        for (const double level : levels_of(model_)) add({Recipe::Kind::level_set, {}, values, level});
    }

    std::vector<Part> parts;
    std::vector<Surface> surfaces;

private:
    /// Adds the part for a surface, which is made only if the last state had none of the same recipe.
    void add(Recipe recipe, std::optional<int> instance = {}, std::uint32_t ignored_planes = 0) {
        recipe.positions = model_.positions;
        recipe.hidden = model_.volume->hidden;
        const auto known = std::ranges::find(owner_.surfaces_, recipe, &Surface::recipe);
        Surface& surface = surfaces.emplace_back(known != owner_.surfaces_.end() ? *known : Surface{recipe});
        if (!surface.part) surface.part = part_of_facets(model_, owner_.make(model_, recipe));

        // Quantities on vertices are resampled at the surface's points. Only a level set is shaded as curved.
        Part& part = parts.emplace_back(*surface.part);
        const auto appearance = copy_appearance(model_);
        appearance->coloring = surface.coloring.of(model_.coloring, part);
        appearance->opacities = surface.opacities.of(model_.opacities, part);
        appearance->smooth = model_.smooth && recipe.kind == Recipe::Kind::level_set;
        part.appearance = appearance;
        part.instance = instance;
        part.ignored_planes = ignored_planes;
    }

    VolumeSurfaces& owner_;
    const Model& model_;
};

Shared<StructureState> VolumeSurfaces::state(const Shared<Model>& model, const Snapshot& snapshot) {
    const VolumeMode mode = mode_of(*model);
    std::vector<std::pair<int, Plane>> planes;
    for (int slot = 0; slot < Scene::max_slice_planes && mode == VolumeMode::cells; ++slot) {
        if ((snapshot.planes_of(*model) >> slot & 1U) != 0) planes.emplace_back(slot, snapshot.planes[slot]);
    }
    const std::lock_guard lock(mutex_);
    if (model == model_ && planes == planes_) return state_;

    Assembly assembly(*this, *model);
    if (mode == VolumeMode::cells) assembly.add_cells(planes);
    if (mode == VolumeMode::slices) assembly.add_slices();
    if (mode == VolumeMode::isosurface) assembly.add_level_sets();
    auto state = std::make_shared<StructureState>(*model);
    state->parts.insert(state->parts.begin(), assembly.parts.begin(), assembly.parts.end());

    surfaces_ = std::move(assembly.surfaces);
    planes_ = std::move(planes);
    model_ = model;
    state_ = std::move(state);
    return state_;
}

}  // namespace pickscope::scene
