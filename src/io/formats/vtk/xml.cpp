/// VTK's XML files of one data set: .vtu, .vtp, .vti, .vts and .vtr.
#include <fmt/core.h>

#include <map>
#include <pugixml.hpp>
#include <utility>

#include "base/encoding.hpp"
#include "io/formats.hpp"
#include "io/formats/vtk/arrays.hpp"
#include "io/formats/vtk/dataset.hpp"

namespace pickscope::io {

namespace vtk_xml {
namespace {

using Node = pugi::xml_node;
using vtk::DataSet;

/// In the order of `NumberType`, and of `DataSet::Kind`.
constexpr std::array<std::string_view, 10> type_names{"Int8",   "UInt8", "Int16",  "UInt16",  "Int32",
                                                      "UInt32", "Int64", "UInt64", "Float32", "Float64"};
constexpr std::array<std::string_view, 5> kind_names{"PolyData", "UnstructuredGrid", "ImageData", "RectilinearGrid",
                                                     "StructuredGrid"};

/// Cells may share a polyhedron's face, but all their faces together may be only so many times the list of faces.
constexpr std::size_t max_face_uses = 4;

std::string_view text_of(Node node, const char* attribute) { return node.attribute(attribute).value(); }

std::optional<NumberType> type_of(Node array) {
    const auto found = std::ranges::find(type_names, text_of(array, "type"));
    return found != type_names.end() ? std::optional(static_cast<NumberType>(found - type_names.begin()))
                                     : std::nullopt;
}

Likeness recognise(Source& source) {
    const std::string_view start = trim(source.text().substr(0, 4096));
    return start.starts_with('<') && start.find("<VTKFile") != std::string_view::npos ? Likeness::certain
                                                                                      : Likeness::none;
}

class Reader {
public:
    explicit Reader(Source& source) : source_(source), file_(parse()), decoder_(source, storage()) {}

    void read(Scene& scene) {
        const std::string_view type = text_of(file_, "type");
        const auto kind = std::ranges::find(kind_names, type);
        if (kind == kind_names.end()) {
            fail(file_, fmt::format("a VTK file of type {} is not supported; open the files that it lists",
                                    base::excerpt(type)));
        }
        data_.kind = static_cast<DataSet::Kind>(kind - kind_names.begin());
        const Node set = file_.child(std::string(type).c_str());
        read_numbers(set, "Origin", data_.origin);
        read_numbers(set, "Spacing", data_.spacing);
        read_numbers(set, "Direction", data_.direction);
        std::string names;
        for (const Node array : set.child("FieldData").children())
            names += (names.empty() ? "" : ", ") + base::excerpt(text_of(array, "Name"));
        if (!names.empty())
            source_.warn("what is not on the points or cells is left out: " + names.substr(0, 400), place_of(set));
        for (const Node piece : set.children("Piece")) data_.pieces.push_back(read_piece(piece));
        add_dataset(source_, scene, std::move(data_));
    }

private:
    static Place place_of(Node node) {
        return {static_cast<std::size_t>(std::max<std::ptrdiff_t>(node.offset_debug(), 0)), true};
    }
    [[noreturn]] void fail(Node node, std::string_view cause) { source_.fail(cause, place_of(node)); }

    /// Appended data need not be valid XML, so the parser sees the file only up to there.
    Node parse() {
        const std::string_view text = source_.text();
        const std::size_t tag = text.find("<AppendedData");
        if (tag == std::string_view::npos) {
            xml_ = text;
        } else {
            const std::size_t start = text.find('_', text.find('>', tag));
            if (start == std::string_view::npos)
                source_.fail("the appended data has no '_' at its start", Place{tag, true});
            xml_ = std::string(text.substr(0, start)) + "</AppendedData></VTKFile>";
            appended_ = text.substr(start + 1);
        }
        const pugi::xml_parse_result result = document_.load_buffer_inplace(
            xml_.data(), xml_.size(), pugi::parse_escapes | pugi::parse_cdata | pugi::parse_declaration,
            pugi::encoding_utf8);
        if (!result) {
            source_.fail(fmt::format("the XML is broken: {}", base::lower_case(result.description())),
                         Place{static_cast<std::size_t>(result.offset), true});
        }
        use_declared_encoding();
        const Node file = document_.child("VTKFile");
        if (file.empty()) source_.fail("there is no VTKFile element");
        return file;
    }

