/// Volume meshes, grids and camera views.
#include "binder.hpp"

namespace pickscope::python {
namespace {

using S = Structure;

Structure add_volume(Scene& scene, const std::string& name, const Array& vertices, const Cells& cells,
                     const std::optional<Faces>& faces, const std::optional<Array>& face_cells) {
    return scene.add_volume(name, vertices, cells, {faces.value_or(Faces()), face_cells.value_or(Array())});
}

Structure add_grid(Scene& scene, const std::string& name, const Index3& nodes, const Vec3& origin,
                   const Vec3& spacing) {
    return scene.add_grid(name, nodes, {origin, spacing});
}

Structure add_camera(Scene& scene, const std::string& name, const Camera& camera, std::optional<Size> size,
                     std::optional<double> frustum_size, const std::optional<Image>& image) {
    const auto [width, height] = size.value_or(Size());
    return scene.add_camera(name, camera, {width, height, frustum_size, image.value_or(Image())});
}

auto on_cells(void (S::*take)(const Array&)) {
    return [take](S& self, const Rows& cells) {
        // A mask with the shape of the nodes passes here, and the library refuses its length.
        static_cast<void>(kind_of_mask(self, cells, "cells"));
        (self.*take)(cells.rows);
    };
}

}  // namespace

void bind_volumes(Class<Structure>& structure) {
    structure.property("volume_mode", &S::volume_mode, &S::set_volume_mode, "Volume meshes and grids: what is drawn.")
        .property("cut_mode", &S::cut_mode, &S::set_cut_mode, "What a slice plane does to the cells.")
        .property("slice_point", &S::slice_point, &S::set_slice_point,
                  "Where the three slices meet. None is the centre.")
        .property("hidden_cells", &S::hidden_cells, on_cells(&S::set_hidden_cells),
                  "The cells that are neither drawn nor picked. Set it to indices, or to a boolean mask.")
        .def("hide_cells", on_cells(&S::hide_cells), "cells"_a,
             "Hides these cells as well: indices, or a boolean mask.")
        .def(
            "set_isosurface",
            [](S& self, const Quantity& scalar, const std::optional<Values>& levels) {
                self.set_isosurface(scalar, levels.value_or(Values()).numbers);
            },
            "scalar"_a, "levels"_a = nb::none(),
            "Shows one or more level sets of a scalar in place of the cells: by default the middle one.")
        .property("isosurface_quantity", &S::isosurface_quantity, "The scalar of the isosurface, or None.")
        .property("isosurface_levels", &S::isosurface_levels, "Its levels.")
        .def("level_set", &S::level_set, "scalar"_a, "level"_a, "The triangles on which a scalar has a value.")
        .property("grid_nodes", &S::grid_nodes, "Grids: the number of nodes along each axis.")
        .def("viewpoint", &S::viewpoint, "instance"_a = 0, "Cameras: what to give `View.viewpoint` to look through it.")
        .property("frustum_size", &S::frustum_size, &S::set_frustum_size, "Cameras: how far the frustum reaches.")
        .def(
            "set_image", [](S& self, const std::optional<Image>& image) { self.set_image(image.value_or(Image())); },
            "image"_a, "Cameras: the (H, W, 3 or 4) uint8 image across the frustum's end, or None.")
        .def("file_id", &S::file_id, "element"_a, "index"_a, "instance"_a = 0, "An element's number in its file.")
        .def("set_file_ids", &S::set_file_ids, "name"_a, "numbers"_a, "on"_a = nb::none(),
             "Sets a number for each element of kind `on`, or without it for each instance.");
}

void bind_volumes(Class<Scene>& scene) {
    scene
        .def("add_volume", add_volume, "name"_a, "vertices"_a, "cells"_a, nb::kw_only(), "faces"_a = nb::none(),
             "face_cells"_a = nb::none(),
             "Adds a volume mesh. A cell of 4, 5, 6 or 8 vertices is a tetrahedron, pyramid, wedge or hexahedron; rows "
             "may be padded with -1.\n\nPolyhedra are given by their `faces`, and the cell of each in `face_cells`.")
        .def("add_grid", add_grid, "name"_a, "nodes"_a, "origin"_a = nb::make_tuple(0, 0, 0),
             "spacing"_a = nb::make_tuple(1, 1, 1),
             "Adds a regular grid of (nx, ny, nz) nodes. Its quantities may be arrays indexed [i, j, k].")
        .def("add_camera", add_camera, "name"_a, "camera"_a, nb::kw_only(), "size"_a = nb::none(),
             "frustum_size"_a = nb::none(), "image"_a = nb::none(),
             "Adds a camera view: a frustum that reaches `frustum_size` from the eye, with an image across its end.");
}

}  // namespace pickscope::python
