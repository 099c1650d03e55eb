/// `Scene`, with its groups, slice planes and selections.
#include "binder.hpp"

namespace pickscope::python {
namespace {

using Mark = std::optional<std::string>;
using Names = std::optional<std::vector<std::string>>;

std::optional<char> character_of(const std::string& argument, const Mark& mark) {
    if (!mark) return {};
    if (mark->size() == 1) return mark->front();
    throw Error(ErrorCode::invalid_argument, argument + ": expected one character, got '" + *mark + "'");
}

/// Warnings become Python's unless there is a callback for them.
LoadOptions load_options(const OptionalFunction<std::string>& on_warning, const OptionalFunction<double>& on_progress,
                         const Names& columns, const Mark& delimiter, const Mark& decimal, std::size_t skip,
                         const std::optional<std::string>& encoding, bool confined) {
    const auto warn = [function = or_none(on_warning)](const std::string& message) {
        const nb::gil_scoped_acquire gil;
        helper("_errors", "warn")(nb::bytes(message.data(), message.size()), function);
    };
    return {warn, progress_to(or_none(on_progress)),
            TableOptions{columns.value_or(Names::value_type()), character_of("delimiter", delimiter),
                         character_of("decimal", decimal), skip},
            encoding.value_or(""), confined};
}

RayOptions ray_options(std::optional<Element> element, std::optional<double> max_distance, bool bounds_only) {
    return {element, max_distance.value_or(RayOptions().max_distance), bounds_only};
}

/// Pairs origins with directions. A single one of either serves all of the other.
std::vector<Ray> rays_of(const std::vector<Vec3>& origins, const std::vector<Vec3>& directions) {
    const std::size_t count = origins.size() == 1 ? directions.size() : origins.size();
    if (directions.size() != count && directions.size() != 1) {
        throw Error(ErrorCode::invalid_argument, "directions: expected 1 or " + std::to_string(count) +
                                                     " rows, one for each origin, got " +
                                                     std::to_string(directions.size()));
    }
    std::vector<Ray> rays(count);
    for (std::size_t i = 0; i < count; ++i) rays[i] = {origins[i % origins.size()], directions[i % directions.size()]};
    return rays;
}

auto with_radius(Structure (Scene::*add)(const std::string&, const Array&, const RadiusOptions&)) {
    return [add](Scene& self, const std::string& name, const Array& positions, std::optional<double> radius) {
        return (self.*add)(name, positions, {radius});
    };
}

void bind_content(Class<Scene>& scene) {
    const auto radius = "radius"_a = nb::none();
    scene.def<Gil::kept>("__init__", [](Scene* self) { new (self) Scene(); })
        .comparable([](const Scene&) { return 0; })
        .described_by("scene")
        .def<Gil::kept>("_ipython_display_", [](nb::handle self) { helper("_show", "display_scene")(self); })
        .def("add_mesh", &Scene::add_mesh, "name"_a, "vertices"_a, "faces"_a,
             "Adds a polygon mesh. `faces` is an (F, K) array, or a list of polygons of any sizes.")
        .def("add_points", with_radius(&Scene::add_points), "name"_a, "points"_a, radius,
             "Adds a point cloud, drawn as spheres. Without a radius, one suits the spacing.")
        .def(
            "add_curves",
            [](Scene& self, const std::string& name, const Array& nodes, const Array& edges,
               std::optional<double> size) { return self.add_curves(name, nodes, edges, {size}); },
            "name"_a, "nodes"_a, "edges"_a, radius, "Adds a curve network. `edges` has two node indices a row.")
        .def("add_polyline", with_radius(&Scene::add_polyline), "name"_a, "nodes"_a, radius,
             "Adds curves in which edge i joins nodes i and i + 1.")
        .def("add_loop", with_radius(&Scene::add_loop), "name"_a, "nodes"_a, radius,
             "Adds a polyline with a last edge back to node 0.")
        .def("add_group", &Scene::add_group, "name"_a, "Adds an empty group.")
        .def("add_slice_plane", &Scene::add_slice_plane, "point"_a, "normal"_a,
             "Adds a plane that keeps the side that its normal points to.")
        .property("structures", &Scene::structures, "All structures, in the order of adding.")
        .property("groups", &Scene::groups, "All groups, in the order of adding.")
        .property("slice_planes", &Scene::slice_planes, "All slice planes, in the order of adding.")
        .def("structure", &Scene::structure, "name"_a, "The structure of this name.")
        .def("group", &Scene::group, "name"_a, "The group of this name.")
        .property("bounds", &Scene::bounds, "The world box around all that is shown, as rows (min, max), or None.")
        .def("lookup", &Scene::lookup, "id"_a, "The element that has a flat id, or None.")
        .property("revision", &Scene::revision, "A number that grows with every change.");
}

void bind_loading(nb::module_& module, Class<Scene>& scene) {
    const auto on_warning = "on_warning"_a = nb::none();
    const auto on_progress = "on_progress"_a = nb::none();
    const auto columns = "columns"_a = nb::none();
    const auto delimiter = "delimiter"_a = nb::none();
    const auto decimal = "decimal"_a = nb::none();
    const auto skip = "skip"_a = 0;
    const auto encoding = "encoding"_a = nb::none();
    const auto confined = "confined"_a = false;
    scene.def(
        "load",
        [](Scene& self, const std::filesystem::path& path, const OptionalFunction<std::string>& warning,
           const OptionalFunction<double>& progress, const Names& names, const Mark& between, const Mark& mark,
           std::size_t lines, const std::optional<std::string>& code_page, bool inside) {
            return self.load(path, load_options(warning, progress, names, between, mark, lines, code_page, inside));
        },
        "path"_a, nb::kw_only(), on_warning, on_progress, columns, delimiter, decimal, skip, encoding, confined,
        "Adds a file's content, all of it or none, and returns the new structures. See `pickscope.load`.");
    def(
        module, "load",
        [](const std::filesystem::path& path, const OptionalFunction<std::string>& warning,
           const OptionalFunction<double>& progress, const Names& names, const Mark& between, const Mark& mark,
           std::size_t lines, const std::optional<std::string>& code_page, bool inside) {
            return load(path, load_options(warning, progress, names, between, mark, lines, code_page, inside));
        },
        "path"_a, nb::kw_only(), on_warning, on_progress, columns, delimiter, decimal, skip, encoding, confined,
        "A new scene with a file's content.\n\nWhat is doubtful in the file goes to `on_warning`, or else becomes a "
        "FileWarning.\n`on_progress` gets the share that is done, and cancels the load by returning False.\n"
        "`encoding` is that of the names in the file, such as \"gbk\"; without it a legacy code page is "
        "guessed.\n`confined` is for a stranger's file: what it names is sought only in its own folder and "
        "below.\n\nThe rest "
        "settle what a text table leaves unclear: the names of its `columns` (\"_\" skips one), the\n`delimiter` of "
        "its cells, its `decimal` mark, and the number of lines to `skip` at its start.");
}

void bind_rays(Class<Scene>& scene) {
    const auto element = "element"_a = nb::none();
    const auto max_distance = "max_distance"_a = nb::none();
    const auto bounds_only = "bounds_only"_a = false;
    scene
        .def(
            "raycast",
            [](const Scene& self, const Vec3& origin, const Vec3& direction, std::optional<Element> kind,
               std::optional<double> reach, bool boxes) {
                return self.raycast(Ray{origin, direction}, ray_options(kind, reach, boxes));
            },
            "origin"_a, "direction"_a, nb::kw_only(), element, max_distance, bounds_only,
            "The first surface along a ray, or None. It runs on the CPU, and needs no device.")
        .def(
            "raycast_many",
            [](const Scene& self, const std::vector<Vec3>& origins, const std::vector<Vec3>& directions,
               std::optional<Element> kind, std::optional<double> reach,
               bool boxes) { return self.raycast(rays_of(origins, directions), ray_options(kind, reach, boxes)); },
            "origins"_a, "directions"_a, nb::kw_only(), element, max_distance, bounds_only,
            "`raycast` for (N, 3) rays, on all cores. Either array may have one row, which serves all rays.");
}

void bind_group(nb::module_& module) {
    Class<Group> group(module, "Group", "A named set of structures and groups, made by Scene.add_group.");
    bind_motion(group);
    group.comparable(&Group::name)
        .described_by("group")
        .property("exists", &Group::exists, "False once it is removed.")
        .property("name", &Group::name, "Its name, unique in its scene.")
        .property("visible", &Group::visible, &Group::set_visible, "A member shows only if all groups above it do.")
        .def("add", nb::overload_cast<const Structure&>(&Group::add), "member"_a, "Moves a structure here.")
        .def("add", nb::overload_cast<const Group&>(&Group::add), "member"_a, "Moves a group here.")
        .def("release", nb::overload_cast<const Structure&>(&Group::release), "member"_a, "Moves a structure out.")
        .def("release", nb::overload_cast<const Group&>(&Group::release), "member"_a, "Moves a group out.")
        .property("parent", &Group::parent, "The group that holds it, or None.")
        .property("structures", &Group::structures, "The structures directly in it.")
        .property("groups", &Group::groups, "The groups directly in it.")
        .property("member_count", &Group::member_count, "The number of structures in it, at any depth.")
        .def("remove", &Group::remove, "Removes the group. Its members move up to its parent.");
}

void bind_slice_plane(nb::module_& module) {
    Class<SlicePlane>(module, "SlicePlane", "A plane that cuts the scene, made by Scene.add_slice_plane.")
        .comparable([](const SlicePlane&) { return 0; })
        .described_by("slice_plane")
        .property("exists", &SlicePlane::exists, "False once it is removed.")
        .property("point", &SlicePlane::point, &SlicePlane::set_point, "A point on it.")
        .property("normal", &SlicePlane::normal, &SlicePlane::set_normal, "It points to the side that is kept.")
        .property("enabled", &SlicePlane::enabled, &SlicePlane::set_enabled, "Whether it cuts.")
        .def("remove", &SlicePlane::remove, "Removes it from the scene.");
}

void on_change(nb::pointer_and_handle<Owner<Selection>> self, const OptionalFunction<Owner<Selection>>& function) {
    const nb::object bound = helper("_callbacks", "passing")(self.h, or_none(function));
    set_callback<const Selection&>(*self.p, "change", bound, [&](const auto& link) { self.p->on_change(link); });
}

void set_indices(Owner<Selection>& self, const Structure& structure, const Rows& indices, std::optional<Element> kind,
                 int instance) {
    const std::optional<Element> by_shape = kind_of_mask(structure, indices, "indices");
    self.set_indices(structure, indices.rows, kind ? kind : by_shape, instance);
}

void bind_selection(nb::module_& module) {
    using Self = Owner<Selection>;
    const auto kind = "kind"_a = nb::none();
    Class<Self>(module, "Selection", "A lasting set of elements of one scene.", Self::slots())
        .def<Gil::kept>(
            "__init__", [](Self* self, const Scene& scene) { new (self) Self(Selection(scene)); }, "scene"_a,
            nb::keep_alive<1, 2>())
        .described_by("selection")
        .def("__len__", &Selection::size)
        .def("__contains__", &Selection::contains, "element"_a)
        .def_static("load", &Selection::load, "scene"_a, "path"_a, "Reads a file written by `save`.")
        .def("copy", &Selection::copy, "An independent set with the same elements and no callback.")
        .property("parts", &Selection::parts, "What it holds, by structure, instance and kind.")
        .def("indices", &Selection::indices, "structure"_a, kind, "instance"_a = nb::none(),
             "The sorted indices that it holds of a structure.")
        .property("bounds", &Selection::bounds, "The world box around its elements, as rows (min, max), or None.")
        .def("set_indices", set_indices, "structure"_a, "indices"_a, kind, "instance"_a = 0,
             "Replaces what it holds of one kind of element in one instance. Booleans are a mask.")
        .def("set", &Selection::set, "other"_a, "Replaces all that it holds.")
        .def("add", nb::overload_cast<const Selection&>(&Selection::add), "other"_a, "Adds another's elements.")
        .def("add", nb::overload_cast<const ElementRef&>(&Selection::add), "other"_a, "Adds an element or a hit.")
        .def("subtract", nb::overload_cast<const Selection&>(&Selection::subtract), "other"_a, "Drops another's.")
        .def("subtract", nb::overload_cast<const ElementRef&>(&Selection::subtract), "other"_a, "Drops one element.")
        .def("intersect", &Selection::intersect, "other"_a, "Keeps only what the other holds too.")
        .def("invert", &Selection::invert, "Takes the complement within each part; if empty, takes all that shows.")
        .def("clear", &Selection::clear, "Empties it.")
        .def<Gil::kept>("on_change", on_change, "callback"_a, "Sets what is called after each change; None removes it.")
        .property("revision", &Selection::revision, "A number that grows with every change.")
        .def("save", &Selection::save, "path"_a, "Writes it as versioned JSON.")
        .def("export_csv", &Selection::export_csv, "path"_a, "Writes each element with its centre and values.")
        .def("export_ply", &Selection::export_ply, "path"_a, "Writes its elements as binary PLY, with their values.");
}

}  // namespace

void bind_scene(nb::module_& module) {
    Class<Scene> scene(module, "Scene", "Structures, groups and slice planes: plain data that needs no device.");
    bind_content(scene);
    bind_loading(module, scene);
    bind_rays(scene);
    bind_volumes(scene);
    bind_lights(module, scene);
    bind_animations(module, scene);
    bind_group(module);
    bind_slice_plane(module);
    bind_selection(module);
}

}  // namespace pickscope::python
