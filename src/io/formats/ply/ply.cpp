/// PLY, as text and in both byte orders.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/encoding.hpp"
#include "io/formats.hpp"
#include "io/formats/ply/header.hpp"
#include "io/reading/large_integers.hpp"
#include "io/reading/materials.hpp"
#include "io/reading/memory.hpp"
#include "io/reading/records.hpp"
#include "io/reading/shapes.hpp"
#include "io/reading/text.hpp"

namespace pickscope::io {

namespace ply_reading {
namespace {

using ply::Property;

/// Lists of one length up to this become a scalar for each position.
constexpr std::size_t longest_unrolled_list = 64;

/// The items of a list property in all rows.
struct List {
    std::vector<double> items;
    std::vector<std::size_t> ends;
    LargeIntegers large;

    [[nodiscard]] std::span<const double> row(std::size_t i) const {
        const std::size_t begin = i == 0 ? 0 : ends[i - 1];
        return std::span(items).subspan(begin, ends[i] - begin);
    }
};

/// One element's data. The columns of `records` lie in the file, or in `parsed`.
struct Rows {
    Records records;
    std::vector<double> parsed;
    std::vector<std::pair<const Property*, List>> lists;

    /// Removes a list and returns it.
    std::optional<List> take_list(std::string_view name) {
        const auto named = [&](const auto& entry) { return base::equal_ignoring_case(entry.first->name, name); };
        const auto entry = std::ranges::find_if(lists, named);
        if (entry == lists.end()) return {};
        List list = std::move(entry->second);
        lists.erase(entry);
        return list;
    }
};

/// The two kinds of body, with the same members.
struct TextBody {
    TextCursor cursor;
    bool is_wrapped = false;  ///< Line ends count as blanks: a row may be split, and a line may hold several.
    std::optional<Place> spare_values;

    static std::size_t least_size(const Property& /*property*/) { return 2; }
    void start_row(const ply::Element& element, std::size_t row) {
        if (is_wrapped ? cursor.next_word() : cursor.next_line()) return;
        cursor.fail(fmt::format("the file ends after {} of its {} {}", row, element.count, element.rows_name));
    }
    void end_row() {
        if (!is_wrapped && cursor.has_word() && !spare_values) spare_values = cursor.place();
    }
    TextCursor& at_value() {
        if (is_wrapped) cursor.next_word();
        return cursor;
    }
    double number(const Property& property, LargeIntegers& large, std::size_t row) {
        if (is_integer(property.type)) return at_value().number(property.value_name, large, row);
        return at_value().number(property.value_name);
    }
    std::uint64_t list_size(const Property& /*property*/) { return at_value().count("the length of a list"); }
    void read_vertices(const Property& /*property*/, std::uint64_t size, std::size_t vertex_count, FaceList& faces) {
        for (; size > 0; --size) {
            const std::int64_t vertex = at_value().integer("a vertex index");
            faces.corners.push_back(checked_vertex(cursor, vertex, vertex_count));
        }
    }
    void finish() {
        // With no line ends to go by, only an exact fit shows that the values went to the right rows.
        if (is_wrapped && cursor.next_word()) cursor.fail("there are more values than the header counts");
        if (spare_values) {
            cursor.source().warn("this line, and maybe others, has spare values, which are ignored", spare_values);
        }
        if (cursor.next_line()) cursor.warn("the lines from here on are past the header's counts, and are ignored");
    }
};

struct BinaryBody {
    BinaryCursor cursor;

