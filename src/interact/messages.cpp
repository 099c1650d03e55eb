#include "interact/messages.hpp"

#include <algorithm>
#include <cmath>

#include "interact/clock.hpp"

namespace pickscope::interact {
namespace {

constexpr std::size_t most_shown = 4;

/// The time at which a message runs out. Infinite for an error, and until it has been shown.
double expiry_of(const Message& message) {
    if (message.severity == Severity::error || !message.shown_since) return HUGE_VAL;
    return *message.shown_since + (message.severity == Severity::info ? 4 : 15);
}

}  // namespace

void Messages::add(const std::string& text, Severity severity) {
    constexpr std::size_t most_kept = 100;
    const std::lock_guard lock(mutex_);
    if (const auto same = std::ranges::find(messages_, text, &Message::text); same != messages_.end()) {
        ++same->repeats;
        same->shown_since.reset();
        return;
    }
    if (messages_.size() == most_kept) messages_.pop_front();
    messages_.push_back({++added_, text, severity});
}

void Messages::dismiss(std::uint64_t number) {
    const std::lock_guard lock(mutex_);
    std::erase_if(messages_, [&](const Message& message) { return message.number == number; });
}

std::vector<Message> Messages::current() {
    const std::lock_guard lock(mutex_);
    std::erase_if(messages_, [](const Message& message) { return now() > expiry_of(message); });
    std::vector<Message> shown;
    for (std::size_t i = messages_.size() - std::min(messages_.size(), most_shown); i < messages_.size(); ++i) {
        if (!messages_[i].shown_since) messages_[i].shown_since = now();
        shown.push_back(messages_[i]);
    }
    return shown;
}

std::optional<double> Messages::next_change() const {
    const std::lock_guard lock(mutex_);
    double next = HUGE_VAL;
    for (std::size_t i = messages_.size() - std::min(messages_.size(), most_shown); i < messages_.size(); ++i) {
        next = std::min(next, messages_[i].shown_since ? expiry_of(messages_[i]) : now());
    }
    return next < HUGE_VAL ? std::optional(next) : std::nullopt;
}

}  // namespace pickscope::interact
