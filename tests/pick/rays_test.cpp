// Rays on the CPU and the resolving of hits, against answers worked out by hand. No test here needs a device.
#include "pick/rays.hpp"

#include <atomic>
#include <barrier>
#include <future>
#include <random>
#include <thread>

#include "pick/resolve.hpp"
#include "support/errors.hpp"

namespace pickscope::pick {
namespace {

using geometry::Projection;
using geometry::to_glm;
using Numbers = std::vector<double>;
using test::fails_with;

Ray down(double x, double y) { return {{x, y, 10}, {0, 0, -3}}; }

double apart(const Vec3& a, const Vec3& b) { return glm::distance(to_glm(a), to_glm(b)); }

Mat4 placed(const Vec3& scale, const Vec3& offset = {}) {
    return {{{scale[0], 0, 0, offset[0]}, {0, scale[1], 0, offset[1]}, {0, 0, scale[2], offset[2]}, {0, 0, 0, 1}}};
}

std::vector<Vec3> lattice(int side, double z = 0) {
    std::vector<Vec3> points;
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) points.push_back({1.0 * x, 1.0 * y, z});
    }
    return points;
}

/// Unit squares from the origin: the one at (x, y) is face `y * side + x`.
Structure add_grid(Scene& scene, const std::string& name, int side, double z = 0) {
    std::vector<std::array<int, 4>> faces;
    for (int i = 0; i < side * side; ++i) {
        const int first = i + i / side;
        faces.push_back({first, first + 1, first + side + 2, first + side + 1});
    }
    return scene.add_mesh(name, lattice(side + 1, z), faces);
}

/// The hit of a ray that must have one.
Hit met(const std::optional<Hit>& hit) {
    if (!hit) throw std::logic_error("the ray missed");
    return *hit;
}

std::optional<Hit> cast(const Scene& scene, const Projection& view, Pixel pixel, const PickOptions& options = {}) {
    return cast_pixels(scene, view, {&pixel, 1}, options)[0];
}

/// Looks down from z = 10. The centre of pixel (x, y) is over the point (x, 99 - y) / 10.
Projection plan() { return {{.eye = {4.95, 4.95, 10}, .target = {4.95, 4.95, 0}, .ortho = 10}, 100, 100}; }

TEST(Raycast, ANeedleToANoDataVertexIsMetWhereItIs) {
    // Near the origin it is the strip 0 < x < 1, y > 0 of the plane z = y, whichever corner is listed first.
    const std::vector<Vec3> corners{{0, 0, 0}, {1, 0, 0}, {0, 3.4e38, 3.4e38}};
    for (std::int64_t first = 0; first < 3; ++first) {
        Scene scene;
        scene.add_mesh("needle", corners, {{first, (first + 1) % 3, (first + 2) % 3}});
        const Hit hit = met(scene.raycast({{0.25, 2, 9}, {0, 0, -1}}));
        EXPECT_NEAR(hit.distance, 7, 1e-12);
        for (int k = 0; k < 3; ++k) {
            EXPECT_NEAR(hit.position[k], k == 0 ? 0.25 : 2, 1e-12);
            EXPECT_NEAR(hit.normal[k], (k == 0 ? 0 : k == 1 ? -1 : 1) / std::sqrt(2.0), 1e-12);
        }
    }
}

