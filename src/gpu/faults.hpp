/// Failures on demand, so that tests can reach the paths that a healthy driver never takes.
#pragma once

#include <atomic>

namespace pickscope::gpu {

/// Makes one later operation fail.
class Fault {
public:
    /// Lets so many operations pass and fails the next. A negative count disarms it.
    void arm(int successes) { countdown_ = successes; }
    [[nodiscard]] bool armed() const { return countdown_ >= 0; }

    /// Called by each operation: whether it is to fail.
    bool strikes() { return armed() && countdown_-- == 0; }

private:
    std::atomic<int> countdown_ = -1;
};

inline Fault allocation_fault;  ///< An allocation reports that the device is out of memory.
inline Fault submission_fault;  ///< A submission reports that the device is lost.

/// While it is set, indirect dispatches do nothing, as if the driver had miscompiled the compute rasteriser.
inline std::atomic<bool> broken_indirect_dispatch = false;

}  // namespace pickscope::gpu
