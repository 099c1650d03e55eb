/// What must hold in every front end. It runs twice: with events that are sent, and with a real mouse in a window.
#include <cmath>
#include <thread>

#include "gpu/faults.hpp"
#include "support/errors.hpp"
#include "viewer/user.hpp"

namespace pickscope::test {
namespace {

using AnyFrontEnd = Opened;

TEST_F(AnyFrontEnd, ClicksSelectAddSubtractAndReachBehind) {
    std::vector<std::size_t> sizes;
    viewer->on_selection([&](const Selection& selection) { sizes.push_back(selection.size()); });
    const Vec2 a{470, 280};
    const Vec2 b{560, 350};
    user->click(a);
    expect_selection(only({hit_at(a)}));
    user->click(b, "shift");
    expect_selection(only({hit_at(a), hit_at(b)}));
    user->click(a, "ctrl");
    expect_selection(only({hit_at(b)}));

    const std::vector<Hit> layers = headless().pick_all(a[0], a[1]);
    ASSERT_EQ(layers.size(), 2U);
    for (const int layer : {1, 0}) {
        user->click(a, "alt");
        expect_selection(only({layers[layer]}));
    }
    user->click({500, 90});
    ASSERT_EQ(clicks.size(), 6U);
    EXPECT_FALSE(clicks.back().hit);
    EXPECT_EQ(sizes, (std::vector<std::size_t>{1, 2, 1, 1, 1, 0}));
}

TEST_F(AnyFrontEnd, ZoomAndPanKeepThePointUnderTheCursor) {
    for (const bool orthographic : {false, true}) {
        if (orthographic) user->press("o");
        EXPECT_EQ(camera().ortho.has_value(), orthographic);
        const Vec3 point = hit_at({570, 240}).position;
        const auto off = [&](double x, double y) {
            const Vec3 seen = viewer->view().viewpoint().project(point);
            return std::hypot(seen[0] - x - 0.5, seen[1] - y - 0.5);
        };
        const double size = camera().ortho.value_or(distance(camera().eye, point));
        user->wheel({570, 240}, 3);
        EXPECT_LT(camera().ortho.value_or(distance(camera().eye, point)), 0.7 * size);
        EXPECT_LT(off(570, 240), 1e-6);
        user->drag({{570, 240}, {540, 250}, {520, 290}}, "", MouseButton::right);
        EXPECT_LT(off(520, 290), 1e-6);
    }
}

TEST_F(AnyFrontEnd, TheCameraFliesWhereItIsSent) {
    const auto arrive = [&](const std::function<double()>& error) { user->wait_for([&] { return error() < 1e-9; }); };
    const Camera start = camera();
    user->press("ctrl+c");
    const Vec3 point = hit_at({570, 240}).position;
    user->click({570, 240});
    std::this_thread::sleep_for(std::chrono::milliseconds(400));  // As a slow frame would, between the two clicks.
    user->click({570, 240});
    arrive([&] { return distance(camera().target, point); });
    EXPECT_LT(distance(camera().eye, start.eye), 1e-9);

    user->press("Home");
    user->wait_for_rest();
    const Vec3 target = camera().target;
    EXPECT_LT(distance(target, {0, 0, 0}), 0.5 * distance(point, {0, 0, 0}));
    for (const Vec3& vertex : front.positions()) {
        const Vec3 seen = viewer->view().viewpoint().project(vertex);
        EXPECT_TRUE(seen[0] > 270 && seen[0] < 730 && seen[1] > 0 && seen[1] < 600) << "it fits between the sides";
    }
    const double range = distance(camera().eye, target);
    user->press("shift+x");
    arrive([&] { return distance(camera().eye, {target[0] - range, target[1], target[2]}); });
    user->press("ctrl+v");
    user->wait_for([&] { return camera() == start; });

    user->press("Escape");
    user->click_on("Camera");
    user->click_on("Up axis");
    user->click_on("Z");
    user->wait_for([&] { return camera().up == Vec3{0, 0, 1}; });
}

TEST_F(AnyFrontEnd, APanelOfTheProgramsOwn) {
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
    user->press("o h Enter");
    EXPECT_TRUE(on);
    EXPECT_NEAR(speed, 5, 0.2);
    EXPECT_EQ(std::tie(steps, shape, presses, changes, name), std::tuple(3, 2, 1, 7, "oh"));
    EXPECT_FALSE(camera().ortho) << "typing is no shortcut";
    EXPECT_TRUE(fails_with([&] { kept->text("late"); }, ErrorCode::removed));
}

TEST_F(AnyFrontEnd, ATextFieldIsEditedCopiedAndPasted) {
    std::string text = "abc";
    viewer->add_panel("Mine", [&](Panel& panel) { text = panel.input("Text", text); });
    user->click_on("Text");
    user->press("Home Delete ArrowRight x End Backspace y");
    EXPECT_EQ(text, "bxy");
    user->press("ctrl+a ctrl+x");
    EXPECT_EQ(text, "");
    user->press("z Enter");
    viewer->remove_panel("Mine");
    EXPECT_EQ(user->paste(), "bxy");
}

TEST_F(AnyFrontEnd, AnySizeIsSafe) {
    for (const Pixel size : {Pixel{1, 1}, Pixel{40, 500}, Pixel{701, 433}}) {
        user->resize(size.x, size.y);
        user->wait_for([&] { return viewer->view().width() == size.x && viewer->view().height() == size.y; });
    }
    EXPECT_FALSE(user->sees("Filter")) << "the sides make way in a narrow window";
    user->click({330, 200});
    EXPECT_EQ(clicks.at(0).hit.value().id, hit_at({330, 200}).id);
}

TEST_F(AnyFrontEnd, ItRefinesAtRestAndThenDrawsNothing) {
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
    EXPECT_TRUE(viewer->screenshot().rgba == user->screen().rgba);
    const std::uint64_t frames = user->frames();
    const ViewStats before = viewer->view().stats();
    for (int i = 0; i < 5; ++i) user->tick(0.05);
    EXPECT_EQ(user->frames(), frames);
    EXPECT_EQ(viewer->view().stats().dispatches, before.dispatches);

    std::thread([&] { back.set_visible(false); }).join();
    user->wait_for([&] { return user->frames() > frames; });
}

TEST_F(AnyFrontEnd, SlowFramesAreDraftsWhileMovingAndAnswersStayExact) {
    state_of(*viewer).slow_frame = 0;
    user->press("h");
    front.set_color({1, 0, 0});
    user->wait_for_rest();
    user->grab({{500, 300}});
    const ViewStats before = viewer->view().stats();
    const std::uint64_t frames = user->frames();
    for (const int x : {510, 520, 530}) user->move({1.0 * x, 310});
    EXPECT_EQ(user->frames(), frames + 3);
    EXPECT_EQ(viewer->view().stats().shading_passes, before.shading_passes) << "another view drew them";
    const Image finished = headless().render();
    EXPECT_FALSE(user->screen().rgba == finished.rgba);
    for (int x = 400; x < 600; x += 7) {
        EXPECT_EQ(viewer->view().pick(x, 300).value().position, hit_at({1.0 * x, 300}).position);
    }

    user->let_go({530, 310});
    user->move({5, 5});
    user->wait_for_screen(finished);
}

TEST_F(AnyFrontEnd, ItOutlivesALostDevice) {
    user->wait_for_rest();
    gpu::submission_fault.arm(0);
    front.set_color({1, 0, 0});
    user->find("Dismiss error");
    user->click({500, 300});
    EXPECT_EQ(clicks.at(0).hit.value().id, hit_at({500, 300}).id);
    user->wait_for_rest();
    EXPECT_TRUE(viewer->screenshot().rgba == user->screen().rgba);
}

class DisplayScale : public Opened, public testing::WithParamInterface<double> {
    void SetUp() override {
        const double scale = GetParam();
        open({.width = static_cast<int>(640 * scale), .height = static_cast<int>(400 * scale), .scale = scale});
    }
};

TEST_P(DisplayScale, ClickHoverBoxAndLassoAgreeWithThePicture) {
    const double s = GetParam();
    EXPECT_NEAR(user->find("Lasso")[0] - user->find("Box")[0], 32 * s, 1) << "the controls grow with the scale";

    // The picture on the screen is the headless one, pixel for pixel, where no panel covers it.
    user->wait_for_rest();
    const Image shown = user->screen();
    const Image drawn = headless().render();
    ASSERT_EQ(shown.rgba.size(), drawn.rgba.size());
    const auto from = static_cast<std::ptrdiff_t>(4 * shown.width * 80 * s);
    EXPECT_TRUE(std::equal(shown.rgba.begin() + from, shown.rgba.begin() + 3 * from, drawn.rgba.begin() + from));

    // Two neighbouring pixels on either side of an edge.
    Vec2 at{300 * s, 190 * s};
    View reference = headless();
    while (reference.pick(at[0], at[1]).value().id == reference.pick(at[0] + 1, at[1]).value().id) ++at[0];
    for (const Vec2 pixel : {at, Vec2{at[0] + 1, at[1]}}) {
        const Hit expected = hit_at(pixel);
        user->click(pixel, "shift");
        EXPECT_EQ(clicks.back().hit.value().id, expected.id);
        user->wait_for([&] { return viewer->view().hovered() == ElementRef(expected); });
    }
    user->press("2");
    user->drag({{260 * s, 150 * s}, {at[0] + 1, 220 * s}});
    expect_selection(reference.select_box(260 * s, 150 * s, at[0] + 1, 220 * s));
    user->press("3");
    const std::vector<Vec2> lasso{{270 * s, 140 * s}, {390 * s, 250 * s}, {380 * s, 150 * s}, {260 * s, 240 * s}};
    user->drag(lasso);
    expect_selection(reference.select_lasso(lasso));
}

INSTANTIATE_TEST_SUITE_P(Viewer, DisplayScale, testing::Values(1, 1.5, 2));

}  // namespace
}  // namespace pickscope::test