TEST(Raycast, AnswersInTheUsersTerms) {
    Scene scene;
    const Structure grid = add_grid(scene, "grid", 4);
    const Hit hit = met(scene.raycast(down(1.8, 2.7)));
    EXPECT_EQ(scene.lookup(hit.id), (ElementRef{grid, 0, Element::face, 9}));
    EXPECT_LT(apart(hit.position, {1.8, 2.7, 0}), 1e-14);
    EXPECT_EQ(hit.normal, (Vec3{0, 0, 1}));
    EXPECT_EQ(hit.distance, 10);

    const std::pair<Element, int> nearest[] = {
        {Element::vertex, 17}, {Element::corner, 38}, {Element::halfedge, 37}, {Element::point, 9}};
    for (const auto& [element, index] : nearest) {
        EXPECT_EQ(met(scene.raycast(down(1.8, 2.7), {.element = element})).index, index) << to_string(element);
    }
    const Hit edge = met(scene.raycast(down(1.8, 2.7), {.element = Element::edge}));
    EXPECT_EQ(edge.id, grid.id_of(Element::edge, edge.index));
    EXPECT_EQ(grid.center_of(Element::edge, edge.index), (Vec3{2, 2.5, 0}));

    EXPECT_TRUE(scene.raycast(down(1, 1), {.max_distance = 10}));
    EXPECT_FALSE(scene.raycast(down(1, 1), {.max_distance = 9.99}));
    EXPECT_FALSE(scene.raycast(Ray{{1, 1, -1}, {0, 0, -1}}));
    EXPECT_FALSE(Scene().raycast(down(0, 0)));
}

TEST(Raycast, NamesABadRay) {
    const Scene scene;
    const std::vector<Ray> rays{{}, {.direction = {0, 0, 0}}};
    const auto code = ErrorCode::invalid_argument;
    EXPECT_TRUE(fails_with([&] { (void)scene.raycast(rays); }, code, {"direction", "ray 1"}));
    EXPECT_TRUE(fails_with([&] { (void)scene.raycast(down(NAN, 0)); }, code, {"origin"}));
    EXPECT_TRUE(fails_with([&] { (void)scene.raycast(Ray{}, {.max_distance = NAN}); }, code, {"max_distance"}));
}

TEST(Raycast, HitsEveryGridLineAtAnyScaleAndPlace) {
    const std::pair<double, Vec3> frames[] = {{1, {}}, {1e-6, {}}, {1e6, {}}, {0.01, {730200, 5704681, 40}}};
    for (const auto& [scale, offset] : frames) {
        Scene scene;
        const Mat4 transform = placed({scale, scale, scale}, offset);
        add_grid(scene, "grid", 12).set_transform(transform);
        const auto world = [&](const glm::dvec3& p) { return geometry::transform_point(to_glm(transform), p); };
        const glm::dvec3 eye = world({-3e4, 1e4, 7e4});
        for (const Vec3& point : lattice(23)) {
            const glm::dvec3 aim = world({point[0] / 2 + 0.5, point[1] / 2 + 0.5, 0});
            const Hit hit = met(scene.raycast(Ray{geometry::to_public(eye), geometry::to_public(aim - eye)}));
            ASSERT_LT(glm::distance(to_glm(hit.position), aim), 1e-6 * scale);
        }
    }
}

TEST(Raycast, TransformsMovePointsButNotRadii) {
    Scene scene;
    Structure cloud = scene.add_points("cloud", lattice(10, 1), {.radius = 0.25});
    for (const Vec3& scale : {Vec3{1, 1, 1}, Vec3{50, -1, 1e-4}, Vec3{1, 2, 0}, Vec3{1e-3, 1, 1}}) {
        cloud.set_transform(placed(scale));
        const Hit hit = met(scene.raycast(down(9 * scale[0] + 0.15, 4 * scale[1])));
        EXPECT_EQ(hit.index, 49);
        EXPECT_NEAR(hit.position[2], scale[2] + 0.2, 1e-12);
    }
    cloud.set_transform(placed({0, 0, 0}));
    EXPECT_EQ(met(scene.raycast(down(0.1, 0.1))).index, 99) << "all are tied";
}

