// What a hit holds, and what the options of a pick change.

#include <algorithm>
#include <set>

#include "support/errors.hpp"
#include "support/paths.hpp"

namespace pickscope::test {
namespace {

using Numbers = std::vector<double>;

class Picks : public OnPath {
protected:
    /// Two triangles that share the edge from (40, 0) to (0, 40). Their edges are 01, 12, 20, 13 and 32.
    Structure add_pair() {
        return scene.add_mesh("pair", {{0, 0}, {40, 0}, {0, 40}, {40, 40}}, {{0, 1, 2}, {2, 1, 3}});
    }

    /// Two edges of radius 2 along the centres of row 10 and of column 44.
    Structure add_wire() {
        return scene.add_polyline("wire", {{4.5, 10.5}, {44.5, 10.5}, {44.5, 40.5}}, {.radius = 2});
    }
};

testing::AssertionResult are_near(const Numbers& found, const Numbers& expected) {
    if (std::ranges::equal(found, expected, [](double a, double b) { return std::abs(a - b) < 1e-5; })) {
        return testing::AssertionSuccess();
    }
    return testing::AssertionFailure() << testing::PrintToString(found) << " is not "
                                       << testing::PrintToString(expected);
}

TEST_P(Picks, ValuesOnAMeshAreThoseDrawn) {
    Structure mesh = add_pair();
    mesh.add_scalar("x", {0, 40, 0, 40});
    mesh.add_scalar("class", {1, 5, 9, 7}).set_scalar_type(ScalarType::categorical);
    mesh.add_scalar("face", {10, 20}, Element::face);
    mesh.add_scalar("edge", {10, 11, 12, 13, 14}, Element::edge);
    mesh.add_scalar("halfedge", {20, 21, 22, 23, 24, 25}, Element::halfedge);
    mesh.add_scalar("corner", {-1, -1, -1, 40, 0, 40}, Element::corner);
    mesh.add_color("paint", {{1, 0, 0, 1}, {0, 0.5, 1, 1}}, Element::face);
    mesh.add_vector("place", {{0, 0, 1}, {40, 0, 1}, {0, 40, 1}, {40, 40, 1}});
    const Quantity uv = mesh.add_uv("uv", {{0, 0}, {1, 0}, {0, 1}, {1, 1}});
    mesh.add_texture("texture", uv, {0, 10, 100, 110}, 2, 2);
    View view = pixel_view(48, 48);

    // The texels' centres lie at 10 and 30, and the top row at y = 30.
    EXPECT_TRUE(are_near(hit_at(view, 14, 27).values.at("texture"), {10 * 4.5 / 20 + 100 * 2.5 / 20}));

    const Hit hit = hit_at(view, 37, 29);
    const std::map<std::string, Numbers> expected{{"x", {37.5}},
                                                  {"class", {7}},
                                                  {"face", {20}},
                                                  {"edge", {13}},
                                                  {"halfedge", {24}},
                                                  {"corner", {29.5}},
                                                  {"paint", {0, 0.5, 1, 1}},
                                                  {"place", {37.5, 29.5, 1}},
                                                  {"uv", {37.5 / 40, 29.5 / 40}}};
    for (const auto& [name, numbers] : expected) EXPECT_TRUE(are_near(hit.values.at(name), numbers)) << name;
    EXPECT_EQ(hit.values.size(), mesh.quantities().size());

    mesh.quantity("face").set_values({30, 40});
    EXPECT_EQ(hit_at(view, 37, 29).values.at("face"), Numbers{40});
}

TEST_P(Picks, ACurveGivesItsEdgeWithTheParameterOrItsNode) {
    Structure wire = add_wire();
    wire.add_scalar("node", {100, 200, 300});
    wire.add_scalar("edge", {7, 8}, Element::edge);
    View view = pixel_view(48, 48);

    const Hit tube = hit_at(view, 34, 11);
    EXPECT_EQ(describe(tube), "wire edge 0");
    EXPECT_TRUE(is_near(tube.position, {34.5, 11.5, -std::sqrt(3)}));
    EXPECT_TRUE(are_near(tube.weights, {0.25, 0.75}));
    EXPECT_EQ(tube.edge, 0);
    EXPECT_EQ(tube.vertex, 1);
    EXPECT_TRUE(are_near(tube.values.at("node"), {175}));
    EXPECT_EQ(tube.values.at("edge"), Numbers{7});

    const Hit end = hit_at(view, 3, 10);
    EXPECT_EQ(describe(end), "wire node 0");
    EXPECT_EQ(end.edge, std::nullopt);
    EXPECT_EQ(end.values.at("node"), Numbers{100});

    EXPECT_EQ(at(view, 34, 11, {.element = Element::node}), "wire node 1");
    EXPECT_EQ(at(view, 44, 36, {.snap = auto_snap}), "wire node 2");
    EXPECT_EQ(at(view, 44, 30, {.snap = auto_snap}), "wire edge 1");
}

TEST_P(Picks, ALineHasItsWidthInPixelsAtEveryDepth) {
    scene.add_polyline("line", {{0, -1, 0}, {0, 8, -30}}).set_radius(2, RadiusUnit::pixels);
    View view = view_of(32, 64, {.eye = {0, 0, 3}});
    for (const int y : {20, 32, 48}) {
        std::string row;
        for (int x = 12; x < 20; ++x) row += at(view, x, y) == "miss" ? '.' : '#';
        EXPECT_EQ(row, "..####..") << y;
    }
}

TEST_P(Picks, AnArrowGivesItsQuantityAndElement) {
    Structure mesh = add_pair();
    mesh.add_scalar("heat", {3, 4}, Element::face);
    Quantity flow = mesh.add_vector("flow", {{0, 0, 0}, {0, 0, -10}}, Element::face);
    flow.set_scale(2);
    flow.set_radius(2);
    flow.set_visible(true);
    View view = pixel_view(48, 48);

    // The arrow stands at (80 / 3, 80 / 3) and points at the eye. Its head is 6 long and 4 in radius.
    const Hit hit = hit_at(view, 29, 26, {.element = Element::vertex});
    EXPECT_EQ(describe(hit), "pair face 1 arrow");
    EXPECT_EQ(hit.quantity, flow);
    EXPECT_NEAR(hit.position[2], -20 + 1.5 * std::hypot(29.5 - 80.0 / 3, 26.5 - 80.0 / 3), 1e-4);
    EXPECT_EQ(hit.values.at("flow"), (Numbers{0, 0, -10}));
    EXPECT_EQ(hit.values.at("heat"), Numbers{4});
    EXPECT_EQ(at(view, 31, 26), "pair face 1");
    EXPECT_EQ(at(view, 13, 13), "pair face 0") << "a zero vector has no arrow";
    EXPECT_EQ(view.pick_all(27, 26, on_path()).size(), 2U) << "the arrow once, for its head and shaft, and the face";
}

TEST_P(Picks, AnyKindOfElementCanBeAskedFor) {
    const Structure mesh = add_pair();
    View view = pixel_view(48, 48);
    const Hit plain = hit_at(view, 37, 29);
    for (const auto& [kind, index] : {std::pair{Element::vertex, 3},
                                      {Element::face, 1},
                                      {Element::edge, 3},
                                      {Element::halfedge, 4},
                                      {Element::corner, 5}}) {
        const Hit hit = hit_at(view, 37, 29, {.element = kind});
        EXPECT_EQ(describe(hit), describe("pair", {.kind = kind, .index = index}));
        EXPECT_EQ(hit.id, mesh.id_of(kind, index));
        EXPECT_TRUE(scene.lookup(hit.id) == static_cast<const ElementRef&>(hit));
        EXPECT_EQ(hit.position, plain.position);
        EXPECT_EQ(hit.face, 1);
    }
    EXPECT_EQ(at(view, 37, 29, {.element = Element::point}), "pair face 1");
}

TEST_P(Picks, NearestIsMeasuredInPixels) {
    // Seen at a grazing angle, the far vertex is 100 units away and a few pixels.
    scene.add_mesh("road", {{-2, -1, -2}, {2, -1, -2}, {0, -1, -110}}, {{0, 1, 2}});
    View view = view_of(65, 65, {.eye = {0, 0, 0}, .target = {0, 0, -1}, .fov = 90});
    const Hit hit = hit_at(view, 32, 36);
    EXPECT_LT(hit.depth, 10);
    EXPECT_EQ(hit.vertex, 2);
}

TEST_P(Picks, SnapPrefersAVertexThenAnEdge) {
    add_pair();
    View view = pixel_view(48, 48);
    EXPECT_EQ(at(view, 4, 1, {.snap = auto_snap}), "pair vertex 0");
    EXPECT_EQ(at(view, 6, 1, {.snap = auto_snap}), "pair edge 0");
    EXPECT_EQ(at(view, 18, 5, {.snap = auto_snap}), "pair edge 0");
    EXPECT_EQ(at(view, 18, 6, {.snap = auto_snap}), "pair face 0");
    EXPECT_EQ(at(view, 18, 6, {.snap = 7}), "pair edge 0");
    EXPECT_EQ(at(view, 4, 1, {.element = Element::face, .snap = auto_snap}), "pair face 0");
}

TEST_P(Picks, EdgesFollowTheCallersNumbering) {
    Structure mesh = add_pair();
    View view = pixel_view(48, 48);
    EXPECT_EQ(hit_at(view, 18, 1).edge, 0);
    mesh.set_edge_order({{2, 3}, {1, 3}, {0, 2}, {1, 0}, {2, 1}});
    mesh.add_scalar("edge", {10, 11, 12, 13, 14}, Element::edge);
    for (const auto& [x, y, edge] :
         {std::array{20, 38, 0}, {38, 20, 1}, {1, 18, 2}, {18, 1, 3}, {19, 19, 4}, {20, 20, 4}}) {
        const Hit hit = hit_at(view, x, y, {.element = Element::edge});
        EXPECT_EQ(hit.index, edge);
        EXPECT_EQ(hit.values.at("edge"), Numbers{10.0 + edge});
    }
}

TEST_P(Picks, ARadiusTakesTheNearestPixelThenTheNearestSurface) {
    scene.add_points("dots", {{10.5, 10.5, 0}, {16.5, 10.5, -3}, {0.5, 0.5, 0}}, {.radius = 0.4});
    View view = pixel_view(160, 24);
    EXPECT_EQ(at(view, 12, 10), "miss");
    EXPECT_EQ(at(view, 12, 10, {.radius = 1}), "miss");
    EXPECT_EQ(at(view, 12, 10, {.radius = 2}), "dots point 0");
    EXPECT_EQ(at(view, 12, 10, {.radius = 9}), "dots point 0");
    EXPECT_EQ(at(view, 13, 10, {.radius = 9}), "dots point 1") << "of equally near pixels, the one nearer the eye";
    EXPECT_EQ(at(view, 7, 14, {.radius = 4}), "miss") << "the reach is round";
    EXPECT_EQ(at(view, 7, 14, {.radius = 5}), "dots point 0");
    EXPECT_EQ(at(view, 1, 1, {.radius = 5}), "dots point 2");
    EXPECT_EQ(at(view, 159, 10, {.radius = 20}), "miss") << "rows do not wrap around";
    EXPECT_EQ(at(view, -1, 0, {.radius = 5}), "miss");
    EXPECT_EQ(at(view, 144, 10, {.radius = 128}), "dots point 1");

    const Hit hit = hit_at(view, 11, 12, {.radius = 3});
    EXPECT_EQ(std::pair(hit.pixel.x, hit.pixel.y), std::pair(10, 10));
    EXPECT_TRUE(is_near(hit.position, {10.5, 10.5, -0.4}));
}

TEST_P(Picks, PickAllGivesEachSurfaceOnceFrontToBack) {
    add_quad("far", 0, 0, 16, 16, 20);
    scene.add_points("ball", {{8.5, 8.5, 10}}, {.radius = 3});
    add_quad("twin", 0, 0, 16, 16, 20);
    add_quad("near", 0, 0, 16, 16, -5);
    View view = pixel_view(24, 16);

    // This pixel's centre is on one diagonal of each quad, and the next on the other.
    for (const int x : {8, 7}) {
        const std::vector<Hit> hits = view.pick_all(x, 8, on_path());
        ASSERT_EQ(hits.size(), 4U);
        EXPECT_EQ(describe(hits[0]), "near face 0");
        EXPECT_EQ(describe(hits[1]), "ball point 0");
        EXPECT_EQ((std::set{describe(hits[2]), describe(hits[3])}),
                  (std::set<std::string>{"far face 0", "twin face 0"}));
    }
    EXPECT_TRUE(view.pick_all(17, 8, on_path()).empty());
    EXPECT_TRUE(view.pick_all(-1, 8, on_path()).empty());
    const std::vector<Hit> beside = view.pick_all(17, 2, on_path({.element = Element::vertex, .radius = 2}));
    ASSERT_EQ(beside.size(), 3U);
    EXPECT_EQ(describe(beside[0]), "near vertex 3");
    EXPECT_EQ(beside[2].pixel.x, 15);
}

TEST_P(Picks, ABatchKeepsItsOrderAndItsMisses) {
    add_grid("grid", 4, 4);
    View view = pixel_view(8, 4);
    const std::vector<Vec2> pixels{{3, 3}, {-1, 0}, {0.9, 0.9}, {7, 0}, {3, 3}, {4, 1}};
    std::string answers;
    for (const auto& hit : view.pick_many(pixels, on_path({.radius = 1}))) answers += describe(hit) + "; ";
    EXPECT_EQ(answers, "grid face 15; miss; grid face 0; miss; grid face 15; grid face 7; ");
    EXPECT_TRUE(view.pick_many({}, on_path()).empty());
}

TEST_P(Picks, WhatIsNotFiniteKeepsItsNumberAndIsNotDrawn) {
    const double nan = std::nan("");
    scene.add_mesh("mesh", {{0, 0}, {8, 0}, {0, 8}, {nan, 8}}, {{2, 1, 3}, {0, 1, 2}});
    scene.add_polyline("wire", {{10, 2.5}, {nan, nan}, {10, 6.5}, {20, 6.5}}, {.radius = 1});
    View view = pixel_view(24, 8);
    std::set<std::string> answers;
    for (const auto& hit : pick_image(view)) answers.insert(describe(hit));
    EXPECT_EQ(answers, (std::set<std::string>{"miss", "mesh face 1", "wire node 0", "wire node 2", "wire node 3",
                                              "wire edge 2"}));
}

TEST_P(Picks, BadOptionsAreErrors) {
    add_pair();
    View view = pixel_view(8, 8);
    for (const int radius : {-1, 129}) {
        EXPECT_TRUE(
            fails_with([&] { (void)at(view, 1, 1, {.radius = radius}); }, ErrorCode::invalid_argument, {"radius"}));
    }
}

TEST_P(Picks, OnlyAChangeRedrawsAndNoPickShades) {
    Structure mesh = add_pair();
    View view = pixel_view(48, 48);
    const Hit first = hit_at(view, 1, 1);
    const ViewStats before = view.stats();
    EXPECT_EQ(hit_at(view, 30, 30).frame, first.frame);
    EXPECT_EQ(view.stats().geometry_passes, before.geometry_passes);
    EXPECT_EQ(view.stats().shading_passes, 0U);

    mesh.set_transform(translation({1, 0, 0}));
    const Hit second = hit_at(view, 30, 30);
    if (GetParam() == Path::ray) {
        EXPECT_EQ(second.frame, 0U);
        EXPECT_EQ(view.stats().geometry_passes, 0U);
    } else {
        EXPECT_GT(second.frame, first.frame);
        EXPECT_EQ(second.frame, view.stats().frame);
        EXPECT_EQ(view.stats().geometry_passes, before.geometry_passes + 1);
    }
}

PICKSCOPE_ON_ALL_PATHS(Picks);

}  // namespace
}  // namespace pickscope::test
