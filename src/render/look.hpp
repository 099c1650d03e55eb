#pragma once

#include <pickscope/look.hpp>

#include "render/gpu_scene/draw_list.hpp"

namespace pickscope::render {

/// Throws an error that names the field if a setting is out of its range.
void validate(const Look& look);

/// The settings as shaders read them, without the ground.
LookData look_data(const Look& look, const Frame& frame);

}  // namespace pickscope::render
