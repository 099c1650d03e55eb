/// Colours, sizes and fonts.
#include "ui/widgets/theme.hpp"

#include <cmath>
#include <string_view>

#include "render/legend/lettering.hpp"
#include "ui/imgui_versions.hpp"

namespace pickscope::ui {
namespace {

void set_colors(ImGuiStyle& style) {
    const auto paint = [&](ImU32 color, std::initializer_list<ImGuiCol> parts) {
        for (const ImGuiCol part : parts) style.Colors[part] = ImGui::ColorConvertU32ToFloat4(color);
    };
    paint(bright, {ImGuiCol_Text, ImGuiCol_CheckMark});
    paint(muted, {ImGuiCol_TextDisabled, ImGuiCol_ScrollbarGrabActive});
    paint(panel, {ImGuiCol_WindowBg, ImGuiCol_PopupBg});
    paint(field, {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Separator, ImGuiCol_HeaderHovered});
    paint(raised, {ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered, ImGuiCol_Border,
                   ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_ScrollbarGrab, ImGuiCol_ScrollbarGrabHovered});
    paint(accent, {ImGuiCol_ButtonActive, ImGuiCol_PlotHistogram});
    paint(faded(accent, 0.5F), {ImGuiCol_TextSelectedBg});
    paint(0, {ImGuiCol_ScrollbarBg, ImGuiCol_ChildBg, keyboard_focus_color, ImGuiCol_SliderGrab,
              ImGuiCol_SliderGrabActive});
}

void set_sizes(ImGuiStyle& style, float scale) {
    style.WindowPadding = {12, 8};
    style.FramePadding = {8, 3};
    style.ItemSpacing = {6, 5};
    style.ItemInnerSpacing = {4, 4};
    style.WindowRounding = style.PopupRounding = 8;
    style.FrameRounding = style.ScrollbarRounding = 4;
    style.ScrollbarSize = 10;
    style.GrabMinSize = 1;
    style.WindowMinSize = {8, 8};
    style.ScaleAllSizes(scale);
    style.WindowBorderSize = style.PopupBorderSize = std::fmax(std::floor(scale), 1.0F);
}

std::shared_ptr<const FontAtlas> load_fonts(float scale) {
    // Latin, Greek, Cyrillic, punctuation, arrows and common mathematical signs.
    static constexpr std::array<ImWchar, 13> ranges{0x20,   0x17f,  0x370,  0x45f,  0x2010, 0x209f, 0x2190,
                                                    0x2195, 0x2202, 0x2265, 0xfffd, 0xfffd, 0};
    ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
    fonts.Clear();
    fonts.Flags |= ImFontAtlasFlags_NoMouseCursors;
    ImFontConfig config;
    config.FontDataOwnedByAtlas = false;
    config.OversampleH = scale < 1.5F ? 3 : 1;
    config.PixelSnapH = scale >= 1.5F;
    config.RasterizerMultiply =
        scale < 1.5F ? 1.2F : 1;  // Thin light strokes on a dark ground look fainter than they are.
    for (const std::string_view file : {render::regular_font, render::bold_font}) {
        fonts.AddFontFromMemoryTTF(const_cast<char*>(file.data()), static_cast<int>(file.size()),
                                   std::round(16 * scale), &config, ranges.data());
    }
    auto atlas = std::make_shared<FontAtlas>();
    unsigned char* texels = nullptr;
    fonts.GetTexDataAsAlpha8(&texels, &atlas->width, &atlas->height);
    atlas->coverage.assign(texels, texels + static_cast<std::ptrdiff_t>(atlas->width) * atlas->height);
    return atlas;
}

}  // namespace

std::shared_ptr<const FontAtlas> apply_theme(float scale) {
    ImGuiStyle& style = ImGui::GetStyle();
    style = ImGuiStyle();
    set_colors(style);
    set_sizes(style, scale);
    ImGui::GetIO().MouseDragThreshold = 3 * scale;
    return load_fonts(scale);
}

}  // namespace pickscope::ui
