#include "io/formats/vtk/ghosts.hpp"

namespace pickscope::io::vtk {

namespace {

/// In old files a ghost has its distance from the piece in this field.
constexpr std::string_view level_field = "vtkGhostLevels";

}  // namespace

std::vector<bool> rows_with(unsigned bits, const std::vector<Field>& fields) {
    std::vector<bool> marked;
    for (const Field& field : fields) {
        const bool has_levels = field.name == level_field;
        if (field.columns != 1 || (field.name != ghost_field && !has_levels)) continue;
        for (std::size_t row = 0; row < field.values.count; ++row) {
            const double value = field.values[row];
            if (!(value >= 1 && value < 256)) continue;
            if (((has_levels ? duplicate : static_cast<unsigned>(value)) & bits) == 0) continue;
            marked.resize(field.values.count);
            marked[row] = true;
        }
    }
    return marked;
}

void hide_ghosts(MixedMesh& mesh) {
    mesh.hidden_points = rows_with(hidden_point, mesh.point_fields);
    mesh.hidden_elements = rows_with(duplicate | refined_cell | hidden_cell, mesh.element_fields);
}

void hide_in_grid(Structure& grid, const MixedMesh& marked) {
    if (marked.hidden_points.empty() && marked.hidden_elements.empty()) return;
    const auto [nx, ny, nz] = grid.grid_nodes();
    std::vector<std::int64_t> hidden;
    for (std::int64_t cell = 0; cell < (nx - 1) * (ny - 1) * (nz - 1); ++cell) {
        bool is_hidden = !marked.hidden_elements.empty() && marked.hidden_elements[cell];
        const std::int64_t first =
            cell % (nx - 1) + nx * (cell / (nx - 1) % (ny - 1) + ny * (cell / (nx - 1) / (ny - 1)));
        for (int corner = 0; corner < 8 && !is_hidden && !marked.hidden_points.empty(); ++corner) {
            is_hidden = marked.hidden_points[first + corner % 2 + nx * (corner / 2 % 2 + ny * (corner / 4))];
        }
        if (is_hidden) hidden.push_back(cell);
    }
    grid.set_hidden_cells(hidden);
}

}  // namespace pickscope::io::vtk
