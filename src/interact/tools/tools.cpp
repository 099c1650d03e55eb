/// The list of tools, and what they share. The pick tool adds nothing to that but its options.
#include "viewer/tools/tools.hpp"

#include <array>

#include "viewer/ui/widgets.hpp"

namespace pickscope::viewer {
namespace {

class PickTool : public MouseTool {
public:
    void options(Context& context) override {
        element_option(context);
        ui::choose("Method", context.state.pick.method, {"GPU", "Ray"});
        ui::tip("Read the pixel that was drawn, or cast its ray on the CPU. Both change the same selection.");
    }
};

}  // namespace

std::vector<ToolEntry> make_tools() {
    using ui::Icon;
    std::array list{
        ToolEntry{"Pick", "Click to select. Shift adds, Ctrl subtracts, Alt reaches behind.", Icon::arrow,
                  std::make_unique<PickTool>()},
        ToolEntry{"Box", "Drag a box. Shift adds, Ctrl subtracts, Alt+drag turns the view.", Icon::box,
                  make_outline_tool(false)},
        ToolEntry{"Lasso", "Draw around elements. Shift adds, Ctrl subtracts, Alt+drag turns the view.", Icon::lasso,
                  make_outline_tool(true)},
        ToolEntry{"Brush", "Paint to add. Ctrl erases, Alt+drag turns the view.", Icon::brush, make_brush_tool()},
        ToolEntry{"Measure", "Click two points for a distance, three for an angle. Esc clears.", Icon::ruler,
                  make_measure_tool()},
        ToolEntry{"Transform", "Click a structure, then drag a handle. Esc cancels a drag.", Icon::move,
                  make_gizmo_tool()},
    };
    return {std::make_move_iterator(list.begin()), std::make_move_iterator(list.end())};
}

void MouseTool::click(Context& context, const Click& click) {
    const Combine combine = combine_for(click.shift, click.ctrl);
    if (click.hit) {
        context.select(*click.hit, combine);
        if (context.inspected) context.clicked = click.hit;
    } else if (combine == Combine::replace) {
        context.clear_selection();
    }
}

void element_option(Context& context) {
    constexpr int first_element = 2;
    static const std::vector<std::string> names = [] {
        std::vector<std::string> list{"As drawn", "Snap to vertex, edge"};
        for (int i = 0; i <= static_cast<int>(Element::cell); ++i) {
            list.push_back(ui::capitalized(ui::plural(static_cast<Element>(i))));
        }
        return list;
    }();
    PickOptions& pick = context.state.pick;
    const int index = pick.element ? first_element + static_cast<int>(*pick.element) : pick.snap > 0 ? 1 : 0;
    if (const auto chosen = ui::combo("Element", index, names)) {
        pick.snap = *chosen == 1 ? ui::px(auto_snap) : 0;
        pick.element.reset();
        if (*chosen >= first_element) pick.element = static_cast<Element>(*chosen - first_element);
    }
}

}  // namespace pickscope::viewer