    /// Editors save in a code page and leave "UTF-8" standing, so only the name of a legacy one is believed.
    void use_declared_encoding() {
        const std::string name = base::lower_case(text_of(document_.first_child(), "encoding"));
        if (!source_.encoding && !name.starts_with("utf")) source_.encoding = CodePage::named(name);
    }

    vtk::Storage storage() {
        return {text_of(file_, "byte_order") == "BigEndian" ? std::endian::big : std::endian::little,
                text_of(file_, "header_type") == "UInt64" ? NumberType::uint64 : NumberType::uint32,
                std::string(text_of(file_, "compressor"))};
    }

    // Attributes.

    /// Leaves the numbers as they are if there is no such attribute.
    void read_numbers(Node node, const char* name, std::span<double> numbers) {
        if (node.attribute(name).empty()) return;
        const Values values =
            decoder_.parse(text_of(node, name), {.name = name, .count = numbers.size(), .place = place_of(node)});
        for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = values[i];
    }

    std::uint64_t count_of(Node node, const char* name, double fallback = 0, double most = max_elements) {
        const std::string_view text = trim(text_of(node, name));
        const double count = text.empty() ? fallback : parse_number(text).value_or(-1);
        if (!(count >= 0 && count <= most))
            fail(node, fmt::format("expected {} from 0 to {}, found {}", name, most, base::excerpt(text)));
        return static_cast<std::uint64_t>(count);
    }

    vtk::Extent extent_of(Node piece) {
        std::array<double, 6> bounds{0, -1};
        read_numbers(piece, "Extent", bounds);
        vtk::Extent extent{};
        for (std::size_t i = 0; i < 6; ++i)
            extent[i] = static_cast<std::int64_t>(std::abs(bounds[i]) < 1e18 ? bounds[i] : 1e18);
        return extent;
    }

    // Arrays.

    Values read_array(Node array, std::optional<std::uint64_t> count) {
        const std::optional<NumberType> type = type_of(array);
        if (!type)
            fail(array, fmt::format("expected a type of number, found {}", base::excerpt(text_of(array, "type"))));
        const vtk::ArrayDecoder::Wanted wanted{array.attribute("Name").as_string(array.parent().name()), *type, count,
                                               place_of(array)};
        if (count == 0) return {};

        const std::string_view format = text_of(array, "format");
        const std::string_view inside = array.text().get();
        if (format == "ascii" || format == "binary") source_.report(wanted.place);
        if (format == "ascii") return decoder_.parse(inside, wanted);
        if (format == "binary") return decoder_.decode(inside, true, wanted);
        if (format != "appended")
            fail(array, fmt::format("expected ascii, binary or appended, found {}", base::excerpt(format)));
        const std::size_t offset = count_of(array, "offset", -1, static_cast<double>(appended_.size()));
        source_.report({source_.text().size() - appended_.size() + offset, true});
        return decoder_.decode(appended_.substr(offset), text_of(file_.child("AppendedData"), "encoding") != "raw",
                               wanted);
    }

    static Node find_array(Node parent, const char* name) {
        return parent.find_child_by_attribute("DataArray", "Name", name);
    }

    Values read_named(Node parent, const char* name, std::optional<std::uint64_t> count) {
        if (count == 0) return {};
        const Node array = find_array(parent, name);
        if (array.empty()) fail(parent, fmt::format("there is no array '{}'", name));
        return read_geometry(array, count);
    }

