/// An allocator of ranges within one device buffer, which also grows the buffer and uploads what is new in it.
#pragma once

#include <functional>
#include <map>
#include <set>

#include "gpu/commands.hpp"

namespace pickscope::render {

/// Many arrays in one device buffer, so that one draw reaches them all. Places and sizes count quads of 16 bytes.
class Pool {
public:
    /// Writes the items from `begin` to `end` of an array at `out`. It is called from several threads at once.
    using Fill = std::function<void(void* out, std::size_t begin, std::size_t end)>;

    struct Range {
        std::uint32_t start = 0;
        std::uint32_t size = 0;
    };

    explicit Pool(gpu::Device& device) : device_(device) {}

    /// Finds room for an array, which `flush` will fill, unless `fill` is empty because a shader writes it.
    /// An item's size divides 16, or is a multiple of it.
    Range add(std::size_t count, std::size_t item_bytes, Fill fill);
    void release(Range range);

    /// Sizes the buffer and submits the arrays added since the last call. Returns how many bytes that was.
    std::size_t flush();

    /// How much of the greatest size that the device allows lies before the end of the last array.
    [[nodiscard]] double share_used() const { return static_cast<double>(end_) / static_cast<double>(most_quads()); }

    /// Null before the first `flush`.
    [[nodiscard]] const gpu::BufferPtr& buffer() const { return buffer_; }

private:
    /// An array that `flush` has yet to write.
    struct Upload {
        std::uint32_t start;
        std::size_t count;
        std::size_t item_bytes;
        Fill fill;
    };

    [[nodiscard]] std::size_t most_quads() const;

    /// Finds room for so many quads, and returns where it starts.
    std::uint32_t allocate(std::size_t size);

    /// Replaces the buffer if it is too small or far too large, and copies its content.
    void resize();

    gpu::Device& device_;
    gpu::BufferPtr buffer_;
    std::size_t end_ = 0;                                             ///< Nothing at or past this is in use.
    std::size_t flushed_ = 0;                                         ///< `end_` at the last flush.
    std::map<std::uint32_t, std::uint32_t> free_;                     ///< The free ranges before `end_`: start to size.
    std::set<std::pair<std::uint32_t, std::uint32_t>> free_by_size_;  ///< The same, as size and start.
    std::vector<Upload> pending_;
};

}  // namespace pickscope::render