TEST(Raycast, FollowsEdits) {
    Scene scene;
    const Structure floor = add_grid(scene, "floor", 8, -1);
    Structure grid = add_grid(scene, "grid", 8);
    const auto top = [&] { return met(scene.raycast(down(2.5, 3.5))); };
    EXPECT_EQ(top().index, 26);

    std::vector<Vec3> points = grid.positions();
    grid.set_positions(std::vector(points.size(), Vec3{NAN, 0, 0}));
    EXPECT_EQ(top().structure, floor);
    for (Vec3& point : points) point = {point[1], point[0], 2};
    grid.set_positions(points);
    EXPECT_EQ(top().index, 19);
    EXPECT_TRUE(top().back_face);

    for (const auto set : {&Structure::set_visible, &Structure::set_pickable}) {
        (grid.*set)(false);
        EXPECT_EQ(top().structure, floor);
        (grid.*set)(true);
    }
    const SlicePlane plane = scene.add_slice_plane({0, 0, 1}, {0, 0, -1});
    EXPECT_EQ(top().structure, floor);
    grid.set_ignores(plane, true);
    EXPECT_EQ(top().structure, grid);
    grid.set_back_face(BackFace::culled);
    EXPECT_EQ(top().structure, floor);
    grid.add_instance(placed({1, 1, -1}, {0, 0, 5}));
    EXPECT_EQ(top().instance, 1) << "the mirror turns its front side up";
    grid.remove();
    EXPECT_EQ(top().structure, floor);
}

TEST(Raycast, FindsPointsAfterTheyAreShuffled) {
    Scene scene;
    std::vector<Vec3> points = lattice(30);
    Structure cloud = scene.add_points("cloud", points, {.radius = 0.3});
    std::mt19937 random(1);
    for (const int shuffled : {0, 3, 900}) {
        std::shuffle(points.begin(), points.begin() + shuffled, random);
        cloud.set_positions(points);
        for (int i = 0; i < 900; ++i) ASSERT_EQ(met(scene.raycast(down(points[i][0] + 0.29, points[i][1]))).index, i);
    }
}

TEST(Raycast, FindsPointsOfALargeSurveyWithAStrayOne) {
    Scene scene;
    std::vector<Vec3> points = lattice(520);
    for (Vec3& point : points) point = {730200 + point[0] / 100, 5704681 + point[1] / 100, 4};
    points[1] = {0, 0, 0};
    scene.add_points("survey", points, {.radius = 0.004});
    for (std::size_t i = 1; i < points.size(); i += 9001) {
        const Hit hit = met(scene.raycast(down(points[i][0] + 0.0039, points[i][1])));
        EXPECT_EQ(hit.index, i);
    }
}

// Each point is half as far from the origin as the last, so the tree is as deep as it can be. Others coincide.
TEST(Raycast, FindsPointsThatCrowdAtEveryScale) {
    Scene scene;
    std::vector<Vec3> points(300, Vec3{0, 7, 0});
    for (int i = 0; i < 400; ++i) points.push_back({std::ldexp(1.0, 200 - i), 0, 0});
    scene.add_points("crowd", points, {.radius = 0x1p-12});
    EXPECT_EQ(met(scene.raycast(down(0, 7))).index, 299);
    for (int i = 170; i < 210; ++i) EXPECT_EQ(met(scene.raycast(down(points[300 + i][0], 0))).index, 300 + i);
}

TEST(Raycast, TiesGoToTheLater) {
    Scene scene;
    add_grid(scene, "first", 10);
    Structure second = scene.add_mesh("second", {{-9, -9}, {33, -7}, {-7, 31}}, {{0, 1, 2}, {1, 2, 0}});
    second.add_instance(identity);
    const Projection view({.eye = {3, -1, 7}, .target = {5, 5, 0}, .fov = 1}, 30, 1);
    for (int x = 0; x < 30; ++x) {
        EXPECT_EQ(ElementRef(met(cast(scene, view, {x, 0}))), (ElementRef{second, 1, Element::face, 1}));
        const std::vector<Hit> all = cast_through(scene, view, {x, 0}, {});
        ASSERT_EQ(all.size(), 5);
        EXPECT_EQ(all[0].id, second.id_of(Element::face, 1, 1));
        EXPECT_EQ(all[4].structure.name(), "first");
    }
}

