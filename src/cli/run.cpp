#include "cli/run.hpp"

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"

namespace pickscope::cli {

namespace {

void dispatch(const Request& request) {
    switch (request.command) {
        case Command::demo: return run_demo(request);
        case Command::viewer: return run_viewer(request);
        case Command::serve: return run_serve(request);
        case Command::info: return run_info(request);
        case Command::render: return run_render(request);
        case Command::pick: return run_pick(request);
        case Command::select: return run_select(request);
        case Command::export_ply: return run_export(request);
        case Command::devices: return run_devices();
        case Command::doctor: return run_doctor(request);
        case Command::bench: return run_bench(request);
    }
}

}  // namespace

int run(int argc, const char* const* argv, Serve serve) {
    try {
        if (std::optional<Request> request = parse_arguments(argc, argv)) {
            if (request->command == Command::serve) request->serve = serve;
            dispatch(*request);
        }
        flush_results();
        return 0;
    } catch (const UsageError& error) {
        print_notice("error", fmt::format("{}\nRun `pickscope --help` for usage and examples.", error.what()));
        return 2;
    } catch (const std::bad_alloc&) {
        print_notice("error", "out of memory");
    } catch (const std::exception& error) {
        print_notice("error", error.what());
    }
    return 1;
}

}  // namespace pickscope::cli
