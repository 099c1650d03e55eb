/// VTK's data model, which its legacy and XML files share.
#pragma once

#include "io/reading/mixed_mesh.hpp"

namespace pickscope::io::vtk {

/// Cell i has the items from `ends[i - 1]` up to `ends[i]`. Nothing is checked until the data set is added.
struct Runs {
    Values items;
    Values ends;
    Place place;
};

/// The first and last node along x, then y, then z.
using Extent = std::array<std::int64_t, 6>;

struct Piece {
    Place place;
    Values points;  ///< Three coordinates each.
    std::vector<Field> point_fields;
    std::vector<Field> cell_fields;

    /// An unstructured grid has only the first, with `types`. Polydata has vertices, lines, polygons and strips.
    std::array<Runs, 4> cells;
    Values types;

    /// For each polyhedron: its number of faces, then each face's number of points and its points. A cell that is none
    /// has an end below 0. Legacy files have these in `cells` instead.
    Runs faces;

    Extent extent{};
    std::array<Values, 3> coordinates;  ///< Of a rectilinear grid.
};

struct DataSet {
    enum class Kind : std::uint8_t { polydata, unstructured, image, rectilinear, structured };

    Kind kind = Kind::unstructured;
    std::vector<Piece> pieces;

    Vec3 origin{0, 0, 0};  ///< These three are an image's.
    Vec3 spacing{1, 1, 1};
    std::array<double, 9> direction{1, 0, 0, 0, 1, 0, 0, 0, 1};

    [[nodiscard]] bool has_extent() const { return kind >= Kind::image; }
};

/// The points or the cells of an extent. Fails if it is reversed, or they are past the limit.
std::size_t count_in(Source& source, const Extent& extent, bool cells, Place place);

/// Joins the pieces, and adds them as structures.
void add_dataset(Source& source, Scene& scene, DataSet data);

// The two halves of that, for a data set without an extent and with one, and what they share.

void add_unstructured(Source& source, Scene& scene, const DataSet& data);
void add_structured(Source& source, Scene& scene, DataSet& data);

/// Fails unless each of a piece's fields has a row for each of its points or cells.
void check_fields(Source& source, const Piece& piece, std::size_t points, std::size_t cells);

/// Joins the fields of one name. `row_of(piece, row)` is the place of a piece's row among all `rows`. Where pieces
/// overlap, the one that owns a row wins over its ghosts.
std::vector<Field> joined(Source& source, const std::vector<Piece>& pieces, std::vector<Field> Piece::*fields,
                          std::size_t rows, const std::function<std::size_t(std::size_t, std::size_t)>& row_of);

void append(std::vector<double>& numbers, const Values& values);

}  // namespace pickscope::io::vtk
