/// `Viewer`, its panels and `show`.
#include <nanobind/stl/variant.h>

#include <atomic>

#include "binder.hpp"

namespace pickscope::python {
namespace {

/// A viewer that Ctrl-C can stop. Python handles signals only between ticks, so they are short.
class Window : public Viewer {
public:
    explicit Window(const Viewer& viewer) : Viewer(viewer) {}

    bool tick(double timeout) {
        use_device();
        const bool open = Viewer::tick(std::min(timeout, longest_wait));
        *closed_between_ticks_ = false;
        check_signals();
        return open;
    }

    ViewerFrame next_frame() {
        use_device();
        ViewerFrame frame = Viewer::next_frame();
        *closed_between_ticks_ = false;
        return frame;
    }

    void close() {
        const bool was_open = is_open();
        Viewer::close();
        if (was_open && !is_open()) *closed_between_ticks_ = true;
    }

    void show() {
        if (*closed_between_ticks_) tick(0);  // This tick only reports the closing.
        try {
            while (tick(longest_wait)) continue;
        } catch (...) {
            close();
            throw;
        }
    }

private:
    static constexpr double longest_wait = 0.1;
    std::shared_ptr<std::atomic<bool>> closed_between_ticks_ = std::make_shared<std::atomic<bool>>();
};

using Self = Owner<Window>;

/// A scene gets a new view.
using Shown = nb::typed<nb::object, std::variant<Scene, Owner<View>>>;

/// `view` is the Python object of the viewer's view.
Self own(const Viewer& viewer, nb::handle view) {
    Self owned{Window(viewer)};
    owned.belongings().attr("only")("view", view);
    return owned;
}

Self make_viewer(const Shown& shown, const std::string& title, std::optional<Size> size, std::optional<double> scale,
                 bool panels) {
    const nb::object view = nb::isinstance<Scene>(shown) ? nb::type<Owner<View>>()(shown) : nb::object(shown);
    if (!nb::isinstance<Owner<View>>(view)) {
        nb::raise_type_error("scene: expected a pickscope.Scene or View, got %s", nb::inst_name(shown).c_str());
    }
    const auto [width, height] = size.value_or(Size{});
    return own(Viewer(nb::cast<const Owner<View>&>(view), {title, width, height, scale, panels}), view);
}

nb::typed<nb::object, Owner<View>> view_of(Self& self) { return self.belongings().attr("kept")["view"]; }

template <class Argument>
auto callback_setter(const char* key, void (Viewer::*set)(std::function<void(Argument)>)) {
    return [=](Self& self, const OptionalFunction<std::remove_cvref_t<Argument>>& function) {
        set_callback<Argument>(self, key, or_none(function), [&](const auto& link) { (self.*set)(link); });
    };
}

void on_selection(Self& self, const OptionalFunction<Owner<Selection>>& function) {
    const nb::object bound = helper("_callbacks", "passing")(view_of(self).attr("selection"), or_none(function));
    set_callback<const Selection&>(self, "selection", bound, [&](const auto& link) { self.on_selection(link); });
}

void add_panel(Self& self, const std::string& title, const nb::typed<nb::callable, nb::object(Panel)>& build) {
    set_callback<Panel&>(self, "panel " + title, build, [&](const auto& link) { self.add_panel(title, link); });
}

void remove_panel(Self& self, const std::string& title) {
    set_callback<Panel&>(self, "panel " + title, nb::none(), [&](const auto&) { self.remove_panel(title); });
}

void bind_panel(nb::module_& module) {
    Class<Panel>(module, "Panel",
                 "The controls of a panel, usable only inside its callback.\n\nEach call adds a row, and returns the "
                 "value as the user left it.")
        .def("text", &Panel::text, "text"_a, "A line of text.")
        .def("separator", &Panel::separator, "A horizontal line.")
        .def("button", &Panel::button, "label"_a, "Whether it was just pressed.")
        .def("checkbox", &Panel::checkbox, "label"_a, "value"_a, "A switch.")
        .def("slider", &Panel::slider, "label"_a, "value"_a, "low"_a, "high"_a, "A number in a range.")
        .def("slider_int", &Panel::slider_int, "label"_a, "value"_a, "low"_a, "high"_a, "A whole number in a range.")
        .def("combo", &Panel::combo, "label"_a, "index"_a, "items"_a, "A choice of one of `items`, by index.")
        .def("input", &Panel::input, "label"_a, "text"_a, "A line of text to edit.")
        .property("changed", &Panel::changed, "Whether the user has just used any of the controls added so far.");
}

void bind_running(Class<Self>& viewer) {
    viewer.described_by("viewer")
        .property<Gil::kept>("view", view_of, "Its camera, look and selection.")
        .def("show", &Window::show, "Opens the window and returns once it is closed. Ctrl-C stops it.")
        .def("tick", &Window::tick, "timeout"_a = 0.0,
             "One turn of `show`, for a loop of your own. It returns False once the window has closed.\n\nWith nothing "
             "to do, it waits for input at most `timeout` seconds, and never over 0.1.")
        .def("send", &Viewer::send, "event"_a, "Queues an event for the next frame or tick. Any thread may call it.")
        .def("next_frame", &Window::next_frame,
             "One tick with no window, for a front end of your own. It needs no display.\n\nIt handles the events that "
             "were sent, runs the callbacks, and draws if anything changed. It never waits for input.")
        .def("close", &Window::close, "Closes the viewer. The camera, selection and callbacks stay.")
        .property("is_open", &Viewer::is_open, "Whether it is open, in a window or by `next_frame`.")
        .def(
            "screenshot",
            [](Self& self, bool ui) {
                use_device();
                return self.screenshot(ui);
            },
            "ui"_a = true, "What the user sees, or without `ui` the scene alone.")
        .def("load", &Viewer::load, "path"_a, nb::kw_only(), "confined"_a = false,
             "Adds a file in the background, as dropping it on the window does. `confined` is as in `pickscope.load`.")
        .def("notify", &Viewer::notify, "message"_a, "severity"_a = "info", "Shows a message in the window.");
}

void bind_callbacks(Class<Self>& viewer) {
    viewer
        .def<Gil::kept>("on_frame", callback_setter("frame", &Viewer::on_frame), "callback"_a,
                        "Sets what each tick calls before drawing, with the seconds since the last call.")
        .def<Gil::kept>("on_hover", callback_setter("hover", &Viewer::on_hover), "callback"_a,
                        "Sets what is called when the element under the cursor changes: with a hit, or None.")
        .def<Gil::kept>("on_click", callback_setter("click", &Viewer::on_click), "callback"_a,
                        "Sets what is called for each click, on a miss too.")
        .def<Gil::kept>("on_selection", on_selection, "callback"_a,
                        "Sets what is called in the tick after the view's selection changed.")
        .def<Gil::kept>("on_save", callback_setter("save", &Viewer::on_save), "callback"_a,
                        "Sets what takes screenshots and exports: it gets a temporary file to read or move.")
        .def<Gil::kept>("add_panel", add_panel, "title"_a, "build"_a,
                        "Adds a panel, or replaces the one of this title. `build` adds its controls in each tick.")
        .def<Gil::kept>("remove_panel", remove_panel, "title"_a, "Removes a panel of your own.");
}

void bind_controls(Class<Self>& viewer) {
    viewer
        .property("mouse_controls", &Viewer::mouse_controls, &Viewer::set_mouse_controls,
                  "If False, the mouse neither moves the camera nor works a tool.")
        .property("mouse", &Viewer::mouse, "The mouse and the modifier keys, as of the latest tick.")
        .property("navigation", &Viewer::navigation, &Viewer::set_navigation, "What a drag does to the camera.")
        .property("tool", &Viewer::tool, &Viewer::set_tool, "What the left button does.")
        .property("select_mode", &Viewer::select_mode, &Viewer::set_select_mode, "For the box, lasso and brush.")
        .property(
            "pick_element", [](const Self& self) { return pick_element(self.pick_options()); },
            [](Self& self, std::optional<PickElement> element) {
                const PickOptions old = self.pick_options();
                self.set_pick_options(pick_options(element, 0, old.radius, old.method));
            },
            "The kind of element for hover, clicks and regions. None is each structure's first.")
        .property(
            "pick_radius", [](const Self& self) { return self.pick_options().radius; },
            [](Self& self, int radius) {
                PickOptions options = self.pick_options();
                options.radius = radius;
                self.set_pick_options(options);
            },
            "How many pixels from the cursor a hover or click looks.");
}

}  // namespace

nb::object adopt(const Viewer& viewer) { return nb::cast(own(viewer, nb::cast(Owner<View>(viewer.view())))); }

void bind_viewer(nb::module_& module) {
    const auto title = "title"_a = "";
    const auto size = "size"_a = nb::none();
    const auto scale = "scale"_a = nb::none();
    const auto panels = "panels"_a = true;

    bind_panel(module);
    Class<Self> viewer(
        module, "Viewer",
        "A scene or a view with navigation, tools and panels, in a window or in a front end of your "
        "own.\n\nUse it on the thread that made it. Callbacks run inside `show`, `tick` and `next_frame`, "
        "which pass on what they raise. None removes one.",
        Self::slots());
    viewer.def<Gil::kept>(
        "__init__",
        [](Self* self, const Shown& shown, const std::string& name, std::optional<Size> pixels,
           std::optional<double> zoom, bool ui) { new (self) Self(make_viewer(shown, name, pixels, zoom, ui)); },
        "scene"_a, nb::kw_only(), title, size, scale, panels);
    bind_running(viewer);
    bind_callbacks(viewer);
    bind_controls(viewer);

    def<Gil::kept>(
        module, "show",
        [](const Shown& shown, const std::string& name, std::optional<Size> pixels, std::optional<double> zoom,
           bool ui) {
            Self window = make_viewer(shown, name, pixels, zoom, ui);
            const nb::gil_scoped_release released;
            window.show();
        },
        "scene"_a, nb::kw_only(), title, size, scale, panels,
        "Opens a window on a scene or a view, and returns once it is closed. Ctrl-C stops it.");
}

}  // namespace pickscope::python
