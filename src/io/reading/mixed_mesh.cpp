#include "io/reading/mixed_mesh.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/reading/shapes.hpp"

namespace pickscope::io {
namespace {

using Rows = std::vector<std::uint32_t>;

constexpr std::uint32_t no_row = ~0U;

/// A strip's triangles each get a copy of its data. All copies may be so many times the data and rows that there are.
constexpr std::size_t max_copies = 64;

/// Whether they are 0, 1, 2 and so on.
bool counts_up(const Rows& rows) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (rows[i] != i) return false;
    }
    return true;
}

template <class T>
Values copy_rows_as(const Field& field, const Rows& rows) {
    std::vector<T> numbers;
    numbers.reserve(rows.size() * field.columns);
    for (const std::size_t row : rows) {
        for (std::size_t i = row * field.columns; i < (row + 1) * field.columns; ++i) {
            numbers.push_back(row == no_row ? std::numeric_limits<T>::quiet_NaN() : field.values.as<T>(i));
        }
    }
    return Values::of(std::move(numbers));
}

/// As float64, unless that would round them and no row has to be NaN.
Values copy_rows(Source& source, const Field& field, const Rows& rows) {
    if (!would_round(field.values)) return copy_rows_as<double>(field, rows);
    if (std::ranges::find(rows, no_row) != rows.end()) {
        warn_of_rounding(source, field.name);
        return copy_rows_as<double>(field, rows);
    }
    return field.values.type == NumberType::int64 ? copy_rows_as<std::int64_t>(field, rows)
                                                  : copy_rows_as<std::uint64_t>(field, rows);
}

/// Some rows of each field, with the labels of their dimension. A field whose values are all elsewhere is left out.
std::vector<Field> subset(Source& source, const std::vector<Field>& fields, const Rows* rows, int dimension) {
    std::vector<Field> chosen;
    const bool is_prefix = rows == nullptr || counts_up(*rows);
    std::size_t given = is_prefix ? 0 : rows->size();
    std::size_t wanted = 0;
    for (const Field& field : fields) {
        given += field.values.count;
        wanted += is_prefix ? 0 : rows->size() * field.columns;
        if (wanted > max_copies * given) {
            source.fail(fmt::format("its cells' data would be copied more than {} times", max_copies), {},
                        ErrorCode::limit);
        }
    }
    for (const Field& whole : fields) {
        Field field = whole;
        if (!is_prefix) field.values = copy_rows(source, whole, *rows);
        const std::size_t count = rows != nullptr ? rows->size() * field.columns : field.values.count;
        std::size_t first = 0;
        while (first < count && std::isnan(field.values[first])) ++first;
        if (first == count && count != whole.values.count) continue;
        field.labels = {whole.labels[dimension]};
        chosen.push_back(std::move(field));
    }
    return chosen;
}

/// Renumbers corners to the points in use, and returns those in their own order.
Rows compact(Rows& corners) {
    Rows used = corners;
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
    for (std::uint32_t& corner : corners) corner = std::ranges::lower_bound(used, corner) - used.begin();
    return used;
}

}  // namespace

void MixedMesh::add(int dimension, std::span<const std::uint32_t> corners, std::size_t row) {
    Elements& elements = elements_[dimension];
    elements.corners.insert(elements.corners.end(), corners.begin(), corners.end());
    // A face of too few corners keeps its number, as a triangle with no area.
    for (std::size_t i = corners.size(); i < 3 && dimension == 2; ++i) {
        elements.corners.push_back(corners.empty() ? 0 : corners.back());
    }
    elements.offsets.push_back(static_cast<std::uint32_t>(elements.corners.size()));
    elements.rows.push_back(static_cast<std::uint32_t>(row));
}

void MixedMesh::add_polyhedron_face(std::span<const std::uint32_t> corners) {
    Elements& faces = polyhedron_faces_;
    if (corners.size() < 3) return;
    faces.corners.insert(faces.corners.end(), corners.begin(), corners.end());
    faces.offsets.push_back(static_cast<std::uint32_t>(faces.corners.size()));
    faces.rows.push_back(static_cast<std::uint32_t>(elements_[3].rows.size()));
}

void MixedMesh::add_to(Source& source, Scene& scene, const std::string& name) const {
    check_positions(source, {positions.data(), point_count(), 3});
    for (const Elements& elements : elements_) {
        if (const auto last = std::ranges::max_element(elements.corners);
            !elements.corners.empty() && *last >= point_count()) {
            source.fail(bad_vertex(*last, point_count()));
        }
    }
    int highest = 3;
    while (highest > 0 && elements_[highest].rows.empty()) --highest;
    for (int dimension = highest; dimension >= 0; --dimension) {
        if (dimension == highest || !elements_[dimension].rows.empty()) {
            const char* suffix = dimension == highest ? "" : std::array{" points", " lines", " faces"}[dimension];
            add_dimension(source, scene, name + suffix, dimension, dimension == highest);
        }
    }
}

