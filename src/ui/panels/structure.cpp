/// The style of the chosen structure.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

void draw_counts(const Structure& structure) {
    const std::vector<Element> kinds = structure.elements();
    std::string text = ui::counted(structure.count(kinds[0]), kinds[0]);
    for (const Element kind : kinds) {
        if (kind == Element::vertex || kind == Element::node) text += ", " + ui::counted(structure.count(kind), kind);
    }
    if (const std::size_t instances = structure.instances().size(); instances != 1) {
        text += fmt::format(", {} instances", ui::grouped(instances));
    }
    ui::wrapped(text, ui::muted);
}

void draw_mesh_style(Structure& mesh) {
    const bool is_mesh = mesh.kind() == StructureKind::mesh;
    if (is_mesh || mesh.volume_mode() == VolumeMode::isosurface) {
        if (const auto smooth = ui::segments("Shading", mesh.smooth() ? 1 : 0, {"Flat", "Smooth"}))
            mesh.set_smooth(*smooth == 1);
    }
    const double width = mesh.edge_width();
    if (const auto value = ui::slider("Edges", width, 0, 4, width > 0 ? "%.1f px" : "none")) {
        mesh.set_edge_width(std::round(10 * *value) / 10);
    }
    if (width > 0) {
        if (const auto color = ui::color("Edge colour", mesh.edge_color())) mesh.set_edge_color(*color);
    }
    if (!is_mesh) return;
    if (BackFace back = mesh.back_face(); ui::choose("Back faces", back, {"Same", "Tint", "Hide"}))
        mesh.set_back_face(back);
}

void draw_radius(Structure& structure) {
    if (const auto radius = ui::size("Radius", structure.radius()))
        structure.set_radius(radius, structure.radius_unit());
    if (RadiusUnit unit = structure.radius_unit(); ui::choose("Unit", unit, {"World", "Pixels"})) {
        structure.set_radius(unit == RadiusUnit::pixels ? std::optional<double>(ui::px(2)) : std::nullopt, unit);
    }
}

void draw_opacity_quantity(Structure& structure) {
    std::vector<Quantity> scalars = structure.quantities();
    std::erase_if(scalars, [](const Quantity& quantity) { return quantity.kind() != QuantityKind::scalar; });
    if (scalars.empty()) return;
    const std::optional<Quantity> current = structure.opacity_quantity();
    ui::dropdown("   times", current ? current->name() : "nothing", [&] {
        if (ui::item("nothing", !current)) structure.set_opacity_quantity({});
        for (const Quantity& scalar : scalars) {
            if (ui::item(scalar.name(), scalar == current)) structure.set_opacity_quantity(scalar);
        }
    });
}

void draw_material(Structure& structure, const Material& material) {
    Material edited = material;
    edited.base_color = ui::color("Colour", material.base_color).value_or(material.base_color);
    edited.base_color.a = material.base_color.a;
    edited.metallic = std::clamp(ui::slider("Metallic", material.metallic, 0, 1).value_or(material.metallic), 0.0, 1.0);
    edited.roughness =
        std::clamp(ui::slider("Roughness", material.roughness, 0, 1).value_or(material.roughness), 0.0, 1.0);
    if (edited != material) structure.set_material(edited, structure.material_inputs());
}

void draw_structure(Context& context) {
    if (!context.structure) return;
    Structure structure = *context.structure;
    draw_counts(structure);
    if (const std::optional<Material> material = structure.material()) {
        draw_material(structure, *material);
    } else {
        if (const auto color = ui::color("Colour", structure.color())) structure.set_color(*color);
        ui::dropdown("Material", structure.matcap(), [&] {
            for (const std::string& name : matcap_names()) {
                if (ui::item(name, name == structure.matcap())) structure.set_matcap(name);
            }
        });
    }
    if (const auto opacity = ui::slider("Opacity", structure.opacity(), 0, 1)) structure.set_opacity(*opacity);
    draw_opacity_quantity(structure);
    const bool has_cells = structure.elements().front() == Element::cell;
    if (has_cells) draw_volume(context, structure);
    if (structure.kind() == StructureKind::mesh || has_cells) draw_mesh_style(structure);
    if (structure.kind() == StructureKind::camera) draw_camera_view(context, structure);
    if (structure.kind() == StructureKind::cloud || structure.kind() == StructureKind::curves) draw_radius(structure);
    if (const auto pickable = ui::toggle("Pickable", structure.pickable())) structure.set_pickable(*pickable);

    int number = 0;
    for (const SlicePlane& plane : context.scene.slice_planes()) {
        const auto cut = ui::toggle(fmt::format("Cut by plane {}", ++number), !structure.ignores(plane));
        if (cut) structure.set_ignores(plane, !*cut);
    }
}

}  // namespace

Section structure_section() {
    return {"Structure", draw_structure, true,
            [](const Context& context) { return context.structure ? context.structure->name() : ""; }};
}

}  // namespace pickscope::ui
