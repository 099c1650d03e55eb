#pragma once

#include "viewer/tools/tools.hpp"
#include "viewer/window/event.hpp"

namespace pickscope::viewer {

/// Turns the mouse's events into clicks, drags and zooms, and hands them to the camera or the tool.
class Gestures {
public:
    explicit Gestures(Context& context) : context_(context), tools_(make_tools()), tool_(context.state.tool) {}

    [[nodiscard]] const std::vector<ToolEntry>& tools() const { return tools_; }

    /// The tool in use. If another has been chosen, the one before first drops what it was doing.
    MouseTool& tool();

    void handle(const Event& event, bool over_panel);

    /// Ends a tool's drag, or else drops what the tool holds. Says whether there was anything to end.
    bool cancel();

    [[nodiscard]] bool dragging() const { return drag_ && drag_->moved; }

private:
    struct Drag {
        Event press;
        Vec2 last{};
        bool moved = false;  ///< Once set it stays, so a drag that comes back to its start is no click.
        bool by_tool = false;
        bool cancelled = false;
        std::optional<Vec3> grabbed;
    };

    /// The point that the wheel zooms toward. It stays under the cursor, so it needs no new pick until either moves.
    struct Pivot {
        Vec2 pixel{};
        Camera camera;
        Vec3 point{};
    };

    void press(const Event& event);
    void move(Drag& drag, const Vec2& position);
    void release(const Drag& drag);
    void scroll(const Event& event);
    void click(const Event& press);
    [[nodiscard]] std::optional<Hit> hit_behind(const Vec2& position);

    Context& context_;
    std::vector<ToolEntry> tools_;
    Tool tool_;
    std::optional<Drag> drag_;
    std::optional<Pivot> pivot_;
    std::optional<Event> last_click_;
    std::optional<Hit> last_hit_;
    bool inside_ = false;
};

}  // namespace pickscope::viewer
