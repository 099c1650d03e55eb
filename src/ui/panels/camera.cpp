/// The navigation, the up axis and the lens.
#include <pickscope/detail/bindings.hpp>

#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

const std::vector<std::string>& axis_names() {
    static const std::vector<std::string> names{"X", "Y", "Z", "−X", "−Y", "−Z"};
    return names;
}

Vec3 axis_numbered(int number) {
    Vec3 axis{};
    axis.at(number % 3) = number < 3 ? 1 : -1;
    return axis;
}

void draw_camera(Context& context) {
    interact::Navigator& navigator = context.viewport().navigator;
    const auto mode = ui::combo("Navigation", static_cast<int>(context.state.navigation),
                                {"Turntable", "Free", "Planar", "First person"});
    if (mode) context.state.navigation = static_cast<Navigation>(*mode);

    int up = 0;
    while (up < 5 && axis_numbered(up) != navigator.up_axis()) ++up;
    if (const auto axis = ui::combo("Up axis", up, axis_names())) navigator.set_up_axis(axis_numbered(*axis));
    if (const auto axis = ui::segments("Look from", -1, axis_names())) navigator.look_from(axis_numbered(*axis));

    const Camera camera = context.view.camera();
    if (!camera.ortho && !camera.intrinsics) {
        if (const auto fov = ui::slider("Field of view", camera.fov, 5, 120, "%.0f°")) {
            detail::update(context.view, [&](Camera& own) { own.fov = *fov; });
        }
    }
    if (const auto flat = ui::toggle("Orthographic", camera.ortho.has_value())) navigator.set_orthographic(*flat);

    const std::optional<int> pressed = ui::buttons({"Copy view", "Paste view"});
    if (pressed == 0) context.copy_view();
    if (pressed == 1) context.paste_view();
}

}  // namespace

Section camera_section() { return {"Camera", draw_camera, false}; }

}  // namespace pickscope::ui
