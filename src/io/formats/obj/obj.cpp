/// Wavefront OBJ. The whole file is one structure, with its objects, groups and materials as face data.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/encoding.hpp"
#include "io/formats.hpp"
#include "io/formats/obj/mtl.hpp"
#include "io/reading/records.hpp"
#include "io/reading/shapes.hpp"
#include "io/reading/text.hpp"

namespace pickscope::io {

namespace obj {
namespace {

constexpr Syntax syntax{.comments = true, .continuation = true};
constexpr std::uint32_t none = 0xFFFF'FFFF;

/// The rows of the `v`, `vt` or `vn` lines, which faces name by number.
class Pool {
public:
    Pool(std::string_view name, std::size_t width) : name_(name), width_(width) {}

    std::vector<double> values;

    [[nodiscard]] std::size_t size() const { return values.size() / width_; }

    /// Reads an index, which counts from 1 or back from the latest row, and returns it 0-based.
    std::uint32_t read_index(TextCursor& text) {
        const std::int64_t index = text.integer("an index", '/');
        if (index > greatest_) {
            greatest_ = index;
            greatest_place_ = text.place();
        }
        if (index > 0) return static_cast<std::uint32_t>(index - 1);
        if (index == 0) text.fail(fmt::format("there is no {} 0: OBJ numbers them from 1", name_));
        const auto rows = static_cast<std::int64_t>(size());
        if (-index > rows) text.fail(fmt::format("there is no {} {}: only {} come before it", name_, index, rows));
        return static_cast<std::uint32_t>(rows + index);
    }

    /// A face may come before its vertices, so indices can be checked only at the end.
    void check_indices(Source& source) const {
        if (static_cast<std::size_t>(greatest_) <= size()) return;
        source.fail(fmt::format("there is no {} {}: the file has {}", name_, greatest_, size()), greatest_place_);
    }

    /// Whether two rows, either of which may be `none`, hold the same numbers.
    [[nodiscard]] bool same(std::uint32_t a, std::uint32_t b) const {
        if (a == b || a == none || b == none) return a == b;
        const double* row = &values[a * width_];
        return std::equal(row, row + width_, &values[b * width_]);
    }

    /// The rows of these numbers, with NaN for `none`.
    [[nodiscard]] Numbers rows(const std::vector<std::uint32_t>& indices) const {
        Numbers rows{.doubles = std::vector(indices.size() * width_, std::nan("")), .columns = width_};
        for (std::size_t i = 0; i < indices.size(); ++i) {
            if (indices[i] != none) std::copy_n(&values[indices[i] * width_], width_, &rows.doubles[i * width_]);
        }
        return rows;
    }

private:
    std::string_view name_;
    std::size_t width_;
    std::int64_t greatest_ = 0;
    Place greatest_place_;
};

/// UVs or normals, which have indices of their own.
struct Attribute {
    Pool pool;
    std::vector<std::uint32_t> of_corner;  ///< It ends at the last corner that has one.

    void read_index(TextCursor& text, std::size_t corner) {
        if (of_corner.size() != corner) of_corner.resize(corner, none);
        of_corner.push_back(pool.read_index(text));
    }
};

/// An attribute's rows on the vertices, or on the corners if those of a vertex differ.
struct Placed {
    Numbers rows;
    std::optional<Element> on;  ///< Unset for the vertices.
    double shared = 1;          ///< The share of corners that have the same row as their vertex's first corner.
};

/// The names that `o`, `g` and `usemtl` give to what follows.
struct Names {
    Labels objects;
    Labels groups;
    Labels materials;

    void add_to(Source& source, Structure& structure, Element on) const {
        objects.add_to(source, structure, "object", on);
        groups.add_to(source, structure, "group", on);
        materials.add_to(source, structure, "material", on);
    }
};

class Reader {
public:
    explicit Reader(Source& source) : source_(source), text_(source, syntax), library_(source) {}

    void read() {
        while (text_.next_line()) {
            const std::string_view keyword = text_.word();
            if (!read_statement(keyword) && !read_statement(base::lower_case(keyword))) skip_statement(keyword);
        }
        vertices_.check_indices(source_);
        for (Attribute* attribute : {&uvs_, &normals_}) {
            if (attribute->pool.size() > 0) {
                attribute->pool.check_indices(source_);
            } else if (!attribute->of_corner.empty()) {
                source_.warn("faces name UVs or normals, but the file has none");
            }
        }
    }

