#include "interact/interaction.hpp"

namespace pickscope::interact {

Interaction::~Interaction() {
    for (Viewport& viewport : context_.viewports) viewport.view.set_hovered({});
}

void Interaction::handle(std::span<const TimedEvent> events, const Capture& capture) {
    typing_ = capture.keyboard;
    for (const TimedEvent& event : events) {
        if (has_position(event.kind)) context_.viewport().history.set_on_screen(event.frame);
        context_.attempt([&] { gestures_.handle(event, capture.mouse); });
        steering_.handle(event);
        if (event.kind != EventKind::key_down || typing_) continue;
        context_.attempt([&] { run_shortcut(context_, gestures_, event); });
    }
    context_.state.mouse.over_scene &= !capture.mouse;
    context_.interacting |= capture.dragging;
    context_.attempt([&] { gestures_.tool().update(context_); });
}

void Interaction::advance(double seconds) {
    context_.attempt([&] { take_loaded_file(); });
    context_.attempt([&] { context_.interacting |= move_cameras(seconds); });
    context_.attempt([&] { context_.playback.advance(seconds); });
    context_.call(context_.state.on_frame, seconds);
    context_.call(std::function([&] { picks_in_flight_ = context_.view.poll() > 0; }));
    context_.attempt([&] { context_.edge_numbering.update(context_.scene); });
}

void Interaction::take_loaded_file() {
    if (const std::optional<Structure> arrival = context_.state.loader.take_arrival()) {
        context_.focus(*arrival);
        context_.frame(context_.scene.bounds());
    }
}

bool Interaction::move_cameras(double seconds) {
    bool moved = !typing_ && steering_.advance(context_, seconds);
    for (Viewport& viewport : context_.viewports) moved |= viewport.update();
    return moved;
}

bool Interaction::update_hover(double seconds) {
    constexpr double pause_after_moving = 0.15;
    if (context_.interacting) interacted_at_ = now();
    bool answered = false;
    context_.attempt([&] {
        const State& state = context_.state;
        const bool moving =
            (gestures_.dragging() && state.mouse_controls) || now() - interacted_at_ <= pause_after_moving;
        answered =
            hover_.update(context_, state.mouse.over_scene && gestures_.tool().wants_hover() && !moving, seconds);
    });
    return answered;
}

void Interaction::report_selection() {
    State& state = context_.state;
    const std::uint64_t revision = context_.selection.revision();
    if (revision == state.reported_selection || context_.failure) return;
    state.reported_selection = revision;
    context_.call(state.on_selection, context_.selection);
}

Overlay Interaction::overlay() {
    Overlay overlay;
    context_.attempt([&] { gestures_.tool().draw(context_, overlay); });
    context_.attempt([&] { hover_.draw(context_, overlay); });
    return overlay;
}

CursorShape Interaction::cursor() const {
    const State& state = context_.state;
    return state.mouse.over_scene && state.mouse_controls ? gestures_.cursor() : CursorShape::arrow;
}

bool Interaction::busy() const {
    return context_.state.on_frame || context_.playback.playing || context_.interacting || picks_in_flight_ ||
           context_.edge_numbering.busy() || hover_.busy();
}

}  // namespace pickscope::interact
