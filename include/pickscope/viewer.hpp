/// The viewer, in a window or in a front end of your own. `docs/viewer.md` describes its controls.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <pickscope/events.hpp>
#include <pickscope/view.hpp>
#include <string>
#include <vector>

namespace pickscope {

/// What a drag does to the camera.
enum class Navigation : std::uint8_t {
    turntable,     ///< Orbits the target, and keeps the up axis upright.
    free,          ///< Orbits the target in any direction.
    planar,        ///< Pans, and never turns: for 2D data.
    first_person,  ///< Turns the head. The keys W, A, S, D, Q and E walk.
};

/// What the left button does.
enum class Tool : std::uint8_t { pick, box, lasso, brush, measure, transform };

/// How a message is shown in the window.
enum class Severity : std::uint8_t { info, warning, error };

/// How a `Viewer` opens.
struct ViewerOptions {
    std::string title;  ///< Follows "Pickscope" in the title bar.

    /// In pixels. If 0, the window is 1280x720 times the scale, or as much of that as the screen has; with no
    /// window, the view keeps its size.
    int width = 0;
    int height = 0;

    /// The size of text and controls, from 0.5 to 4. Unset, it is `PICKSCOPE_SCALE` or else the display's scale.
    std::optional<double> scale;

    bool panels = true;  ///< Whether the built-in panels and bars show at first. Panels of your own always do.
};

/// The mouse and the modifier keys.
struct Mouse {
    Vec2 position{};          ///< In the view's pixels, at any display scale.
    bool over_scene = false;  ///< False over a panel, and outside the window.
    bool left = false;        ///< A button counts only if it was pressed over the scene.
    bool right = false;
    bool middle = false;
    bool shift = false;
    bool ctrl = false;
    bool alt = false;
};

/// A press and release of the left button on the scene, with no drag between them.
struct Click {
    Pixel pixel;
    std::optional<Hit> hit;  ///< With Alt, the surface behind the one that was clicked before.
    bool shift = false;
    bool ctrl = false;
    bool alt = false;
};

/// The controls of a panel of your own. Each call adds a row, and returns the value as the user left it:
/// `speed = panel.slider("Speed", speed, 0, 10)`. Outside the panel's callback, all throw `ErrorCode::removed`.
class PICKSCOPE_API Panel {
public:
    /// A line to read, and a rule between rows.
    void text(const std::string& text);
    void separator();

    /// Whether it was just pressed.
    bool button(const std::string& label);

    /// A switch, and numbers from `low` to `high`.
    bool checkbox(const std::string& label, bool value);
    double slider(const std::string& label, double value, double low, double high);
    int slider_int(const std::string& label, int value, int low, int high);

    /// A choice of one of `items`, by index.
    int combo(const std::string& label, int index, const std::vector<std::string>& items);

    /// A line of text to edit.
    std::string input(const std::string& label, const std::string& text);

    /// Whether the user has just changed or pressed any of the controls added so far.
    [[nodiscard]] bool changed() const;

private:
    friend struct detail::Access;
    struct PICKSCOPE_HIDDEN Node;
    explicit Panel(std::shared_ptr<Node> node) : node_(std::move(node)) {}
    std::shared_ptr<Node> node_;
};

/// A view with navigation, tools and panels. It shows in a window (`show`, `tick`) or in a front end of your own
/// (`send`, `next_frame`). Copies refer to the same viewer, and it closes when the last one goes, so a callback should
/// hold its viewer by reference.
///
/// Use it on the thread that made it, which for a window on macOS must be the main one; on another, all but `view`,
/// `send`, `is_open`, `close`, `load` and `notify` throw. The scene, view and selection may be changed from any thread,
/// and the viewer follows. Callbacks run inside `tick`, `show` and `next_frame`, which pass on whatever they throw.
/// Setting one replaces the one before, and an empty function removes it.
class PICKSCOPE_API Viewer {
public:
    /// Opens nothing yet, and needs no display.
    explicit Viewer(const Scene& scene, const ViewerOptions& options = {});

    /// Shows a view that you have set up. The window resizes it and moves its camera.
    explicit Viewer(const View& view, const ViewerOptions& options = {});

    /// Its camera, look and selection. The camera's `up` is the up axis.
    [[nodiscard]] View view() const;

