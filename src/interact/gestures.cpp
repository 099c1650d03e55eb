#include "viewer/gestures.hpp"

#include <algorithm>
#include <cmath>

#include "viewer/ui/widgets.hpp"

namespace pickscope::viewer {
namespace {

constexpr double double_click_seconds = 0.35;

/// Whether two positions are no farther apart than a hand slips in a click.
bool close(const Vec2& a, const Vec2& b) { return std::hypot(a[0] - b[0], a[1] - b[1]) <= ui::px(3); }

bool has(const Event& event, int modifiers) { return (event.modifiers & modifiers) != 0; }

bool& held(Mouse& mouse, int button) {
    return button == GLFW_MOUSE_BUTTON_LEFT    ? mouse.left
           : button == GLFW_MOUSE_BUTTON_RIGHT ? mouse.right
                                               : mouse.middle;
}

}  // namespace

MouseTool& Gestures::tool() {
    if (tool_ != context_.state.tool) {
        if (drag_ && drag_->by_tool) drag_->cancelled = true;
        tools_.at(static_cast<std::size_t>(tool_)).tool->cancel(context_);
        tool_ = context_.state.tool;
    }
    return *tools_.at(static_cast<std::size_t>(tool_)).tool;
}

bool Gestures::cancel() {
    if (drag_ && drag_->by_tool) drag_->cancelled = true;
    return tool().cancel(context_);
}

void Gestures::handle(const Event& event, bool over_panel) {
    Mouse& mouse = context_.state.mouse;
    if (event.kind <= Event::Kind::scroll) inside_ = event.kind != Event::Kind::leave;
    mouse.position = event.position;
    mouse.over_scene = inside_ && !over_panel;
    mouse.shift = has(event, GLFW_MOD_SHIFT);
    mouse.ctrl = has(event, GLFW_MOD_CONTROL | GLFW_MOD_SUPER);
    mouse.alt = has(event, GLFW_MOD_ALT);

    if (event.kind == Event::Kind::press && !over_panel) {
        held(mouse, event.code) = true;
        if (!drag_) press(event);
    } else if (event.kind == Event::Kind::release) {
        held(mouse, event.code) = false;
        if (!drag_ || drag_->press.code != event.code) return;
        const Drag ended = *drag_;
        drag_.reset();
        release(ended);
    } else if (event.kind == Event::Kind::move && drag_) {
        move(*drag_, event.position);
    } else if (event.kind == Event::Kind::scroll && !over_panel && context_.state.mouse_controls) {
        scroll(event);
    }
}

void Gestures::press(const Event& event) {
    const bool offered =
        context_.state.mouse_controls && event.code == GLFW_MOUSE_BUTTON_LEFT && !has(event, GLFW_MOD_ALT);
    const bool taken = offered && tool().press(context_);
    drag_ = Drag{.press = event, .last = event.position, .by_tool = taken};
}

void Gestures::move(Drag& drag, const Vec2& position) {
    drag.moved = drag.moved || !close(position, drag.press.position);
    MouseTool& current = tool();
    if (!drag.moved || drag.cancelled) return;
    if (drag.by_tool) return current.drag(context_);

    const Vec2 shift{position[0] - drag.last[0], position[1] - drag.last[1]};
    drag.last = position;
    const State& state = context_.state;
    if (!state.mouse_controls) return;
    context_.interacting = true;
    const bool pans = drag.press.code == GLFW_MOUSE_BUTTON_RIGHT || has(drag.press, GLFW_MOD_SHIFT);
    if (!pans && state.navigation != Navigation::planar) return context_.navigator.turn(state.navigation, shift);
    if (!drag.grabbed) drag.grabbed = context_.navigator.point_under(drag.press.position, state.pick.method);
    context_.navigator.pan(shift, *drag.grabbed);
}

void Gestures::release(const Drag& drag) {
    if (drag.cancelled) return;
    if (drag.by_tool) tool().release(context_, drag.moved);
    if (!drag.moved && drag.press.code == GLFW_MOUSE_BUTTON_LEFT) click(drag.press);
}

void Gestures::scroll(const Event& event) {
    context_.interacting = true;
    if (context_.state.navigation == Navigation::first_person)
        return context_.navigator.walk({0, 0, 0.05 * event.amount});
    if (!pivot_ || !close(pivot_->pixel, event.position) || pivot_->camera != context_.view.camera()) {
        pivot_ = Pivot{event.position, {}, context_.navigator.point_under(event.position, context_.state.pick.method)};
    }
    context_.navigator.zoom(std::pow(1.15, std::clamp(event.amount, -10.0, 10.0)), pivot_->point);
    pivot_->camera = context_.view.camera();
}

std::optional<Hit> Gestures::hit_behind(const Vec2& position) {
    const std::vector<Hit> hits = context_.view.pick_all(position[0], position[1], context_.state.pick);
    if (hits.empty()) return {};
    // Several surfaces can answer with one element, such as the two faces at an edge, so the face counts too.
    const auto before = std::ranges::find_if(
        hits, [&](const Hit& hit) { return last_hit_ && hit.id == last_hit_->id && hit.face == last_hit_->face; });
    return hits[((before == hits.end() ? 0 : before - hits.begin()) + 1) % hits.size()];
}

void Gestures::click(const Event& press) {
    State& state = context_.state;
    const auto [x, y] = press.position;
    const Click click{
        .pixel = {static_cast<int>(std::floor(x)), static_cast<int>(std::floor(y))},
        .hit = has(press, GLFW_MOD_ALT) ? hit_behind(press.position) : context_.view.pick(x, y, state.pick),
        .shift = has(press, GLFW_MOD_SHIFT),
        .ctrl = has(press, GLFW_MOD_CONTROL | GLFW_MOD_SUPER),
        .alt = has(press, GLFW_MOD_ALT)};
    const bool plain = !click.shift && !click.ctrl && !click.alt;
    const bool twice = plain && last_click_ && press.earliest - last_click_->latest < double_click_seconds &&
                       close(press.position, last_click_->position);
    last_click_ = plain && !twice ? std::optional(press) : std::nullopt;
    last_hit_ = click.hit;

    if (state.mouse_controls && !twice) tool().click(context_, click);
    if (state.mouse_controls && twice && click.hit && state.tool != Tool::brush) {
        context_.navigator.center_on(click.hit->position, state.navigation);
    }
    context_.call(state.on_click, click);
}

}  // namespace pickscope::viewer
