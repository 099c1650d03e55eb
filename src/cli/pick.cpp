/// `pickscope pick` and `pickscope select`: questions to one view, answered as JSON.
#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <pickscope/pickscope.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/extensions.hpp"
#include "cli/setup.hpp"

namespace pickscope::cli {
namespace {

View single_view(const Request& request) {
    const std::vector<Viewpoint> viewpoints = chosen_viewpoints(request.view);
    if (viewpoints.size() > 1) {
        throw UsageError(fmt::format("{} holds {} views; choose one with --view=NAME or --view=INDEX",
                                     request.view.views.string(), viewpoints.size()));
    }
    return make_view(load_for_drawing(request), request.view, viewpoints);
}

Pixel pixel_at(const Vec2& at) {
    const auto floored = [](double v) { return static_cast<int>(std::clamp<double>(std::floor(v), INT_MIN, INT_MAX)); };
    return {floored(at[0]), floored(at[1])};
}

/// Still one line for the pixel: its front hit, with all of them added as "hits".
std::string all_hits_to_json(Pixel asked, const std::vector<Hit>& hits) {
    std::string line = hit_to_json(asked, hits.empty() ? std::nullopt : std::optional(hits.front()));
    line.pop_back();
    line += R"(, "hits": [)";
    for (const Hit& hit : hits) line += (&hit == hits.data() ? "" : ", ") + hit_to_json(asked, hit);
    return line + "]}";
}

Selection select_region(View& view, const Request& request) {
    if (const auto& b = request.box) return view.select_box((*b)[0], (*b)[1], (*b)[2], (*b)[3], request.select);
    if (const auto& b = request.brush) return view.select_brush((*b)[0], (*b)[1], (*b)[2], request.select);
    return view.select_lasso(request.lasso, request.select);
}

}  // namespace

void run_pick(const Request& request) {
    View view = single_view(request);
    if (request.all) {
        for (const Vec2& at : request.pixels) {
            print_line(all_hits_to_json(pixel_at(at), view.pick_all(at[0], at[1], request.pick)));
        }
        return;
    }
    const auto hits = view.pick_many(request.pixels, request.pick);
    for (std::size_t i = 0; i < hits.size(); ++i) print_line(hit_to_json(pixel_at(request.pixels[i]), hits[i]));
}

void run_select(const Request& request) {
    const std::array given{request.box.has_value(), !request.lasso.empty(), request.brush.has_value()};
    if (std::ranges::count(given, true) != 1) throw UsageError("select needs one of --box, --lasso and --brush");
    require_extension("-o", request.output, {".json", ".csv", ".ply"});

    View view = single_view(request);
    const Selection selection = select_region(view, request);
    if (has_extension(request.output, ".csv")) selection.export_csv(request.output);
    if (has_extension(request.output, ".ply")) selection.export_ply(request.output);
    if (has_extension(request.output, ".json")) selection.save(request.output);
    print_line(selection_to_json(selection));
}

}  // namespace pickscope::cli
