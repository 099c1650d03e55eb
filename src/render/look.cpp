#include "render/look.hpp"

#include "geometry/srgb.hpp"
#include "scene/checks.hpp"
#include "scene/enums.hpp"

namespace pickscope {

Look Look::of(Style style) {
    scene::check_enum("style", style);
    if (style == Style::standard) return {};
    return {
        .occlusion = 0, .eye_dome = 0, .ground = Ground::none, .samples = 1, .edge_filter = false, .color_bar = false};
}

namespace render {
namespace {

static_assert(tone_soft == static_cast<uint>(ToneMap::soft) && tone_filmic == static_cast<uint>(ToneMap::filmic));

void check_range(std::string_view field, double value, double least, double most) {
    if (!(value >= least && value <= most)) base::reject("{}: expected {} to {}, got {}", field, least, most, value);
}

}  // namespace

void validate(const Look& look) {
    base::check_color("background", look.background);
    scene::check_enum("transparency", look.transparency);
    scene::check_enum("ground", look.ground);
    scene::check_enum("tone_map", look.tone_map);
    check_range("max_layers", look.max_layers, 1, 1024);
    base::check_not_negative("occlusion", look.occlusion);
    base::check_positive("occlusion_radius", look.occlusion_radius);
    check_range("occlusion_bias", look.occlusion_bias, 0, 1);
    check_range("occlusion_samples", look.occlusion_samples, 1, 128);
    base::check_not_negative("eye_dome", look.eye_dome);
    if (look.ground_up) base::check_positive("the length of ground_up", glm::length(geometry::to_glm(*look.ground_up)));
    check_range("samples", look.samples, 1, 256);
    base::check_positive("exposure", look.exposure);
}

LookData look_data(const Look& look, const Frame& frame) {
    using geometry::to_linear;
    const Color& back = look.background;
    const double radius = look.occlusion_radius.value_or(0.07 * frame.list->snapshot->bounds.diagonal());
    return {.background = vec4(to_linear(back.r), to_linear(back.g), to_linear(back.b), 1) * back.a,
            .exposure = static_cast<float>(look.exposure),
            .tone_map = static_cast<uint>(look.tone_map),
            .occlusion = static_cast<float>(look.occlusion),
            .occlusion_radius = static_cast<float>(std::clamp<double>(radius / frame.space.unit, 1e-9, farthest_z)),
            .occlusion_bias = static_cast<float>(look.occlusion_bias),
            .occlusion_samples = static_cast<uint>(look.occlusion_samples),
            .eye_dome = static_cast<float>(look.eye_dome)};
}

}  // namespace render
}  // namespace pickscope
