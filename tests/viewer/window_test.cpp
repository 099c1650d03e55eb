/// The panels, the window's life, and the programs that open one.
#include <fmt/core.h>

#include <fstream>
#include <future>
#include <thread>

#include "gpu/faults.hpp"
#include "support/errors.hpp"
#include "viewer/desktop.hpp"
#include "viewer/state.hpp"

namespace pickscope::test {
namespace {

using Window = Windowed;

void write_square(const std::string& path) {
    std::ofstream(path) << "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0.5 0.5 0.2\nf 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\n";
}

/// Runs a program, acts on its window, closes that with the keyboard, and returns what it printed.
std::string output_with(const std::string& command, const std::string& actions) {
    auto output = std::async(std::launch::async, output_of, "timeout 300 " + command);
    DesktopWindow().xdotool(actions + " key ctrl+q");
    return output.get();
}

TEST_F(Window, TogglingAGroupHidesItsMembers) {
    user->click_on("Show upper");
    EXPECT_TRUE(front.visible());
    EXPECT_FALSE(front.shown());
    user->click({500, 300});
    EXPECT_EQ(clicks.at(0).hit.value().structure, back);
    EXPECT_EQ(clicks.at(0).hit.value().id, hit_at({500, 300}).id);
    user->click_on("Show upper");
    EXPECT_TRUE(front.shown());
}

TEST_F(Window, AGroupWithNoStructureStartsFolded) {
    scene.add_group("hip").add(scene.add_group("knee"));
    user->find("hip");
    EXPECT_FALSE(user->sees("knee"));
    user->click_on("hip");
    EXPECT_TRUE(user->sees("knee"));
}

TEST_F(Window, TheTreeFindsOneOfTenThousand) {
    Group dust = scene.add_group("dust");
    dust.set_visible(false);
    for (int i = 0; i < 10000; ++i) dust.add(scene.add_points(fmt::format("Grain {}", i), {{0, 0, 1.0 * i}}, {1.0}));
    user->click_on("dust");
    EXPECT_TRUE(user->sees("Grain 0"));
    EXPECT_FALSE(user->sees("Grain 100"));
    user->click_on("Filter");
    user->press("g r a i n space 9 8 7 6");
    EXPECT_TRUE(user->sees("dust"));
    EXPECT_FALSE(user->sees("upper"));
    user->click_on("Show Grain 9876");
    EXPECT_FALSE(scene.structure("Grain 9876").visible());
}

TEST_F(Window, PanelsEditStylesQuantitiesAndTheLook) {
    std::vector<double> values(front.count(Element::face));
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = static_cast<double>(i);
    const Quantity heat = front.add_scalar("heat", values, Element::face);
    user->click_on("Smooth");
    EXPECT_TRUE(front.smooth());
    user->click_on("Opacity");
    EXPECT_NEAR(front.opacity(), 0.5, 0.02);
    user->click_on("Material");
    user->click_on("jade");
    EXPECT_EQ(front.matcap(), "jade");
    front.set_opacity(1);

    user->click_on("Structure");
    user->click_on("Show heat");
    EXPECT_TRUE(heat.visible());
    const Vec2 middle = user->find("Histogram");
    user->drag({{middle[0] + 100, middle[1]}, middle});
    EXPECT_EQ(heat.range()[0], 0);
    EXPECT_NEAR(heat.range()[1], 71.5, 1);
    user->click_on("Colour map");
    user->click_on("turbo");
    EXPECT_EQ(heat.colormap().name, "turbo");

    user->click_on("Timings");
    user->click_on("Time each pass");
    user->drag({{500, 300}, {520, 300}});
    user->wait_for([&] { return !viewer->view().timings().empty(); });
    user->find(viewer->view().timings().front().name);
    user->click_on("Timings");
    user->click_on("Look");
    user->click_on("Filmic");
    EXPECT_EQ(viewer->view().look().tone_map, ToneMap::filmic);
}

TEST_F(Window, APanelOfTheProgramsOwn) {
    bool on = false;
    double speed = 0;
    int steps = 0;
    int shape = 0;
    int presses = 0;
    int changes = 0;
    std::string name;
    std::optional<Panel> kept;
    viewer->add_panel("Mine", [&](Panel& panel) {
        panel.text("100%s of ##anything");
        on = panel.checkbox("On", on);
        speed = panel.slider("Speed", speed, 0, 10);
        steps = panel.slider_int("Steps", steps, 0, 6);
        shape = panel.combo("Shape", shape, {"cube", "", "ball"});
        name = panel.input("Name", name);
        panel.separator();
        panel.button("");
        if (panel.button("Go")) ++presses;
        if (panel.changed()) ++changes;
        kept = panel;
    });
    for (const char* label : {"On", "Speed", "Steps", "Shape", "ball", "Go", "Name"}) user->click_on(label);
    user->press("o h Return");
    EXPECT_TRUE(on);
    EXPECT_NEAR(speed, 5, 0.2);
    EXPECT_EQ(std::tie(steps, shape, presses, changes, name), std::tuple(3, 2, 1, 7, "oh"));
    EXPECT_FALSE(camera().ortho) << "typing is no shortcut";
    EXPECT_TRUE(fails_with([&] { kept->text("late"); }, ErrorCode::removed));
}

TEST_F(Window, ResizingAndMinimizingAreSafe) {
    for (const Pixel size : {Pixel{1, 1}, Pixel{40, 500}, Pixel{701, 433}}) {
        user->window().resize(size.x, size.y);
        user->wait_for([&] { return viewer->view().width() == size.x && viewer->view().height() == size.y; });
    }
    EXPECT_FALSE(user->sees("Filter")) << "the sides make way in a narrow window";
    user->click({330, 200});
    EXPECT_EQ(clicks.at(0).hit.value().id, hit_at({330, 200}).id);

    user->window().set_minimized(true);
    user->wait_for_rest();
    const std::uint64_t frames = user->frames();
    front.set_color({1, 0, 0});
    user->wait_for_rest();
    EXPECT_EQ(user->frames(), frames);
    user->window().set_minimized(false);
    user->wait_for([&] { return user->frames() > frames; });
}

TEST_F(Window, ItRefinesAtRestAndThenDrawsNothing) {
    Look look;
    look.samples = 4;
    viewer->view().set_look(look);
    user->press("h");
    View reference = headless();
    reference.set_look(look);
    const Image finished = reference.render();
    user->wait_for_screen(finished);
    EXPECT_TRUE(viewer->screenshot(false).rgba == finished.rgba);

    user->press("h");
    user->wait_for_rest();
    EXPECT_TRUE(viewer->screenshot().rgba == user->window().pixels().rgba);
    const std::uint64_t frames = user->frames();
    const ViewStats before = viewer->view().stats();
    for (int i = 0; i < 5; ++i) viewer->tick(0.05);
    EXPECT_EQ(user->frames(), frames);
    EXPECT_EQ(viewer->view().stats().dispatches, before.dispatches);

    std::thread([&] { back.set_visible(false); }).join();
    user->wait_for([&] { return user->frames() > frames; });
}

TEST_F(Window, SlowFramesAreDraftsWhileMovingAndAnswersStayExact) {
    viewer::state_of(*viewer).slow_frame = 0;
    user->press("h");
    front.set_color({1, 0, 0});
    user->wait_for_rest();
    user->act("@ 500 300 mousedown 1");
    const ViewStats before = viewer->view().stats();
    const std::uint64_t frames = user->frames();
    for (const int x : {510, 520, 530}) user->move({1.0 * x, 310});
    EXPECT_EQ(user->frames(), frames + 3);
    EXPECT_EQ(viewer->view().stats().shading_passes, before.shading_passes) << "another view drew them";
    const Image finished = headless().render();
    EXPECT_FALSE(user->window().pixels().rgba == finished.rgba);
    for (int x = 400; x < 600; x += 7) {
        EXPECT_EQ(viewer->view().pick(x, 300).value().position, hit_at({1.0 * x, 300}).position);
    }

    user->act("mouseup 1 @ 5 5");
    user->wait_for_screen(finished);
}

TEST_F(Window, DroppedFilesLoadAndABadOneOnlyComplains) {
    write_square("dropped.obj");
    std::ofstream("broken.ply") << "ply\nformat nonsense\n";
    user->window().drop({"broken.ply", "dropped.obj"}, [&] { viewer->tick(0.02); });
    user->find("Show dropped");
    user->wait_for([&] { return !user->sees("Stop loading"); }, "the error to take the place of the progress bar");
    EXPECT_EQ(scene.structure("dropped").count(Element::face), 4U);
    user->click_on("Dismiss error");
    EXPECT_FALSE(user->sees("Dismiss error"));

    std::filesystem::remove("screenshot-1.png");
    user->press("shift+p");
    EXPECT_TRUE(std::filesystem::exists("screenshot-1.png"));
}

TEST_F(Window, ItOutlivesALostDevice) {
    user->wait_for_rest();
    gpu::submission_fault.arm(0);
    front.set_color({1, 0, 0});
    user->find("Dismiss error");
    user->click({500, 300});
    EXPECT_EQ(clicks.at(0).hit.value().id, hit_at({500, 300}).id);
    user->wait_for_rest();
    EXPECT_TRUE(viewer->screenshot().rgba == user->window().pixels().rgba);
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
