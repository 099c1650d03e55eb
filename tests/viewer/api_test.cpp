/// What a viewer does with no display, which is the same in a build without a window.
#include <cmath>
#include <cstdlib>
#include <pickscope/pickscope.hpp>
#include <thread>

#include "support/errors.hpp"

namespace pickscope::test {
namespace {

TEST(Viewer, WithNoDisplayTheErrorPointsToRender) {
    unsetenv("DISPLAY");
    unsetenv("WAYLAND_DISPLAY");
    Viewer viewer((Scene()));
    EXPECT_TRUE(fails_with([&] { show(Scene()); }, ErrorCode::no_display, {"pickscope render"}));
    EXPECT_TRUE(fails_with([&] { viewer.tick(); }, ErrorCode::no_display, {"View::render"}));
    EXPECT_FALSE(viewer.is_open());
    viewer.view().resize(32, 16);
    EXPECT_EQ(viewer.screenshot(false).rgba.size(), 4U * 32 * 16);
}

TEST(Viewer, RefusesBadArgumentsAndOtherThreads) {
    const Scene scene;
    Viewer viewer(scene);
    const std::vector<std::pair<std::function<void()>, const char*>> calls{
        {[&] { show(scene, {.width = -1}); }, "width"},
        {[&] { show(scene, {.scale = NAN}); }, "scale"},
        {[&] { viewer.tick(-1); }, "timeout"},
        {[&] { viewer.add_panel("", [](Panel&) {}); }, "title"},
        {[&] { viewer.add_panel("a", {}); }, "build"},
        {[&] { viewer.remove_panel("absent"); }, "absent"},
        {[&] { viewer.set_pick_options({.radius = 500}); }, "radius"},
        {[&] { viewer.set_tool(static_cast<Tool>(40)); }, "tool"},
    };
    for (const auto& [call, word] : calls) EXPECT_TRUE(fails_with(call, ErrorCode::invalid_argument, {word}));
    std::thread([&] {
        EXPECT_TRUE(fails_with([&] { viewer.tick(); }, ErrorCode::invalid_argument, {"thread"}));
    }).join();
}

}  // namespace
}  // namespace pickscope::test
