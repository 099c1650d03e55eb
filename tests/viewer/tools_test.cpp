/// Navigation, hover and the tools, against the answers of a view that has no viewer.
#include <cmath>
#include <fstream>
#include <numbers>

#include "viewer/user.hpp"

namespace pickscope::test {
namespace {

using Tools = Opened;

TEST_F(Tools, ADragIsNoClickAndPanelsKeepTheirs) {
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
    user->wheel(panel, 1);
    EXPECT_TRUE(clicks.empty());
    EXPECT_EQ(viewer->view().selection().size(), 0U);
    EXPECT_EQ(camera(), close);
}

TEST_F(Tools, HoverOutlinesWithoutDrawingGeometry) {
    std::vector<std::optional<Hit>> reported;
    viewer->on_hover([&](const std::optional<Hit>& hit) { reported.push_back(hit); });
    user->wait_for_rest();
    const Image plain = user->screen();
    const ViewStats before = viewer->view().stats();
    for (const Vec2 at : {Vec2{470, 280}, Vec2{560, 350}}) {
        const ElementRef expected = hit_at(at);
        user->move(at);
        user->wait_for([&] { return viewer->view().hovered() == expected; });
    }
    user->wait_for_rest();
    EXPECT_NE(user->screen().rgba, plain.rgba);
    user->move(user->find("Structure"));
    EXPECT_FALSE(viewer->view().hovered());
    ASSERT_EQ(reported.size(), 3U);
    EXPECT_FALSE(reported.back());
    EXPECT_EQ(viewer->view().stats().geometry_passes, before.geometry_passes);
}

TEST_F(Tools, RegionToolsUseTheKindAndMode) {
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

TEST_F(Tools, RaysAndPixelsShareOneSelection) {
    user->click({470, 280});
    user->click_on("Ray");
    user->click({560, 350}, "shift");
    expect_selection(only({hit_at({470, 280}), hit_at({560, 350})}));
    EXPECT_GT(clicks.at(0).hit.value().frame, 0U);
    EXPECT_EQ(clicks.at(1).hit.value().frame, 0U);
}

TEST_F(Tools, EachNavigationMovesItsOwnWay) {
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
    user->hold("w", true);
    user->wait_for([&] { return camera().eye[2] < start.eye[2] - 0.05; });
    user->hold("w", false);
}

TEST_F(Tools, ATypedIndexIsSelectedAndBroughtIntoSight) {
    user->click_on("back");
    user->click_on("Index");
    user->press("9 9 9 Enter");
    user->click_on("Dismiss warning");
    user->click_on("Index");
    user->press("7 7 Enter");
    EXPECT_EQ(viewer->tool(), Tool::pick);
    EXPECT_EQ(viewer->view().selection().indices(back), std::vector<std::int64_t>{77});
    user->wait_for([&] { return distance(camera().target, back.center_of(Element::face, 77)) < 1e-9; });
    EXPECT_EQ(ElementRef(hit_at({500, 300})), (ElementRef{back, 0, Element::face, 77}));
}

TEST_F(Tools, TheInspectorAndTheRulerCopyTheirNumbers) {
    front.add_scalar("heat", std::vector<double>(front.count(Element::face), 0.125), Element::face);
    user->click({470, 280});
    user->click_on("Copy as JSON");
    EXPECT_EQ(user->paste(), hit_to_json({470, 280}, clicks.at(0).hit));
    user->click_on("Copy");
    EXPECT_NE(user->paste().find("heat"), std::string::npos);

    user->press("Escape 5");
    viewer->set_pick_options({.element = Element::vertex});
    for (const Vec3 corner : {Vec3{-0.5, -0.5, 0.3}, Vec3{0.5, -0.5, 0.3}, Vec3{0, 0, 0.3}}) {
        const Vec3 pixel = viewer->view().viewpoint().project(corner);
        user->click({pixel[0] + 2, pixel[1] - 2});
    }
    user->click_on("Copy##Measure");
    std::array<double, 3> read{};
    const std::string text = user->paste();
    // NOLINTNEXTLINE(bugprone-unchecked-string-to-number-conversion): the values are checked below.
    ASSERT_EQ(std::sscanf(text.c_str(), "Distance %lf Distance %lf Degrees %lf", &read[0], &read[1], &read[2]), 3)
        << text;
    EXPECT_LT(distance(read, {1, std::numbers::sqrt2 / 2, 45}), 1e-9);
}

TEST_F(Tools, TheGizmoMovesScalesAndTurns) {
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

    user->grab({{560, 240}, {500, 200}});
    EXPECT_NE(front.transform(), identity);
    user->press("Escape");
    user->let_go({440, 240});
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

TEST_F(Tools, SuspendedControlsLeaveTheMouseToTheProgram) {
    viewer->set_mouse_controls(false);
    const Camera before = camera();
    user->wheel({500, 300}, 1);
    user->grab({{500, 300}, {560, 330}});
    EXPECT_TRUE(viewer->mouse().left);
    EXPECT_EQ(viewer->mouse().position, (Vec2{560, 330}));
    user->let_go({560, 330});
    user->click({470, 280});
    EXPECT_EQ(camera(), before);
    EXPECT_EQ(viewer->view().selection().size(), 0U);
    ASSERT_EQ(clicks.size(), 1U);
    EXPECT_EQ(clicks[0].hit.value().id, hit_at({470, 280}).id);
}

}  // namespace
}  // namespace pickscope::test
