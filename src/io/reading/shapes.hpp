/// From a file's vertices, faces and lines to structures.
#pragma once

#include <cstdint>
#include <optional>
#include <pickscope/scene.hpp>
#include <vector>

#include "io/reading/source.hpp"

namespace pickscope::io {

/// Polygons as they are read: push a face's vertices onto `corners`, then call `close`.
class FaceList {
public:
    std::vector<std::uint32_t> corners;

    /// Ends a face. One of fewer than three corners is padded to a triangle with no area, and so keeps its number.
    void close() {
        if (offsets_.empty() && corners.size() == 3 * (size_ + 1)) {
            ++size_;
        } else {
            close_polygon();
        }
    }

    [[nodiscard]] std::size_t size() const { return size_; }

    /// The first corner of a face; for `size()`, the number of corners.
    [[nodiscard]] std::size_t begin(std::size_t face) const { return offsets_.empty() ? 3 * face : offsets_[face]; }

    [[nodiscard]] Faces faces() const;

private:
    void close_polygon();

    std::size_t size_ = 0;
    std::vector<std::uint32_t> offsets_;  ///< Empty while all faces are triangles.
};

/// The cause for an error about an index that names no vertex.
std::string bad_vertex(double index, std::size_t vertex_count);

/// A 0-based index, or a failure at the cursor if it names no vertex.
template <class Cursor, class Number>
std::uint32_t checked_vertex(const Cursor& cursor, Number index, std::size_t vertex_count) {
    const auto value = static_cast<double>(index);
    if (!(value >= 0 && value < static_cast<double>(vertex_count)) || static_cast<std::uint32_t>(index) != value) {
        cursor.fail(bad_vertex(value, vertex_count));
    }
    return static_cast<std::uint32_t>(index);
}

/// Fails if there are no positions, and warns once of those that are not finite.
void check_positions(Source& source, const Array& positions);

/// What a file's geometry became.
struct Shapes {
    Structure main;                  ///< A mesh if there are faces, else curves if there are lines, else a cloud.
    std::optional<Structure> lines;  ///< The curves: `main` itself, or a hidden structure beside a mesh.
};

/// Adds a file's geometry under its name. `edges` has two vertices a line. It fails if there are no positions, and
/// warns once of those that are not finite.
Shapes add_shapes(Source& source, Scene& scene, const Array& positions, const Faces& faces = {},
                  const std::vector<std::uint32_t>& edges = {});

}  // namespace pickscope::io
