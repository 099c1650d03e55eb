/// The input that waits for a viewer's next tick.
#pragma once

#include <deque>
#include <mutex>
#include <pickscope/events.hpp>
#include <vector>

namespace pickscope::interact {

/// An event that happened at some moment between two times, in seconds. They are far apart if it reached a window
/// during a slow frame, as GLFW gives no time of its own.
struct TimedEvent : Event {
    double earliest = 0;
    double latest = 0;
};

/// The input that the panels keep for themselves.
struct Capture {
    bool mouse = false;     ///< The mouse is over a panel, or was pressed there.
    bool keyboard = false;  ///< A text field has the focus.
    bool dragging = false;  ///< A control is being dragged.
};

/// Whether an event of this kind says where the mouse is.
inline bool has_position(EventKind kind) { return kind <= EventKind::wheel; }

/// Rejects an event of which a field is out of range, and names the field.
void check_event(const Event& event);

/// Keeps events in order, so that no quick click or short drag is lost between slow frames. Safe on any thread.
class EventQueue {
public:
    /// It puts the name of the key in lower case.
    void add(TimedEvent event);

    /// Takes the next run of moves, or else the next one event. The panels see one state of the buttons and keys in a
    /// frame, so that is as much as one of their frames can handle.
    [[nodiscard]] std::vector<TimedEvent> take_batch();

    [[nodiscard]] std::size_t size() const;
    void clear();

private:
    mutable std::mutex mutex_;
    std::deque<TimedEvent> events_;
};

}  // namespace pickscope::interact
