#include "render/look.hpp"

#include <algorithm>

#include "geometry/srgb.hpp"

namespace pickscope::render {

LookData look_data(const Look& look, const Frame& frame) {
    LookData data{};

    // Copy the settings that shaders read as they are.
#define LOOK_OPTION(field, facts)
#define LOOK_UNIFORM(type, field, facts) data.field = static_cast<type>(look.field);
#include <pickscope/detail/look_table.hpp>
#undef LOOK_OPTION
#undef LOOK_UNIFORM

    // Convert the others to linear light and to view units.
    using geometry::to_linear;
    const Color& back = look.background;
    data.background = vec4(to_linear(back.r), to_linear(back.g), to_linear(back.b), 1) * back.a;
    const double radius = look.occlusion_radius.value_or(0.07 * frame.list->snapshot->bounds.diagonal());
    data.occlusion_radius = static_cast<float>(std::clamp<double>(radius / frame.space.unit, 1e-9, farthest_z));
    return data;
}

static_assert(tone_soft == static_cast<uint>(ToneMap::soft) && tone_filmic == static_cast<uint>(ToneMap::filmic));

}  // namespace pickscope::render