    // In a window. Opening the window throws `ErrorCode::no_display` if there is no display, or the build has no
    // viewer.

    /// Opens the window and returns once it is closed. It closes it if a callback throws. It may be called again.
    void show();

    /// One turn of `show`, for a loop of your own: opens the window if need be, handles input, and draws if anything
    /// changed. With nothing to do it waits for input, at most `timeout` seconds. It returns false once when the window
    /// has closed; a further call opens it again. The window stays open if a callback throws.
    bool tick(double timeout = 0);

    // In a front end of your own. It needs no display; `next_frame` throws `ErrorCode::no_display` only if the build
    // has no viewer.

    /// Queues an event for the next frame or tick. Past 100,000 that wait, it throws `ErrorCode::limit`.
    void send(const Event& event);

    /// One tick with no window: opens the viewer if need be, handles the events that were sent, runs the callbacks,
    /// and draws if anything changed. It never waits for input. If a callback throws, the next call goes on from there.
    /// It throws while the viewer has a window; `show` and `tick` move the viewer into one.
    [[nodiscard]] ViewerFrame next_frame();

    // In both.

    /// Closes the viewer: at once, or from a callback or another thread, when the current or next tick ends.
    /// The camera, selection, settings and callbacks stay.
    void close();

    /// Whether it is open now, in a window or by `next_frame`.
    [[nodiscard]] bool is_open() const;

    /// With `ui`, what the user sees; if the viewer is not open, it opens the window. Without, the scene alone, with no
    /// hover.
    [[nodiscard]] Image screenshot(bool ui = true);

    /// Adds a file to the scene in the background, as dropping it on the window does, and frames the scene.
    /// Progress, warnings and errors appear in the window. `confined` is for a file that a remote user has sent: it is
    /// as in `LoadOptions`, and messages then leave out the file's folder.
    void load(const std::filesystem::path& path, bool confined = false);

    /// Shows a message in the window.
    void notify(const std::string& message, Severity severity = Severity::info);

    // Callbacks.

    /// Called in each tick before drawing, with the seconds since the last call. `show` then ticks up to 60 times a
    /// second, and still draws only what changed.
    void on_frame(std::function<void(double)> callback);

    /// Called when the element under the cursor changes, with nothing when there is none.
    void on_hover(PickCallback callback);

    /// Called for each click, on a miss too, after it has changed the selection.
    void on_click(std::function<void(const Click&)> callback);

    /// Called in the tick after the view's selection changed, whatever changed it.
    void on_selection(std::function<void(const Selection&)> callback);

    /// Takes the user's screenshots and exports, which then do not go to the working directory. It is called with a
    /// temporary file, such as "selection.csv", to read or to move: the file is removed when it returns.
    void on_save(std::function<void(const std::filesystem::path&)> callback);

    /// Adds a panel, or replaces the one of this title. `build` is called at least once a tick while it is unfolded.
    void add_panel(const std::string& title, std::function<void(Panel&)> build);
    void remove_panel(const std::string& title);

    // Controls.

    /// If false, the mouse neither moves the camera nor works a tool. Panels, hover and the callbacks go on.
    [[nodiscard]] bool mouse_controls() const;
    void set_mouse_controls(bool enabled);

    /// As of the latest tick.
    [[nodiscard]] Mouse mouse() const;

    /// At first `turntable`. The user can change it too.
    [[nodiscard]] Navigation navigation() const;
    void set_navigation(Navigation navigation);

    /// At first `pick`. The user can change it too.
    [[nodiscard]] Tool tool() const;
    void set_tool(Tool tool);

    /// For hover and clicks; the kind of element holds for the box, lasso and brush too. At first the radius is 2.
    [[nodiscard]] PickOptions pick_options() const;
    void set_pick_options(const PickOptions& options);

    /// For the box, lasso and brush.
    [[nodiscard]] SelectMode select_mode() const;
    void set_select_mode(SelectMode mode);

private:
    friend struct detail::Access;
    struct PICKSCOPE_HIDDEN Node;
    explicit Viewer(std::shared_ptr<Node> node) : node_(std::move(node)) {}
    std::shared_ptr<Node> node_;
};

/// Opens a window on a scene, and returns once it is closed.
PICKSCOPE_API void show(const Scene& scene, const ViewerOptions& options = {});

}  // namespace pickscope
