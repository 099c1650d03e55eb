/// Draws the shapes of an overlay.
#include <cmath>
#include <utility>

#include "ui/widgets/widgets.hpp"

namespace pickscope::ui {
namespace {

using interact::Overlay;

ImVec2 to_imgui(const glm::dvec2& point) { return {static_cast<float>(point.x), static_cast<float>(point.y)}; }

ImU32 color_of(const interact::Paint& paint) {
    constexpr std::array tints{axis_colors[0], axis_colors[1], axis_colors[2], accent, warning, panel};
    return faded(tints.at(static_cast<std::size_t>(paint.tint)), paint.opacity);
}

void draw_shape(ImDrawList& list, const Overlay::Line& line) {
    // One call can address only 65,536 vertices, at four for each point.
    constexpr std::size_t most = 8192;
    const std::vector<glm::dvec2>& points = line.points;
    const std::pair rim(faded(bright, 0.75F), line.width + 2);
    for (const auto& [color, width] : {rim, std::pair(color_of(line.paint), line.width)}) {
        for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / most) list.PathLineTo(to_imgui(points[i]));
        list.PathStroke(color, line.closed ? ImDrawFlags_Closed : 0, px(width));
    }
}

void draw_shape(ImDrawList& list, const Overlay::Polygon& polygon) {
    for (const glm::dvec2& corner : polygon.corners) list.PathLineTo(to_imgui(corner));
    list.PathFillConvex(color_of(polygon.paint));
}

void draw_shape(ImDrawList& list, const Overlay::Rectangle& rectangle) {
    list.AddRectFilled(to_imgui(rectangle.from), to_imgui(rectangle.to), color_of(rectangle.paint));
}

void draw_shape(ImDrawList& list, const Overlay::Disc& disc) {
    list.AddCircleFilled(to_imgui(disc.center), px(6), bright, 20);
    list.AddCircleFilled(to_imgui(disc.center), px(4.5), color_of(disc.paint), 20);
}

void draw_shape(ImDrawList& /*list*/, const Overlay::Label& label) { tag(to_imgui(label.center), label.text); }

}  // namespace

void draw_overlay(const Overlay& overlay) {
    for (const Overlay::Shape& shape : overlay.shapes) {
        std::visit([](const auto& one) { draw_shape(*ImGui::GetBackgroundDrawList(), one); }, shape);
    }
    for (const auto& [name, place] : overlay.handles) mark(name, to_imgui(place));
}

void tag(ImVec2 center, const std::string& text) {
    const ImVec2 size = ImGui::CalcTextSize(text.c_str());
    const ImVec2 at{std::round(center.x - size.x / 2), std::round(center.y - size.y / 2)};
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    list.AddRectFilled({at.x - px(7), at.y - px(3)}, {at.x + size.x + px(7), at.y + size.y + px(3)}, panel, px(5));
    list.AddText(at, bright, text.c_str());
}

}  // namespace pickscope::ui
