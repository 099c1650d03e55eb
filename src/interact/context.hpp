/// What the tools and panels of an open viewer share, and the actions that several of them offer.
#pragma once

#include <deque>
#include <exception>
#include <glm/vec3.hpp>

#include "interact/clipboard.hpp"
#include "interact/edge_numbering.hpp"
#include "interact/playback.hpp"
#include "interact/state.hpp"
#include "interact/viewport.hpp"

namespace pickscope::interact {

/// How new elements combine with the selection: Shift adds, Ctrl subtracts, and both intersect.
enum class Combine : std::uint8_t { replace, add, subtract, intersect };

inline Combine combine_for(bool shift, bool ctrl) { return static_cast<Combine>((shift ? 1 : 0) + (ctrl ? 2 : 0)); }

/// What the latest frame cost.
struct FrameReport {
    std::string device;
    double milliseconds = 0;       ///< Of the latest frame that drew the scene anew.
    std::vector<PassTime> passes;  ///< Of that frame, while the view is timing.
    bool draft = false;            ///< Whether the picture is a quick one of lower quality.
};

/// What the handles of the transform tool do.
enum class GizmoMode : std::uint8_t { move, rotate, scale };

/// What the tools share with their rows in the panel.
struct ToolSettings {
    double brush_radius = 20;  ///< At display scale 1.
    GizmoMode gizmo_mode = GizmoMode::move;
    std::vector<glm::dvec3> ruler_points;  ///< At most three.
};

struct Context {
    Context(State& shared, Clipboard& system_clipboard);

    /// The viewport that the mouse, the keys and the panels act on.
    [[nodiscard]] Viewport& viewport() { return viewports.front(); }

    /// The view to pick with for the mouse: it shows what was on the screen at the mouse's latest event.
    [[nodiscard]] View view_on_screen() { return viewport().history.view_on_screen(); }

    /// A length at display scale 1, in the picture's pixels.
    [[nodiscard]] double px(double length) const { return length * scale; }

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

    /// Runs built-in code. An `Error` becomes a message on the screen; anything else is kept for `tick` to throw.
    void attempt(const std::function<void()>& action);

    /// Lets go of what was removed from the scene.
    void forget_removed();

    void select(const Selection& elements, Combine combine);

    /// Selects or deselects an element, and shows it in the inspector.
    void select(const ElementRef& element, Combine combine);
    void clear_selection();

    /// Hides the selected cells of volume meshes and grids, and deselects them.
    void hide_selected_cells();

    /// Makes a structure the one that the panels and the gizmo work on.
    void focus(const Structure& chosen);

    /// Flies to where a box fits between the side panels. With `from`, it looks from that direction.
    void frame(const std::optional<Bounds>& bounds, const std::optional<Vec3>& from = {});

    /// Frames the selection, or the scene if nothing is selected.
    void frame_selection(const std::optional<Vec3>& from = {});

    /// Puts text on the clipboard, and tells the user. `what` completes "Copied ...".
    void copy(const std::string& text, std::string_view what);
    void copy_view();
    void paste_view();

    /// Calls `write` with a name in the working directory that is not in use, such as "selection-2.csv".
    /// If `on_save` is set, the file is a temporary one for that.
    void save(std::string_view stem, std::string_view extension,
              const std::function<void(const std::filesystem::path&)>& write);

    State& state;
    Clipboard& clipboard;
    std::deque<Viewport> viewports;  ///< There is one, which fills the picture.
    View view;                       ///< That of `viewport()`.
    Scene scene;
    Selection selection;
    ToolSettings tools;
    Playback playback;
    EdgeNumbering edge_numbering;

    std::optional<Hit> hover;
    std::optional<ElementRef> inspected;  ///< The element that the inspector shows.
    std::optional<Hit> clicked;           ///< The hit that `inspected` came from, if it came from one.
    std::optional<Structure> structure;   ///< The one that the panels and the gizmo work on.
    std::optional<SlicePlane> plane;      ///< If set, the gizmo moves it and not the structure.

    double scale = 1;    ///< Of text, controls and handles.
    bool panels = true;  ///< Whether the built-in panels and bars show.
    bool left_side = true;
    bool right_side = true;
    bool help = false;      ///< Whether the list of shortcuts shows.
    double free_share = 1;  ///< The share of the width, about the middle, that no side panel covers.

    bool interacting = false;           ///< The user is moving something, so speed counts for more than quality.
    std::optional<bool> screenshot_ui;  ///< Set to ask for a screenshot, with or without the panels.
    bool quit = false;                  ///< The user has asked to close the viewer.
    FrameReport report;
    std::exception_ptr failure;  ///< What the current tick is to throw when it ends.
};

}  // namespace pickscope::interact
