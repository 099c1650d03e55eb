// Nothing calls Vulkan once the process is exiting.

#include <gtest/gtest.h>
#include <volk.h>

#include <cstdlib>
#include <pickscope/view.hpp>

namespace pickscope::test {
namespace {

template <class... Functions>
void make_fatal(Functions&... functions) {
    ((functions = nullptr), ...);
}

/// Exits with work in flight, and with a view that a static destructor frees.
[[noreturn]] void draw_and_exit() {
    // With no cache, lavapipe is still compiling the pick's shader when the process exits.
    setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
    static Scene scene;
    static View view(scene, {64, 64});
    scene.add_points("points", {{0, 0, 0}, {1, 1, 1}});
    static_cast<void>(view.render());
    view.look_at({0, 0, 9}, {0, 0, 0});
    static_cast<void>(view.pick_async(32, 32));

    // This handler is the first to run.
    std::atexit([] {
        make_fatal(vkQueueWaitIdle, vkDeviceWaitIdle, vkWaitForFences, vkGetFenceStatus, vkGetPipelineCacheData,
                   vkResetCommandPool, vkResetDescriptorPool, vkDestroyBuffer, vkDestroyBufferView, vkDestroyImage,
                   vkDestroyImageView, vkFreeMemory);
    });
    std::exit(7);
}

TEST(Exit, MakesNoVulkanCall) {
    GTEST_FLAG_SET(death_test_style, "threadsafe");
    EXPECT_EXIT(draw_and_exit(), testing::ExitedWithCode(7), "");
}

}  // namespace
}  // namespace pickscope::test
