/// What the left button does. A new tool is a class in this folder, a value of `Tool`, a line in `make_tools`, and one
/// in `ui/panels/tool_options.cpp` for its button and its rows.
#pragma once

#include "interact/context.hpp"
#include "interact/overlay.hpp"

namespace pickscope::interact {

/// As it stands it is the pick tool, which selects what is clicked and leaves drags to the camera.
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

    /// Called after each batch of events, and in each tick, for work that is too slow to do for every move.
    virtual void update(Context& /*context*/) {}

    /// Adds what it shows over the scene.
    virtual void draw(const Context& /*context*/, Overlay& /*overlay*/) const {}

    [[nodiscard]] virtual CursorShape cursor() const { return CursorShape::arrow; }

    /// Whether the element under the cursor is to be outlined.
    [[nodiscard]] virtual bool wants_hover() const { return true; }
};

std::unique_ptr<MouseTool> make_outline_tool(bool lasso);
std::unique_ptr<MouseTool> make_brush_tool();
std::unique_ptr<MouseTool> make_measure_tool();
std::unique_ptr<MouseTool> make_gizmo_tool();

/// In the order of `Tool`.
std::vector<std::unique_ptr<MouseTool>> make_tools();

/// What the gizmo's handles do now. A slice plane cannot be scaled, so it is moved instead.
GizmoMode gizmo_mode(const Context& context);

/// The distance from each of the ruler's points to the next, and for three points the angle between, with their names.
std::vector<std::pair<std::string, double>> measurements(const Context& context);

inline glm::dvec2 cursor_of(const Context& context) {
    return {context.state.mouse.position[0], context.state.mouse.position[1]};
}

}  // namespace pickscope::interact
