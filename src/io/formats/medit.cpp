/// MEDIT meshes and their solutions, as text and in libMeshb's binary form.
#include <fmt/core.h>

#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "base/disk.hpp"
#include "base/encoding.hpp"
#include "io/formats.hpp"
#include "io/reading/mixed_mesh.hpp"

namespace pickscope::io {

namespace medit {
namespace {

constexpr Syntax syntax{.comments = true};
constexpr NumberType int32 = NumberType::int32;
constexpr std::size_t max_solution_columns = 256;

/// A keyword that is read. A solution has the dimension and corners of the elements that it is on.
struct Keyword {
    enum Kind : std::uint8_t { dimension_of_space, vertices, elements, solution, end };

    std::string_view name;
    int code;
    Kind kind;
    int dimension = 0;
    std::size_t corners = 0;
    std::size_t nodes = corners;
};

constexpr Keyword keywords[] = {
    {"dimension", 3, Keyword::dimension_of_space},
    {"vertices", 4, Keyword::vertices},
    {"end", 54, Keyword::end},
    {"edges", 5, Keyword::elements, 1, 2},
    {"triangles", 6, Keyword::elements, 2, 3},
    {"quadrilaterals", 7, Keyword::elements, 2, 4},
    {"quadrangles", 7, Keyword::elements, 2, 4},
    {"tetrahedra", 8, Keyword::elements, 3, 4},
    {"tetrahedrons", 8, Keyword::elements, 3, 4},
    {"pyramids", 49, Keyword::elements, 3, 5},
    {"prisms", 9, Keyword::elements, 3, 6},
    {"pentahedra", 9, Keyword::elements, 3, 6},
    {"hexahedra", 10, Keyword::elements, 3, 8},
    {"hexaedra", 10, Keyword::elements, 3, 8},
    {"edgesp2", 25, Keyword::elements, 1, 2, 3},
    {"trianglesp2", 24, Keyword::elements, 2, 3, 6},
    {"quadrilateralsq2", 27, Keyword::elements, 2, 4, 9},
    {"tetrahedrap2", 30, Keyword::elements, 3, 4, 10},
    {"pyramidsp2", 87, Keyword::elements, 3, 5, 14},
    {"prismsp2", 86, Keyword::elements, 3, 6, 18},
    {"hexahedraq2", 33, Keyword::elements, 3, 8, 27},
    {"solatvertices", 62, Keyword::solution},
    {"solatedges", 63, Keyword::solution, 1, 2},
    {"solattriangles", 64, Keyword::solution, 2, 3},
    {"solatquadrilaterals", 65, Keyword::solution, 2, 4},
    {"solattetrahedra", 66, Keyword::solution, 3, 4},
    {"solatpyramids", 26, Keyword::solution, 3, 5},
    {"solatprisms", 67, Keyword::solution, 3, 6},
    {"solathexahedra", 68, Keyword::solution, 3, 8},
};

/// The byte order of a binary file, which starts with a 1 and a version from 1 to 4.
std::optional<std::endian> binary_order(std::string_view bytes) {
    for (const std::endian order : {std::endian::little, std::endian::big}) {
        if (bytes.size() < 12 || decode<std::int32_t>(bytes.data(), order) != 1) continue;
        const auto version = decode<std::int32_t>(bytes.data() + 4, order);
        if (version >= 1 && version <= 4 && decode<std::int32_t>(bytes.data() + 8, order) == 3) return order;
    }
    return {};
}

Likeness recognise(Source& source) {
    if (binary_order(source.bytes())) return Likeness::plausible;
    return MixedCursor(source, syntax).take("meshversionformatted") ? Likeness::certain : Likeness::none;
}

/// What a mesh file and its solution file fill together.
struct Content {
    MixedMesh mesh;
    std::vector<double> vertex_refs;
    std::vector<double> element_refs;
    LargeIntegers large_vertex_refs;
    LargeIntegers large_element_refs;
    std::map<std::pair<int, std::size_t>, std::vector<std::uint32_t>> rows;  ///< By dimension and corners.
    std::set<int> solved;  ///< The codes of the solutions that were read.

    /// By whether they are on the vertices, their number and their columns. All shapes of element share them.
    std::map<std::tuple<bool, std::size_t, std::size_t>, std::vector<double>> solutions;
};

class Reader {
public:
    Reader(Source& source, Content& content, bool only_solutions)
        : source_(source), in_(source, syntax), content_(content), only_solutions_(only_solutions) {}

