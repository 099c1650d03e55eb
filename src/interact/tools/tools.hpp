/// What the left button does. A new tool is a class here, a value of `Tool`, and a line in `make_tools`.
#pragma once

#include "viewer/context.hpp"
#include "viewer/ui/theme.hpp"

namespace pickscope::viewer {

class MouseTool {
public:
    virtual ~MouseTool() = default;

    /// Whether it takes the drag that may follow; if not, the camera does.
    virtual bool press(Context& /*context*/) { return false; }
    virtual void drag(Context& /*context*/) {}
    virtual void release(Context& /*context*/, bool /*dragged*/) {}

    /// Selects what was clicked, unless overridden.
    virtual void click(Context& context, const Click& click);

    /// Drops what it is in the middle of, and says whether there was anything.
    virtual bool cancel(Context& /*context*/) { return false; }

    /// Draws over the scene.
    virtual void draw(Context& /*context*/) {}

    /// Its rows in the right side.
    virtual void options(Context& context) = 0;

    /// Whether the element under the cursor is to be outlined.
    [[nodiscard]] virtual bool wants_hover() const { return true; }
};

struct ToolEntry {
    const char* name;
    const char* hint;
    ui::Icon icon;
    std::unique_ptr<MouseTool> tool;
};

std::unique_ptr<MouseTool> make_outline_tool(bool lasso);
std::unique_ptr<MouseTool> make_brush_tool();
std::unique_ptr<MouseTool> make_measure_tool();
std::unique_ptr<MouseTool> make_gizmo_tool();

/// In the order of `Tool`.
std::vector<ToolEntry> make_tools();

/// The choice of the kind of element to pick and select.
void element_option(Context& context);

}  // namespace pickscope::viewer
