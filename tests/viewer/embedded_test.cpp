/// What a front end of the program's own is told, and the events that only such a one sends.
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include "support/errors.hpp"
#include "viewer/user.hpp"

namespace pickscope::test {
namespace {

class Embedded : public Opened {
protected:
    ViewerFrame after(const std::vector<Event>& events) {
        for (const Event& event : events) viewer->send(event);
        return viewer->next_frame();
    }

    ViewerFrame after_key(const std::string& key, bool ctrl = false) {
        viewer->send({.kind = EventKind::key_down, .key = key, .ctrl = ctrl});
        viewer->send({.kind = EventKind::key_up, .key = key});
        return viewer->next_frame();
    }

    static Event at(EventKind kind, Vec2 position, std::optional<double> time = {}) {
        return {.kind = kind, .position = position, .time = time};
    }

    static Event of(EventKind kind, const std::string& text = "") { return {.kind = kind, .text = text}; }

    static Event resized(int width, int height, double scale = 1) {
        return {.kind = EventKind::resize, .width = width, .height = height, .scale = scale};
    }
};

std::array<int, 3> color_at(const Image& image, int x, int y) {
    const std::uint8_t* pixel = &image.rgba.at(std::size_t{4} * (y * image.width + x));
    return {pixel[0], pixel[1], pixel[2]};
}

TEST_F(Embedded, ItNeverCallsGlfw) {
    // With no display, GLFW reports an error for starting, and for any call before that.
    static int errors = 0;
    unsetenv("DISPLAY");
    unsetenv("WAYLAND_DISPLAY");
    glfwSetErrorCallback([](int, const char*) { ++errors; });
    viewer->close();
    EXPECT_TRUE(viewer->next_frame().closed);
    user->click({470, 280});
    user->press("ctrl+c ctrl+v");
    EXPECT_EQ(viewer->screenshot().width, 1000);
    EXPECT_EQ(errors, 0);

    EXPECT_TRUE(fails_with([&] { viewer->tick(); }, ErrorCode::no_display));
    EXPECT_GT(errors, 0);
    EXPECT_TRUE(viewer->is_open()) << "a window that cannot open leaves it as it was";
    glfwSetErrorCallback(nullptr);
}

TEST_F(Embedded, AtRestItAsksForNothingAndRepeatsItsImage) {
    user->wait_for_rest();
    const ViewerFrame first = viewer->next_frame();
    EXPECT_FALSE(first.changed);
    EXPECT_FALSE(first.wait);
    EXPECT_EQ(viewer->next_frame().image, first.image);
    const Image kept = *first.image;

    front.set_color({1, 0, 0});
    const ViewerFrame second = viewer->next_frame();
    EXPECT_TRUE(second.changed);
    EXPECT_EQ(color_at(*second.image, 500, 300), color_at(headless().render(), 500, 300));
    EXPECT_NE(color_at(*second.image, 500, 300), color_at(kept, 500, 300));
    EXPECT_TRUE(first.image->rgba == kept.rgba) << "a later frame leaves an earlier one alone";

    user->wait_for_rest();
    viewer->on_frame([](double) {});
    EXPECT_LE(viewer->next_frame().wait.value(), 1.0 / 60);
}

TEST_F(Embedded, ItAsksAgainForAFileAndForAMessageThatRunsOut) {
    user->wait_for_rest();
    write_square("loaded.obj");
    viewer->load("loaded.obj");
    user->find("Show loaded");
    user->wait_for_rest();
    viewer->notify("Hello");
    user->find("Dismiss note");
    user->wait_for([&] { return !user->sees("Dismiss note"); }, "the note to run out");
}

TEST_F(Embedded, AResizeSetsTheSizeAndTheScale) {
    const double gap = user->find("Lasso")[0] - user->find("Box")[0];
    const ViewerFrame frame = after({resized(900, 500, 2)});
    EXPECT_EQ(std::pair(frame.image->width, frame.image->height), std::pair(900, 500));
    EXPECT_EQ(frame.image->rgba.size(), 4U * 900 * 500);
    EXPECT_NEAR(user->find("Lasso")[0] - user->find("Box")[0], 2 * gap, 1);

    // A click is in the pixels of the size that came before it.
    const Hit expected = hit_at({450, 250});
    after({at(EventKind::press, {450, 250}), at(EventKind::release, {450, 250}), resized(300, 200)});
    EXPECT_EQ(clicks.at(0).hit.value().id, expected.id);
}

TEST_F(Embedded, TheCursorFollowsWhatIsUnderIt) {
    EXPECT_EQ(after({at(EventKind::move, {500, 300})}).cursor, CursorShape::arrow);
    EXPECT_EQ(after_key("3").cursor, CursorShape::crosshair);
    EXPECT_EQ(after({at(EventKind::move, user->find("Filter"))}).cursor, CursorShape::text);
    EXPECT_EQ(after({at(EventKind::move, user->find("Structure"))}).cursor, CursorShape::arrow);
    after_key("6");
    EXPECT_EQ(after({at(EventKind::move, user->find("Handle 0"))}).cursor, CursorShape::hand);
}

TEST_F(Embedded, TheClipboardPassesThroughTheFrontEnd) {
    EXPECT_EQ(after_key("C", true).copied, views_to_json({viewer->view().viewpoint()}));
    EXPECT_FALSE(viewer->next_frame().copied);

    Viewpoint other = viewer->view().viewpoint();
    other.camera.eye = {3, 1, 2};
    after({of(EventKind::clipboard, views_to_json({other}))});
    after_key("v", true);
    user->wait_for([&] { return distance(camera().eye, {3, 1, 2}) < 1e-9; });

    after({of(EventKind::clipboard, "größer")});
    EXPECT_EQ(user->paste(), "größer");
}

TEST_F(Embedded, TextNeedsNoKeys) {
    std::string text;
    viewer->add_panel("Mine", [&](Panel& panel) { text = panel.input("Text", text); });
    user->click_on("Text");
    after({of(EventKind::text, "αβ 3")});
    EXPECT_EQ(text, "αβ 3");
}

TEST_F(Embedded, TheToolsShowWhatTheyDo) {
    // Each line is in the accent colour, which is blue, and the grids are made red.
    for (Structure grid : {front, back}) grid.set_color({1, 0, 0});
    const auto is_blue = [&](int x, int y) {
        const std::array color = color_at(user->screen(), x, y);
        return color[2] > color[0] + 60;
    };
    user->press("3");
    user->grab({{420, 220}, {560, 220}, {560, 330}});
    EXPECT_TRUE(is_blue(490, 220) && is_blue(560, 270) && is_blue(490, 275));
    EXPECT_FALSE(is_blue(530, 250) || is_blue(420, 330));
    user->press("Escape 4");
    user->let_go({500, 300});
    EXPECT_EQ(viewer->view().selection().size(), 0U);
    EXPECT_TRUE(is_blue(520, 300) && is_blue(500, 280)) << "the brush has a radius of 20";
    EXPECT_FALSE(is_blue(510, 300) || is_blue(490, 220));
}

TEST_F(Embedded, LosingTheFocusLetsGoOfEverything) {
    user->press("4");
    user->grab({{450, 300}, {550, 300}});
    EXPECT_GT(viewer->view().selection().size(), 0U);
    after({of(EventKind::focus_lost), at(EventKind::move, {550, 380})});
    EXPECT_EQ(viewer->view().selection().size(), 0U);
    EXPECT_FALSE(viewer->mouse().left);

    const Camera start = camera();
    user->hold("ArrowLeft", true);
    EXPECT_NE(camera(), start);
    after({of(EventKind::focus_lost)});
    const Camera stopped = camera();
    user->wait_for_rest();
    EXPECT_EQ(camera(), stopped);

    const Vec2 eye = user->find("Show back");
    after({at(EventKind::press, eye), of(EventKind::focus_lost)});
    user->wait_for_rest();
    EXPECT_TRUE(back.visible());
    user->click(eye);
    EXPECT_FALSE(back.visible());
}

TEST_F(Embedded, LeavingEndsTheHoverButNotADrag) {
    user->move({470, 280});
    user->wait_for([&] { return viewer->view().hovered().has_value(); });
    after({of(EventKind::leave)});
    EXPECT_FALSE(viewer->view().hovered());

    // No move comes between the press and the release.
    viewer->set_tool(Tool::box);
    after({at(EventKind::press, {480, 260}), of(EventKind::leave), at(EventKind::release, {1200, 700})});
    expect_selection(headless().select_box(480, 260, 1200, 700));
}

TEST_F(Embedded, TheTimesOfClicksSayWhetherTheyAreDouble) {
    const Camera start = camera();
    const Vec3 point = hit_at({570, 240}).position;
    const auto click = [&](double time) {
        after({at(EventKind::press, {570, 240}, time), at(EventKind::release, {570, 240}, time)});
        user->wait_for_rest();
    };
    viewer->send(at(EventKind::press, {570, 240}, 10));
    viewer->send(at(EventKind::release, {570, 240}, 10));
    click(11);
    EXPECT_EQ(camera(), start);
    click(11.2);
    EXPECT_LT(distance(camera().target, point), 1e-9);
}

TEST_F(Embedded, ClosingIsReportedOnceAndItOpensAgain) {
    const std::array<std::function<ViewerFrame()>, 2> ways{[&] { return after_key("q", true); },
                                                           [&] {
                                                               viewer->close();
                                                               return viewer->next_frame();
                                                           }};
    for (const auto& close : ways) {
        EXPECT_TRUE(viewer->is_open());
        const ViewerFrame last = close();
        EXPECT_TRUE(last.closed && !last.wait && !viewer->is_open());
        EXPECT_EQ(last.image->width, 1000);
        const ViewerFrame first = viewer->next_frame();
        EXPECT_TRUE(first.changed && !first.closed);
    }
}

TEST_F(Embedded, ACallbackThatThrowsLosesNoEventAndNoFrame) {
    struct Mine : std::exception {};
    viewer->on_click([](const Click&) { throw Mine(); });
    viewer->send(at(EventKind::press, {470, 280}));
    viewer->send(at(EventKind::release, {470, 280}));
    EXPECT_THROW(after_key("3"), Mine);
    EXPECT_TRUE(viewer->next_frame().changed);
    EXPECT_EQ(viewer->tool(), Tool::lasso);

    // This one runs after the drawing.
    user->press("h");
    user->wait_for_rest();
    viewer->on_selection([](const Selection&) { throw Mine(); });
    viewer->view().selection().clear();
    EXPECT_THROW(user->tick(), Mine);
    EXPECT_TRUE(viewer->next_frame().changed);

    viewer->on_frame([&](double) { user->tick(); });
    EXPECT_TRUE(fails_with([&] { user->tick(); }, ErrorCode::invalid_argument, {"callback"}));
}

TEST_F(Embedded, LateInputPicksInTheFrameThatWasOnTheScreen) {
    const auto on = [](std::uint64_t frame, EventKind kind, Vec2 position) {
        return Event{.kind = kind, .position = position, .frame = frame};
    };
    const std::uint64_t seen = after({}).number;
    const Hit aimed_at = hit_at({470, 280});
    const Selection boxed = headless().select_box(400, 250, 480, 300, {.mode = viewer->select_mode()});

    Camera moved = camera();
    moved.eye[0] += 0.5;
    moved.target[0] += 0.5;
    viewer->view().set_camera(moved);
    const std::uint64_t latest = after({resized(1100, 640)}).number;
    ASSERT_GT(latest, seen);
    ASSERT_NE(hit_at({470, 280}).id, aimed_at.id);

    after({on(seen, EventKind::press, {470, 280}), on(latest, EventKind::release, {470, 280})});
    expect_selection(only({aimed_at}));
    viewer->set_tool(Tool::box);
    after({on(seen, EventKind::press, {400, 250}), on(seen, EventKind::release, {480, 300})});
    expect_selection(boxed);
    viewer->set_tool(Tool::pick);
    after({on(latest, EventKind::press, {520, 320}), on(latest, EventKind::release, {520, 320})});
    expect_selection(only({hit_at({520, 320})}));
    EXPECT_EQ(camera(), moved);
}

TEST_F(Embedded, TheErrorOfAConfinedFileLeavesOutItsFolder) {
    viewer->load("/no/such/folder/missing.obj", true);
    user->wait_for([&] { return !state_of(*viewer).messages.current().empty(); });
    const std::string text = state_of(*viewer).messages.current().front().text;
    EXPECT_NE(text.find("missing.obj"), std::string::npos) << text;
    EXPECT_EQ(text.find("such/folder"), std::string::npos) << text;
}

TEST_F(Embedded, OnSaveGetsATemporaryFile) {
    std::filesystem::path file;
    Image image;
    viewer->on_save([&](const std::filesystem::path& path) {
        file = path;
        image = load_image(path);
    });
    after_key("p");
    ASSERT_EQ(file.filename(), "screenshot.png");
    EXPECT_TRUE(image.rgba == viewer->screenshot(false).rgba);
    EXPECT_FALSE(exists(file.parent_path()));
}

TEST_F(Embedded, AScreenshotTakesNoFrameAway) {
    user->press("h");
    user->wait_for_rest();
    front.set_color({1, 0, 0});
    const Image shot = viewer->screenshot();
    const ViewerFrame frame = viewer->next_frame();
    EXPECT_TRUE(frame.changed);
    EXPECT_TRUE(frame.image->rgba == shot.rgba);
}

}  // namespace
}  // namespace pickscope::test
