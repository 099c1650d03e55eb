/// The toolbar, the status bar, the axes and the messages.
#include <fmt/core.h>

#include <algorithm>

#include "scene/snapshot.hpp"
#include "viewer/panels/panels.hpp"
#include "viewer/tools/lens.hpp"

namespace pickscope::viewer {
namespace {

using ui::Icon;
using ui::px;

bool tool_button(const std::string& name, Icon icon, const std::string& key, bool lit = false,
                 ImU32 color = ui::bright) {
    const bool pressed = ui::icon_button(name, icon, px(30), lit, color);
    ui::tip(key.empty() ? name : fmt::format("{}  ({})", name, key));
    ImGui::SameLine(0, px(2));
    return pressed;
}

void divider() {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    ImGui::GetWindowDrawList()->AddRectFilled({std::floor(at.x + px(4)), at.y + px(6)},
                                              {std::floor(at.x + px(4)) + std::ceil(px(0.5)), at.y + px(24)},
                                              ui::raised);
    ImGui::Dummy({px(9), 1});
    ImGui::SameLine(0, px(2));
}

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

/// Begins a card of a fixed width below the last one. `end_notice` moves `top` past it.
void begin_notice(const std::string& name, float width, float top) {
    const ImVec2 size = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowSizeConstraints({width, 0}, {width, size.y / 2});
    ui::begin_card(name.c_str(), {size.x / 2, top}, {0.5F, 0}, true);
}

void end_notice(float& top) {
    top += ImGui::GetWindowHeight() + px(6);
    ImGui::End();
}

/// Text with a coloured dot before it and a cross after it. Returns whether the cross was pressed.
bool notice_text(const std::string& text, ImU32 color, const std::string& cross) {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const float side = ImGui::GetTextLineHeight();
    const float right = at.x + ImGui::GetContentRegionAvail().x - side;
    ImGui::GetWindowDrawList()->AddCircleFilled({at.x + px(4), at.y + side / 2}, px(4), color, 16);
    ImGui::SetCursorScreenPos({right, at.y});
    const bool pressed = ui::icon_button(cross, Icon::cross, side, false, ui::muted);
    ImGui::SetCursorScreenPos({at.x + px(16), at.y});
    ImGui::PushTextWrapPos(right - px(6) - ImGui::GetWindowPos().x);
    ui::text(text);
    ImGui::PopTextWrapPos();
    return pressed;
}

}  // namespace

void draw_toolbar(Context& context, const Gestures& gestures, Area& area) {
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {std::round(px(5)), std::round(px(5))});
    ui::begin_card("Toolbar", {ImGui::GetIO().DisplaySize.x / 2, std::round(px(10))}, {0.5F, 0}, true);
    ImGui::PopStyleVar();
    const auto side_button = [](const char* name, Icon icon, bool& shown) {
        if (tool_button(name, icon, "", false, shown ? ui::bright : ui::faded(ui::muted, 0.7F))) shown = !shown;
    };
    side_button("Scene panel", Icon::left_side, context.left_side);
    divider();
    for (std::size_t i = 0; i < gestures.tools().size(); ++i) {
        const ToolEntry& entry = gestures.tools()[i];
        const auto tool = static_cast<Tool>(i);
        if (tool_button(entry.name, entry.icon, std::to_string(i + 1), context.state.tool == tool))
            context.state.tool = tool;
    }
    divider();
    if (tool_button("Frame everything", Icon::frame, "Home")) context.frame(context.scene.bounds());
    if (tool_button("Screenshot", Icon::camera, "P; Shift for the panels too"))
        context.screenshot_ui = ImGui::GetIO().KeyShift;
    if (tool_button("Shortcuts", Icon::help, "F1", context.help)) context.help = !context.help;
    divider();
    side_button("Tool panel", Icon::right_side, context.right_side);
    area.top = ImGui::GetWindowPos().y + ImGui::GetWindowHeight();
    ImGui::End();
}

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

    const FrameReport& report = context.report;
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

void draw_axes(const Context& context, const Area& area) {
    const Lens lens(context.view);
    const ImVec2 center{px(48), area.bottom - px(48)};
    const ImVec2 origin{area.left + center.x, center.y};
    std::array order{0, 1, 2};
    std::ranges::sort(order, std::greater(), [&](int axis) { return lens.world_from_view[2][axis]; });
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    for (const int axis : order) {
        const ImVec2 tip{origin.x + px(28 * lens.world_from_view[0][axis]),
                         origin.y + px(28 * lens.world_from_view[1][axis])};
        const std::string name(1, static_cast<char>('X' + axis));
        list.AddLine(origin, tip, ui::axis_colors.at(axis), px(2));
        list.AddCircleFilled(tip, px(9), ui::axis_colors.at(axis), 24);
        const ImVec2 size = ImGui::CalcTextSize(name.c_str());
        list.AddText({std::round(tip.x - size.x / 2), std::round(tip.y - size.y / 2)}, IM_COL32_WHITE, name.c_str());
    }
}

void draw_messages(Context& context, const Area& area) {
    State& state = context.state;
    const float widest = std::min(px(460), ImGui::GetIO().DisplaySize.x);
    float top = std::round(area.top + px(8));
    if (const auto loading = state.loader.status()) {
        begin_notice("Loading", std::min(px(340), widest), top);
        const std::string more = loading->waiting > 0 ? fmt::format(", then {} more", loading->waiting) : "";
        if (notice_text(fmt::format("Loading {}{}", loading->name, more), ui::accent, "Stop loading"))
            state.loader.cancel();
        ImGui::ProgressBar(static_cast<float>(loading->share), {-FLT_MIN, px(5)}, "");
        end_notice(top);
    } else if (scene::snapshot(context.scene)->structures.empty() && context.panels) {
        ui::tag({(area.left + area.right) / 2, area.bottom / 2}, "Drop a file here to open it");
    }

    constexpr std::array colors{ui::accent, ui::warning, ui::danger};
    constexpr std::array names{"note", "warning", "error"};
    int slot = 0;
    for (const Message& message : state.messages.current()) {
        const auto severity = static_cast<std::size_t>(message.severity);
        const std::string text =
            message.text + (message.repeats > 1 && severity > 0 ? fmt::format("  (×{})", message.repeats) : "");
        begin_notice(fmt::format("Message {}", slot++), std::min(ImGui::CalcTextSize(text.c_str()).x + px(68), widest),
                     top);
        if (notice_text(text, colors.at(severity), fmt::format("Dismiss {}", names.at(severity)))) {
            state.messages.dismiss(message.number);
        }
        end_notice(top);
    }
}

}  // namespace pickscope::viewer
