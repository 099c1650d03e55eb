/// The tooltip of the element under the cursor.
#include "ui/panels/panels.hpp"

namespace pickscope::ui {

void draw_tooltip(const Hit& hit) {
    ImGui::BeginTooltip();
    ui::strong(ui::name_of(hit));
    ImGui::SameLine();
    ui::dim(hit.structure.name());
    for (const Quantity& quantity : hit.structure.quantities()) {
        // What is seen there: the arrow's vector, or what colours the surface.
        const bool colors = quantity.visible() && quantity.kind() != QuantityKind::vector;
        const auto value = hit.values.find(quantity.name());
        if (value == hit.values.end() || (hit.quantity ? quantity != *hit.quantity : !colors)) continue;
        ui::dim(value->first);
        ImGui::SameLine();
        ui::text(ui::format_value(quantity, value->second, hit.integers));
    }
    ImGui::EndTooltip();
}

}  // namespace pickscope::ui
