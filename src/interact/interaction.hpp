#pragma once

#include <span>

#include "interact/gestures.hpp"
#include "interact/hover.hpp"
#include "interact/shortcuts.hpp"

namespace pickscope::interact {

/// All that an open viewer does besides its panels: events go in, and the camera, the selection and an overlay
/// follow. No member throws: errors go where `Context::attempt` puts them.
class Interaction {
public:
    Interaction(State& state, Clipboard& clipboard) : context_(state, clipboard), gestures_(context_) {}
    Interaction(const Interaction&) = delete;
    Interaction& operator=(const Interaction&) = delete;
    ~Interaction();

    [[nodiscard]] Context& context() { return context_; }
    [[nodiscard]] const Hover& hover() const { return hover_; }

    /// Passes events of the mouse and keyboard to the camera, the tool and the shortcuts.
    void handle(std::span<const TimedEvent> events, const Capture& capture);

    /// Does what goes on without input: loading, flights, held keys, animation and the program's `on_frame`.
    void advance(double seconds);

    /// As `Hover::update`. Nothing is hovered while the user moves something.
    bool update_hover(double seconds);

    /// Calls `on_selection` if the selection has changed.
    void report_selection();

    /// What the tool and the hover marker show now.
    [[nodiscard]] Overlay overlay();

    /// The cursor over the scene.
    [[nodiscard]] CursorShape cursor() const;

    /// Whether something goes on that needs ticks at the display's rate, with no input.
    [[nodiscard]] bool busy() const;

private:
    void take_loaded_file();
    bool move_cameras(double seconds);

    Context context_;
    Gestures gestures_;
    Steering steering_;
    Hover hover_;
    bool typing_ = false;
    bool picks_in_flight_ = false;  ///< Of the program's own `View::pick_async`.
    double interacted_at_ = 0;
};

}  // namespace pickscope::interact
