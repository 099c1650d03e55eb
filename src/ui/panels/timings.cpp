/// The device's time for each pass.
#include <fmt/core.h>

#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

void draw_pass(const std::string& name, double milliseconds, double total) {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const ImVec2 size{ImGui::GetContentRegionAvail().x, ImGui::GetTextLineHeight()};
    const auto share = static_cast<float>(total > 0 ? milliseconds / total : 0);
    ImGui::GetWindowDrawList()->AddRectFilled(at, {at.x + share * size.x, at.y + size.y}, ui::faded(ui::accent, 0.4F));
    const float end = ui::note_at(at.x + size.x, at.y, fmt::format("{:.2f} ms", milliseconds));
    ui::text_at({at.x + ui::px(4), at.y}, end, name, ui::bright);
    ImGui::Dummy(size);
    ui::mark(name);
}

void draw_timings(Context& context) {
    if (const auto on = ui::toggle("Time each pass", context.view.timing())) context.view.set_timing(*on);
    if (!context.view.timing()) return;
    const std::vector<PassTime>& passes = context.report.passes;
    if (passes.empty()) return ui::wrapped("Move the camera to time a frame.", ui::muted);
    double total = 0;
    for (const PassTime& pass : passes) total += pass.milliseconds;
    for (const PassTime& pass : passes) draw_pass(pass.name, pass.milliseconds, total);
    draw_pass("All passes", total, 0);
}

}  // namespace

Section timings_section() { return {"Timings", draw_timings, false}; }

}  // namespace pickscope::ui
