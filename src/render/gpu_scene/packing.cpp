// The conversion of each kind of array. Each names a `Store::Recipe`, and gives the function that computes one item.
#include "render/gpu_scene/packing.hpp"

#include <algorithm>
#include <bit>

#include "geometry/srgb.hpp"

namespace pickscope::render {
namespace {

using geometry::Indices;

uint pack_rgba(double r, double g, double b, double a) {
    return to_byte(r) | to_byte(g) << 8U | to_byte(b) << 16U | to_byte(a) << 24U;
}

/// A vector made unit, in ten signed bits a component. Dividing by the largest first keeps float32 from overflowing.
uint pack_direction(const glm::dvec3& v) {
    const double largest = std::max({std::abs(v.x), std::abs(v.y), std::abs(v.z)});
    if (!(largest > 0) || !geometry::finite(v)) return 0;
    const glm::uvec3 bits = glm::uvec3(glm::ivec3(glm::round(glm::normalize(vec3(v / largest)) * 511.0F))) & 1023U;
    return bits.x | bits.y << 10U | bits.z << 20U;
}

/// For each vertex, the sum of the normals of the triangles around it, weighted by their areas.
std::vector<glm::dvec3> vertex_normals(const geometry::Positions& positions, const Indices& triangles) {
    std::vector<glm::dvec3> sums(positions.size(), glm::dvec3(0));
    for (std::size_t i = 0; i < triangles.size(); i += 3) {
        const glm::dvec3 a = positions[triangles[i]];
        const glm::dvec3 normal = glm::cross(positions[triangles[i + 1]] - a, positions[triangles[i + 2]] - a);
        if (!geometry::finite(normal)) continue;
        for (std::size_t k = 0; k < 3; ++k) sums[triangles[i + k]] += normal;
    }
    return sums;
}

/// The object that identifies a layout's offsets in a recipe. A single origin is the centre of the positions, so those
/// are enough, and parts that share them share the array. Local origins are made for one layout and its positions.
Shared<void> source_of_offsets(const Layout& layout) {
    return layout.origins->is_local() ? Shared<void>(layout.origins) : layout.positions;
}

/// Packs `item(i, stored)` for each i. `stored(vertex, position, w)` is the position's offset from the vertex's origin,
/// and then `w` with the origin's number in its low bits, which must be 0.
template <class Item>
ResidentPtr pack_offsets(Store& store, const Store::Recipe& recipe, const Layout& layout, Item item) {
    // The loop is compiled twice, so that the common case of one origin pays for no look-up.
    const auto with = [&](auto origin_of) {
        const auto stored = [origin_of, points = layout.origins->points.data()](std::size_t vertex,
                                                                                const glm::dvec3& position, uint w) {
            const uint origin = origin_of(vertex);
            return uvec4(std::bit_cast<glm::uvec3>(vec3(position - points[origin])), w | origin);
        };
        // Capturing the layout keeps alive the arrays that are not among the recipe's sources.
        return pack(store, recipe, [layout, item, stored](std::size_t i) { return item(i, stored); });
    };
    if (!layout.origins->is_local()) return with([](std::size_t /*vertex*/) { return 0U; });
    return with([origins = layout.origins.get()](std::size_t vertex) { return origins->of_vertex(vertex); });
}

/// The power of two next above a length, within what its inverse allows.
double power_above(double length) { return std::exp2(std::clamp(std::ceil(std::log2(length)), -1000.0, 1000.0)); }

}  // namespace

ScalarScale::ScalarScale(const scene::QuantityState& scalar) {
    // How many widths of the range the origin may be from it. That leaves the colours 16 of float32's 24 bits.
    constexpr double reach = 128;
    const auto [low, high] = scalar.range;
    const double half_width = low == high ? 0.5 : std::abs(high / 2 - low / 2);

    // The data's own range serves any range near it, so that dragging a range uploads nothing.
    origin = scalar.data_range[0];
    const double half_spread = scalar.data_range[1] / 2 - origin / 2;
    const bool is_near = std::abs(low / 2 - origin / 2) <= reach * half_width;
    if (is_near && half_spread <= 0x1p20 * half_width && half_width <= 0x1p20 * half_spread) {
        per_unit = 1 / power_above(half_spread);
        return;
    }
    // Otherwise the unit and the origin follow the range, but in steps of 16, so that few changes cause an upload.
    const double unit = power_above(std::exp2(4 * std::ceil(std::log2(half_width) / 4)));
    origin = low - std::remainder(low, 16 * unit);
    if (!std::isfinite(origin)) origin = low;
    per_unit = 1 / unit;
}

std::uint32_t pack_color(const Color& color) { return pack_rgba(color.r, color.g, color.b, color.a); }

ResidentPtr pack_positions(Store& store, const Layout& layout, const Shared<std::vector<float>>& radii) {
    const Store::Recipe recipe{.name = "positions",
                               .sources = {source_of_offsets(layout), radii},
                               .geometry = true,
                               .count = layout.positions->size()};
    const auto item = [positions = layout.positions.get(), radii = radii.get(), bits = layout.origin_bits()](
                          std::size_t i, const auto& stored) {
        const glm::dvec3 p = (*positions)[i];
        if (!geometry::finite(p)) return std::bit_cast<uvec4>(vec4(0, 0, 0, -1));
        // The radius factor gives up its lowest bits for the origin's number.
        return stored(i, p, std::bit_cast<uint>(radii != nullptr ? (*radii)[i] : 1.0F) >> bits << bits);
    };
    return pack_offsets(store, recipe, layout, item);
}

ResidentPtr pack_radii(Store& store, const scene::Part& part) {
    return pack(store, {.name = "radii", .sources = {part.radii}, .geometry = true, .count = part.radii->size()},
                [radii = part.radii->data()](std::size_t i) { return radii[i]; });
}

ResidentPtr pack_primitives(Store& store, const Layout& layout) {
    const Shared<Indices>& order = layout.order;

    // A primitive with no indices is its position, and its number above that of its origin.
    if (!layout.indices) {
        const Store::Recipe recipe{
            .name = "spheres", .sources = {source_of_offsets(layout), order}, .geometry = true, .count = order->size()};
        const auto item = [positions = layout.positions.get(), order = order->data(), bits = layout.origin_bits()](
                              std::size_t i, const auto& stored) {
            const glm::dvec3 p = (*positions)[order[i]];
            return geometry::finite(p) ? stored(order[i], p, order[i] << bits) : uvec4(0, 0, 0, none);
        };
        return pack_offsets(store, recipe, layout, item);
    }

    // Any other is three vertices, of which a segment repeats its last, and its number.
    return pack(store,
                {.name = "indices", .sources = {layout.indices, order}, .geometry = true, .count = order->size()},
                [indices = layout.indices->data(), order = order->data(), stride = layout.stride](std::size_t i) {
                    const uint* vertices = indices + stride * order[i];
                    return uvec4(vertices[0], vertices[1], vertices[stride - 1], order[i]);
                });
}

ClusterData to_cluster_data(const geometry::Box& box, const glm::dvec3& origin) {
    if (box.empty()) return {.center = vec3(0), .half_size = vec3(-1)};
    const glm::dvec3 center = box.center() - origin;
    const glm::dvec3 half = (box.max - box.min) / 2.0;
    const double reach = glm::length(center) + glm::length(half);
    if (!(reach < boundless_size)) return {.center = vec3(0), .half_size = vec3(boundless_size)};
    return {.center = vec3(center), .half_size = vec3(half + 1e-6 * reach)};
}

ResidentPtr pack_bounds(Store& store, const Layout& layout) {
    // The key leaves out the indices: new ones always come with new positions or a new order.
    const Store::Recipe recipe{.name = "bounds",
                               .sources = {source_of_offsets(layout), layout.order},
                               .geometry = true,
                               .count = layout.clusters().count()};
    return pack(store, recipe, [layout](std::size_t cluster) {
        const geometry::Origins& origins = *layout.origins;
        const geometry::Clusters clusters = layout.clusters();
        const auto [first, end] = clusters.slots(cluster);
        // The box of a cluster with several origins is measured from the draw's first origin. Any of its own might be
        // that of an outlier, far from the rest.
        const uint shared_origin = origins.is_local() ? origins.of_cluster[cluster] : 0;
        const bool is_mixed = shared_origin == geometry::Origins::mixed;
        const uint box_origin = is_mixed ? 0 : shared_origin;
        const uint middle_origin = is_mixed ? origins.of_vertex(clusters.vertex((first + end) / 2, 0)) : shared_origin;
        ClusterData data = to_cluster_data(clusters.bounds(cluster), origins.points[box_origin]);
        data.origins = box_origin | middle_origin << 16U;
        return data;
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
        const auto sums = std::make_shared<std::vector<glm::dvec3>>(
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

ResidentPtr pack_edge_of_each_joint(Store& store, const scene::Part& joints) {
    return store.get({.name = "edge of joint", .sources = {joints.joined_edges}, .count = joints.size()}, [&] {
        const auto edges = std::make_shared<const Indices>(joints.edge_of_each_joint());
        return each([edges](std::size_t i) { return (*edges)[i]; });
    });
}

ResidentPtr pack_scalars(Store& store, const scene::QuantityState& scalar) {
    const ScalarScale scale(scalar);
    const Store::Recipe recipe{.name = "scalars",
                               .sources = {scalar.values},
                               .settings = {scale.origin, scale.per_unit},
                               .count = scalar.values->rows()};
    return pack(store, recipe, [values = scalar.values.get(), scale](std::size_t i) {
        const double value = values->at(i);
        if (std::isnan(value)) return none;
        // Far outside any range, and small enough for a shader to multiply.
        return std::bit_cast<uint>(static_cast<float>(std::clamp(scale.stored(value), -1e18, 1e18)));
    });
}

ResidentPtr pack_categories(Store& store, const scene::QuantityState& scalar) {
    const std::size_t colors = scalar.colormap->colors.size();
    return pack(store,
                {.name = "categories",
                 .sources = {scalar.values},
                 .settings = {static_cast<double>(colors)},
                 .count = scalar.values->rows()},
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