    void read() {
        if (const auto order = binary_order(source_.bytes())) return read_binary(*order);
        if (in_.take("meshversionformatted")) in_.integer(int32, "the version");
        bool skipping = false;
        for (std::string_view word = in_.word(); !word.empty(); word = in_.word()) {
            const auto keyword = std::ranges::find(keywords, base::lower_case(word), &Keyword::name);
            if (keyword != std::end(keywords)) {
                if (!read_section(*keyword)) return;
            } else if (word.front() >= 'A' && word.front() <= 'Z' && !parse_number(word)) {
                in_.warn(fmt::format("the section {} is not supported, and is skipped", base::excerpt(word)));
            } else if (!skipping) {
                in_.text().fail_expecting("a keyword", word);
            }
            skipping = keyword == std::end(keywords);
        }
    }

private:
    void read_binary(std::endian order) {
        in_.begin_binary(order, 4);
        const std::int64_t version = in_.integer(int32, "the version");
        if (version == 1) real_ = NumberType::float32;
        if (version == 4) whole_ = NumberType::int64;
        while (in_.place().offset < source_.bytes().size()) {
            const std::int64_t code = in_.integer(int32, "a keyword");
            const auto keyword = std::ranges::find(keywords, code, &Keyword::code);
            const bool is_known = keyword != std::end(keywords);
            if (is_known && keyword->kind == Keyword::end) return;
            const std::int64_t next = in_.integer(version < 3 ? NumberType::uint32 : NumberType::int64, "an offset");
            if (is_known) {
                read_section(*keyword);
                continue;
            }
            in_.warn(fmt::format("the section with keyword {} is not supported, and is skipped", code));
            if (next == 0) return;
            if (std::cmp_less(next, in_.place().offset) || std::cmp_greater(next, source_.bytes().size())) {
                in_.fail(
                    fmt::format("the next section is said to be at byte {}, which is not ahead in the file", next));
            }
            in_.begin_binary(order, next);
        }
    }

    /// False at the end.
    bool read_section(const Keyword& keyword) {
        if (keyword.kind == Keyword::dimension_of_space) {
            dimension_ = in_.integer(int32, "the dimension");
            if (dimension_ != 2 && dimension_ != 3) in_.fail(fmt::format("{} dimensions cannot be drawn", dimension_));
        }
        if (only_solutions_ && (keyword.kind == Keyword::vertices || keyword.kind == Keyword::elements)) {
            in_.fail("a solution file holds a mesh");
        }
        if (keyword.kind == Keyword::vertices) read_vertices();
        if (keyword.kind == Keyword::elements) read_elements(keyword);
        if (keyword.kind == Keyword::solution) read_solution(keyword);
        return keyword.kind != Keyword::end;
    }

    void read_vertices() {
        if (!content_.vertex_refs.empty()) in_.fail("there is a second section of vertices");
        content_.vertex_refs.resize(in_.count(whole_, "vertices", dimension_ + 1));
        content_.mesh.positions.reserve(3 * content_.vertex_refs.size());
        for (std::size_t row = 0; row < content_.vertex_refs.size(); ++row) {
            for (int k = 0; k < 3; ++k)
                content_.mesh.positions.push_back(k < dimension_ ? in_.number(real_, "a coordinate") : 0);
            content_.vertex_refs[row] = in_.number(whole_, "a vertex's reference", content_.large_vertex_refs, row);
        }
    }

    void read_elements(const Keyword& keyword) {
        if (!content_.solved.empty()) in_.fail("elements come after a solution");
        MixedMesh& mesh = content_.mesh;
        std::vector<std::uint32_t>& rows = content_.rows[{keyword.dimension, keyword.corners}];
        // Elements may come before the vertices, and are then checked at the end.
        const std::uint64_t vertices = mesh.point_count() != 0 ? mesh.point_count() : max_elements;
        std::vector<std::uint32_t> nodes(keyword.nodes);
        for (std::size_t left = in_.count(whole_, keyword.name, keyword.nodes + 1); left > 0; --left) {
            for (std::uint32_t& node : nodes) {
                const std::int64_t number = in_.integer(whole_, "a vertex number");
                if (number < 1 || std::cmp_greater(number, vertices)) {
                    in_.fail(fmt::format("there is no vertex {}: the file has {}, numbered from 1", number,
                                         mesh.point_count()));
                }
                node = static_cast<std::uint32_t>(number - 1);
            }
            rows.push_back(static_cast<std::uint32_t>(content_.element_refs.size()));
            mesh.add(keyword.dimension, std::span(nodes).first(keyword.corners), rows.back());
            mesh.element_ids.push_back(std::ssize(rows));
            content_.element_refs.push_back(
                in_.number(whole_, "an element's reference", content_.large_element_refs, rows.back()));
        }
    }