TEST(Raycast, BoundsOnlyMeetsTheBoxOfAnInstance) {
    Scene scene;
    Structure cloud = scene.add_points("cloud", {{0, 0, 0}, {4, 4, 2}}, {.radius = 0.5});
    cloud.add_instance(placed({1, 1, 1}, {10, 0, 0}));
    EXPECT_FALSE(scene.raycast(down(12, 1)));
    EXPECT_FALSE(scene.raycast(down(7, 1), {.bounds_only = true}));
    const Hit hit = met(scene.raycast(down(12, 1), {.bounds_only = true}));
    EXPECT_EQ(ElementRef(hit), (ElementRef{cloud, 1, Element::point, -1}));
    EXPECT_EQ(hit.id, 0);
    EXPECT_EQ(hit.position, (Vec3{12, 1, 2.5}));
    EXPECT_EQ(hit.normal, (Vec3{0, 0, 1}));
}

TEST(Raycast, SeesOneStateWhileAnotherThreadEdits) {
    Scene scene;
    Structure grid = add_grid(scene, "grid", 30);
    std::vector<Ray> rays;
    for (const Vec3& point : lattice(30)) rays.push_back(down(point[0] + 0.5, point[1] + 0.25));
    std::atomic<int> batches = 0;
    const auto cast_batches = [&] {
        while (batches++ < 30) {
            const auto hits = scene.raycast(rays);
            for (int i = 0; i < 900; ++i) {
                EXPECT_TRUE(met(hits[i]).index == i && met(hits[i]).distance == met(hits[0]).distance);
            }
        }
    };
    std::thread casters[] = {std::thread(cast_batches), std::thread(cast_batches), std::thread(cast_batches)};
    for (int step = 0; batches < 30; ++step) grid.set_positions(lattice(31, -step));
    for (std::thread& caster : casters) caster.join();
}

// More threads than cores, each with a pool of workers, wait for one tree, again and again.
TEST(Raycast, ManyThreadsWaitingForOneTreeAllGoOn) {
    Scene scene;
    Structure grid = add_grid(scene, "grid", 30);
    // Only a few rays in the middle of each task meet the grid, so that the tree is first needed within tasks.
    std::vector<Ray> rays(512, down(-5, -5));
    for (std::size_t i = 39; i < rays.size(); i += 64) rays[i] = down(0.5, 0.25);
    constexpr int rounds = 600;
    const unsigned count = std::thread::hardware_concurrency() + 4;
    int moves = 0;
    std::barrier moved(count, [&]() noexcept { grid.set_positions(lattice(31, -++moves)); });
    std::vector<std::future<void>> casters;
    casters.reserve(count);
    for (unsigned i = 0; i < count; ++i) {
        casters.push_back(std::async(std::launch::async, [&] {
            for (int round = 1; round <= rounds; ++round) {
                moved.arrive_and_wait();
                EXPECT_NEAR(met(scene.raycast(rays)[39]).position[2], -round, 1e-9);
            }
        }));
    }
    for (auto& one : casters) one.get();
}

TEST(CastPixels, APixelRadiusHasOneSizeOnScreen) {
    Scene scene;
    std::vector<Vec3> nodes{{0, -1, 50}};
    for (int i = 1; i < 20; ++i) nodes.push_back({0, -1, -50.0 * i});
    scene.add_polyline("rail", nodes).set_radius(3, RadiusUnit::pixels);
    const Projection view({.eye = {0, 0, 0}, .target = {0, 0, -1}}, 100, 400);
    for (const int y : {210, 260, 399}) {
        for (int x = 45; x < 55; ++x) EXPECT_EQ(cast(scene, view, {x, y}).has_value(), x >= 47 && x < 53) << x;
    }
    EXPECT_FALSE(scene.raycast(Ray{{0, 0, -20}, {0, -1, 0}}));
}

TEST(CastPixels, APickRadiusTakesTheNearestPixelThenTheNearestDepth) {
    Scene scene;
    scene.add_points("dots", {{2.3, 2.4, 0}, {2.5, 2, 1}, {1.5, 2, 0}, {2, 1.4, 5}, {0, 0, 0}}, {.radius = 0.01});
    EXPECT_FALSE(cast(scene, plan(), {20, 79}, {.radius = 4}));
    const Hit hit = met(cast(scene, plan(), {20, 79}, {.radius = 9}));
    EXPECT_EQ(hit.index, 1);
    EXPECT_EQ(hit.pixel.x, 25);
    EXPECT_FALSE(cast(scene, plan(), {-1, 99}, {.radius = 9}));
}

