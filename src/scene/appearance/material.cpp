// A structure's material, and the normals and tangents that shade it.
#include "scene/appearance/material.hpp"

#include <algorithm>
#include <pickscope/detail/bindings.hpp>

#include "scene/checks.hpp"
#include "scene/enums.hpp"
#include "scene/nodes.hpp"

namespace pickscope::scene {
namespace {

void check_texture(std::string_view argument, const Texture& texture) {
    if (texture.uv_set != 0 && texture.uv_set != 1) {
        reject("{}: expected a uv_set of 0 or 1, got {}", argument, texture.uv_set);
    }
    for (const double value :
         {texture.scale[0], texture.scale[1], texture.rotation, texture.offset[0], texture.offset[1]}) {
        if (!std::isfinite(value)) reject("{}: expected a finite scale, rotation and offset, got {}", argument, value);
    }
    for (const Wrap wrap : {texture.wrap_u, texture.wrap_v}) check_enum(fmt::format("{}'s wrap", argument), wrap);
    for (const Filter filter : {texture.magnify, texture.minify, texture.mipmap.value_or(Filter::linear)}) {
        check_enum(fmt::format("{}'s filter", argument), filter);
    }
    if (!texture.image) return;
    const Image& image = *texture.image;
    check_image(argument, image);
    if (std::max(image.width, image.height) > max_texture_side) {
        fail(ErrorCode::limit, "{}: expected at most {} pixels a side, got {} x {}", argument, max_texture_side,
             image.width, image.height);
    }
}

void check_material(const Material& material) {
    check_color("base_color", material.base_color);
    check_color("emissive", material.emissive);
    check_share("metallic", material.metallic);
    check_share("roughness", material.roughness);
    check_share("occlusion_strength", material.occlusion_strength);
    check_not_negative("emissive_strength", material.emissive_strength);
    check_enum("alpha_mode", material.alpha_mode);
    check_not_negative("alpha_cutoff", material.alpha_cutoff);
    if (!std::isfinite(material.normal_scale)) {
        reject("normal_scale: expected a finite number, got {}", material.normal_scale);
    }
    check_texture("base_color_texture", material.base_color_texture);
    check_texture("metallic_roughness_texture", material.metallic_roughness_texture);
    check_texture("normal_texture", material.normal_texture);
    check_texture("occlusion_texture", material.occlusion_texture);
    check_texture("emissive_texture", material.emissive_texture);
}

void check_inputs(const Model& model, const MaterialInputs& inputs) {
    if (inputs.uv0) checked_quantity("uv0", model, *inputs.uv0, QuantityKind::uv);
    if (inputs.uv1) checked_quantity("uv1", model, *inputs.uv1, QuantityKind::uv);
    if (!inputs.colors) return;
    const QuantityModel& colors = checked_quantity("colors", model, *inputs.colors, QuantityKind::color);
    if (!model.lowering->traits().takes_material_inputs) {
        reject("colors: the material of the {} '{}' takes none; show the quantity instead", to_string(model.kind),
               model.handle.name());
    }
    if (colors.uv || colors.on == Element::edge || colors.on == Element::halfedge) {
        reject("colors: expected one for each vertex, corner, face, point or node, got '{}', which has one for each {}",
               colors.name, colors.uv ? "texel" : to_string(colors.on));
    }
}

void commit_material(Edit& edit, const std::optional<Material>& material, const MaterialInputs& inputs) {
    if (material) check_material(*material);
    check_inputs(*edit, inputs);
    edit->material = material ? std::make_shared<const Material>(*material) : nullptr;
    edit->material_inputs = material ? inputs : MaterialInputs{};
    edit.commit();
}

/// A row for each vertex of a mesh. Null if the array has none.
Shared<geometry::Table> checked_directions(std::string_view argument, const Model& model, const Array& array,
                                           std::size_t columns) {
    if (model.kind != StructureKind::mesh) reject_kind(argument, "a mesh", model);
    if (array.rows() == 0) return nullptr;
    check_columns(argument, array, columns, columns);
    check_rows(argument, array, model.positions->size(), "vertex");
    return std::make_shared<geometry::Table>(array);
}

/// The texel that stands at a whole-numbered place of a row or column.
std::size_t wrapped(double place, int size, Wrap wrap) {
    const double period = wrap == Wrap::mirror ? 2.0 * size : size;
    if (wrap != Wrap::clamp) place -= period * std::floor(place / period);
    if (wrap == Wrap::mirror) place = std::min(place, period - 1 - place);
    return static_cast<std::size_t>(std::clamp(place, 0.0, size - 1.0));
}

}  // namespace

glm::dmat3x2 image_from_uv(const Texture& texture) {
    const double cos = std::cos(texture.rotation);
    const double sin = std::sin(texture.rotation);
    const glm::dvec2 flip(1, texture.v_down ? 1 : -1);
    return {flip * texture.scale[0] * glm::dvec2(cos, -sin), flip * texture.scale[1] * glm::dvec2(sin, cos),
            glm::dvec2(texture.offset[0], texture.v_down ? texture.offset[1] : 1 - texture.offset[1])};
}

double alpha_at(const Texture& texture, const glm::dvec2& uv) {
    const Image& image = *texture.image;
    glm::dvec2 place = image_from_uv(texture) * glm::dvec3(uv, 1) * glm::dvec2(image.width, image.height);
    if (!std::isfinite(place.x + place.y)) place = {0, 0};
    place = texture.magnify == Filter::nearest ? glm::floor(place) : place - 0.5;

    const glm::dvec2 low = glm::floor(place);
    const auto alpha = [&](int dx, int dy) {
        const std::size_t row = wrapped(low.y + dy, image.height, texture.wrap_v);
        return image.rgba[4 * (row * image.width + wrapped(low.x + dx, image.width, texture.wrap_u)) + 3] / 255.0;
    };
    const glm::dvec2 share = place - low;
    return std::lerp(std::lerp(alpha(0, 0), alpha(1, 0), share.x), std::lerp(alpha(0, 1), alpha(1, 1), share.x),
                     share.y);
}

bool same_holes(const Appearance& a, const Appearance& b) {
    const auto causes = [](const Appearance& look) -> std::array<const void*, 4> {
        if (!look.material || look.material->alpha_mode != AlphaMode::mask) return {};
        const auto values = [](const Shared<QuantityState>& input) { return input ? input->values.get() : nullptr; };
        return {look.material.get(), values(look.material_uvs[0]), values(look.material_uvs[1]),
                values(look.material_colors)};
    };
    return causes(a) == causes(b);
}

}  // namespace pickscope::scene

namespace pickscope {

using namespace scene;

std::optional<Material> Structure::material() const {
    const Shared<Material> material = model_of(*this)->material;
    return material ? std::optional(*material) : std::nullopt;
}

MaterialInputs Structure::material_inputs() const { return model_of(*this)->material_inputs; }

void Structure::set_material(const std::optional<Material>& material, const MaterialInputs& inputs) {
    Edit edit(*this);
    commit_material(edit, material, inputs);
}

void detail::update_material(Structure& structure, const std::optional<Material>& material) {
    Edit edit(structure);
    commit_material(edit, material, edit->material_inputs);
}

void Structure::set_normals(const Array& normals) {
    Edit edit(*this);
    edit->normals = checked_directions("normals", *edit, normals, 3);
    if (edit->normals) edit->smooth = true;
    edit.commit();
}

void Structure::set_tangents(const Array& tangents) {
    Edit edit(*this);
    edit->tangents = checked_directions("tangents", *edit, tangents, 4);
    edit.commit();
}

}  // namespace pickscope
