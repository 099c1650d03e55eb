/// The controls of volumes and camera views.
#include "viewer/user.hpp"

namespace pickscope::test {
namespace {

using VolumePanels = Opened;

TEST_F(VolumePanels, HideCellsAndChooseWhatShows) {
    Structure grid = scene.add_grid("cubes", {4, 4, 4}, {.origin = {-0.45, -0.45, 0.4}, .spacing = {0.3, 0.3, 0.1}});
    std::vector<double> heights;
    for (const Vec3& node : grid.positions()) heights.push_back(node[2]);
    grid.add_scalar("height", heights);
    const Vec3 top = viewer->view().viewpoint().project({0, 0, 0.7});

    user->click({top[0], top[1]});
    user->press("Delete");
    EXPECT_EQ(grid.hidden_cells(), std::vector<std::int64_t>{22});
    EXPECT_EQ(viewer->view().selection().size(), 0U);
    user->click_on("Show hidden cells");
    EXPECT_TRUE(grid.hidden_cells().empty());

    scene.add_slice_plane({0, 0, 0.58}, {0, 0, -1});
    user->click_on("Whole cells");
    EXPECT_EQ(grid.cut_mode(), CutMode::whole_cells);
    user->click_on("Slices");
    EXPECT_EQ(grid.volume_mode(), VolumeMode::slices);
    user->click_on("Levels");
    user->click_on("Add level");
    ASSERT_EQ(grid.isosurface_levels().size(), 2U);
    EXPECT_NEAR(hit_at({top[0], top[1]}).position[2], 0.55, 1e-9);
}

TEST_F(VolumePanels, LookThroughACameraAndLeaveIt) {
    const Intrinsics lens{.fx = 100, .fy = 100, .cx = 40, .cy = 55, .width = 100, .height = 100};
    const Structure photo = scene.add_camera("photo", {.eye = {0, 0, 1.5}, .target = {0, 0, 0}, .intrinsics = lens},
                                             {.frustum_size = 0.5, .image = {1, 1, {200, 100, 0, 255}}});
    const Vec3 image = viewer->view().viewpoint().project({0.1, 0.05, 1});
    user->click({image[0], image[1]});
    user->click_on("Look through");
    EXPECT_FALSE(photo.visible());

    // The square picture fills the height of the window, in its middle.
    const Vec3 own = photo.viewpoint().project({0.3, 0.2, 0});
    const Vec3 shown = viewer->view().viewpoint().project({0.3, 0.2, 0});
    EXPECT_NEAR(shown[0], 200 + 6 * own[0], 1e-9);
    EXPECT_NEAR(shown[1], 6 * own[1], 1e-9);

    user->press("Home");
    user->wait_for([&] { return !camera().intrinsics; }, "an ordinary lens");
    user->wait_for([&] { return camera().eye[2] > 2; }, "the flight to go on with it");
    user->press("x");
    user->wait_for([&] { return photo.visible(); }, "the camera to show again");
}

}  // namespace
}  // namespace pickscope::test
