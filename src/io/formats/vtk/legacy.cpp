/// VTK's legacy files, versions 1.0 to 5.1, as text and binary.
#include <fmt/core.h>

#include <map>

#include "base/encoding.hpp"
#include "io/formats.hpp"
#include "io/formats/vtk/dataset.hpp"
#include "io/formats/vtk/ghosts.hpp"

namespace pickscope::io {

namespace vtk_legacy {
namespace {

using vtk::DataSet;
using enum Array::Type;

template <class T>
using Names = std::initializer_list<std::pair<std::string_view, T>>;

template <class T>
std::optional<T> named(std::string_view word, Names<T> names) {
    for (const auto& [name, value] : names) {
        if (base::equal_ignoring_case(word, name)) return value;
    }
    return {};
}

std::optional<NumberType> number_type(std::string_view word) {
    return named<NumberType>(word, {{"float", float32},
                                    {"double", float64},
                                    {"char", int8},
                                    {"signed_char", int8},
                                    {"unsigned_char", uint8},
                                    {"short", int16},
                                    {"unsigned_short", uint16},
                                    {"int", int32},
                                    {"unsigned_int", uint32},
                                    {"long", int64},
                                    {"unsigned_long", uint64},
                                    {"vtkidtype", int32},
                                    {"vtktypeint8", int8},
                                    {"vtktypeuint8", uint8},
                                    {"vtktypeint16", int16},
                                    {"vtktypeuint16", uint16},
                                    {"vtktypeint32", int32},
                                    {"vtktypeuint32", uint32},
                                    {"vtktypeint64", int64},
                                    {"vtktypeuint64", uint64}});
}

Likeness recognise(Source& source) {
    return base::lower_case(trim(source.text().substr(0, 64))).starts_with("# vtk datafile") ? Likeness::certain
                                                                                             : Likeness::none;
}

class Reader {
public:
    explicit Reader(Source& source) : source_(source), in_(source) {}

    void read(Scene& scene) {
        read_header();
        for (std::string_view word = in_.word(); !word.empty(); word = in_.word()) {
            const std::string keyword = base::lower_case(word);
            if (!read_geometry(keyword) && !read_attribute(keyword)) in_.text().fail_expecting("a keyword", word);
        }
        data_.pieces.push_back(std::move(piece_));
        add_dataset(source_, scene, std::move(data_));
    }

private:
    void read_header() {
        if (recognise(source_) == Likeness::none) in_.fail("expected '# vtk DataFile Version' at the start");
        in_.line();
        in_.line();
        binary_ = in_.take("binary");
        if (!binary_ && !in_.take("ascii")) in_.text().fail_expecting("ASCII or BINARY", in_.word());
        if (!in_.take("dataset")) in_.text().fail_expecting("DATASET", in_.word());
        const std::string_view word = in_.word();
        using enum DataSet::Kind;
        const auto kind = named<DataSet::Kind>(word, {{"polydata", polydata},
                                                      {"unstructured_grid", unstructured},
                                                      {"structured_points", image},
                                                      {"rectilinear_grid", rectilinear},
                                                      {"structured_grid", structured}});
        if (!kind) in_.text().fail_expecting("polydata, a grid or structured points", word);
        data_.kind = *kind;
        piece_.place = in_.place();
        piece_.extent = {0, -1, 0, -1, 0, -1};
    }

    // Arrays.

    /// Binary arrays may be as small as a bit an item, so a count is checked only when its array is read.
    std::size_t read_count(std::string_view items) { return in_.count(int32, items, 0); }

    Values read_values(NumberType type, std::uint64_t count, std::string_view what) {
        if (binary_) in_.begin_binary(std::endian::big);
        Values values = in_.values(type, count, what);
        in_.end_binary();
        read_metadata();
        return values;
    }

    Values read_bits(std::uint64_t count, std::string_view what) {
        if (!binary_) return read_values(uint8, count, what);
        const Values bytes = read_values(uint8, count / 8 + (count % 8 != 0 ? 1 : 0), what);
        std::vector<double> bits(count);
        for (std::size_t i = 0; i < count; ++i) bits[i] = static_cast<unsigned>(bytes[i / 8]) >> (7 - i % 8) & 1U;
        return Values::of(std::move(bits));
    }

    Values read_array(std::string_view type, std::uint64_t count, std::string_view what) {
        if (base::equal_ignoring_case(type, "bit")) return read_bits(count, what);
        const std::optional<NumberType> known = number_type(type);
        if (!known) in_.text().fail_expecting("a type of number", type);
        return read_values(*known, count, what);
    }

    /// As text a string is a line. In binary it follows its length, whose top two bits tell the length's own size.
    void skip_strings(std::uint64_t count) {
        if (binary_) in_.begin_binary(std::endian::big);
        if (!binary_) in_.line();
        for (; count > 0; --count) {
            if (!binary_) {
                if (!in_.line()) in_.fail("the file ends in the middle of its strings");
                continue;
            }
            const auto first = static_cast<std::uint64_t>(in_.integer(uint8, "a string's length"));
            std::uint64_t length = first & 63U;
            for (unsigned more = (8U >> (first >> 6U)) - 1; more > 0; --more)
                length = length << 8U | in_.integer(uint8, "a string's length");
            in_.skip(uint8, length, "characters");
        }
        in_.end_binary();
        read_metadata();
    }

