/// A structure or a selection as binary PLY.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <pickscope/selection.hpp>
#include <set>

#include "io/binary.hpp"
#include "io/disk.hpp"
#include "io/encoding.hpp"
#include "scene/snapshot.hpp"
#include "scene/volume.hpp"

namespace pickscope {

namespace io {

namespace {

using geometry::Indices;
using scene::QuantityState;

/// PLY's elements, in the order of writing.
enum Section : std::uint8_t { vertices, faces, edges };

/// What is written of one instance of a structure.
struct Piece {
    scene::Shared<scene::StructureState> state;
    int instance = 0;
    glm::dmat4 world{1};
    std::array<Indices, 3> rows;           ///< The elements for each section, sorted.
    std::optional<geometry::Facets> skin;  ///< PLY has no cells, so the faces around them stand for them.

    Piece(scene::Shared<scene::StructureState> of, const scene::Instance& at)
        : state(std::move(of)), instance(at.number), world(state->world_from_local(at)) {}

    [[nodiscard]] const geometry::Polygons& polygons() const { return skin ? skin->polygons : *state->polygons; }

    /// The element whose data a row has.
    [[nodiscard]] std::uint32_t element_of(Section section, std::uint32_t row) const {
        return section == faces && skin ? skin->cells[row] : row;
    }

    /// A vertex's place among those that are written.
    [[nodiscard]] std::size_t place_of(std::uint32_t vertex) const {
        const Indices& kept = rows[vertices];
        return kept.size() == state->positions->size() ? vertex : std::ranges::lower_bound(kept, vertex) - kept.begin();
    }
};

/// The number for an element of a piece; in a list, for item `k` of a corner.
using Getter = std::function<double(std::size_t index, std::size_t k)>;

struct Property {
    std::string name;
    Section section = vertices;
    std::size_t per_corner = 0;           ///< Above 0, it is a face's list with so many items for each corner.
    NumberType type = NumberType::uint8;  ///< It is widened until it holds every value exactly.
    double missing = std::nan("");        ///< For the pieces that lack it.
    std::vector<Getter> of_piece;

    [[nodiscard]] double value(std::size_t piece, std::size_t index, std::size_t k) const {
        return of_piece[piece] ? of_piece[piece](index, k) : missing;
    }
};

/// The narrowest of PLY's usual types that holds all the values that it is shown.
class TypeFinder {
public:
    explicit TypeFinder(NumberType least)
        : is_byte_(least == NumberType::uint8),
          is_int_(is_byte_ || least == NumberType::int32),
          is_float_(least != NumberType::float64) {}

    void add(double value) {
        is_int_ = is_int_ && std::abs(value) < 0x1p31 && value == static_cast<std::int32_t>(value);
        is_byte_ = is_byte_ && is_int_ && value >= 0 && value <= 255;
        is_float_ = is_float_ && (std::isnan(value) || value == static_cast<float>(value));
    }

