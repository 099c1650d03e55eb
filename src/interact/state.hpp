/// What a viewer keeps from one window to the next. Nothing here knows GLFW or Dear ImGui.
#pragma once

#include <atomic>
#include <deque>
#include <mutex>
#include <pickscope/viewer.hpp>
#include <thread>

namespace pickscope::viewer {

/// Seconds on a steady clock.
double now();

/// Rejects an argument that is not from `low` to `high`.
void check_range(std::string_view name, double value, double low, double high);

Image render_without_hover(View& view);

struct Message {
    std::uint64_t number = 0;
    std::string text;
    Severity severity = Severity::info;
    int repeats = 1;
    std::optional<double> shown_since;
};

/// The messages that the window shows. Safe on any thread.
class Messages {
public:
    void add(const std::string& text, Severity severity = Severity::info);
    void dismiss(std::uint64_t number);

    /// The latest few. Each runs out some time after it was first returned, but an error stays until it is dismissed.
    [[nodiscard]] std::vector<Message> current();

private:
    mutable std::mutex mutex_;
    std::deque<Message> messages_;
    std::uint64_t added_ = 0;
};

/// Loads files into a scene, one after another, on a thread of its own. Safe on any thread.
class Loader {
public:
    struct Status {
        std::string name;
        double share = 0;
        std::size_t waiting = 0;
    };

    Loader(Scene scene, Messages& messages) : scene_(std::move(scene)), messages_(messages) {}
    ~Loader();

    void add(const std::filesystem::path& path);

    /// Stops the file that is loading, and drops those that wait.
    void cancel();

    /// Unset while nothing is loading.
    [[nodiscard]] std::optional<Status> status() const;

    /// The first structure of the latest file that has arrived since the last call.
    std::optional<Structure> take_arrival();

private:
    void work();
    void load(const std::filesystem::path& path);

    Scene scene_;
    Messages& messages_;
    mutable std::mutex mutex_;
    std::deque<std::filesystem::path> queue_;  ///< The first is being loaded.
    std::optional<Structure> arrival_;
    std::atomic<double> share_ = 0;
    std::atomic<bool> cancelled_ = false;
    std::thread thread_;
};

struct UserPanel {
    std::string title;
    std::function<void(Panel&)> build;
};

struct State {
    State(const View& shown, ViewerOptions given)
        : view(shown), options(std::move(given)), loader(shown.scene(), messages) {}

    View view;
    ViewerOptions options;
    Messages messages;
    Loader loader;

    bool mouse_controls = true;
    Mouse mouse;
    Navigation navigation = Navigation::turntable;
    Tool tool = Tool::pick;
    PickOptions pick{.radius = 2};
    SelectMode select_mode = SelectMode::visible;
    double slow_frame = 0.05;  ///< The seconds above which what the user moves is drawn as a draft.

    std::function<void(double)> on_frame;
    PickCallback on_hover;
    std::function<void(const Click&)> on_click;
    std::function<void(const Selection&)> on_selection;
    std::uint64_t reported_selection = 0;  ///< The revision that `on_selection` has been told of.
    std::vector<UserPanel> panels;
};

/// Draws the rows of a user's panel, whose arguments have been checked. Each returns whether it changed the value.
class Controls {
public:
    virtual ~Controls() = default;
    virtual void text(const std::string& text) = 0;
    virtual void separator() = 0;
    virtual bool button(const std::string& label) = 0;
    virtual bool checkbox(const std::string& label, bool& value) = 0;
    virtual bool slider(const std::string& label, double& value, double low, double high, bool whole) = 0;
    virtual bool combo(const std::string& label, int& index, const std::vector<std::string>& items) = 0;
    virtual bool input(const std::string& label, std::string& text) = 0;
};

/// Calls a panel's function with a `Panel` that draws through `controls` until it returns.
void build_panel(const UserPanel& panel, Controls& controls);

/// An open window.
class Session {
public:
    virtual ~Session() = default;

    /// As `Viewer::tick`. False if the user asked to close it.
    virtual bool tick(double timeout) = 0;

    /// The scene as it is now, under the panels of the latest tick.
    virtual Image screenshot() = 0;

    /// The middle of a control of the latest tick, by its label, so that a test can aim a mouse at it.
    [[nodiscard]] virtual std::optional<Vec2> locate(const std::string& label) const = 0;

    /// How many frames it has shown.
    [[nodiscard]] virtual std::uint64_t frames() const = 0;
};

std::unique_ptr<Session> open_session(State& state);

State& state_of(const Viewer& viewer);

/// Null while the viewer is closed.
const Session* session_of(const Viewer& viewer);

}  // namespace pickscope::viewer