    void build(Scene& scene) {
        Shapes shapes =
            add_shapes(source_, scene, {vertices_.values.data(), vertices_.size(), 3}, faces_.faces(), edges_);
        Structure& main = shapes.main;
        add_properties(main, vertex_tails_.records(vertices_.size()));
        if (const auto normals = place(normals_)) {
            main.add_vector("normal", normals->rows.array(), normals->on);
            // Shading blends normals at vertices, which would round off the creases of a model that has many.
            if (faces_.size() > 0) main.set_smooth(normals->shared > 0.9);
        }
        std::optional<Quantity> uv;
        if (const auto uvs = place(uvs_)) uv = main.add_uv("uv", uvs->rows.array(), uvs->on);

        if (faces_.size() > 0) add_face_data(main, uv);
        if (shapes.lines) add_line_data(*shapes.lines);
        if (!points_.empty() && main.kind() != StructureKind::cloud) add_points(scene);
    }

private:
    bool read_statement(std::string_view keyword) {
        if (keyword == "v") {
            read_vertex();
        } else if (keyword == "f") {
            read_face();
        } else if (keyword == "vt") {
            read_uv();
        } else if (keyword == "vn") {
            for (int k = 0; k < 3; ++k) normals_.pool.values.push_back(text_.number("a normal's component"));
            text_.expect_line_end();
        } else if (keyword == "l") {
            read_line();
        } else if (keyword == "p") {
            while (text_.has_word()) points_.push_back(read_lone_vertex());
        } else if (keyword == "o") {
            read_name(&Names::objects);
        } else if (keyword == "g") {
            read_name(&Names::groups);
        } else if (keyword == "usemtl") {
            read_name(&Names::materials);
        } else if (keyword == "s") {
            const std::string_view group = text_.word();
            smoothing_groups_.start(group == "off" || group == "0" ? "" : group, faces_.size());
        } else if (keyword == "mtllib") {
            library_.read(text_);
        } else {
            return false;
        }
        return true;
    }

    /// Skipping a damaged vertex or face would renumber all that follow, so only words can be skipped.
    void skip_statement(std::string_view keyword) {
        const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; };
        const bool is_damaged =
            keyword.size() > 1 && (keyword[0] == 'v' || keyword[0] == 'f') && !is_letter(keyword[1]);
        if (is_damaged) text_.fail_expecting("a keyword and then a space", keyword);
        text_.warn(fmt::format("{} lines are not supported, and are skipped", base::excerpt(keyword)));
    }

    void read_vertex() {
        const std::size_t index = vertices_.values.size() / 3;
        for (int k = 0; k < 3; ++k) vertices_.values.push_back(text_.number("a coordinate"));
        std::array<double, 4> tail{};
        std::size_t size = 0;
        while (size < tail.size() && text_.has_word()) tail[size++] = text_.number("a weight or a colour's channel");
        if (text_.has_word() || !vertex_tails_.set(index, {tail.data(), size})) {
            text_.warn("this vertex, and maybe others, has values that are no weight or colour, which are ignored");
        }
    }

    void read_uv() {
        uvs_.pool.values.push_back(text_.number("a texture coordinate"));
        uvs_.pool.values.push_back(text_.has_word() ? text_.number("a texture coordinate") : 0);
        if (text_.has_word() && text_.number("a texture coordinate") != 0) {
            text_.warn("third texture coordinates are ignored");
        }
        text_.expect_line_end();
    }

    void read_face() {
        do {
            const std::size_t corner = faces_.corners.size();
            faces_.corners.push_back(vertices_.read_index(text_));
            if (!text_.take('/')) continue;
            if (!text_.take('/')) {
                if (text_.inside_word()) uvs_.read_index(text_, corner);
                if (!text_.take('/')) continue;
            }
            if (text_.inside_word()) normals_.read_index(text_, corner);
        } while (text_.has_word());
        if (faces_.corners.size() < faces_.begin(faces_.size()) + 3) {
            text_.warn("this face, and maybe others, has fewer than three vertices; it keeps its number");
        }
        faces_.close();
    }

    /// A vertex of a line or point, without the UV that it may name.
    std::uint32_t read_lone_vertex() {
        const std::uint32_t vertex = vertices_.read_index(text_);
        if (text_.take('/') && text_.inside_word()) text_.word();
        return vertex;
    }

