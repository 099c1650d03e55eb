/// The mouse and keys in a real window, against the answers of a view that has none.
#include <fmt/core.h>

#include <cmath>
#include <fstream>
#include <numbers>
#include <thread>

#include "viewer/desktop.hpp"

namespace pickscope::test {
namespace {

using Mouse = Windowed;

double distance(const Vec3& a, const Vec3& b) { return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]); }

Selection only(const Scene& scene, const std::vector<Hit>& hits) {
    Selection selection(scene);
    for (const Hit& hit : hits) selection.add(hit);
    return selection;
}

/// The clipboard, through a text field of the window itself.
std::string pasted(Viewer& viewer, User& user) {
    std::string text;
    viewer.add_panel("Scratch", [&](Panel& panel) { text = panel.input("Pasted", text); });
    viewer.tick();
    user.click_on("Pasted");
    user.press("ctrl+v Return");
    viewer.remove_panel("Scratch");
    return text;
}

TEST_F(Mouse, ClicksSelectAddSubtractAndReachBehind) {
    std::vector<std::size_t> sizes;
    viewer->on_selection([&](const Selection& selection) { sizes.push_back(selection.size()); });
    const Vec2 a{470, 280};
    const Vec2 b{560, 350};
    user->click(a);
    expect_selection(only(scene, {hit_at(a)}));
    user->click(b, "shift");
    expect_selection(only(scene, {hit_at(a), hit_at(b)}));
    user->click(a, "ctrl");
    expect_selection(only(scene, {hit_at(b)}));

    const std::vector<Hit> layers = headless().pick_all(a[0], a[1]);
    ASSERT_EQ(layers.size(), 2U);
    for (const int layer : {1, 0}) {
        user->click(a, "alt");
        expect_selection(only(scene, {layers[layer]}));
    }
    user->click({500, 90});
    ASSERT_EQ(clicks.size(), 6U);
    EXPECT_FALSE(clicks.back().hit);
    EXPECT_EQ(sizes, (std::vector<std::size_t>{1, 2, 1, 1, 1, 0}));
}

TEST_F(Mouse, ADragIsNoClickAndPanelsKeepTheirs) {
    const Camera before = camera();
    user->drag({{500, 300}, {560, 330}, {500, 300}});
    user->drag({{500, 300}, {560, 330}});
    EXPECT_GT(distance(camera().eye, before.eye), 1);
    EXPECT_NEAR(distance(camera().eye, camera().target), distance(before.eye, before.target), 1e-9);
    EXPECT_EQ(camera().up, before.up);

    viewer->view().look_at({0, 0, 0.9}, {0, 0, 0});
    const Camera close = camera();
    const Vec2 panel = user->find("back");
    EXPECT_EQ(hit_at(panel).structure, front);
    user->click(panel);
    user->drag({user->find("Structure"), {500, 300}});
    user->act(fmt::format("@ {} {} click 4", std::floor(panel[0]), std::floor(panel[1])));
    EXPECT_TRUE(clicks.empty());
    EXPECT_EQ(viewer->view().selection().size(), 0U);
    EXPECT_EQ(camera(), close);
}

TEST_F(Mouse, HoverOutlinesWithoutDrawingGeometry) {
    std::vector<std::optional<Hit>> reported;
    viewer->on_hover([&](const std::optional<Hit>& hit) { reported.push_back(hit); });
    user->wait_for_rest();
    const Image plain = user->window().pixels();
    const ViewStats before = viewer->view().stats();
    for (const Vec2 at : {Vec2{470, 280}, Vec2{560, 350}}) {
        const ElementRef expected = hit_at(at);
        user->move(at);
        user->wait_for([&] { return viewer->view().hovered() == expected; });
    }
    user->wait_for_rest();
    EXPECT_NE(user->window().pixels().rgba, plain.rgba);
    user->move(user->find("Structure"));
    EXPECT_FALSE(viewer->view().hovered());
    ASSERT_EQ(reported.size(), 3U);
    EXPECT_FALSE(reported.back());
    EXPECT_EQ(viewer->view().stats().geometry_passes, before.geometry_passes);
}

