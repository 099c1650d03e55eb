/// The controls of volume meshes, grids and camera views.
#include <fmt/core.h>

#include <algorithm>

#include "geometry/math.hpp"
#include "scene/structures/volume.hpp"
#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

void draw_slice_point(Structure& volume) {
    const geometry::Box box = scene::state_of(volume)->positions->bounds();
    Vec3 point = volume.slice_point();
    for (int k = 0; k < 3 && !box.empty(); ++k) {
        if (const auto value =
                ui::slider(fmt::format("Slice {}", "XYZ"[k]), point[k], box.min[k], box.max[k], "%.4g")) {
            point[k] = *value;
            volume.set_slice_point(point);
        }
    }
}

void draw_levels(Structure& volume) {
    const std::optional<Quantity> scalar = volume.isosurface_quantity();
    if (!scalar) return;
    ui::dropdown("Of", scalar->name(), [&] {
        for (const Quantity& other : volume.quantities()) {
            const bool has_levels = other.kind() == QuantityKind::scalar && other.on() != Element::cell;
            if (has_levels && ui::item(other.name(), other == *scalar)) volume.set_isosurface(other);
        }
    });
    if (volume.isosurface_quantity() != scalar) return;

    const std::vector<double> before = volume.isosurface_levels();
    std::vector<double> levels = before;
    const auto [low, high] = scalar->range();
    for (std::size_t i = 0; i < levels.size(); ++i) {
        const std::string label = i == 0 ? "Level" : fmt::format("Level {}", i + 1);
        levels[i] = ui::slider(label, levels[i], low, high, "%.4g").value_or(levels[i]);
    }
    const auto pressed = levels.size() > 1 ? ui::buttons({"Add level", "Remove level"}) : ui::buttons({"Add level"});
    if (pressed == 0) levels.push_back((levels.back() + high) / 2);
    if (pressed == 1) levels.pop_back();
    if (levels != before) volume.set_isosurface(*scalar, levels);
}

}  // namespace

void draw_volume(Context& context, Structure& volume) {
    const char* cells = volume.kind() == StructureKind::grid ? "Cubes" : "Cells";
    if (VolumeMode mode = volume.volume_mode(); ui::choose("Show", mode, {cells, "Slices", "Levels"})) {
        context.attempt([&] { volume.set_volume_mode(mode); });
    }
    if (volume.volume_mode() == VolumeMode::slices) draw_slice_point(volume);
    if (volume.volume_mode() == VolumeMode::isosurface) draw_levels(volume);
    if (CutMode cut = volume.cut_mode(); volume.volume_mode() == VolumeMode::cells &&
                                         !context.scene.slice_planes().empty() &&
                                         ui::choose("Cut", cut, {"Solid", "Whole cells"})) {
        volume.set_cut_mode(cut);
    }
    if (scene::state_of(volume)->volume->hidden && ui::button("Show hidden cells", -FLT_MIN))
        volume.set_hidden_cells({});
}

void draw_camera_view(Context& context, Structure& camera) {
    if (const auto size = ui::size("Frustum", camera.frustum_size())) camera.set_frustum_size(*size);
    if (ui::button("Look through", -FLT_MIN))
        context.viewport().look_through.start(camera, context.viewport().navigator, context.view);
}

}  // namespace pickscope::ui
