/// What is selected, and the buttons that edit and export it.
#include <fmt/core.h>

#include <algorithm>

#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

void draw_selection(Context& context) {
    constexpr std::size_t most = 4;
    Selection& selection = context.selection;
    const std::vector<SelectionPart> parts = selection.parts();
    const bool inspected = context.inspected && selection.size() == 1;
    for (std::size_t i = 0; i < std::min(parts.size(), most) && !inspected; ++i) {
        ui::fact(parts[i].structure.name(), ui::counted(parts[i].count, parts[i].kind));
    }
    if (parts.size() > most) ui::dim(fmt::format("and {} more parts", ui::grouped(parts.size() - most)));

    const std::optional<int> edit = ui::buttons({"Frame", "Invert", "Clear"});
    if (edit == 0) context.frame_selection();
    if (edit == 1) selection.invert();
    if (edit == 2) context.clear_selection();
    if (std::ranges::count(parts, Element::cell, &SelectionPart::kind) > 0 && ui::button("Hide cells", -FLT_MIN)) {
        context.hide_selected_cells();
    }

    const std::optional<int> write = ui::buttons({"Export CSV", "Save JSON"});
    if (write == 0) context.save("selection", ".csv", [&](const auto& path) { selection.export_csv(path); });
    if (write == 1) context.save("selection", ".json", [&](const auto& path) { selection.save(path); });
    if (ui::buttons({"Export PLY"})) {
        context.save("selection", ".ply", [&](const auto& path) { selection.export_ply(path); });
    }
}

std::string selection_title(const Context& context) {
    const std::size_t size = context.selection.size();
    return size > 0 ? ui::grouped(size) + " selected" : "";
}

}  // namespace

Section selection_section() { return {"Selection", draw_selection, true, selection_title}; }

}  // namespace pickscope::ui
