/// The list of tools, and what they share.
#include "interact/tools/tools.hpp"

namespace pickscope::interact {

std::vector<std::unique_ptr<MouseTool>> make_tools() {
    std::array list{std::make_unique<MouseTool>(), make_outline_tool(false), make_outline_tool(true), make_brush_tool(),
                    make_measure_tool(),           make_gizmo_tool()};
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

}  // namespace pickscope::interact
