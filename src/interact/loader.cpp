#include "interact/loader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <pickscope/error.hpp>
#include <utility>

#include "base/disk.hpp"

namespace pickscope::interact {

Loader::~Loader() {
    cancel();
    if (thread_.joinable()) thread_.join();
}

void Loader::add(const std::filesystem::path& path, bool confined) {
    const std::lock_guard lock(mutex_);
    queue_.push_back({path, confined});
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
    return Status{queue_.front().path.filename().string(), share_, queue_.size() - 1};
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
        const File file = queue_.front();
        lock.unlock();
        load(file);
        lock.lock();
        queue_.pop_front();
        share_ = 0;
        cancelled_ = false;
    }
}

void Loader::tell(const File& file, std::string text, Severity severity) {
    if (file.confined && file.path.has_parent_path()) {
        const std::string folder = base::shown(file.path.parent_path() / "");
        for (auto at = text.find(folder); at != std::string::npos; at = text.find(folder, at)) {
            text.erase(at, folder.size());
        }
    }
    messages_.add(text, severity);
}

void Loader::load(const File& file) {
    const LoadOptions options{.on_warning = [&](const std::string& text) { tell(file, text, Severity::warning); },
                              .on_progress =
                                  [&](double share) {
                                      share_ = share;
                                      return !cancelled_;
                                  },
                              .confined = file.confined};
    try {
        const std::vector<Structure> added = scene_.load(file.path, options);
        const std::lock_guard lock(mutex_);
        if (!added.empty()) arrival_ = added.front();
    } catch (const Error& error) {
        if (error.code() != ErrorCode::cancelled) tell(file, error.what(), Severity::error);
    } catch (const std::exception& error) {
        tell(file, fmt::format("{} could not be loaded: {}", base::shown(file.path), error.what()), Severity::error);
    }
}

}  // namespace pickscope::interact
