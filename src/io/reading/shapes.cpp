#include "io/reading/shapes.hpp"

#include <fmt/core.h>

#include <atomic>
#include <cmath>

#include "base/parallel.hpp"
#include "geometry/table.hpp"

namespace pickscope::io {

namespace {

void warn_of_missing_points(Source& source, const Array& positions) {
    std::atomic<std::size_t> missing = 0;
    base::parallel_for(positions.rows(), 1 << 16, [&](std::size_t begin, std::size_t end) {
        geometry::visit(positions, [&, width = positions.columns()](const auto* numbers) {
            for (const auto* row = numbers + begin * width; row != numbers + end * width; row += width) {
                if (!std::isfinite(row[0]) || !std::isfinite(row[1]) || !std::isfinite(row[width - 1])) ++missing;
            }
        });
    });
    if (missing == 0) return;
    source.warn(fmt::format("NaN or infinite points keep their numbers but are not drawn: {} of {}", missing.load(),
                            positions.rows()));
}

}  // namespace

void FaceList::close_polygon() {
    if (offsets_.empty()) {
        offsets_.resize(size_ + 1);
        for (std::size_t face = 0; face <= size_; ++face) offsets_[face] = static_cast<std::uint32_t>(3 * face);
    }
    const std::size_t first = offsets_.back();
    if (corners.size() < first + 3) corners.resize(first + 3, corners.size() > first ? corners.back() : 0);
    offsets_.push_back(static_cast<std::uint32_t>(corners.size()));
    ++size_;
}

Faces FaceList::faces() const {
    if (offsets_.empty()) return Array(corners.data(), size_, 3);
    return {corners, offsets_};
}

std::string bad_vertex(double index, std::size_t vertex_count) {
    return fmt::format("there is no vertex {}: the file has {}, numbered from 0", index, vertex_count);
}

void check_positions(Source& source, const Array& positions) {
    if (positions.rows() == 0) source.fail("the file holds no vertices");
    warn_of_missing_points(source, positions);
}

Shapes add_shapes(Source& source, Scene& scene, const Array& positions, const Faces& faces,
                  const std::vector<std::uint32_t>& edges) {
    check_positions(source, positions);

    const auto add_lines = [&](const std::string& name) {
        return scene.add_curves(name, positions, {edges.data(), edges.size() / 2, 2});
    };
    if (faces.indices().rows() == 0) {
        if (edges.empty()) return {.main = scene.add_points(source.name(), positions)};
        const Structure curves = add_lines(source.name());
        return {.main = curves, .lines = curves};
    }
    Shapes shapes{.main = scene.add_mesh(source.name(), positions, faces)};
    if (!edges.empty()) {
        shapes.lines = add_lines(source.name() + " lines");
        shapes.lines->set_visible(false);
    }
    return shapes;
}

}  // namespace pickscope::io
