#include "interact/events.hpp"

#include <algorithm>
#include <cmath>

#include "base/encoding.hpp"
#include "interact/state.hpp"
#include "scene/enums.hpp"

namespace pickscope::interact {

void check_event(const Event& event) {
    scene::check_enum("kind", event.kind);
    scene::check_enum("button", event.button);
    for (const double coordinate : event.position) check_range("position", coordinate, -100'000, 100'000);
    check_range("notches", event.notches, -1000, 1000);
    if (event.time && !std::isfinite(*event.time)) base::reject("time: expected a finite number, got {}.", *event.time);
    if ((event.kind == EventKind::key_down || event.kind == EventKind::key_up) && event.key.empty()) {
        base::reject("key: expected a name such as 'a' or 'Escape', got an empty one.");
    }
    if (!base::is_utf8(event.text)) base::reject("text: expected UTF-8, got {}.", base::excerpt(event.text));
    if (event.kind == EventKind::resize) {
        check_range("width", event.width, 1, largest_side);
        check_range("height", event.height, 1, largest_side);
        check_range("scale", event.scale, 0.1, 16);
    }
}

void EventQueue::add(TimedEvent event) {
    event.key = base::lower_case(event.key);
    const std::lock_guard lock(mutex_);
    events_.push_back(std::move(event));
}

std::vector<TimedEvent> EventQueue::take_batch() {
    const std::lock_guard lock(mutex_);
    if (events_.empty()) return {};
    const auto is_move = [](const Event& event) { return event.kind == EventKind::move; };
    const auto end = std::max(std::ranges::find_if_not(events_, is_move), events_.begin() + 1);
    std::vector<TimedEvent> batch(events_.begin(), end);
    events_.erase(events_.begin(), end);
    return batch;
}

std::size_t EventQueue::size() const {
    const std::lock_guard lock(mutex_);
    return events_.size();
}

void EventQueue::clear() {
    const std::lock_guard lock(mutex_);
    events_.clear();
}

}  // namespace pickscope::interact
