#include "render/packing.hpp"

#include <algorithm>
#include <bit>

#include "geometry/srgb.hpp"
#include "render/shared.hpp"

namespace pickscope::render {
namespace {

using geometry::Indices;

uint pack_rgba(double r, double g, double b, double a) {
    return to_byte(r) | to_byte(g) << 8U | to_byte(b) << 16U | to_byte(a) << 24U;
}

/// Ten signed bits a component.
uint pack_direction(const glm::vec3& v) {
    const float largest = std::max({std::abs(v.x), std::abs(v.y), std::abs(v.z)});
    if (!(largest > 0) || !geometry::finite(v)) return 0;
    const glm::uvec3 bits = glm::uvec3(glm::ivec3(glm::round(glm::normalize(v / largest) * 511.0F))) & 1023U;
    return bits.x | bits.y << 10U | bits.z << 20U;
}

/// The sum of the area normals of the triangles around each vertex.
std::vector<glm::vec3> vertex_normals(const geometry::Positions& positions, const Indices& triangles) {
    std::vector<glm::vec3> sums(positions.size(), glm::vec3(0));
    const double scale = 1 / positions.bounds().diagonal();
    for (std::size_t i = 0; i < triangles.size(); i += 3) {
        const glm::dvec3 a = positions[triangles[i]];
        const glm::dvec3 normal =
            glm::cross((positions[triangles[i + 1]] - a) * scale, (positions[triangles[i + 2]] - a) * scale);
        if (!geometry::finite(normal)) continue;
        for (std::size_t k = 0; k < 3; ++k) sums[triangles[i + k]] += glm::vec3(normal);
    }
    return sums;
}

}  // namespace

std::uint32_t pack_color(const Color& color) { return pack_rgba(color.r, color.g, color.b, color.a); }

ResidentPtr pack_positions(Store& store, const scene::Part& part) {
    return pack(store,
                {.name = "positions",
                 .sources = {part.positions, part.radii},
                 .geometry = true,
                 .count = part.positions->size()},
                [positions = part.positions.get(), radii = part.radii.get(), origin = origin_of(part)](std::size_t i) {
                    const glm::dvec3 p = (*positions)[i];
                    if (!geometry::finite(p)) return vec4(0, 0, 0, -1);
                    return vec4(p - origin, radii != nullptr ? (*radii)[i] : 1);
                });
}

ResidentPtr pack_radii(Store& store, const scene::Part& part) {
    return pack(store, {.name = "radii", .sources = {part.radii}, .geometry = true, .count = part.radii->size()},
                [radii = part.radii->data()](std::size_t i) { return radii[i]; });
}

ResidentPtr pack_primitives(Store& store, const scene::Part& part, const Shared<Indices>& order) {
    if (!part.indices) {
        return pack(store,
                    {.name = "spheres", .sources = {part.positions, order}, .geometry = true, .count = order->size()},
                    [positions = part.positions.get(), order = order->data(), origin = origin_of(part)](std::size_t i) {
                        const glm::dvec3 p = (*positions)[order[i]];
                        if (!geometry::finite(p)) return uvec4(0, 0, 0, none);
                        return uvec4(std::bit_cast<glm::uvec3>(glm::vec3(p - origin)), order[i]);
                    });
    }
    return pack(
        store, {.name = "indices", .sources = {part.indices, order}, .geometry = true, .count = order->size()},
        [indices = part.indices->data(), order = order->data(), stride = part.vertices_per_primitive()](std::size_t i) {
            const uint* vertices = indices + stride * order[i];
            return uvec4(vertices[0], vertices[1], vertices[stride - 1], order[i]);
        });
}

ResidentPtr pack_bounds(Store& store, const scene::Part& part, const Shared<Indices>& order) {
    // The key leaves out the indices: new ones always come with new positions or a new order.
    const Store::Recipe recipe{.name = "bounds",
                               .sources = {part.positions, order},
                               .geometry = true,
                               .count = (order->size() + cluster_size - 1) / cluster_size};
    return pack(store, recipe,
                [positions = part.positions.get(), indices = part.indices.get(), order = order.get(),
                 stride = part.vertices_per_primitive(), origin = origin_of(part)](std::size_t cluster) {
                    std::array<uint, 3 * cluster_size> vertices;
                    uint* next = vertices.data();
                    const std::size_t end = std::min((cluster + 1) * cluster_size, order->size());
                    for (std::size_t i = cluster * cluster_size; i < end; ++i) {
                        const std::size_t first = (*order)[i] * stride;
                        for (std::size_t k = first; k < first + stride; ++k) {
                            *next++ = indices != nullptr ? (*indices)[k] : static_cast<uint>(k);
                        }
                    }
                    const geometry::Box box = positions->bounds_of({vertices.data(), next});
                    if (box.empty()) return std::array{vec4(0), vec4(-1)};
                    const glm::dvec3 center = box.center() - origin;
                    const glm::dvec3 half = (box.max - box.min) / 2.0;
                    const double rounding = 1e-6 * (glm::length(center) + glm::length(half));
                    return std::array{vec4(center, 0), vec4(half + rounding, 0)};
                });
}

ResidentPtr pack_words(Store& store, const Shared<Indices>& words) {
    return pack(store, {.name = "words", .sources = {words}, .count = words->size()},
                [words = words->data()](std::size_t i) { return words[i]; });
}

ResidentPtr pack_normals(Store& store, const scene::Part& triangles, bool posed) {
    const Shared<void> source = posed ? Shared<void>(triangles.pose) : triangles.positions;
    const Store::Recipe recipe{
        .name = "normals", .sources = {source, triangles.indices}, .count = triangles.positions->size()};
    return store.get(recipe, [&] {
        const auto sums = std::make_shared<std::vector<glm::vec3>>(
            vertex_normals(posed ? *triangles.pose->positions() : *triangles.positions, *triangles.indices));
        return each([sums](std::size_t i) { return pack_direction((*sums)[i]); });
    });
}

ResidentPtr pack_normals(Store& store, const Shared<geometry::Table>& normals) {
    return pack(store, {.name = "own normals", .sources = {normals}, .count = normals->rows()},
                [normals = normals.get()](std::size_t i) { return pack_direction(normals->vec3(i)); });
}

ResidentPtr pack_tangents(Store& store, const Shared<geometry::Table>& tangents) {
    return pack(store, {.name = "tangents", .sources = {tangents}, .count = tangents->rows()},
                [tangents = tangents.get()](std::size_t i) {
                    return pack_direction(tangents->vec3(i)) | (tangents->at(i, 3) < 0 ? tangent_flip_bit : 0);
                });
}

ResidentPtr pack_edge_of_node(Store& store, const scene::StructureState& curves) {
    return store.get({.name = "edge of node", .sources = {curves.segments}, .count = curves.positions->size()}, [&] {
        const auto edges = std::make_shared<Indices>(curves.positions->size());
        for (std::size_t i = 0; i < curves.segments->size(); ++i) (*edges)[(*curves.segments)[i]] = i / 2;
        return each([edges](std::size_t i) { return (*edges)[i]; });
    });
}

ResidentPtr pack_scalars(Store& store, const scene::QuantityState& scalar) {
    return pack(store, {.name = "scalars", .sources = {scalar.values}, .count = scalar.values->rows()},
                [values = scalar.values.get(), origin = origin_of(scalar)](std::size_t i) {
                    const double value = values->at(i);
                    if (std::isnan(value)) return none;
                    return std::bit_cast<uint>(static_cast<float>(std::clamp(value - origin, -1e37, 1e37)));
                });
}

ResidentPtr pack_categories(Store& store, const scene::QuantityState& scalar) {
    const std::size_t colors = scalar.colormap->colors.size();
    return pack(store,
                {.name = "categories", .sources = {scalar.values}, .setting = colors, .count = scalar.values->rows()},
                [values = scalar.values.get(), colors = static_cast<uint>(colors)](std::size_t i) {
                    return std::isfinite(values->at(i)) ? values->modulo(i, colors) : none;
                });
}

ResidentPtr pack_colors(Store& store, const scene::QuantityState& colors) {
    return pack(store, {.name = "colors", .sources = {colors.values}, .count = colors.values->rows()},
                [values = colors.values.get(), scale = colors.value_scale](std::size_t i) {
                    return pack_rgba(scale * values->at(i, 0), scale * values->at(i, 1), scale * values->at(i, 2),
                                     values->columns() > 3 ? scale * values->at(i, 3) : 1);
                });
}

ResidentPtr pack_opacities(Store& store, const scene::QuantityState& scalar) {
    return pack(store, {.name = "opacities", .sources = {scalar.values}, .count = scalar.values->rows()},
                [values = scalar.values.get()](std::size_t i) {
                    return std::isnan(values->at(i)) ? 1.0F : static_cast<float>(std::clamp(values->at(i), 0.0, 1.0));
                });
}

ResidentPtr pack_matcap(Store& store, const Shared<Matcap>& matcap) {
    static const auto encoded = [] {
        std::array<uint, 256> table{};
        for (uint i = 0; i < table.size(); ++i)
            table[i] = std::lround(1023 * std::sqrt(geometry::to_linear(i / 255.0F)));
        return table;
    }();
    // A single image stands for all four, so that any blend of them gives it.
    return pack(store, {.name = "matcap", .sources = {matcap}, .count = matcap->images.front().rgba.size() / 4},
                [images = std::span(matcap->images)](std::size_t i) {
                    uvec4 words;
                    for (int k = 0; k < 4; ++k) {
                        const std::uint8_t* rgb = &images[k % images.size()].rgba[4 * i];
                        words[k] = encoded[rgb[0]] | encoded[rgb[1]] << 10U | encoded[rgb[2]] << 20U;
                    }
                    return words;
                });
}

ResidentPtr pack_uvs(Store& store, const Shared<geometry::Table>& uvs) {
    return pack(store, {.name = "uvs", .sources = {uvs}, .count = uvs->rows()}, [uvs = uvs.get()](std::size_t i) {
        const glm::dvec3 uv(uvs->at(i, 0), uvs->at(i, 1), 0);
        return geometry::finite(uv) ? vec2(glm::clamp(uv, -1e30, 1e30)) : vec2(0);
    });
}

ResidentPtr pack_colormap(Store& store, const Shared<Colormap>& colormap) {
    return pack(store, {.name = "colormap", .sources = {colormap}, .count = colormap->colors.size()},
                [colors = colormap->colors.data()](std::size_t i) { return pack_color(colors[i]); });
}

}  // namespace pickscope::render