    static std::size_t least_size(const Property& p) { return size_of(p.length_type.value_or(p.type)); }
    void start_row(const ply::Element& /*element*/, std::size_t /*row*/) {}
    void end_row() {}
    double number(const Property& property, LargeIntegers& large, std::size_t row) {
        if (!is_64_bit_integer(property.type)) return cursor.number(property.type, "data");
        const Values one{property.type, cursor.order(), cursor.take(1, 8, "64-bit integers")};
        if (is_large(one[0])) large.note(row, one.type, one.data, one.order);
        return one[0];
    }
    std::uint64_t list_size(const Property& property) {
        const double size = cursor.number(property.length_type.value_or(NumberType::uint8), "data");
        if (!(size >= 0 && size <= static_cast<double>(cursor.left()))) {
            cursor.fail(fmt::format("a list cannot have {} items with {} bytes left", size, cursor.left()));
        }
        return static_cast<std::uint64_t>(size);
    }
    void read_vertices(const Property& property, std::uint64_t size, std::size_t vertex_count, FaceList& faces) {
        with_type(property.type, [&](auto zero) {
            const char* at = cursor.take(size, sizeof(zero), "vertex indices");
            for (std::size_t i = 0; i < size; ++i) {
                const auto vertex = decode<decltype(zero)>(at + i * sizeof(zero), cursor.order());
                faces.corners.push_back(checked_vertex(cursor, vertex, vertex_count));
            }
        });
    }
    void finish() const {
        // A last line end is common, and harmless.
        if (cursor.left() > 2) cursor.warn(fmt::format("{} spare bytes after the data are ignored", cursor.left()));
    }
};

class Reader {
public:
    Reader(Source& source, const ply::Header& header) : source_(source), header_(header) {
        const ply::Element* vertex = header.find("vertex");
        if (vertex == nullptr) source.fail("the header has no 'vertex' element");
        vertex_count_ = vertex->count;
    }

    template <class Body>
    void read(Body body) {
        for (const ply::Element& element : header_.elements) {
            Rows rows = read_rows(body, element);
            if (&element == header_.find("vertex")) {
                vertices_ = std::move(rows);
            } else if (&element == header_.find("face")) {
                face_rows_ = std::move(rows);
            } else if (&element == header_.find("edge")) {
                edge_rows_ = std::move(rows);
            } else if (&element == header_.find("tristrips")) {
                strip_rows_ = std::move(rows);
            } else if (element.count > 0) {
                source_.warn(
                    fmt::format("the element {} is not supported, and is skipped", base::excerpt(element.name)));
            }
        }
        body.finish();
    }

    void build(Scene& scene) {
        if (faces_.size() < face_rows_.records.count) source_.fail("the 'face' element has no list 'vertex_indices'");
        if (faces_.size() == 0) unroll_strips();
        vertices_.records.report = source_.stage(0, 0.5);
        const Array positions = take_positions().array();
        vertices_.records.report = source_.stage(0.5, 1);
        Shapes shapes = add_shapes(source_, scene, positions, faces_.faces(), take_edges());
        const std::optional<List> face_uvs = face_rows_.take_list("texcoord");
        const std::vector<std::uint32_t> textures = texture_numbers();

        const Properties found = add_rows(shapes.main, vertices_, {});
        if (shapes.lines) add_rows(*shapes.lines, edge_rows_, Element::edge);
        if (faces_.size() == 0) return;
        add_rows(shapes.main, face_rows_, Element::face);
        shapes.main.set_smooth(found.normal.has_value());
        add_textures(shapes.main, face_uvs ? add_corner_uvs(shapes.main, *face_uvs) : found.uv, textures);
    }

private:
    template <class Body>
    Rows read_rows(Body& body, const ply::Element& element) {
        std::size_t row_size = 0;
        for (const Property& property : element.properties) row_size += Body::least_size(property);
        source_.require_room(element.count, row_size, element.rows_name, body.cursor.place());
        if (row_size == 0) return {.records = {.count = element.count}};
        if constexpr (std::is_same_v<Body, BinaryBody>) {
            if (std::ranges::none_of(element.properties, &Property::is_list)) {
                return view_rows(body.cursor, element, row_size);
            }
        }
        return parse_rows(body, element);
    }

    /// Binary rows of one size need no parsing: the columns point into the file.
    static Rows view_rows(BinaryCursor& cursor, const ply::Element& element, std::size_t row_size) {
        Rows rows{.records = {.count = element.count}};
        const char* at = cursor.take(element.count, row_size, element.rows_name);
        for (const Property& property : element.properties) {
            rows.records.columns.push_back({property.name, property.type, at, row_size, property.type, cursor.order()});
            if (element.count > 0) at += size_of(property.type);
        }
        return rows;
    }

