/// What a viewer does before it opens, which is the same in a build without the viewer.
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

TEST(Viewer, RefusesBadEvents) {
    Viewer viewer((Scene()));
    const auto refuses = [&](const Event& event, const char* field) {
        return fails_with([&] { viewer.send(event); }, ErrorCode::invalid_argument, {field});
    };
    EXPECT_TRUE(refuses({.kind = static_cast<EventKind>(11)}, "kind"));
    EXPECT_TRUE(refuses({.kind = EventKind::press, .button = static_cast<MouseButton>(3)}, "button"));
    EXPECT_TRUE(refuses({.position = {NAN, 0}}, "position"));
    EXPECT_TRUE(refuses({.position = {0, 1e9}}, "position"));
    EXPECT_TRUE(refuses({.kind = EventKind::wheel, .notches = HUGE_VAL}, "notches"));
    EXPECT_TRUE(refuses({.kind = EventKind::key_down}, "key"));
    EXPECT_TRUE(refuses({.kind = EventKind::text, .text = "\xff"}, "text"));
    EXPECT_TRUE(refuses({.kind = EventKind::resize, .width = 0, .height = 1}, "width"));
    EXPECT_TRUE(refuses({.kind = EventKind::resize, .width = 1, .height = 16385}, "height"));
    EXPECT_TRUE(refuses({.kind = EventKind::resize, .width = 1, .height = 1, .scale = NAN}, "scale"));
    EXPECT_TRUE(refuses({.time = NAN}, "time"));

    for (int i = 0; i < 100'000; ++i) viewer.send({});
    EXPECT_TRUE(fails_with([&] { viewer.send({}); }, ErrorCode::limit, {"next_frame"}));
}

}  // namespace
}  // namespace pickscope::test
