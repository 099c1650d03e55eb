/// From a view's `Look` to the uniforms that shaders read.
#pragma once

#include <pickscope/look.hpp>

#include "render/gpu_scene/draw_list.hpp"
#include "render/look_data.hpp"

namespace pickscope::render {

/// The settings as shaders read them, without the ground.
LookData look_data(const Look& look, const Frame& frame);

}  // namespace pickscope::render
