#pragma once

#include <imgui.h>

#include "ui/painting/draw_list.hpp"

namespace pickscope::ui {

inline constexpr ImU32 panel = IM_COL32(29, 32, 40, 255);
inline constexpr ImU32 field = IM_COL32(45, 49, 61, 255);
inline constexpr ImU32 raised = IM_COL32(60, 66, 81, 255);
inline constexpr ImU32 bright = IM_COL32(234, 237, 243, 255);
inline constexpr ImU32 muted = IM_COL32(154, 162, 178, 255);
inline constexpr ImU32 accent = IM_COL32(58, 122, 240, 255);
inline constexpr ImU32 warning = IM_COL32(250, 184, 50, 255);
inline constexpr ImU32 danger = IM_COL32(245, 96, 96, 255);
inline constexpr std::array<ImU32, 3> axis_colors{IM_COL32(232, 72, 84, 255), IM_COL32(76, 176, 80, 255), accent};

constexpr ImU32 faded(ImU32 color, float alpha) {
    return (color & ~IM_COL32_A_MASK) | static_cast<ImU32>(255 * alpha) << IM_COL32_A_SHIFT;
}

/// Gives the current context its colours, sizes and fonts: the regular one, then the bold.
std::shared_ptr<const FontAtlas> apply_theme(float scale);

enum class Icon : std::uint8_t {
    arrow,
    box,
    lasso,
    brush,
    ruler,
    move,
    frame,
    camera,
    help,
    left_side,
    right_side,
    eye,
    eye_shut,
    folded,
    unfolded,
    cross,
    mesh,
    cloud,
    curves,
    cube,
};

/// Draws an icon, 16 units high at scale 1, into the current window. Being lines, it is sharp at any scale.
void draw_icon(Icon icon, ImVec2 center, ImU32 color);

}  // namespace pickscope::ui
