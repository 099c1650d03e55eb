#include "ui/widgets/widgets.hpp"

#include <algorithm>
#include <cmath>

#include "ui/backend.hpp"
#include "ui/imgui_versions.hpp"

namespace pickscope::ui {
namespace {

constexpr double label_width = 88;

WidgetFrame& widget_frame() { return *static_cast<WidgetFrame*>(ImGui::GetIO().UserData); }
ImFont* bold_font() { return ImGui::GetIO().Fonts->Fonts[1]; }
ImDrawList& window_list() { return *ImGui::GetWindowDrawList(); }
ImRect last_item() { return {ImGui::GetItemRectMin(), ImGui::GetItemRectMax()}; }
std::string shown_part(const std::string& label) { return label.substr(0, label.find("##")); }

template <class T>
std::optional<T> if_changed(const std::string& label, bool changed, const T& value) {
    mark(label);
    return changed ? std::optional(value) : std::nullopt;
}

void centered(const ImRect& box, const std::string& text, ImU32 color) {
    const ImVec2 size = ImGui::CalcTextSize(text.c_str());
    window_list().AddText({std::round(box.GetCenter().x - size.x / 2), box.GetCenter().y - size.y / 2}, color,
                          text.c_str());
}

}  // namespace

float px(double length) { return static_cast<float>(length) * widget_frame().scale; }

void mark(const std::string& label, std::optional<ImVec2> at) {
    const ImVec2 point = at.value_or(last_item().GetCenter());
    if (at || ImGui::IsItemVisible()) widget_frame().marks.try_emplace(label, Vec2{point.x, point.y});
}

void text(const std::string& text, ImU32 color) {
    ImGui::PushStyleColor(ImGuiCol_Text, color);
    ImGui::TextUnformatted(text.data(), text.data() + text.size());
    ImGui::PopStyleColor();
}

void dim(const std::string& text) { ui::text(text, muted); }

void strong(const std::string& text) {
    ImGui::PushFont(bold_font());
    ui::text(text);
    ImGui::PopFont();
}

void wrapped(const std::string& text, ImU32 color) {
    ImGui::PushTextWrapPos(0);
    ui::text(text, color);
    ImGui::PopTextWrapPos();
}

void text_at(ImVec2 at, float right, const std::string& text, ImU32 color, bool bold) {
    ImGui::PushFont(bold ? bold_font() : nullptr);
    ImGui::PushStyleColor(ImGuiCol_Text, color);
    const std::string line = text.substr(0, text.find('\n'));
    draw_clipped_text(window_list(), at, {right, at.y + ImGui::GetFontSize()}, line.data(), line.data() + line.size());
    ImGui::PopStyleColor();
    ImGui::PopFont();
}

float note_at(float right, float y, const std::string& text) {
    const float left = std::floor(right - ImGui::CalcTextSize(text.c_str()).x);
    window_list().AddText({left, y}, muted, text.c_str());
    return left;
}

void fact(const std::string& name, const std::string& value) {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const float width = std::max(ImGui::CalcTextSize(name.c_str()).x + px(8), px(label_width - 14));
    const float indent = std::floor(std::min(width, 0.6F * ImGui::GetContentRegionAvail().x));
    text_at(at, at.x + indent - px(4), name, muted);
    ImGui::SetCursorScreenPos({at.x + indent, at.y});
    wrapped(value);
}

void tip(const std::string& text) {
    if (!ImGui::IsItemHovered() || ImGui::IsAnyMouseDown() || GImGui->HoveredIdTimer < 0.4F) return;
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(px(300));
    ui::text(text);
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

void begin_card(const char* name, ImVec2 at, ImVec2 pivot, bool on_top) {
    ImGui::SetNextWindowPos(at, ImGuiCond_Always, pivot);
    ImGui::Begin(name, nullptr,
                 ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_AlwaysAutoResize |
                     ImGuiWindowFlags_NoNav | ImGuiWindowFlags_NoFocusOnAppearing |
                     (on_top ? 0 : ImGuiWindowFlags_NoBringToFrontOnFocus));
}

bool section(const std::string& id, const std::string& title, bool open_at_first) {
    ImGuiStorage& storage = *ImGui::GetStateStorage();
    const ImGuiID key = ImGui::GetID("Unfolded");
    if (ImGui::GetCursorPosY() > ImGui::GetStyle().WindowPadding.y + 1) ImGui::Separator();
    if (ImGui::InvisibleButton("Heading",
                               {std::max(ImGui::GetContentRegionAvail().x, 1.0F), ImGui::GetFrameHeight()})) {
        storage.SetBool(key, !storage.GetBool(key, open_at_first));
    }
    mark(id);
    const bool open = storage.GetBool(key, open_at_first);
    const ImRect box = last_item();
    text_at({box.Min.x, box.Min.y + ImGui::GetStyle().FramePadding.y}, box.Max.x - px(18), title, bright, true);
    draw_icon(open ? Icon::unfolded : Icon::folded, {box.Max.x - px(6), box.GetCenter().y},
              ImGui::IsItemHovered() ? bright : muted);
    return open;
}

std::string row(const std::string& label) {
    const std::string name = shown_part(label);
    if (name.empty()) return label;
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const float indent = std::floor(px(label_width));
    if (ImGui::CalcTextSize(name.c_str()).x > indent - px(4)) {
        wrapped(name, muted);  // A long label gets a line of its own.
    } else {
        window_list().AddText({at.x, at.y + ImGui::GetStyle().FramePadding.y}, muted, name.c_str());
        ImGui::SetCursorScreenPos({at.x + indent, at.y});
    }
    ImGui::SetNextItemWidth(-FLT_MIN);
    return "##" + label;
}

bool button(const std::string& label, float width) {
    const bool pressed = ImGui::Button(label.c_str(), {width, 0});
    mark(label);
    return pressed;
}

std::optional<int> buttons(const std::vector<std::string>& labels) {
    const float gap = ImGui::GetStyle().ItemInnerSpacing.x;
    const float width = (ImGui::GetContentRegionAvail().x + gap) / static_cast<float>(labels.size()) - gap;
    std::optional<int> pressed;
    ImGui::BeginGroup();
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, ImGui::GetStyle().FramePadding.y});
    for (int i = 0; i < std::ssize(labels); ++i) {
        if (i > 0) ImGui::SameLine(0, gap);
        if (button(labels[i], i + 1 < std::ssize(labels) ? std::round(width) : -FLT_MIN)) pressed = i;
    }
    ImGui::PopStyleVar();
    ImGui::EndGroup();
    return pressed;
}

