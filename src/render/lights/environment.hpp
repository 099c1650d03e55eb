#pragma once

#include <pickscope/light.hpp>

#include "render/gpu_scene/packing.hpp"

namespace pickscope::render {

/// A panorama, or for null the studio, as surfaces of evenly spaced roughnesses from 0 to 1 mirror it. The last of
/// these levels is also the light that a matt surface gets.
///
/// A level is an octahedral map. It has a quad for each corner between texels, which holds the four texels around it,
/// so one read serves a bilinear lookup. A texel is nine bits a channel and a shared exponent, as Vulkan's E5B9G9R9.
ResidentPtr pack_environment(Store& store, const Shared<Panorama>& panorama);

}  // namespace pickscope::render
