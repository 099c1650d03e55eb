// The exit handler.
#include "gpu/exit.hpp"

#include <chrono>
#include <cstdlib>
#include <mutex>
#include <pickscope/detail/process.hpp>
#include <thread>
#include <vector>

namespace pickscope::gpu {
namespace {

std::atomic<bool> exiting = false;

struct Watched {
    std::mutex mutex;
    std::vector<const Progress*> devices;
    std::int64_t process = detail::process_id();
};

Watched& watched() {
    static auto* const all = new Watched;
    return *all;
}

void wait_for_devices() {
    // A fork has none of the driver's threads.
    if (detail::process_id() != watched().process) return;

    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
    const std::lock_guard lock(watched().mutex);
    for (const Progress* device : watched().devices) {
        if (device->finished == nullptr || device->lost) continue;
        // The numbers wrap around, so their difference is compared.
        const std::uint32_t last = device->submitted;
        while (static_cast<std::int32_t>(last - *device->finished) > 0 && std::chrono::steady_clock::now() < deadline) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }
}

void begin_exit() {
    exiting = true;
    wait_for_devices();
}

struct WaitsAtThreadEnd {
    ~WaitsAtThreadEnd() { wait_for_devices(); }
};

// The thread that loads the library is most often the one that exits, even if it leaves the drawing to others.
[[maybe_unused]] const bool loading_thread_is_watched = (watch_this_thread(), true);

}  // namespace

void watch_this_thread() noexcept { thread_local const WaitsAtThreadEnd waits; }

bool process_is_exiting() { return exiting; }

void watch_at_exit(const Progress& progress) {
    const std::lock_guard lock(watched().mutex);
    // Handlers run in the reverse of this order, so it comes before those of the driver that was just loaded.
    if (watched().devices.empty()) std::atexit(begin_exit);
    watched().devices.push_back(&progress);
}

}  // namespace pickscope::gpu
