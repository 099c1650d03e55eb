/// STL, text and binary. Facet i is face i, with the vertices 3i to 3i + 2 of its own.
#include <fmt/core.h>

#include <algorithm>

#include "base/encoding.hpp"
#include "base/parallel.hpp"
#include "io/formats.hpp"
#include "io/reading/memory.hpp"
#include "io/reading/records.hpp"
#include "io/reading/shapes.hpp"
#include "io/reading/text.hpp"

namespace pickscope::io {

namespace stl {
namespace {

constexpr std::size_t title_size = 80;
constexpr std::size_t header_size = 84;
constexpr std::size_t facet_size = 50;  ///< A normal, three vertices and a 16-bit attribute.
constexpr auto little = std::endian::little;

bool has_binary_size(std::string_view bytes) {
    if (bytes.size() <= header_size) return false;
    return bytes.size() == header_size + facet_size * decode<std::uint32_t>(bytes.data() + title_size, little);
}

/// Many binary files start with "solid" too, but their count has a zero byte, and they spell out no vertex.
bool is_text(Source& source) {
    if (has_binary_size(source.bytes())) return false;
    const std::string start = base::lower_case(trim(source.text().substr(0, 1024)));
    if (start.find("facet") != std::string::npos && start.find("vertex") != std::string::npos) return true;
    const std::string_view count = source.bytes().substr(std::min(title_size, source.bytes().size()), 4);
    return start.starts_with("solid") && count.find('\0') == std::string_view::npos;
}

Likeness recognise(Source& source) {
    if (has_binary_size(source.bytes())) return Likeness::certain;
    if (!is_text(source)) return Likeness::none;
    TextCursor text(source);
    text.next_line();
    return base::equal_ignoring_case(text.word(), "solid") ? Likeness::certain : Likeness::plausible;
}

template <class Real>
void add_normals(Structure& mesh, std::vector<Real> normals) {
    // Zeros are how a file says that it has none.
    if (std::ranges::all_of(normals, [](Real value) { return value == 0; })) return;
    mesh.add_vector("normal", hand_over(std::move(normals), 3), Element::face);
}

/// Two conventions put 5-bit colours in the attribute. Materialise's, marked by "COLOR=" and a default colour in the
/// title, has red lowest and clears the top bit. VisCAM's has blue lowest and sets it.
void add_attributes(Structure& mesh, std::string_view title, const std::vector<std::uint16_t>& attributes) {
    const std::size_t mark = title.substr(0, title_size - 3).find("COLOR=");
    const bool materialise = mark != std::string_view::npos;
    const auto has_color = [&](std::uint16_t bits) { return (bits >= 0x8000) != materialise; };
    if (std::ranges::all_of(attributes, [](std::uint16_t bits) { return bits == 0; })) return;
    if (!materialise && std::ranges::none_of(attributes, has_color)) {
        mesh.add_scalar("attribute", attributes, Element::face);
        return;
    }

    std::array<std::uint8_t, 3> fallback{204, 204, 204};
    if (materialise) std::memcpy(fallback.data(), title.data() + mark + 6, fallback.size());
    std::vector colors(attributes.size(), fallback);
    for (std::size_t i = 0; i < colors.size(); ++i) {
        if (!has_color(attributes[i])) continue;
        for (int c = 0; c < 3; ++c) {
            colors[i][materialise ? c : 2 - c] = static_cast<std::uint8_t>((attributes[i] >> 5 * c & 31) * 255 / 31);
        }
    }
    mesh.add_color("color", colors, Element::face).set_visible(true);
}

void read_binary(Source& source, Scene& scene) {
    if (source.bytes().size() < header_size) {
        source.fail("the file neither starts with 'solid' nor has the 84 bytes of a binary STL header",
                    Place{.offset = source.bytes().size()});
    }
    BinaryCursor cursor(source, title_size, little);
    std::size_t count = cursor.read<std::uint32_t>("header");
    if (count == 0 && cursor.left() >= facet_size) {
        count = cursor.left() / facet_size;
        cursor.warn(fmt::format("the header counts no facets; the {} that the file holds are read", count));
    }
    const char* facets = cursor.take(count, facet_size, "facets");
    if (cursor.left() > 0) cursor.warn(fmt::format("{} spare bytes after the last facet are ignored", cursor.left()));

    auto positions = large_vector<float>(9 * count);
    auto normals = large_vector<float>(3 * count);
    auto corners = large_vector<std::uint32_t>(3 * count);
    auto attributes = large_vector<std::uint16_t>(count);
    base::parallel_for(count, 1 << 14, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            const char* facet = facets + i * facet_size;
            decode_all(facet, little, std::span(normals).subspan(3 * i, 3));
            decode_all(facet + 12, little, std::span(positions).subspan(9 * i, 9));
            attributes[i] = decode<std::uint16_t>(facet + 48, little);
            for (std::size_t k = 3 * i; k < 3 * i + 3; ++k) corners[k] = static_cast<std::uint32_t>(k);
        }
    });
    source.report(cursor.place());

