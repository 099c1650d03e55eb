/// `pickscope FILE...` and `pickscope serve`: the viewer.
#include <fmt/core.h>

#include <pickscope/pickscope.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/setup.hpp"

namespace pickscope::cli {

void show_view(const View& view, const Request& request, const std::string& title,
               const std::vector<std::string>& warnings) {
    const bool sized = request.view.sized || request.view.through || !request.view.views.empty();
    Viewer viewer(view, {.title = title, .width = sized ? view.width() : 0, .height = sized ? view.height() : 0});
    for (const std::string& warning : warnings) viewer.notify(warning, Severity::warning);

    // Printed clicks are those of `pickscope pick`, so they reach no farther than its pixel unless asked to.
    PickOptions pick = request.pick;
    if (pick.radius == 0 && !request.print_picks) pick.radius = viewer.pick_options().radius;
    viewer.set_pick_options(pick);
    if (request.print_picks) {
        viewer.on_click([](const Click& click) {
            print_line(hit_to_json(click.pixel, click.hit));
            flush_results();
        });
    }
    if (request.serve != nullptr) return request.serve(viewer, title, request.server);
    viewer.show();
}

void run_viewer(const Request& request) {
    const std::filesystem::path& first = request.files.front();
    if (std::error_code ignored; request.command == Command::viewer && !first.has_extension() &&
                                 !first.has_parent_path() && !exists(first, ignored)) {
        throw UsageError(fmt::format("'{}' is no subcommand and no file", first.string()));
    }
    const std::vector<Viewpoint> viewpoints = chosen_viewpoints(request.view);
    std::vector<std::string> warnings;
    const View view = make_view(load_scene(request, &warnings), request.view, viewpoints);
    const std::size_t others = request.files.size() - 1;
    show_view(view, request, first.filename().string() + (others > 0 ? fmt::format(" and {} more", others) : ""),
              warnings);
}

void run_serve(const Request& request) {
    if (request.serve == nullptr) {
        throw UsageError(
            "'serve' is in the command of the Python package: install that, and run `python -m pickscope serve`");
    }
    return request.files.empty() ? run_demo(request) : run_viewer(request);
}

}  // namespace pickscope::cli