bool icon_button(const std::string& name, Icon icon, float side, bool lit, ImU32 color) {
    const bool pressed = ImGui::InvisibleButton(name.c_str(), {std::floor(side), std::floor(side)});
    mark(name);
    const ImRect box = last_item();
    if (lit || ImGui::IsItemHovered()) window_list().AddRectFilled(box.Min, box.Max, lit ? accent : raised, px(5));
    draw_icon(icon, box.GetCenter(), color);
    return pressed;
}

std::optional<bool> eye(const std::string& name, bool visible, bool shown) {
    const ImU32 color = visible && shown ? bright : faded(muted, 0.7F);
    const Icon icon = visible ? Icon::eye : Icon::eye_shut;
    if (icon_button("Show " + name, icon, ImGui::GetFrameHeight(), false, color)) return !visible;
    return {};
}

std::optional<bool> toggle(const std::string& label, bool value) {
    const float height = ImGui::GetFrameHeight();
    const bool pressed =
        ImGui::InvisibleButton(("##" + label).c_str(), {std::max(ImGui::GetContentRegionAvail().x, 1.0F), height});
    const ImRect box = last_item();
    const float radius = std::round(px(8));
    const float y = box.GetCenter().y;
    const ImRect track(box.Max.x - 3.5F * radius, y - radius, box.Max.x, y + radius);
    text_at({box.Min.x, box.Min.y + ImGui::GetStyle().FramePadding.y}, track.Min.x - px(4), shown_part(label),
            ImGui::IsItemHovered() ? bright : muted);
    window_list().AddRectFilled(track.Min, track.Max, value ? accent : raised, radius);
    window_list().AddCircleFilled({value ? track.Max.x - radius : track.Min.x + radius, y}, radius - px(2),
                                  value ? bright : muted, 20);
    return if_changed(label, pressed, !value);
}

std::optional<double> slider(const std::string& label, double value, double low, double high, const char* format,
                             bool logarithmic) {
    const std::string id = row(label);
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const ImVec2 end{at.x + ImGui::CalcItemWidth(), at.y + ImGui::GetFrameHeight()};
    const double share = logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
    const float filled = share > 0 ? static_cast<float>(std::min(share, 1.0)) : 0;

    // The value shows as a bar behind the number, where Dear ImGui's knob would cover it.
    const float rounding = ImGui::GetStyle().FrameRounding;
    window_list().AddRectFilled(at, end, field, rounding);
    ImGui::RenderRectFilledRangeH(&window_list(), {at, end}, faded(accent, 0.6F), 0, filled, rounding);
    ImGui::PushStyleColor(ImGuiCol_FrameBg, 0U);
    ImGui::PushStyleColor(ImGuiCol_FrameBgHovered, faded(bright, 0.08F));
    ImGui::PushStyleColor(ImGuiCol_FrameBgActive, faded(bright, 0.08F));
    const bool changed = ImGui::SliderScalar(id.c_str(), ImGuiDataType_Double, &value, &low, &high, format,
                                             logarithmic ? ImGuiSliderFlags_Logarithmic : 0);
    ImGui::PopStyleColor(3);
    return if_changed(label, changed && std::isfinite(value), std::clamp(value, low, high));
}

