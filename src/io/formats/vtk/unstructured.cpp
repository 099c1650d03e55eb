/// VTK's polydata and unstructured grids, which list their cells.
#include <fmt/core.h>

#include "io/formats/vtk/dataset.hpp"
#include "io/formats/vtk/ghosts.hpp"
#include "io/reading/shapes.hpp"

namespace pickscope::io::vtk {
namespace {

using Points = std::span<const std::uint32_t>;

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

}  // namespace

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
    hide_ghosts(mesh);
    mesh.add_to(source, scene, source.name());
}

}  // namespace pickscope::io::vtk
