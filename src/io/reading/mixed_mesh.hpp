/// From a solver's elements of mixed dimensions, and the data on them, to structures.
#pragma once

#include <array>
#include <pickscope/scene.hpp>
#include <span>

#include "io/reading/fields.hpp"
#include "io/reading/mixed_cursor.hpp"

namespace pickscope::io {

/// A file's points and elements as they are read. An element's `row` is its place among all of the file's.
class MixedMesh {
public:
    std::vector<double> positions;  ///< Three a point.
    std::vector<Field> point_fields;
    std::vector<Field> element_fields;

    /// The file's own numbers, by row. If there are none they count up from `first_id`.
    std::string id_name = "id";
    std::int64_t first_id = 0;
    std::vector<std::int64_t> point_ids;
    std::vector<std::int64_t> element_ids;

    /// By row, or empty: what keeps its number but is not drawn. An element with a hidden point is hidden too.
    std::vector<bool> hidden_points;
    std::vector<bool> hidden_elements;

    [[nodiscard]] bool has_same_elements(const MixedMesh& other) const { return elements_ == other.elements_; }
    [[nodiscard]] std::size_t point_count() const { return positions.size() / 3; }

    /// A point, a line, a polygon, or a cell with its corners in VTK's order. Several may have one row.
    void add(int dimension, std::span<const std::uint32_t> corners, std::size_t row);

    /// A face of the polyhedron that is added next, with no corners.
    void add_polyhedron_face(std::span<const std::uint32_t> corners);

    /// The highest dimension gets the name and all points. The others are hidden.
    void add_to(Source& source, Scene& scene, const std::string& name) const;

private:
    struct Elements {
        std::vector<std::uint32_t> corners;
        std::vector<std::uint32_t> offsets{0};
        std::vector<std::uint32_t> rows;

        bool operator==(const Elements&) const = default;
        [[nodiscard]] std::span<const std::uint32_t> corners_of(std::size_t i) const {
            return std::span(corners).subspan(offsets[i], offsets[i + 1] - offsets[i]);
        }
    };

    [[nodiscard]] std::vector<std::uint32_t> hidden_of(int dimension) const;
    [[nodiscard]] std::vector<double> drawn_positions(int dimension, const std::vector<std::uint32_t>& hidden) const;
    [[nodiscard]] std::vector<std::uint32_t> collapsed(int dimension, const std::vector<std::uint32_t>& hidden) const;
    void add_dimension(Source& source, Scene& scene, const std::string& name, int dimension, bool is_main) const;
    void set_ids(Structure& structure, Element on, const std::vector<std::int64_t>& ids,
                 const std::vector<std::uint32_t>* rows) const;

    std::array<Elements, 4> elements_;
    Elements polyhedron_faces_;  ///< Their rows are cells.
};

}  // namespace pickscope::io
