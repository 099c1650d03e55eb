/// The calls of `Viewer` that open a window.
#include <mutex>
#include <pickscope/error.hpp>

#include "base/checks.hpp"
#include "scene/access.hpp"
#include "ui/viewer_node.hpp"
#include "window/front_end.hpp"

namespace pickscope {
namespace {

/// The window system serves one thread at a time.
struct WindowSystem {
    std::recursive_mutex in_use;
    std::mutex orphans_mutex;
    std::vector<std::unique_ptr<ui::FrontEnd>> orphans;  ///< Windows that were dropped while another thread used it.
};

WindowSystem& window_system() {
    static auto* const shared = new WindowSystem;
    return *shared;
}

std::unique_lock<std::recursive_mutex> use_window_system() {
    std::unique_lock lock(window_system().in_use, std::try_to_lock);
    if (!lock) base::reject("Another thread is running a window, and only one at a time can.");
    const std::lock_guard orphans_lock(window_system().orphans_mutex);
    window_system().orphans.clear();
    return lock;
}

/// Destroys a window, or leaves that to the thread that is using the window system.
void drop_window(ui::FrontEnd* dropped) {
    std::unique_ptr<ui::FrontEnd> owned(dropped);
    if (const std::unique_lock lock(window_system().in_use, std::try_to_lock); lock) return owned.reset();
    const std::lock_guard orphans_lock(window_system().orphans_mutex);
    window_system().orphans.push_back(std::move(owned));
}

void ensure_window(detail::Access::Node<Viewer>& node) {
    if (!node.has_window) node.open({window::open_window(node).release(), drop_window}, true);
}

}  // namespace

void Viewer::show() {
    // A callback may drop the last other copy of the viewer.
    const std::shared_ptr<Node> node = node_;
    node->idle("shown");
    const auto lock = use_window_system();
    ensure_window(*node);
    try {
        for (Viewer held(node); held.tick(1);) continue;
    } catch (...) {
        node->shut();
        throw;
    }
}

bool Viewer::tick(double timeout) {
    if (!(timeout >= 0)) base::reject("timeout: expected at least 0 seconds, got {}.", timeout);
    const std::shared_ptr<Node> node = node_;
    node->idle("ticked or shown");
    const auto lock = use_window_system();
    if (!node->closing) ensure_window(*node);
    return node->tick(timeout);
}

Image Viewer::screenshot(bool ui) {
    const std::shared_ptr<Node> node = node_;
    if (!ui) return interact::render_without_hover(node->own().view);
    const bool embedded = node->own().front_end && !node->has_window;
    const auto lock = embedded ? std::unique_lock<std::recursive_mutex>() : use_window_system();
    if (!node->ticking) {
        if (!embedded) ensure_window(*node);
        if (!node->tick(0)) throw Error(ErrorCode::no_display, "The viewer was closed before the screenshot.");
    }
    return node->front_end->session().screenshot();
}

void show(const Scene& scene, const ViewerOptions& options) { Viewer(scene, options).show(); }

}  // namespace pickscope
