/// The progress of loading, and notes, warnings and errors.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "scene/snapshot.hpp"
#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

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

void draw_messages(Context& context, const Area& area) {
    interact::State& state = context.state;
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
    for (const interact::Message& message : state.messages.current()) {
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

}  // namespace pickscope::ui
