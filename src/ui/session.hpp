/// An open viewer, and what shows it. Nothing here needs Dear ImGui or Vulkan to be included.
#pragma once

#include "interact/clipboard.hpp"
#include "interact/state.hpp"

namespace pickscope::ui {

class Output;

/// The tools, panels and drawing of an open viewer. It takes its input from `State::events`.
class Session {
public:
    virtual ~Session() = default;

    /// Handles the events that wait, runs the callbacks, and paints a frame if anything has changed. It never waits for
    /// input. False if the user asked to close the viewer.
    virtual bool tick() = 0;

    /// Has the next tick paint a frame even if nothing has changed.
    virtual void invalidate() = 0;

    /// As in `ViewerFrame`.
    [[nodiscard]] virtual std::optional<double> wait() const = 0;
    [[nodiscard]] virtual CursorShape cursor() const = 0;

    /// The scene as it is now, under the panels of the latest tick.
    virtual Image screenshot() = 0;

    /// The middle of a control of the latest tick, by its label, so that a test can aim a mouse at it.
    [[nodiscard]] virtual std::optional<Vec2> locate(const std::string& label) const = 0;

    /// How many frames it has painted.
    [[nodiscard]] virtual std::uint64_t frames() const = 0;
};

/// All three must outlive its ticks. A resize event of 0 by 0 pixels stops its drawing until the next one.
std::unique_ptr<Session> open_session(interact::State& state, Output& output, interact::Clipboard& clipboard);

/// Gives a session its input and shows its frames: a window, or the program itself through `Viewer::next_frame`.
class FrontEnd {
public:
    virtual ~FrontEnd() = default;

    /// As `Viewer::tick`. False if the user asked to close the viewer.
    virtual bool tick(double timeout) = 0;

    [[nodiscard]] virtual Session& session() = 0;
};

/// A front end with no window. Each tick adds its news to `frame`, until the caller clears `changed` and `copied`.
std::unique_ptr<FrontEnd> open_embedded(interact::State& state, ViewerFrame& frame);

}  // namespace pickscope::ui
