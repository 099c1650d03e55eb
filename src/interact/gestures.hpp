#pragma once

#include "interact/tools/tools.hpp"

namespace pickscope::interact {

/// Turns the mouse's events into clicks, drags and zooms, and hands them to the camera or the tool.
class Gestures {
public:
    explicit Gestures(Context& context) : context_(context), tools_(make_tools()), tool_(context.state.tool) {}

    [[nodiscard]] int tool_count() const { return static_cast<int>(tools_.size()); }

    /// The tool in use. If another has been chosen, the one before first drops what it was doing.
    MouseTool& tool();

    void handle(const TimedEvent& event, bool over_panel);

    /// Ends a tool's drag, or else drops what the tool holds. Says whether there was anything to end.
    bool cancel();

    [[nodiscard]] bool dragging() const { return drag_ && drag_->moved; }
    [[nodiscard]] CursorShape cursor() const { return tools_.at(static_cast<std::size_t>(tool_))->cursor(); }

private:
    struct Drag {
        TimedEvent press;
        Vec2 last{};
        bool moved = false;    ///< Once set it stays, so a drag that comes back to its start is no click.
        bool by_tool = false;  ///< Otherwise it moves the camera.
        bool cancelled = false;
        std::optional<Vec3> grabbed;  ///< The point of the scene that follows the cursor in a pan.
    };

    /// The point that the wheel zooms toward. It stays under the cursor, so it needs no new pick until either moves.
    struct Pivot {
        Vec2 pixel{};
        Camera camera;
        Vec3 point{};
    };

    void follow_tool_choice();
    void press(const TimedEvent& event);
    void move(Drag& drag, const Vec2& position);
    void release(const Drag& drag);
    void scroll(const TimedEvent& event);
    void click(const TimedEvent& press);
    void release_all();

    /// Whether two positions are no farther apart than a hand slips in a click.
    [[nodiscard]] bool within_slip(const Vec2& a, const Vec2& b) const;

    /// The surface behind the one that was clicked last, or after the farthest the nearest again.
    [[nodiscard]] std::optional<Hit> hit_behind(const Vec2& position);

    Context& context_;
    std::vector<std::unique_ptr<MouseTool>> tools_;
    Tool tool_;
    std::optional<Drag> drag_;
    std::optional<Pivot> pivot_;
    std::optional<TimedEvent> last_click_;
    std::optional<Hit> last_hit_;
    bool inside_ = false;  ///< Whether the mouse is in the picture.
};

}  // namespace pickscope::interact
