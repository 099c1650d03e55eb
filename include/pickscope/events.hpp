/// What passes between a `Viewer` and a front end of your own: events go in, and frames come out.
#pragma once

#include <memory>
#include <optional>
#include <pickscope/types.hpp>
#include <string>

namespace pickscope {

/// What happened, and so which fields of an `Event` count.
enum class EventKind : std::uint8_t {
    move,        ///< The mouse moved to `position`. During a drag, that may be outside the picture.
    press,       ///< `button` went down at `position`.
    release,     ///< `button` came up at `position`.
    wheel,       ///< The wheel turned by `notches` at `position`.
    leave,       ///< The mouse left the picture. A drag goes on.
    key_down,    ///< `key` went down. Leave out the repeats of a key that is held.
    key_up,      ///< `key` came up.
    text,        ///< `text` was typed. It follows the `key_down` that made it, if one did.
    clipboard,   ///< The system's clipboard holds `text`. Send it when that changes, or just before Ctrl+V.
    focus_lost,  ///< No more input will come for now. It releases all keys and buttons, and cancels a tool's drag.
    resize,      ///< The picture is to have `width` by `height` pixels, on a display of this `scale`.
};

enum class MouseButton : std::uint8_t { left, right, middle };

/// One thing that the user did. Set the fields that its kind names, and the modifier keys.
struct Event {
    EventKind kind = EventKind::move;

    /// In the picture's pixels, from its top left corner, at any display scale. Each is from -100,000 to 100,000.
    Vec2 position{};
    MouseButton button = MouseButton::left;

    /// From -1,000 to 1,000, and may be a fraction. Positive is away from the user, which zooms in or scrolls up.
    double notches = 0;

    /// The name that a browser's `KeyboardEvent.key` has, in either case: "a", "1", " ", "Enter", "Escape",
    /// "ArrowLeft", "F1", "Shift". A key that the viewer has no use for is ignored.
    std::string key;
    std::string text;  ///< UTF-8.

    /// The modifier keys that are down once it has happened. A Mac's Command key counts as `ctrl`.
    bool shift = false;
    bool ctrl = false;
    bool alt = false;

    int width = 0;  ///< From 1 to 16,384.
    int height = 0;

    /// The display's pixel ratio, from 0.1 to 16. Text and controls follow it from 0.5 to 4, unless
    /// `ViewerOptions::scale` or `PICKSCOPE_SCALE` is set.
    double scale = 1;

    /// When it happened, in seconds on any one clock. It tells a double click from two clicks, however late they
    /// arrive. Give it with all events or with none; unset, it is the time of sending.
    std::optional<double> time;

    /// The `ViewerFrame::number` that was on the screen, if frames reach it late. Clicks, boxes, lassos and the brush
    /// then pick through that frame's camera and size, wherever the camera has moved since. The viewer remembers
    /// 1,000 cameras; an older frame gets the oldest of them.
    std::optional<std::uint64_t> frame;
};

/// The shape that the mouse's cursor should have.
enum class CursorShape : std::uint8_t { arrow, text, crosshair, hand };

/// What a front end is to show and do.
struct ViewerFrame {
    /// The scene with the panels over it, opaque. It is never null, and later frames do not overwrite it.
    std::shared_ptr<const Image> image;

    /// Whether `image` was drawn anew. If not, it is the one of the frame before.
    bool changed = false;

    CursorShape cursor = CursorShape::arrow;

    /// The seconds after which to ask for the next frame, if no event comes sooner. Unset, the viewer is at rest:
    /// ask again only after an event, or after code has changed the scene, the view or the viewer.
    std::optional<double> wait;

    /// Text that the user has just copied, to be put on the system's clipboard.
    std::optional<std::string> copied;

    /// Set once when the user pressed Ctrl+Q, or `Viewer::close` was called. A further frame opens the viewer again.
    bool closed = false;

    /// Counts the images since the viewer opened, from 1. It is for `Event::frame`.
    std::uint64_t number = 0;
};

}  // namespace pickscope