TEST(CastPixels, SnapsToVerticesThenEdgesButNeverDiagonals) {
    Scene scene;
    add_grid(scene, "grid", 2).set_transform(placed({4, 4, 4}));
    const auto kind = [&](Pixel pixel) { return met(cast(scene, plan(), pixel, {.snap = 6})).kind; };
    EXPECT_EQ(kind({36, 63}), Element::vertex);
    EXPECT_EQ(kind({35, 64}), Element::edge);
    EXPECT_EQ(kind({20, 79}), Element::face);
    EXPECT_EQ(cast_through(scene, plan(), {20, 79}, {}).size(), 1);
}

TEST(CastPixels, WhatIsBehindTheEyeIsNeverNearest) {
    Scene scene;
    scene.add_mesh("floor", {{-1, -1, 1}, {1, -1, 1}, {1, -1, -900}, {-1, -1, -900}}, {{0, 1, 2, 3}});
    const Hit hit = met(cast(scene, {{.eye = {0, 0, 0}, .target = {0, 0, -1}, .fov = 90}, 100, 100}, {70, 99}));
    EXPECT_EQ(hit.vertex, 2);
    EXPECT_EQ(hit.halfedge, 1);
}

TEST(Values, AreThoseDrawnOnAMesh) {
    Scene scene;
    Structure mesh = scene.add_mesh("mesh", {{0, 0}, {4, 0}, {0, 4}}, {{2, 0, 1}});
    mesh.add_scalar("vertex", {0, 8, 16});
    mesh.add_scalar("class", {5, 6, 7}).set_scalar_type(ScalarType::categorical);
    mesh.add_scalar("hole", {1, 1, NAN});
    mesh.add_scalar("corner", {0, 8, 16}, Element::corner);
    mesh.add_scalar("halfedge", {1, 2, 3}, Element::halfedge);
    mesh.add_scalar("edge", {4, 5, 6}, Element::edge);
    mesh.add_color("face", std::vector{std::array<std::uint8_t, 3>{255, 0, 0}}, Element::face);
    const Quantity uv = mesh.add_uv("uv", {{0, 0}, {1, 0}, {0, 1}});
    mesh.add_texture("image", uv, {0, 16, 32, 48}, 2, 2);
    mesh.add_texture("mask", uv, {0, 16, 32, 48}, 2, 2).set_scalar_type(ScalarType::categorical);

    // The weights are 1/4, 5/8 and 1/8. The texture's v lies a quarter of the way on to the top row, by repeating.
    auto values = met(scene.raycast(down(2.5, 0.5))).values;
    EXPECT_TRUE(std::isnan(values.extract("hole").mapped().at(0)));
    const decltype(values) expected{{"vertex", {7}},   {"class", {6}}, {"corner", {12}},
                                    {"halfedge", {2}}, {"edge", {5}},  {"face", {1, 0, 0}},
                                    {"image", {36}},   {"mask", {48}}, {"uv", {0.625, 0.125}}};
    EXPECT_EQ(values, expected);
    EXPECT_EQ(met(scene.raycast(down(1, 0))).values.at("hole"), Numbers{1});
}

