/// The pass that prepares the lights for shading materials. It culls them into screen tiles, as tiled deferred shading
/// does, so that a pixel loops only over those that may reach it.
#pragma once

#include <pickscope/look.hpp>

#include "render/frame/job.hpp"

namespace pickscope::render {

/// Binds the lights slot for shading the bound visibility buffer: the environment, the lights as the job's camera sees
/// them, and those that reach each tile.
void prepare_lights(Job& job, const PassData& pass, const Look& look);

/// The `max_group_width` of `Job::dispatch_pixels` that keeps an invocation within the software driver's limit on
/// loops, even if all of `count` lights reach each of its pixels.
uint group_width_for_lights(std::size_t count);

}  // namespace pickscope::render