    Structure mesh =
        add_shapes(source, scene, hand_over(std::move(positions), 3), Array(corners.data(), count, 3)).main;
    add_normals(mesh, std::move(normals));
    add_attributes(mesh, source.bytes().substr(0, title_size), attributes);
}

class TextReader {
public:
    explicit TextReader(Source& source) : source_(source), text_(source) {}

    void read(Scene& scene) {
        bool in_solid = false;
        for (bool more = text_.next_line(); more; more = text_.next_word()) {
            const std::string_view keyword = text_.word();
            if (base::equal_ignoring_case(keyword, "facet")) {
                read_facet();
            } else if (base::equal_ignoring_case(keyword, "solid")) {
                solids_.start(text_.rest(), faces_.size());
                in_solid = true;
            } else if (base::equal_ignoring_case(keyword, "endsolid") || base::equal_ignoring_case(keyword, "end")) {
                text_.rest();
                in_solid = false;
            } else if (base::equal_ignoring_case(keyword, "color")) {
                text_.warn("'color' lines are not supported, and are ignored");
                text_.rest();
            } else {
                text_.fail_expecting("'solid', 'facet' or 'endsolid'", keyword);
            }
        }
        if (in_solid) text_.warn("there is no 'endsolid', so the file may be cut short");

        Structure mesh = add_shapes(source_, scene, hand_over(std::move(positions_), 3), faces_.faces()).main;
        add_normals(mesh, std::move(normals_));
        solids_.add_to(source_, mesh, "solid", Element::face);
    }

private:
    std::string_view next_keyword() {
        text_.next_word();
        return text_.word();
    }

    void read_facet() {
        normals_.resize(normals_.size() + 3);
        for (std::string_view keyword = next_keyword();; keyword = next_keyword()) {
            const auto is = [&](std::string_view name) { return base::equal_ignoring_case(keyword, name); };
            if (is("vertex")) {
                faces_.corners.push_back(static_cast<std::uint32_t>(positions_.size() / 3));
                for (int k = 0; k < 3; ++k) positions_.push_back(text_.number("a coordinate"));
            } else if (is("normal")) {
                if (!text_.has_word()) continue;
                for (double& value : std::span(normals_).last(3)) value = text_.number("a normal's component");
            } else if (is("endfacet")) {
                return faces_.close();
            } else if (!is("outer") && !is("loop") && !is("endloop")) {
                text_.fail_expecting("'vertex' or 'endfacet'", keyword);
            }
        }
    }

    Source& source_;
    TextCursor text_;
    std::vector<double> positions_;
    std::vector<double> normals_;
    FaceList faces_;
    Labels solids_;
};

void read(Source& source, Scene& scene) {
    if (is_text(source)) return TextReader(source).read(scene);
    read_binary(source, scene);
}

}  // namespace
}  // namespace stl

extern const Format stl_format{.name = "STL", .extensions = ".stl", .recognise = stl::recognise, .read = stl::read};

}  // namespace pickscope::io