TEST(Values, AreThoseDrawnOnCurvesAndArrows) {
    Scene scene;
    Structure wire = scene.add_curves("wire", {{0, 0}, {4, 0}, {4, 4}, {9, 9}}, {{0, 1}, {1, 2}}, {.radius = 0.5});
    wire.add_scalar("node", {0, 8, 0, 0});
    wire.add_scalar("edge", {1, 2}, Element::edge);
    const Hit tube = met(scene.raycast(down(3, 0.3)));
    EXPECT_EQ(tube.weights, (Numbers{0.25, 0.75}));
    EXPECT_EQ(tube.vertex, 1);
    EXPECT_EQ(tube.values, (decltype(tube.values){{"node", {6}}, {"edge", {1}}}));

    const Hit node = met(scene.raycast(down(4.3, -0.2)));
    EXPECT_EQ(scene.lookup(node.id), (ElementRef{wire, 0, Element::node, 1}));
    EXPECT_EQ(node.values, (decltype(node.values){{"node", {8}}}));
    EXPECT_EQ(met(scene.raycast(down(4, 4.2), {.element = Element::edge})).id, wire.id_of(Element::edge, 1));
    EXPECT_EQ(met(scene.raycast(down(9, 9), {.element = Element::edge})).kind, Element::node);

    Quantity flow = wire.add_vector("flow", {{0, 0, 0}, {0, 0, 2}}, Element::edge);
    flow.set_scale(1);
    flow.set_radius(0.25);
    flow.set_visible(true);
    const Hit arrow = met(scene.raycast(down(4.125, 2), {.element = Element::node}));
    EXPECT_EQ(scene.lookup(arrow.id), (ElementRef{wire, 0, Element::edge, 1, flow}));
    EXPECT_NEAR(arrow.position[2], 1.85, 1e-6);
    EXPECT_EQ(arrow.values, (decltype(arrow.values){{"edge", {2}}, {"flow", {0, 0, 2}}}));
    EXPECT_EQ(cast_through(scene, plan(), {41, 79}, {}).size(), 2) << "the arrow once, then the tube";
}

/// Where `locate` puts a pixel on primitive 0 of a scene's first structure.
Intersection located(const Scene& scene, const Projection& view, Pixel pixel, double drawn_depth) {
    const auto snapshot = scene::snapshot(scene);
    const scene::StructureState& state = *snapshot->structures[0].state;
    return locate({snapshot.get(), &state, state.instances->data(), state.parts.data()}, view, pixel, drawn_depth);
}

TEST(Locate, TakesTheSideOfASolidThatWasDrawn) {
    Scene scene;
    scene.add_points("ball", {{5, 5, 0}}, {.radius = 1});
    EXPECT_NEAR(located(scene, plan(), {56, 49}, 10.8).t, 9.2, 1e-12) << "nothing can cut it";
    EXPECT_LT(glm::distance(located(scene, plan(), {61, 49}, 10).position, {6, 5, 0}), 1e-12);
    scene.add_slice_plane({0, 0, 0.8}, {0, 0, -1});
    EXPECT_FALSE(located(scene, plan(), {56, 49}, 9.2).back_face);
    const Intersection inside = located(scene, plan(), {56, 49}, 10.8);
    EXPECT_TRUE(inside.back_face);
    EXPECT_LT(glm::distance(inside.normal, {0.6, 0, -0.8}), 1e-12);
}

TEST(Locate, FollowsAFaceAcrossItsDiagonal) {
    Scene scene;
    add_grid(scene, "quad", 1).set_transform(placed({8, 8, 8}));
    for (const Pixel pixel : {Pixel{39, 59}, Pixel{41, 59}}) {
        EXPECT_LT(glm::distance(located(scene, plan(), pixel, 10).position, {pixel.x / 10.0, 4, 0}), 1e-12);
    }
}

TEST(Locate, PutsANearMissOnTheBorderThatIsNearestOnScreen) {
    // The ray passes over the far edge. In the world it is nearer to the edge that runs under the eye.
    Scene scene;
    scene.add_mesh("floor", {{0, -1, 9}, {-900, -1, -1e4}, {900, -1, -1e4}}, {{0, 1, 2}});
    const Intersection contact = located(scene, {{.eye = {0, 0, 0}, .target = {0, 0, -1}}, 101, 101}, {50, 50}, 1e4);
    EXPECT_LT(glm::distance(contact.weights, {0, 0.5, 0.5}), 1e-12);
    EXPECT_NEAR(contact.t, 1e4, 1e-9);
}

}  // namespace
}  // namespace pickscope::pick