    template <class Body>
    Rows parse_rows(Body& body, const ply::Element& element) {
        Rows rows{.records = {.count = element.count}};
        const Property* corners = &element == header_.find("face") ? element.vertex_list() : nullptr;
        std::size_t width = 0;
        for (const Property& property : element.properties) {
            if (!property.is_list()) ++width;
            if (property.is_list() && &property != corners) rows.lists.emplace_back(&property, List{});
        }
        std::vector<LargeIntegers> large(width);
        reserve_large(rows.parsed, element.count * width);
        if (corners != nullptr) reserve_large(faces_.corners, 3 * element.count);

        for (std::size_t row = 0; row < element.count; ++row) {
            body.start_row(element, row);
            auto list = rows.lists.begin();
            auto large_of_column = large.begin();
            for (const Property& property : element.properties) {
                if (&property == corners) {
                    body.read_vertices(property, body.list_size(property), vertex_count_, faces_);
                    faces_.close();
                } else if (property.is_list()) {
                    read_list(body, property, (list++)->second);
                } else {
                    rows.parsed.push_back(body.number(property, *large_of_column++, row));
                }
            }
            body.end_row();
        }

        std::vector<Column>& columns = rows.records.columns;
        for (const Property& property : element.properties) {
            if (property.is_list()) continue;
            const std::size_t c = columns.size();
            const std::optional<Values> exact =
                element.count == 0 ? std::nullopt
                                   : large[c].restore(source_, property.name, &rows.parsed[c], element.count, width);
            columns.push_back(exact ? Column::of(property.name, *exact)
                                    : Column::of(property.name, rows.parsed, width, c, property.type));
        }
        return rows;
    }

    template <class Body>
    static void read_list(Body& body, const Property& property, List& list) {
        for (std::uint64_t left = body.list_size(property); left > 0; --left) {
            list.items.push_back(body.number(property, list.large, list.items.size()));
        }
        list.ends.push_back(list.items.size());
    }

    Numbers take_positions() {
        std::vector<Column> columns = vertices_.records.take({"x", "y", "z"});
        if (columns.empty()) columns = vertices_.records.take({"x", "y"});
        if (columns.empty()) source_.fail("the 'vertex' element has no properties 'x' and 'y'");
        return vertices_.records.gather(columns);
    }

    /// For indices that are checked after they were read: it names the row, not the place.
    struct RowOf {
        Source& source;
        std::string_view element;
        std::size_t row;

        [[noreturn]] void fail(std::string_view cause) const {
            source.fail(fmt::format("{} {}: {}", element, row, cause));
        }
    };

    std::vector<std::uint32_t> take_edges() {
        std::vector<double> ends = edge_rows_.records.doubles(edge_rows_.records.take({"vertex1", "vertex2"}));
        if (ends.empty()) {
            std::optional<List> list = edge_rows_.take_list("vertex_indices");
            if (!list) list = edge_rows_.take_list("vertex_index");
            if (list && common_length(*list) == 2) ends = std::move(list->items);
        }
        if (ends.empty() && edge_rows_.records.count > 0) {
            source_.warn("the element 'edge' has no 'vertex1' and 'vertex2', and is skipped");
        }
        std::vector<std::uint32_t> edges(ends.size());
        for (std::size_t i = 0; i < ends.size(); ++i) {
            edges[i] = checked_vertex(RowOf{source_, "edge", i / 2}, ends[i], vertex_count_);
        }
        return edges;
    }

    /// In a strip each vertex makes a triangle with the two before it, and -1 starts a new strip.
    void unroll_strips() {
        const List strips = strip_rows_.take_list("vertex_indices").value_or(List{});
        for (std::size_t row = 0; row < strips.ends.size(); ++row) {
            std::array<std::uint32_t, 3> last{};
            std::size_t length = 0;
            for (const double item : strips.row(row)) {
                length = item == -1 ? 0 : length + 1;
                if (length == 0) continue;
                last = {last[1], last[2], checked_vertex(RowOf{source_, "strip", row}, item, vertex_count_)};
                if (length < 3) continue;
                faces_.corners.insert(faces_.corners.end(), {last[1 - length % 2], last[length % 2], last[2]});
                faces_.close();
            }
        }
    }

    /// The length of all rows, or 0 if they differ.
    static std::size_t common_length(const List& list) {
        for (std::size_t i = 0; i < list.ends.size(); ++i) {
            if (list.row(i).size() != list.ends[0]) return 0;
        }
        return list.ends.empty() ? 0 : list.ends[0];
    }

