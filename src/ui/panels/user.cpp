/// A panel of the program's own.
#include <imgui.h>
#include <imgui_stdlib.h>

#include <map>

#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

template <class T, class U>
bool take(T& value, const std::optional<U>& changed) {
    if (changed) value = *changed;
    return changed.has_value();
}

class Rows : public interact::Controls {
public:
    void text(const std::string& text) override { ui::wrapped(text); }
    void separator() override { ImGui::Separator(); }
    bool button(const std::string& label) override { return ui::button(unique(label), -FLT_MIN); }
    bool checkbox(const std::string& label, bool& value) override {
        return take(value, ui::toggle(unique(label), value));
    }

    bool slider(const std::string& label, double& value, double low, double high, bool whole) override {
        return take(value, ui::slider(unique(label), value, low, high, whole ? "%.0f" : "%.4g"));
    }

    bool combo(const std::string& label, int& index, const std::vector<std::string>& items) override {
        return take(index, ui::combo(unique(label), index, items));
    }

    bool input(const std::string& label, std::string& text) override {
        const bool changed = ImGui::InputText(ui::row(unique(label)).c_str(), &text);
        ui::mark(label);
        return changed;
    }

private:
    /// Dear ImGui tells controls apart by their labels, which here may repeat or be empty.
    std::string unique(const std::string& label) {
        const int before = uses_[label]++;
        if (label.empty()) ImGui::SetNextItemWidth(-FLT_MIN);
        return before == 0 && !label.empty() ? label : label + "##" + std::to_string(before);
    }

    std::map<std::string, int> uses_;
};

}  // namespace

Section user_section(const interact::UserPanel& panel) {
    const auto draw = [panel](Context& context) {
        Rows rows;
        context.call(std::function([&] { build_panel(panel, rows); }));
    };
    return {"Panel " + panel.title, draw, true, [title = panel.title](const Context&) { return title; }};
}

}  // namespace pickscope::ui
