/// Counts of what costs time on a GPU. Tests check these, as they have no GPU to time.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>

namespace pickscope::gpu {

/// Totals for the whole process.
struct Counters {
    std::atomic<std::uint64_t> allocated_bytes = 0;  ///< The device memory that is allocated now.
    std::atomic<std::uint64_t> allocations = 0;
    std::atomic<std::uint64_t> submissions = 0;
    std::atomic<std::uint64_t> barriers = 0;

    /// The host's waits for the latest submission, after which the device has nothing to do.
    std::atomic<std::uint64_t> stalls = 0;
};

inline Counters counters;

/// If set, it is told of the workgroups of each direct dispatch as that is recorded, and then of the name that its pass
/// ends with. Set it only while no other thread draws.
struct DispatchObserver {
    std::function<void(std::uint64_t workgroups)> dispatched;
    std::function<void(const char* name)> ended;
};

inline const DispatchObserver* dispatch_observer = nullptr;

}  // namespace pickscope::gpu