    Properties add_rows(Structure& structure, Rows& rows, std::optional<Element> on) {
        for (const auto& [property, list] : rows.lists) {
            const std::size_t length = common_length(list);
            if (list.items.empty()) continue;
            if (length == 0 || length > longest_unrolled_list ||
                rows.records.columns.size() + length > ply::max_properties) {
                source_.warn(
                    fmt::format("the list {} is long or uneven, and is skipped", base::excerpt(property->name)));
                continue;
            }
            const auto exact = list.large.restore(source_, property->name, list.items.data(), list.items.size());
            for (std::size_t k = 0; k < length; ++k) {
                const std::string name = fmt::format("{}_{}", property->name, k);
                rows.records.columns.push_back(exact ? Column::of(name, *exact, length, k)
                                                     : Column::of(name, list.items, length, k, property->type));
            }
        }
        return add_properties(structure, std::move(rows.records), on);
    }

    /// A face whose list has another length than two for each corner gets NaN.
    std::optional<Quantity> add_corner_uvs(Structure& mesh, const List& list) const {
        if (list.items.empty()) return {};
        std::vector<double> uvs(2 * faces_.corners.size(), std::nan(""));
        for (std::size_t face = 0; face < faces_.size(); ++face) {
            const std::span<const double> row = list.row(face);
            if (row.size() == 2 * (faces_.begin(face + 1) - faces_.begin(face))) {
                std::ranges::copy(row, uvs.data() + 2 * faces_.begin(face));
            } else if (!row.empty()) {
                source_.warn("some 'texcoord' lists do not have two numbers for each corner, and are ignored");
            }
        }
        const std::string name = free_name(mesh, "uv", Element::corner);
        return mesh.add_uv(name, {uvs.data(), faces_.corners.size(), 2}, Element::corner);
    }

    /// Which of the header's textures each face has. One past the last stands for none.
    [[nodiscard]] std::vector<std::uint32_t> texture_numbers() const {
        if (header_.textures.empty()) return {};
        Records records = face_rows_.records;
        const auto none = static_cast<double>(header_.textures.size());
        std::vector<std::uint32_t> numbers;
        for (const double number : records.doubles(records.take({"texnumber"}))) {
            numbers.push_back(static_cast<std::uint32_t>(number >= 0 && number < none ? number : none));
        }
        numbers.resize(faces_.size());
        return numbers;
    }

    void add_textures(Structure& mesh, const std::optional<Quantity>& uv, const std::vector<std::uint32_t>& numbers) {
        if (header_.textures.empty()) return;
        FileFinder finder(source_);
        std::vector<Material> materials;
        materials.reserve(header_.textures.size());
        for (const std::string_view name : header_.textures) {
            materials.push_back({.texture = find_texture(source_, finder, name)});
        }
        materials.emplace_back();
        add_materials(source_, mesh, faces_, uv, materials, numbers);
    }

    Source& source_;
    const ply::Header& header_;
    std::size_t vertex_count_ = 0;
    Rows vertices_;
    Rows face_rows_;
    Rows edge_rows_;
    Rows strip_rows_;
    FaceList faces_;
};

Likeness recognise(Source& source) {
    TextCursor text(source);
    const bool is_ply = text.next_line() && base::equal_ignoring_case(text.word(), "ply") && !text.has_word();
    return is_ply ? Likeness::certain : Likeness::none;
}

void read(Source& source, Scene& scene) {
    TextCursor text(source);
    const ply::Header header = ply::read_header(source, text);
    std::optional<Reader> reader;
    if (header.byte_order) {
        reader.emplace(source, header).read(BinaryBody{{source, header.binary_start, *header.byte_order}});
    } else {
        read_lines_or_wrapped([&](bool is_wrapped) {
            reader.emplace(source, header).read(TextBody{text, is_wrapped});
        });
    }
    reader->build(scene);
}

}  // namespace
}  // namespace ply_reading

extern const Format ply_format{
    .name = "PLY", .extensions = ".ply", .recognise = ply_reading::recognise, .read = ply_reading::read};

}  // namespace pickscope::io
