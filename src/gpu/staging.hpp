/// Reuses the buffers that uploads go through, so that a steady frame allocates no device memory.
#pragma once

#include <mutex>
#include <vector>

#include "gpu/memory.hpp"

namespace pickscope::gpu {

/// A buffer is free again once nothing else points to it, and so no submission does. Any thread may call it.
class Staging {
public:
    explicit Staging(Device& device) : device_(device) {}

    /// A buffer of at least this size for the host to write, which nothing else is using.
    BufferPtr take(std::size_t bytes);

    /// Lets go of all its buffers.
    void clear();

private:
    Device& device_;
    std::mutex mutex_;
    std::vector<BufferPtr> kept_;  ///< The one that was taken last comes last.
};

}  // namespace pickscope::gpu
