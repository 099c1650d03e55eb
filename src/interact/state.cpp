#include "viewer/state.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <pickscope/error.hpp>
#include <utility>

#include "scene/checks.hpp"

namespace pickscope::viewer {

double now() { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); }

void check_range(std::string_view name, double value, double low, double high) {
    if (!(value >= low && value <= high)) base::reject("{}: expected {} to {}, got {}.", name, low, high, value);
}

Image render_without_hover(View& view) {
    const std::optional<ElementRef> hovered = view.hovered();
    view.set_hovered({});
    Image image = view.render();
    view.set_hovered(hovered);
    return image;
}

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
    constexpr std::size_t most_shown = 4;
    const std::lock_guard lock(mutex_);
    std::erase_if(messages_, [](const Message& message) {
        const double life = message.severity == Severity::info ? 4 : 15;
        return message.severity != Severity::error && message.shown_since && now() - *message.shown_since > life;
    });
    std::vector<Message> shown;
    for (std::size_t i = messages_.size() - std::min(messages_.size(), most_shown); i < messages_.size(); ++i) {
        if (!messages_[i].shown_since) messages_[i].shown_since = now();
        shown.push_back(messages_[i]);
    }
    return shown;
}

Loader::~Loader() {
    cancel();
    if (thread_.joinable()) thread_.join();
}

void Loader::add(const std::filesystem::path& path) {
    const std::lock_guard lock(mutex_);
    queue_.push_back(path);
    if (queue_.size() > 1) return;
    if (thread_.joinable()) thread_.join();  // It emptied the queue, so it is about to end.
    cancelled_ = false;
    thread_ = std::thread([this] { work(); });
}

void Loader::cancel() {
    const std::lock_guard lock(mutex_);
    queue_.resize(std::min<std::size_t>(queue_.size(), 1));
    cancelled_ = true;
}

std::optional<Loader::Status> Loader::status() const {
    const std::lock_guard lock(mutex_);
    if (queue_.empty()) return {};
    return Status{queue_.front().filename().string(), share_, queue_.size() - 1};
}

std::optional<Structure> Loader::take_arrival() {
    const std::lock_guard lock(mutex_);
    return std::exchange(arrival_, std::nullopt);
}

void Loader::work() {
    std::unique_lock lock(mutex_);
    while (!queue_.empty()) {
        const std::filesystem::path path = queue_.front();
        lock.unlock();
        load(path);
        lock.lock();
        queue_.pop_front();
        share_ = 0;
        cancelled_ = false;
    }
}

void Loader::load(const std::filesystem::path& path) {
    const LoadOptions options{.on_warning = [&](const std::string& text) { messages_.add(text, Severity::warning); },
                              .on_progress =
                                  [&](double share) {
                                      share_ = share;
                                      return !cancelled_;
                                  }};
    try {
        const std::vector<Structure> added = scene_.load(path, options);
        const std::lock_guard lock(mutex_);
        if (!added.empty()) arrival_ = added.front();
    } catch (const Error& error) {
        if (error.code() != ErrorCode::cancelled) messages_.add(error.what(), Severity::error);
    } catch (const std::exception& error) {
        messages_.add(fmt::format("{} could not be loaded: {}", path.string(), error.what()), Severity::error);
    }
}

}  // namespace pickscope::viewer
