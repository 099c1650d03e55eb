// Adding volume meshes and grids, and their settings.
#include "scene/structures/volume.hpp"

#include <algorithm>

#include "scene/checks.hpp"
#include "scene/enums.hpp"
#include "scene/nodes.hpp"

namespace pickscope::scene {
namespace {

using geometry::Indices;

constexpr std::size_t max_cell_faces = 0xFFFF;

/// The corners of a cell that has so many vertices, or 0 if there is no such shape.
std::size_t corners_among(std::size_t vertices) {
    switch (vertices) {
        case 4:
        case 10: return 4;
        case 5:
        case 13:
        case 14: return 5;
        case 6:
        case 15:
        case 18: return 6;
        case 8:
        case 20:
        case 27: return 8;
        default: return 0;
    }
}

void add_polyhedra(geometry::Cells& cells, const Polyhedra& polyhedra, std::size_t count, std::size_t vertex_count) {
    cells.faces = checked_polygons(polyhedra.faces, vertex_count);
    check_columns("polyhedra.cells", polyhedra.cells, 1, 1);
    check_rows("polyhedra.cells", polyhedra.cells, cells.faces.size(), "face");
    const Indices owners = checked_indices("polyhedra.cells", polyhedra.cells, count, "cell");
    if (owners.empty()) return;
    if (const auto fall = std::ranges::is_sorted_until(owners); fall != owners.end()) {
        reject("polyhedra.cells: expected a rising order, got {} after {}", *fall, fall[-1]);
    }
    cells.first_face.resize(count + 1);
    for (const std::uint32_t owner : owners) {
        if (++cells.first_face[owner + 1] > max_cell_faces) {
            fail(ErrorCode::limit, "polyhedra: expected at most {} faces in cell {}", max_cell_faces, owner);
        }
    }
    for (std::size_t cell = 0; cell < count; ++cell) cells.first_face[cell + 1] += cells.first_face[cell];
}

/// Appends each vertex of a polyhedron's faces once. False if the cell is no polyhedron.
bool append_polyhedron(geometry::Cells& cells, std::size_t cell) {
    if (cells.first_face.empty() || cells.first_face[cell] == cells.first_face[cell + 1]) return false;
    const std::uint32_t* corners = cells.faces.vertices.data();
    const auto first = cells.vertices.insert(cells.vertices.end(), corners + cells.faces.begin(cells.first_face[cell]),
                                             corners + cells.faces.begin(cells.first_face[cell + 1]));
    std::sort(first, cells.vertices.end());
    cells.vertices.erase(std::unique(first, cells.vertices.end()), cells.vertices.end());
    return true;
}

template <class T>
void append_corners(geometry::Cells& cells, std::size_t cell, std::span<const T> row, std::size_t vertex_count) {
    if constexpr (std::is_signed_v<T>) {
        while (!row.empty() && row.back() == -1) row = row.first(row.size() - 1);
    }
    const std::size_t corners = corners_among(row.size());
    if (corners == 0) {
        reject("cells: expected 4, 5, 6 or 8 vertices, or those of a second-order cell, got {} in cell {}", row.size(),
               cell);
    }
    for (const T number : row.first(corners)) {
        const auto value = static_cast<double>(number);
        if (!(value >= 0 && value < static_cast<double>(vertex_count)) || static_cast<std::uint32_t>(value) != value) {
            reject(
                "cells: expected each vertex index to be a whole number, at least 0 and less than {}, got {} in cell "
                "{}",
                vertex_count, value, cell);
        }
        cells.vertices.push_back(static_cast<std::uint32_t>(value));
    }
}

geometry::Cells checked_cells(const Cells& given, const Polyhedra& polyhedra, std::size_t vertex_count) {
    const Array& indices = given.indices();
    const std::size_t total = indices.rows() * indices.columns();
    check_not_boolean("cells", indices);
    check_columns("cells", Array(indices.data(), indices.type(), total, 1), 1, 1);
    check_columns("offsets", given.offsets(), 1, 1);
    const Indices offsets = checked_indices("offsets", given.offsets(), total + 1, "corner");
    if (!offsets.empty() && (offsets.front() != 0 || offsets.back() != total || !std::ranges::is_sorted(offsets))) {
        reject("offsets: expected them to rise from 0 to the number of indices, {}", total);
    }
    const std::size_t count = offsets.empty() ? indices.rows() : offsets.size() - 1;
    const auto start = [&](std::size_t cell) { return offsets.empty() ? cell * indices.columns() : offsets[cell]; };

    geometry::Cells cells{.offsets = Indices(count + 1)};
    add_polyhedra(cells, polyhedra, count, vertex_count);
    cells.vertices.reserve(std::min(total, 8 * count));
    geometry::visit(indices, [&](const auto* numbers) {
        for (std::size_t cell = 0; cell < count; ++cell) {
            if (!append_polyhedron(cells, cell)) {
                append_corners(cells, cell, std::span(numbers + start(cell), numbers + start(cell + 1)), vertex_count);
            }
            cells.offsets[cell + 1] = static_cast<std::uint32_t>(cells.vertices.size());
        }
    });
    return cells;
}

Structure add_cells(const Scene& scene, const std::string& name, Model model, geometry::Cells cells) {
    model.volume = std::make_shared<Volume>(Volume{.cells = std::make_shared<geometry::Cells>(std::move(cells))});
    model.smooth = true;
    return add_model(scene, name, std::move(model));
}

void check_volume(std::string_view setting, const StructureState& state) {
    if (!state.volume) reject_kind(setting, "a volume mesh or a grid", state);
}

Shared<Model> volume_of(const Structure& structure, std::string_view setting) {
    Shared<Model> model = model_of(structure);
    check_volume(setting, *model);
    return model;
}

/// Lets `change(volume, model)` edit a copy, and commits it unless it is the same.
template <class Change>
void change_volume(const Structure& structure, std::string_view setting, const Change& change) {
    Edit edit(structure);
    check_volume(setting, *edit);
    Volume volume = *edit->volume;
    change(volume, *edit);
    if (volume == *edit->volume) return;
    edit->volume = std::make_shared<Volume>(std::move(volume));
    edit.commit();
}

void hide(Volume& volume, const Array& cells, bool keep_hidden) {
    check_columns("cells", cells, 1, 1);
    base::Bits bits = checked_subset("cells", cells, volume.cells->size(), "cell");
    if (keep_hidden && volume.hidden) std::ranges::transform(bits, *volume.hidden, bits.begin(), std::bit_or());
    if (volume.hidden && bits == *volume.hidden) return;
    volume.hidden = base::has_any_bit(bits) ? std::make_shared<const base::Bits>(std::move(bits)) : nullptr;
}

bool has_levels(const QuantityState& quantity) {
    return quantity.kind == QuantityKind::scalar && quantity.on != Element::cell;
}

const QuantityModel& checked_level_scalar(const Model& model, const Quantity& scalar, std::span<const double> levels) {
    const QuantityModel& quantity = checked_quantity("scalar", model, scalar, QuantityKind::scalar);
    if (!has_levels(quantity)) {
        reject("scalar: expected a value for each {}, got '{}', which has one for each cell",
               to_string(model.position_element()), quantity.name);
    }
    for (const double level : levels) {
        if (!std::isfinite(level)) reject("level: expected a finite number, got {}", level);
    }
    return quantity;
}

}  // namespace

Shared<QuantityState> level_scalar_of(const StructureState& state) {
    for (const auto& quantity : state.quantities) {
        if (quantity->name == state.volume->level_scalar && has_levels(*quantity)) return quantity;
    }
    return nullptr;
}

std::vector<double> levels_of(const StructureState& state) {
    const Shared<QuantityState> scalar = level_scalar_of(state);
    if (!scalar) return {};
    if (!state.volume->levels.empty()) return state.volume->levels;
    return {scalar->data_range[0] / 2 + scalar->data_range[1] / 2};
}

VolumeMode mode_of(const StructureState& state) {
    const VolumeMode mode = state.volume->mode;
    return mode == VolumeMode::isosurface && !level_scalar_of(state) ? VolumeMode::cells : mode;
}

glm::dvec3 slice_point_of(const StructureState& state) {
    const std::optional<Vec3>& point = state.volume->slice_point;
    return point ? geometry::to_glm(*point) : state.positions->bounds().center();
}

}  // namespace pickscope::scene

