/// What describes volume meshes, regular grids and camera views.
#pragma once

#include <optional>
#include <pickscope/array.hpp>
#include <pickscope/types.hpp>
#include <vector>

namespace pickscope {

/// The cells of a volume mesh, as vertex indices in VTK's order; a mirrored cell is as good. Their number tells the
/// shape: 4 is a tetrahedron, 5 a pyramid, 6 a wedge and 8 a hexahedron. A second-order cell (10; 13 or 14; 15 or 18;
/// 20 or 27) keeps only its corners, which come first. Rows of one length may be padded with -1.
using Cells = Faces;

/// The faces of those cells that are polyhedra. A cell with faces here is made of them, whatever its own row holds.
struct Polyhedra {
    Faces faces;  ///< Wound either way.
    Array cells;  ///< The cell of each face, in rising order.
};

/// A place in a grid, or a number of nodes, along x, y and z.
using Index3 = std::array<std::int64_t, 3>;

/// Node (i, j, k) lies at `origin + (i, j, k) * spacing`.
struct GridOptions {
    Vec3 origin{0, 0, 0};
    Vec3 spacing{1, 1, 1};
};

/// What is drawn of a volume mesh or a grid.
enum class VolumeMode : std::uint8_t {
    cells,       ///< The exposed faces of its cells: a grid's cubes.
    slices,      ///< Three sections along its own axes, through `Structure::slice_point`.
    isosurface,  ///< The level sets of `Structure::set_isosurface`.
};

/// What a slice plane does to the cells of a volume mesh or a grid.
enum class CutMode : std::uint8_t {
    solid,        ///< It cuts through them, and the cut is closed.
    whole_cells,  ///< It removes those whose centre it does not keep.
};

/// The triangles on which a scalar has one value. They share their vertices, and face the greater values.
struct LevelSet {
    std::vector<Vec3> vertices;  ///< Before the structure's transform.
    std::vector<Index3> triangles;
    std::vector<std::int64_t> cells;  ///< The cell that each triangle lies in.
};

/// How `Scene::add_camera` draws a camera view.
struct CameraOptions {
    /// The size of its picture in pixels. If 0: that of its intrinsics, else of `image`, else 1280 x 720.
    int width = 0;
    int height = 0;

    /// How far the frustum reaches from the eye. Unset, 15% of the way to the target.
    std::optional<double> frustum_size;

    /// Shown across the end of the frustum, unless it is empty. It may have any resolution.
    Image image;
};

}  // namespace pickscope
