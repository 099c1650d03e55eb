#include "io/formats/vtk_dataset.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <utility>

#include "io/encoding.hpp"
#include "io/shapes.hpp"

namespace pickscope::io::vtk {
namespace {

using Points = std::span<const std::uint32_t>;

/// An image or a rectilinear grid states its size in a few bytes. With no data on it, it may have so many points.
constexpr std::size_t max_bare_points = std::size_t{1} << 21;

/// Fields that some pieces lack are filled up, to at most so many times the numbers that were read.
constexpr std::size_t max_filling = 16;

enum CellType : std::uint8_t {
    poly_vertex = 2,
    poly_line = 4,
    strip = 6,
    polygon = 7,
    pixel = 8,
    voxel = 11,
    pentagonal_prism = 15,
    hexagonal_prism = 16,
    quadratic_polygon = 36,
    polyhedron = 42,
};

struct Shape {
    int dimension = -1;
    std::size_t corners = 0;  ///< They come first among its points. 0 if there may be any number.
};

std::array<Shape, 256> shapes_by_type() {
    std::array<Shape, 256> shapes;
    const auto add = [&](int dimension, std::size_t corners, std::initializer_list<int> types) {
        for (const int type : types) shapes[type] = {dimension, corners};
    };
    add(0, 0, {1, poly_vertex});
    add(1, 0, {poly_line});
    add(1, 2, {3, 21, 35, 68, 75});
    add(2, 0, {strip, polygon, quadratic_polygon});
    add(2, 3, {5, 22, 34, 69, 76});
    add(2, 4, {pixel, 9, 23, 28, 30, 70, 77});
    add(3, 0, {polyhedron});
    add(3, 4, {10, 24, 71, 78});
    add(3, 5, {14, 27, 37, 74, 81});
    add(3, 6, {13, 26, 31, 32, 73, 80});
    add(3, 8, {voxel, 12, 25, 29, 33, 72, 79});
    add(3, 10, {pentagonal_prism});
    add(3, 12, {hexagonal_prism});
    return shapes;
}

/// Adds the cells of one piece, whose points start at `first_point`.
class CellReader {
public:
    CellReader(Source& source, MixedMesh& mesh, const Piece& piece, std::size_t first_point)
        : source_(source), mesh_(mesh), piece_(piece), first_point_(first_point) {}

    /// Without a `type`, each cell has its own.
    void add_all(const Runs& runs, std::optional<CellType> type, std::size_t first_row) {
        place_ = runs.place;
        if (!type && piece_.types.count != runs.ends.count) {
            fail(fmt::format("there are {} cells, and {} cell types", runs.ends.count, piece_.types.count));
        }
        Range range;
        Range faces;
        for (cell_ = 0; cell_ < runs.ends.count; ++cell_) {
            range = next_range(runs, range);
            row_ = first_row + cell_;
            const double number = type ? static_cast<double>(*type) : piece_.types[cell_];
            if (number != static_cast<double>(polyhedron)) {
                add_cell(number, points_in(runs.items, range));
            } else if (piece_.faces.ends.count == runs.ends.count) {
                add_polyhedron(piece_.faces.items, faces = next_range(piece_.faces, faces));
            } else {
                add_polyhedron(runs.items, range);
            }
        }
    }

    /// Adds one cell, whose points are already the mesh's.
    void add_cell(double number, Points points) {
        static const std::array<Shape, 256> shapes = shapes_by_type();
        const int type = number >= 0 && number < 256 ? static_cast<int>(number) : 255;
        const auto [dimension, corners] = shapes[type];
        if (dimension < 0) {
            if (type != 0)
                source_.warn(fmt::format("cells of type {} are not supported, and are left out", number), place_);
            return;
        }
        if (points.size() < corners)
            fail(fmt::format("cell {} of type {} has only {} points", cell_, type, points.size()));
        const Points p = corners == 0 ? points : points.first(corners);
        switch (type) {
            case pixel: return add(2, std::array{p[0], p[1], p[3], p[2]});
            case voxel: return add(3, std::array{p[0], p[1], p[3], p[2], p[4], p[5], p[7], p[6]});
            case quadratic_polygon: return add(2, p.first(p.size() / 2));
            case pentagonal_prism:
            case hexagonal_prism: return add_prism(p);
            case strip:
                for (std::size_t i = 2; i < p.size(); ++i) add(2, std::array{p[i - 2 + i % 2], p[i - 1 - i % 2], p[i]});
                return;
            default: break;
        }
        if (dimension >= 2) return add(dimension, p);
        for (std::size_t i = 0; i + dimension < p.size(); ++i) add(dimension, p.subspan(i, dimension + 1));
    }

private:
    struct Range {
        std::size_t begin = 0;
        std::size_t end = 0;
    };