namespace pickscope {

using namespace scene;

Structure Scene::add_volume(const std::string& name, const Array& vertices, const Cells& cells,
                            const Polyhedra& polyhedra) {
    Model model = new_model(volume_lowering(), checked_positions("vertices", vertices));
    return add_cells(*this, name, std::move(model), checked_cells(cells, polyhedra, vertices.rows()));
}

Structure Scene::add_grid(const std::string& name, const Index3& nodes, const GridOptions& options) {
    const glm::dvec3 size(nodes[0], nodes[1], nodes[2]);
    const glm::dvec3 origin = geometry::to_glm(options.origin);
    const glm::dvec3 spacing = geometry::to_glm(options.spacing);
    if (std::ranges::min(nodes) < 2) {
        reject("nodes: expected at least 2 along each axis, got {} x {} x {}", nodes[0], nodes[1], nodes[2]);
    }
    if (size.x * size.y * size.z >= geometry::no_cell) {
        fail(ErrorCode::limit, "nodes: expected fewer than {} in all, got {} x {} x {}", geometry::no_cell, nodes[0],
             nodes[1], nodes[2]);
    }
    check_finite("origin", origin);
    if (!geometry::finite(origin + size * spacing) || spacing.x == 0 || spacing.y == 0 || spacing.z == 0) {
        reject("spacing: expected finite numbers other than 0, got ({}, {}, {})", spacing.x, spacing.y, spacing.z);
    }
    const auto positions = std::make_shared<geometry::Positions>(glm::uvec3(size), origin, spacing);
    return add_cells(*this, name, new_model(grid_lowering(), positions), {.grid = glm::uvec3(size) - 1U});
}

Index3 Structure::grid_nodes() const {
    const Shared<Model> model = model_of(*this);
    if (model->kind != StructureKind::grid) reject_kind("grid_nodes", "a grid", *model);
    const glm::uvec3 nodes = model->volume->cells->grid + 1U;
    return {nodes.x, nodes.y, nodes.z};
}

VolumeMode Structure::volume_mode() const { return mode_of(*volume_of(*this, "volume_mode")); }

void Structure::set_volume_mode(VolumeMode mode) {
    check_enum("volume_mode", mode);
    change_volume(*this, "volume_mode", [&](Volume& volume, const Model& model) {
        volume.mode = mode;
        if (mode != VolumeMode::isosurface || level_scalar_of(model)) return;
        const auto first = std::ranges::find_if(model.quantities, [](const auto& q) { return has_levels(*q); });
        if (first == model.quantities.end()) {
            reject("volume_mode: an isosurface needs a scalar on each {}, and '{}' has none",
                   to_string(model.position_element()), name());
        }
        volume.level_scalar = (model.coloring && has_levels(*model.coloring) ? model.coloring : *first)->name;
        volume.levels.clear();
    });
}

CutMode Structure::cut_mode() const { return volume_of(*this, "cut_mode")->volume->cut_mode; }

void Structure::set_cut_mode(CutMode mode) {
    check_enum("cut_mode", mode);
    change_volume(*this, "cut_mode", [&](Volume& volume, const Model&) { volume.cut_mode = mode; });
}

Vec3 Structure::slice_point() const { return geometry::to_public(slice_point_of(*volume_of(*this, "slice_point"))); }

void Structure::set_slice_point(const std::optional<Vec3>& point) {
    if (point) check_finite("slice_point", geometry::to_glm(*point));
    change_volume(*this, "slice_point", [&](Volume& volume, const Model&) { volume.slice_point = point; });
}

std::vector<std::int64_t> Structure::hidden_cells() const {
    std::vector<std::int64_t> cells;
    if (const Shared<base::Bits> hidden = volume_of(*this, "hidden_cells")->volume->hidden) {
        base::for_each_bit(*hidden, [&](std::size_t cell) { cells.push_back(static_cast<std::int64_t>(cell)); });
    }
    return cells;
}

void Structure::set_hidden_cells(const Array& cells) {
    change_volume(*this, "hidden_cells", [&](Volume& volume, const Model&) { hide(volume, cells, false); });
}

void Structure::hide_cells(const Array& cells) {
    change_volume(*this, "hide_cells", [&](Volume& volume, const Model&) { hide(volume, cells, true); });
}

std::optional<Quantity> Structure::isosurface_quantity() const {
    const Shared<QuantityState> scalar = level_scalar_of(*volume_of(*this, "isosurface_quantity"));
    return scalar ? std::optional(scalar->handle) : std::nullopt;
}

std::vector<double> Structure::isosurface_levels() const { return levels_of(*volume_of(*this, "isosurface_levels")); }

void Structure::set_isosurface(const Quantity& scalar, const std::vector<double>& levels) {
    change_volume(*this, "set_isosurface", [&](Volume& volume, const Model& model) {
        volume.level_scalar = checked_level_scalar(model, scalar, levels).name;
        volume.levels = levels;
        volume.mode = VolumeMode::isosurface;
    });
}

LevelSet Structure::level_set(const Quantity& scalar, double level) const {
    const Shared<Model> model = volume_of(*this, "level_set");
    const geometry::Table& values = *checked_level_scalar(*model, scalar, {&level, 1}).values;
    const geometry::Solid solid{*model->volume->cells, *model->positions, model->volume->hidden.get()};
    const Part part = part_of_facets(*model, geometry::level_set(solid, values, level));

    LevelSet set{.vertices = geometry::to_public(*part.positions),
                 .cells = {part.elements->begin(), part.elements->end()}};
    const geometry::Indices& corners = *part.indices;
    for (std::size_t i = 0; i < corners.size(); i += 3)
        set.triangles.push_back({corners[i], corners[i + 1], corners[i + 2]});
    return set;
}

}  // namespace pickscope
