// Interpolates quantities and material inputs in float64, by the same rules as the shading pass.
#include "pick/values.hpp"

#include <algorithm>
#include <limits>

#include "geometry/facets.hpp"
#include "scene/appearance/material.hpp"

namespace pickscope::pick {
namespace {

/// Rows of a table, and the weights that blend them.
struct Blend {
    std::array<std::size_t, 6> rows{};
    std::array<double, 6> weights{};

    static Blend of(std::size_t row) { return {{row}, {1}}; }

    static Blend of(const glm::uvec3& rows, const glm::dvec3& weights) {
        return {{rows.x, rows.y, rows.z}, {weights.x, weights.y, weights.z}};
    }

    [[nodiscard]] std::size_t heaviest() const { return rows[std::ranges::max_element(weights) - weights.begin()]; }

    /// A row of weight 0 is not read, so its NaN stays out. Equal values come back with no rounding.
    [[nodiscard]] double apply(const geometry::Table& table, std::size_t column) const {
        const double anchor = table.at(heaviest(), column);
        bool constant = true;
        double sum = 0;
        for (std::size_t i = 0; i < rows.size(); ++i) {
            if (weights[i] == 0) continue;
            const double value = table.at(rows[i], column);
            constant = constant && value == anchor;
            sum += weights[i] * value;
        }
        return constant ? anchor : sum;
    }

