// Fills in a `MaterialData`, one aspect of the appearance at a time. Physically based materials are in textures.cpp.
#include "render/gpu_scene/material.hpp"

#include <algorithm>
#include <bit>

#include "render/gpu_scene/textures.hpp"

namespace pickscope::render {
namespace {

/// The tables that lead from a triangle to its polygon, for a part whose polygons are not all triangles.
void add_polygons(PartMaterial& material, Store& store, const scene::Part& part) {
    MaterialData& data = material.data;
    material.features |= with_polygons;
    data.corners = material.hold(pack_words(store, member(part.triangulation, &geometry::Triangulation::corners)));
    data.faces = material.hold(pack_words(store, member(part.triangulation, &geometry::Triangulation::faces)));
    data.face_offsets = material.hold(pack_words(store, member(part.polygons, &geometry::Polygons::offsets)));
    data.corner_vertices = material.hold(pack_words(store, member(part.polygons, &geometry::Polygons::vertices)));
}

/// What only triangles have: smooth normals, a wireframe and back faces.
void add_triangle_style(PartMaterial& material, Store& store, const scene::Appearance& appearance,
                        const scene::Part& part) {
    MaterialData& data = material.data;
    if (part.triangulation) add_polygons(material, store, part);
    if (appearance.smooth) {
        material.features |= with_smooth;
        // A morph target has no offsets for normals that were computed from the faces, so those are computed again.
        material.normals_posed_on_cpu = !appearance.normals && part.pose && !part.pose->active.empty();
        data.normals = material.hold(appearance.normals ? pack_normals(store, appearance.normals)
                                                        : pack_normals(store, part, material.normals_posed_on_cpu));
    }
    if (appearance.edge_width > 0) material.features |= with_edges;
    data.edge_width = std::bit_cast<uint>(static_cast<float>(appearance.edge_width));
    data.edge_color = pack_color(appearance.edge_color);
    if (appearance.back_face == BackFace::tinted) data.back_color = pack_color({0.42F, 0.12F, 0.2F, 0.7F});
}

/// A scalar's values, its colour map, and the range and isolines in the units that the values are stored in.
void add_scalar(PartMaterial& material, Store& store, const scene::QuantityState& scalar) {
    MaterialData& data = material.data;
    const bool categorical = scalar.scalar_type == ScalarType::categorical;
    material.features |= with_scalars;
    data.coloring = categorical ? by_category : by_scalar;
    data.values = material.hold(categorical ? pack_categories(store, scalar) : pack_scalars(store, scalar));
    data.colormap = material.hold(pack_colormap(store, scalar.colormap));
    data.colormap_size = static_cast<uint>(scalar.colormap->colors.size());
    data.nan_color = pack_color(scalar.nan_color);

    // Shaders look up the colour map at `(stored - scale.x) * scale.y`.
    const ScalarScale scale(scalar);
    const double start = scale.stored(scalar.range[0]);
    // A range of no width puts its one value in the middle of the map.
    const bool no_width = scalar.range[0] == scalar.range[1];
    const double width = no_width ? scale.per_unit : scale.stored(scalar.range[1]) - start;
    data.scale.x = static_cast<float>(no_width ? start - width / 2 : start);
    data.scale.y = static_cast<float>(1 / width);

    // Isolines lie where `stored * scale.z + scale.w` is a whole number.
    if (scalar.isolines > 0) {
        data.scale.z = static_cast<float>(std::min(1 / (scalar.isolines * scale.per_unit), 1e18));
        data.scale.w = static_cast<float>(std::fmod(scale.origin, scalar.isolines) / scalar.isolines);
    }
}

/// The quantity that colours a part.
void add_coloring(PartMaterial& material, Store& store, const scene::QuantityState& quantity, const scene::Part& part) {
    // Tell shaders how to get from a primitive to the row that holds its value.
    MaterialData& data = material.data;
    data.domain = domain_of(quantity.on, part);
    if (data.domain == on_edges && part.joined_edges) {
        // The sphere at a curve's node takes the colour of one of its edges, so that it does not stand out from them.
        if (part.joined_edges->empty()) return;
        data.domain = on_elements;
        data.elements = material.hold(pack_edge_of_each_joint(store, part));
    }
    if (data.domain == on_edges) {
        data.edges = material.hold(pack_words(store, member(part.edges(), &geometry::Edges::of_halfedge)));
    }
    if (data.domain == on_edges || data.domain == on_halfedges) material.features |= with_edges;

    // For a texture, that row holds a UV, which in turn leads to a texel.
    if (quantity.kind == QuantityKind::uv || quantity.texture_uvs) {
        material.features |= quantity.kind == QuantityKind::color ? with_color_textures : with_uvs;
        data.uvs = material.hold(pack_uvs(store, quantity.texture_uvs ? quantity.texture_uvs : quantity.values));
        data.uv_domain = data.domain;
        if (quantity.texture_uvs) data.domain = on_texels;
        data.texture_width = quantity.texture_width;
        data.texture_height = quantity.texture_height;
    }

    // Store the values, and say how one becomes a colour.
    if (quantity.kind == QuantityKind::scalar) {
        add_scalar(material, store, quantity);
    } else if (quantity.texture_uvs) {
        data.coloring = by_texture;
        data.values = material.hold(pack_texture(store, quantity));
    } else if (quantity.kind == QuantityKind::color) {
        material.features |= with_colors;
        data.coloring = by_color;
        data.values = material.hold(pack_colors(store, quantity));
    } else {
        data.coloring = quantity.uv_style == UvStyle::grid ? by_grid : by_checker;
        data.color = pack_color(quantity.color);
        data.scale.z = static_cast<float>(1 / quantity.cell_size);
    }
}

void add_matcap(PartMaterial& material, Store& store, const Shared<Matcap>& matcap) {
    material.features |= with_matcaps;
    material.data.matcap = material.hold(pack_matcap(store, matcap)) / 4;  // In quads.
    material.data.matcap_width = matcap->images.front().width;
    material.data.matcap_height = matcap->images.front().height;
}

/// Whether a quantity may give a colour that is not opaque.
bool has_alpha(const scene::QuantityState& quantity) {
    if (quantity.kind != QuantityKind::scalar) return quantity.translucent || quantity.color.a < 1;
    return quantity.nan_color.a < 1 ||
           std::ranges::any_of(quantity.colormap->colors, [](const Color& c) { return c.a < 1; });
}

/// The alpha of whatever colours a part.
struct Alpha {
    float constant = 1;
    bool varies = false;  ///< Whether a quantity or a texture can make it less in places.
};

Alpha alpha_of(uint coloring, const scene::Appearance& appearance) {
    if (coloring == by_nothing) return {.constant = appearance.color.a};
    if (coloring != by_pbr) return {.varies = has_alpha(*appearance.coloring)};
    if (appearance.material->alpha_mode != AlphaMode::blend) return {};
    return {.constant = appearance.material->base_color.a,
            .varies = appearance.material->base_color_texture.image ||
                      (appearance.material_colors && appearance.material_colors->translucent)};
}

/// Decides whether the part is transparent. That depends on what colours it, so this comes last.
void add_opacity(PartMaterial& material, Store& store, const scene::Appearance& appearance, const scene::Part& part) {
    const Alpha alpha = alpha_of(material.data.coloring, appearance);
    material.data.opacity = std::bit_cast<uint>(static_cast<float>(appearance.opacity));
    material.opacity = static_cast<float>(appearance.opacity) * alpha.constant;
    if (appearance.opacities) {
        material.data.opacities = material.hold(pack_opacities(store, *appearance.opacities));
        material.data.opacity_domain = domain_of(appearance.opacities->on, part);
    }
    if (material.opacity < 1 || material.data.opacities != none || alpha.varies) material.features |= with_opacity;
}

}  // namespace

uint domain_of(Element element, const scene::Part& part) {
    // Where the positions are not the user's own, as for arrows, even data on vertices is reached through
    // `Part::elements`.
    if (element == part.element && !part.has_user_vertices) return on_elements;
    switch (element) {
        case Element::vertex:
        case Element::point:
        case Element::node: return on_vertices;
        case Element::corner: return on_corners;
        case Element::halfedge: return on_halfedges;
        // A face, a cell or an edge. Only on a mesh is it not what each primitive stands for, and there it is an edge.
        default: return element == part.element ? on_elements : on_edges;
    }
}

PartMaterial make_material(Store& store, const scene::Appearance& appearance, const scene::Part& part) {
    PartMaterial material{.data = {.color = pack_color(appearance.color),
                                   .normals = none,
                                   .elements = none,
                                   .corners = none,
                                   .uvs = none,
                                   .opacities = none,
                                   .matcap = none,
                                   .tangents = none,
                                   .pbr = none,
                                   .colors = none}};
    if (part.elements) material.data.elements = material.hold(pack_words(store, part.elements));
    switch (part.primitive) {
        case scene::Primitive::triangle: add_triangle_style(material, store, appearance, part); break;
        case scene::Primitive::sphere:
        case scene::Primitive::segment: break;
    }
    if (appearance.coloring) add_coloring(material, store, *appearance.coloring, part);
    if (appearance.material) add_pbr(material, store, appearance, part);
    if (appearance.matcap) add_matcap(material, store, appearance.matcap);
    add_opacity(material, store, appearance, part);
    return material;
}

}  // namespace pickscope::render
