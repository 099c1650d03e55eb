#include "io/exports/ply_writer.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "base/disk.hpp"
#include "base/encoding.hpp"
#include "io/reading/binary.hpp"

namespace pickscope::io {

namespace {

using scene::QuantityState;

/// The number for an element of a piece; in a list, for item `k` of a corner.
using Getter = std::function<double(std::size_t index, std::size_t k)>;

/// A property of the file, and where each piece's numbers for it come from.
struct WrittenProperty {
    std::string name;
    Section section = vertices;
    std::size_t per_corner = 0;           ///< Above 0, it is a face's list with so many items for each corner.
    bool on_halfedges = false;            ///< Whether the list's items lie between the corners.
    NumberType type = NumberType::uint8;  ///< It is widened until it holds every value exactly.
    double missing = std::nan("");        ///< For the pieces that lack it.
    std::vector<Getter> of_piece;
    std::vector<const geometry::Table*> scalars;  ///< For each piece, a scalar's own numbers, or null.

    [[nodiscard]] double value(std::size_t piece, std::size_t index, std::size_t k) const {
        return of_piece[piece] ? of_piece[piece](index, k) : missing;
    }

    /// Set if `value` may have rounded it.
    [[nodiscard]] std::optional<Integer> integer(std::size_t piece, std::size_t index) const {
        return scalars[piece] != nullptr ? scalars[piece]->integer(index) : std::nullopt;
    }
};

/// The narrowest type that holds all the values that it is shown. The 64-bit integers come last, since they are not
/// among PLY's usual types, and many programs do not read them.
class TypeFinder {
public:
    explicit TypeFinder(NumberType least)
        : is_byte_(least == NumberType::uint8),
          is_int_(is_byte_ || least == NumberType::int32),
          is_float_(least != NumberType::float64) {}

    void add(double value) {
        add_to_usual(value);
        const bool is_whole = value == std::trunc(value);
        is_int64_ = is_int64_ && is_whole && value >= -0x1p63 && value < 0x1p63;
        is_uint64_ = is_uint64_ && is_whole && value >= 0 && value < 0x1p64;
    }

    template <std::integral T>
    void add(T value) {
        const auto rounded = static_cast<double>(value);
        add_to_usual(rounded);
        is_double_ =
            is_double_ && rounded < (std::is_signed_v<T> ? 0x1p63 : 0x1p64) && static_cast<T>(rounded) == value;
        is_int64_ = is_int64_ && std::in_range<std::int64_t>(value);
        is_uint64_ = is_uint64_ && std::in_range<std::uint64_t>(value);
    }

    /// Unset if no type holds them all.
    [[nodiscard]] std::optional<NumberType> type() const {
        if (is_double_) {
            return is_byte_    ? NumberType::uint8
                   : is_int_   ? NumberType::int32
                   : is_float_ ? NumberType::float32
                               : NumberType::float64;
        }
        if (is_int64_) return NumberType::int64;
        if (is_uint64_) return NumberType::uint64;
        return {};
    }

private:
    void add_to_usual(double value) {
        is_int_ = is_int_ && std::abs(value) < 0x1p31 && value == static_cast<std::int32_t>(value);
        is_byte_ = is_byte_ && is_int_ && value >= 0 && value <= 255;
        is_float_ = is_float_ && (std::isnan(value) || value == static_cast<float>(value));
    }