    [[nodiscard]] NumberType type() const {
        return is_byte_    ? NumberType::uint8
               : is_int_   ? NumberType::int32
               : is_float_ ? NumberType::float32
                           : NumberType::float64;
    }

private:
    bool is_byte_, is_int_, is_float_;
};

std::string_view name_of(NumberType type) {
    return type == NumberType::uint8     ? "uchar"
           : type == NumberType::int32   ? "int"
           : type == NumberType::float32 ? "float"
                                         : "double";
}

/// A name as one word of a header.
std::string word_of(std::string_view name) {
    std::string word = printable(name);
    std::ranges::replace(word, ' ', '_');
    return word;
}

std::optional<Section> section_of(Element element) {
    switch (element) {
        case Element::vertex:
        case Element::point:
        case Element::camera:
        case Element::node: return vertices;
        case Element::face:
        case Element::cell:
        case Element::corner:
        case Element::halfedge: return faces;
        case Element::edge: return edges;
        default: return {};
    }
}

class Writer {
public:
    /// With `tell_indices`, each row says which element of its structure it is.
    Writer(std::vector<Piece> pieces, bool tell_indices) : pieces_(std::move(pieces)) {
        for (const Piece& piece : pieces_) {
            first_vertices_.push_back(counts_[vertices]);
            for (const Section section : {vertices, faces, edges}) counts_[section] += piece.rows[section].size();
            if (structures_.empty() || structures_.back() != piece.state.get())
                structures_.push_back(piece.state.get());
            structure_of_piece_.push_back(structures_.size() - 1);
        }
        if (counts_[vertices] > INT32_MAX) {
            throw Error(ErrorCode::limit,
                        fmt::format("PLY cannot number {} vertices, only {}", counts_[vertices], INT32_MAX));
        }
        for (piece_ = 0; piece_ < pieces_.size(); ++piece_) {
            add_geometry();
            for (const Section section : {vertices, faces, edges}) add_origin(section, tell_indices);
            add_quantities();
        }
        for (const Section section : {vertices, faces, edges}) settle_types(section);
    }

    void write(const std::filesystem::path& path) const {
        OutputFile file(path);
        file.write(header());
        for (const Section section : {vertices, faces, edges}) write_rows(file, section);
        file.commit();
    }

private:
    /// Gives the current piece a property. Pieces share those of one name; a name that it has used gets a `_`.
    Property& add(Section section, Property wanted, Getter getter) {
        std::vector<Property>& all = properties_[section];
        wanted.section = section;
        for (;; wanted.name += '_') {
            const auto [entry, is_new] = places_[section].try_emplace(lower_case(wanted.name), all.size());
            if (is_new) all.emplace_back(wanted).of_piece.resize(pieces_.size());
            Property& property = all[entry->second];
            if (property.of_piece[piece_] || property.per_corner != wanted.per_corner) continue;
            property.of_piece[piece_] = std::move(getter);
            return property;
        }
    }

    void add_geometry() {
        const Piece& piece = pieces_[piece_];
        const scene::StructureState& state = *piece.state;
        for (int axis = 0; axis < 3; ++axis) {
            // With no transform, a NaN in one coordinate does not spread to the others.
            add(vertices, {.name = {"xyz"[axis]}, .type = NumberType::float32},
                [&, axis, is_moved = piece.world != glm::dmat4(1)](std::size_t i, std::size_t) {
                    const glm::dvec3 position = state.position(i);
                    return (is_moved ? geometry::transform_point(piece.world, position) : position)[axis];
                });
        }
        const auto number = [&piece, first = first_vertices_[piece_]](std::uint32_t vertex) {
            return static_cast<double>(first + piece.place_of(vertex));
        };
        add(faces, {.name = "vertex_indices", .per_corner = 1, .type = NumberType::int32},
            [&, number](std::size_t corner, std::size_t) { return number(piece.polygons().vertices[corner]); });
        for (std::size_t end = 0; end < 2; ++end) {
            add(edges, {.name = fmt::format("vertex{}", end + 1), .type = NumberType::int32},
                [&, number, end](std::size_t i, std::size_t) { return number(state.edge_ends()[2 * i + end]); });
        }
    }

    /// Where a row comes from.
    void add_origin(Section section, bool tell_indices) {
        const auto add_constant = [&](const char* name, std::size_t value) {
            add(section, {.name = name}, [value](std::size_t, std::size_t) { return static_cast<double>(value); });
        };
        if (structures_.size() > 1) add_constant("structure", structure_of_piece_[piece_]);
        if (pieces_.size() > structures_.size()) add_constant("instance", pieces_[piece_].instance);
        if (!tell_indices) return;
        add(section, {.name = "source_index", .type = NumberType::int32},
            [](std::size_t i, std::size_t) { return static_cast<double>(i); });
    }