    /// What may follow an array, up to a blank line. Only the names of its components are kept.
    void read_metadata() {
        component_names_.clear();
        if (!in_.take("metadata")) return;
        in_.line();
        for (auto line = in_.line(); line && !line->empty(); line = in_.line()) {
            for (std::size_t i = 0; line == "COMPONENT_NAMES" && i < columns_; ++i) {
                const auto name = in_.line();
                if (!name) return;
                component_names_.push_back(base::percent_decoded(*name));
            }
        }
    }

    // Geometry.

    void read_cells(vtk::Runs& runs) {
        const std::size_t count = read_count("cells");
        const std::size_t size = read_count("their entries");
        runs.place = in_.place();
        if (in_.take("offsets")) {
            // The offsets start with 0, and so are one more than the cells.
            runs.ends = read_array(in_.word(), count, "offsets");
            if (count > 0) {
                if (runs.ends[0] != 0) in_.fail(fmt::format("the offsets start at {}, not at 0", runs.ends[0]));
                runs.ends.data += size_of(runs.ends.type);
                --runs.ends.count;
            }
            if (!in_.take("connectivity")) in_.text().fail_expecting("CONNECTIVITY", in_.word());
            runs.items = read_array(in_.word(), size, "point indices");
            return;
        }
        const Values entries = read_values(int32, size, "cell entries");
        std::vector<double> items;
        std::vector<double> ends;
        items.reserve(size);
        for (std::size_t at = 0; ends.size() < count; ends.push_back(static_cast<double>(items.size()))) {
            const double length = at < size ? entries[at++] : -1;
            if (!(length >= 0 && length <= static_cast<double>(size - at))) {
                source_.fail(fmt::format("cell {} of {} does not fit in the {} entries", ends.size(), count, size),
                             runs.place);
            }
            for (const std::size_t end = at + static_cast<std::size_t>(length); at < end; ++at)
                items.push_back(entries[at]);
        }
        runs.items = Values::of(std::move(items));
        runs.ends = Values::of(std::move(ends));
    }

    bool read_geometry(std::string_view keyword) {
        const bool is_polydata = data_.kind == DataSet::Kind::polydata;
        const auto group =
            named<int>(keyword, {{"vertices", 0}, {"lines", 1}, {"polygons", 2}, {"triangle_strips", 3}});
        const auto axis = named<int>(keyword, {{"x_coordinates", 0}, {"y_coordinates", 1}, {"z_coordinates", 2}});
        columns_ = keyword == "points" ? 3 : 1;
        if (keyword == "points" || axis) {
            const std::size_t count = read_count("points");
            (axis ? piece_.coordinates[*axis] : piece_.points) =
                read_array(in_.word(), columns_ * count, "coordinates");
        } else if (is_polydata ? group.has_value() : keyword == "cells") {
            read_cells(piece_.cells[group.value_or(0)]);
        } else if (keyword == "cell_types") {
            piece_.types = read_values(int32, read_count("cell types"), "cell types");
        } else if (keyword == "blanking") {
            read_blanking();
        } else if (keyword == "dimensions") {
            for (int k = 0; k < 3; ++k)
                piece_.extent[2 * k + 1] = piece_.extent[2 * k] + static_cast<std::int64_t>(read_count("nodes")) - 1;
        } else if (keyword == "extent") {
            for (std::int64_t& bound : piece_.extent) bound = in_.integer(int32, "a bound of the extent");
        } else if (keyword == "origin" || keyword == "spacing" || keyword == "aspect_ratio") {
            for (double& number : keyword == "origin" ? data_.origin : data_.spacing)
                number = in_.number(float64, "a coordinate");
        } else if (keyword == "direction") {
            for (double& number : data_.direction) number = in_.number(float64, "an entry of the direction");
        } else {
            return false;
        }
        if (!geometry_keywords_.emplace(keyword).second) {
            in_.warn(fmt::format("a second section {} replaces the first, as it does in VTK", base::excerpt(keyword)));
        }
        return true;
    }

    // Attributes.

    /// Reads an array, and keeps it if it is of numbers and has a row for each point or cell.
    void read_field(Field field, std::string_view type, std::size_t rows) {
        if (field.columns == 0) in_.fail(fmt::format("{} has no components", base::excerpt(field.name)));
        columns_ = field.columns;
        const bool is_text =
            base::equal_ignoring_case(type, "string") || base::equal_ignoring_case(type, "utf8_string");
        if (is_text) skip_strings(rows * field.columns);
        if (!is_text) field.values = read_array(type, rows * field.columns, "values");
        if (is_text || fields_ == nullptr || rows != rows_) {
            return in_.warn(fmt::format("{} is {}, and is left out", base::excerpt(field.name),
                                        is_text ? "text" : "not on the points or cells"));
        }
        field.column_names = component_names_;
        if (number_type(type) == uint8) field.full_color = 255;
        fields_->push_back(std::move(field));
    }

