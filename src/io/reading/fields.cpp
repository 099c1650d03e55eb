#include "io/reading/fields.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/encoding.hpp"
#include "io/reading/large_integers.hpp"
#include "io/reading/records.hpp"

namespace pickscope::io {
namespace {

Numbers gather(const Field& field, std::size_t rows, std::size_t first, std::size_t count) {
    std::vector<Column> columns;
    for (std::size_t i = first; i < first + count; ++i)
        columns.push_back(Column::of({}, field.values, field.columns, i));
    return Records{.count = rows}.gather(columns);
}

/// Some writers leave alpha at zero. It then becomes a scalar, so as not to make everything transparent.
Quantity add_colors(Structure& structure, const std::string& name, Element on, const Field& field) {
    const std::size_t rows = structure.count(on);
    bool has_alpha = false;
    for (std::size_t row = 0; row < rows && field.columns == 4 && !has_alpha; ++row) {
        has_alpha = field.values[4 * row + 3] > 0;
    }
    const std::size_t channels = has_alpha ? 4 : 3;
    std::vector<float> colors(rows * channels);
    for (std::size_t i = 0; i < colors.size(); ++i) {
        const double share = field.values[i / channels * field.columns + i % channels] / field.full_color;
        const float missing = i % channels < 3 ? 0.8F : 1.0F;
        colors[i] = std::isnan(share) ? missing : static_cast<float>(std::clamp(share, 0.0, 1.0));
    }
    Quantity color = structure.add_color(name, {colors.data(), rows, channels}, on);
    if (channels < field.columns) {
        structure.add_scalar(free_name(structure, name + "_alpha", on), gather(field, rows, 3, 1).array(), on);
    }
    return color;
}

/// Returns the quantity, if it is one that can colour the structure.
std::optional<Quantity> add_field(Source& source, Structure& structure, Element on, const Field& field) {
    const std::size_t rows = structure.count(on);
    const std::string own_name = field.name.empty() ? "unnamed" : source.decode_name(field.name);
    const std::string name = free_name(structure, own_name, on);
    if (field.is_color()) {
        return add_colors(structure, name, on, field);
    }
    if (field.columns == 1) {
        Quantity scalar = structure.add_scalar(name, gather(field, rows, 0, 1).array(), on);
        if (field.use == Field::Use::category) scalar.set_scalar_type(ScalarType::categorical);
        if (!field.labels[0].empty()) scalar.set_labels(field.labels[0]);
        if (field.colormap.size() > 1) scalar.set_colormap({"file", field.colormap});
        return scalar;
    }
    if (field.columns <= 3 && would_round(field.values)) warn_of_rounding(source, own_name);
    if (field.use == Field::Use::uv && field.columns == 2 && structure.kind() == StructureKind::mesh &&
        on == Element::vertex) {
        structure.add_uv(name, gather(field, rows, 0, 2).array(), on);
    } else if (field.columns <= 3) {
        structure.add_vector(name, gather(field, rows, 0, field.columns).array(), on);
    }
    for (std::size_t i = 0; i < field.columns && field.columns > 3; ++i) {
        const bool is_named = i < field.column_names.size() && !field.column_names[i].empty();
        const std::string part =
            own_name + '_' + (is_named ? source.decode_name(field.column_names[i]) : std::to_string(i));
        structure.add_scalar(free_name(structure, part, on), gather(field, rows, i, 1).array(), on);
    }
    return {};
}

}  // namespace

void add_fields(Source& source, Structure& structure, Element on, std::span<const Field> fields) {
    std::size_t count = structure.quantities().size();
    for (const Field& field : fields) {
        count += field.columns > 3 ? field.columns : 1;
        if (count > max_fields) {
            return source.warn(fmt::format("the data from {} on is past the limit of {} quantities, and is left out",
                                           base::excerpt(field.name), max_fields));
        }
        std::optional<Quantity> quantity = add_field(source, structure, on, field);
        if (quantity && field.active && std::ranges::none_of(structure.quantities(), &Quantity::visible)) {
            quantity->set_visible(true);
        }
    }
}

std::string step_name(const std::string& name, std::int64_t step) {
    return step == 0 ? name : fmt::format("{} step {}", name, step);
}

}  // namespace pickscope::io
