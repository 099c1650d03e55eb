#include "interact/gestures.hpp"

#include <algorithm>
#include <cmath>

namespace pickscope::interact {
namespace {

constexpr double double_click_seconds = 0.35;

bool& held(Mouse& mouse, MouseButton button) {
    return button == MouseButton::left ? mouse.left : button == MouseButton::right ? mouse.right : mouse.middle;
}

}  // namespace

bool Gestures::within_slip(const Vec2& a, const Vec2& b) const {
    return std::hypot(a[0] - b[0], a[1] - b[1]) <= context_.px(3);
}

void Gestures::follow_tool_choice() {
    if (tool_ == context_.state.tool) return;
    if (drag_ && drag_->by_tool) drag_->cancelled = true;
    tools_.at(static_cast<std::size_t>(tool_))->cancel(context_);
    tool_ = context_.state.tool;
}

MouseTool& Gestures::tool() {
    follow_tool_choice();
    return *tools_.at(static_cast<std::size_t>(tool_));
}

bool Gestures::cancel() {
    if (drag_ && drag_->by_tool) drag_->cancelled = true;
    return tool().cancel(context_);
}

void Gestures::handle(const TimedEvent& event, bool over_panel) {
    Mouse& mouse = context_.state.mouse;
    const bool moved = has_position(event.kind) && event.position != mouse.position;
    if (has_position(event.kind)) mouse.position = event.position;
    inside_ = has_position(event.kind) || (inside_ && event.kind != EventKind::leave);
    mouse.over_scene = inside_ && !over_panel;
    mouse.shift = event.shift;
    mouse.ctrl = event.ctrl;
    mouse.alt = event.alt;

    if (event.kind == EventKind::press && !over_panel) {
        held(mouse, event.button) = true;
        if (!drag_) press(event);
    } else if (event.kind == EventKind::release) {
        held(mouse, event.button) = false;
        if (!drag_ || drag_->press.button != event.button) return;
        follow_tool_choice();
        Drag ended = *drag_;
        drag_.reset();
        // A front end that drops moves may report the end of a drag only here.
        if (moved) move(ended, event.position);
        release(ended);
    } else if (event.kind == EventKind::move && drag_) {
        move(*drag_, event.position);
    } else if (event.kind == EventKind::wheel && !over_panel && context_.state.mouse_controls) {
        scroll(event);
    } else if (event.kind == EventKind::focus_lost) {
        release_all();
    }
}

void Gestures::release_all() {
    Mouse& mouse = context_.state.mouse;
    mouse = {.position = mouse.position, .over_scene = mouse.over_scene};
    const bool by_tool = drag_ && drag_->by_tool;
    drag_.reset();
    if (by_tool) tool().cancel(context_);
}

void Gestures::press(const TimedEvent& event) {
    const bool offered = context_.state.mouse_controls && event.button == MouseButton::left && !event.alt;
    const bool taken = offered && tool().press(context_);
    drag_ = Drag{.press = event, .last = event.position, .by_tool = taken};
}

void Gestures::move(Drag& drag, const Vec2& position) {
    drag.moved = drag.moved || !within_slip(position, drag.press.position);
    MouseTool& current = tool();
    if (!drag.moved || drag.cancelled) return;
    if (drag.by_tool) return current.drag(context_);

    const Vec2 shift{position[0] - drag.last[0], position[1] - drag.last[1]};
    drag.last = position;
    const State& state = context_.state;
    if (!state.mouse_controls) return;
    context_.interacting = true;
    const bool pans = drag.press.button == MouseButton::right || drag.press.shift;
    if (!pans && state.navigation != Navigation::planar)
        return context_.viewport().navigator.turn(state.navigation, shift);
    if (!drag.grabbed) drag.grabbed = context_.viewport().navigator.point_under(drag.press.position, state.pick.method);
    context_.viewport().navigator.pan(shift, *drag.grabbed);
}

void Gestures::release(const Drag& drag) {
    if (drag.cancelled) return;
    if (drag.by_tool) tool().release(context_, drag.moved);
    if (!drag.moved && drag.press.button == MouseButton::left) click(drag.press);
}

void Gestures::scroll(const TimedEvent& event) {
    context_.interacting = true;
    if (context_.state.navigation == Navigation::first_person)
        return context_.viewport().navigator.walk({0, 0, 0.05 * event.notches});
    if (!pivot_ || !within_slip(pivot_->pixel, event.position) || pivot_->camera != context_.view.camera()) {
        pivot_ = Pivot{
            event.position, {}, context_.viewport().navigator.point_under(event.position, context_.state.pick.method)};
    }
    context_.viewport().navigator.zoom(std::pow(1.15, std::clamp(event.notches, -10.0, 10.0)), pivot_->point);
    pivot_->camera = context_.view.camera();
}

std::optional<Hit> Gestures::hit_behind(const Vec2& position) {
    const std::vector<Hit> hits = context_.view_on_screen().pick_all(position[0], position[1], context_.state.pick);
    if (hits.empty()) return {};
    // Several surfaces can answer with one element, such as the two faces at an edge, so the face counts too.
    const auto before = std::ranges::find_if(
        hits, [&](const Hit& hit) { return last_hit_ && hit.id == last_hit_->id && hit.face == last_hit_->face; });
    return hits[((before == hits.end() ? 0 : before - hits.begin()) + 1) % hits.size()];
}

void Gestures::click(const TimedEvent& press) {
    State& state = context_.state;
    const auto [x, y] = press.position;
    context_.viewport().history.set_on_screen(press.frame);  // The user aimed at that frame, not at the release's.
    const Click click{.pixel = {static_cast<int>(std::floor(x)), static_cast<int>(std::floor(y))},
                      .hit = press.alt ? hit_behind(press.position) : context_.view_on_screen().pick(x, y, state.pick),
                      .shift = press.shift,
                      .ctrl = press.ctrl,
                      .alt = press.alt};
    const bool plain = !click.shift && !click.ctrl && !click.alt;
    const bool twice = plain && last_click_ && press.earliest - last_click_->latest < double_click_seconds &&
                       within_slip(press.position, last_click_->position);
    last_click_ = plain && !twice ? std::optional(press) : std::nullopt;
    last_hit_ = click.hit;

    if (state.mouse_controls && !twice) tool().click(context_, click);
    if (state.mouse_controls && twice && click.hit && state.tool != Tool::brush) {
        context_.viewport().navigator.center_on(click.hit->position, state.navigation);
    }
    context_.call(state.on_click, click);
}

}  // namespace pickscope::interact