    /// The first colour and UVs of each section get the names that other programs look for; one that shows is first.
    void add_quantities() {
        std::vector<scene::Shared<QuantityState>> quantities = pieces_[piece_].state->quantities;
        std::stable_partition(quantities.begin(), quantities.end(),
                              [](const auto& q) { return q->visible && q->kind != QuantityKind::scalar; });
        std::set<std::pair<Element, QuantityKind>> seen;
        for (const auto& quantity : quantities) {
            const std::optional<Section> section = section_of(quantity->on);
            if (!section || quantity->texture_uvs || pieces_[piece_].rows[*section].empty()) continue;
            const bool is_first = seen.emplace(quantity->on, quantity->kind).second;
            if (quantity->on == Element::corner || quantity->on == Element::halfedge) {
                add_list(*quantity, is_first);
            } else {
                add_columns(*section, *quantity, is_first);
            }
        }
    }

    /// The stored numbers, except that vectors follow the transform.
    [[nodiscard]] Getter values_of(const QuantityState& quantity) const {
        const geometry::Table& values = *quantity.values;
        const glm::dmat3 linear(pieces_[piece_].world);
        if (quantity.kind != QuantityKind::vector || values.columns() != 3 || linear == glm::dmat3(1)) {
            return [&](std::size_t i, std::size_t k) { return values.at(i, k) * quantity.value_scale; };
        }
        const bool is_normal = quantity.name == "normal";
        const glm::dmat3 matrix = is_normal ? glm::transpose(glm::inverse(linear)) : linear;
        return [&values, matrix, is_normal](std::size_t i, std::size_t k) {
            const glm::dvec3 turned = matrix * values.vec3(i);
            const double length = glm::length(turned);
            return turned[static_cast<int>(k)] * (is_normal && length > 0 ? glm::length(values.vec3(i)) / length : 1);
        };
    }

    void add_list(const QuantityState& quantity, bool is_first) {
        const bool is_texcoord = is_first && quantity.kind == QuantityKind::uv;
        add(faces,
            {.name = is_texcoord ? "texcoord" : word_of(quantity.name),
             .per_corner = quantity.values->columns(),
             .type = NumberType::float32},
            values_of(quantity));
    }

    void add_columns(Section section, const QuantityState& quantity, bool is_first) {
        constexpr std::array channels{"red", "green", "blue", "alpha"};
        const std::string word = word_of(quantity.name);
        const std::size_t width = quantity.values->columns();
        for (std::size_t k = 0; k < width; ++k) {
            const Getter get = [all = values_of(quantity), k](std::size_t i, std::size_t) { return all(i, k); };
            const auto add_real = [&](const std::string& name) {
                add(section, {.name = name, .type = NumberType::float32}, get);
            };
            if (quantity.kind == QuantityKind::color) {
                add(section,
                    {.name = is_first ? channels[k] : word + '_' + channels[k], .missing = k < 3 ? 204.0 : 255.0},
                    [get](std::size_t i, std::size_t) {
                        return std::round(255 * std::fmin(std::fmax(get(i, 0), 0), 1));
                    });
            } else if (quantity.kind == QuantityKind::uv) {
                add_real(is_first ? std::string{"st"[k]} : word + '_' + "uv"[k]);
            } else if (width > 1) {
                add_real(word == "normal" && width == 3 ? std::string{'n', "xyz"[k]} : word + '_' + "xyz"[k]);
            } else {
                add_labels(add(section, {.name = word}, get).name, quantity);
            }
        }
    }

    void add_labels(const std::string& name, const QuantityState& quantity) {
        if (quantity.kind != QuantityKind::scalar || !labelled_.insert(name).second) return;
        std::size_t value = 0;
        for (const std::string& label : quantity.handle.labels()) {
            comments_ += fmt::format("comment label {} {} {}\n", name, value++, printable(label));
        }
    }

