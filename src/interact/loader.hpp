#pragma once

#include <atomic>
#include <thread>

#include "interact/messages.hpp"

namespace pickscope::interact {

/// Loads files into a scene, one after another, on a thread of its own. Safe on any thread.
class Loader {
public:
    struct Status {
        std::string name;
        double share = 0;
        std::size_t waiting = 0;
    };

    Loader(Scene scene, Messages& messages) : scene_(std::move(scene)), messages_(messages) {}
    ~Loader();

    /// As `Viewer::load`.
    void add(const std::filesystem::path& path, bool confined = false);

    /// Stops the file that is loading, and drops those that wait.
    void cancel();

    /// Unset while nothing is loading.
    [[nodiscard]] std::optional<Status> status() const;

    /// The first structure of the latest file that has arrived since the last call.
    std::optional<Structure> take_arrival();

    /// Whether a file is loading, or has arrived and was not taken yet.
    [[nodiscard]] bool busy() const;

private:
    struct File {
        std::filesystem::path path;
        bool confined = false;
    };

    void work();
    void load(const File& file);

    /// Shows a message about a file.
    void tell(const File& file, std::string text, Severity severity);

    Scene scene_;
    Messages& messages_;
    mutable std::mutex mutex_;
    std::deque<File> queue_;  ///< The first is being loaded.
    std::optional<Structure> arrival_;
    std::atomic<double> share_ = 0;
    std::atomic<bool> cancelled_ = false;
    std::thread thread_;
};

}  // namespace pickscope::interact