    /// Reads an array of points or cells at the first step in time, and warns if a later step has another.
    Values read_geometry(Node array, std::optional<std::uint64_t> count) {
        Values first = read_array(array, count);
        Node before = array;
        for (Node later = array.next_sibling(); !later.empty() && !has_moving_geometry_; later = later.next_sibling()) {
            if (later.attribute("TimeStep").empty() || text_of(later, "Name") != text_of(array, "Name")) continue;
            if (step_of(later) == step_of(array) || is_unchanged(std::exchange(before, later), later)) continue;
            const Values other = read_array(later, {});
            has_moving_geometry_ = other.count != first.count;
            for (std::size_t i = 0; i < first.count && !has_moving_geometry_; ++i)
                has_moving_geometry_ = other[i] != first[i];
            if (has_moving_geometry_) {
                source_.warn("its points or cells change with time; all steps are shown on those of the first",
                             place_of(later));
            }
        }
        return first;
    }

    /// The first of the steps in time that an array holds for.
    std::int64_t step_of(Node array) {
        const std::string_view steps = trim(text_of(array, "TimeStep"));
        const double step = steps.empty() ? 0 : parse_number(steps.substr(0, steps.find(' '))).value_or(-1);
        if (!(step >= 0 && step <= max_elements))
            fail(array, fmt::format("expected a TimeStep, found {}", base::excerpt(steps)));
        return static_cast<std::int64_t>(step);
    }

    /// VTK appends an array only for the steps at which it has changed. The others have the same offset, or none.
    static bool is_unchanged(Node before, Node array) {
        const std::string_view offset = trim(text_of(array, "offset"));
        return text_of(before, "format") == "appended" && (offset.empty() || offset == trim(text_of(before, "offset")));
    }

    /// The ends, and as many items as the greatest of them says.
    vtk::Runs read_runs(Node parent, const char* items, const char* ends, std::optional<std::uint64_t> count) {
        vtk::Runs runs{.ends = read_named(parent, ends, count), .place = place_of(parent)};
        double size = 0;
        for (std::size_t i = 0; i < runs.ends.count; ++i) size = std::max(size, runs.ends[i]);
        if (size > max_elements) fail(parent, fmt::format("the offset {} is past the limit of {}", size, max_elements));
        runs.items = read_named(parent, items, static_cast<std::uint64_t>(size));
        return runs;
    }

    std::vector<Field> read_fields(Node parent, std::size_t rows) {
        std::vector<Field> fields;
        std::map<std::string, Node> latest_steps;
        for (const Node array : parent.children()) {
            if (array.type() != pugi::node_element) continue;
            Field field{.name = array.attribute("Name").value(), .columns = count_of(array, "NumberOfComponents", 1)};
            const std::optional<NumberType> type = type_of(array);
            if (!type || field.columns == 0) {
                source_.warn(fmt::format("{} is not of numbers, and is left out", base::excerpt(field.name)),
                             place_of(array));
                continue;
            }
            const std::int64_t step = step_of(array);
            const Node before = std::exchange(latest_steps[field.name], array);
            if (step > 0 && is_unchanged(before, array)) continue;
            field.values = read_array(array, rows * field.columns);
            field.active = field.name == text_of(parent, "Scalars");
            if (field.name == text_of(parent, "TCoords")) field.use = Field::Use::uv;
            if (type == NumberType::uint8) field.use = Field::Use::color;
            field.full_color = 255;
            for (std::size_t i = 0; i < std::min<std::size_t>(field.columns, 81); ++i) {
                field.column_names.emplace_back(text_of(array, fmt::format("ComponentName{}", i).c_str()));
            }
            field.name = step_name(field.name, step);
            fields.push_back(std::move(field));
        }
        return fields;
    }

    // Pieces.

