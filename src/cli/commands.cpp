#include "cli/commands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <pickscope/pickscope.hpp>
#include <set>

#include "cli/console.hpp"
#include "cli/setup.hpp"

namespace pickscope::cli {

namespace {

using Path = std::filesystem::path;

bool has_extension(const Path& path, std::string_view wanted) {
    const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; };
    return std::ranges::equal(path.extension().native(), wanted, {}, lower);
}

/// Checked before loading, which may take long.
void require_extension(std::string_view flag, const Path& path, std::initializer_list<std::string_view> extensions) {
    std::string list;
    for (const std::string_view extension : extensions) {
        if (path.empty() || has_extension(path, extension)) return;
        list += fmt::format("{}{}", list.empty() ? "" : " or ", extension);
    }
    throw UsageError(fmt::format("{} takes a name that ends in {}, not '{}'", flag, list, path.native()));
}

// info

std::string counts_of(const Structure& structure) {
    const auto counted = [&](Element element, std::string_view plural) {
        const std::size_t count = structure.count(element);
        return fmt::format("{} {}", count, count == 1 ? to_string(element) : plural);
    };
    switch (structure.kind()) {
        case StructureKind::mesh: return counted(Element::vertex, "vertices") + ", " + counted(Element::face, "faces");
        case StructureKind::curves: return counted(Element::node, "nodes") + ", " + counted(Element::edge, "edges");
        case StructureKind::volume:
            return counted(Element::vertex, "vertices") + ", " + counted(Element::cell, "cells");
        case StructureKind::grid: {
            const Index3 nodes = structure.grid_nodes();
            return fmt::format("{} x {} x {} nodes, {}", nodes[0], nodes[1], nodes[2], counted(Element::cell, "cells"));
        }
        case StructureKind::camera:
            return fmt::format("{} x {} pixels", structure.viewpoint().width, structure.viewpoint().height);
        case StructureKind::cloud: break;
    }
    return counted(Element::point, "points");
}

std::string summary_of(const Quantity& quantity) {
    std::string text = fmt::format("{} on each {}", to_string(quantity.kind()), to_string(quantity.on()));
    if (quantity.kind() == QuantityKind::scalar) {
        constexpr std::size_t most_labels = 4;
        const std::vector<std::string> labels = quantity.labels();
        if (labels.empty()) text += fmt::format(", {:.7g} to {:.7g}", quantity.range()[0], quantity.range()[1]);
        for (std::size_t i = 0; i < std::min(labels.size(), most_labels); ++i)
            text += (i == 0 ? ": " : ", ") + labels[i];
        if (labels.size() > most_labels) text += fmt::format(" and {} more", labels.size() - most_labels);
    }
    return quantity.visible() ? text + " (shown)" : text;
}

void print_structure(const Structure& structure) {
    print_line(fmt::format("{}: {}, {}{}", structure.name(), to_string(structure.kind()), counts_of(structure),
                           structure.visible() ? "" : " (hidden)"));
    if (const auto bounds = structure.bounds()) {
        const auto point = [](const Vec3& p) { return fmt::format("({:.10g}, {:.10g}, {:.10g})", p[0], p[1], p[2]); };
        print_line(fmt::format("  from {} to {}", point(bounds->min), point(bounds->max)));
    }
    for (const Quantity& quantity : structure.quantities()) {
        print_line(fmt::format("  {:<16} {}", quantity.name(), summary_of(quantity)));
    }
}

// render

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
    std::string path = pattern.native();
    const auto fill = [&](std::string_view placeholder, const std::string& value) {
        for (auto at = path.find(placeholder); at != std::string::npos;
             at = path.find(placeholder, at + value.size())) {
            path.replace(at, placeholder.size(), value);
        }
    };
    fill("{index}", number);
    fill("{name}", file_name_of(viewpoints[index]));
    if (path != pattern.native() || viewpoints.size() == 1) return path;
    return path.insert(path.size() - pattern.extension().native().size(), '-' + number);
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
            throw UsageError(fmt::format("'{}' would be written twice", path.native()));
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

// pick and select

View single_view(const Request& request) {
    const std::vector<Viewpoint> viewpoints = chosen_viewpoints(request.view);
    if (viewpoints.size() > 1) {
        throw UsageError(fmt::format("{} holds {} views; choose one with --view=NAME or --view=INDEX",
                                     request.view.views.native(), viewpoints.size()));
    }
    return make_view(load_scene(request), request.view, viewpoints);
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

void run_info(const Request& request) {
    const Scene scene = load_scene(request);
    if (request.json) return print_line(scene_to_json(scene));
    for (const Structure& structure : scene.structures()) print_structure(structure);
    std::size_t index = 0;
    for (const Animation& animation : scene.animations()) {
        print_line(fmt::format("animation {}: {}, {:.4g} s", index++, animation.name(), animation.duration()));
    }
}

void run_render(const Request& request) {
    if (request.output.empty() && request.maps.empty() && request.id_image.empty()) {
        throw UsageError("render needs something to write: -o, --maps or --id-image");
    }
    require_extension("-o", request.output, {".png", ".jpg", ".jpeg"});
    require_extension("--maps", request.maps, {".npz"});
    require_extension("--id-image", request.id_image, {".png"});
    const std::vector<Viewpoint> viewpoints = chosen_viewpoints(request.view);
    const std::vector<Outputs> outputs = plan_outputs(request, viewpoints);

    View view = make_view(load_scene(request), request.view, viewpoints);
    if (!request.selection.empty()) view.selection().set(Selection::load(view.scene(), request.selection));
    ProgressBar bar(fmt::format("{} views", outputs.size()));
    for (std::size_t i = 0; i < outputs.size(); ++i) {
        bar.update(static_cast<double>(i) / static_cast<double>(outputs.size()));
        if (i > 0) view.set_viewpoint(viewpoints[i]);
        write_outputs(view, outputs[i]);
    }
}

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

void run_devices() {
    const std::vector<DeviceInfo> list = devices();
    for (std::size_t i = 0; i < list.size(); ++i) {
        const DeviceInfo& device = list[i];
        print_line(fmt::format("{}: {}{}", i, device.name, device.used ? " (used)" : ""));
        print_line(fmt::format("   {}, {}", device.type, device.driver));
        if (!device.missing.empty()) {
            print_line(fmt::format("   cannot be used: it lacks {}", device.missing));
        } else if (!device.atomic64) {
            print_line("   no 64-bit atomics: the hardware rasteriser draws everything");
        }
    }
    if (std::ranges::none_of(list, &DeviceInfo::used)) throw Error(ErrorCode::no_device, "no device can be used");
}

}  // namespace pickscope::cli
