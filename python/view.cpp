/// `View`, and the hits that it returns.
#include <algorithm>
#include <pickscope/detail/look_options.hpp>

#include "binder.hpp"

namespace pickscope::python {
namespace {

using OwnedView = Owner<View>;

void bind_hits(nb::module_& module) {
    Class<ElementRef>(module, "ElementRef", "One element of a scene, in the user's own numbering.")
        .def<Gil::kept>(
            "__init__",
            [](ElementRef* self, const Structure& structure, Element kind, std::int64_t index, int instance) {
                new (self) ElementRef{structure, instance, kind, index};
            },
            "structure"_a, "kind"_a, "index"_a, "instance"_a = 0, nb::keep_alive<1, 2>())
        .comparable(&ElementRef::index)
        .described_by("element")
        .field("structure", &ElementRef::structure, "The structure that it belongs to.")
        .field("instance", &ElementRef::instance, "The instance of that structure.")
        .field("kind", &ElementRef::kind, "Its kind.")
        .field("index", &ElementRef::index, "Its number among those of its kind.")
        .field("quantity", &ElementRef::quantity, "For an arrow, its vector quantity; else None.");

    Class<Hit, ElementRef>(module, "Hit", "What a pixel or a ray met. Hits are equal if they name the same element.")
        .field("id", &Hit::id, "The flat scene-wide id, which Scene.lookup inverts.")
        .field("file_id", &Hit::file_id, "The element's number in its file, a dict if it has several, or None.")
        .field("ijk", &Hit::ijk, "On a grid, the place of the cell or node; else None.")
        .field("cell", &Hit::cell, "The cell that was met, or None.")
        .field("position", &Hit::position, "On the surface as it is drawn, in world space.")
        .field("normal", &Hit::normal, "The geometric normal in world space, of unit length.")
        .field("back_face", &Hit::back_face, "Whether the ray came from behind the normal.")
        .field("distance", &Hit::distance, "From the ray's origin.")
        .field("depth", &Hit::depth, "Along the view axis.")
        .field("vertices", &Hit::vertices, "The vertices around the hit: three on a face, two on an edge, else one.")
        .field("weights", &Hit::weights, "The weights of `vertices`, which sum to 1.")
        .field("face", &Hit::face, "The face that was met, or None.")
        .field("vertex", &Hit::vertex, "The nearest vertex or node, or None.")
        .field("edge", &Hit::edge, "The nearest edge, or None.")
        .field("halfedge", &Hit::halfedge, "The nearest halfedge, or None.")
        .field("corner", &Hit::corner, "The nearest corner, or None.")
        .property<Gil::kept>(
            "values",
            [](const Hit& self) {
                return NamedValues{self.values, self.integers};
            },
            "Every quantity there, by name: a float for a scalar, or an int if it is one of `integers`; else an array.")
        .field("integers", &Hit::integers, "Those of `values` that are exact ints: see Quantity.integers.")
        .property(
            "material", [](const Hit& self) { return self.material ? std::optional(*self.material) : std::nullopt; },
            "The structure's material, or None.")
        .field("uv", &Hit::uv, "The place in that material's UV set 0, or None.")
        .field("pixel", &Hit::pixel, "The pixel that answered: with a pick radius, maybe not the one asked for.")
        .field("frame", &Hit::frame, "The frame that answered; 0 for a ray cast on the CPU.");

    Class<PickRequest>(module, "PickRequest", "An asynchronous pick. It stays valid after its view is gone.")
        .def("__repr__",
             [](const PickRequest& self) { return self.ready() ? "<PickRequest: ready>" : "<PickRequest: in flight>"; })
        .property("ready", &PickRequest::ready, "Whether the answer has arrived. It never waits.")
        .def("result", &PickRequest::result, "The hit, or None for a miss. It waits if need be.");
}

/// A property for each row of the table of options, and the style.
void bind_look(Class<OwnedView>& view) {
    detail::for_each_look_option([&]<class Field>(const detail::LookOption& option, Field Look::*field) {
        const std::string doc = std::string(option.help) + '.';
        if constexpr (std::is_enum_v<Field>) {
            view.choice(
                option.name, option.choices,
                [field](const OwnedView& self) { return static_cast<std::size_t>(self.look().*field); },
                [field](OwnedView& self, std::size_t index) {
                    detail::update(self, [&](Look& look) { look.*field = static_cast<Field>(index); });
                },
                doc.c_str());
        } else {
            view.part(&View::look, option.name, field, doc.c_str());
        }
    });
    view.property(
        "style",
        [](const OwnedView& self) -> std::optional<Style> {
            const Look now = self.look();
            for (const Style style : {Style::standard, Style::plain}) {
                if (now == Look::of(style)) return style;
            }
            return std::nullopt;
        },
        [](OwnedView& self, Style style) { self.set_look(Look::of(style)); },
        "A ready set of all the settings of the look; None once one differs. Setting it resets them all.");
}

void bind_camera(Class<OwnedView>& view) {
    view.property("width", &View::width, "In pixels.")
        .property("height", &View::height, "In pixels.")
        .property(
            "size",
            [](const OwnedView& self) {
                return Size{self.width(), self.height()};
            },
            [](OwnedView& self, Size size) { self.resize(size.width, size.height); }, "(width, height) in pixels.")
        .def("resize", &View::resize, "width"_a, "height"_a, "Changes the image's size.")
        .property("camera", &View::camera, &View::set_camera, "Until it is placed, it frames what the scene shows.")
        .def("look_at", &View::look_at, "eye"_a, "target"_a, "up"_a = nb::make_tuple(0, 1, 0),
             "Moves the camera and keeps its lens.")
        .def("fit", &View::fit, "bounds"_a = nb::none(), "Frames a box of rows (min, max): by default the scene's.")
        .property("viewpoint", &View::viewpoint, &View::set_viewpoint, "The camera and the size together.");
    view.part(&View::camera, "fov", &Camera::fov, "The vertical field of view, in degrees.");
    view.part(&View::camera, "ortho", &Camera::ortho,
              "The height in world units of an orthographic view; None in perspective.");
}

/// The options of a pick that is about to be made.
PickOptions start_pick(std::optional<PickElement> element, double snap, int radius, PickMethod method) {
    if (method == PickMethod::gpu) use_device();
    return pick_options(element, snap, radius, method);
}

nb::typed<nb::object, PickRequest> pick_async(OwnedView& self, double x, double y,
                                              const OptionalFunction<std::optional<Hit>>& function,
                                              std::optional<PickElement> element, double snap, int radius,
                                              PickMethod method) {
    const auto ask = [&](const PickCallback& callback) {
        const auto start = [&] { return self.pick_async(x, y, start_pick(element, snap, radius, method), callback); };
        nb::object request = nb::cast(invoke<Gil::released>(start));
        nb::keep_alive_obj(request,
                           nb::cast(self.scene()));  // For the structure of a hit that arrives after the view has gone.
        return request;
    };
    if (!function) return ask({});
    const nb::object key = self.belongings().attr("owe")(*function);
    try {
        nb::object request = ask(Callback(self.belongings(), key));
        self.belongings().attr("asked")(key, request);
        return request;
    } catch (...) {
        self.belongings().attr("keep")(key, nb::none());
        throw;
    }
}

void bind_picks(Class<OwnedView>& view) {
    const auto element = "element"_a = nb::none();
    const auto snap = "snap"_a = 0.0;
    const auto radius = "radius"_a = 0;
    const auto method = "method"_a = "gpu";
    const auto at_pixel = [](auto pick) {
        return [pick](OwnedView& self, double x, double y, std::optional<PickElement> kind, double reach, int pixels,
                      PickMethod how) { return (self.*pick)(x, y, start_pick(kind, reach, pixels, how)); };
    };
    view.def("pick", at_pixel(&View::pick), "x"_a, "y"_a, nb::kw_only(), element, snap, radius, method,
             "What a pixel shows, or None. Pixel (0, 0) is the top-left one.\n\n`element` asks for the nearest "
             "element of a kind; \"auto\" takes a vertex or edge within\n`snap` pixels (6 unless given). On "
             "background, the nearest hit within `radius` pixels\nanswers. The method \"ray\" needs no device.")
        .def("pick_all", at_pixel(&View::pick_all), "x"_a, "y"_a, nb::kw_only(), element, snap, radius, method,
             "Every surface under a pixel, front to back.")
        .def(
            "pick_many",
            [](OwnedView& self, const std::vector<Vec2>& at, std::optional<PickElement> kind, double reach, int pixels,
               PickMethod how) { return self.pick_many(at, start_pick(kind, reach, pixels, how)); },
            "pixels"_a, nb::kw_only(), element, snap, radius, method, "`pick` for (N, 2) pixels, with one readback.")
        .def<Gil::kept>("pick_async", pick_async, "x"_a, "y"_a, "callback"_a = nb::none(), nb::kw_only(), element, snap,
                        "radius"_a = 2, method,
                        "Asks for a pick, and does not wait for the device.\n\n`callback` is called exactly once, in "
                        "the order of asking: by `poll`, or when the view goes.")
        .def("poll", &View::poll, "Calls the callbacks of the picks that are ready. Returns how many are in flight.");
}

using Wanted = std::optional<bool>;

Maps maps(OwnedView& self, Wanted index, Wanted id, Wanted depth, Wanted position, Wanted normal, Wanted weights) {
    const std::array all{index, id, depth, position, normal, weights};
    const bool rest = std::ranges::count(all, Wanted(false)) > 0 || std::ranges::count(all, Wanted(true)) == 0;
    use_device();
    return self.maps({index.value_or(rest), id.value_or(rest), depth.value_or(rest), position.value_or(rest),
                      normal.value_or(rest), weights.value_or(rest)});
}

/// A method that takes a region's `Shape`, then the fields of `SelectOptions`.
template <class... Shape, class Select>
auto region(Select select) {
    return [select](OwnedView& self, Shape... shape, SelectMode mode, std::optional<Element> element) {
        use_device();
        return (self.*select)(shape..., {mode, element});
    };
}

void bind_regions(Class<OwnedView>& view) {
    const auto mode = "mode"_a = "visible";
    const auto element = "element"_a = nb::none();
    view.def("maps", maps, nb::kw_only(), "index"_a = nb::none(), "id"_a = nb::none(), "depth"_a = nb::none(),
             "position"_a = nb::none(), "normal"_a = nb::none(), "weights"_a = nb::none(),
             "What a pick answers at every pixel.\n\n`maps(index=True, depth=True)` computes only those, and "
             "`maps(weights=False)` all the others.\nA map that is left out is an empty array.")
        .def("select_box", region<double, double, double, double>(&View::select_box), "x0"_a, "y0"_a, "x1"_a, "y1"_a,
             mode, element, "The elements in a box. `x1` and `y1` are exclusive.")
        .def("select_lasso", region<const Array&>(&View::select_lasso), "points"_a, mode, element,
             "The elements in a polygon of (N, 2) pixel positions, by the even-odd rule.")
        .def("select_brush", region<double, double, double>(&View::select_brush), "x"_a, "y"_a, "radius"_a, mode,
             element, "The elements in a circle.")
        .def("select_mask", region<const Array&>(&View::select_mask), "mask"_a, mode, element,
             "The elements where an (H, W) array is not 0.");
}

}  // namespace

nb::typed<nb::object, Owner<Selection>> selection_of(Owner<View>& view) {
    return view.belongings().attr("only")("selection", Owner<Selection>(view.selection()));
}

void bind_view(nb::module_& module) {
    bind_hits(module);
    Class<OwnedView> view(module, "View", "A camera on a scene, which draws and picks without a window.",
                          OwnedView::slots());
    view.def<Gil::kept>(
            "__init__",
            [](OwnedView* self, const Scene& scene, Size size, Style style, Raster raster, bool occlusion_culling) {
                new (self) OwnedView(View(scene, {size.width, size.height, style, raster, occlusion_culling}));
            },
            "scene"_a, "size"_a = nb::make_tuple(1280, 720), "style"_a = "default", "raster"_a = "auto",
            "occlusion_culling"_a = true)
        .described_by("view")
        .def<Gil::kept>("_repr_png_", [](nb::handle self) { return nb::bytes(helper("_display", "png")(self)); })
        .property("scene", &View::scene, "The scene that it shows, and keeps alive.")
        .def(
            "render",
            [](OwnedView& self) {
                use_device();
                return self.render();
            },
            "The picture, as a new (H, W, 4) array of sRGB with straight alpha.")
        .property<Gil::kept>("selection", selection_of, "The elements that are drawn tinted and outlined. Edit it.")
        .property("hovered", &View::hovered, &View::set_hovered, "An element with a lighter highlight, or None.")
        .property("stats", &View::stats, "Running totals of its work.")
        .property("timing", &View::timing, &View::set_timing, "Whether the device times each pass.")
        .property("timings", &View::timings, "The passes of the latest call that drew with `timing` on.");
    bind_camera(view);
    bind_look(view);
    bind_picks(view);
    bind_regions(view);
}

}  // namespace pickscope::python
