/// `pickscope render`: pictures and maps, of one view or many.
#include <fmt/core.h>

#include <algorithm>
#include <pickscope/detail/process.hpp>
#include <pickscope/pickscope.hpp>
#include <set>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/extensions.hpp"
#include "cli/setup.hpp"

namespace pickscope::cli {
namespace {

using Path = std::filesystem::path;

/// A view's name comes from a file, and must not lead out of the folder that the user chose.
std::string file_name_of(const Viewpoint& viewpoint) {
    std::string name = viewpoint.name;
    const auto is_unsafe = [](char c) { return c == '/' || c == '\\' || static_cast<unsigned char>(c) < ' '; };
    std::ranges::replace_if(name, is_unsafe, '_');
    if (name.starts_with('.')) name.front() = '_';
    return name;
}

/// The path for view `index`. Several views need several names, so with no placeholder the index ends the stem.
Path path_for_view(const Path& pattern, const std::vector<Viewpoint>& viewpoints, std::size_t index) {
    if (pattern.empty() || viewpoints.empty()) return pattern;
    const std::string number = fmt::format("{:04}", index);
    std::string path = pattern.string();
    const auto fill = [&](std::string_view placeholder, const std::string& value) {
        for (auto at = path.find(placeholder); at != std::string::npos;
             at = path.find(placeholder, at + value.size())) {
            path.replace(at, placeholder.size(), value);
        }
    };
    fill("{index}", number);
    fill("{name}", file_name_of(viewpoints[index]));
    if (path == pattern.string() && viewpoints.size() != 1) {
        path.insert(path.size() - pattern.extension().string().size(), '-' + number);
    }
    return detail::path_from(path);
}

struct Outputs {
    Path picture;
    Path maps;
    Path id_image;
};

std::vector<Outputs> plan_outputs(const Request& request, const std::vector<Viewpoint>& viewpoints) {
    std::set<Path> taken;
    const auto claim = [&](const Path& pattern, std::size_t index) {
        Path path = path_for_view(pattern, viewpoints, index);
        if (!path.empty() && !taken.insert(path.lexically_normal()).second) {
            throw UsageError(fmt::format("'{}' would be written twice", path.string()));
        }
        return path;
    };
    std::vector<Outputs> outputs(std::max<std::size_t>(viewpoints.size(), 1));
    for (std::size_t i = 0; i < outputs.size(); ++i) {
        outputs[i] = {claim(request.output, i), claim(request.maps, i), claim(request.id_image, i)};
    }
    return outputs;
}

void write_outputs(View& view, const Outputs& outputs) {
    const bool all = !outputs.maps.empty();
    if (all || !outputs.id_image.empty()) {
        const Maps maps = view.maps({.index = all, .depth = all, .position = all, .normal = all, .weights = all});
        if (!outputs.id_image.empty()) save_image(outputs.id_image, id_image(maps));
        if (all) save_maps(outputs.maps, maps);
    }
    if (!outputs.picture.empty()) save_image(outputs.picture, view.render());
}

}  // namespace

void run_render(const Request& request) {
    if (request.output.empty() && request.maps.empty() && request.id_image.empty()) {
        throw UsageError("render needs something to write: -o, --maps or --id-image");
    }
    require_extension("-o", request.output, {".png", ".jpg", ".jpeg"});
    require_extension("--maps", request.maps, {".npz"});
    require_extension("--id-image", request.id_image, {".png"});
    const std::vector<Viewpoint> viewpoints = chosen_viewpoints(request.view);
    const std::vector<Outputs> outputs = plan_outputs(request, viewpoints);

    View view = make_view(load_for_drawing(request), request.view, viewpoints);
    if (!request.selection.empty()) view.selection().set(Selection::load(view.scene(), request.selection));
    ProgressBar bar(fmt::format("{} views", outputs.size()));
    for (std::size_t i = 0; i < outputs.size(); ++i) {
        bar.update(static_cast<double>(i) / static_cast<double>(outputs.size()));
        if (i > 0) view.set_viewpoint(viewpoints[i]);
        write_outputs(view, outputs[i]);
    }
}

}  // namespace pickscope::cli
