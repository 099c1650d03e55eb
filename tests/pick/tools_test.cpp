#include <pickscope/tools.hpp>
#include <pickscope/view.hpp>

#include "geometry/projection.hpp"
#include "support/errors.hpp"

namespace pickscope {
namespace {

using geometry::to_glm;
using Counts = std::vector<std::int64_t>;
using test::fails_with;

double apart(const Vec3& a, const Vec3& b) { return glm::distance(to_glm(a), to_glm(b)); }

/// A floor that bends up into a ramp at x = 0, with a shelf over part of it, and another structure beside it.
struct Room {
    Scene scene;
    double scale;

    explicit Room(double room_scale = 1) : scale(room_scale) {
        const Mat4 transform{{{scale, 0, 0, 0}, {0, scale, 0, 0}, {0, 0, scale, 0}, {0, 0, 0, 1}}};
        scene
            .add_mesh("floor", {{-9, 0, 0}, {0, -5, 0}, {0, 5, 0}, {4, 0, 4}, {-5, -1, 2}, {-3, -1, 2}, {-3, 1, 2}},
                      {{0, 1, 2}, {1, 2, 3}, {4, 5, 6}})
            .set_transform(transform);
        scene.add_mesh("other", {{-9, 0}, {-12, 1}, {-12, -1}}, {{0, 1, 2}}).set_transform(transform);
    }

