/// What the scene holds, the tool's hint, and what the latest frame cost.
#include <fmt/core.h>

#include <cmath>
#include <map>

#include "scene/snapshot.hpp"
#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

std::string counts_shown(const scene::Snapshot& snapshot) {
    std::map<Element, std::uint64_t> counts;
    std::size_t shown = 0;
    for (const auto& [state, is_shown] : snapshot.structures) {
        if (!is_shown) continue;
        ++shown;
        counts[state->first_element()] += state->count(state->first_element()) * state->instances->size();
    }
    const std::size_t all = snapshot.structures.size();
    std::string text = fmt::format("{}{} structure{}", shown == all ? "" : ui::grouped(shown) + " of ",
                                   ui::grouped(all), all == 1 ? "" : "s");
    for (const auto& [element, count] : counts) text += "  ·  " + ui::counted(count, element);
    return text;
}

}  // namespace

void StatusBar::draw(Context& context, const char* hint, Area& area) {
    if (const auto snapshot = scene::snapshot(context.scene); revision_ != snapshot->revision) {
        revision_ = snapshot->revision;
        counts_ = counts_shown(*snapshot);
    }
    const float height = std::round(px(26));
    area.bottom -= height;
    ImGui::SetNextWindowSizeConstraints({area.right, height}, {area.right, height});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 0);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
    ui::begin_card("Status", {0, area.bottom}, {0, 0});
    ImGui::PopStyleVar(3);

    const interact::FrameReport& report = context.report;
    const float y = area.bottom + std::round((height - ImGui::GetFontSize()) / 2);
    const std::string device = report.device.substr(0, report.device.find(" ("));
    const float right = ui::note_at(area.right - px(14), y,
                                    fmt::format("{}{:.{}f} ms  ·  {}", report.draft ? "draft  ·  " : "",
                                                report.milliseconds, report.milliseconds < 9.95 ? 1 : 0, device)) -
                        px(24);
    ui::text_at({px(14), y}, right, counts_, ui::bright);
    const float left = std::round(px(14 + 28) + ImGui::CalcTextSize(counts_.c_str()).x);
    if (left + ImGui::CalcTextSize(hint).x < right) ui::text_at({left, y}, right, hint, ui::muted);
    ImGui::End();
}

}  // namespace pickscope::ui
