// A best-fit allocator that merges neighbouring free ranges, and uploads through staging buffers of bounded size.
#include "render/gpu_scene/pool.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <pickscope/error.hpp>
#include <utility>

#include "base/parallel.hpp"
#include "gpu/staging.hpp"

namespace pickscope::render {
namespace {

constexpr std::size_t quad = 16;
constexpr std::size_t piece_bytes = std::size_t{128} << 10;  ///< The most that one call of a `Fill` writes.
constexpr std::size_t batch_bytes = std::size_t{8} << 20;    ///< The most in one staging buffer.
constexpr std::size_t max_batches_in_flight = 16;

std::size_t quads_for(std::size_t bytes) { return (bytes + quad - 1) / quad; }

/// Sends pieces of arrays through staging buffers of bounded size, which are filled on all cores. A target that the
/// host sees, and that no command has used yet, is filled in place.
class Stager {
public:
    Stager(gpu::Device& device, gpu::BufferPtr target, bool unused)
        : device_(device), target_(std::move(target)), in_place_(unused && target_->data() != nullptr) {}

    /// Queues the items from `begin` to `end`, for a byte offset in the target.
    void add(const Pool::Fill& fill, std::size_t begin, std::size_t end, std::size_t offset, std::size_t bytes) {
        if (used_ + bytes > batch_bytes) send();
        pieces_.push_back(
            {.fill = &fill, .begin = begin, .end = end, .staged = used_, .offset = offset, .bytes = bytes});
        used_ += bytes;
    }

    /// Writes the queued pieces, and submits their copy to the target.
    void send() {
        if (pieces_.empty()) return;
        const gpu::BufferPtr staging = in_place_ ? target_ : take_staging();
        const std::size_t grain = std::max<std::size_t>(pieces_.size() * piece_bytes / used_, 1);
        base::parallel_for(pieces_.size(), grain, [&](std::size_t first, std::size_t last) {
            for (const Piece& piece : std::span(pieces_).subspan(first, last - first)) {
                (*piece.fill)(staging->data() + (in_place_ ? piece.offset : piece.staged), piece.begin, piece.end);
            }
        });
        if (!in_place_) copy_from(staging);
        pieces_.clear();
        used_ = 0;
    }

private:
    struct Piece {
        const Pool::Fill* fill;
        std::size_t begin, end;  ///< Its items.
        std::size_t staged;      ///< Its byte offset in the staging buffer.
        std::size_t offset;      ///< Its byte offset in the target.
        std::size_t bytes;
    };

    /// Records one copy for each run of pieces that lie side by side in the target.
    void copy_from(const gpu::BufferPtr& staging) {
        const gpu::CommandsPtr commands = gpu::Commands::begin(device_);
        for (auto piece = pieces_.begin(); piece != pieces_.end();) {
            const Piece& first = *piece;
            std::size_t bytes = 0;
            for (; piece != pieces_.end() && piece->offset == first.offset + bytes; ++piece) bytes += piece->bytes;
            commands->copy(staging, first.staged, target_, first.offset, bytes);
        }
        commands->submit();
        in_flight_.push_back(commands);
    }

    /// It first waits for the oldest copy if many are in flight, and lets go of those that are done.
    gpu::BufferPtr take_staging() {
        if (in_flight_.size() >= max_batches_in_flight) in_flight_.front()->wait();
        while (!in_flight_.empty() && in_flight_.front()->done()) in_flight_.pop_front();
        return device_.staging().take(used_ > batch_bytes / 2 ? batch_bytes : used_);
    }

