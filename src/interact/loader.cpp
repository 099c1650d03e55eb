#include "interact/loader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <pickscope/error.hpp>
#include <utility>

namespace pickscope::interact {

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

bool Loader::busy() const {
    const std::lock_guard lock(mutex_);
    return !queue_.empty() || arrival_;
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

}  // namespace pickscope::interact