/// The places among the elements of a dimension of those that are hidden, rising.
Rows MixedMesh::hidden_of(int dimension) const {
    if (hidden_points.empty() && hidden_elements.empty()) return {};
    const auto has_hidden_point = [&](const Elements& list, std::size_t i) {
        return !hidden_points.empty() &&
               std::ranges::any_of(list.corners_of(i), [&](std::uint32_t point) { return hidden_points[point]; });
    };
    const Elements& elements = elements_[dimension];
    const Elements& faces = polyhedron_faces_;
    Rows hidden;
    for (std::size_t i = 0, face = 0; i < elements.rows.size(); ++i) {
        bool is_hidden =
            (!hidden_elements.empty() && hidden_elements[elements.rows[i]]) || has_hidden_point(elements, i);
        for (; dimension == 3 && face < faces.rows.size() && faces.rows[face] == i; ++face) {
            is_hidden = is_hidden || has_hidden_point(faces, face);
        }
        if (is_hidden) hidden.push_back(static_cast<std::uint32_t>(i));
    }
    return hidden;
}

/// Clouds and curves draw every finite point. So those that are hidden, or only in hidden elements, become NaN.
std::vector<double> MixedMesh::drawn_positions(int dimension, const Rows& hidden) const {
    const Elements& elements = elements_[dimension];
    std::vector<bool> is_unused(point_count());
    for (const std::size_t i : hidden) {
        for (const std::uint32_t point : elements.corners_of(i)) is_unused[point] = true;
    }
    for (std::size_t i = 0; i < elements.rows.size(); ++i) {
        if (std::ranges::binary_search(hidden, i)) continue;
        for (const std::uint32_t point : elements.corners_of(i)) is_unused[point] = false;
    }
    std::vector<double> drawn = positions;
    for (std::size_t point = 0; point < point_count(); ++point) {
        if (is_unused[point] || (!hidden_points.empty() && hidden_points[point])) {
            std::fill_n(&drawn[3 * point], 3, std::nan(""));
        }
    }
    return drawn;
}

/// Only cells have a switch that hides them. A hidden face or edge shrinks to its first corner instead.
Rows MixedMesh::collapsed(int dimension, const Rows& hidden) const {
    const Elements& elements = elements_[dimension];
    Rows corners = elements.corners;
    for (const std::size_t i : hidden) {
        std::fill_n(&corners[elements.offsets[i]], elements.corners_of(i).size(), elements.corners_of(i).front());
    }
    return corners;
}

void MixedMesh::add_dimension(Source& source, Scene& scene, const std::string& name, int dimension,
                              bool is_main) const {
    const Elements& elements = elements_[dimension];
    const Rows hidden = hidden_of(dimension);
    const bool loses_points = dimension < 2 && (!hidden.empty() || !hidden_points.empty());
    const std::vector<double> drawn = loses_points ? drawn_positions(dimension, hidden) : std::vector<double>();
    const std::vector<double>& all = loses_points ? drawn : positions;
    const bool changes_corners = dimension < 2 || (dimension == 2 && !hidden.empty());
    Rows corners = changes_corners ? collapsed(dimension, hidden) : Rows();
    if (dimension < 3 && (loses_points || !hidden.empty())) {
        source.warn("the faces, lines and points that it hides keep their numbers and data, but not their shapes");
    }

    // Clouds and curves draw every point that they have, so beside a mesh they have only their own.
    const bool is_compact = !is_main && dimension < 2;
    const Rows used = is_compact ? compact(corners) : Rows();
    std::vector<double> own;
    for (const std::size_t point : used) own.insert(own.end(), &all[3 * point], &all[3 * point] + 3);
    const Array points = is_compact ? Array(own.data(), used.size(), 3) : Array(all.data(), point_count(), 3);

    const Polyhedra polyhedra{{polyhedron_faces_.corners, polyhedron_faces_.offsets}, polyhedron_faces_.rows};
    const Rows& listed = changes_corners ? corners : elements.corners;
    Structure structure = dimension == 3   ? scene.add_volume(name, points, {listed, elements.offsets}, polyhedra)
                          : dimension == 2 ? scene.add_mesh(name, points, {listed, elements.offsets})
                          : dimension == 1 ? scene.add_curves(name, points, {listed.data(), listed.size() / 2, 2})
                                           : scene.add_points(name, points);
    if (dimension == 3 && !hidden.empty()) structure.set_hidden_cells(hidden);
    structure.set_visible(is_main);

    const Element kind = structure.elements().front();
    const Element point_kind = dimension == 0 ? kind : structure.elements()[1];
    add_fields(source, structure, point_kind, subset(source, point_fields, is_compact ? &used : nullptr, 0));
    set_ids(structure, point_kind, point_ids, is_compact ? &used : nullptr);
    if (dimension > 0) {
        add_fields(source, structure, kind, subset(source, element_fields, &elements.rows, dimension));
        set_ids(structure, kind, element_ids, &elements.rows);
    } else if (!corners.empty()) {
        Rows rows(points.rows(), no_row);
        for (std::size_t i = 0; i < corners.size(); ++i) rows[corners[i]] = elements.rows[i];
        add_fields(source, structure, kind, subset(source, element_fields, &rows, 0));
    }
}

void MixedMesh::set_ids(Structure& structure, Element on, const std::vector<std::int64_t>& ids,
                        const Rows* rows) const {
    std::vector<std::int64_t> chosen;
    if (ids.empty() && (rows == nullptr || counts_up(*rows))) {
        chosen = {first_id};
    } else if (rows != nullptr) {
        for (const std::uint32_t row : *rows) chosen.push_back(ids.empty() ? first_id + row : ids[row]);
    }
    structure.set_file_ids(id_name, chosen.empty() ? ids : chosen, on);
}

}  // namespace pickscope::io
