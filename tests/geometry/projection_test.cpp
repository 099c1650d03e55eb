#include "geometry/projection.hpp"

#include <algorithm>

#include "support/errors.hpp"

namespace pickscope::geometry {
namespace {

using test::fails_with;

const glm::dvec3 survey(730200, 5704681, 40);
const Intrinsics off_centre{.fx = 500, .fy = 400, .cx = 100, .cy = 300, .width = 640, .height = 480};

double apart(const Vec3& a, const Vec3& b) { return glm::distance(to_glm(a), to_glm(b)); }

TEST(Projection, PutsPointsWhereThePinholeModelDoes) {
    // With a field of view of 90 degrees, the image's 100 rows span twice the depth.
    const Viewpoint perspective{.camera = {.eye = {0, 0, 5}, .fov = 90}, .width = 200, .height = 100};
    EXPECT_LT(apart(perspective.project({2, 1, 1}), {125, 37.5, 4}), 1e-12);
    EXPECT_LT(apart(perspective.unproject(125, 37.5, 4), {2, 1, 1}), 1e-12);
    EXPECT_LT(apart(perspective.ray(124, 49).direction, to_public(glm::normalize(glm::dvec3(24.5, 0.5, -50)))), 1e-12);

    const Viewpoint ortho{.camera = {.eye = {0, 0, 5}, .ortho = 10}, .width = 200, .height = 100};
    EXPECT_LT(apart(ortho.project({2, 1, -3}), {120, 40, 8}), 1e-12);
    EXPECT_LT(apart(ortho.ray(120, 40).origin, {2.05, 0.95, 5}), 1e-12);
    EXPECT_LT(apart(ortho.ray(120, 40).direction, {0, 0, -1}), 1e-12);
}

TEST(Projection, FollowsOpenCv) {
    const Mat4 pose{{{0, 0.6, 0.8, 1}, {0, -0.8, 0.6, 2}, {1, 0, 0, 7}, {0, 0, 0, 1}}};
    const Camera camera = Camera::from_opencv(off_centre, pose);
    EXPECT_LT(apart(to_public(transform_point(to_glm(camera.camera_from_world()), {1, 5, 0})), {4, -2, 8}), 1e-12);

    // That point is OpenCV's pixel (500 * 4 / 8 + 100, 400 * -2 / 8 + 300), whose centre is half a pixel further.
    const Viewpoint full{.camera = camera, .width = 640, .height = 480};
    const Viewpoint half{.camera = camera, .width = 320, .height = 240};
    EXPECT_LT(apart(full.project({1, 5, 0}), {350.5, 200.5, 8}), 1e-10);
    EXPECT_LT(apart(half.project({1, 5, 0}), {175.25, 100.25, 8}), 1e-10);
}

TEST(Projection, FindsAnUpWhenLookingAlongIt) {
    for (const Vec3& axis : {Vec3{0, 1, 0}, Vec3{0, -1, 0}, Vec3{0, 0, 1}, Vec3{1, 1, 1}}) {
        const glm::dmat3 axes = Projection({.eye = axis, .up = axis}, 8, 8).world_from_view;
        EXPECT_NEAR(glm::dot(glm::cross(axes[0], axes[1]), axes[2]), 1, 1e-12);
        EXPECT_LT(glm::distance(axes[2], -glm::normalize(to_glm(axis))), 1e-12);
    }
}

TEST(Projection, NamesWhatIsWrong) {
    const std::vector<std::pair<Camera, const char*>> cases{
        {{.eye = {0, 0, 0}}, "same point"},
        {{.eye = {NAN, 0, 0}}, "eye"},
        {{.target = {infinity, 0, 0}}, "target"},
        {{.up = {0, 0, 0}}, "up"},
        {{.fov = 180}, "fov"},
        {{.ortho = 0}, "ortho"},
        {{.ortho = 1, .intrinsics = off_centre}, "both"},
        {{.intrinsics = Intrinsics{.fx = 1, .fy = 1}}, "intrinsics.width"},
        {{.near_clip = -1}, "near_clip"},
        {{.near_clip = 2, .far_clip = 1}, "far_clip"},
    };
    for (const auto& bad : cases) {
        EXPECT_TRUE(fails_with([&] { Projection(bad.first, 8, 8); }, ErrorCode::invalid_argument, {bad.second}));
    }
    EXPECT_TRUE(fails_with([] { Projection({}, 0, 8); }, ErrorCode::invalid_argument, {"width"}));
    for (const double scale : {2.0, -1.0}) {
        Mat4 pose = identity;
        pose[0][0] = scale;
        EXPECT_TRUE(fails_with([&] { (void)Camera::from_opencv(off_centre, pose); }, ErrorCode::invalid_argument,
                               {"rotation"}));
    }
}

/// How far out the box reaches in the image: 1 is the border. Infinite if part of it is behind the eye.
double reach(const Projection& projection, const Box& box) {
    const glm::dvec2 half = glm::dvec2(projection.width, projection.height) / 2.0;
    double most = 0;
    for (int i = 0; i < 8; ++i) {
        const glm::dvec3 view = projection.to_view(box.corner(i));
        const glm::dvec2 out = glm::abs(projection.to_pixel(view) - half) / half;
        most = std::max({most, out.x, out.y, view.z > 0 ? 0 : infinity});
    }
    return most;
}

TEST(Framing, IsTightAtAnyScalePlaceLensAndAspect) {
    const std::vector<Box> boxes{{{-1, -2, -3}, {1, 2, 3}},
                                 {glm::dvec3(0), glm::dvec3(1e-6)},
                                 {glm::dvec3(-1e6), glm::dvec3(2e6)},
                                 {survey, survey + glm::dvec3(0.01, 0, 0)}};
    const Vec3 eye{1, 2, 3};
    for (const Box& box : boxes) {
        for (const Camera& camera : {Camera{eye}, Camera{.eye = eye, .fov = 5}, Camera{.eye = eye, .ortho = 1},
                                     Camera{.eye = eye, .intrinsics = off_centre}}) {
            for (const glm::ivec2 size : {glm::ivec2(1280, 720), glm::ivec2(20, 900)}) {
                const Projection fitted(fit_camera(camera, box, size.x, size.y), size.x, size.y);
                EXPECT_NEAR(reach(fitted, box), 0.95, 0.03);
                EXPECT_LT(glm::distance(fitted.world_from_view[2], -glm::normalize(to_glm(eye))), 1e-6);
            }
        }
    }
}

TEST(Framing, ShowsWhatHasNoSize) {
    for (const Box& box : {Box{survey, survey}, Box{glm::dvec3(0), glm::dvec3(0)}, Box{{0, 0, -1}, {0, 0, 1}}}) {
        for (const Camera& camera : {Camera{}, Camera{.ortho = 1}}) {
            EXPECT_LT(reach(Projection(fit_camera(camera, box, 64, 48), 64, 48), box), 1e-6);
        }
    }
    EXPECT_EQ(fit_camera({.eye = {1, 2, 3}}, {}, 64, 48), (Camera{.eye = {1, 2, 3}}));
}

TEST(Framing, FacesFlatScenesAndLooksDownOnOthers) {
    const auto forward = [](const glm::dvec3& size) {
        return Projection(default_camera({survey, survey + size}, 64, 48), 64, 48).world_from_view[2];
    };
    EXPECT_EQ(forward({2, 1, 0}), glm::dvec3(0, 0, -1));
    EXPECT_EQ(forward({2, 0.01, 1}), glm::dvec3(0, -1, 0));
    EXPECT_EQ(forward({0, 1, 2}), glm::dvec3(-1, 0, 0));
    const glm::dvec3 oblique = forward({1, 1, 1});
    EXPECT_TRUE(oblique.x < 0 && oblique.y < 0 && oblique.z < -0.8);
}

}  // namespace
}  // namespace pickscope::geometry
