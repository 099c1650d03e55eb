/// The window's life, and the programs that open one.
#include <fmt/core.h>

#include <fstream>
#include <future>

#include "gpu/counters.hpp"
#include "support/errors.hpp"
#include "viewer/desktop.hpp"

namespace pickscope::test {
namespace {

using Window = Opened;

/// Runs a program, acts on its window, closes that with the keyboard, and returns what it printed.
std::string output_with(const std::string& command, const std::string& actions) {
    auto output = std::async(std::launch::async, output_of, "timeout 300 " + command);
    DesktopWindow().xdotool(actions + " key ctrl+q");
    return output.get();
}

TEST_F(Window, MinimizedItDrawsNothing) {
    window_of(*user).set_minimized(true);
    user->wait_for_rest();
    const std::uint64_t frames = user->frames();
    front.set_color({1, 0, 0});
    user->wait_for_rest();
    EXPECT_EQ(user->frames(), frames);
    window_of(*user).set_minimized(false);
    user->wait_for([&] { return user->frames() > frames; });
}

TEST_F(Window, FramesNeverWaitForTheirOwnWork) {
    viewer->view().set_timing(false);
    user->wait_for_rest();
    const std::uint64_t frames = user->frames();
    const std::uint64_t stalls = gpu::counters.stalls;
    for (int i = 0; i < 10; ++i) {
        viewer->view().look_at({0.1 * i, 0, 5}, {0, 0, 0});
        viewer->tick();
    }
    EXPECT_EQ(user->frames(), frames + 10);
    EXPECT_EQ(gpu::counters.stalls, stalls);
}

TEST_F(Window, DroppedFilesLoadAndABadOneOnlyComplains) {
    write_square("dropped.obj");
    std::ofstream("broken.ply") << "ply\nformat nonsense\n";
    window_of(*user).drop({"broken.ply", "dropped.obj"}, [&] { viewer->tick(0.02); });
    user->find("Show dropped");
    user->wait_for([&] { return !user->sees("Stop loading"); }, "the error to take the place of the progress bar");
    EXPECT_EQ(scene.structure("dropped").count(Element::face), 4U);
    user->click_on("Dismiss error");
    EXPECT_FALSE(user->sees("Dismiss error"));

    std::filesystem::remove("screenshot-1.png");
    user->press("shift+p");
    EXPECT_TRUE(std::filesystem::exists("screenshot-1.png"));
}

TEST_F(Window, ExceptionsReachTheCallerAndItShowsAgain) {
    struct Mine : std::exception {};
    viewer->on_click([](const Click&) { throw Mine(); });
    EXPECT_THROW(user->click({500, 300}), Mine);
    viewer->add_panel("Broken", [](Panel& panel) { panel.slider("Upside down", 0, 1, -1); });
    EXPECT_TRUE(fails_with([&] { viewer->tick(); }, ErrorCode::invalid_argument, {"high"}));
    viewer->remove_panel("Broken");
    viewer->on_frame([&](double) { viewer->tick(); });
    EXPECT_TRUE(fails_with([&] { viewer->tick(); }, ErrorCode::invalid_argument, {"callback"}));
    EXPECT_TRUE(viewer->is_open());

    viewer->on_frame([](double) { throw Mine(); });
    EXPECT_THROW(viewer->show(), Mine);
    EXPECT_FALSE(viewer->is_open());
    int ticks = 0;
    viewer->on_frame([&](double) {
        if (++ticks == 3) viewer->close();
    });
    viewer->show();
    EXPECT_EQ(ticks, 3);

    EXPECT_TRUE(viewer->tick());
    EXPECT_EQ(viewer->view().selection().size(), 1U);
    Viewer second(scene, {.width = 200, .height = 100});
    EXPECT_EQ(second.screenshot().width, 200);
    second.close();
    EXPECT_FALSE(second.tick());
    DesktopWindow().ask_to_close();
    viewer->show();
    EXPECT_FALSE(viewer->is_open());
}

TEST_F(Window, AFrameWithNoWindowIsTheSamePicture) {
    // The rows above the status bar, which tells how long a frame took.
    const auto upper_part = [](const Image& image) {
        return std::vector(image.rgba.begin(), image.rgba.begin() + 4 * 1000 * 570);
    };
    Viewer embedded(headless());
    EXPECT_TRUE(fails_with([&] { return viewer->next_frame(); }, ErrorCode::invalid_argument, {"window"}));
    for (Viewer* one : {&*viewer, &embedded}) {
        one->send({.kind = EventKind::press, .position = {470, 280}});
        one->send({.kind = EventKind::release, .position = {470, 280}});
        one->send({.kind = EventKind::leave});
        one->set_tool(Tool::lasso);
    }
    ViewerFrame frame = embedded.next_frame();
    while (frame.wait) frame = embedded.next_frame();
    user->wait_for_rest();
    expect_selection(embedded.view().selection());
    EXPECT_TRUE(upper_part(*frame.image) == upper_part(user->screen()));

    // It moves into a window of its own, and keeps its selection.
    EXPECT_TRUE(embedded.tick());
    EXPECT_TRUE(fails_with([&] { return embedded.next_frame(); }, ErrorCode::invalid_argument, {"window"}));
    expect_selection(embedded.view().selection());
}

TEST(Programs, PrintedClicksAreThoseOfThePickCommand) {
    write_square("square.obj");
    for (const int scale : {1, 2}) {
        use_desktop(scale);
        const std::string flags = fmt::format(" square.obj --style=plain --size={}x{}", 600 * scale, 400 * scale);
        std::string actions = "@ 20 100 mousedown 1 @ 20 200 @ 20 100 mouseup 1";           // A drag, and back.
        actions += fmt::format(" @ {} {} mousedown 1 mouseup 1", 300 * scale, 47 * scale);  // The toolbar's lower rim.
        std::string pixels;
        for (const Pixel at : {Pixel{300, 110}, Pixel{220, 200}, Pixel{380, 210}, Pixel{580, 200}}) {
            actions += fmt::format(" @ {} {} mousedown 1 mouseup 1", scale * at.x, scale * at.y);
            pixels += fmt::format(" --at={},{}", scale * at.x, scale * at.y);
        }
        // All that comes before the position is exact; the drag leaves rounding errors in the camera.
        const std::string exact = " | sed 's/\"position.*//'";
        const std::string expected =
            output_of(fmt::format("{} pick{}{}{}", program("pickscope"), flags, pixels, exact));
        EXPECT_NE(expected.find("\"id\": 4"), std::string::npos) << expected;
        EXPECT_EQ(output_with(fmt::format("{}{} --print-picks{}", program("pickscope"), flags, exact), actions),
                  expected);
    }
}

TEST(Programs, TheDemoAndTheExampleOpenWindows) {
    use_desktop();
    const std::string demo = output_with(program("pickscope") + " --style=plain --print-picks", "@ 640 80 click 1");
    EXPECT_TRUE(demo.starts_with(R"({"x": 640, "y": 80, )")) << demo;
    EXPECT_TRUE(
        output_with(program("example_viewer_ripples"), "@ 640 360 click 1").starts_with("A stone falls on face"));
}

}  // namespace
}  // namespace pickscope::test
