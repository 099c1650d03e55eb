#include "io/formats/gltf/primitives.hpp"

#include <fmt/core.h>

#include <limits>
#include <numeric>

#include "base/encoding.hpp"
#include "io/formats/gltf/materials.hpp"
#include "io/reading/records.hpp"
#include "io/reading/shapes.hpp"
#include "scene/hierarchy.hpp"

namespace pickscope::io::gltf {
namespace {

using geometry::Indices;
using Attributes = std::map<std::string, Numbers>;

enum class Mode : std::uint8_t { points, lines, line_loop, line_strip, triangles, triangle_strip, triangle_fan };

/// Each quantity that is added copies the list of those before it.
constexpr std::size_t max_attributes = 256;

Mode mode_of(const Value& primitive) {
    const std::size_t mode = primitive["mode"].count(static_cast<std::size_t>(Mode::triangles));
    if (mode > static_cast<std::size_t>(Mode::triangle_fan)) primitive["mode"].fail("expected 0 to 6");
    return static_cast<Mode>(mode);
}

/// The vertices of each line or triangle, in the order of section 3.7.2.1 of the specification.
Indices assemble(Source& source, Mode mode, Indices run) {
    const std::size_t count = run.size();
    Indices all;
    if (mode == Mode::lines || mode == Mode::triangles) {
        const std::size_t spare = count % (mode == Mode::lines ? 2 : 3);
        if (spare != 0) source.warn("vertices at the end of a primitive that make no whole element are left out");
        run.resize(count - spare);
        return run;
    }
    if (mode == Mode::line_loop || mode == Mode::line_strip) {
        for (std::size_t i = 0; i + 1 < count; ++i) all.insert(all.end(), {run[i], run[i + 1]});
        if (mode == Mode::line_loop && count > 1) all.insert(all.end(), {run.back(), run.front()});
        return all;
    }
    for (std::size_t i = 0; i + 2 < count; ++i) {
        if (mode == Mode::triangle_strip) all.insert(all.end(), {run[i], run[i + 1 + i % 2], run[i + 2 - i % 2]});
        if (mode == Mode::triangle_fan) all.insert(all.end(), {run[i + 1], run[i + 2], run[0]});
    }
    return all;
}

Indices run_of(Asset& asset, const Value& primitive, std::size_t vertex_count) {
    if (primitive["indices"]) return asset.indices(primitive["indices"]);
    asset.charge(primitive, vertex_count, sizeof(std::uint32_t));
    Indices run(vertex_count);
    std::iota(run.begin(), run.end(), 0);
    return run;
}

/// Points that the indices pass over keep their numbers, but are not drawn.
Numbers listed_points(const Value& primitive, const Numbers& positions, const Indices& run) {
    Numbers listed{std::vector(positions.values.size(), std::numeric_limits<float>::quiet_NaN()), 3};
    for (const std::size_t point : run) {
        if (point >= positions.rows())
            primitive["indices"].fail(bad_vertex(static_cast<double>(point), positions.rows()));
        std::copy_n(&positions.values[3 * point], 3, &listed.values[3 * point]);
    }
    return listed;
}

Structure add_shape(Asset& asset, Scene& scene, const std::string& name, const Value& primitive, Mode mode,
                    const Numbers& positions, Indices run) {
    if (positions.columns != 3) primitive["attributes"]["POSITION"].fail("expected 3 numbers a row");
    if (positions.rows() > 0) check_positions(asset.source, positions.array());
    if (mode == Mode::points) return scene.add_points(name, listed_points(primitive, positions, run).array());
    const Indices all = assemble(asset.source, mode, std::move(run));
    if (mode < Mode::triangles) return scene.add_curves(name, positions.array(), {all.data(), all.size() / 2, 2});
    return scene.add_mesh(name, positions.array(), Array(all.data(), all.size() / 3, 3));
}

void add_colors(Structure& structure, const std::string& name, Numbers colors) {
    for (std::size_t i = 0; i < colors.values.size(); ++i) {
        const Color color = from_linear(colors.values[i], 0, 0, colors.values[i]);
        colors.values[i] = i % colors.columns == 3 ? color.a : color.r;
    }
    structure.add_color(name, colors.array());
}

void add_attribute(Structure& structure, const std::string& own_name, const Numbers& numbers) {
    const auto unused = [&](const std::string& wanted) { return free_name(structure, wanted, Element::vertex); };
    const std::string name = unused(own_name);
    const bool is_mesh = structure.kind() == StructureKind::mesh;
    if (name == "NORMAL" && is_mesh) structure.set_normals(numbers.array());
    if (name == "TANGENT" && is_mesh) return structure.set_tangents(numbers.array());

    if (name.starts_with("TEXCOORD_")) {
        structure.add_uv(name, numbers.array());
    } else if (name.starts_with("COLOR_")) {
        add_colors(structure, name, numbers);
    } else if (numbers.columns == 1) {
        structure.add_scalar(name, numbers.array());
    } else if (numbers.columns == 3) {
        structure.add_vector(name, numbers.array());
    } else {
        std::vector<float> column(numbers.rows());
        for (std::size_t k = 0; k < numbers.columns; ++k) {
            for (std::size_t i = 0; i < column.size(); ++i) column[i] = numbers.values[i * numbers.columns + k];
            structure.add_scalar(unused(fmt::format("{}_{}", name, k)), column);
        }
    }
}

/// The sets `prefix`0, `prefix`1 and so on, side by side.
Numbers joined(const Value& primitive, const Attributes& attributes, std::string_view prefix, std::size_t rows) {
    std::size_t sets = 0;
    while (attributes.contains(fmt::format("{}{}", prefix, sets))) ++sets;
    if (sets == 0) primitive["attributes"].fail(fmt::format("a skinned primitive has no {}0", prefix));

    Numbers all{std::vector<float>(rows * 4 * sets), 4 * sets};
    for (std::size_t set = 0; set < sets; ++set) {
        const std::string name = fmt::format("{}{}", prefix, set);
        const Numbers& own = attributes.at(name);
        if (own.columns != 4) primitive["attributes"][name].fail("expected 4 numbers a row");
        for (std::size_t i = 0; i < rows; ++i) std::copy_n(&own.values[4 * i], 4, &all.values[4 * (i * sets + set)]);
    }
    return all;
}

void add_morphs(Asset& asset, Structure& structure, const Value& mesh, const Value& primitive, std::size_t rows) {
    const std::vector<std::string> names = mesh.extra_names("targetNames");
    std::deque<Numbers> kept;
    std::vector<MorphTarget> targets;
    for (const Value& target : primitive["targets"].items()) {
        const auto offsets = [&](const std::string& name) {
            return target[name] ? kept.emplace_back(asset.numbers(target[name], 3)).array() : Array();
        };
        for (const std::string& name : target.keys()) {
            if (name == "POSITION" || name == "NORMAL" || name == "TANGENT") continue;
            asset.source.warn(fmt::format("morph targets do not change {}", base::excerpt(name)));
        }
        MorphTarget& made =
            targets.emplace_back(MorphTarget{offsets("POSITION"), offsets("NORMAL"), offsets("TANGENT")});
        if (targets.size() <= names.size()) made.name = names[targets.size() - 1];
        if (target["POSITION"]) continue;
        asset.charge(target, rows, 3 * sizeof(float));
        made.positions = kept.emplace_back(Numbers{std::vector<float>(3 * rows), 3}).array();
    }
    if (!targets.empty()) structure.set_morph_targets(targets);
}

std::string vertices_key(const Value& primitive, bool skinned) {
    std::string key = skinned ? "skinned" : "";
    std::vector<Value> sets = primitive["targets"].items();
    sets.push_back(primitive["attributes"]);
    for (const Value& set : sets) {
        for (const std::string& name : set.keys())
            key += fmt::format("{}:{}={},", name.size(), name, set[name].count());
        key += ';';
    }
    return key;
}

}  // namespace

Structure Primitives::add(const std::string& name, const Value& mesh, const Value& primitive, bool skinned) {
    const Value packed = primitive.extension("KHR_draco_mesh_compression");
    const Mode mode = packed ? Mode::triangles : mode_of(primitive);
    const std::string key = mode >= Mode::triangles && !packed ? vertices_key(primitive, skinned) : "";
    if (const auto known = by_vertices_.find(key); known != by_vertices_.end()) {
        const Indices all =
            assemble(asset_.source, mode, run_of(asset_, primitive, known->second.count(Element::vertex)));
        const Faces faces = Array(all.data(), all.size() / 3, 3);
        return scene::duplicate(known->second, name, &faces);
    }

    const Value listed = primitive["attributes"];
    if (std::max(listed.keys().size(), packed["attributes"].keys().size()) > max_attributes) {
        listed.fail(fmt::format("a primitive has at most {} attributes", max_attributes), ErrorCode::limit);
    }
    DracoMesh data = packed ? unpack_draco(asset_, primitive, packed) : DracoMesh();
    for (const std::string& attribute : listed.keys()) {
        if (!data.attributes.contains(attribute)) data.attributes[attribute] = asset_.numbers(listed[attribute]);
    }
    const Numbers& positions = data.attributes.at("POSITION");
    const std::size_t rows = positions.rows();
    Structure structure = add_shape(asset_, scene_, name, primitive, mode, positions,
                                    packed ? std::move(data.indices) : run_of(asset_, primitive, rows));

    for (const auto& [attribute, numbers] : data.attributes) {
        if (numbers.rows() != rows) {
            listed[attribute].fail(fmt::format("expected {} rows, as POSITION has, got {}", rows, numbers.rows()));
        }
        if (attribute == "POSITION" || attribute.starts_with("JOINTS_") || attribute.starts_with("WEIGHTS_")) continue;
        add_attribute(structure, base::printable(attribute), numbers);
    }
    add_morphs(asset_, structure, mesh, primitive, rows);
    if (skinned) {
        structure.set_skin(joined(primitive, data.attributes, "JOINTS_", rows).array(),
                           joined(primitive, data.attributes, "WEIGHTS_", rows).array());
    }
    if (!key.empty()) by_vertices_.emplace(key, structure);
    return structure;
}

}  // namespace pickscope::io::gltf
