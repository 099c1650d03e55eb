#include "io/mixed_mesh.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/encoding.hpp"
#include "io/records.hpp"
#include "io/shapes.hpp"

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
        if (!is_prefix) {
            std::vector<double> numbers;
            numbers.reserve(rows->size() * field.columns);
            for (const std::size_t row : *rows) {
                for (std::size_t i = row * field.columns; i < (row + 1) * field.columns; ++i) {
                    numbers.push_back(row == no_row ? std::nan("") : field.values[i]);
                }
            }
            field.values = Values::of(std::move(numbers));
        }
        const std::size_t count = rows != nullptr ? rows->size() * field.columns : field.values.count;
        std::size_t first = 0;
        while (first < count && std::isnan(field.values[first])) ++first;
        if (first == count && count != whole.values.count) continue;
        field.labels = {whole.labels[dimension]};
        chosen.push_back(std::move(field));
    }
    return chosen;
}

Numbers gather(const Field& field, std::size_t rows, std::size_t first, std::size_t count) {
    const Values& values = field.values;
    const std::size_t size = size_of(values.type);
    std::vector<Column> columns;
    for (std::size_t i = first; i < first + count; ++i) {
        columns.push_back({.first = values.data + i * size,
                           .stride = field.columns * size,
                           .stored = values.type,
                           .order = values.order});
    }
    return Records{.count = rows}.gather(columns);
}

Quantity add_colors(Structure& structure, const std::string& name, Element on, const Field& field) {
    std::vector<float> colors(structure.count(on) * field.columns);
    for (std::size_t i = 0; i < colors.size(); ++i) {
        const double share = field.values[i] / field.full_color;
        colors[i] = std::isnan(share) ? 0.8F : static_cast<float>(std::clamp(share, 0.0, 1.0));
    }
    return structure.add_color(name, {colors.data(), structure.count(on), field.columns}, on);
}

/// Returns the quantity, if it is one that can colour the structure.
std::optional<Quantity> add_field(Structure& structure, Element on, const Field& field) {
    const std::size_t rows = structure.count(on);
    const std::string own_name = field.name.empty() ? "unnamed" : printable(field.name);
    const std::string name = free_name(structure, own_name, on);
    if (field.use == Field::Use::color && (field.columns == 3 || field.columns == 4)) {
        return add_colors(structure, name, on, field);
    }
    if (field.columns == 1) {
        Quantity scalar = structure.add_scalar(name, gather(field, rows, 0, 1).array(), on);
        if (field.use == Field::Use::category) scalar.set_scalar_type(ScalarType::categorical);
        if (!field.labels[0].empty()) scalar.set_labels(field.labels[0]);
        if (field.colormap.size() > 1) scalar.set_colormap({"file", field.colormap});
        return scalar;
    }
    if (field.use == Field::Use::uv && field.columns == 2 && structure.kind() == StructureKind::mesh &&
        on == Element::vertex) {
        structure.add_uv(name, gather(field, rows, 0, 2).array(), on);
    } else if (field.columns <= 3) {
        structure.add_vector(name, gather(field, rows, 0, field.columns).array(), on);
    }
    for (std::size_t i = 0; i < field.columns && field.columns > 3; ++i) {
        const bool is_named = i < field.column_names.size() && !field.column_names[i].empty();
        const std::string part = own_name + '_' + (is_named ? printable(field.column_names[i]) : std::to_string(i));
        structure.add_scalar(free_name(structure, part, on), gather(field, rows, i, 1).array(), on);
    }
    return {};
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

void add_fields(Source& source, Structure& structure, Element on, std::span<const Field> fields) {
    std::size_t count = structure.quantities().size();
    for (const Field& field : fields) {
        count += field.columns > 3 ? field.columns : 1;
        if (count > max_fields) {
            return source.warn(fmt::format("the data from {} on is past the limit of {} quantities, and is left out",
                                           excerpt(field.name), max_fields));
        }
        std::optional<Quantity> quantity = add_field(structure, on, field);
        if (quantity && field.active && std::ranges::none_of(structure.quantities(), &Quantity::visible)) {
            quantity->set_visible(true);
        }
    }
}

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

void MixedMesh::add_to(Source& source, Scene& scene) const {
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
            add_dimension(source, scene, dimension, dimension == highest);
        }
    }
}

void MixedMesh::add_dimension(Source& source, Scene& scene, int dimension, bool is_main) const {
    const Elements& elements = elements_[dimension];
    const std::string name = source.name() + (is_main ? "" : std::array{" points", " lines", " faces"}[dimension]);

    // Clouds and curves draw every point that they have, so beside a mesh they have only their own.
    const bool is_compact = !is_main && dimension < 2;
    Rows corners = dimension < 2 ? elements.corners : Rows();
    const Rows used = is_compact ? compact(corners) : Rows();
    std::vector<double> own;
    for (const std::size_t point : used) own.insert(own.end(), &positions[3 * point], &positions[3 * point] + 3);
    const Array points = is_compact ? Array(own.data(), used.size(), 3) : Array(positions.data(), point_count(), 3);

    const Polyhedra polyhedra{{polyhedron_faces_.corners, polyhedron_faces_.offsets}, polyhedron_faces_.rows};
    Structure structure = dimension == 3
                              ? scene.add_volume(name, points, {elements.corners, elements.offsets}, polyhedra)
                          : dimension == 2 ? scene.add_mesh(name, points, {elements.corners, elements.offsets})
                          : dimension == 1 ? scene.add_curves(name, points, {corners.data(), corners.size() / 2, 2})
                                           : scene.add_points(name, points);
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
