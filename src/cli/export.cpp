/// `pickscope export`: what is shown, as PLY.
#include <pickscope/pickscope.hpp>

#include "cli/commands.hpp"
#include "cli/extensions.hpp"
#include "cli/setup.hpp"

namespace pickscope::cli {

void run_export(const Request& request) {
    require_extension("-o", request.output, {".ply"});
    const Scene scene = load_scene(request);
    if (request.structure) return scene.structure(*request.structure).export_ply(request.output);
    if (!request.selection.empty()) return Selection::load(scene, request.selection).export_ply(request.output);

    std::vector<Structure> shown = scene.structures();
    std::erase_if(shown, [](const Structure& structure) { return !structure.shown(); });
    if (shown.size() == 1) return shown.front().export_ply(request.output);
    Selection all(scene);
    all.invert();
    all.export_ply(request.output);
}

}  // namespace pickscope::cli