    /// For an array that its keyword does not call a vector or the like: if it is of bytes, it may be a colour.
    void read_untyped_field(Field field, std::string_view type, std::size_t rows) {
        if (number_type(type) == uint8) field.use = Field::Use::color;
        read_field(std::move(field), type, rows);
    }

    /// In old files a structured grid has a list of its own, with 0 for each hidden point.
    void read_blanking() {
        const std::size_t count = read_count("points");
        const Values visible = read_array(in_.word(), count, "values");
        std::vector<std::uint8_t> ghosts(count);
        for (std::size_t i = 0; i < count; ++i) ghosts[i] = visible[i] == 0 ? vtk::hidden_point : 0;
        piece_.point_fields.push_back({.name = std::string(vtk::ghost_field), .values = Values::of(std::move(ghosts))});
    }

    void read_field_data() {
        in_.word();
        for (std::size_t left = in_.count(int32, "arrays"); left > 0; --left) {
            if (in_.take("null_array")) continue;
            Field field{.name = base::percent_decoded(in_.word())};
            field.columns = read_count("components");
            const std::size_t rows = read_count("rows");
            read_untyped_field(std::move(field), in_.word(), rows);
        }
    }

    void read_scalars() {
        Field field{.name = base::percent_decoded(in_.word()), .active = true};
        const std::string_view type = in_.word();
        if (in_.text().has_word()) field.columns = read_count("components");
        if (in_.take("lookup_table")) table_users_.emplace(in_.word(), std::pair(fields_, fields_->size()));
        read_untyped_field(std::move(field), type, rows_);
    }

    /// A table colours the first scalar that named it.
    void read_lookup_table() {
        const std::string_view name = in_.word();
        const Values values = read_values(uint8, 4 * read_count("colours"), "colour channels");
        const auto channel = [&](std::size_t i) {
            return values[i] > 0 ? static_cast<float>(std::min(values[i] / (binary_ ? 255 : 1), 1.0)) : 0.0F;
        };
        const auto user = table_users_.extract(name);
        if (!user || user.mapped().second >= user.mapped().first->size()) return;
        std::vector<Color>& colors = (*user.mapped().first)[user.mapped().second].colormap;
        for (std::size_t i = 0; i < values.count; i += 4)
            colors.push_back({channel(i), channel(i + 1), channel(i + 2)});
    }

    bool read_attribute(std::string_view keyword) {
        const auto columns = named<std::size_t>(keyword, {{"vectors", 3},
                                                          {"normals", 3},
                                                          {"tensors", 9},
                                                          {"tensors6", 6},
                                                          {"global_ids", 1},
                                                          {"pedigree_ids", 1},
                                                          {"edge_flags", 1}});
        const bool begins = keyword == "point_data" || keyword == "cell_data";
        if (fields_ == nullptr && !begins && keyword != "field") return false;
        if (begins) {
            fields_ = keyword == "point_data" ? &piece_.point_fields : &piece_.cell_fields;
            rows_ = read_count("rows");
        } else if (keyword == "field") {
            read_field_data();
        } else if (keyword == "scalars") {
            read_scalars();
        } else if (keyword == "lookup_table") {
            read_lookup_table();
        } else if (keyword == "color_scalars") {
            Field field{.name = base::percent_decoded(in_.word()),
                        .columns = read_count("channels"),
                        .use = Field::Use::color,
                        .active = true};
            read_field(std::move(field), binary_ ? "unsigned_char" : "float", rows_);
        } else if (columns || keyword == "texture_coordinates") {
            Field field{.name = base::percent_decoded(in_.word()),
                        .columns = columns ? *columns : read_count("components"),
                        .use = columns ? Field::Use::plain : Field::Use::uv};
            read_field(std::move(field), in_.word(), rows_);
        } else {
            return false;
        }
        return true;
    }

    Source& source_;
    MixedCursor in_;
    bool binary_ = false;
    DataSet data_;
    vtk::Piece piece_;
    std::set<std::string> geometry_keywords_;  ///< Those that were read.

    std::vector<Field>* fields_ = nullptr;  ///< Those of the points or the cells, once either has begun.
    std::size_t rows_ = 0;
    std::size_t columns_ = 1;  ///< Of the array that is being read.
    std::vector<std::string> component_names_;
    std::map<std::string_view, std::pair<std::vector<Field>*, std::size_t>> table_users_;
};

void read(Source& source, Scene& scene) { Reader(source).read(scene); }

}  // namespace
}  // namespace vtk_legacy

extern const Format vtk_legacy_format{
    .name = "VTK", .extensions = ".vtk", .recognise = vtk_legacy::recognise, .read = vtk_legacy::read};

}  // namespace pickscope::io
