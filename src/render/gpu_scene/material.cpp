#include "render/gpu_scene/material.hpp"

#include <algorithm>
#include <bit>

#include "render/gpu_scene/textures.hpp"

namespace pickscope::render {
namespace {

void add_polygons(Material& material, Store& store, const scene::StructureState& mesh) {
    material.features |= with_polygons;
    material.data.corners =
        material.hold(pack_words(store, member(mesh.triangulation, &geometry::Triangulation::corners)));
    material.data.faces = material.hold(pack_words(store, member(mesh.triangulation, &geometry::Triangulation::faces)));
    material.data.face_offsets = material.hold(pack_words(store, member(mesh.polygons, &geometry::Polygons::offsets)));
    material.data.corner_vertices =
        material.hold(pack_words(store, member(mesh.polygons, &geometry::Polygons::vertices)));
}

void add_mesh_style(Material& material, Store& store, const scene::StructureState& mesh, const scene::Part& part) {
    MaterialData& data = material.data;
    if (mesh.triangulation) add_polygons(material, store, mesh);
    if (mesh.smooth) {
        material.features |= with_smooth;
        // What a morph does to normals that come from the faces shows only in the posed faces.
        material.has_posed_normals = !mesh.normals && part.pose && !part.pose->active.empty();
        data.normals = material.hold(mesh.normals ? pack_normals(store, mesh.normals)
                                                  : pack_normals(store, part, material.has_posed_normals));
    }
    if (mesh.edge_width > 0) material.features |= with_edges;
    data.edge_width = std::bit_cast<uint>(static_cast<float>(mesh.edge_width));
    data.edge_color = pack_color(mesh.edge_color);
    if (mesh.back_face == BackFace::tinted) data.back_color = pack_color({0.42F, 0.12F, 0.2F, 0.7F});
}

void add_scalar(Material& material, Store& store, const scene::QuantityState& scalar) {
    MaterialData& data = material.data;
    const bool categorical = scalar.scalar_type == ScalarType::categorical;
    material.features |= with_scalars;
    data.coloring = categorical ? by_category : by_scalar;
    data.values = material.hold(categorical ? pack_categories(store, scalar) : pack_scalars(store, scalar));
    data.colormap = material.hold(pack_colormap(store, scalar.colormap));
    data.colormap_size = static_cast<uint>(scalar.colormap->colors.size());
    data.nan_color = pack_color(scalar.nan_color);

    const ScalarScale scale(scalar);
    const double start = scale.stored(scalar.range[0]);
    // A range of no width puts its one value in the middle of the map.
    const bool no_width = scalar.range[0] == scalar.range[1];
    const double width = no_width ? scale.per_unit : scale.stored(scalar.range[1]) - start;
    data.scale.x = static_cast<float>(no_width ? start - width / 2 : start);
    data.scale.y = static_cast<float>(1 / width);
    if (scalar.isolines > 0) {
        data.scale.z = static_cast<float>(std::min(1 / (scalar.isolines * scale.per_unit), 1e18));
        data.scale.w = static_cast<float>(std::fmod(scale.origin, scalar.isolines) / scalar.isolines);
    }
}

void add_coloring(Material& material, Store& store, const scene::StructureState& structure, const scene::Part& part) {
    const scene::QuantityState& quantity = *structure.coloring;
    MaterialData& data = material.data;
    data.domain = domain_of(quantity.on, part);
    if (data.domain == on_edges && part.primitive == scene::Primitive::sphere) {
        // A node takes the colour of one of its edges, so that the joints of a curve do not stand out.
        if (structure.segments->empty()) return;
        data.domain = on_elements;
        data.elements = material.hold(pack_edge_of_node(store, structure));
    }
    if (data.domain == on_edges) {
        data.edges = material.hold(pack_words(store, member(structure.edges(), &geometry::Edges::of_halfedge)));
    }
    if (data.domain == on_edges || data.domain == on_halfedges) material.features |= with_edges;

    if (quantity.kind == QuantityKind::uv || quantity.texture_uvs) {
        material.features |= quantity.kind == QuantityKind::color ? with_color_textures : with_uvs;
        data.uvs = material.hold(pack_uvs(store, quantity.texture_uvs ? quantity.texture_uvs : quantity.values));
        data.uv_domain = data.domain;
        if (quantity.texture_uvs) data.domain = on_texels;
        data.texture_width = quantity.texture_width;
        data.texture_height = quantity.texture_height;
    }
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

void add_matcap(Material& material, Store& store, const Shared<Matcap>& matcap) {
    material.features |= with_matcaps;
    material.data.matcap = material.hold(pack_matcap(store, matcap)) / 4;
    material.data.matcap_width = matcap->images.front().width;
    material.data.matcap_height = matcap->images.front().height;
}

bool has_alpha(const scene::QuantityState& quantity) {
    if (quantity.kind != QuantityKind::scalar) return quantity.translucent || quantity.color.a < 1;
    return quantity.nan_color.a < 1 ||
           std::ranges::any_of(quantity.colormap->colors, [](const Color& c) { return c.a < 1; });
}

/// The alpha of a part's colour, and whether a quantity or a texture can make it less.
std::pair<float, bool> own_alpha(uint coloring, const scene::StructureState& structure, const scene::Part& part) {
    if (coloring == by_nothing) return {part.arrows ? part.arrows->color.a : structure.color.a, false};
    if (coloring != by_material) return {1, has_alpha(*structure.coloring)};
    if (structure.material->alpha_mode != AlphaMode::blend) return {1, false};
    return {structure.material->base_color.a,
            structure.material->base_color_texture.image ||
                (structure.material_colors && structure.material_colors->translucent)};
}

void add_opacity(Material& material, Store& store, const scene::StructureState& structure, const scene::Part& part) {
    const auto [alpha, varies] = own_alpha(material.data.coloring, structure, part);
    material.data.opacity = std::bit_cast<uint>(static_cast<float>(structure.opacity));
    material.opacity = static_cast<float>(structure.opacity) * alpha;
    if (structure.opacities && !part.arrows) {
        material.data.opacities = material.hold(pack_opacities(store, *structure.opacities));
        material.data.opacity_domain = domain_of(structure.opacities->on, part);
    }
    if (material.opacity < 1 || material.data.opacities != none || varies) {
        material.features |= with_opacity;
    }
}

}  // namespace

uint domain_of(Element element, const scene::Part& part) {
    if (part.arrows) return on_elements;
    switch (element) {
        case Element::vertex:
        case Element::point:
        case Element::node: return on_vertices;
        case Element::corner: return on_corners;
        case Element::halfedge: return on_halfedges;
        default: return element == part.element ? on_elements : on_edges;
    }
}

Material make_material(Store& store, const scene::StructureState& structure, const scene::Part& part) {
    Material material{.data = {.color = pack_color(part.arrows ? part.arrows->color : structure.color),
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
    if (part.primitive == scene::Primitive::triangle) add_mesh_style(material, store, structure, part);
    if (structure.coloring && !part.arrows) add_coloring(material, store, structure, part);
    if (structure.material && !part.arrows) add_pbr(material, store, structure, part);
    if (structure.matcap) add_matcap(material, store, structure.matcap);
    add_opacity(material, store, structure, part);
    return material;
}

}  // namespace pickscope::render