    /// Since VTK 9.4 the faces of polyhedra are a list that the cells point into. This spells them out as before.
    vtk::Runs read_listed_faces(Node cells, std::size_t count) {
        const vtk::Runs faces = read_runs(cells, "face_connectivity", "face_offsets", {});
        const vtk::Runs owners = read_runs(cells, "polyhedron_to_faces", "polyhedron_offsets", count);
        const auto checked = [&](double value, std::size_t least, std::size_t end) {
            if (!(value >= static_cast<double>(least) && value < static_cast<double>(end))) {
                fail(cells, fmt::format("the faces of the polyhedra have the index {}, which is out of range", value));
            }
            return static_cast<std::size_t>(value);
        };
        std::vector<double> items;
        std::vector<double> ends;
        for (std::size_t at = 0; ends.size() < count; ends.push_back(static_cast<double>(items.size()))) {
            const std::size_t end = checked(owners.ends[ends.size()], at, owners.items.count + 1);
            if (at < end) items.push_back(static_cast<double>(end - at));
            for (; at < end; ++at) {
                const std::size_t face = checked(owners.items[at], 0, faces.ends.count);
                const std::size_t first = face == 0 ? 0 : checked(faces.ends[face - 1], 0, faces.items.count + 1);
                const std::size_t last = checked(faces.ends[face], first, faces.items.count + 1);
                items.push_back(static_cast<double>(last - first));
                for (std::size_t i = first; i < last; ++i) items.push_back(faces.items[i]);
                if (items.size() > max_face_uses * (faces.items.count + owners.items.count)) {
                    fail(cells, "too many polyhedra share their faces");
                }
            }
        }
        return {Values::of(std::move(items)), Values::of(std::move(ends)), owners.place};
    }

    /// Returns their number.
    std::size_t read_cells(Node node, vtk::Piece& piece) {
        if (data_.kind == DataSet::Kind::unstructured) {
            const std::size_t count = count_of(node, "NumberOfCells");
            const Node cells = node.child("Cells");
            piece.cells[0] = read_runs(cells.empty() ? node : cells, "connectivity", "offsets", count);
            piece.types = read_named(cells, "types", count);
            if (!find_array(cells, "faceoffsets").empty())
                piece.faces = read_runs(cells, "faces", "faceoffsets", count);
            if (!find_array(cells, "face_offsets").empty()) piece.faces = read_listed_faces(cells, count);
            return count;
        }
        std::size_t total = 0;
        for (std::size_t i = 0; i < 4; ++i) {
            const std::string name = std::array{"Verts", "Lines", "Polys", "Strips"}[i];
            const std::size_t count = count_of(node, ("NumberOf" + name).c_str());
            const Node cells = node.child(name.c_str());
            piece.cells[i] = read_runs(cells.empty() ? node : cells, "connectivity", "offsets", count);
            total += count;
        }
        return total;
    }

    vtk::Piece read_piece(Node node) {
        vtk::Piece piece{.place = place_of(node)};
        if (data_.has_extent()) piece.extent = extent_of(node);
        const std::size_t points = data_.has_extent() ? vtk::count_in(source_, piece.extent, false, piece.place)
                                                      : count_of(node, "NumberOfPoints");
        const std::size_t cells =
            data_.has_extent() ? vtk::count_in(source_, piece.extent, true, piece.place) : read_cells(node, piece);
        if (data_.kind == DataSet::Kind::rectilinear) {
            const Node first = node.child("Coordinates").child("DataArray");
            std::size_t k = 0;
            for (Node array = first; k < 3 && !array.empty(); array = array.next_sibling("DataArray")) {
                if (step_of(array) != step_of(first)) continue;
                piece.coordinates[k] = read_geometry(array, piece.extent[2 * k + 1] - piece.extent[2 * k] + 1);
                ++k;
            }
        } else if (data_.kind != DataSet::Kind::image && points > 0) {
            const Node array = node.child("Points").child("DataArray");
            if (array.empty()) fail(node, "the piece has no Points");
            piece.points = read_geometry(array, 3 * points);
        }
        piece.point_fields = read_fields(node.child("PointData"), points);
        piece.cell_fields = read_fields(node.child("CellData"), cells);
        return piece;
    }

    Source& source_;
    std::string xml_;
    std::string_view appended_;
    pugi::xml_document document_;
    Node file_;
    vtk::ArrayDecoder decoder_;
    DataSet data_;
    bool has_moving_geometry_ = false;
};

void read(Source& source, Scene& scene) { Reader(source).read(scene); }

}  // namespace
}  // namespace vtk_xml

extern const Format vtk_xml_format{.name = "VTK XML",
                                   .extensions = ".vtu .vtp .vti .vts .vtr",
                                   .recognise = vtk_xml::recognise,
                                   .read = vtk_xml::read};

}  // namespace pickscope::io
