// A structure's colour, opacity, matcap, edges and radius.
#include <pickscope/detail/bindings.hpp>

#include "scene/appearance/matcaps.hpp"
#include "scene/checks.hpp"
#include "scene/enums.hpp"
#include "scene/nodes.hpp"

namespace pickscope {

using namespace scene;

namespace {

Shared<Model> mesh_of(const Structure& structure, std::string_view setting) {
    Shared<Model> model = model_of(structure);
    if (model->kind != StructureKind::mesh) reject_kind(setting, "a mesh", *model);
    return model;
}

/// A mesh, a volume mesh or a grid.
Shared<Model> faced_of(const Structure& structure, std::string_view setting) {
    Shared<Model> model = model_of(structure);
    return model->volume ? model : mesh_of(structure, setting);
}

Shared<Model> cloud_or_curves_of(const Structure& structure, std::string_view setting) {
    Shared<Model> model = model_of(structure);
    if (!model->has_radius()) reject_kind(setting, "a cloud or curves", *model);
    return model;
}

/// Without a unit, it keeps the one that it has.
void change_radius(const Structure& structure, std::optional<double> radius, std::optional<RadiusUnit> unit) {
    cloud_or_curves_of(structure, "radius");
    check_positive("radius", radius);
    check_enum("unit", unit);
    Edit edit(structure);
    if (!unit) unit = edit->radius_unit;
    if (edit->chosen_radius == radius && edit->radius_unit == unit) return;
    edit->chosen_radius = radius;
    edit->radius_unit = *unit;
    edit.commit();
}

}  // namespace

Color Structure::color() const { return model_of(*this)->color; }

void Structure::set_color(const Color& color) {
    Edit edit(*this);
    check_color("color", color);
    if (edit->color_chosen && edit->color == color) return;
    edit->color = color;
    edit->color_chosen = true;
    edit.commit();
}

double Structure::opacity() const { return model_of(*this)->opacity; }

void Structure::set_opacity(double opacity) {
    check_share("opacity", opacity);
    set_field(*this, &StructureState::opacity, opacity);
}

std::optional<Quantity> Structure::opacity_quantity() const { return model_of(*this)->opacity_quantity; }

void Structure::set_opacity_quantity(const std::optional<Quantity>& scalar) {
    Edit edit(*this);
    if (scalar) {
        const QuantityModel& quantity = checked_quantity("opacity_quantity", *edit, *scalar, QuantityKind::scalar);
        if (quantity.uv || quantity.on == Element::edge || quantity.on == Element::halfedge) {
            reject(
                "opacity_quantity: expected a scalar on vertices, faces, corners, points or nodes, got '{}', which has "
                "a value for each {}",
                quantity.name, quantity.uv ? "texel" : to_string(quantity.on));
        }
    }
    edit->opacity_quantity = scalar;
    edit.commit();
}

std::string Structure::matcap() const {
    const Shared<Matcap> matcap = model_of(*this)->matcap;
    return matcap ? matcap->name : "clay";
}

void Structure::set_matcap(std::string_view name) {
    set_field(*this, &StructureState::matcap, name == "clay" ? nullptr : builtin_matcap(name));
}

void Structure::set_matcap(const Matcap& matcap) {
    if (matcap.images.size() != 1 && matcap.images.size() != 4) {
        reject("matcap: expected 1 or 4 images, got {}", matcap.images.size());
    }
    const Image& first = matcap.images.front();
    for (const Image& image : matcap.images) {
        check_image("matcap", image);
        if (image.width != first.width || image.height != first.height) {
            reject("matcap: expected images of one size, got {} x {} and {} x {}", first.width, first.height,
                   image.width, image.height);
        }
    }
    set_field(*this, &StructureState::matcap, std::make_shared<const Matcap>(matcap));
}

bool Structure::smooth() const { return faced_of(*this, "smooth")->smooth; }

void Structure::set_smooth(bool smooth) {
    faced_of(*this, "smooth");
    set_field(*this, &StructureState::smooth, smooth);
}

double Structure::edge_width() const { return faced_of(*this, "edge_width")->edge_width; }

void Structure::set_edge_width(double pixels) {
    faced_of(*this, "edge_width");
    check_not_negative("edge_width", pixels);
    set_field(*this, &StructureState::edge_width, pixels);
}

Color Structure::edge_color() const { return faced_of(*this, "edge_color")->edge_color; }

void Structure::set_edge_color(const Color& color) {
    faced_of(*this, "edge_color");
    check_color("edge_color", color);
    set_field(*this, &StructureState::edge_color, color);
}

BackFace Structure::back_face() const { return mesh_of(*this, "back_face")->back_face; }

void Structure::set_back_face(BackFace style) {
    mesh_of(*this, "back_face");
    check_enum("back_face", style);
    set_field(*this, &StructureState::back_face, style);
}

double Structure::radius() const { return cloud_or_curves_of(*this, "radius")->radius; }
RadiusUnit Structure::radius_unit() const { return cloud_or_curves_of(*this, "radius_unit")->radius_unit; }

void Structure::set_radius(std::optional<double> radius, RadiusUnit unit) { change_radius(*this, radius, unit); }
void detail::update_radius(Structure& structure, double radius) { change_radius(structure, radius, {}); }

std::optional<Quantity> Structure::radius_quantity() const {
    return cloud_or_curves_of(*this, "radius_quantity")->radius_quantity;
}

void Structure::set_radius_quantity(const std::optional<Quantity>& scalar, bool rescale) {
    cloud_or_curves_of(*this, "radius_quantity");
    Edit edit(*this);
    if (scalar) {
        const QuantityModel& quantity = checked_quantity("radius_quantity", *edit, *scalar, QuantityKind::scalar);
        if (quantity.uv || quantity.on != edit->position_element()) {
            reject("radius_quantity: expected a value for each {}, got '{}', which has one for each {}",
                   to_string(edit->position_element()), quantity.name, quantity.uv ? "texel" : to_string(quantity.on));
        }
    }
    edit->radius_quantity = scalar;
    edit->rescale_radii = rescale;
    edit.commit();
}

}  // namespace pickscope
