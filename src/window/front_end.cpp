/// Joins a window to a session: the window's events go in, and the frames are painted into its swapchain.
#include "window/front_end.hpp"

#include <algorithm>
#include <utility>

#include "ui/painting/output.hpp"
#include "window/presenter.hpp"
#include "window/window.hpp"
#include "window/x11_output.hpp"

namespace pickscope::window {
namespace {

/// Nothing wakes the window when another thread changes the scene, so it looks this often, in seconds.
constexpr double idle_period = 0.1;

class WindowFrontEnd : public ui::FrontEnd, private ui::Output {
public:
    explicit WindowFrontEnd(interact::State& state) : state_(state), window_(state.options) {
        clipboard_.read = [this] { return window_.clipboard(); };
        clipboard_.write = [this](const std::string& text) { window_.set_clipboard(text); };
        session_ = ui::open_session(state, *this, clipboard_);
    }

    bool tick(double timeout) override {
        const double until_idle_look = ticked_at_ + idle_period - interact::now();
        window_.listen(std::min({timeout, until_idle_look, session_->wait().value_or(timeout)}));
        ticked_at_ = interact::now();
        pass_input();
        const bool stays_open = session_->tick();
        window_.set_cursor(session_->cursor());
        return stays_open && !window_.asked_to_close();
    }

    ui::Session& session() override { return *session_; }

private:
    void pass_input() {
        // The size goes first, as the positions of the other events are in its pixels.
        const Pixel size = window_.size();
        const std::tuple shape(size.x, size.y, window_.scale());
        if (std::exchange(shape_, shape) != shape) {
            interact::TimedEvent resize;
            resize.kind = EventKind::resize;
            resize.width = std::min(size.x, interact::largest_side);
            resize.height = std::min(size.y, interact::largest_side);
            resize.scale = window_.scale();
            state_.events.add(resize);
        }
        for (interact::TimedEvent& event : std::exchange(window_.events, {})) state_.events.add(std::move(event));
        for (const auto& path : std::exchange(window_.dropped, {})) state_.loader.add(path);
        if (std::exchange(window_.damaged, false)) session_->invalidate();
    }

    void connect(gpu::Device& device) override {
        presenter_.reset();  // A window can have only one surface.
        copier_ = device.adapter().info.bundled ? x11_output(window_.handle()) : nullptr;
        if (copier_) {
            copier_->connect(device);
        } else {
            presenter_.emplace(window_.handle(), device);
        }
    }

    bool present(const ui::Layers& layers, Pixel size) override {
        const Pixel actual = window_.size();
        if (actual.x == size.x && actual.y == size.y) {
            return copier_ ? copier_->present(layers, size) : presenter_->present(layers, size);
        }
        shape_ = {};  // The next tick tells the session the size again.
        return false;
    }

    interact::State& state_;
    Window window_;
    std::optional<Presenter> presenter_;
    std::unique_ptr<ui::Output> copier_;  ///< In place of the presenter, for the bundled driver.
    interact::Clipboard clipboard_;
    std::unique_ptr<ui::Session> session_;
    std::tuple<int, int, double> shape_;  ///< The width, height and scale that the session was last told of.
    double ticked_at_ = interact::now();
};

}  // namespace

std::unique_ptr<ui::FrontEnd> open_window(interact::State& state) { return std::make_unique<WindowFrontEnd>(state); }

}  // namespace pickscope::window