    /// Calls `action` with each number of a property in one row. A mirror reverses a face, so that its front stays.
    template <class Action>
    void for_each_value(const Property& property, std::size_t piece, std::uint32_t index, const Action& action) const {
        if (property.per_corner == 0)
            return action(property.value(piece, pieces_[piece].element_of(property.section, index), 0));
        const geometry::Polygons& polygons = pieces_[piece].polygons();
        const bool is_mirrored = glm::determinant(glm::dmat3(pieces_[piece].world)) < 0;
        const std::uint32_t begin = polygons.begin(index);
        const std::uint32_t end = polygons.end(index);
        for (std::uint32_t corner = begin; corner < end; ++corner) {
            for (std::size_t k = 0; k < property.per_corner; ++k) {
                action(property.value(piece, is_mirrored ? begin + (end - 1 - corner) : corner, k));
            }
        }
    }

    void settle_types(Section section) {
        for (Property& property : properties_[section]) {
            TypeFinder finder(property.type);
            for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
                for (const std::uint32_t index : pieces_[piece].rows[section]) {
                    std::size_t size = 0;
                    for_each_value(property, piece, index, [&](double value) { finder.add(value), ++size; });
                    if (size > 255) length_type_ = NumberType::int32;
                }
            }
            property.type = finder.type();
        }
        if (section != vertices || pieces_.empty()) return;
        // Some programs take the type of x for all three.
        Property* axes = properties_[vertices].data();
        axes[0].type = axes[1].type = axes[2].type = std::max({axes[0].type, axes[1].type, axes[2].type});
    }

    [[nodiscard]] std::string header() const {
        std::string text = fmt::format("ply\nformat binary_little_endian 1.0\ncomment Pickscope {}\n", version());
        for (std::size_t i = 0; i < structures_.size(); ++i) {
            text += fmt::format("comment structure {} {}\n", i, printable(structures_[i]->handle.name()));
        }
        text += comments_;
        if (pieces_.empty()) text += "element vertex 0\nproperty float x\nproperty float y\nproperty float z\n";
        for (const Section section : {vertices, faces, edges}) {
            if (counts_[section] == 0 && (section != vertices || pieces_.empty())) continue;
            text += fmt::format("element {} {}\n", std::array{"vertex", "face", "edge"}[section], counts_[section]);
            for (const Property& property : properties_[section]) {
                const std::string list = property.per_corner > 0 ? fmt::format("list {} ", name_of(length_type_)) : "";
                text += fmt::format("property {}{} {}\n", list, name_of(property.type), property.name);
            }
        }
        return text + "end_header\n";
    }

    void write_rows(OutputFile& file, Section section) const {
        std::string row;
        const auto append = [&](NumberType type, double value) {
            with_type(type, [&](auto zero) { encode(row, static_cast<decltype(zero)>(value), std::endian::little); });
        };
        for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
            for (const std::uint32_t index : pieces_[piece].rows[section]) {
                row.clear();
                for (const Property& property : properties_[section]) {
                    if (property.per_corner > 0) {
                        const geometry::Polygons& polygons = pieces_[piece].polygons();
                        append(length_type_, static_cast<double>(property.per_corner *
                                                                 (polygons.end(index) - polygons.begin(index))));
                    }
                    for_each_value(property, piece, index, [&](double value) { append(property.type, value); });
                }
                file.write(row);
            }
        }
    }

