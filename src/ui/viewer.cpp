/// `Viewer`: it checks its arguments and its thread, and leaves the window to a `Session`.
#include <algorithm>
#include <cmath>
#include <pickscope/error.hpp>
#include <utility>

#include "scene/access.hpp"
#include "scene/checks.hpp"
#include "scene/enums.hpp"
#include "viewer/state.hpp"

namespace pickscope {
namespace {

using base::reject;
using viewer::check_range;

template <class Enum>
Enum checked(std::string_view name, Enum value) {
    scene::check_enum(name, value);
    return value;
}

/// The window system serves one thread at a time.
struct Windows {
    std::recursive_mutex in_use;
    std::mutex orphans_mutex;
    std::vector<std::shared_ptr<void>> orphans;  ///< Windows that were dropped while another thread was using it.
};

Windows& windows() {
    static auto* const shared = new Windows;
    return *shared;
}

std::unique_lock<std::recursive_mutex> use_windows() {
    std::unique_lock lock(windows().in_use, std::try_to_lock);
    if (!lock) reject("Another thread is running a window, and only one at a time can.");
    const std::lock_guard orphans_lock(windows().orphans_mutex);
    windows().orphans.clear();
    return lock;
}

}  // namespace

struct Viewer::Node : viewer::State {
    using State::State;

    ~Node() {
        if (const std::unique_lock lock(windows().in_use, std::try_to_lock); lock || !session) {
            session.reset();
        } else {
            const std::lock_guard orphans_lock(windows().orphans_mutex);
            windows().orphans.emplace_back(std::move(session));
        }
    }

    /// Itself, for the thread that made it.
    Node& own() {
        if (std::this_thread::get_id() != owner) reject("A viewer can be used only on the thread that made it.");
        return *this;
    }

    void open() {
        if (session) return;
        closing = false;
        session = viewer::open_session(*this);
        is_open = true;
    }

    void shut() {
        session.reset();
        mouse = {};
        is_open = false;
        closing = false;
    }

    bool tick(double timeout) {
        if (own().ticking) reject("A viewer cannot be ticked or shown from one of its own callbacks.");
        const auto lock = use_windows();
        if (!closing) {
            open();
            ticking = true;
            try {
                if (!session->tick(timeout)) closing = true;
            } catch (...) {
                ticking = false;
                throw;
            }
            ticking = false;
        }
        if (closing) shut();
        return is_open;
    }

    const std::thread::id owner = std::this_thread::get_id();
    std::unique_ptr<viewer::Session> session;
    std::atomic<bool> is_open = false;
    std::atomic<bool> closing = false;  ///< The next tick is to return false.
    bool ticking = false;
};

#ifdef PICKSCOPE_HEADLESS
std::unique_ptr<viewer::Session> viewer::open_session(State& /*state*/) {
    throw Error(ErrorCode::no_display,
                "This Pickscope was built with PICKSCOPE_VIEWER=OFF, so it cannot open a window. "
                "`pickscope render` and `View::render` make pictures without one.");
}
#endif

viewer::State& viewer::state_of(const Viewer& viewer) { return *detail::Access::node(viewer); }
const viewer::Session* viewer::session_of(const Viewer& viewer) { return detail::Access::node(viewer)->session.get(); }

Viewer::Viewer(const Scene& scene, const ViewerOptions& options) : Viewer(View(scene), options) {}

Viewer::Viewer(const View& view, const ViewerOptions& options) : node_(std::make_shared<Node>(view, options)) {
    check_range("width", options.width, 0, 16384);
    check_range("height", options.height, 0, 16384);
    check_range("scale", options.scale.value_or(1), 0.5, 4);
}

View Viewer::view() const { return node_->view; }

void Viewer::show() {
    // A callback may drop the last other copy of the viewer.
    const std::shared_ptr<Node> node = node_;
    if (node->own().ticking) reject("A viewer cannot be shown from one of its own callbacks.");
    const auto lock = use_windows();
    node->open();
    try {
        while (node->tick(1)) continue;
    } catch (...) {
        node->shut();
        throw;
    }
}

bool Viewer::tick(double timeout) {
    if (!(timeout >= 0)) reject("timeout: expected at least 0 seconds, got {}.", timeout);
    return std::shared_ptr(node_)->tick(timeout);
}

void Viewer::close() {
    if (!node_->is_open) return;
    if (std::this_thread::get_id() == node_->owner && !node_->ticking) {
        const auto lock = use_windows();
        node_->shut();
    }
    node_->closing = true;
}

bool Viewer::is_open() const { return node_->is_open; }

Image Viewer::screenshot(bool ui) {
    const std::shared_ptr<Node> node = node_;
    if (!ui) return viewer::render_without_hover(node->own().view);
    const auto lock = use_windows();
    if (!node->own().ticking) {
        node->open();
        if (!node->tick(0)) throw Error(ErrorCode::no_display, "The window was closed before the screenshot.");
    }
    return node->session->screenshot();
}

void Viewer::load(const std::filesystem::path& path) { node_->loader.add(path); }
void Viewer::notify(const std::string& message, Severity severity) {
    node_->messages.add(message, checked("severity", severity));
}

void Viewer::on_frame(std::function<void(double)> callback) { node_->own().on_frame = std::move(callback); }
void Viewer::on_hover(PickCallback callback) { node_->own().on_hover = std::move(callback); }
void Viewer::on_click(std::function<void(const Click&)> callback) { node_->own().on_click = std::move(callback); }

void Viewer::on_selection(std::function<void(const Selection&)> callback) {
    node_->own().on_selection = std::move(callback);
    node_->reported_selection = node_->view.selection().revision();
}

void Viewer::add_panel(const std::string& title, std::function<void(Panel&)> build) {
    if (title.empty()) reject("title: expected a name for the panel, got an empty one.");
    if (!build) reject("build: expected a function, got an empty one.");
    auto& panels = node_->own().panels;
    auto panel = std::ranges::find(panels, title, &viewer::UserPanel::title);
    if (panel == panels.end()) panel = panels.insert(panel, {title});
    panel->build = std::move(build);
}

void Viewer::remove_panel(const std::string& title) {
    if (std::erase_if(node_->own().panels, [&](const viewer::UserPanel& panel) { return panel.title == title; }) == 0) {
        reject("title: there is no panel '{}'.", title);
    }
}

bool Viewer::mouse_controls() const { return node_->own().mouse_controls; }
void Viewer::set_mouse_controls(bool enabled) { node_->own().mouse_controls = enabled; }
Mouse Viewer::mouse() const { return node_->own().mouse; }
Navigation Viewer::navigation() const { return node_->own().navigation; }

void Viewer::set_navigation(Navigation navigation) { node_->own().navigation = checked("navigation", navigation); }

Tool Viewer::tool() const { return node_->own().tool; }
void Viewer::set_tool(Tool tool) { node_->own().tool = checked("tool", tool); }
PickOptions Viewer::pick_options() const { return node_->own().pick; }

void Viewer::set_pick_options(const PickOptions& options) {
    check_range("radius", options.radius, 0, 128);
    check_range("snap", options.snap, 0, HUGE_VAL);
    scene::check_enum("element", options.element);
    scene::check_enum("method", options.method);
    node_->own().pick = options;
}

SelectMode Viewer::select_mode() const { return node_->own().select_mode; }
void Viewer::set_select_mode(SelectMode mode) { node_->own().select_mode = checked("mode", mode); }

void show(const Scene& scene, const ViewerOptions& options) { Viewer(scene, options).show(); }

}  // namespace pickscope