std::optional<double> number(const std::string& label, double value, double step) {
    const bool changed = ImGui::DragScalar(row(label).c_str(), ImGuiDataType_Double, &value, static_cast<float>(step),
                                           nullptr, nullptr, "%.5g", ImGuiSliderFlags_NoRoundToFormat);
    return if_changed(label, changed && std::isfinite(value), value);
}

std::optional<double> size(const std::string& label, double value) {
    const std::optional<double> changed = number(label, value, value / px(150));
    return changed > 0.0 ? changed : std::nullopt;
}

void dropdown(const std::string& label, const std::string& current, const std::function<void()>& items) {
    const std::string id = row(label);
    ImDrawList& list = window_list();
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const ImRect box(at, {at.x + ImGui::CalcItemWidth(), at.y + ImGui::GetFrameHeight()});
    if (ImGui::BeginCombo(id.c_str(), nullptr, ImGuiComboFlags_NoArrowButton | ImGuiComboFlags_HeightLarge)) {
        items();
        ImGui::EndCombo();
    }
    mark(label, box.GetCenter());
    const ImVec2 padding = ImGui::GetStyle().FramePadding;
    list.PushClipRect(box.Min, box.Max, true);
    text_at({at.x + padding.x, at.y + padding.y}, box.Max.x - px(22), current, bright);
    draw_icon(Icon::unfolded, {box.Max.x - px(12), box.GetCenter().y}, muted);
    list.PopClipRect();
}

bool item(const std::string& name, bool chosen) {
    const bool pressed = ImGui::Selectable(name.c_str(), chosen);
    mark(name);
    return pressed;
}

std::optional<int> combo(const std::string& label, int index, const std::vector<std::string>& items) {
    std::optional<int> chosen;
    dropdown(label, index >= 0 && index < std::ssize(items) ? items[index] : "", [&] {
        for (int i = 0; i < std::ssize(items); ++i) {
            ImGui::PushID(i);
            if (item(items[i], i == index) && i != index) chosen = i;
            ImGui::PopID();
        }
    });
    return chosen;
}

std::optional<int> segments(const std::string& label, int index, const std::vector<std::string>& items) {
    const std::string id = row(label);
    const bool pressed =
        ImGui::InvisibleButton(id.c_str(), {std::max(ImGui::CalcItemWidth(), 1.0F), ImGui::GetFrameHeight()});
    const ImRect box = last_item();
    const float rounding = ImGui::GetStyle().FrameRounding;
    window_list().AddRectFilled(box.Min, box.Max, field, rounding);

    // Each gets the width of its text, and an equal part of the rest.
    float spare = box.GetWidth();
    for (const std::string& name : items) spare -= ImGui::CalcTextSize(name.c_str()).x;
    std::optional<int> chosen;
    float left = box.Min.x;
    for (int i = 0; i < std::ssize(items); ++i) {
        const float right = left + ImGui::CalcTextSize(items[i].c_str()).x + spare / static_cast<float>(items.size());
        const ImRect part(std::round(left), box.Min.y, std::round(right), box.Max.y);
        const bool under = ImGui::IsItemHovered() && part.Contains(ImGui::GetMousePos());
        if (i == index || under)
            window_list().AddRectFilled(part.Min, part.Max, i == index ? accent : raised, rounding);
        centered(part, items[i], i == index || under ? bright : muted);
        mark(items[i], part.GetCenter());
        if (pressed && under && i != index) chosen = i;
        left = right;
    }
    return chosen;
}

std::optional<Color> color(const std::string& label, const Color& value, bool alpha) {
    const std::string id = row(label);
    const ImGuiColorEditFlags flags =
        alpha ? ImGuiColorEditFlags_AlphaBar | ImGuiColorEditFlags_AlphaPreviewHalf : ImGuiColorEditFlags_NoAlpha;
    std::array channels{value.r, value.g, value.b, value.a};
    if (ImGui::ColorButton(id.c_str(), {value.r, value.g, value.b, value.a}, flags | ImGuiColorEditFlags_NoTooltip,
                           {ImGui::CalcItemWidth(), 0})) {
        ImGui::OpenPopup(id.c_str());
    }
    mark(label);
    if (!ImGui::BeginPopup(id.c_str())) return {};
    ImGui::SetNextItemWidth(px(200));
    const bool changed =
        ImGui::ColorPicker4("##Picker", channels.data(),
                            flags | ImGuiColorEditFlags_NoSidePreview | ImGuiColorEditFlags_NoSmallPreview |
                                ImGuiColorEditFlags_DisplayRGB | ImGuiColorEditFlags_DisplayHex);
    ImGui::EndPopup();
    for (float& channel : channels) channel = std::clamp(channel, 0.0F, 1.0F);
    return changed ? std::optional(Color{channels[0], channels[1], channels[2], channels[3]}) : std::nullopt;
}

}  // namespace pickscope::ui
