/// `Quantity` and `Structure`.
#include "binder.hpp"

namespace pickscope::python {
namespace {

void set_values(Quantity& quantity, const Rows& values) { quantity.set_values(values.rows); }

StoredValues stored_values(const Quantity& quantity) {
    if (Array integers = quantity.integers(); integers.rows() > 0) return {.integers = std::move(integers)};
    return {.values = Values{quantity.values(), quantity.columns()}};
}

NamedValues values_of(const Structure& structure, Element element, std::int64_t index) {
    const auto stored = structure.values_of(element, index);
    NamedValues named;
    named.values.insert(stored.begin(), stored.end());
    for (const Quantity& quantity : structure.quantities()) {
        if (!named.values.contains(quantity.name())) continue;
        const Array integers = quantity.integers();
        if (static_cast<std::size_t>(index) >= integers.rows()) continue;
        named.integers[quantity.name()] = integers.type() == Array::Type::int64
                                              ? Integer(static_cast<const std::int64_t*>(integers.data())[index])
                                              : Integer(static_cast<const std::uint64_t*>(integers.data())[index]);
    }
    return named;
}

void bind_quantity(Class<Quantity>& quantity) {
    using Q = Quantity;
    quantity.comparable(&Q::name)
        .described_by("quantity")
        .property("exists", &Q::exists, "False once it or its structure is removed.")
        .property("name", &Q::name, "Its name, unique in its structure.")
        .property("kind", &Q::kind, "What sort of data it is.")
        .property("on", &Q::on, "The kind of element that carries it.")
        .property("visible", &Q::visible, &Q::set_visible,
                  "Hidden at first. One scalar, colour or UV quantity shows at a time, and any number of vectors.")
        .property("values", stored_values, set_values,
                  "A read-only copy of the values: (N,) for a scalar, else (N, C). It is float64, or else `integers`.")
        .property(
            "integers", [](const Q& self) { return StoredValues{.integers = self.integers()}; },
            "The values as int64 or uint64, if it is a scalar with integers beyond 2^53. Else an empty array.")
        .property("columns", &Q::columns, "How many numbers each element has.")
        .def("set_values", set_values, "values"_a, "Replaces the values with as many, and uploads no geometry.")
        .def("remove", &Q::remove, "Removes it from its structure.")
        .property("scalar_type", &Q::scalar_type, &Q::set_scalar_type, "Chooses the default colour map and range.")
        .property(
            "colormap", &Q::colormap, [](Q& self, const Colormap& map) { self.set_colormap(map); },
            "A scalar's colour map. Set it to a name, a Colormap, or two or more colours.")
        .property("data_range", &Q::data_range, "A scalar's least and greatest finite value, or None.")
        .property("range", &Q::range, &Q::set_range, "The values at the ends of the colour map. None fits the data.")
        .property("isolines", &Q::isolines, &Q::set_isolines, "The spacing of a scalar's isolines; 0 draws none.")
        .property("nan_color", &Q::nan_color, &Q::set_nan_color, "The colour where a scalar is NaN.")
        .property("labels", &Q::labels, &Q::set_labels, "The names of a categorical scalar's values 0, 1, 2...")
        .property("uv_style", &Q::uv_style, &Q::set_uv_style, "The pattern that shows UVs.")
        .property("cell_size", &Q::cell_size, &Q::set_cell_size, "The side of a square of the pattern, in UV units.")
        .property("scale", &Q::scale, &Q::set_scale,
                  "An arrow's length for each unit of its vector. None is automatic.")
        .property("radius", &Q::radius, &Q::set_radius, "The radius of an arrow's shaft. None is automatic.")
        .property("color", &Q::color, &Q::set_color, "The colour of the arrows, or of a UV pattern.");
}

using S = Structure;

void bind_geometry(Class<Structure>& structure) {
    structure.comparable(&S::name)
        .described_by("structure")
        .property("exists", &S::exists, "False once it is removed.")
        .property("name", &S::name, "Its name, unique in its scene.")
        .property("kind", &S::kind, "What sort of structure it is.")
        .property("elements", &S::elements, "Its kinds of element. A pick returns the first unless asked for another.")
        .def("count", &S::count, "element"_a, "How many elements of a kind it has.")
        .property("bounds", &S::bounds, "The world box around its positions, as rows (min, max), or None.")
        .def("remove", &S::remove, "Removes it from the scene, with its quantities.")
        .def("export_ply", &S::export_ply, "path"_a, "Writes it as binary PLY, in world space, with its quantities.")
        .property("positions", &S::positions, &S::set_positions, "A read-only (N, 3) copy, before the transform.")
        .def("set_positions", &S::set_positions, "positions"_a, "Moves the vertices, points or nodes.")
        .def("vertices_of", &S::vertices_of, "element"_a, "index"_a, "The vertices of an element, in order.")
        .def("center_of", &S::center_of, "element"_a, "index"_a, "instance"_a = 0,
             "The mean of an element's vertices, in world space.")
        .def("id_of", &S::id_of, "element"_a, "index"_a, "instance"_a = 0, "The flat id, which Scene.lookup inverts.")
        .def("values_of", values_of, "element"_a, "index"_a, "The stored value of each quantity on an element.")
        .def("set_edge_order", &S::set_edge_order, "edges"_a, "Numbers a mesh's edges as the rows of an (E, 2) array.")
        .property("transform", &S::transform, &S::set_transform, "4x4, with the translation in the last column.")
        .property("instances", &S::instances, "The numbers of its instances: [0] at first.")
        .def("add_instance", &S::add_instance, "transform"_a, "Draws it once more, and returns the instance's number.")
        .def("remove_instance", &S::remove_instance, "instance"_a, "Removes one. The others keep their numbers.")
        .def("set_instances", &S::set_instances, "transforms"_a, "Replaces all instances with (N, 4, 4) transforms.")
        .def("instance_transform", &S::instance_transform, "instance"_a, "What applies before `transform`.")
        .def("set_instance_transform", &S::set_instance_transform, "instance"_a, "transform"_a, "Moves an instance.");
}

void bind_style(Class<Structure>& structure) {
    structure.property("visible", &S::visible, &S::set_visible, "Its own switch. It is drawn only if `shown`.")
        .property("shown", &S::shown, "Whether it and all the groups above it are visible.")
        .property("pickable", &S::pickable, &S::set_pickable, "If False it is drawn, but picks pass through it.")
        .property("parent", &S::parent, "The group that holds it, or None.")
        .def("ignores", &S::ignores, "plane"_a, "Whether a slice plane leaves it whole.")
        .def("set_ignores", &S::set_ignores, "plane"_a, "ignores"_a = true, "Exempts it from a slice plane.")
        .property("color", &S::color, &S::set_color, "Its colour where no quantity shows: RGB(A) to 1, or '#rrggbb'.")
        .property("opacity", &S::opacity, &S::set_opacity, "From 0 to 1. At 0 it is neither drawn nor picked.")
        .property("opacity_quantity", &S::opacity_quantity, &S::set_opacity_quantity,
                  "A scalar that gives each element a further opacity, or None.")
        .property(
            "matcap", &S::matcap, [](S& self, const Matcap& own) { self.set_matcap(own); },
            "The name of its material. Set it to one of matcap_names(), or to a Matcap.")
        .property(
            "material", &S::material, detail::update_material,
            "A physically based material, which replaces the colour and matcap; or None. Setting it keeps the inputs.")
        .property("material_inputs", &S::material_inputs, "The quantities that its material reads.")
        .def(
            "set_material",
            [](S& self, const std::optional<Material>& material, const std::optional<Quantity>& uv0,
               const std::optional<Quantity>& uv1, const std::optional<Quantity>& colors) {
                self.set_material(material, {uv0, uv1, colors});
            },
            "material"_a, nb::kw_only(), "uv0"_a = nb::none(), "uv1"_a = nb::none(), "colors"_a = nb::none(),
            "Sets the material, the UVs that its textures follow, and colours that multiply its base colour.")
        .def("set_normals", &S::set_normals, "normals"_a, "Meshes: (N, 3) normals for smooth shading; [] drops them.")
        .def("set_tangents", &S::set_tangents, "tangents"_a, "Meshes: (N, 4) tangents, as in glTF; [] drops them.")
        .property("smooth", &S::smooth, &S::set_smooth, "Meshes: whether shading interpolates vertex normals.")
        .property("edge_width", &S::edge_width, &S::set_edge_width, "Meshes: the edges' width in pixels; 0 draws none.")
        .property("edge_color", &S::edge_color, &S::set_edge_color, "Meshes: the edges' colour.")
        .property("back_face", &S::back_face, &S::set_back_face, "Meshes: how the back side shows.")
        .property(
            "radius", &S::radius,
            [](S& self, std::optional<double> radius) {
                radius ? detail::update_radius(self, *radius) : self.set_radius({});
            },
            "Clouds and curves: the radius, in `radius_unit`. None suits the spacing.")
        .property("radius_unit", &S::radius_unit, "What `radius` is measured in. `set_radius` changes it.")
        .def("set_radius", &S::set_radius, "radius"_a, "unit"_a = "world", "Sets the radius and its unit together.")
        .property("radius_quantity", &S::radius_quantity, "The scalar that gives each point or node a radius, or None.")
        .def("set_radius_quantity", &S::set_radius_quantity, "scalar"_a, "rescale"_a = true,
             "With `rescale` the greatest value gets `radius`; without, the values are the radii.");
}

auto on_rows(Quantity (S::*add)(const std::string&, const Array&, std::optional<Element>)) {
    return [add](S& self, const std::string& name, const Rows& values, std::optional<Element> on) {
        if (values.box) on = on.value_or(kind_of_shape(self, *values.box, "values"));
        return (self.*add)(name, values.rows, on);
    };
}

void bind_quantities(Class<Structure>& structure) {
    const auto on = "on"_a = nb::none();
    structure
        .def("add_scalar", on_rows(&S::add_scalar), "name"_a, "values"_a, on,
             "Adds a number for each element of kind `on`: by default the vertices, points or nodes.")
        .def("add_color", on_rows(&S::add_color), "name"_a, "colors"_a, on,
             "Adds RGB or RGBA: uint8 to 255, others to 1.")
        .def("add_vector", on_rows(&S::add_vector), "name"_a, "vectors"_a, on,
             "Adds 2D or 3D vectors, drawn as arrows.")
        .def("add_tangent_vector", &S::add_tangent_vector, "name"_a, "vectors"_a, "basis_x"_a, "basis_y"_a, on,
             "symmetry"_a = 1, "Adds 2D vectors in each element's own basis, each drawn `symmetry` times.")
        .def("add_one_form", &S::add_one_form, "name"_a, "values"_a,
             "Adds each mesh edge's integral from its lower vertex to its higher, drawn as an arrow on each face.")
        .def("add_uv", &S::add_uv, "name"_a, "uvs"_a, on, "Adds two coordinates an element, drawn as a pattern.")
        .def(
            "add_texture",
            [](S& self, const std::string& name, const Quantity& uv, const Texels& texels) {
                return self.add_texture(name, uv, texels.rows, texels.size.width, texels.size.height);
            },
            "name"_a, "uv"_a, "texels"_a, "Lays an (H, W) scalar or (H, W, 3 or 4) colour image on through UVs.")
        .property("quantities", &S::quantities, "Its quantities, in the order of adding.")
        .def("quantity", &S::quantity, "name"_a, "The quantity of this name.");
}

}  // namespace

void bind_structures(nb::module_& module) {
    Class<Quantity> quantity(module, "Quantity", "Data on a structure's elements, made by Structure.add_scalar etc.");
    Class<Structure> structure(module, "Structure",
                               "A mesh, cloud, curve network, volume, grid or camera, made by Scene.add_mesh etc.");
    bind_quantity(quantity);
    bind_geometry(structure);
    bind_pose(structure);
    bind_style(structure);
    bind_quantities(structure);
    bind_volumes(structure);
}

}  // namespace pickscope::python