    const std::vector<Piece> pieces_;
    std::size_t piece_ = 0;  ///< The one whose properties are being added.
    std::array<std::size_t, 3> counts_{};
    std::vector<std::size_t> first_vertices_;
    std::vector<const scene::StructureState*> structures_;
    std::vector<std::size_t> structure_of_piece_;
    std::array<std::vector<Property>, 3> properties_;
    std::array<std::map<std::string, std::size_t>, 3> places_;  ///< By name, in lower case.
    NumberType length_type_ = NumberType::uint8;
    std::set<std::string> labelled_;
    std::string comments_;
};

Indices all_below(std::size_t count) {
    Indices indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

/// Adds the faces around the cells that are not `left_out`, and their vertices.
void add_skin(Piece& piece, const geometry::Bits* left_out) {
    const scene::StructureState& state = *piece.state;
    const geometry::Adjacency adjacency(*state.volume->cells, state.positions->size());
    piece.skin = geometry::exposed_faces({*state.volume->cells, *state.positions, left_out}, adjacency);
    piece.rows[faces] = all_below(piece.skin->cells.size());
    Indices& corners = piece.skin->polygons.vertices;
    if (const auto& points = piece.skin->points; !points.empty()) {
        for (std::uint32_t& corner : corners) corner = points[corner].nearer();
    }
    piece.rows[vertices].insert(piece.rows[vertices].end(), corners.begin(), corners.end());
}

/// Adds elements and their vertices. A halfedge stands for its edge, and a corner for its vertex.
void add_elements(Piece& piece, Element kind, const std::vector<std::int64_t>& indices) {
    Indices ends;
    for (const std::int64_t wide : indices) {
        const auto index = static_cast<std::uint32_t>(wide);
        if (kind == Element::face) piece.rows[faces].push_back(index);
        if (kind == Element::edge) piece.rows[edges].push_back(index);
        if (kind == Element::halfedge) piece.rows[edges].push_back(piece.state->edges()->of_halfedge[index]);
        piece.state->vertices_of(kind, index, ends);
        piece.rows[vertices].insert(piece.rows[vertices].end(), ends.begin(), ends.end());
    }
}

void add_cells(Piece& piece, const std::vector<std::int64_t>& indices) {
    const std::size_t count = piece.state->count(Element::cell);
    geometry::Bits left_out = geometry::make_bits(count);
    for (std::size_t cell = 0, next = 0; cell < count; ++cell) {
        if (next < indices.size() && static_cast<std::size_t>(indices[next]) == cell) {
            ++next;
        } else {
            geometry::set_bit(left_out, cell);
        }
    }
    add_skin(piece, &left_out);
}

void add_selected(Piece& piece, Element kind, const std::vector<std::int64_t>& indices) {
    kind == Element::cell ? add_cells(piece, indices) : add_elements(piece, kind, indices);
    for (Indices& rows : piece.rows) {
        std::sort(rows.begin(), rows.end());
        rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    }
}

}  // namespace

}  // namespace io

void Structure::export_ply(const std::filesystem::path& path) const {
    const auto state = scene::state_of(*this);
    const auto is_on_edges = [](const auto& quantity) { return quantity->on == Element::edge; };
    const bool with_edges = state->segments || std::ranges::any_of(state->quantities, is_on_edges);
    std::vector<io::Piece> pieces;
    for (const scene::Instance& instance : *state->instances) {
        io::Piece& piece = pieces.emplace_back(state, instance);
        piece.rows[io::faces] = io::all_below(state->count(Element::face));
        piece.rows[io::edges] = io::all_below(with_edges ? state->count(Element::edge) : 0);
        if (state->volume) io::add_skin(piece, state->volume->hidden.get());
        piece.rows[io::vertices] = io::all_below(state->positions->size());
    }
    io::Writer(std::move(pieces), false).write(path);
}

void Selection::export_ply(const std::filesystem::path& path) const {
    const Selection held = copy();
    std::vector<io::Piece> pieces;
    for (const SelectionPart& part : held.parts()) {
        const bool is_same = !pieces.empty() && pieces.back().state->handle == part.structure;
        const auto state = is_same ? pieces.back().state : scene::state_of(part.structure);
        const scene::Instance* instance = state->find_instance(part.instance);
        if (instance == nullptr) continue;  // Another thread has just removed it.
        if (!is_same || pieces.back().instance != part.instance) pieces.emplace_back(state, *instance);
        io::add_selected(pieces.back(), part.kind, held.indices(part.structure, part.kind, part.instance));
    }
    io::Writer(std::move(pieces), true).write(path);
}

}  // namespace pickscope
