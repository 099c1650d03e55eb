/// Adds, moves, flips and removes slice planes.
#include <fmt/core.h>

#include "interact/projector.hpp"
#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

using geometry::to_glm;
using geometry::to_public;

void grab(Context& context, const SlicePlane& plane) {
    context.plane = plane;
    context.state.tool = Tool::transform;
}

/// Slides a plane along its normal, from one side of the scene to the other.
void draw_offset(SlicePlane& plane, const geometry::Box& box) {
    const glm::dvec3 normal = to_glm(plane.normal());
    const glm::dvec3 point = to_glm(plane.point());
    const double half = glm::dot(glm::abs(normal), box.max - box.min) / 2;
    if (!(half > 0)) return;
    const double offset = glm::dot(point - box.center(), normal);
    if (const auto percent = ui::slider("Position", 50 + 50 * offset / half, 0, 100, "%.1f%%")) {
        plane.set_point(to_public(point + ((*percent - 50) / 50 * half - offset) * normal));
    }
}

void draw_plane(Context& context, SlicePlane plane, int number, const geometry::Box& box) {
    if (const auto enabled = ui::toggle(fmt::format("Plane {}", number), plane.enabled())) plane.set_enabled(*enabled);
    draw_offset(plane, box);
    const std::optional<int> pressed = ui::buttons({"Handles", "Flip", "Remove"});
    if (pressed == 0) grab(context, plane);
    if (pressed == 1) plane.set_normal(to_public(-to_glm(plane.normal())));
    if (pressed == 2) plane.remove();
}

void draw_slices(Context& context) {
    const Bounds bounds = context.scene.bounds().value_or(Bounds{});
    const geometry::Box box{to_glm(bounds.min), to_glm(bounds.max)};
    int number = 0;
    for (const SlicePlane& plane : context.scene.slice_planes()) {
        ImGui::PushID(++number);
        draw_plane(context, plane, number, box);
        ImGui::PopID();
    }
    if (number == Scene::max_slice_planes) return;
    if (const std::optional<int> axis = ui::buttons({"Cut in X", "Cut in Y", "Cut in Z"})) {
        // The far half is kept, so that the cut faces the camera.
        Vec3 normal{};
        normal.at(*axis) = interact::Projector(context.view).world_from_view[2][*axis] > 0 ? 1 : -1;
        grab(context, context.scene.add_slice_plane(to_public(box.center()), normal));
    }
}

}  // namespace

Section slices_section() { return {"Slice planes", draw_slices, false}; }

}  // namespace pickscope::ui
