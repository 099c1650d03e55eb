/// Geomview's OFF, as text.
#include <fmt/core.h>

#include "base/encoding.hpp"
#include "io/formats.hpp"
#include "io/reading/memory.hpp"
#include "io/reading/records.hpp"
#include "io/reading/shapes.hpp"
#include "io/reading/text.hpp"

namespace pickscope::io {

namespace off {
namespace {

constexpr Syntax syntax{.comments = true};

/// What the letters of `[ST][C][N][4][n]OFF` say about each vertex.
struct Keyword {
    bool uv = false;
    bool normal = false;
    bool homogeneous = false;
    bool states_dimension = false;
};

/// Takes the keyword, and no counts that are glued to it. If there is none, the cursor stays.
std::optional<Keyword> take_keyword(TextCursor& text) {
    Place place = text.place();
    const std::string_view word = text.word();
    const std::size_t size = base::lower_case(word.substr(0, 9)).find("off");
    const std::string_view letters = word.substr(0, size);
    const bool is_keyword = size != std::string::npos && letters.find_first_not_of("STCN4nstc") == std::string::npos &&
                            word.find_first_not_of("0123456789", size + 3) == std::string::npos;
    if (is_keyword) place.offset += size + 3;
    text.move_to(place);
    if (!is_keyword) return {};

    const auto has = [&](std::string_view any) { return letters.find_first_of(any) != std::string::npos; };
    return Keyword{.uv = has("Ss"), .normal = has("N"), .homogeneous = has("4"), .states_dimension = has("n")};
}

Likeness recognise(Source& source) {
    TextCursor text(source, syntax);
    if (!text.next_line() || !take_keyword(text)) return Likeness::none;
    // A binary STL's title could start with the word.
    return source.text().substr(0, 84).find('\0') == std::string::npos ? Likeness::certain : Likeness::plausible;
}

/// How vertices and faces lie on the lines. A colour is whatever follows one on its last line.
enum class Layout : std::uint8_t {
    lines,   ///< One on each line.
    split,   ///< Each starts a line, and may go on over more.
    stream,  ///< Line ends count as blanks, and so there can be no colours.
};

class Reader {
public:
    Reader(Source& source, Layout layout) : source_(source), text_(source, syntax), layout_(layout) {}

    void read() {
        read_header();
        for (std::size_t i = 0; i < vertex_count_; ++i) read_vertex(i);
        for (std::size_t i = 0; i < face_count_; ++i) read_face(i);
        // Where records are not lines, only an exact fit shows that the numbers went to the right ones.
        if (layout_ != Layout::lines && text_.next_word()) text_.fail("there are more numbers than the header counts");
        if (layout_ == Layout::stream && face_count_ == 0)
            text_.fail("with no faces, a vertex needs a line of its own");
        if (no_color_) source_.warn("this line, and maybe others, has values that are no colour", no_color_);
        if (text_.next_line()) text_.warn("the lines from here on are past the header's counts, and are ignored");
    }

    void build(Scene& scene) {
        Structure structure = add_shapes(source_, scene, hand_over(std::move(positions_), 3), faces_.faces()).main;
        Records vertices = vertex_colors_.records(vertex_count_);
        for (std::size_t k = 0; k < 3 && keyword_.normal; ++k) {
            vertices.columns.push_back(Column::of(std::array{"nx", "ny", "nz"}[k], normals_, 3, k));
        }
        for (std::size_t k = 0; k < 2 && keyword_.uv; ++k) {
            vertices.columns.push_back(Column::of(std::array{"s", "t"}[k], uvs_, 2, k));
        }
        add_properties(structure, std::move(vertices));
        if (face_count_ == 0) return;
        add_properties(structure, face_colors_.records(face_count_), Element::face);
        structure.set_smooth(keyword_.normal);
    }

private:
    void read_header() {
        text_.next_line();
        keyword_ = take_keyword(text_).value_or(Keyword{});
        const Place after_keyword = text_.place();
        if (base::equal_ignoring_case(text_.word(), "binary"))
            text_.fail("binary OFF is not supported; save it as text");
        text_.move_to(after_keyword);

        const auto next_count = [&](std::string_view what) {
            text_.next_word();
            return text_.count(what);
        };
        if (keyword_.states_dimension) dimension_ = next_count("the dimension");
        if (dimension_ != 2 && dimension_ != 3) text_.fail(fmt::format("{} dimensions cannot be drawn", dimension_));
        vertex_count_ = next_count("the number of vertices");
        face_count_ = next_count("the number of faces");
        if (layout_ == Layout::stream) next_count("the number of edges");
        source_.require_room(vertex_count_, 2 * dimension_, "vertices", text_.place());
        source_.require_room(face_count_, 2, "faces", text_.place());
        reserve_large(positions_, 3 * vertex_count_);
        reserve_large(faces_.corners, 3 * face_count_);
    }

