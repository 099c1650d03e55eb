/// Works out the narrowest pipeline barriers for commands that only say where a barrier belongs.
#pragma once

#include <volk.h>

#include <array>
#include <cstdint>
#include <initializer_list>
#include <optional>

namespace pickscope::gpu {

/// The ways in which a command uses buffers.
enum class Use : std::uint8_t {
    transfer,
    compute,
    indirect,  ///< Reads the arguments of a dispatch or draw.
    drawing,   ///< The vertex and fragment shaders.
    host,      ///< Reads them once the submission is done.
};

/// A barrier is put off until the next command, whose stages are then known. It waits only for the stages that have
/// run, holds up only those of that command, and is left out if an earlier one already orders the two.
class BarrierTracker {
public:
    /// At first every stage may have run, in an earlier submission.
    BarrierTracker();

    /// All later commands must wait for all earlier ones, and see what they wrote.
    void request();

    /// Notes a command, and returns the barrier that must come before it, if any.
    [[nodiscard]] std::optional<VkMemoryBarrier2> before(std::initializer_list<Use> uses);

private:
    static constexpr std::size_t use_count = static_cast<std::size_t>(Use::host) + 1;

    /// Sets of uses, with a bit for each.
    unsigned since_request_ = 0;
    std::array<unsigned, use_count> awaited_{};  ///< For each use: those that it has yet to wait for.
};

/// The barrier that takes an image with one level from one layout to another, between the stages that use those.
VkImageMemoryBarrier2 layout_change(VkImage image, VkImageLayout from, VkImageLayout to, VkImageAspectFlags aspect);

}  // namespace pickscope::gpu
