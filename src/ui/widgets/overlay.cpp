/// Lines, dots and tags over the scene.
#include <cmath>
#include <numbers>
#include <utility>

#include "viewer/ui/widgets.hpp"

namespace pickscope::viewer::ui {

ImVec2 to_screen(const Vec2& position) { return {static_cast<float>(position[0]), static_cast<float>(position[1])}; }

std::vector<ImVec2> circle(ImVec2 center, float radius) {
    std::vector<ImVec2> points(48);
    for (std::size_t i = 0; i < points.size(); ++i) {
        const float angle = 2 * std::numbers::pi_v<float> * static_cast<float>(i) / static_cast<float>(points.size());
        points[i] = {center.x + radius * std::cos(angle), center.y + radius * std::sin(angle)};
    }
    return points;
}

void stroke(const std::vector<ImVec2>& points, bool closed, ImU32 color, float width) {
    // One call can address only 65,536 vertices, at four for each point.
    constexpr std::size_t most = 8192;
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    for (const auto& [paint, thickness] : {std::pair(faded(bright, 0.75F), width + 2), std::pair(color, width)}) {
        for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / most) list.PathLineTo(points[i]);
        list.PathStroke(paint, closed ? ImDrawFlags_Closed : 0, px(thickness));
    }
}

void dot(ImVec2 center, ImU32 color) {
    ImGui::GetBackgroundDrawList()->AddCircleFilled(center, px(6), bright, 20);
    ImGui::GetBackgroundDrawList()->AddCircleFilled(center, px(4.5), color, 20);
}

void tag(ImVec2 center, const std::string& text) {
    const ImVec2 size = ImGui::CalcTextSize(text.c_str());
    const ImVec2 at{std::round(center.x - size.x / 2), std::round(center.y - size.y / 2)};
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    list.AddRectFilled({at.x - px(7), at.y - px(3)}, {at.x + size.x + px(7), at.y + size.y + px(3)}, panel, px(5));
    list.AddText(at, bright, text.c_str());
}

}  // namespace pickscope::viewer::ui
