/// Lays out the sections, the program's own among them.
#include "ui/panels/panels.hpp"

#include <utility>

#include "ui/imgui_versions.hpp"

namespace pickscope::ui {
namespace {

constexpr double side_width = 268;
constexpr double margin = 10;

/// Whether the sides and the toolbar fit beside one another.
bool is_wide() { return ImGui::GetIO().DisplaySize.x >= ui::px(970); }

void draw_side(Context& context, const std::vector<Section>& sections, bool right, Area& area) {
    if (sections.empty()) return;
    const float width = std::round(ui::px(side_width));
    const float gap = std::round(ui::px(margin));
    const float top = gap + (is_wide() ? 0 : area.top);
    ImGui::SetNextWindowSizeConstraints({width, 0}, {width, std::max(area.bottom - gap - top, gap)});
    ui::begin_card(right ? "Right" : "Left", {right ? area.right - gap - width : gap, top}, {0, 0});
    for (const Section& section : sections) {
        guarded(context, [&] {
            const std::string title = section.title ? section.title(context) : section.name;
            if (title.empty()) return;
            ImGui::PushID(section.name.c_str());
            if (ui::section(section.name, title, section.open_at_first)) {
                section.draw(context);
                ImGui::Spacing();
            }
            ImGui::PopID();
        });
    }
    ImGui::End();
    (right ? area.right : area.left) += (right ? -1.0F : 1.0F) * (width + gap);
}

/// Sections that stand for those in a list, and share their state.
void refer_to(std::vector<Section>& sections, std::vector<Section>& list) {
    for (Section& section : sections)
        list.push_back({section.name, std::ref(section.draw), section.open_at_first, section.title});
}

}  // namespace

void guarded(Context& context, const std::function<void()>& draw) {
    const ImGuiStacks before;
    context.attempt(draw);
    before.restore();
}

Panels::Panels()
    : left_{
          tree_section(),
          structure_section(),
          quantities_section(),
      },
      right_{
          timeline_section(),
          inspector_section(),
          selection_section(),
          camera_section(),
          look_section(),
          slices_section(),
          timings_section(),
      } {}

void Panels::draw(Context& context) {
    const ImVec2 size = ImGui::GetIO().DisplaySize;
    const ToolEntry& tool = tool_entries().at(static_cast<std::size_t>(context.state.tool));
    Area area{0, 0, size.x, size.y};
    if (context.hover && context.state.mouse.over_scene) guarded(context, [&] { draw_tooltip(*context.hover); });

    // In a narrow picture the sides would cover the scene, so they start hidden.
    if (std::exchange(wide_, is_wide()) != is_wide()) context.left_side = context.right_side = is_wide();
    if (context.panels) {
        guarded(context, [&] { status_bar_.draw(context, context.state.mouse_controls ? tool.hint : "", area); });
        guarded(context, [&] { draw_toolbar(context, area); });
        if (context.left_side) draw_side(context, left_, false, area);
    }

    // The list of the user's panels is copied, as their callbacks may change it.
    std::vector<Section> right;
    right.reserve(context.state.panels.size());
    for (const interact::UserPanel& panel : context.state.panels) right.push_back(user_section(panel));
    if (context.panels && context.right_side) {
        right.push_back({"Tool", tool.draw_options, true, [&](const Context&) { return tool.name; }});
        refer_to(right_, right);
    }
    draw_side(context, right, true, area);

    context.free_share = std::max(1 - 2 * std::max(area.left, size.x - area.right) / size.x, 0.4F);
    if (context.panels) draw_axes(context, area);
    if (context.view.look().color_bar) guarded(context, [&] { color_bars_.draw(context, area); });
    guarded(context, [&] { draw_messages(context, area); });
    if (context.help) draw_shortcuts(context);
}

}  // namespace pickscope::ui