    /// The columns of each of a solution's fields: a scalar, a vector, or a symmetric or full matrix.
    std::vector<std::size_t> read_widths() {
        std::vector<std::size_t> widths(in_.count(int32, "fields"));
        const std::int64_t d = dimension_;
        for (std::size_t& width : widths) {
            const std::int64_t type = in_.integer(int32, "a field's type");
            if (type < 1 || type > 4) in_.fail(fmt::format("expected a field type from 1 to 4, found {}", type));
            width = std::array<std::int64_t, 4>{1, d, d * (d + 1) / 2, d * d}[type - 1];
        }
        return widths;
    }

    void read_solution(const Keyword& keyword) {
        const bool on_vertices = keyword.corners == 0;
        const std::vector<std::uint32_t>& rows = content_.rows[{keyword.dimension, keyword.corners}];
        const std::size_t count = in_.count(whole_, "rows");
        if (const std::size_t wanted = on_vertices ? content_.vertex_refs.size() : rows.size(); count != wanted) {
            in_.fail(fmt::format("the solution has {} rows, and the mesh {}", count, wanted));
        }
        if (!content_.solved.emplace(keyword.code).second) in_.fail("there is a second solution on the same elements");
        const std::vector<std::size_t> widths = read_widths();
        const std::size_t stride = std::accumulate(widths.begin(), widths.end(), std::size_t{0});
        const Values values = in_.values(real_, count * stride, "values");
        const std::size_t all_rows = on_vertices ? count : content_.element_refs.size();
        if (stride > max_solution_columns) {
            source_.fail(fmt::format("a solution's {} columns are past the limit of {}", stride, max_solution_columns),
                         in_.place(), ErrorCode::limit);
        }

        std::size_t first = 0;
        for (std::size_t i = 0; i < widths.size() && count > 0; first += widths[i++]) {
            std::vector<double>& numbers = content_.solutions[{on_vertices, i, widths[i]}];
            numbers.resize(all_rows * widths[i], std::nan(""));
            for (std::size_t row = 0; row < count; ++row) {
                const std::size_t to = (on_vertices ? row : rows[row]) * widths[i];
                for (std::size_t k = 0; k < widths[i]; ++k) numbers[to + k] = values[row * stride + first + k];
            }
        }
    }

    Source& source_;
    MixedCursor in_;
    Content& content_;
    bool only_solutions_;
    std::int64_t dimension_ = 3;
    NumberType real_ = NumberType::float64;
    NumberType whole_ = int32;
};

/// A solution beside the mesh has its name. A bad one costs only a warning.
void read_solution_file(Source& source, Content& content) {
    for (const char* extension : {".sol", ".solb"}) {
        const std::filesystem::path path = std::filesystem::path(source.path()).replace_extension(extension);
        if (std::error_code ignored; path == source.path() || !std::filesystem::exists(path, ignored)) continue;
        try {
            const base::InputFile file(path);
            Source solution(path, file.bytes());
            Reader(solution, content, true).read();
            return source.warn_of(solution);
        } catch (const Error& error) {
            return source.warn(fmt::format("its solution is not read to the end: {}", error.what()));
        }
    }
}

void read(Source& source, Scene& scene) {
    Content content;
    MixedMesh& mesh = content.mesh;
    Reader(source, content, false).read();
    read_solution_file(source, content);
    mesh.id_name = "number";
    mesh.first_id = 1;
    for (auto& [key, numbers] : content.solutions) {
        const auto [on_vertices, number, columns] = key;
        (on_vertices ? mesh.point_fields : mesh.element_fields)
            .push_back({.name = number == 0 ? "solution" : fmt::format("solution_{}", number + 1),
                        .columns = columns,
                        .values = Values::of(std::move(numbers)),
                        .active = true});
    }

    // The references of the elements are the ones that matter, so they keep the plain name.
    const auto add_refs = [&](std::vector<Field>& fields, const char* name, std::vector<double>& refs,
                              const LargeIntegers& large) {
        fields.push_back(
            {.name = name, .values = large.values(source, name, std::move(refs)), .use = Field::Use::category});
    };
    add_refs(mesh.point_fields, "vertex_ref", content.vertex_refs, content.large_vertex_refs);
    add_refs(mesh.element_fields, "ref", content.element_refs, content.large_element_refs);
    mesh.add_to(source, scene, source.name());
}

}  // namespace
}  // namespace medit

extern const Format medit_format{
    .name = "MEDIT", .extensions = ".mesh .meshb", .recognise = medit::recognise, .read = medit::read};

}  // namespace pickscope::io
