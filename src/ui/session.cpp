/// The order of things in a viewer's tick, and when the next one is due.
#include "ui/session.hpp"

#include <algorithm>
#include <cmath>
#include <pickscope/files.hpp>
#include <utility>

#include "interact/interaction.hpp"
#include "ui/backend.hpp"
#include "ui/painting/scheduler.hpp"
#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

using interact::now;
using interact::TimedEvent;

class OpenSession : public Session {
public:
    OpenSession(interact::State& state, Output& output, interact::Clipboard& clipboard)
        : chosen_scale_(interact::chosen_scale(state.options)),
          backend_(clipboard),
          interaction_(state, clipboard),
          context_(interaction_.context()),
          scheduler_(context_, output) {
        context_.scale = chosen_scale_.value_or(1);
    }

    bool tick() override {
        const double start = now();
        const double seconds = start - std::exchange(ticked_at_, start);
        context_.interacting = false;
        fit_view();
        handle_events();
        interaction_.advance(seconds);
        if (visible()) draw(seconds);
        interaction_.report_selection();
        if (context_.failure) std::rethrow_exception(std::exchange(context_.failure, nullptr));
        return !context_.quit;
    }

    [[nodiscard]] std::optional<double> wait() const override {
        constexpr double frame_period = 1.0 / 60;
        constexpr double slow_period = 0.1;  // For a progress bar, and the blinking of a text field's caret.
        constexpr double afterglow = 0.5;    // A tooltip appears, and hovering resumes, some time after the last input.
        const interact::State& state = context_.state;
        if (state.events.size() > 0) return 0;
        if (visible() && interaction_.hover().waiting()) return 0.001;

        double due = HUGE_VAL;
        if (interaction_.busy() || now() - active_at_ < afterglow || (visible() && scheduler_.stale())) {
            due = ticked_at_ + frame_period;
        } else if (state.loader.busy() || capture_.keyboard) {
            due = ticked_at_ + slow_period;
        }
        if (visible()) due = std::min(due, state.messages.next_change().value_or(due));
        return due < HUGE_VAL ? std::optional(std::max(due - now(), 0.0)) : std::nullopt;
    }

    [[nodiscard]] CursorShape cursor() const override {
        return capture_.mouse ? backend_.cursor() : interaction_.cursor();
    }
    void invalidate() override { scheduler_.invalidate(); }
    Image screenshot() override { return scheduler_.capture(draw_list_); }
    [[nodiscard]] std::optional<Vec2> locate(const std::string& label) const override { return backend_.locate(label); }
    [[nodiscard]] std::uint64_t frames() const override { return scheduler_.frames(); }

private:
    [[nodiscard]] bool visible() const { return !size_ || (size_->x > 0 && size_->y > 0); }

    /// Gives the view the size that the front end has asked for.
    void fit_view() {
        if (size_ && visible()) context_.view.resize(size_->x, size_->y);
    }

    /// Those that come meanwhile wait for the next tick, so that another thread cannot keep this one from drawing.
    void handle_events() {
        interact::EventQueue& queue = context_.state.events;
        for (auto left = static_cast<std::ptrdiff_t>(queue.size()); left > 0 && !context_.failure;) {
            const std::vector<TimedEvent> batch = queue.take_batch();
            const Event& first = batch.at(0);
            left -= std::ssize(batch);
            active_at_ = now();
            if (first.kind == EventKind::resize) {
                size_ = Pixel{first.width, first.height};
                context_.scale = chosen_scale_.value_or(std::clamp(first.scale, 0.5, 4.0));
                fit_view();
            } else if (first.kind == EventKind::clipboard) {
                context_.clipboard.text = first.text;
            } else {
                build_panels(batch);
            }
        }
    }

    /// One frame of the panels and tools. It costs little, as nothing is painted yet.
    void build_panels(std::span<const TimedEvent> events = {}) {
        context_.forget_removed();
        capture_ = backend_.begin_frame({context_.view.width(), context_.view.height()}, context_.scale, events);
        interaction_.handle(events, capture_);
        const interact::Overlay overlay = interaction_.overlay();
        const auto build = [&] {
            draw_overlay(overlay);
            panels_.draw(context_);
        };
        backend_.end_frame(build, draw_list_);
    }

    void draw(double seconds) {
        const bool answered = interaction_.update_hover(seconds);

        // A panel takes a frame or two to find its size.
        for (int pass = 0; pass < 4 && !context_.failure; ++pass) {
            const std::size_t before = draw_list_.hash;
            build_panels();
            if (draw_list_.hash == before && !backend_.is_measuring()) break;
        }
        // A callback may have thrown and left the panels half built, or resized the view.
        if (context_.failure) return;
        fit_view();
        if (const auto with_ui = std::exchange(context_.screenshot_ui, std::nullopt)) save_screenshot(*with_ui);

        // The answer for the cursor is a moment away, and would need a frame of its own.
        const bool early =
            interaction_.hover().waiting() && !answered && !scheduler_.stale() && now() - drawn_at_ < 0.25;
        if (!early && scheduler_.update(draw_list_)) drawn_at_ = now();
        if (drawn_at_ >= ticked_at_ || scheduler_.improvable()) active_at_ = now();
    }

    void save_screenshot(bool with_ui) {
        context_.attempt([&] {
            const Image image = with_ui ? screenshot() : interact::render_without_hover(context_.view);
            context_.save("screenshot", ".png", [&](const std::filesystem::path& path) { save_image(path, image); });
        });
    }

    std::optional<double> chosen_scale_;
    Backend backend_;
    interact::Interaction interaction_;
    Context& context_;
    FrameScheduler scheduler_;
    Panels panels_;
    DrawList draw_list_;
    interact::Capture capture_;
    std::optional<Pixel> size_;  ///< Until the first resize event, the view keeps its own.

    double ticked_at_ = now();
    double active_at_ = now();  ///< When the latest event came, or the latest frame was painted.
    double drawn_at_ = 0;
};

}  // namespace

std::unique_ptr<Session> open_session(interact::State& state, Output& output, interact::Clipboard& clipboard) {
    return std::make_unique<OpenSession>(state, output, clipboard);
}

}  // namespace pickscope::ui
