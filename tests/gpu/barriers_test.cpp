// Barriers order all that was asked for, and no more stages than ran.

#include "gpu/barriers.hpp"

#include <gtest/gtest.h>

#include <random>

namespace pickscope::test {
namespace {

using gpu::Use;

constexpr std::array<VkPipelineStageFlags2, 5> stages_of_use{
    VK_PIPELINE_STAGE_2_TRANSFER_BIT, VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT, VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT,
    VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT, VK_PIPELINE_STAGE_2_HOST_BIT};

TEST(Barriers, EveryCommandWaitsForEachThatCameBeforeARequest) {
    struct Command {
        VkPipelineStageFlags2 stages;
        int requests_before;
        VkMemoryBarrier2 barrier;
    };
    std::mt19937 random(1);
    for (int round = 0; round < 200; ++round) {
        // The first four stand for an earlier submission.
        std::vector<Command> commands;
        commands.reserve(24);
        for (std::size_t use = 0; use < 4; ++use) commands.push_back({stages_of_use[use], -1, {}});
        gpu::BarrierTracker tracker;
        for (int requests = 0; commands.size() < 24;) {
            const std::size_t use = random() % 7;
            if (use >= stages_of_use.size()) {
                tracker.request();
                ++requests;
                continue;
            }
            const Command command{stages_of_use[use], requests,
                                  tracker.before({Use(use)}).value_or(VkMemoryBarrier2{})};
            commands.push_back(command);
            for (auto earlier = commands.begin(); earlier->requests_before < requests; ++earlier) {
                ASSERT_TRUE(std::any_of(earlier + 1, commands.end(), [&](const Command& between) {
                    return (between.barrier.srcStageMask & earlier->stages) == earlier->stages &&
                           (between.barrier.dstStageMask & command.stages) == command.stages;
                }));
            }
        }
    }
}

TEST(Barriers, NameOnlyTheStagesOnEitherSideAndAreNotRepeated) {
    gpu::BarrierTracker tracker;
    ASSERT_TRUE(tracker.before({Use::compute}));
    EXPECT_FALSE(tracker.before({Use::compute}));
    tracker.request();
    tracker.request();
    const VkMemoryBarrier2 barrier = tracker.before({Use::compute}).value_or(VkMemoryBarrier2{});
    EXPECT_EQ(barrier.srcStageMask, VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT);
    EXPECT_EQ(barrier.srcAccessMask, VK_ACCESS_2_SHADER_WRITE_BIT);
    EXPECT_EQ(barrier.dstStageMask, VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT);
    EXPECT_FALSE(tracker.before({Use::compute}));
}

}  // namespace
}  // namespace pickscope::test