    bool is_byte_, is_int_, is_float_;
    bool is_double_ = true, is_int64_ = true, is_uint64_ = true;
};

std::string_view name_of(NumberType type) {
    return type == NumberType::uint8     ? "uchar"
           : type == NumberType::int32   ? "int"
           : type == NumberType::int64   ? "int64"
           : type == NumberType::uint64  ? "uint64"
           : type == NumberType::float32 ? "float"
                                         : "double";
}

/// A name as one word of a header.
std::string word_of(std::string_view name) {
    std::string word = base::printable(name);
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

const geometry::Table* scalar_of(const QuantityState& quantity) {
    return quantity.kind == QuantityKind::scalar ? quantity.values.get() : nullptr;
}

class Writer {
public:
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
        base::OutputFile file(path);
        file.write(header());
        for (const Section section : {vertices, faces, edges}) write_rows(file, section);
        file.commit();
    }

private:
    /// Gives the current piece a property. Pieces share those of one name; a name that it has used gets a `_`.
    WrittenProperty& add(Section section, WrittenProperty wanted, Getter getter,
                         const geometry::Table* scalar = nullptr) {
        std::vector<WrittenProperty>& all = properties_[section];
        wanted.section = section;
        for (;; wanted.name += '_') {
            const auto [entry, is_new] = places_[section].try_emplace(base::lower_case(wanted.name), all.size());
            if (is_new) {
                all.emplace_back(wanted).of_piece.resize(pieces_.size());
                all.back().scalars.resize(pieces_.size());
            }
            WrittenProperty& property = all[entry->second];
            const bool is_alike =
                property.per_corner == wanted.per_corner && property.on_halfedges == wanted.on_halfedges;
            if (property.of_piece[piece_] || !is_alike) continue;
            property.of_piece[piece_] = std::move(getter);
            property.scalars[piece_] = scalar;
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
             .on_halfedges = quantity.on == Element::halfedge,
             .type = NumberType::float32},
            values_of(quantity), scalar_of(quantity));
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
                add_labels(add(section, {.name = word}, get, scalar_of(quantity)).name, quantity);
            }
        }
    }

    void add_labels(const std::string& name, const QuantityState& quantity) {
        if (quantity.kind != QuantityKind::scalar || !labelled_.insert(name).second) return;
        std::size_t value = 0;
        for (const std::string& label : quantity.handle.labels()) {
            comments_ += fmt::format("comment label {} {} {}\n", name, value++, base::printable(label));
        }
    }

    /// Calls `action` with each number of a property in one row, as a double or a 64-bit integer.
    /// A mirror reverses a face, so that its front stays.
    template <class Action>
    void for_each_value(const WrittenProperty& property, std::size_t piece, std::uint32_t index,
                        const Action& action) const {
        const auto pass = [&](std::size_t source, std::size_t k) {
            const std::optional<Integer> exact = property.integer(piece, source);
            exact ? std::visit(action, *exact) : action(property.value(piece, source, k));
        };
        if (property.per_corner == 0) return pass(pieces_[piece].element_of(property.section, index), 0);
        const geometry::Polygons& polygons = pieces_[piece].polygons();
        const bool is_mirrored = glm::determinant(glm::dmat3(pieces_[piece].world)) < 0;
        const std::uint32_t begin = polygons.begin(index);
        const std::uint32_t end = polygons.end(index);
        for (std::uint32_t corner = begin; corner < end; ++corner) {
            std::uint32_t source = is_mirrored ? begin + (end - 1 - corner) : corner;
            // Backwards, the halfedge that leaves a corner is the one that led to it.
            if (is_mirrored && property.on_halfedges) source = (source == begin ? end : source) - 1;
            for (std::size_t k = 0; k < property.per_corner; ++k) pass(source, k);
        }
    }

    void settle_types(Section section) {
        for (WrittenProperty& property : properties_[section]) {
            TypeFinder finder(property.type);
            for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
                for (const std::uint32_t index : pieces_[piece].rows[section]) {
                    std::size_t size = 0;
                    for_each_value(property, piece, index, [&](auto value) { finder.add(value), ++size; });
                    if (size > 255) length_type_ = NumberType::int32;
                }
            }
            if (!finder.type()) {
                throw Error(ErrorCode::limit,
                            fmt::format("PLY has no type for '{}', which has integers beyond 2^53 and also values that "
                                        "are missing, fractional or of the other sign; export each structure alone, "
                                        "or as CSV",
                                        property.name));
            }
            property.type = *finder.type();
        }
        if (section != vertices || pieces_.empty()) return;
        // Some programs take the type of x for all three.
        WrittenProperty* axes = properties_[vertices].data();
        axes[0].type = axes[1].type = axes[2].type = std::max({axes[0].type, axes[1].type, axes[2].type});
    }

    [[nodiscard]] std::string header() const {
        std::string text = fmt::format("ply\nformat binary_little_endian 1.0\ncomment Pickscope {}\n", version());
        for (std::size_t i = 0; i < structures_.size(); ++i) {
            text += fmt::format("comment structure {} {}\n", i, base::printable(structures_[i]->handle.name()));
        }
        text += comments_;
        if (pieces_.empty()) text += "element vertex 0\nproperty float x\nproperty float y\nproperty float z\n";
        for (const Section section : {vertices, faces, edges}) {
            if (counts_[section] == 0 && (section != vertices || pieces_.empty())) continue;
            text += fmt::format("element {} {}\n", std::array{"vertex", "face", "edge"}[section], counts_[section]);
            for (const WrittenProperty& property : properties_[section]) {
                const std::string list = property.per_corner > 0 ? fmt::format("list {} ", name_of(length_type_)) : "";
                text += fmt::format("property {}{} {}\n", list, name_of(property.type), property.name);
            }
        }
        return text + "end_header\n";
    }

    void write_rows(base::OutputFile& file, Section section) const {
        std::string row;
        const auto append = [&](NumberType type, auto value) {
            with_type(type, [&](auto zero) { encode(row, static_cast<decltype(zero)>(value), std::endian::little); });
        };
        for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
            for (const std::uint32_t index : pieces_[piece].rows[section]) {
                row.clear();
                for (const WrittenProperty& property : properties_[section]) {
                    if (property.per_corner > 0) {
                        const geometry::Polygons& polygons = pieces_[piece].polygons();
                        append(length_type_, static_cast<double>(property.per_corner *
                                                                 (polygons.end(index) - polygons.begin(index))));
                    }
                    for_each_value(property, piece, index, [&](auto value) { append(property.type, value); });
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
    std::array<std::vector<WrittenProperty>, 3> properties_;
    std::array<std::map<std::string, std::size_t>, 3> places_;  ///< By name, in lower case.
    NumberType length_type_ = NumberType::uint8;
    std::set<std::string> labelled_;
    std::string comments_;
};

}  // namespace

void write_ply(const std::filesystem::path& path, std::vector<Piece> pieces, bool tell_indices) {
    Writer(std::move(pieces), tell_indices).write(path);
}

}  // namespace pickscope::io