TEST_F(Mouse, RegionToolsUseTheKindAndMode) {
    const Camera before = camera();
    user->click_on("Box");
    user->click_on("Through");
    user->click_on("Element");
    user->click_on("Vertices");
    user->drag({{420, 220}, {480, 260}, {560, 330}});
    const SelectOptions options{SelectMode::through, Element::vertex};
    Selection expected = headless().select_box(420, 220, 560, 330, options);
    EXPECT_GT(expected.indices(back).size(), 0U);
    expect_selection(expected);

    user->press("3");
    const std::vector<Vec2> lasso{{450, 200}, {600, 240}, {500, 280}, {590, 390}, {440, 340}};
    user->drag(lasso, "ctrl");
    expected.subtract(headless().select_lasso(lasso, options));
    expect_selection(expected);

    // The brush leaves no gap, however far the mouse jumps.
    user->press("4");
    user->drag({{400, 380}, {600, 380}});
    expected.add(headless().select_box(400, 360, 601, 400, options));
    for (const double x : {400, 600}) expected.add(headless().select_brush(x, 380, 20, options));
    expect_selection(expected);
    EXPECT_EQ(camera(), before);

    for (const char* file : {"selection-1.json", "selection-1.csv"}) std::filesystem::remove(file);
    user->click_on("Save JSON");
    expect_selection(Selection::load(scene, "selection-1.json"));
    user->click_on("Export CSV");
    std::ifstream table("selection-1.csv");
    EXPECT_EQ(std::count(std::istreambuf_iterator<char>(table), {}, '\n'), expected.size() + 1);
}

TEST_F(Mouse, RaysAndPixelsShareOneSelection) {
    user->click({470, 280});
    user->click_on("Ray");
    user->click({560, 350}, "shift");
    expect_selection(only(scene, {hit_at({470, 280}), hit_at({560, 350})}));
    EXPECT_GT(clicks.at(0).hit.value().frame, 0U);
    EXPECT_EQ(clicks.at(1).hit.value().frame, 0U);
}

TEST_F(Mouse, ZoomAndPanKeepThePointUnderTheCursor) {
    for (const bool orthographic : {false, true}) {
        if (orthographic) user->press("o");
        EXPECT_EQ(camera().ortho.has_value(), orthographic);
        const Vec3 point = hit_at({570, 240}).position;
        const auto off = [&](double x, double y) {
            const Vec3 seen = viewer->view().viewpoint().project(point);
            return std::hypot(seen[0] - x - 0.5, seen[1] - y - 0.5);
        };
        const double size = camera().ortho.value_or(distance(camera().eye, point));
        user->act("@ 570 240 click --repeat 3 --delay 1 4");
        EXPECT_LT(camera().ortho.value_or(distance(camera().eye, point)), 0.7 * size);
        EXPECT_LT(off(570, 240), 1e-6);
        user->drag({{570, 240}, {540, 250}, {520, 290}}, "", 3);
        EXPECT_LT(off(520, 290), 1e-6);
    }
}

TEST_F(Mouse, EachNavigationMovesItsOwnWay) {
    const Camera start = camera();
    const auto after_drag = [&](Navigation navigation) {
        viewer->view().set_camera(start);
        viewer->set_navigation(navigation);
        user->drag({{500, 100}, {580, 100}, {580, 560}});
        return camera();
    };
    const Camera turntable = after_drag(Navigation::turntable);
    EXPECT_NEAR(turntable.eye[1], distance(start.eye, start.target), 1e-9) << "it stops at the pole";
    EXPECT_LT(after_drag(Navigation::free).up[1], -0.5) << "it goes over the pole";
    const Camera planar = after_drag(Navigation::planar);
    EXPECT_GT(distance(planar.target, start.target), 1);
    for (int i = 0; i < 3; ++i) EXPECT_NEAR(planar.eye[i] - planar.target[i], start.eye[i] - start.target[i], 1e-9);
    const Camera head = after_drag(Navigation::first_person);
    EXPECT_LT(distance(head.eye, start.eye), 1e-9);
    EXPECT_LT(head.target[1], -1);

    viewer->view().set_camera(start);
    user->act("keydown w");
    user->wait_for([&] { return camera().eye[2] < start.eye[2] - 0.05; });
    user->act("keyup w");
}