    void start_row(std::size_t index, std::size_t count, std::string_view what) {
        if (layout_ == Layout::stream ? text_.next_word() : text_.next_line()) return;
        text_.fail(fmt::format("the file ends after {} of its {} {}", index, count, what));
    }

    TextCursor& at_value() {
        if (layout_ != Layout::lines) text_.next_word();
        return text_;
    }

    void read_vertex(std::size_t index) {
        start_row(index, vertex_count_, "vertices");
        Vec3 position{};
        for (std::size_t k = 0; k < dimension_; ++k) position[k] = at_value().number("a coordinate");
        const double w = keyword_.homogeneous ? at_value().number("a homogeneous coordinate") : 1;
        for (const double coordinate : position) positions_.push_back(coordinate / w);
        for (int k = 0; k < 3 && keyword_.normal; ++k) normals_.push_back(at_value().number("a normal's component"));

        read_tail();
        if (keyword_.uv) {
            if (tail_.size() < 2) text_.fail_expecting("a texture coordinate", {});
            uvs_.insert(uvs_.end(), tail_.end() - 2, tail_.end());
            tail_.resize(tail_.size() - 2);
        }
        keep_color(vertex_colors_, index);
    }

    void read_face(std::size_t index) {
        start_row(index, face_count_, "faces");
        for (std::uint64_t left = text_.count("a face's number of vertices"); left > 0; --left) {
            const std::int64_t vertex = at_value().integer("a vertex index");
            faces_.corners.push_back(checked_vertex(text_, vertex, vertex_count_));
        }
        faces_.close();
        read_tail();
        keep_color(face_colors_, index);
    }

    void read_tail() {
        tail_.clear();
        while (layout_ != Layout::stream && text_.has_word()) tail_.push_back(text_.number("a colour's channel"));
    }

    /// Colours are taken wherever they appear: many files do not declare them.
    void keep_color(RowTails& colors, std::size_t index) {
        if (!colors.set(index, tail_) && !no_color_) no_color_ = text_.place();
    }

    Source& source_;
    TextCursor text_;
    Layout layout_;
    std::optional<Place> no_color_;  ///< The first line that ends in numbers that make no colour.
    Keyword keyword_;
    std::size_t dimension_ = 3;
    std::size_t vertex_count_ = 0;
    std::size_t face_count_ = 0;
    std::vector<double> positions_;
    std::vector<double> normals_;
    std::vector<double> uvs_;
    std::vector<double> tail_;
    RowTails vertex_colors_{"color_index"};
    RowTails face_colors_{"color_index"};
    FaceList faces_;
};

void read(Source& source, Scene& scene) {
    std::optional<Reader> reader;
    read_lines_or_wrapped([&](bool is_wrapped) {
        if (!is_wrapped) return reader.emplace(source, Layout::lines).read();
        read_lines_or_wrapped(
            [&](bool is_stream) { reader.emplace(source, is_stream ? Layout::stream : Layout::split).read(); });
    });
    reader->build(scene);
}

}  // namespace
}  // namespace off

extern const Format off_format{
    .name = "OFF", .extensions = ".off .coff .noff", .recognise = off::recognise, .read = off::read};

}  // namespace pickscope::io
