/// From a solver's elements of mixed dimensions, and the data on them, to structures.
#pragma once

#include <array>
#include <pickscope/scene.hpp>
#include <span>

#include "io/mixed_cursor.hpp"

namespace pickscope::io {

/// The most quantities that one file's fields make on a structure.
inline constexpr std::size_t max_fields = 2000;

/// Named data with a row for each point, or for each of the file's elements.
struct Field {
    enum class Use : std::uint8_t { plain, category, color, uv };

    std::string name;
    std::size_t columns = 1;
    Values values;
    Use use = Use::plain;
    double full_color = 1;
    bool active = false;                             ///< The first such scalar or colour is shown.
    std::vector<std::string> column_names;           ///< May be empty.
    std::array<std::vector<std::string>, 4> labels;  ///< Of a category, for the elements of each dimension.
    std::vector<Color> colormap;                     ///< May be empty.
};

/// Adds a field for every element of a kind. One column makes a scalar, two or three a vector, more a scalar each.
void add_fields(Source& source, Structure& structure, Element on, std::span<const Field> fields);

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

    [[nodiscard]] std::size_t point_count() const { return positions.size() / 3; }

    /// A point, a line, a polygon, or a cell with its corners in VTK's order. Several may have one row.
    void add(int dimension, std::span<const std::uint32_t> corners, std::size_t row);

    /// A face of the polyhedron that is added next, with no corners.
    void add_polyhedron_face(std::span<const std::uint32_t> corners);

    /// The highest dimension gets the file's name and all points. The others are hidden.
    void add_to(Source& source, Scene& scene) const;

private:
    struct Elements {
        std::vector<std::uint32_t> corners;
        std::vector<std::uint32_t> offsets{0};
        std::vector<std::uint32_t> rows;
    };

    void add_dimension(Source& source, Scene& scene, int dimension, bool is_main) const;
    void set_ids(Structure& structure, Element on, const std::vector<std::int64_t>& ids,
                 const std::vector<std::uint32_t>* rows) const;

    std::array<Elements, 4> elements_;
    Elements polyhedron_faces_;  ///< Their rows are cells.
};

}  // namespace pickscope::io
