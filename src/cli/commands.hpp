/// A function for each command. They throw `UsageError` or `Error`.
#pragma once

#include "cli/request.hpp"

namespace pickscope::cli {

void run_demo(const Request& request);
void run_viewer(const Request& request);
void run_serve(const Request& request);
void run_info(const Request& request);
void run_render(const Request& request);
void run_pick(const Request& request);
void run_select(const Request& request);
void run_export(const Request& request);
void run_devices();
void run_doctor(const Request& request);
void run_bench(const Request& request);

/// Shows a view in a window or a browser, as the flags ask, until it is closed.
void show_view(const View& view, const Request& request, const std::string& title,
               const std::vector<std::string>& warnings = {});

}  // namespace pickscope::cli
