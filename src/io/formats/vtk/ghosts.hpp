/// The points and cells that VTK does not draw: those that are blanked, and the ghosts of another piece's cells.
#pragma once

#include "io/reading/mixed_mesh.hpp"

namespace pickscope::io::vtk {

inline constexpr std::string_view ghost_field = "vtkGhostType";

/// The bits of that field, as in vtkDataSetAttributes.
inline constexpr unsigned duplicate = 1;  ///< A point or cell that another piece owns.
inline constexpr unsigned hidden_point = 2;
inline constexpr unsigned refined_cell = 8;
inline constexpr unsigned hidden_cell = 32;

/// For each row of the fields, whether it has any of these bits. Empty if no row has.
std::vector<bool> rows_with(unsigned bits, const std::vector<Field>& fields);

/// Marks what a mesh's fields hide.
void hide_ghosts(MixedMesh& mesh);

/// Hides the cells of a grid that `marked` hides, by themselves or by one of their nodes.
void hide_in_grid(Structure& grid, const MixedMesh& marked);

}  // namespace pickscope::io::vtk
