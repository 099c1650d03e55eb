/// A function for each command. They throw `UsageError` or `Error`.
#pragma once

#include "cli/request.hpp"

namespace pickscope::cli {

void run_demo();
void run_info(const Request& request);
void run_render(const Request& request);
void run_pick(const Request& request);
void run_select(const Request& request);
void run_devices();

}  // namespace pickscope::cli
