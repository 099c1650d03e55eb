/// `Viewer`: it checks its arguments and its thread, and leaves the work to a `Session`. The calls that open a window
/// are in `window/show.cpp`.
#include <algorithm>
#include <cmath>
#include <pickscope/error.hpp>
#include <utility>

#include "scene/access.hpp"
#include "scene/checks.hpp"
#include "scene/enums.hpp"
#include "ui/viewer_node.hpp"

namespace pickscope {
namespace {

using base::reject;
using interact::check_range;

template <class Enum>
Enum checked(std::string_view name, Enum value) {
    scene::check_enum(name, value);
    return value;
}

}  // namespace

Viewer::Node& Viewer::Node::own() {
    if (std::this_thread::get_id() != owner) reject("A viewer can be used only on the thread that made it.");
    return *this;
}

Viewer::Node& Viewer::Node::idle(std::string_view action) {
    if (own().ticking) reject("A viewer cannot be {} from one of its own callbacks.", action);
    return *this;
}

void Viewer::Node::open(std::shared_ptr<ui::FrontEnd> opened, bool is_window) {
    front_end = std::move(opened);
    has_window = is_window;
    frame = {};
    mouse = {};
    closing = false;
    is_open = true;
}

bool Viewer::Node::tick(double timeout) {
    if (!closing) {
        ticking = true;
        try {
            if (!front_end->tick(timeout)) closing = true;
        } catch (...) {
            ticking = false;
            throw;
        }
        ticking = false;
    }
    if (closing) shut();
    return is_open;
}

void Viewer::Node::shut() {
    if (front_end) events.clear();
    front_end.reset();
    has_window = false;
    mouse = {};
    is_open = false;
    closing = false;
}

Viewer::Viewer(const Scene& scene, const ViewerOptions& options) : Viewer(View(scene), options) {}

Viewer::Viewer(const View& view, const ViewerOptions& options) : node_(std::make_shared<Node>(view, options)) {
    check_range("width", options.width, 0, interact::largest_side);
    check_range("height", options.height, 0, interact::largest_side);
    check_range("scale", options.scale.value_or(1), 0.5, 4);
}

View Viewer::view() const { return node_->view; }

void Viewer::send(const Event& event) {
    constexpr std::size_t most_waiting = 100'000;
    interact::check_event(event);
    if (node_->events.size() >= most_waiting) {
        base::fail(ErrorCode::limit, "{} events wait for this viewer already. `next_frame` handles them.",
                   most_waiting);
    }
    const double time = event.time.value_or(interact::now());
    interact::TimedEvent timed{event, time, time};
    node_->events.add(std::move(timed));
}

ViewerFrame Viewer::next_frame() {
    // A callback may drop the last other copy of the viewer.
    const std::shared_ptr<Node> node = node_;
    if (node->idle("asked for a frame").has_window) {
        reject("This viewer shows its frames in a window. Close that before calling `next_frame`.");
    }
    // The frame that reports a closing repeats the last image, so with none there is nothing to report.
    if (!node->frame.image) node->closing = false;
    if (!node->front_end && !node->closing) node->open(ui::open_embedded(*node, node->frame), false);
    if (!node->tick(0)) {
        node->frame.closed = true;
        node->frame.wait.reset();
        return std::exchange(node->frame, {});
    }
    ViewerFrame frame = node->frame;
    node->frame.changed = false;
    node->frame.copied.reset();
    return frame;
}

void Viewer::close() {
    if (!node_->is_open) return;
    if (std::this_thread::get_id() == node_->owner && !node_->ticking) node_->shut();
    node_->closing = true;
}

bool Viewer::is_open() const { return node_->is_open; }

void Viewer::load(const std::filesystem::path& path, bool confined) { node_->loader.add(path, confined); }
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

void Viewer::on_save(std::function<void(const std::filesystem::path&)> callback) {
    node_->own().on_save = std::move(callback);
}

void Viewer::add_panel(const std::string& title, std::function<void(Panel&)> build) {
    if (title.empty()) reject("title: expected a name for the panel, got an empty one.");
    if (!build) reject("build: expected a function, got an empty one.");
    auto& panels = node_->own().panels;
    auto panel = std::ranges::find(panels, title, &interact::UserPanel::title);
    if (panel == panels.end()) panel = panels.insert(panel, {title});
    panel->build = std::move(build);
}

void Viewer::remove_panel(const std::string& title) {
    if (std::erase_if(node_->own().panels, [&](const interact::UserPanel& panel) { return panel.title == title; }) ==
        0) {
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

}  // namespace pickscope
