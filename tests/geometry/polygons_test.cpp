#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <numbers>
#include <numeric>
#include <random>

#include "geometry/edges.hpp"
#include "geometry/spacing.hpp"
#include "geometry/triangulate.hpp"

namespace pickscope::geometry {
namespace {

using Point = glm::dvec2;
using Outline = std::vector<Point>;
using Points = std::vector<glm::dvec3>;

double uniform(std::mt19937& random, double low = 0, double high = 1) {
    return std::uniform_real_distribution(low, high)(random);
}

Point on_circle(double turns) {
    return {std::cos(2 * std::numbers::pi * turns), std::sin(2 * std::numbers::pi * turns)};
}

double cross(const Point& a, const Point& b) { return a.x * b.y - a.y * b.x; }

double area(const Outline& outline) {
    double sum = 0;
    for (std::size_t i = 0; i < outline.size(); ++i) sum += cross(outline[i], outline[(i + 1) % outline.size()]);
    return sum / 2;
}

int winding_number(const Outline& outline, const Point& p) {
    int winding = 0;
    for (std::size_t i = 0; i < outline.size(); ++i) {
        const Point a = outline[i] - p;
        const Point b = outline[(i + 1) % outline.size()] - p;
        if ((a.y > 0) != (b.y > 0) && (cross(a, b) > 0) == (b.y > 0)) winding += b.y > 0 ? 1 : -1;
    }
    return winding;
}

Triangulation cut(const Points& points) {
    Polygons face{Indices(points.size()), {0, static_cast<std::uint32_t>(points.size())}};
    std::iota(face.vertices.begin(), face.vertices.end(), 0);
    return triangulate(face, Positions(points));
}

Points placed(const Outline& outline, const glm::dvec3& x = {1, 0, 0}, const glm::dvec3& y = {0, 1, 0}) {
    Points points;
    for (const Point& p : outline) points.push_back(p.x * x + p.y * y);
    return points;
}

/// Whether the triangles of `points`, drawn on the counter-clockwise outline, cover just its inside, and once.
testing::AssertionResult covers(const Outline& outline, const Points& points, int probes = 20) {
    const Indices corners = cut(points).corners;
    if (corners.size() != 3 * (outline.size() - 2)) return testing::AssertionFailure() << corners.size() << " corners";
    std::vector<Outline> triangles;
    double total = 0;
    for (std::size_t i = 0; i < corners.size(); i += 3) {
        triangles.push_back({outline[corners[i]], outline[corners[i + 1]], outline[corners[i + 2]]});
        total += std::abs(area(triangles.back()));
    }
    if (std::abs(total - area(outline)) > 1e-9 * area(outline)) {
        return testing::AssertionFailure() << "area " << total << " instead of " << area(outline);
    }
    Box box;
    for (const Point& p : outline) box.add({p, 0});
    std::mt19937 random(1);
    for (int i = 0; i < probes; ++i) {
        const Point p{uniform(random, box.min.x, box.max.x), uniform(random, box.min.y, box.max.y)};
        int layers = 0;
        for (const Outline& triangle : triangles) layers += std::abs(winding_number(triangle, p));
        if (layers != winding_number(outline, p)) return testing::AssertionFailure() << layers << " layers at a point";
    }
    return testing::AssertionSuccess();
}

/// Checks an outline flat, mirrored, and tilted at an extreme scale.
void expect_covered(const Outline& outline, std::mt19937& random) {
    EXPECT_TRUE(covers(outline, placed(outline)));
    EXPECT_TRUE(covers(outline, placed(outline, {0, 0, 1}, {0, 1, 0}), 0));
    const glm::dvec3 x = glm::normalize(glm::dvec3(uniform(random, -1), uniform(random, -1), uniform(random, -1)));
    const glm::dvec3 y = glm::normalize(glm::cross(x, {uniform(random, -1), uniform(random, -1), uniform(random, -1)}));
    const double scale = random() % 2 == 0 ? 1e-6 : 1e6;
    EXPECT_TRUE(covers(outline, placed(outline, scale * x, scale * y), 0));
}

TEST(Triangulate, CoversAwkwardOutlinesFromEveryStart) {
    const std::map<std::string, Outline> outlines{
        {"dart", {{0, 0}, {2, 1}, {4, 0}, {2, 3}}},
        {"triangle with a vertex on a side", {{0, 0}, {1, 0}, {2, 0}, {1, 1}}},
        {"L", {{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}},
        {"collinear", {{0, 0}, {1, 0}, {2, 0}, {2, 1}, {2, 2}, {1, 2}, {0, 2}, {0, 1}}},
        {"repeats", {{0, 0}, {0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 0}}},
        {"hole", {{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}}},
        {"hole at a corner", {{0, 0}, {4, 0}, {4, 4}, {0, 4}, {0, 0}, {1, 2}, {2, 1}}},
        {"spikes", {{0, 0}, {2, 0}, {2, -3}, {2, 0}, {4, 0}, {4, 4}, {2, 2}, {4, 4}, {0, 4}}},
        {"hourglass", {{0, 0}, {2, 0}, {1, 1}, {2, 2}, {0, 2}, {1, 1}}},
        {"islands on a bent bridge",
         {{0, 0}, {1, 0}, {1, 1}, {5, 1}, {5, 5}, {6, 5}, {6, 6}, {5, 5}, {5, 1}, {1, 1}, {0, 1}}},
    };
    std::mt19937 random(2);
    for (auto [name, outline] : outlines) {
        for (std::size_t start = 0; start < outline.size(); ++start) {
            SCOPED_TRACE(name + " from " + std::to_string(start));
            expect_covered(outline, random);
            std::rotate(outline.begin(), outline.begin() + 1, outline.end());
        }
    }
}

/// Grows a blob on a grid by pushing squares and spikes out of its sides. Its outline touches itself, and has
/// bridges to holes and to islands.
Outline random_blob(std::mt19937& random, int steps) {
    Outline outline{{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    Outline filled{{0.5, 0.5}};
    for (int step = 0; step < steps; ++step) {
        const std::size_t i = random() % outline.size();
        const Point a = outline[i];
        const Point b = outline[(i + 1) % outline.size()];
        const Point out{b.y - a.y, a.x - b.x};
        const Point center = (a + b + out) / 2.0;
        int layers = 0;
        for (std::size_t j = 0; j < outline.size(); ++j)
            layers += outline[j] == a && outline[(j + 1) % outline.size()] == b;
        if (layers > 1 || std::ranges::count(filled, center) > 0) continue;
        const auto place = outline.begin() + static_cast<std::ptrdiff_t>(i) + 1;
        if (static_cast<int>(random() % 4) < steps % 4 && std::ranges::count(outline, a + out) == 0) {
            outline.insert(place, {a + out, a});
        } else {
            outline.insert(place, {a + out, b + out});
            filled.push_back(center);
        }
    }
    return outline;
}

TEST(Triangulate, CoversRandomOutlines) {
    for (int seed = 0; seed < 200; ++seed) {
        SCOPED_TRACE(seed);
        std::mt19937 random(seed);
        expect_covered(random_blob(random, 3 + seed % 100), random);
        Outline star(5 + seed % 100);
        for (std::size_t i = 0; i < star.size(); ++i) star[i] = uniform(random, 0.1) * on_circle(1.0 * i / star.size());
        expect_covered(star, random);
    }
}

TEST(Triangulate, CutsABentFaceAsItLooksAlongItsNormal) {
    const Outline cross{{1, 0}, {2, 0}, {2, 1}, {3, 1}, {3, 2}, {2, 2}, {2, 3}, {1, 3}, {1, 2}, {0, 2}, {0, 1}, {1, 1}};
    Points saddle;
    for (const Point& p : cross) saddle.emplace_back(p, (p.x - 1.5) * (p.x - 1.5) - (p.y - 1.5) * (p.y - 1.5));
    EXPECT_TRUE(covers(cross, saddle));
}

TEST(Triangulate, CoversHugeOutlines) {
    constexpr int count = 30'000;
    Outline rounded;
    Outline comb{{count, -1}};
    for (int i = 0; i < count; ++i) {
        rounded.push_back(glm::round(on_circle(1.0 * i / count) * 1e5));  // Rounding makes many corners concave.
        comb.emplace_back(count - i, i % 2 == 0 ? 1 : 100);
    }
    comb.emplace_back(0, -1);
    EXPECT_TRUE(covers(rounded, placed(rounded), 2));
    EXPECT_TRUE(covers(comb, placed(comb), 2));
}

TEST(Triangulate, GivesEvenAHopelessFaceAllItsTriangles) {
    std::mt19937 random(3);
    for (int count = 4; count < 100; ++count) {
        Points points(count);
        for (glm::dvec3& p : points) p = {random() % 5, count % 3 == 0 ? 0 : random() % 5, 0};
        if (count % 4 == 0) points[1].x = std::numeric_limits<double>::quiet_NaN();
        const Indices corners = cut(points).corners;
        ASSERT_EQ(corners.size(), 3 * (count - 2));
        for (int corner = 0; corner < count; ++corner) EXPECT_GT(std::ranges::count(corners, corner), 0);
    }
}

TEST(Triangulate, KeepsFaceOrderAndSplitsConvexQuadsFromTheFirstCorner) {
    const Points points{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {2, 0, 0}};
    const Triangulation result = triangulate({{1, 4, 2, 3, 0, 1, 2}, {0, 3, 7}}, Positions(points));
    EXPECT_EQ(result.corners, (Indices{0, 1, 2, 3, 4, 5, 3, 5, 6}));
    EXPECT_EQ(result.vertices, (Indices{1, 4, 2, 3, 0, 1, 3, 1, 2}));
    EXPECT_EQ(result.faces, (Indices{0, 1, 1}));
}

void expect_edges_match_a_map(const Polygons& mesh, std::size_t vertex_count) {
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> numbers;
    Indices of_halfedge;
    Indices ends;
    for (std::uint32_t face = 0; face < mesh.size(); ++face) {
        for (std::uint32_t corner = mesh.begin(face); corner < mesh.end(face); ++corner) {
            const std::uint32_t from = mesh.vertices[corner];
            const std::uint32_t to = mesh.vertices[mesh.next(face, corner)];
            const auto [entry, fresh] = numbers.emplace(std::minmax(from, to), numbers.size());
            of_halfedge.push_back(entry->second);
            if (fresh) ends.insert(ends.end(), {from, to});
            ASSERT_EQ(face_of(mesh, corner), face);
        }
    }
    for (const std::size_t threads : {1, 2, 5, 200}) {
        const Edges edges = number_edges(mesh, vertex_count, threads);
        EXPECT_EQ(edges.count, numbers.size());
        EXPECT_EQ(edges.of_halfedge, of_halfedge);
        EXPECT_EQ(edge_ends(mesh, edges), ends);
    }
}

TEST(Edges, MatchAMapOnRandomFaces) {
    for (int seed = 0; seed < 40; ++seed) {
        std::mt19937 random(seed);
        const std::size_t vertex_count = 1 + random() % 40;
        Polygons mesh{{}, {0}};
        for (int face = 0; face < 3 * seed; ++face) {
            const std::size_t size = seed % 2 == 0 ? 3 : 3 + random() % 4;
            for (std::size_t i = 0; i < size; ++i) mesh.vertices.push_back(random() % vertex_count);
            mesh.offsets.push_back(mesh.vertices.size());
        }
        if (seed % 2 == 0) mesh.offsets.clear();
        expect_edges_match_a_map(mesh, vertex_count);
    }
}

TEST(Edges, MatchAMapOnAMeshThatThreadsShare) {
    // A strip of quads and triangles: in order, and then with its vertices shuffled.
    constexpr std::uint32_t vertex_count = 140'000;
    Polygons strip{{}, {0}};
    for (std::uint32_t i = 0; i + 3 < vertex_count; i += 2) {
        strip.vertices.insert(strip.vertices.end(), {i, i + 2, i + 3});
        if (i % 3 != 0) strip.vertices.push_back(i + 1);
        strip.offsets.push_back(strip.vertices.size());
    }
    expect_edges_match_a_map(strip, vertex_count);
    for (std::uint32_t& vertex : strip.vertices) vertex = vertex * 7919 % vertex_count;
    expect_edges_match_a_map(strip, vertex_count);
}

TEST(Edges, MatchAMapAroundAVertexOfHugeValence) {
    Polygons fan;
    for (std::uint32_t i = 1; i < 20'000; ++i) fan.vertices.insert(fan.vertices.end(), {0, i, i + 1});
    expect_edges_match_a_map(fan, 20'001);
}

Points grid(int side, double step) {
    Points points;
    for (int i = 0; i < side * side; ++i) points.push_back(step * glm::dvec3(i % side, std::floor(i / side), 0));
    return points;
}

TEST(Spacing, FindsTheStepOfAGridAtAnySizeAndScale) {
    for (const int side : {20, 70, 400}) {
        for (const double step : {1e-6, 1e6}) EXPECT_NEAR(point_spacing(Positions(grid(side, step))) / step, 1, 0.15);
    }
}

TEST(Spacing, FindsTheAreaOfEachPointOnASphereDespiteOutliersAndGaps) {
    std::mt19937 random(4);
    constexpr int count = 20'000;
    Points points(20 * count, glm::dvec3(std::numeric_limits<double>::quiet_NaN()));
    for (int i = 0; i < count; ++i) {
        const double z = uniform(random, -1);
        points[20 * i] = {std::sqrt(1 - z * z) * on_circle(uniform(random)), z};
    }
    points[1] = {1e9, 0, 0};
    EXPECT_NEAR(point_spacing(Positions(points)) / std::sqrt(4 * std::numbers::pi / count), 1, 0.15);
}

TEST(Spacing, GivesSizesEvenToWhatHasNone) {
    for (const Points& points : {Points{}, Points(1), Points(5000), Points(3, glm::dvec3(infinity))}) {
        const Positions positions(points);
        EXPECT_EQ(point_spacing(positions), 0);
        EXPECT_GT(suitable_point_radius(positions), 0);
        EXPECT_GT(suitable_curve_radius(positions, {}), 0);
        EXPECT_GT(suitable_arrow_length(positions, 0, 1), 0);
    }
}

}  // namespace
}  // namespace pickscope::geometry
