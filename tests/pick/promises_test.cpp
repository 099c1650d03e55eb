// The scenes that break other pickers, each with its right answer. Those about regions and asynchronous picks are in
// the tests of these.

#include <algorithm>
#include <numbers>
#include <random>
#include <set>

#include "support/caster.hpp"
#include "support/paths.hpp"
#include "support/random_models.hpp"

namespace pickscope::test {
namespace {

using Promise = OnPath;

std::string face(const std::string& name, std::int64_t index) { return describe(name, {.index = index}); }

TEST_P(Promise, NoFlipAndNoOffByOne) {
    add_grid("grid", 4, 4);
    View view = pixel_view(4, 4);
    for (int y = -1; y <= 4; ++y) {
        for (int x = -1; x <= 4; ++x) {
            const bool inside = x >= 0 && x < 4 && y >= 0 && y < 4;
            EXPECT_EQ(at(view, x, y), inside ? face("grid", 4 * y + x) : "miss") << x << ", " << y;
        }
    }
    EXPECT_TRUE(is_near(hit_at(view, 2.99, 1.01).position, {2.5, 1.5, 0}));
    for (const double outside : {-0.25, 4.0, 1e300, -infinity, std::nan("")}) {
        EXPECT_EQ(at(view, outside, 0), "miss") << outside;
        EXPECT_EQ(at(view, 0, outside), "miss") << outside;
    }
}

TEST_P(Promise, WorldYIsUpInTheImage) {
    add_grid("grid", 2, 2);
    View view = view_of(2, 2, {.eye = {1, 1, 2.5}, .target = {1, 1, 0}});
    EXPECT_EQ(at(view, 0, 0), "grid face 2");
    EXPECT_EQ(at(view, 1, 1), "grid face 1");
}

TEST_P(Promise, AntiAliasingBlendsNoIds) {
    std::vector<std::array<int, 3>> faces(201, {4, 5, 6});
    faces.front() = {0, 1, 2};
    faces.back() = {0, 2, 3};
    scene.add_mesh("pair", {{3.2, 2.1}, {20.4, 4.3}, {21.7, 19.2}, {2.6, 21.9}, {90, 0}, {91, 0}, {90, 1}}, faces);
    View view = pixel_view(24, 24);

    std::vector<std::vector<Vec3>> positions;
    for (Look look :
         {Look::of(Style::plain), Look{}, Look{.ground = Ground::reflection, .samples = 1}, Look{.samples = 33}}) {
        look.background = {0.9F, 0.2F, 0.6F};
        view.set_look(look);
        ASSERT_EQ(view.render().width, 24);
        std::set<std::string> answers;
        positions.emplace_back();
        for (const auto& hit : pick_image(view)) {
            answers.insert(describe(hit));
            positions.back().push_back(hit ? hit->position : Vec3{});
        }
        EXPECT_EQ(answers, (std::set<std::string>{"miss", "pair face 0", "pair face 200"}));
    }
    for (const auto& found : positions) EXPECT_TRUE(found == positions[0]);
}

TEST_P(Promise, ACalibratedHitProjectsToItsPixel) {
    scene.add_mesh("wall", {{-50, -50, 1}, {50, -50, 9}, {0, 80, 5}}, {{0, 1, 2}});
    const Intrinsics lens{.fx = 41, .fy = 37, .cx = 9.25, .cy = 17.5, .width = 32, .height = 24};
    const Mat4 pose = from_axes({0.96, 0, -0.28}, {0, 1, 0}, {0.28, 0, 0.96}, {0.3, -0.2, 1});
    View view = view_of(32, 24, Camera::from_opencv(lens, pose));
    int i = 0;
    for (const auto& hit : pick_image(view)) {
        ASSERT_TRUE(hit);
        const auto [x, y, z] = transformed(pose, hit->position);
        const std::div_t pixel = std::div(i++, 32);
        ASSERT_TRUE(is_near({lens.fx * x / z + lens.cx, lens.fy * y / z + lens.cy, z},
                            {double(pixel.rem), double(pixel.quot), hit->depth}, 1e-9));
    }
}

TEST_P(Promise, AnOrthographicSphereIsRoundInACorner) {
    const Camera camera{.eye = {30, 20, 40}, .ortho = 48};
    const Ray through_center = Lens({.camera = camera, .width = 64, .height = 48}).ray(56, 8);
    const Vec3 center = through_center.origin + 20 * through_center.direction;
    scene.add_points("ball", std::vector{center}, {.radius = 7});
    View view = view_of(64, 48, camera);
    int i = 0;
    for (const auto& hit : pick_image(view)) {
        const std::div_t pixel = std::div(i++, 64);
        const double aside = std::hypot(pixel.rem + 0.5 - 56, pixel.quot + 0.5 - 8);
        ASSERT_EQ(hit.has_value(), aside < 7) << pixel.rem << ", " << pixel.quot;
        if (!hit) continue;
        ASSERT_NEAR(hit->depth, 20 - std::sqrt(49 - aside * aside), 1e-4);
        ASSERT_TRUE(is_near(hit->normal, unit(hit->position - center)));
    }
}

TEST_P(Promise, SurveyCoordinatesKeepATenthOfAMillimetre) {
    const Vec3 site{730200, 5704681, 40};
    const std::vector points{site + Vec3{0.003, 0.001, 0}, site + Vec3{0.003, 0.011, 0}};
    scene.add_points("survey", points, {.radius = 0.003});
    View view = view_of(48, 48, {});

    // Steps far below float32's half metre at this northing: a shaking image would lose the points.
    for (int step = 0; step < 8; ++step) {
        const Vec3 target = site + Vec3{0.0007 * step, 0.0011 * step, 0};
        view.look_at(target + Vec3{0, 0, 0.06}, target);
        for (const int index : {0, 1}) {
            const auto [x, y, depth] = Lens(view.viewpoint()).project(points[index]);
            const Hit hit = hit_at(view, x, y);
            EXPECT_EQ(hit.index, index);
            EXPECT_TRUE(is_near(hit.position - 0.003 * hit.normal, points[index], 1e-4));
        }
    }
}

TEST_P(Promise, TinyAndHugeScenesGiveTheSameIds) {
    for (const Content content : {Content::meshes, Content::curves}) {
        const Trial trial = random_trials(content).front();
        const auto image = cast_image(trial.model, Lens(trial.viewpoint));
        for (const double scale : {1e-6, 1e6}) {
            Model model = trial.model;
            for (Shape& shape : model.shapes) {
                for (Vec3& position : shape.positions) position = scale * position;
                for (double& radius : shape.radii) radius *= scale;
                if (shape.unit == RadiusUnit::world) shape.radius *= scale;
                for (int row = 0; row < 3; ++row) {
                    shape.transform[row][3] *= scale;
                    for (Mat4& instance : shape.instances) instance[row][3] *= scale;
                }
            }
            fill(scene, model);
            const Camera& camera = trial.viewpoint.camera;
            View view = view_of(trial.viewpoint.width, trial.viewpoint.height,
                                {scale * camera.eye, scale * camera.target, camera.up});
            const auto hits = pick_image(view);
            for (std::size_t i = 0; i < image.size(); ++i) {
                if (!image[i].front_is_sure) continue;
                const Key* key = image[i].layers.empty() ? nullptr : &image[i].layers[0].key;
                ASSERT_EQ(describe(hits[i]), key ? describe(model.shapes[key->shape].name, *key) : "miss") << scale;
            }
        }
    }
}

TEST_P(Promise, SeventyThousandStructuresKeepTheirIds) {
    constexpr int width = 280;
    constexpr int count = 70'000;
    for (int i = 0; i < count; ++i) {
        const std::div_t pixel = std::div(i, width);
        scene.add_points(std::to_string(i), {{pixel.rem + 0.5, pixel.quot + 0.5}}, {.radius = 0.4});
    }
    View view = pixel_view(width, count / width);
    std::uint64_t i = 0;
    for (const auto& hit : pick_image(view)) {
        ASSERT_EQ(describe(hit), std::to_string(i) + " point 0");
        ASSERT_EQ(hit->id, ++i);
    }
}

// It takes seconds to build, so the rasterisers share one scene.
TEST(PromiseAtScale, ACloudPastTwoToTheTwentyFourKeepsItsIds) {
    constexpr int side = 4096;
    constexpr int count = side * side + 2;
    Scene scene;
    {
        std::vector<float> points(2 * std::size_t{count});
        float* next = points.data();
        for (int i = 0; i < count; ++i) {
            const int row = i / side;
            *next++ = float(i % side) + 0.5F;
            *next++ = float(row - side + 1) + 0.5F;
        }
        scene.add_points("cloud", Array(points.data(), count, 2), {.radius = 0.4});
    }
    for (const Raster raster : {Raster::automatic, Raster::hardware}) {
        View view(scene, {4, 2, Style::plain, raster});
        view.set_camera(pixel_camera(4, 2));
        const Maps maps = view.maps();
        constexpr int row = side * (side - 1);
        EXPECT_EQ(maps.index, (Indices{row, row + 1, row + 2, row + 3, count - 2, count - 1, -1, -1}));
        EXPECT_EQ(maps.id[5], count);
        EXPECT_EQ(describe(view.pick(1, 1)), "cloud point 16777217");
    }
}

TEST_P(Promise, PolygonsAreTheUsersFaces) {
    scene.add_mesh("shapes",
                   {{1, 1},
                    {9, 1},
                    {9, 9},
                    {1, 9},  // A quad,
                    {11, 1},
                    {19, 1},
                    {15, 9},  // a triangle,
                    {22, 1},
                    {28, 1},
                    {29, 6},
                    {25, 9},
                    {21, 6},  // a pentagon,
                    {39, 4},
                    {34, 4},
                    {34, 9},
                    {31, 9},
                    {31, 1},
                    {39, 1}},  // and an L that a fan would fill.
                   {{0, 1, 2, 3}, {4, 5, 6}, {7, 8, 9, 10, 11}, {12, 13, 14, 15, 16, 17}});
    View view = pixel_view(40, 10);
    for (const auto& [x, y, index] : {std::array{2, 7, 0}, {7, 2, 0}, {15, 3, 1}, {25, 7, 2}, {37, 2, 3}, {32, 7, 3}}) {
        EXPECT_EQ(at(view, x, y), face("shapes", index));
    }
    EXPECT_EQ(at(view, 35, 5), "miss");

    // Only the 18 sides are edges. These two pixels lie beside the quad's diagonals.
    EXPECT_EQ(at(view, 4, 3, {.element = Element::edge}), "shapes edge 0");
    EXPECT_EQ(at(view, 3, 5, {.element = Element::edge}), "shapes edge 3");
    std::set<std::int64_t> edges;
    for (const auto& hit : pick_image(view, {.element = Element::edge})) edges.insert(hit ? hit->index : -1);
    EXPECT_EQ(edges.size(), 19U);
    EXPECT_EQ(*edges.rbegin(), 17);
}

TEST_P(Promise, ShuffledAndDegenerateTrianglesKeepTheirNumbers) {
    std::vector<std::div_t> cells(1000);
    for (int i = 0; i < 1000; ++i) cells[i] = std::div(i, 40);
    std::shuffle(cells.begin(), cells.end(), std::mt19937(7));
    std::vector<Vec2> vertices;
    std::vector<std::array<int, 3>> faces;
    for (int i = 0; i < 1000; ++i) {
        const double x = cells[i].rem;
        const double y = cells[i].quot;
        vertices.insert(vertices.end(), {{x, y + 0.125}, {x + 1, y + 0.125}, {x + 0.5, y + (i % 14 == 0 ? 0.125 : 1)}});
        faces.push_back({3 * i, 3 * i + 1, i % 14 == 7 ? 3 * i : 3 * i + 2});
    }
    scene.add_mesh("soup", vertices, faces);
    View view = pixel_view(40, 25);
    const auto hits = pick_image(view);
    for (int i = 0; i < 1000; ++i) {
        ASSERT_EQ(describe(hits[40 * cells[i].quot + cells[i].rem]), i % 7 == 0 ? "miss" : face("soup", i));
    }
}

TEST_P(Promise, AClosedMeshHasNoCracksFromInside) {
    // An octahedron in which random triangles are split again and again, so that large ones border tiny ones.
    std::vector<Vec3> vertices{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};
    std::vector<std::array<int, 3>> faces{{0, 2, 4}, {2, 1, 4}, {1, 3, 4}, {3, 0, 4},
                                          {2, 0, 5}, {1, 2, 5}, {3, 1, 5}, {0, 3, 5}};
    std::mt19937 dice(3);
    for (int added = 6; added < 4000; ++added) {
        auto& split = faces[dice() % faces.size()];
        const auto [a, b, c] = split;
        vertices.push_back(unit(vertices[a] + vertices[b] + vertices[c]));
        split = {a, b, added};
        faces.insert(faces.end(), {{b, c, added}, {c, a, added}});
    }
    scene.add_mesh("shell", vertices, faces);
    View view = view_of(95, 95, {.fov = 110});
    for (int turn = 0; turn < 6; ++turn) {
        // From the centre, the first view has the octahedron's edges exactly on pixel centres.
        view.look_at(0.03 * turn * Vec3{1, -1, 0.5}, {std::sin(turn), 0.3 * turn, -std::cos(turn)});
        const auto hits = pick_image(view);
        EXPECT_EQ(std::ranges::count_if(hits, [](const auto& hit) { return !hit; }), 0) << "turn " << turn;
    }
}

TEST_P(Promise, TiesFallTheSameWayInEveryFrameAndScene) {
    std::set<std::string> winners;
    for (int run = 0; run < 2; ++run) {
        scene = Scene();
        scene.add_mesh("twins", {{-1, -1, 0}, {1, -1, 0.3}, {0, 1, 0.1}}, {{0, 1, 2}, {0, 1, 2}});
        View view = view_of(32, 32, {});
        for (const double distance : {2.0, 3.0, 7.0, 25.0, 2.0}) {
            view.look_at({0.1 * distance, 0.2, distance}, {0, 0, 0});
            for (const auto& hit : pick_image(view)) winners.insert(describe(hit));
        }
    }
    winners.erase("miss");
    EXPECT_EQ(winners.size(), 1U);
}

TEST_P(Promise, NormalsFollowStretchesAndMirrors) {
    Structure mesh = scene.add_mesh("slope", {{1, -1, -1}, {-1, 1, -1}, {0, 0, 2}}, {{0, 1, 2}});
    View view = view_of(9, 9, {.eye = {0, 5, 0}, .up = {0, 0, 1}});
    for (const auto& [scale, normal] :
         {std::pair<Vec3, Vec3>{{1, 1, 1}, {1, 1, 0}}, {{2, 1, 1}, {1, 2, 0}}, {{-1, 1, 1}, {-1, 1, 0}}}) {
        mesh.set_transform(scaling(scale));
        const Hit hit = hit_at(view, 4, 4);
        EXPECT_TRUE(is_near(hit.normal, unit(normal), 1e-9));
        EXPECT_FALSE(hit.back_face);
    }
}

TEST_P(Promise, WeightsGiveThePositionInPerspective) {
    const std::vector<Vec3> corners{{-6, -2, 0.5}, {6, -2, 0}, {0, 40, -30}};
    scene.add_mesh("slant", corners, {{0, 1, 2}});
    View view = view_of(16, 16, {.eye = {0, 0, 3}});
    for (const auto& hit : pick_image(view)) {
        ASSERT_TRUE(hit);
        Vec3 position{};
        for (int i = 0; i < 3; ++i) position = position + hit->weights.at(i) * corners.at(hit->vertices.at(i));
        ASSERT_NEAR(hit->weights[0] + hit->weights[1] + hit->weights[2], 1, 1e-12);
        ASSERT_TRUE(is_near(position, hit->position, 1e-9));
        ASSERT_TRUE(
            is_near(Lens(view.viewpoint()).project(position), {hit->pixel.x + 0.5, hit->pixel.y + 0.5, hit->depth}));
    }
}

TEST_P(Promise, AFloorUnderTheCameraIsHit) {
    scene.add_mesh("floor", {{-500, 0, -500}, {-500, 0, 500}, {500, 0, 500}, {500, 0, -500}}, {{0, 1, 2, 3}});
    scene.add_points("behind", {{0, 1.5, 4}, {0, 0.5, 4}}, {.radius = 0.5});
    View view = view_of(16, 16, {.eye = {0, 1, 0}, .target = {0, 1, -1}, .fov = 90});
    int i = 0;
    for (const auto& hit : pick_image(view)) {
        const int row = i++ / 16;
        ASSERT_EQ(describe(hit), row < 8 ? "miss" : "floor face 0") << row;
        if (!hit) continue;
        ASSERT_NEAR(hit->depth, 8 / (row - 7.5), 1e-9);
    }
}

TEST_P(Promise, AHiddenVertexIsNeverTheNearest) {
    add_grid("dense", 32, 32);
    add_quad("coarse", 2, 2, 30, 30, -0.01);
    View view = pixel_view(32, 32);
    EXPECT_EQ(at(view, 14, 13, {.element = Element::vertex}), "coarse vertex 0");
    EXPECT_EQ(at(view, 18, 17, {.element = Element::vertex}), "coarse vertex 2");
    EXPECT_EQ(at(view, 14, 13, {.snap = auto_snap}), "coarse face 0");
}

TEST_P(Promise, APickSeesTheLatestChange) {
    add_quad("back", 0, 0, 8, 8, 5);
    Structure front = add_quad("front", 0, 0, 4, 8);
    Group group = scene.add_group("group");
    group.add(front);
    View view = pixel_view(8, 8);
    EXPECT_EQ(at(view, 2, 2), "front face 0");
    EXPECT_EQ(at(view, 6, 2), "back face 0");

    view.resize(16, 16);
    EXPECT_EQ(at(view, 6, 2), "front face 0");
    EXPECT_EQ(at(view, 15, 15), "back face 0");
    front.set_positions({{4, 0}, {4, 8}, {8, 8}, {8, 0}});
    EXPECT_EQ(at(view, 6, 2), "back face 0");
    EXPECT_EQ(at(view, 12, 2), "front face 0");
    front.set_transform(translation({0, 0, 6}));
    EXPECT_EQ(at(view, 12, 2), "back face 0");
    front.set_transform(identity);
    front.set_visible(false);
    EXPECT_EQ(at(view, 12, 2), "back face 0");
    front.set_visible(true);
    EXPECT_EQ(at(view, 12, 2), "front face 0");
    group.set_visible(false);
    EXPECT_EQ(at(view, 12, 2), "back face 0");
    group.set_visible(true);

    const std::uint64_t id = hit_at(view, 12, 2).id;
    front.remove();
    EXPECT_EQ(at(view, 12, 2), "back face 0");
    EXPECT_FALSE(scene.lookup(id));
    scene.structure("back").remove();
    EXPECT_EQ(at(view, 12, 2), "miss");
}

TEST_P(Promise, APickSeesTheLatestRadiusAndArrows) {
    Structure ball = scene.add_points("ball", {{8, 8}}, {.radius = 2});
    View view = pixel_view(16, 16);
    EXPECT_EQ(at(view, 12, 8), "miss");
    ball.set_radius(5);
    EXPECT_EQ(at(view, 12, 8), "ball point 0");
    Quantity size = ball.add_scalar("size", std::vector{1.0});
    ball.set_radius_quantity(size, false);
    EXPECT_EQ(at(view, 12, 8), "miss");
    size.set_values(std::vector{6.0});
    EXPECT_EQ(at(view, 12, 8), "ball point 0");
    size.set_values(std::vector{0.0});
    EXPECT_EQ(at(view, 8, 8), "miss");

    size.set_values(std::vector{1.0});
    Quantity wind = ball.add_vector("wind", {{7, 0}});
    wind.set_scale(1);
    wind.set_radius(1);
    EXPECT_EQ(at(view, 12, 8), "miss");
    wind.set_visible(true);
    EXPECT_EQ(at(view, 12, 8), "ball point 0 arrow");
    wind.set_values({{0, 7}});
    EXPECT_EQ(at(view, 12, 8), "miss");
    ball.set_positions({{12, 4}});
    EXPECT_EQ(at(view, 12, 8), "ball point 0 arrow");
}

TEST_P(Promise, RemovingAnInstanceRenumbersNoOther) {
    Structure mesh = scene.add_mesh("tile", {{0, 0}, {8, 0}, {8, 8}, {0, 8}}, {{0, 1, 2}, {0, 2, 3}});
    mesh.set_instances({identity, translation({10, 0, 0}), translation({20, 0, 0})});
    View view = pixel_view(30, 8);
    const std::uint64_t id = hit_at(view, 21, 5).id;
    mesh.remove_instance(1);
    EXPECT_EQ(at(view, 11, 5), "miss");

    const Hit hit = hit_at(view, 21, 5);
    EXPECT_EQ(describe(hit), "tile[2] face 1");
    EXPECT_EQ(hit.id, id);
    ASSERT_EQ(hit.vertices, (Indices{0, 2, 3}));
    EXPECT_TRUE(is_near({hit.weights[0], hit.weights[1], hit.weights[2]}, {2.5 / 8, 1.5 / 8, 4.0 / 8}));
}

TEST_P(Promise, SlicedThingsArePickedWhereTheyAreDrawn) {
    Structure front = add_quad("front", 0, 0, 8, 16, -5);
    add_quad("back", 0, 0, 8, 16, 5);
    scene.add_points("ball", {{16.5, 8.5, 0}}, {.radius = 5});
    SlicePlane plane = scene.add_slice_plane({0, 0, 0}, {0, 0, 1});
    View view = pixel_view(24, 16);
    EXPECT_EQ(at(view, 4, 4), "back face 0");
    const Hit inside = hit_at(view, 16, 8);
    EXPECT_TRUE(is_near(inside.position, {16.5, 8.5, 5}));
    EXPECT_TRUE(inside.back_face);

    front.set_ignores(plane, true);
    EXPECT_EQ(at(view, 4, 4), "front face 0");
    plane.set_point({0, 8, 0});
    plane.set_normal({0, 1, 0});
    EXPECT_EQ(at(view, 16, 7), "miss");
    EXPECT_TRUE(is_near(hit_at(view, 16, 8).position, {16.5, 8.5, -5}));
    plane.set_enabled(false);
    EXPECT_EQ(at(view, 16, 7), "ball point 0");
}

TEST_P(Promise, ATransparentQuadIsHitUntilItIsNotPickable) {
    add_quad("back", 0, 0, 8, 8, 5).set_color({0, 0, 1});
    Structure front = add_quad("front", 0, 0, 8, 8);
    front.set_color({1, 0, 0});
    front.set_opacity(0.8);
    View view = pixel_view(8, 8);
    EXPECT_EQ(at(view, 4, 3), "front face 0");
    front.set_pickable(false);
    EXPECT_EQ(at(view, 4, 3), "back face 0");
    const Image image = view.render();
    EXPECT_GT(image.rgba[4 * 28], image.rgba[4 * 28 + 2]);
    EXPECT_EQ(at(view, 4, 3), "back face 0");
    EXPECT_EQ(view.pick_all(4, 3, on_path()).size(), 1U);
}

/// These do not hold for rays: a ray and a rasteriser may differ on a border.
using RasterPromise = OnPath;

TEST_P(RasterPromise, APixelIsPickedExactlyWhenItIsDrawn) {
    const Trial trial = random_trials(Content::sliced).front();
    fill(scene, trial.model);
    View view = view_of(trial.viewpoint.width, trial.viewpoint.height, trial.viewpoint.camera);
    Look look = view.look();
    look.background = {0, 0, 0, 0};
    view.set_look(look);
    const Image image = view.render();
    const auto hits = pick_image(view);
    for (std::size_t i = 0; i < hits.size(); ++i) ASSERT_EQ(image.rgba[4 * i + 3], hits[i] ? 255 : 0) << i;
}

PICKSCOPE_ON_ALL_PATHS(Promise);
PICKSCOPE_ON_GPU_PATHS(RasterPromise);

}  // namespace
}  // namespace pickscope::test
