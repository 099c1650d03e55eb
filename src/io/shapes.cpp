#include "io/shapes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/table.hpp"

namespace pickscope::io {

namespace {

void warn_of_missing_points(Source& source, const Array& positions) {
    std::size_t missing = 0;
    std::size_t first = 0;
    geometry::visit(positions, [&](const auto* row) {
        for (std::size_t i = 0; i < positions.rows(); ++i, row += positions.columns()) {
            bool finite = true;
            for (std::size_t c = 0; c < positions.columns(); ++c) finite &= std::isfinite(row[c]);
            if (!finite && missing++ == 0) first = i;
        }
    });
    if (missing == 0) return;
    source.warn(fmt::format("NaN or infinite points keep their numbers but are not drawn: {} of {}, from point {} on",
                            missing, positions.rows(), first));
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

Shapes add_shapes(Source& source, Scene& scene, const Array& positions, const Faces& faces,
                  const std::vector<std::uint32_t>& edges) {
    if (positions.rows() == 0) source.fail("the file holds no vertices");
    warn_of_missing_points(source, positions);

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