TEST_F(Mouse, TheCameraFliesWhereItIsSent) {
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

TEST_F(Mouse, ATypedIndexIsSelectedAndBroughtIntoSight) {
    user->click_on("back");
    user->click_on("Index");
    user->press("9 9 9 Return");
    user->click_on("Dismiss warning");
    user->click_on("Index");
    user->press("7 7 Return");
    EXPECT_EQ(viewer->tool(), Tool::pick);
    EXPECT_EQ(viewer->view().selection().indices(back), std::vector<std::int64_t>{77});
    user->wait_for([&] { return distance(camera().target, back.center_of(Element::face, 77)) < 1e-9; });
    EXPECT_EQ(ElementRef(hit_at({500, 300})), (ElementRef{back, 0, Element::face, 77}));
}

TEST_F(Mouse, TheInspectorAndTheRulerCopyTheirNumbers) {
    front.add_scalar("heat", std::vector<double>(front.count(Element::face), 0.125), Element::face);
    user->click({470, 280});
    user->click_on("Copy as JSON");
    EXPECT_EQ(pasted(*viewer, *user), hit_to_json({470, 280}, clicks.at(0).hit));
    user->click_on("Copy");
    EXPECT_NE(pasted(*viewer, *user).find("heat"), std::string::npos);

    user->press("Escape 5");
    viewer->set_pick_options({.element = Element::vertex});
    for (const Vec3 corner : {Vec3{-0.5, -0.5, 0.3}, Vec3{0.5, -0.5, 0.3}, Vec3{0, 0, 0.3}}) {
        const Vec3 pixel = viewer->view().viewpoint().project(corner);
        user->click({pixel[0] + 2, pixel[1] - 2});
    }
    user->click_on("Copy##Measure");
    std::array<double, 3> read{};
    const std::string text = pasted(*viewer, *user);
    // NOLINTNEXTLINE(bugprone-unchecked-string-to-number-conversion): the values are checked below.
    ASSERT_EQ(std::sscanf(text.c_str(), "Distance %lf Distance %lf Degrees %lf", &read[0], &read[1], &read[2]), 3)
        << text;
    EXPECT_LT(distance(read, {1, std::numbers::sqrt2 / 2, 45}), 1e-9);
}

TEST_F(Mouse, TheGizmoMovesScalesAndTurns) {
    viewer->view().set_camera({.eye = {0, 0, 5}, .ortho = 6});  // A unit is 100 pixels.
    const auto expect_transform = [&](const Mat4& expected) {
        for (int i = 0; i < 16; ++i) EXPECT_NEAR(front.transform()[i / 4][i % 4], expected[i / 4][i % 4], 1e-9) << i;
        user->click_on("Reset the transform");
        EXPECT_EQ(front.transform(), identity);
    };
    user->press("6");
    user->drag({{560, 300}, {610, 330}});
    expect_transform({{{1, 0, 0, 0.5}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}});
    user->click_on("Scale");
    user->drag({{500, 240}, {500, 180}});
    expect_transform({{{1, 0, 0, 0}, {0, 2, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}});
    user->click_on("Rotate");
    user->drag({{560, 240}, {440, 240}});
    expect_transform({{{0, -1, 0, 0}, {1, 0, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}});

    user->act("@ 560 240 mousedown 1 @ 500 200");
    EXPECT_NE(front.transform(), identity);
    user->act("key Escape @ 440 240 mouseup 1");
    EXPECT_EQ(front.transform(), identity);

    user->click_on("Move");
    user->click_on("Slice planes");
    user->click_on("Cut in X");
    const SlicePlane plane = scene.slice_planes().at(0);
    const Vec2 handle = user->find("Handle 2");
    user->drag({handle, {handle[0] + 40, handle[1] + 15}});
    EXPECT_LT(distance(plane.point(), {0.4, 0, 0}), 1e-9);
    EXPECT_EQ(front.transform(), identity);
}

TEST_F(Mouse, SuspendedControlsLeaveTheMouseToTheProgram) {
    viewer->set_mouse_controls(false);
    const Camera before = camera();
    user->act("@ 500 300 click 4 mousedown 1 @ 560 330");
    EXPECT_TRUE(viewer->mouse().left);
    EXPECT_EQ(viewer->mouse().position, (Vec2{560, 330}));
    user->act("mouseup 1");
    user->click({470, 280});
    EXPECT_EQ(camera(), before);
    EXPECT_EQ(viewer->view().selection().size(), 0U);
    ASSERT_EQ(clicks.size(), 1U);
    EXPECT_EQ(clicks[0].hit.value().id, hit_at({470, 280}).id);
}

class DisplayScale : public Windowed, public testing::WithParamInterface<double> {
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
    const Image shown = user->window().pixels();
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
