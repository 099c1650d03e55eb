/// What the tools and panels of an open window share, and the actions that several of them offer.
#pragma once

#include <exception>

#include "viewer/edge_numbering.hpp"
#include "viewer/look_through.hpp"
#include "viewer/navigator.hpp"
#include "viewer/state.hpp"

namespace pickscope::viewer {

/// How new elements combine with the selection: Shift adds, Ctrl subtracts, and both intersect.
enum class Combine : std::uint8_t { replace, add, subtract, intersect };

inline Combine combine_for(bool shift, bool ctrl) { return static_cast<Combine>((shift ? 1 : 0) + (ctrl ? 2 : 0)); }

/// What the window's latest frame cost.
struct FrameReport {
    std::string device;
    double milliseconds = 0;       ///< Of the latest frame that drew the scene anew.
    std::vector<PassTime> passes;  ///< Of that frame, while the view is timing.
    bool draft = false;            ///< Whether the picture is a quick one of lower quality.
};

/// How the timeline plays.
struct Playback {
    std::optional<Animation> clip;  ///< The one that was last chosen in the window.
    bool playing = false;
    bool loops = true;
    double speed = 1;
};

struct Context {
    explicit Context(State& shared);

    /// Calls a copy of a user's function, which may thus replace itself. What it throws is kept for `tick` to throw.
    template <class Callback, class... Arguments>
    void call(const Callback& callback, const Arguments&... arguments) {
        if (!callback || failure) return;
        try {
            Callback{callback}(arguments...);
        } catch (...) {
            failure = std::current_exception();
        }
    }

    /// Runs built-in code. An `Error` becomes a message in the window; anything else is kept for `tick` to throw.
    void attempt(const std::function<void()>& action);

    /// Lets go of what was removed from the scene.
    void forget_removed();

    void select(const Selection& elements, Combine combine);

    /// Selects or deselects an element, and shows it in the inspector.
    void select(const ElementRef& element, Combine combine);
    void clear_selection();

    /// Makes a structure the one that the panels and the gizmo work on.
    void focus(const Structure& chosen);

    void frame(const std::optional<Bounds>& bounds, const std::optional<Vec3>& from = {});

    /// Frames the selection, or the scene if nothing is selected.
    void frame_selection(const std::optional<Vec3>& from = {});

    void copy(const std::string& text, std::string_view what);
    void copy_view();
    void paste_view();

    /// Calls `write` with a name in the working directory that is not in use, such as "selection-2.csv".
    void save(std::string_view stem, std::string_view extension,
              const std::function<void(const std::filesystem::path&)>& write);

    State& state;
    View view;
    Scene scene;
    Selection selection;
    Navigator navigator;
    LookThrough look_through;
    Playback playback;
    EdgeNumbering edge_numbering;

    std::optional<Hit> hover;
    std::optional<ElementRef> inspected;
    std::optional<Hit> clicked;  ///< The hit that `inspected` came from, if it came from one.
    std::optional<Structure> structure;
    std::optional<SlicePlane> plane;  ///< If set, the gizmo moves it and not the structure.

    bool panels = true;
    bool left_side = true;
    bool right_side = true;
    bool help = false;
    double free_share = 1;  ///< The middle part of the width that no side covers.

    bool interacting = false;           ///< The user is moving something, so speed counts for more than quality.
    std::optional<bool> screenshot_ui;  ///< Set to ask for a screenshot, with or without the panels.
    bool quit = false;
    FrameReport report;
    std::exception_ptr failure;
};

}  // namespace pickscope::viewer