    /// The exact value, if the table has 64-bit integers and all rows that count hold the same one.
    [[nodiscard]] std::optional<Integer> integer(const geometry::Table& table) const {
        const std::optional<Integer> anchor = table.integer(heaviest());
        for (std::size_t i = 0; i < rows.size() && anchor; ++i) {
            if (weights[i] != 0 && table.integer(rows[i]) != anchor) return {};
        }
        return anchor;
    }
};

glm::uvec3 corners_of(const PrimitiveRef& ref, const Intersection& intersection) {
    const scene::Part& part = *ref.part;
    return {part.corner_of(intersection.triangle, 0), part.corner_of(intersection.triangle, 1),
            part.corner_of(intersection.triangle, 2)};
}

/// The user's vertices around a point of a part whose positions were interpolated: two for each of three positions.
/// Categories cannot be blended, so they take the vertex nearest to the nearest position.
Blend vertices_around(const scene::Part& part, const Intersection& intersection, bool categorical) {
    if (categorical)
        return Blend::of((*part.points)[Blend::of(intersection.vertices, intersection.weights).heaviest()].nearer());
    Blend blend;
    for (int i = 0; i < 3; ++i) {
        const geometry::Between& point = (*part.points)[intersection.vertices[i]];
        blend.rows[i] = point.from;
        blend.rows[i + 3] = point.to;
        blend.weights[i] = intersection.weights[i] * (1 - point.share);
        blend.weights[i + 3] = intersection.weights[i] * point.share;
    }
    return blend;
}

/// The elements of one kind that give a hit its value. Unset if data on that kind has no value there.
std::optional<Blend> elements_at(const PrimitiveRef& ref, const Intersection& intersection, const Hit& hit,
                                 Element on) {
    const auto constant = [](const std::optional<std::int64_t>& index) {
        return index ? std::optional(Blend::of(*index)) : std::nullopt;
    };
    switch (on) {
        case Element::face: return constant(hit.face);
        case Element::cell: return constant(hit.cell);
        case Element::edge: return constant(hit.edge);
        case Element::halfedge: return constant(hit.halfedge);
        case Element::corner: return Blend::of(corners_of(ref, intersection), intersection.weights);
        case Element::vertex:
        case Element::point:
        case Element::node:
        case Element::camera: break;
    }
    return Blend::of(intersection.vertices, intersection.weights);
}

/// The same for a material's inputs, which are never on edges.
Blend input_at(const PrimitiveRef& ref, const Intersection& intersection, const scene::QuantityState& input) {
    if (input.on == Element::face) return Blend::of(ref.part->element_of(ref.primitive));
    return Blend::of(input.on == Element::corner ? corners_of(ref, intersection) : intersection.vertices,
                     intersection.weights);
}

glm::dvec2 input_uv(const PrimitiveRef& ref, const Intersection& intersection, const scene::QuantityState& uvs) {
    const Blend blend = input_at(ref, intersection, uvs);
    return {blend.apply(*uvs.values, 0), blend.apply(*uvs.values, 1)};
}

/// The four texels around the UV that some elements give, with bilinear weights. The image repeats.
/// Unset if the UV is not finite.
std::optional<Blend> texels_at(const scene::QuantityState& texture, const Blend& elements) {
    const glm::dvec2 uv(elements.apply(*texture.texture_uvs, 0), elements.apply(*texture.texture_uvs, 1));
    if (!std::isfinite(uv.x) || !std::isfinite(uv.y)) return {};

    const glm::ivec2 size(texture.texture_width, texture.texture_height);
    const glm::dvec2 at = glm::fract(glm::dvec2(uv.x, 1 - uv.y)) * glm::dvec2(size) - 0.5;
    const glm::ivec2 first(glm::floor(at));
    const glm::dvec2 share = at - glm::dvec2(first);
    Blend texels;
    for (int i = 0; i < 4; ++i) {
        const glm::ivec2 step(i % 2, i / 2);
        const glm::ivec2 texel = (first + step + size) % size;
        const glm::dvec2 weight = glm::mix(1.0 - share, share, glm::dvec2(step));
        texels.rows[i] = static_cast<std::size_t>(texel.y) * size.x + texel.x;
        texels.weights[i] = weight.x * weight.y;
    }
    return texels;
}

/// Adds one quantity's value to a hit. For a texture the elements give a UV, and the texels there give the value.
void add_value(const scene::QuantityState& quantity, const Blend& elements, Hit& hit) {
    std::vector<double>& value = hit.values[quantity.name];
    value.assign(quantity.values->columns(), std::numeric_limits<double>::quiet_NaN());
    std::optional<Blend> blend = quantity.texture_uvs ? texels_at(quantity, elements) : elements;
    if (!blend) return;
    if (quantity.kind == QuantityKind::scalar && quantity.scalar_type == ScalarType::categorical) {
        blend = Blend::of(blend->heaviest());
    }
    for (std::size_t i = 0; i < value.size(); ++i) value[i] = blend->apply(*quantity.values, i) * quantity.value_scale;
    if (quantity.kind != QuantityKind::scalar) return;
    if (const auto exact = blend->integer(*quantity.values)) hit.integers.emplace(quantity.name, *exact);
}

}  // namespace

void add_values(const PrimitiveRef& ref, const Intersection& intersection, Hit& hit) {
    const scene::Part& part = *ref.part;
    for (const auto& quantity : ref.structure->quantities) {
        std::optional<Blend> elements;
        if (part.points && quantity->on != Element::cell) {
            elements = vertices_around(part, intersection, quantity->scalar_type == ScalarType::categorical);
        } else if (part.has_user_vertices || part.points) {
            elements = elements_at(ref, intersection, hit, quantity->on);
        } else if (quantity->on == part.element && !quantity->texture_uvs) {
            // A shape that only stands for an element, as an arrow does, has the values of that element and no others.
            elements = Blend::of(part.element_of(ref.primitive));
        }
        if (elements) add_value(*quantity, *elements, hit);
    }
}

std::optional<Vec2> uv_at(const PrimitiveRef& ref, const Intersection& intersection) {
    const auto& uvs = ref.structure->material_uvs[0];
    if (!uvs) return {};
    const glm::dvec2 uv = input_uv(ref, intersection, *uvs);
    return Vec2{uv.x, uv.y};
}

bool in_hole(const PrimitiveRef& ref, const Intersection& intersection) {
    const scene::StructureState& mesh = *ref.structure;
    const Texture& texture = mesh.material->base_color_texture;
    double alpha = mesh.material->base_color.a;
    if (const auto& uvs = mesh.material_uvs[texture.uv_set]; uvs && texture.image) {
        alpha *= scene::alpha_at(texture, input_uv(ref, intersection, *uvs));
    }
    if (const auto& colors = mesh.material_colors; colors && colors->translucent) {
        alpha *= input_at(ref, intersection, *colors).apply(*colors->values, 3) * colors->value_scale;
    }
    return alpha < mesh.material->alpha_cutoff;
}

}  // namespace pickscope::pick
