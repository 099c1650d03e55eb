#include "cli/setup.hpp"

#include <fmt/core.h>

#include <cmath>
#include <future>
#include <numeric>
#include <pickscope/detail/process.hpp>
#include <pickscope/devices.hpp>
#include <pickscope/error.hpp>
#include <pickscope/files.hpp>
#include <set>
#include <sstream>

#include "cli/console.hpp"

namespace pickscope::cli {

namespace {

/// Runs calls whose arguments all come from flags, so that what the library refuses is bad usage.
void apply_flag(std::string_view flag, const std::function<void()>& apply) {
    try {
        apply();
    } catch (const Error& error) {
        if (error.code() != ErrorCode::invalid_argument && error.code() != ErrorCode::limit) throw;
        throw UsageError(fmt::format("{}: {}", flag, error.what()));
    }
}

std::vector<Quantity> all_quantities(const Scene& scene) {
    std::vector<Quantity> all;
    for (const Structure& structure : scene.structures()) {
        for (const Quantity& quantity : structure.quantities()) all.push_back(quantity);
    }
    return all;
}

void show_quantity(const Scene& scene, const std::string& name) {
    std::set<std::string> names;
    for (Quantity& quantity : all_quantities(scene)) {
        names.insert(quantity.name());
        if (quantity.name() == name) quantity.set_visible(true);
    }
    if (names.contains(name)) return;
    if (name == "none") {
        for (Quantity& quantity : all_quantities(scene)) quantity.set_visible(false);
        return;
    }
    std::string list;
    for (const std::string& known : names) list += fmt::format("{}'{}'", list.empty() ? "" : ", ", known);
    throw Error(ErrorCode::invalid_argument,
                fmt::format("there is no quantity '{}'; the files have {}", name, list.empty() ? "none" : list));
}

/// A word with no dot or slash is the name of a built-in one.
void set_matcap(const Scene& scene, const std::string& text) {
    std::vector<std::filesystem::path> paths;
    std::istringstream names(text);
    for (std::string name; std::getline(names, name, ',');) paths.push_back(detail::path_from(name));
    if (std::error_code error; std::filesystem::exists(detail::path_from(text), error))
        paths = {detail::path_from(text)};
    apply_flag("--matcap", [&] {
        const bool own = text.find_first_of("./") != std::string::npos;
        const Matcap chosen = own ? load_matcap(paths) : matcap(text);
        for (Structure& structure : scene.structures()) own ? structure.set_matcap(chosen) : structure.set_matcap(text);
    });
}

void set_opacity_quantity(const Scene& scene, const std::string& name) {
    bool any = false;
    for (Structure& structure : scene.structures()) {
        for (const Quantity& quantity : structure.quantities()) {
            if (quantity.name() != name) continue;
            apply_flag("--opacity-quantity", [&] { structure.set_opacity_quantity(quantity); });
            any = true;
        }
    }
    if (!any) throw Error(ErrorCode::invalid_argument, fmt::format("there is no quantity '{}'", name));
}

void style_surfaces(const Scene& scene, const SceneFlags& flags) {
    for (Structure& structure : scene.structures()) {
        if (flags.color) structure.set_color(*flags.color);
        if (flags.opacity) structure.set_opacity(*flags.opacity);
    }
    if (flags.opacity_quantity) set_opacity_quantity(scene, *flags.opacity_quantity);
    if (flags.matcap) set_matcap(scene, *flags.matcap);
}

void style_scalars(const Scene& scene, const SceneFlags& flags) {
    if (!flags.colormap && !flags.range) return;
    bool any = false;
    for (Quantity& quantity : all_quantities(scene)) {
        if (quantity.kind() != QuantityKind::scalar || !quantity.visible()) continue;
        if (flags.colormap) apply_flag("--colormap", [&] { quantity.set_colormap(*flags.colormap); });
        if (flags.range) apply_flag("--range", [&] { quantity.set_range(flags.range); });
        any = true;
    }
    if (!any) throw UsageError("--colormap and --range need a scalar to be shown with --quantity");
}

void style_volumes(const Scene& scene, const SceneFlags& flags) {
    if (!flags.volume_mode && !flags.cut_mode) return;
    bool any = false;
    for (Structure& volume : scene.structures()) {
        if (volume.elements().front() != Element::cell) continue;
        any = true;
        if (flags.cut_mode) volume.set_cut_mode(*flags.cut_mode);
        if (flags.volume_mode) volume.set_volume_mode(*flags.volume_mode);
        const std::optional<Quantity> scalar = volume.isosurface_quantity();
        if (scalar && !flags.levels.empty()) volume.set_isosurface(*scalar, flags.levels);
    }
    if (!any) throw UsageError("--volume, --levels and --cut need a volume mesh or a grid");
}

/// The camera itself is hidden, since its image would be all that is seen.
void look_through(View& view, const std::string& name, bool keep_size) {
    Structure camera = view.scene().structure(name);
    const Viewpoint viewpoint = camera.viewpoint();
    camera.set_visible(false);
    if (!keep_size) view.resize(viewpoint.width, viewpoint.height);
    view.set_camera(viewpoint.camera);
}

/// If the camera looks along its `up`, as it does at first where z is up, it moves to the front and a little above.
/// One that is square on to a flat scene stays.
void stand_upright(Camera& camera) {
    const auto cross = [](const Vec3& a, const Vec3& b) {
        return Vec3{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    };
    const Mat4 pose = camera.camera_from_world();
    const double length = std::hypot(camera.up[0], camera.up[1], camera.up[2]);
    const Vec3 up{camera.up[0] / length, camera.up[1] / length, camera.up[2] / length};
    const double along = std::abs(std::inner_product(up.begin(), up.end(), pose[2].begin(), 0.0));
    if (along < 0.8 || along > 0.9999) return;
    const Vec3 front = cross(std::abs(up[0]) < 0.7 ? Vec3{1, 0, 0} : Vec3{0, 1, 0}, up);
    const Vec3 right = cross(up, front);
    camera.target = {0, 0, 0};
    for (std::size_t k = 0; k < 3; ++k) camera.eye[k] = 1.1 * right[k] + 1.6 * up[k] + 3 * front[k];
}

void pose_scene(const Scene& scene, const SceneFlags& flags) {
    if (!flags.animation && !flags.time) return;
    std::vector<Animation> all = scene.animations();
    if (all.empty() && !flags.animation) return print_notice("warning", "--time: the files have no animation");

    const std::string wanted = flags.animation.value_or("0");
    std::size_t index = 0;
    while (index < all.size() && std::to_string(index) != wanted) ++index;
    Animation chosen = index < all.size() ? all[index] : scene.animation(wanted);
    chosen.set_time(flags.time.value_or(0));
}

/// What the flags leave open comes from framing the scene.
void place_camera(View& view, const ViewFlags& flags) {
    if (!flags.eye && !flags.target && !flags.up && !flags.fov && !flags.ortho) return;
    Camera camera = view.camera();
    camera.fov = flags.fov.value_or(camera.fov);
    camera.up = flags.up.value_or(camera.up);
    if (flags.eye) {
        camera.eye = *flags.eye;
        const std::optional<Bounds> box = view.scene().bounds();
        for (std::size_t k = 0; k < 3 && box; ++k) camera.target[k] = std::midpoint(box->min[k], box->max[k]);
    } else {
        if (flags.up) stand_upright(camera);
        view.set_camera(camera);
        view.fit();
        camera = view.camera();
        for (std::size_t k = 0; k < 3 && flags.target; ++k) camera.eye[k] += (*flags.target)[k] - camera.target[k];
    }
    camera.target = flags.target.value_or(camera.target);
    camera.ortho = flags.ortho;
    view.set_camera(camera);
}

}  // namespace

void style_scene(Scene& scene, const SceneFlags& flags) {
    pose_scene(scene, flags);
    if (!flags.environment.empty()) {
        scene.set_environment({.panorama = std::make_shared<Panorama>(load_panorama(flags.environment))});
    }
    for (Structure& structure : scene.structures()) {
        const StructureKind kind = structure.kind();
        if (kind == StructureKind::mesh || kind == StructureKind::volume || kind == StructureKind::grid) {
            if (flags.edge_width) structure.set_edge_width(*flags.edge_width);
            if (flags.smooth) structure.set_smooth(*flags.smooth);
        } else if (flags.radius && kind != StructureKind::camera) {
            structure.set_radius(flags.radius);
        }
    }
    for (const std::string& name : flags.quantities) show_quantity(scene, name);
    style_scalars(scene, flags);
    style_volumes(scene, flags);
    style_surfaces(scene, flags);
    for (const auto& s : flags.slices) {
        apply_flag("--slice", [&] { scene.add_slice_plane({s[0], s[1], s[2]}, {s[3], s[4], s[5]}); });
    }
}

Scene load_scene(const Request& request, std::vector<std::string>* warnings) {
    Scene scene;
    for (const std::filesystem::path& path : request.files) {
        ProgressBar bar(path.filename().string());
        const auto warn = [&](const std::string& message) {
            bar.wipe();
            print_notice("warning", message);
            if (warnings != nullptr) warnings->push_back(message);
        };
        const auto advance = [&](double share) {
            bar.update(share);
            return true;
        };
        scene.load(path,
                   {.on_warning = warn, .on_progress = advance, .table = request.table, .encoding = request.encoding});
    }
    style_scene(scene, request.scene);
    return scene;
}

Scene load_for_drawing(const Request& request) {
    if (request.pick.method == PickMethod::ray) return load_scene(request);
    // If this fails, the first frame will say why.
    [[maybe_unused]] const auto drivers = std::async(devices);
    return load_scene(request);
}

std::vector<Viewpoint> chosen_viewpoints(const ViewFlags& flags) {
    if (flags.views.empty()) return {};
    std::vector<Viewpoint> viewpoints = load_views(flags.views);
    if (viewpoints.empty()) throw Error(ErrorCode::format, fmt::format("{} holds no views", flags.views.string()));
    for (std::size_t i = 0; i < viewpoints.size(); ++i) {
        if (viewpoints[i].name.empty()) viewpoints[i].name = std::to_string(i);
    }
    if (!flags.view) return viewpoints;

    for (const Viewpoint& viewpoint : viewpoints) {
        if (viewpoint.name == *flags.view) return {viewpoint};
    }
    for (std::size_t i = 0; i < viewpoints.size(); ++i) {
        if (std::to_string(i) == *flags.view) return {viewpoints[i]};
    }
    throw Error(ErrorCode::invalid_argument, fmt::format("none of the {} views in {} has the name or index '{}'",
                                                         viewpoints.size(), flags.views.string(), *flags.view));
}

View make_view(const Scene& scene, const ViewFlags& flags, const std::vector<Viewpoint>& viewpoints) {
    View view(scene, flags.options);
    for (const LookFlag& flag : flags.look) {
        Look look = view.look();
        flag.apply(look);
        apply_flag(flag.name, [&] { view.set_look(look); });
    }

    // Trying each one now finds a bad camera before any file is written.
    for (const Viewpoint& viewpoint : viewpoints) {
        try {
            view.set_viewpoint(viewpoint);
        } catch (const Error& error) {
            throw Error(error.code(),
                        fmt::format("{}: view '{}': {}", flags.views.string(), viewpoint.name, error.what()));
        }
    }
    if (flags.through) {
        look_through(view, *flags.through, flags.sized);
    } else if (viewpoints.empty()) {
        apply_flag("the camera", [&] { place_camera(view, flags); });
    } else {
        view.set_viewpoint(viewpoints.front());
    }
    if (!flags.save_view.empty()) save_views(flags.save_view, {view.viewpoint()});
    return view;
}

}  // namespace pickscope::cli
