/// The module `pickscope._core`, and its free functions.
#include "binder.hpp"
#include "cli/run.hpp"

namespace pickscope::python {

void freeze(nb::handle value) {
    if (nb::hasattr(value, "setflags")) value.attr("setflags")(false);
}

namespace {

void bind_files(nb::module_& module) {
    def(module, "load_image", load_image, "path"_a, "Reads a PNG or JPEG as (H, W, 4) uint8, as for a Texture.");
    def(module, "load_panorama", load_panorama, "path"_a, "Reads a Radiance .hdr as (H, W, 3), for an Environment.");
    def(module, "save_image", save_image, "path"_a, "image"_a,
        "Writes an (H, W, 3 or 4) uint8 array as PNG or JPEG, by the extension.");
    def(module, "load_matcap", load_matcap, "paths"_a,
        "A Matcap from a list of one image file, or of four: the ball painted red, green, blue and black.");
    def(module, "save_maps", save_maps, "path"_a, "maps"_a, "Writes the maps that are not empty as a NumPy .npz.");
    def(module, "id_image", id_image, "maps"_a, "The flat ids as an image of 24-bit RGB, red the high byte.");
    def(module, "save_views", save_views, "path"_a, "views"_a, "Writes viewpoints as versioned JSON.");
    def(module, "load_views", load_views, "path"_a, "Reads what `save_views` wrote.");
    def(module, "views_to_json", views_to_json, "views"_a, "Viewpoints as the text that `save_views` writes.");
    def(module, "views_from_json", views_from_json, "text"_a, "The inverse of `views_to_json`.");
    def(module, "hit_to_json", hit_to_json, "asked"_a, "hit"_a, "A hit or a miss as `pickscope pick` prints it.");
    def(module, "scene_to_json", scene_to_json, "scene"_a, "A scene as `pickscope info --json` prints it.");
    def(module, "reports_to_json", reports_to_json, "reports"_a, "Reports as `pickscope doctor --json` prints them.");
    def(module, "selection_to_json", selection_to_json, "selection"_a, "A selection as `pickscope select` prints it.");
}

LabelVotes vote(const Scene& scene, const Structure& structure, const std::vector<Viewpoint>& viewpoints,
                const nb::typed<nb::iterable, Raw<Array>>& labels, std::optional<Element> element,
                const OptionalFunction<double>& on_progress) {
    std::vector<Borrowed<Array>> arrays;
    for (const nb::handle image : labels) arrays.push_back(Taken<Array>::from(image, "labels"));
    if (arrays.size() != viewpoints.size()) {
        throw Error(ErrorCode::invalid_argument, "labels: expected " + std::to_string(viewpoints.size()) +
                                                     " images, one for each viewpoint, got " +
                                                     std::to_string(arrays.size()));
    }
    std::vector<LabelImage> images;
    images.reserve(arrays.size());
    for (std::size_t i = 0; i < arrays.size(); ++i) images.push_back({viewpoints[i], arrays[i]});
    const nb::gil_scoped_release released;
    use_device();
    return vote_labels(scene, structure, images, {element, progress_to(or_none(on_progress))});
}

void bind_tools(nb::module_& module) {
    // The GIL is kept, since a tracker is for one thread at a time.
    Class<HoverTracker>(module, "HoverTracker", "Smooths a hover marker over time, at any frame rate and scale.")
        .def<Gil::kept>(
            "__init__", [](HoverTracker* self, double half_life) { new (self) HoverTracker(half_life); },
            "half_life"_a = 0.03)
        .def<Gil::kept>("update", &HoverTracker::update, "hit"_a, "seconds"_a,
                        "Advances toward the latest hit, and returns the marker. A miss hides it.")
        .property<Gil::kept>("settled", &HoverTracker::settled, "Whether the marker has arrived.");
    def(
        module, "normals_from_depth",
        [](const Array& depth, const Viewpoint& viewpoint) {
            return VectorImage{normals_from_depth(depth, viewpoint), {viewpoint.width, viewpoint.height}};
        },
        "depth"_a, "viewpoint"_a, "(H, W, 3) unit world normals from (H, W) depths along the view axis. NaN in holes.");
    def<Gil::kept>(module, "vote_labels", vote, "scene"_a, "structure"_a, "viewpoints"_a, "labels"_a, nb::kw_only(),
                   "element"_a = nb::none(), "on_progress"_a = nb::none(),
                   "Carries an (H, W) label image for each viewpoint onto a structure. Negative labels cast no vote.");
}

void bind_catalogues(nb::module_& module) {
    def(module, "colormap_names", colormap_names, "The names of the built-in colour maps.");
    def(module, "colormap", colormap, "name"_a, "A built-in colour map.");
    def(module, "matcap_names", matcap_names, "The names of the built-in materials.");
    def(module, "matcap", matcap, "name"_a, "A built-in material.");
    def(module, "version", version, "The library's version.");
    def(
        module, "devices",
        [] {
            use_device();
            return devices();
        },
        "Every Vulkan device. The environment variable PICKSCOPE_DEVICE chooses one by index or name.");
    def(
        module, "check_device",
        [](int index) {
            use_device();
            return check_device(index);
        },
        "index"_a, "Draws seeded scenes on the device at an index of `devices()`, and compares them with CPU rays.");
}

void serve_for_command(const Viewer& viewer, const std::string& title, const cli::ServeFlags& flags) {
    const nb::gil_scoped_acquire gil;
    const nb::object failure =
        helper("_server", "serve_command")(adopt(viewer), nb::bytes(title.data(), title.size()), flags.host, flags.port,
                                           flags.allow_hosts, flags.upload_limit);
    if (!failure.is_none()) throw std::runtime_error(nb::cast<std::string>(failure));
}

/// What the methods of `_records.py` and the console script call.
void bind_internals(nb::module_& module) {
    bind_shared_images(module);
    def(
        module, "_shared_image", [](const std::shared_ptr<const Image>& image) { return image; }, "image"_a.none());
    def(
        module, "_shared_panorama", [](const std::shared_ptr<const Panorama>& light) { return light; },
        "panorama"_a.none());
    def(module, "_from_opencv", Camera::from_opencv, "intrinsics"_a, "camera_from_world"_a);
    def(
        module, "_camera_from_world", [](const Camera& camera) { return camera.camera_from_world(); }, "camera"_a);
    def(
        module, "_ray", [](const Viewpoint& viewpoint, int x, int y) { return viewpoint.ray(x, y); }, "viewpoint"_a,
        "x"_a, "y"_a);
    def(
        module, "_project",
        [](const Viewpoint& viewpoint, std::vector<Vec3> points, bool inverse) {
            for (Vec3& p : points) p = inverse ? viewpoint.unproject(p[0], p[1], p[2]) : viewpoint.project(p);
            return points;
        },
        "viewpoint"_a, "points"_a, "inverse"_a);
    def<Gil::kept>(
        module, "_run_command",
        [](const std::vector<nb::bytes>& arguments) {
            std::vector<const char*> argv{"pickscope"};
            for (const nb::bytes& argument : arguments) argv.push_back(argument.c_str());
            const nb::gil_scoped_release released;
            return cli::run(static_cast<int>(argv.size()), argv.data(), serve_for_command);
        },
        "arguments"_a);
    module.def("_watch_calls", watch_calls, "on"_a);
}

}  // namespace
}  // namespace pickscope::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
    using namespace pickscope::python;
    module.doc() = "The compiled half of pickscope. Import its names from the package.";
    start_runtime();
    bind_structures(module);
    bind_scene(module);
    bind_view(module);
    bind_viewer(module);
    bind_files(module);
    bind_tools(module);
    bind_catalogues(module);
    bind_internals(module);
}
