/// Image-based lighting: prefilters an environment on the CPU, and stores it for lighting.glsl.
#pragma once

#include <pickscope/light.hpp>

#include "render/gpu_scene/packing.hpp"

namespace pickscope::render {

/// Stores a panorama, or for null the built-in studio, blurred for several roughnesses that are evenly spaced from 0 to
/// 1. The last of these levels also serves as the irradiance that a matt surface gets.
///
/// A level is an octahedral map. It has a quad for each corner between texels, which holds the four texels around it,
/// so one read serves a bilinear lookup. A texel is nine bits a channel and a shared exponent, as Vulkan's E5B9G9R9.
ResidentPtr pack_environment(Store& store, const Shared<Panorama>& panorama);

}  // namespace pickscope::render
