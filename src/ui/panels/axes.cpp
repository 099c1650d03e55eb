/// The world's axes as the camera sees them, in a corner.
#include <algorithm>
#include <cmath>

#include "interact/projector.hpp"
#include "ui/panels/panels.hpp"

namespace pickscope::ui {

void draw_axes(const Context& context, const Area& area) {
    const interact::Projector projector(context.view);
    const ImVec2 center{px(48), area.bottom - px(48)};
    const ImVec2 origin{area.left + center.x, center.y};
    std::array order{0, 1, 2};
    std::ranges::sort(order, std::greater(), [&](int axis) { return projector.world_from_view[2][axis]; });
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    for (const int axis : order) {
        const ImVec2 tip{origin.x + px(28 * projector.world_from_view[0][axis]),
                         origin.y + px(28 * projector.world_from_view[1][axis])};
        const std::string name(1, static_cast<char>('X' + axis));
        list.AddLine(origin, tip, ui::axis_colors.at(axis), px(2));
        list.AddCircleFilled(tip, px(9), ui::axis_colors.at(axis), 24);
        const ImVec2 size = ImGui::CalcTextSize(name.c_str());
        list.AddText({std::round(tip.x - size.x / 2), std::round(tip.y - size.y / 2)}, IM_COL32_WHITE, name.c_str());
    }
}

}  // namespace pickscope::ui
