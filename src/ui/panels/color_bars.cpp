/// A colour bar for each scalar that is shown.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "scene/snapshot.hpp"
#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

constexpr double bar_width = 190;

/// Enough figures to tell the ends of a range apart.
int figures_for(const Vec2& range) {
    const double ratio = std::max(std::abs(range[0]), std::abs(range[1])) / std::abs(range[1] - range[0]);
    return ratio > 1 && ratio < 1e12 ? 3 + static_cast<int>(std::log10(ratio)) : 3;
}

void draw_ramp(const scene::Legend& legend) {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const float right = at.x + std::round(px(bar_width));
    const float y = std::round(at.y + px(13));
    const Vec2 range = legend.range;
    ui::draw_colormap(*legend.colormap, at, {right, std::round(at.y + px(10))});
    const std::string low = ui::format_numbers({range[0]}, figures_for(range));
    const float end = ui::note_at(right, y, ui::format_numbers({range[1]}, figures_for(range))) - px(8);
    ui::text_at({at.x, y}, end, low, ui::muted);

    const float start = at.x + ImGui::CalcTextSize(low.c_str()).x + px(8);
    const float name = std::min(ImGui::CalcTextSize(legend.name.c_str()).x, end - start);
    const float left = std::round(std::max(std::min((at.x + right - name) / 2, end - name), start));
    if (name > 0) ui::text_at({left, y}, end + 1, legend.name, ui::bright);
    ImGui::Dummy({right - at.x, y + ImGui::GetFontSize() - at.y});
}

void draw_classes(const scene::Legend& legend) {
    ui::text(legend.name);
    for (const auto& [color, label] : legend.classes) {
        const ImVec2 at = ImGui::GetCursorScreenPos();
        ImGui::GetWindowDrawList()->AddRectFilled({at.x, at.y + px(2)}, {at.x + px(12), at.y + px(14)},
                                                  ui::packed(color), px(3));
        ImGui::SetCursorScreenPos({at.x + px(18), at.y});
        ui::dim(label);
    }
    if (legend.more_classes) ui::dim("and more");
}

}  // namespace

void ColorBars::draw(const Context& context, const Area& area) {
    if (const auto snapshot = scene::snapshot(context.scene); revision_ != snapshot->revision) {
        revision_ = snapshot->revision;
        // Listing classes reads every value, so it is not done for an edit of anything else.
        auto scalars = scene::shown_scalars(*snapshot);
        if (scalars != scalars_) legends_ = scene::legends_of(scalars);
        scalars_ = std::move(scalars);
    }
    float right = std::round(area.right - px(10));
    for (std::size_t i = 0; i < legends_.size() && (i == 0 || right - px(bar_width + 120) > area.left); ++i) {
        const bool classes = !legends_[i].classes.empty();
        ui::begin_card(fmt::format("Colour bar {}", i).c_str(), {right, std::round(area.bottom - px(10))}, {1, 1});
        ImGui::SetCursorPosY(ImGui::GetCursorPosY() + (classes ? 0 : std::round(px(3))));
        classes ? draw_classes(legends_[i]) : draw_ramp(legends_[i]);
        right -= ImGui::GetWindowWidth() + std::round(px(8));
        ImGui::End();
    }
}

}  // namespace pickscope::ui