    gpu::Device& device_;
    gpu::BufferPtr target_;
    bool in_place_;
    std::vector<Piece> pieces_;
    std::size_t used_ = 0;
    std::deque<gpu::CommandsPtr> in_flight_;
};

}  // namespace

Pool::Range Pool::add(std::size_t count, std::size_t item_bytes, Fill fill) {
    const std::size_t size = std::max<std::size_t>(quads_for(count * item_bytes), 1);
    const std::uint32_t start = allocate(size);
    if (fill) pending_.push_back({.start = start, .count = count, .item_bytes = item_bytes, .fill = std::move(fill)});
    return {start, static_cast<std::uint32_t>(size)};
}

std::size_t Pool::most_quads() const {
    // Shaders count the pool's words in 32 bits, and some drivers its bytes too.
    return std::min<std::size_t>(device_.capabilities().max_allocation, std::size_t{1} << 32) / quad;
}

std::uint32_t Pool::allocate(std::size_t size) {
    const std::size_t limit = most_quads();

    // Take the smallest free range that fits, and give back the rest of it.
    const auto gap = free_by_size_.lower_bound({static_cast<std::uint32_t>(std::min(size, limit + 1)), 0});
    if (gap != free_by_size_.end()) {
        const auto [room, start] = *gap;
        free_by_size_.erase(gap);
        free_.erase(start);
        if (room > size) release({static_cast<std::uint32_t>(start + size), static_cast<std::uint32_t>(room - size)});
        return start;
    }

    // Otherwise append it.
    if (end_ + size > limit) {
        throw Error(ErrorCode::limit,
                    fmt::format("The scene needs a buffer of at least {} MiB, and the device allows {} MiB. Hide or "
                                "remove some of it.",
                                (end_ + size) * quad >> 20U, limit * quad >> 20U));
    }
    return static_cast<std::uint32_t>(std::exchange(end_, end_ + size));
}

void Pool::release(Range range) {
    // Merge it with the free ranges on either side.
    const auto absorb = [&](std::map<std::uint32_t, std::uint32_t>::iterator gap) {
        range = {std::min(range.start, gap->first), range.size + gap->second};
        free_by_size_.erase({gap->second, gap->first});
        free_.erase(gap);
    };
    if (const auto after = free_.find(range.start + range.size); after != free_.end()) absorb(after);
    if (auto before = free_.lower_bound(range.start); before != free_.begin()) {
        --before;
        if (before->first + before->second == range.start) absorb(before);
    }

    // A free range at the end just shortens the pool.
    if (range.start + range.size == end_) {
        end_ = range.start;
    } else {
        free_.emplace(range.start, range.size);
        free_by_size_.emplace(range.size, range.start);
    }
}

void Pool::resize() {
    constexpr std::size_t least = std::size_t{64} << 10;
    const std::size_t needed = std::max(end_ * quad, least);
    if (buffer_ && needed <= buffer_->size() && needed >= buffer_->size() / 4) return;
    // Growing by at least half keeps many small additions cheap. A large one gets no more than it needs.
    const std::size_t wanted = buffer_ ? std::max(needed, std::min(needed, buffer_->size()) / 2 * 3) : needed;
    gpu::BufferPtr resized = gpu::Buffer::make(
        device_, std::min<std::size_t>(wanted, device_.capabilities().max_allocation), gpu::Memory::device);
    if (buffer_) {
        const gpu::CommandsPtr commands = gpu::Commands::begin(device_);
        commands->copy(buffer_, 0, resized, 0, std::min(flushed_, end_) * quad);
        commands->submit();
    }
    buffer_ = std::move(resized);
}

std::size_t Pool::flush() {
    const std::vector<Upload> uploads = std::exchange(pending_, {});
    const bool first = !buffer_;
    resize();
    flushed_ = end_;

    // Cut each array into pieces, so that the cores can share a large one.
    Stager stager(device_, buffer_, first);
    std::size_t total = 0;
    for (const Upload& upload : uploads) {
        const std::size_t step = piece_bytes / upload.item_bytes;
        for (std::size_t begin = 0; begin < upload.count; begin += step) {
            const std::size_t end = std::min(begin + step, upload.count);
            stager.add(upload.fill, begin, end, upload.start * quad + begin * upload.item_bytes,
                       quads_for((end - begin) * upload.item_bytes) * quad);
        }
        total += upload.count * upload.item_bytes;
    }
    stager.send();
    return total;
}

}  // namespace pickscope::render
