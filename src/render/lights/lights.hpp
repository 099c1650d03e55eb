#pragma once

#include <pickscope/look.hpp>

#include "render/frame/job.hpp"

namespace pickscope::render {

/// Binds the lights slot for shading the bound visibility buffer: the environment, the lights as the job's camera sees
/// them, and those that reach each tile.
void prepare_lights(Job& job, const PassData& pass, const Look& look);

/// The width of a workgroup's pixels that keeps it within the software driver's loop limit, even if every light reaches
/// every one of them.
uint run_under_lights(std::size_t count);

}  // namespace pickscope::render
