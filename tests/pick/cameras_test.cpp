// Looking through a camera that is in the scene. The reference is the same scene with the camera hidden.
#include <pickscope/tools.hpp>

#include "support/paths.hpp"

namespace pickscope::test {
namespace {

const Intrinsics lens{.fx = 20, .fy = 20, .cx = 15.5, .cy = 11.5, .width = 32, .height = 24};
const Image photo{1, 1, {255, 0, 0, 255}};

using Cameras = OnPath;
PICKSCOPE_ON_ALL_PATHS(Cameras);

TEST_P(Cameras, AreNotSeenFromTheirOwnEye) {
    const Vec3 site{730200, 5704681, 40};
    add_quad("wall", -1, -1, 1, 1, 4).set_transform(translation(site));
    Structure calibrated =
        scene.add_camera("calibrated", Camera::from_opencv(lens, identity), {.frustum_size = 1, .image = photo});
    Structure flat = scene.add_camera("flat", {.eye = {0, 0, 0}, .target = {0, 0, 1}, .ortho = 3},
                                      {.frustum_size = 1, .image = photo});
    for (Structure camera : {calibrated, flat}) {
        camera.set_transform(translation(site));
        camera.set_visible(false);
    }
    for (Structure camera : {calibrated, flat}) {
        SCOPED_TRACE(camera.name());
        View view = view_of(40, 20, camera.viewpoint().camera);
        const auto answers = [&] {
            std::string text;
            for (const auto& hit : pick_image(view)) text += describe(hit);
            for (const Hit& hit : view.pick_all(20, 10, on_path())) text += describe(hit);
            for (const int x : {0, 17, 20}) text += describe(scene.raycast(view.viewpoint().ray(x, 9)));
            const std::size_t selected = view.select_box(0, 0, 40, 20, {.mode = SelectMode::through}).size();
            return std::tuple(text, selected, view.maps().id, view.render().rgba);
        };
        const auto expected = answers();
        EXPECT_EQ(at(view, 20, 10), "wall face 0");
        camera.set_visible(true);
        EXPECT_EQ(answers(), expected);

        view.look_at(site - Vec3{0, 0, 1}, site);
        EXPECT_EQ(at(view, 21, 11), camera.name() + " camera 0");
        camera.set_visible(false);
    }
}

TEST(OwnCamera, IsNotInTheGroundsShadowOrReflection) {
    Scene scene;
    scene.add_points("ball", {{1, 0, 0}}, {.radius = 0.5});
    Structure camera =
        scene.add_camera("above", {.eye = {0, 1, 0.1}, .fov = 100}, {.frustum_size = 0.8, .image = photo});
    View view(scene, {.width = 48, .height = 48, .style = Style::plain});
    view.set_look({.ground = Ground::reflection, .samples = 1});
    const auto changes_with_the_marker = [&] {
        camera.set_opacity(1);
        const Image solid = view.render();
        camera.set_opacity(0.05);
        return view.render().rgba != solid.rgba;
    };
    view.look_at({0, 3, 3}, {0, 0, 0});
    EXPECT_TRUE(changes_with_the_marker());
    view.set_camera(camera.viewpoint().camera);
    EXPECT_FALSE(changes_with_the_marker());
}

TEST_P(Cameras, SeeTheirOtherInstances) {
    Structure rig = scene.add_camera("rig", Camera::from_opencv(lens, identity), {.frustum_size = 1, .image = photo});
    rig.add_instance(translation({0, 0, 2}));
    View view = view_of(32, 24, rig.viewpoint(0).camera);
    const Hit hit = hit_at(view, 18, 12);
    EXPECT_EQ(hit.instance, 1);
    EXPECT_NEAR(hit.depth, 3, 1e-9);
}

using CameraVotes = OnPath;
PICKSCOPE_ON_GPU_PATHS(CameraVotes);

TEST_P(CameraVotes, NoCameraTakesOrBlocksOne) {
    const Structure wall = add_quad("wall", -1, -1, 1, 1, 4);
    const Structure own = scene.add_camera("own", Camera::from_opencv(lens, identity));
    Structure other =
        scene.add_camera("other", Camera::from_opencv(lens, identity), {.frustum_size = 1, .image = photo});
    other.set_transform(translation({0, 0, 1}));
    const std::array images{LabelImage{own.viewpoint(), std::vector<int>(32 * 24, 7)}};

    const LabelVotes votes = vote_labels(scene, wall, images);
    EXPECT_EQ(votes.labels[0], 7);
    EXPECT_EQ(votes.total[0], 10 * 10);
    EXPECT_EQ(vote_labels(scene, other, images).total[0], 0);
}

}  // namespace
}  // namespace pickscope::test