    [[noreturn]] void fail(std::string_view cause) const { source_.fail(cause, place_); }
    void add(int dimension, Points corners) { mesh_.add(dimension, corners, row_); }

    [[nodiscard]] Range next_range(const Runs& runs, Range last) const {
        const double end = runs.ends[cell_];
        if (!(end >= static_cast<double>(last.end) && end <= static_cast<double>(runs.items.count))) {
            fail(fmt::format("cell {} ends at offset {}, which is not from {} to {}", cell_, end, last.end,
                             runs.items.count));
        }
        return {last.end, static_cast<std::size_t>(end)};
    }

    Points points_in(const Values& items, Range range) {
        const std::size_t count = piece_.points.count / 3;
        points_.clear();
        for (std::size_t i = range.begin; i < range.end; ++i) {
            const double index = items[i];
            if (!(index >= 0 && index < static_cast<double>(count)))
                fail(fmt::format("cell {}: {}", cell_, bad_vertex(index, count)));
            points_.push_back(first_point_ + static_cast<std::uint32_t>(index));
        }
        return points_;
    }

    void add_prism(Points p) {
        const std::size_t n = p.size() / 2;
        mesh_.add_polyhedron_face(p.first(n));
        mesh_.add_polyhedron_face(p.last(n));
        for (std::size_t i = 0; i < n; ++i)
            mesh_.add_polyhedron_face(std::array{p[i], p[(i + 1) % n], p[(i + 1) % n + n], p[i + n]});
        add(3, {});
    }

    void add_polyhedron(const Values& items, Range range) {
        const auto take_count = [&] {
            const double count = range.begin < range.end ? items[range.begin++] : -1;
            if (!(count >= 0 && count <= static_cast<double>(range.end - range.begin))) {
                fail(fmt::format("the faces of cell {}, a polyhedron, do not fit their list", cell_));
            }
            return static_cast<std::size_t>(count);
        };
        for (std::size_t left = take_count(); left > 0; --left) {
            const std::size_t count = take_count();
            mesh_.add_polyhedron_face(points_in(items, {range.begin, range.begin + count}));
            range.begin += count;
        }
        add(3, {});
    }

