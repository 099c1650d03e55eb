// Keeps the upload buffers that were used last, up to a count and a total size.
#include "gpu/staging.hpp"

#include <algorithm>
#include <bit>

namespace pickscope::gpu {
namespace {

constexpr std::size_t max_kept_buffers = 32;
constexpr std::size_t max_kept_bytes = std::size_t{32} << 20U;

/// Rounds a size up by at most a quarter, so that uploads of about the same size share buffers.
std::size_t size_class(std::size_t bytes) {
    const std::size_t step = std::max<std::size_t>(std::bit_floor(bytes) / 4, 1U << 16U);
    return std::max<std::size_t>((bytes + step - 1) / step, 1) * step;
}

}  // namespace

BufferPtr Staging::take(std::size_t bytes) {
    const std::size_t size =
        std::max<std::size_t>(bytes, std::min<VkDeviceSize>(size_class(bytes), device_.capabilities().max_allocation));
    device_.collect();
    const std::lock_guard lock(mutex_);
    const auto free = std::ranges::find_if(
        kept_, [&](const BufferPtr& buffer) { return buffer.use_count() == 1 && buffer->size() == size; });
    if (free != kept_.end()) {
        std::rotate(free, free + 1, kept_.end());
        return kept_.back();
    }

    // Make one, and drop the oldest that are past the limits. Those leave room for a few frames of this size.
    kept_.push_back(Buffer::make(device_, size, Memory::upload));
    std::size_t total = 0;
    for (const BufferPtr& buffer : kept_) total += buffer->size();
    while (kept_.size() > max_kept_buffers || total > std::max(max_kept_bytes, 4 * size)) {
        total -= kept_.front()->size();
        kept_.erase(kept_.begin());
    }
    return kept_.back();
}

void Staging::clear() {
    const std::lock_guard lock(mutex_);
    kept_.clear();
}

}  // namespace pickscope::gpu
