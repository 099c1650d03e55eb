/// VTK's images, rectilinear grids and structured grids, whose cells follow from an extent.
#include <fmt/core.h>

#include <utility>

#include "io/formats/vtk/dataset.hpp"
#include "io/formats/vtk/ghosts.hpp"

namespace pickscope::io::vtk {
namespace {

/// An image or a rectilinear grid states its size in a few bytes. With no data on it, it may have so many points.
constexpr std::size_t max_bare_points = std::size_t{1} << 21;

/// Along each axis. An axis of one node counts as one cell.
Index3 size_of(const Extent& extent, bool cells) {
    Index3 size{};
    for (int k = 0; k < 3; ++k)
        size[k] = std::max<std::int64_t>(extent[2 * k + 1] - extent[2 * k] + (cells ? 0 : 1), 1);
    return size;
}

Index3 place_in(const Index3& size, std::int64_t row) {
    return {row % size[0], row / size[0] % size[1], row / size[0] / size[1]};
}

/// Gives a piece of a rectilinear grid or an image the points of a structured grid. An image's are not yet turned.
void spell_out_points(const DataSet& data, Piece& piece) {
    const Index3 size = size_of(piece.extent, false);
    std::vector<double> points(3 * size[0] * size[1] * size[2]);
    for (std::size_t i = 0; i < points.size(); ++i) {
        const std::size_t k = i % 3;
        const std::int64_t at = place_in(size, static_cast<std::int64_t>(i / 3))[k];
        points[i] = data.kind == DataSet::Kind::rectilinear
                        ? piece.coordinates[k][at]
                        : data.origin[k] + data.spacing[k] * static_cast<double>(piece.extent[2 * k] + at);
    }
    piece.points = Values::of(std::move(points));
}

/// The extent around all pieces, which must have enough points to fill it.
Extent checked_extent(Source& source, const DataSet& data) {
    Extent whole = data.pieces.front().extent;
    std::size_t total = 0;
    std::size_t bare = 0;
    for (const Piece& piece : data.pieces) {
        const std::size_t points = count_in(source, piece.extent, false, piece.place);
        check_fields(source, piece, points, count_in(source, piece.extent, true, piece.place));
        total += points;
        const bool has_data = !piece.point_fields.empty() || !piece.cell_fields.empty();
        bare += has_data || data.kind == DataSet::Kind::structured ? 0 : points;
        const Index3 size = size_of(piece.extent, false);
        for (int k = 0; k < 3; ++k) {
            whole[2 * k] = std::min(whole[2 * k], piece.extent[2 * k]);
            whole[2 * k + 1] = std::max(whole[2 * k + 1], piece.extent[2 * k + 1]);
            if (data.kind == DataSet::Kind::rectilinear && std::cmp_not_equal(piece.coordinates[k].count, size[k])) {
                source.fail(fmt::format("there are {} coordinates along {}, and {} nodes", piece.coordinates[k].count,
                                        "xyz"[k], size[k]),
                            piece.place);
            }
        }
        if (data.kind == DataSet::Kind::structured && piece.points.count != 3 * points) {
            source.fail(fmt::format("there are {} points, and its dimensions make {}", piece.points.count / 3, points),
                        piece.place);
        }
    }
    if (bare > max_bare_points) {
        source.fail(fmt::format("{} points with no data on them are past the limit of {}", bare, max_bare_points), {},
                    ErrorCode::limit);
    }
    if (count_in(source, whole, false, data.pieces.front().place) > total)
        source.fail("the pieces leave gaps between them");
    return whole;
}

/// Hexahedra, or quads or lines if the grid is flat.
void add_lattice_cells(MixedMesh& mesh, const Extent& extent) {
    const Index3 nodes = size_of(extent, false);
    const Index3 cells = size_of(extent, true);
    const Index3 steps{1, nodes[0], nodes[0] * nodes[1]};
    std::vector<std::uint32_t> pattern{0};
    int dimension = 0;
    for (int k = 0; k < 3; ++k) {
        if (nodes[k] == 1) continue;
        // The second axis goes back along the first, which takes the corners round the quad.
        const std::size_t count = pattern.size();
        for (std::size_t i = 0; i < count; ++i)
            pattern.push_back(pattern[dimension == 1 ? count - 1 - i : i] + steps[k]);
        ++dimension;
    }
    std::vector<std::uint32_t> corners(pattern.size());
    for (std::int64_t row = 0; row < cells[0] * cells[1] * cells[2]; ++row) {
        const Index3 at = place_in(cells, row);
        for (std::size_t i = 0; i < pattern.size(); ++i)
            corners[i] = pattern[i] + at[0] + at[1] * steps[1] + at[2] * steps[2];
        mesh.add(dimension, corners, row);
    }
}

/// An image's direction turns it about its origin.
Mat4 image_transform(const DataSet& data) {
    Mat4 transform = identity;
    for (std::size_t row = 0; row < 3; ++row) {
        transform[row][3] = data.origin[row];
        for (std::size_t k = 0; k < 3; ++k) {
            transform[row][k] = data.direction[3 * row + k];
            transform[row][3] -= transform[row][k] * data.origin[k];
        }
    }
    return transform;
}

}  // namespace

std::size_t count_in(Source& source, const Extent& extent, bool cells, Place place) {
    double count = 1;
    for (int k = 0; k < 3; ++k) {
        const auto [first, last] = std::pair(extent[2 * k], extent[2 * k + 1]);
        if (last < first || first < INT32_MIN || last > INT32_MAX) {
            source.fail(fmt::format("the nodes along {} cannot run from {} to {}", "xyz"[k], first, last), place);
        }
    }
    for (const std::int64_t size : size_of(extent, cells)) count *= static_cast<double>(size);
    if (count > max_elements)
        source.fail(fmt::format("{} points are past the limit of {}", count, max_elements), place, ErrorCode::limit);
    return static_cast<std::size_t>(count);
}

void add_structured(Source& source, Scene& scene, DataSet& data) {
    const Extent whole = checked_extent(source, data);
    const Index3 nodes = size_of(whole, false);
    const bool is_grid = data.kind == DataSet::Kind::image && std::ranges::min(nodes) > 1;
    for (Piece& piece : data.pieces) {
        if (is_grid) break;
        if (data.kind != DataSet::Kind::structured) spell_out_points(data, piece);
        // They are joined as the first field, under a name that no XML file, which alone has pieces, can hold.
        piece.point_fields.insert(piece.point_fields.begin(), {.name = {'\0'}, .columns = 3, .values = piece.points});
    }
    const auto join = [&](std::vector<Field> Piece::*fields, bool cells) {
        const Index3 size = size_of(whole, cells);
        return joined(source, data.pieces, fields, size[0] * size[1] * size[2],
                      [&](std::size_t piece, std::size_t row) {
                          const Extent& extent = data.pieces[piece].extent;
                          Index3 at = place_in(size_of(extent, cells), static_cast<std::int64_t>(row));
                          for (int k = 0; k < 3; ++k)
                              at[k] = std::min(at[k] + extent[2 * k] - whole[2 * k], size[k] - 1);
                          return at[0] + size[0] * (at[1] + size[1] * at[2]);
                      });
    };
    MixedMesh mesh;
    mesh.point_fields = join(&Piece::point_fields, false);
    mesh.element_fields = join(&Piece::cell_fields, true);
    hide_ghosts(mesh);
    if (is_grid) {
        GridOptions options{data.origin, data.spacing};
        for (int k = 0; k < 3; ++k) options.origin[k] += data.spacing[k] * static_cast<double>(whole[2 * k]);
        Structure grid = scene.add_grid(source.name(), nodes, options);
        add_fields(source, grid, Element::node, mesh.point_fields);
        add_fields(source, grid, Element::cell, mesh.element_fields);
        for (const Element kind : grid.elements()) grid.set_file_ids(mesh.id_name, {0.0}, kind);
        hide_in_grid(grid, mesh);
    } else {
        append(mesh.positions, mesh.point_fields.front().values);
        mesh.point_fields.erase(mesh.point_fields.begin());
        add_lattice_cells(mesh, whole);
        mesh.add_to(source, scene, source.name());
    }
    scene.structures().front().set_transform(image_transform(data));
}

}  // namespace pickscope::io::vtk
