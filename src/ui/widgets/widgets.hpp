/// The controls that the panels are made of.
///
/// A control with a label is a row: the label at the left, and the control in the rest of the width. A label that
/// starts with "##" only names it. One that edits a value returns the new value, or nothing if it was not changed.
#pragma once

#include <functional>
#include <optional>
#include <pickscope/hit.hpp>
#include <string>
#include <vector>

#include "interact/overlay.hpp"
#include "ui/widgets/theme.hpp"

namespace pickscope::ui {

/// A length at display scale 1, in the picture's pixels.
float px(double length);

/// Notes where a control is, for `Session::locate`: by default the last one. Of equal labels the first counts.
void mark(const std::string& label, std::optional<ImVec2> at = {});

// Text.

void text(const std::string& text, ImU32 color = bright);
void dim(const std::string& text);
void strong(const std::string& text);
void wrapped(const std::string& text, ImU32 color = bright);

/// Draws text at a place, and ends it with an ellipsis at `right`.
void text_at(ImVec2 at, float right, const std::string& text, ImU32 color, bool bold = false);

/// Dim text that ends at `right`. Returns where it starts.
float note_at(float right, float y, const std::string& text);

/// A row of a name and a value.
void fact(const std::string& name, const std::string& value);

/// A tooltip for the last control.
void tip(const std::string& text);

// Containers.

/// Begins a window that fits its content, with its `pivot` at a place. End it with `ImGui::End`.
void begin_card(const char* name, ImVec2 at, ImVec2 pivot, bool on_top = false);

/// A heading that folds what follows it. Returns whether it is unfolded.
bool section(const std::string& id, const std::string& title, bool open_at_first);

/// Starts a row, and returns the name for its control.
std::string row(const std::string& label);

// Controls.

bool button(const std::string& label, float width = 0);

/// Buttons that share the width. Returns the one that was pressed.
std::optional<int> buttons(const std::vector<std::string>& labels);

bool icon_button(const std::string& name, Icon icon, float side, bool lit = false, ImU32 color = bright);
std::optional<bool> eye(const std::string& name, bool visible, bool shown = true);
std::optional<bool> toggle(const std::string& label, bool value);

/// Ctrl+click types a number. `format` is printf's.
std::optional<double> slider(const std::string& label, double value, double low, double high,
                             const char* format = "%.2f", bool logarithmic = false);

/// A number without bounds: drag it, by `step` a pixel, or click and type it. It is always finite.
std::optional<double> number(const std::string& label, double value, double step);

/// The same for a number above 0, in steps in proportion to it.
std::optional<double> size(const std::string& label, double value);

std::optional<int> combo(const std::string& label, int index, const std::vector<std::string>& items);

/// A combo box of any rows: `items` draws them while it is open.
void dropdown(const std::string& label, const std::string& current, const std::function<void()>& items);
bool item(const std::string& name, bool chosen);

/// Buttons of which one is lit.
std::optional<int> segments(const std::string& label, int index, const std::vector<std::string>& items);

template <class Enum>
bool choose(const std::string& label, Enum& value, const std::vector<std::string>& items) {
    const std::optional<int> chosen = segments(label, static_cast<int>(value), items);
    if (chosen) value = static_cast<Enum>(*chosen);
    return chosen.has_value();
}

std::optional<Color> color(const std::string& label, const Color& value, bool alpha = false);

// Over the scene, and under the panels.

void draw_overlay(const interact::Overlay& overlay);

/// A line of text on a dark ground.
void tag(ImVec2 center, const std::string& text);

// Colours, numbers and names.

ImU32 packed(const Color& color);

/// The colour at a share of a map's range, from 0 to 1.
ImU32 color_at(const Colormap& colormap, double share);
void draw_colormap(const Colormap& colormap, ImVec2 from, ImVec2 to);

/// With commas between the thousands.
std::string grouped(std::uint64_t count);

/// In three figures: "35.9k".
std::string brief(std::uint64_t count);
std::string plural(Element element);
std::string counted(std::uint64_t count, Element element);
std::string capitalized(std::string text);

/// Such as "Face 127".
std::string name_of(const ElementRef& element);
std::string format_numbers(const std::vector<double>& numbers, int figures);

/// A class's label if it has one, and else the numbers. `integers` are as in `Hit`.
std::string format_value(const Quantity& quantity, const std::vector<double>& value,
                         const std::map<std::string, Integer>& integers);

}  // namespace pickscope::ui
