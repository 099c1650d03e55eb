/// Failures on demand, and a count of memory, so that tests can reach the paths that a healthy driver never takes.
#pragma once

#include <atomic>
#include <cstdint>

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

/// The device memory that is allocated now, in bytes.
inline std::atomic<std::uint64_t> allocated_bytes = 0;

}  // namespace pickscope::gpu
