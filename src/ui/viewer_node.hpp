#pragma once

#include <atomic>
#include <thread>

#include "ui/session.hpp"

namespace pickscope {

/// A viewer's state, and its front end while it is open.
struct Viewer::Node : interact::State {
    using State::State;

    /// Itself, for the thread that made it.
    Node& own();

    /// Itself, for the thread that made it and outside its callbacks. `action` completes "A viewer cannot be ...".
    Node& idle(std::string_view action);

    /// Takes the place of any front end that it had.
    void open(std::shared_ptr<ui::FrontEnd> opened, bool is_window);

    /// Ticks the front end unless it is closing, and then shuts it if it is. Says whether it is still open.
    bool tick(double timeout);

    void shut();

    const std::thread::id owner = std::this_thread::get_id();
    ViewerFrame frame;  ///< What `next_frame` is to return.
    std::shared_ptr<ui::FrontEnd> front_end;
    bool has_window = false;
    std::atomic<bool> is_open = false;
    std::atomic<bool> closing = false;  ///< The next tick is to report that it has closed.
    bool ticking = false;
};

}  // namespace pickscope