    void read_line() {
        std::uint32_t from = read_lone_vertex();
        do {
            const std::uint32_t to = text_.has_word() ? read_lone_vertex() : from;
            edges_.insert(edges_.end(), {from, to});
            line_of_edge_.push_back(line_count_);
            from = to;
        } while (text_.has_word());
        ++line_count_;
    }

    void read_name(Labels Names::*labels) {
        const std::string_view name = text_.rest();
        (face_names_.*labels).start(name, faces_.size());
        (edge_names_.*labels).start(name, line_of_edge_.size());
    }

    std::optional<Placed> place(Attribute& attribute) {
        const Pool& pool = attribute.pool;
        if (pool.size() == 0) return {};
        if (attribute.of_corner.empty()) {
            // Clouds pair them with the vertices by order.
            if (pool.size() == vertices_.size()) {
                return Placed{{.doubles = pool.values, .columns = pool.values.size() / pool.size()}};
            }
            source_.warn("there are UVs or normals that no face uses, which are ignored");
            return {};
        }

        std::vector<std::uint32_t>& of_corner = attribute.of_corner;
        of_corner.resize(faces_.corners.size(), none);
        std::vector<std::uint32_t> of_vertex(vertices_.size(), none);
        for (std::size_t c = of_corner.size(); c-- > 0;) of_vertex[faces_.corners[c]] = of_corner[c];
        std::size_t shared = 0;
        for (std::size_t c = 0; c < of_corner.size(); ++c) {
            shared += pool.same(of_vertex[faces_.corners[c]], of_corner[c]) ? 1 : 0;
        }
        if (shared == of_corner.size()) return Placed{pool.rows(of_vertex)};
        const double share = static_cast<double>(shared) / static_cast<double>(of_corner.size());
        return Placed{pool.rows(of_corner), Element::corner, share};
    }

    void add_face_data(Structure& mesh, const std::optional<Quantity>& uv) {
        face_names_.add_to(source_, mesh, Element::face);
        if (smoothing_groups_.resolve(source_, faces_.size()).names.size() > 1) {
            smoothing_groups_.add_to(source_, mesh, "smoothing_group", Element::face);
        }
        const Labels::Resolved used = face_names_.materials.resolve(source_, faces_.size());
        if (!used.names.empty()) {
            add_materials(source_, mesh, faces_, uv, library_.find(used.names), used.of_element);
        } else if (const std::optional<Material> only = library_.find_unnamed()) {
            add_materials(source_, mesh, faces_, uv, {&*only, 1}, std::vector<std::uint32_t>(faces_.size()));
        }
    }

    void add_line_data(Structure& curves) const {
        edge_names_.add_to(source_, curves, Element::edge);
        if (line_count_ == line_of_edge_.size()) return;
        curves.add_scalar("line", line_of_edge_, Element::edge).set_scalar_type(ScalarType::categorical);
    }

    void add_points(Scene& scene) const {
        Structure cloud = scene.add_points(source_.name() + " points", vertices_.rows(points_).array());
        cloud.add_scalar("vertex", points_);
        cloud.set_visible(false);
    }

    Source& source_;
    TextCursor text_;
    MaterialLibrary library_;
    Pool vertices_{"vertex", 3};
    RowTails vertex_tails_{"w"};
    Attribute uvs_{{"UV", 2}};
    Attribute normals_{{"normal", 3}};
    FaceList faces_;
    Names face_names_;
    Labels smoothing_groups_;
    std::vector<std::uint32_t> edges_;
    std::vector<std::uint32_t> line_of_edge_;
    std::uint32_t line_count_ = 0;
    Names edge_names_;
    std::vector<std::uint32_t> points_;
};

/// OBJ has no signature, but a vertex comes soon.
Likeness recognise(Source& source) {
    TextCursor text(source, syntax);
    for (int line = 0; line < 100 && text.next_line(); ++line) {
        if (text.word() == "v" && parse_number(text.word())) return Likeness::plausible;
    }
    return Likeness::none;
}

void read(Source& source, Scene& scene) {
    Reader reader(source);
    reader.read();
    reader.build(scene);
}

}  // namespace
}  // namespace obj

extern const Format obj_format{.name = "OBJ", .extensions = ".obj", .recognise = obj::recognise, .read = obj::read};

}  // namespace pickscope::io
