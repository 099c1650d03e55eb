/// The built-in panels.
#include <fmt/core.h>

#include "viewer/user.hpp"

namespace pickscope::test {
namespace {

using Panels = Opened;

TEST_F(Panels, TogglingAGroupHidesItsMembers) {
    user->click_on("Show upper");
    EXPECT_TRUE(front.visible());
    EXPECT_FALSE(front.shown());
    user->click({500, 300});
    EXPECT_EQ(clicks.at(0).hit.value().structure, back);
    EXPECT_EQ(clicks.at(0).hit.value().id, hit_at({500, 300}).id);
    user->click_on("Show upper");
    EXPECT_TRUE(front.shown());
}

TEST_F(Panels, AGroupWithNoStructureStartsFolded) {
    scene.add_group("hip").add(scene.add_group("knee"));
    user->find("hip");
    EXPECT_FALSE(user->sees("knee"));
    user->click_on("hip");
    EXPECT_TRUE(user->sees("knee"));
}

TEST_F(Panels, TheTreeFindsOneOfTenThousand) {
    Group dust = scene.add_group("dust");
    dust.set_visible(false);
    for (int i = 0; i < 10000; ++i) dust.add(scene.add_points(fmt::format("Grain {}", i), {{0, 0, 1.0 * i}}, {1.0}));
    user->click_on("dust");
    EXPECT_TRUE(user->sees("Grain 0"));
    EXPECT_FALSE(user->sees("Grain 100"));
    user->click_on("Filter");
    user->type("grain 9876");
    EXPECT_TRUE(user->sees("dust"));
    EXPECT_FALSE(user->sees("upper"));
    user->click_on("Show Grain 9876");
    EXPECT_FALSE(scene.structure("Grain 9876").visible());
}

TEST_F(Panels, PanelsEditStylesQuantitiesAndTheLook) {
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

TEST_F(Panels, TheTreeScrollsToItsLastRow) {
    for (int i = 0; i < 40; ++i) scene.add_points(fmt::format("Dot {}", i), {{0, 0, 0}}, {0.01});
    const Vec2 row = user->find("Dot 0");
    EXPECT_FALSE(user->sees("Dot 39"));
    user->wheel(row, -30);
    user->click_on("Show Dot 39");
    EXPECT_FALSE(scene.structure("Dot 39").visible());
}

TEST_F(Panels, TheTimelinePlaysAndPauses) {
    const Animation clip = scene.add_animation(
        "slide", {Channel{scene.group("upper"), Property::translation, {0, 600}, {{0, 0, 0}, {1, 0, 0}}}});
    user->click_on("Play");
    user->wait_for([&] { return clip.time() > 0.05; });
    user->type(" ");
    const std::optional<double> paused = clip.time();
    user->wait_for_rest();
    EXPECT_EQ(clip.time(), paused);
    user->click_on("Time");
    EXPECT_NEAR(clip.time().value(), 300, 10);
}

TEST_F(Panels, AnErrorInTheMiddleOfAPanelLeavesTheOthersWhole) {
    user->click({470, 280});
    user->wait_for_rest();
    const Vec2 before = user->find("Save JSON");
    // The first failure is in a section, and the second in the menu of a row of the tree.
    const std::filesystem::path home = std::filesystem::current_path();
    std::filesystem::create_directory("gone");
    std::filesystem::current_path("gone");
    std::filesystem::remove(home / "gone");
    user->click_on("Save JSON");
    user->click_on("Dismiss error");
    user->drag({user->find("back")}, "", MouseButton::right);
    user->click_on("Export as PLY");
    std::filesystem::current_path(home);
    user->click_on("Dismiss error");
    EXPECT_EQ(user->find("Save JSON"), before);
    user->click_on("Show back");
    EXPECT_FALSE(back.visible());
}

}  // namespace
}  // namespace pickscope::test
