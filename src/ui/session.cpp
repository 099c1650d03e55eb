/// An open window, and the order of things in a tick.
#include <algorithm>
#include <pickscope/files.hpp>
#include <utility>

#include "viewer/display.hpp"
#include "viewer/hover.hpp"
#include "viewer/panels/panels.hpp"
#include "viewer/shortcuts.hpp"
#include "viewer/ui/backend.hpp"

namespace pickscope::viewer {
namespace {

constexpr double frame_period = 1.0 / 60;

/// Nothing wakes the window when another thread changes the scene, so it looks this often.
constexpr double idle_period = 0.1;

class WindowSession : public Session {
public:
    explicit WindowSession(State& state)
        : window_(state.options),
          backend_(window_.handle()),
          context_(state),
          display_(context_, window_),
          gestures_(context_) {
        fit_window();
    }

    ~WindowSession() override { context_.view.set_hovered({}); }

    bool tick(double timeout) override {
        const ui::Backend::Use use(backend_);
        window_.listen(std::min(timeout, patience()));
        const double start = now();
        const double seconds = start - std::exchange(ticked_at_, start);
        State& state = context_.state;
        if (!window_.events.empty()) active_at_ = start;

        const bool visible = fit_window();
        context_.interacting = false;
        context_.attempt([&] { take_files(); });
        while (!window_.events.empty() && !context_.failure) build_ui(take_events());
        context_.attempt([&] { context_.interacting |= move_camera(seconds); });
        context_.attempt([&] { advance_playback(context_, seconds); });
        context_.call(state.on_frame, seconds);
        context_.call(std::function([&] { context_.view.poll(); }));
        context_.attempt([&] { context_.edge_numbering.update(context_.scene); });
        if (visible) draw(seconds);
        if (const auto revision = context_.selection.revision();
            revision != state.reported_selection && !context_.failure) {
            state.reported_selection = revision;
            context_.call(state.on_selection, context_.selection);
        }
        if (context_.failure) std::rethrow_exception(std::exchange(context_.failure, nullptr));
        return !context_.quit && !window_.asked_to_close();
    }

    Image screenshot() override { return display_.capture(overlay_); }
    [[nodiscard]] std::optional<Vec2> locate(const std::string& label) const override { return backend_.locate(label); }
    [[nodiscard]] std::uint64_t frames() const override { return display_.frames(); }

private:
    /// The seconds that may pass before the next tick, if no input comes.
    [[nodiscard]] double patience() const {
        if (hover_.waiting()) return 0.001;
        const bool busy = context_.state.on_frame || context_.playback.playing || context_.edge_numbering.busy() ||
                          now() - active_at_ < 0.5;
        return ticked_at_ + (busy ? frame_period : idle_period) - now();
    }

    /// Gives the view the window's size. False while the window has none.
    bool fit_window() {
        const Pixel size = window_.size();
        if (size.x <= 0 || size.y <= 0) return false;
        context_.view.resize(std::min(size.x, 16384), std::min(size.y, 16384));
        return true;
    }

    void take_files() {
        for (const auto& path : std::exchange(window_.dropped, {})) context_.state.loader.add(path);
        if (const std::optional<Structure> arrival = context_.state.loader.take_arrival()) {
            context_.focus(*arrival);
            context_.frame(context_.scene.bounds());
        }
    }

    /// A run of moves, or one other event. Dear ImGui sees one state of the buttons and keys a frame.
    std::vector<Event> take_events() {
        auto& queue = window_.events;
        const auto is_move = [](const Event& event) { return event.kind == Event::Kind::move; };
        const auto end = std::max(std::ranges::find_if_not(queue, is_move), queue.begin() + 1);
        std::vector<Event> events(queue.begin(), end);
        queue.erase(queue.begin(), end);
        return events;
    }

    bool move_camera(double seconds) {
        const bool steered = steer(context_, seconds);
        context_.look_through.update(context_.navigator, context_.view);
        return context_.navigator.update() || steered;
    }

    /// One frame of the panels and tools. It costs little, as nothing is drawn yet.
    void build_ui(const std::vector<Event>& events = {}) {
        context_.forget_removed();
        backend_.frame({context_.view.width(), context_.view.height()}, window_.scale(), events, overlay_, [&] {
            for (const Event& event : events) {
                context_.attempt([&] { gestures_.handle(event, backend_.wants_mouse()); });
                if (event.kind != Event::Kind::key_down || backend_.wants_keys()) continue;
                context_.attempt([&] { run_shortcut(context_, gestures_, event); });
            }
            context_.state.mouse.over_scene &= !backend_.wants_mouse();
            context_.interacting |= backend_.sliding();
            guarded(context_, [&] { gestures_.tool().draw(context_); });
            guarded(context_, [&] { hover_.draw(context_); });
            panels_.draw(context_, gestures_);
        });
    }

    void draw(double seconds) {
        if (context_.interacting) interacted_at_ = now();
        bool answered = false;
        context_.attempt([&] {
            const bool wanted = context_.state.mouse.over_scene && gestures_.tool().wants_hover() &&
                                !(gestures_.dragging() && context_.state.mouse_controls) &&
                                now() - interacted_at_ > 0.15;
            answered = hover_.update(context_, wanted, seconds);
        });

        // A panel takes a frame or two to find its size.
        for (int pass = 0; pass < 4 && !context_.failure; ++pass) {
            const std::size_t before = overlay_.hash;
            build_ui();
            if (overlay_.hash == before) break;
        }
        // A callback may have resized the view, or thrown and left the panels half built.
        if (context_.failure || !fit_window()) return;
        if (const auto with_ui = std::exchange(context_.screenshot_ui, std::nullopt)) save_screenshot(*with_ui);

        // The answer for the cursor is a moment away, and would need a frame of its own.
        const bool early = hover_.waiting() && !answered && !display_.stale() && now() - drawn_at_ < 0.25;
        if (!early && display_.update(overlay_)) drawn_at_ = now();
        if (drawn_at_ >= ticked_at_ || display_.improvable() || hover_.gliding()) active_at_ = now();
    }

    void save_screenshot(bool with_ui) {
        context_.attempt([&] {
            const Image image = with_ui ? screenshot() : render_without_hover(context_.view);
            context_.save("screenshot", ".png", [&](const std::filesystem::path& path) { save_image(path, image); });
        });
    }

    Window window_;
    ui::Backend backend_;
    Context context_;
    Display display_;
    Gestures gestures_;
    Hover hover_;
    Panels panels_;
    Overlay overlay_;

    double ticked_at_ = now();
    double active_at_ = now();
    double interacted_at_ = 0;
    double drawn_at_ = 0;
};

}  // namespace

std::unique_ptr<Session> open_session(State& state) { return std::make_unique<WindowSession>(state); }

}  // namespace pickscope::viewer
