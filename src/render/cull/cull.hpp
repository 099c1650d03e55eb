#pragma once

#include "render/job.hpp"

namespace pickscope::render {

/// Lists the clusters that the pass's window and flags admit, in the work buffer, which it binds.
/// With `keep_order` the list is in the order of the ids and has gaps.
void cull(Job& job, const PassData& pass, bool keep_order);

/// Writes the indirect arguments for the lists as they are now. With `all_by_hardware` its draws take every listed
/// cluster, and not only the large primitives.
void plan(Job& job, bool all_by_hardware);

}  // namespace pickscope::render