    [[nodiscard]] std::optional<Hit> at(double x) const { return scene.raycast(Ray{{x * scale, 0, 10 * scale}}); }
};

Marker shown(const std::optional<Marker>& marker) { return marker.value_or(Marker{{NAN, 0, 0}, {NAN, 0, 0}}); }

TEST(HoverTracker, ClosesHalfTheWayInAHalfLifeAtAnyFrameRateAndScale) {
    for (const double scale : {1e-6, 1.0, 1e6}) {
        const Room room(scale);
        for (const int frames : {1, 7}) {
            HoverTracker tracker(0.1);
            Marker marker = shown(tracker.update(room.at(-1), 0));
            for (int i = 0; i < frames; ++i) marker = shown(tracker.update(room.at(1), 0.1 / frames));
            EXPECT_LT(apart(marker.position, {0, 0, 0.5 * scale}), 1e-12 * scale);

            // The ramp shows its back, and slopes by 45 degrees.
            const double angle = std::atan(1.0) / 2;
            EXPECT_LT(apart(marker.normal, {-std::sin(angle), 0, std::cos(angle)}), 1e-12);
            EXPECT_FALSE(tracker.settled());
            tracker.update(room.at(1), 2);
            EXPECT_TRUE(tracker.settled());
        }
    }
}

TEST(HoverTracker, JumpsAtStepsStructuresAndMisses) {
    for (const double scale : {1e-6, 1e6}) {
        const Room room(scale);
        HoverTracker tracker(1);
        for (const auto& [x, z] : {Vec2{-2.9, 0}, Vec2{-3.1, 2}, Vec2{-9.1, 0}, Vec2{-8.9, 0}}) {
            EXPECT_LT(apart(shown(tracker.update(room.at(x), 0.01)).position, {x * scale, 0, z * scale}), 1e-9 * scale);
        }
        EXPECT_FALSE(tracker.update(room.at(50), 0.01));
        EXPECT_TRUE(tracker.settled());
        EXPECT_LT(apart(shown(tracker.update(room.at(-8), 0.01)).position, {-8 * scale, 0, 0}), 1e-9 * scale);
    }
    EXPECT_TRUE(fails_with([] { HoverTracker(-1.0); }, ErrorCode::invalid_argument, {"half_life"}));
    EXPECT_TRUE(fails_with([] { HoverTracker().update({}, NAN); }, ErrorCode::invalid_argument, {"seconds"}));
}

TEST(NormalsFromDepth, AreThoseOfTheSurfacesUpToTheirSilhouettes) {
    Scene scene;
    scene.add_mesh("floor", {{-1e5, -1, 99}, {1e5, -1, 99}, {0, -1, -1e5}}, {{0, 1, 2}});
    scene.add_mesh("board", {{-2, 0, 0}, {0, 0, -1}, {0, 1, -1}, {-2, 1, 0}}, {{0, 1, 2, 3}});
    scene.add_mesh("step", {{-1.5, 0.3, -0.1}, {-1, 0.3, -0.1}, {-1, 0.7, -0.1}, {-1.5, 0.7, -0.1}}, {{0, 1, 2, 3}});
    scene.add_points("ball", {{1.2, 0.3, 0}}, {.radius = 1});
    for (const Camera& camera : {Camera{.eye = {0, 0.5, 6}}, Camera{.eye = {0, 3, 9}, .ortho = 4}}) {
        const Viewpoint viewpoint{.camera = camera, .width = 120, .height = 90};
        std::vector<Ray> rays(120 * 90);
        for (int i = 0; i < 120 * 90; ++i) rays[i] = viewpoint.ray(i % 120, i / 120);
        const auto hits = scene.raycast(rays);
        std::vector<double> depths;
        depths.reserve(hits.size());
        for (const auto& hit : hits) depths.push_back(hit ? viewpoint.project(hit->position)[2] : INFINITY);

        const std::vector<Vec3> normals = normals_from_depth(Array(depths.data(), 90, 120), viewpoint);
        int wrong = 0;
        for (std::size_t i = 0; i < hits.size(); ++i) {
            const auto& hit = hits[i];
            if (!hit) {
                EXPECT_TRUE(std::isnan(normals[i][0]));
                continue;
            }
            const double tolerance = hit->kind == Element::point ? 0.3 : 1e-6;
            if (!(apart(normals[i], hit->normal) < tolerance)) ++wrong;
        }
        EXPECT_EQ(wrong, 0);
    }
}

TEST(NormalsFromDepth, NeedNeighboursAndTheRightSize) {
    const Viewpoint viewpoint{.camera = {.ortho = 3}, .width = 3, .height = 3};
    const std::vector<Vec3> normals = normals_from_depth({{90, 90, 90}, {90, 1, 90}, {0, -1, NAN}}, viewpoint);
    for (std::size_t i = 0; i < 9; ++i) {
        EXPECT_TRUE(i == 4 || i > 5 ? std::isnan(normals[i][2]) : apart(normals[i], {0, 0, 1}) < 1e-12) << i;
    }
    EXPECT_TRUE(fails_with(
        [&] {
            (void)normals_from_depth({1, 2}, viewpoint);
        },
        ErrorCode::invalid_argument, {"depth", "(3, 3)"}));
}

/// Looks down on x from 0 to 8 and y from 0 to 1, a pixel to each unit.
const Viewpoint strip{.camera = {.eye = {4, 0.5, 9}, .target = {4, 0.5, 0}, .ortho = 1}, .width = 8, .height = 1};

Structure add_three_faces(Scene& scene) {
    return scene.add_mesh("faces", {{0, 0}, {4, 0}, {4, 2}, {0, 2}, {8, 0}, {8, 2}, {20, 0}},
                          {{0, 1, 2, 3}, {1, 4, 5, 2}, {4, 6, 5}});
}

TEST(VoteLabels, CountsThePixelsThatShowEachElement) {
    Scene scene;
    const Structure mesh = add_three_faces(scene);
    scene.add_points("in the way", {{7.5, 0.5, 2}}, {.radius = 0.4});
    const std::vector<LabelImage> images{{strip, {9, 7, 7, -1, 5, 5, 3, 5}}, {strip, {7, 9, 2, -1, 3, -1, -1, 5}}};

    const LabelVotes faces = vote_labels(scene, mesh, images);
    EXPECT_EQ(faces.labels, (Counts{7, 3, -1}));
    EXPECT_EQ(faces.votes, (Counts{3, 2, 0}));
    EXPECT_EQ(faces.total, (Counts{6, 4, 0}));

    const LabelVotes vertices = vote_labels(scene, mesh, images, {.element = Element::vertex});
    EXPECT_EQ(vertices.labels, (Counts{7, 5, -1, -1, 3, -1, -1}));
    EXPECT_EQ(vertices.total, (Counts{4, 5, 0, 0, 1, 0, 0}));
}

TEST(VoteLabels, AgreesWithPicksOfEachKind) {
    Scene scene;
    Structure mesh = add_three_faces(scene);
    mesh.add_instance({{{-1, 0, 0, 8}, {0, 1, 0, 2}, {0, 0, 1, 1}, {0, 0, 0, 1}}});
    Quantity arrows = mesh.add_vector("up", {{0, 0, 2}, {0, 0, 2}, {0, 0, 2}}, Element::face);
    arrows.set_radius(0.3);
    arrows.set_visible(true);
    const Structure wire = scene.add_polyline("wire", {{1, 1, 2}, {4, 3, 2}, {7, 1, 3}}, {.radius = 0.6});

    const Viewpoint viewpoint{.camera = {.eye = {3, -3, 9}, .target = {4, 2, 0}}, .width = 40, .height = 30};
    std::vector<Vec2> pixels;
    for (int y = 0; y < 30; ++y) {
        for (int x = 0; x < 40; ++x) pixels.push_back({1.0 * x, 1.0 * y});
    }
    const std::vector<std::uint8_t> ones(pixels.size(), 1);
    const LabelImage image{viewpoint, ones};
    View view(scene);
    view.set_viewpoint(viewpoint);
    for (const Structure& structure : {mesh, wire}) {
        for (const Element element : structure.elements()) {
            Counts expected(structure.count(element));
            for (const auto& hit : view.pick_many(pixels, {.element = element})) {
                if (hit && hit->structure == structure && hit->kind == element) ++expected[hit->index];
            }
            EXPECT_NE(expected, Counts(expected.size()));
            EXPECT_EQ(vote_labels(scene, structure, {&image, 1}, {element}).total, expected) << to_string(element);
        }
    }
}

TEST(VoteLabels, NamesWhatIsWrong) {
    Scene scene;
    const Structure mesh = add_three_faces(scene);
    const auto vote = [&](const Scene& in, const Array& labels, const VoteOptions& options = {}) {
        return [=] { (void)vote_labels(in, mesh, std::vector<LabelImage>{{strip, labels}}, options); };
    };
    const Array labels{0, 0, 0, 0, 0, 0, 0, 0};
    const auto code = ErrorCode::invalid_argument;
    EXPECT_TRUE(fails_with(vote(Scene(), labels), code, {"faces", "another scene"}));
    EXPECT_TRUE(fails_with(vote(scene, labels, {Element::node}), code, {"node"}));
    EXPECT_TRUE(fails_with(vote(scene, {0, 0}), code, {"label image 0", "(1, 8)"}));
    EXPECT_TRUE(fails_with(vote(scene, {0, 0, 0.5, 0, 0, 0, 0, 0}), code, {"0.5", "(2, 0)"}));
    EXPECT_TRUE(fails_with(vote(scene, labels, {.on_progress = [](double) { return false; }}), ErrorCode::cancelled));
}

}  // namespace
}  // namespace pickscope