    Source& source_;
    MixedMesh& mesh_;
    const Piece& piece_;
    std::size_t first_point_;
    Place place_;
    std::size_t cell_ = 0;
    std::size_t row_ = 0;
    std::vector<std::uint32_t> points_;
};

std::size_t cell_count(const Piece& piece) {
    std::size_t count = 0;
    for (const Runs& runs : piece.cells) count += runs.ends.count;
    return count;
}

void check_fields(Source& source, const Piece& piece, std::size_t points, std::size_t cells) {
    const auto check = [&](const std::vector<Field>& fields, std::size_t rows, std::string_view what) {
        for (const Field& field : fields) {
            if (field.values.count == rows * field.columns) continue;
            source.fail(fmt::format("{} has {} rows, and there are {} {}", excerpt(field.name),
                                    field.values.count / field.columns, rows, what),
                        piece.place);
        }
    };
    check(piece.point_fields, points, "points");
    check(piece.cell_fields, cells, "cells");
}

/// One field for each name. `row_of(piece, row)` is the place of a piece's row among all `rows`.
std::vector<Field> joined(Source& source, const std::vector<Piece>& pieces, std::vector<Field> Piece::*fields,
                          std::size_t rows, const std::function<std::size_t(std::size_t, std::size_t)>& row_of) {
    if (pieces.size() == 1) return pieces.front().*fields;
    std::map<std::pair<std::string, std::size_t>, std::vector<double>> numbers;
    std::vector<Field> all;
    std::size_t room = max_bare_points;
    for (const Piece& piece : pieces) {
        for (const Field& field : piece.*fields) room += max_filling * field.values.count;
    }
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        for (const Field& field : pieces[i].*fields) {
            const std::size_t width = field.columns;
            const auto [entry, is_new] = numbers.try_emplace({field.name, width});
            if (is_new) {
                if (rows * width > room)
                    source.fail("the pieces have too few of their arrays in common", pieces[i].place, ErrorCode::limit);
                room -= rows * width;
                entry->second.assign(rows * width, std::nan(""));
                all.push_back(field);
            }
            for (std::size_t row = 0; row < field.values.count / width; ++row) {
                const std::size_t to = row_of(i, row) * width;
                for (std::size_t k = 0; k < width; ++k) entry->second[to + k] = field.values[row * width + k];
            }
        }
    }
    for (Field& field : all) field.values = Values::of(std::move(numbers[{field.name, field.columns}]));
    return all;
}

void append(std::vector<double>& numbers, const Values& values) {
    const std::size_t first = numbers.size();
    numbers.resize(first + values.count);
    for (std::size_t i = 0; i < values.count; ++i) numbers[first + i] = values[i];
}

void add_unstructured(Source& source, Scene& scene, const DataSet& data) {
    MixedMesh mesh;
    std::vector<std::size_t> first_point{0};
    std::vector<std::size_t> first_row{0};
    for (const Piece& piece : data.pieces) {
        check_fields(source, piece, piece.points.count / 3, cell_count(piece));
        append(mesh.positions, piece.points);
        first_point.push_back(mesh.point_count());
        first_row.push_back(first_row.back() + cell_count(piece));
    }
    mesh.point_fields = joined(source, data.pieces, &Piece::point_fields, first_point.back(),
                               [&](std::size_t piece, std::size_t row) { return first_point[piece] + row; });
    mesh.element_fields = joined(source, data.pieces, &Piece::cell_fields, first_row.back(),
                                 [&](std::size_t piece, std::size_t row) { return first_row[piece] + row; });

    // VTK numbers the vertices of all pieces of polydata, then their lines, and so on.
    const bool is_polydata = data.kind == DataSet::Kind::polydata;
    if (is_polydata && data.pieces.size() > 1) mesh.element_ids.resize(first_row.back());
    std::int64_t id = 0;
    for (std::size_t group = 0; group < (is_polydata ? 4U : 1U); ++group) {
        const auto type =
            is_polydata ? std::optional(std::array{poly_vertex, poly_line, polygon, strip}[group]) : std::nullopt;
        for (std::size_t i = 0; i < data.pieces.size(); ++i) {
            const Runs& runs = data.pieces[i].cells[group];
            CellReader(source, mesh, data.pieces[i], first_point[i]).add_all(runs, type, first_row[i]);
            for (std::size_t k = 0; k < runs.ends.count && !mesh.element_ids.empty(); ++k)
                mesh.element_ids[first_row[i] + k] = id++;
            first_row[i] += runs.ends.count;
        }
    }
    mesh.add_to(source, scene);
}

// Data sets with an extent.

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
        bare += piece.point_fields.empty() && piece.cell_fields.empty() && piece.points.count == 0 ? points : 0;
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

void add_structured(Source& source, Scene& scene, DataSet& data) {
    const Extent whole = checked_extent(source, data);
    const Index3 nodes = size_of(whole, false);
    const bool is_grid = data.kind == DataSet::Kind::image && std::ranges::min(nodes) > 1;
    for (Piece& piece : data.pieces) {
        if (is_grid) break;
        if (data.kind != DataSet::Kind::structured) spell_out_points(data, piece);
        // They are joined as the first field, under a name that no file can hold.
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
    if (is_grid) {
        GridOptions options{data.origin, data.spacing};
        for (int k = 0; k < 3; ++k) options.origin[k] += data.spacing[k] * static_cast<double>(whole[2 * k]);
        Structure grid = scene.add_grid(source.name(), nodes, options);
        add_fields(source, grid, Element::node, mesh.point_fields);
        add_fields(source, grid, Element::cell, mesh.element_fields);
        for (const Element kind : grid.elements()) grid.set_file_ids(mesh.id_name, {0.0}, kind);
    } else {
        append(mesh.positions, mesh.point_fields.front().values);
        mesh.point_fields.erase(mesh.point_fields.begin());
        add_lattice_cells(mesh, whole);
        mesh.add_to(source, scene);
    }
    scene.structures().front().set_transform(image_transform(data));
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

void add_dataset(Source& source, Scene& scene, DataSet data) {
    if (data.pieces.empty()) source.fail("the file holds no piece of data");
    if (data.has_extent()) return add_structured(source, scene, data);
    add_unstructured(source, scene, data);
}

}  // namespace pickscope::io::vtk
