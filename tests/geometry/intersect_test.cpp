#include "geometry/intersect.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace pickscope::geometry {
namespace {

using glm::dvec3;

const dvec3 survey(730200, 5704681, 40);

dvec3 random_point(std::mt19937& random) {
    std::uniform_real_distribution<double> number(-1, 1);
    return {number(random), number(random), number(random)};
}

/// The crossings of a line with a solid, or NaN if there are none.
template <class Solid>
Passage passage_of(const Line& line, const Solid& solid) {
    const Crossing none{NAN, dvec3(NAN), dvec3(NAN)};
    return intersect(line, solid).value_or(Passage{none, none});
}

TEST(Intersect, TriangleGivesTheWeightsThatWereAimedAt) {
    std::mt19937 random(1);
    for (const double scale : {1e-6, 1.0, 1e6}) {
        for (int i = 0; i < 200; ++i) {
            const Triangle triangle{scale * random_point(random), scale * random_point(random),
                                    scale * random_point(random)};
            dvec3 weights = random_point(random) + 0.7;
            weights.z = 1 - weights.x - weights.y;
            const dvec3 eye = 5 * scale * random_point(random);
            const dvec3 aim = weights.x * triangle[0] + weights.y * triangle[1] + weights.z * triangle[2];
            const auto crossing = intersect({eye, (aim - eye) / 3.0}, triangle);
            ASSERT_EQ(crossing.has_value(), std::min({weights.x, weights.y, weights.z}) > 0);
            if (!crossing) continue;
            EXPECT_NEAR(crossing->t, 3, 1e-10);
            EXPECT_LT(glm::distance(crossing->weights, weights), 1e-10);
        }
    }
}

TEST(Intersect, NoLinePassesBetweenTrianglesThatShareAnEdge) {
    std::mt19937 random(2);
    for (int i = 0; i < 5000; ++i) {
        const dvec3 a = dvec3(0, -2, 0) + 0.3 * random_point(random);
        const dvec3 b = dvec3(0, 2, 0) + 0.3 * random_point(random);
        const dvec3 eye = dvec3(0, 0, 9) + random_point(random);
        const Line line{eye, glm::mix(a, b, 0.5 + 0.4 * random_point(random).x) - eye};
        ASSERT_TRUE(intersect(line, Triangle{a, b, {-2, 0, 0}}) || intersect(line, Triangle{b, a, {2, 0, 0}}));
    }
}

TEST(Intersect, WhatHasNoExtentOrIsNotFiniteIsMissed) {
    const Line line{{0, 0, 5}, {0, 0, -1}};
    EXPECT_FALSE(intersect(line, Triangle{dvec3(-1, 0, 0), dvec3(0), dvec3(1, 0, 0)}));
    EXPECT_FALSE(intersect(line, Triangle{dvec3(-1, 0, 0), dvec3(0, 0, 1), dvec3(1, 0, 0)}));
    EXPECT_FALSE(intersect(line, Sphere{dvec3(0), 0}));
    EXPECT_FALSE(intersect(line, Cone{{dvec3(0), dvec3(0)}, {1, 1}}));
    EXPECT_FALSE(intersect(line, Cone{{dvec3(-1, 0, 0), dvec3(1, 0, 0)}, {0, 0}}));
    EXPECT_FALSE(intersect(line, Box{}));
    for (const double bad : {double{NAN}, infinity}) {
        EXPECT_FALSE(intersect(line, Triangle{dvec3(-1, -1, 0), dvec3(1, -1, 0), dvec3(0, 1, bad)}));
        EXPECT_FALSE(intersect(line, Sphere{{0, 0, bad}, 1}));
        EXPECT_FALSE(intersect(line, Cone{{dvec3(-1, 0, 0), dvec3(bad, 0, 0)}, {1, 1}}));
    }
}

TEST(Intersect, TinySolidsFarAwayKeepTheirShape) {
    // A line 0.6 radii from the centre meets the surface 0.8 radii before it. The plain quadratic has no digits left.
    const double radius = 0x1p-13;
    const Line line{survey + dvec3(0.6 * radius, 0, 1e6), {0, 0, -2}};
    const Cone tube{{survey - dvec3(0, 1000, 0), survey + dvec3(0, 1, 0)}, {radius, radius}};
    for (const Passage& passage : {passage_of(line, Sphere{survey, radius}), passage_of(line, tube)}) {
        EXPECT_LT(glm::distance(passage[0].normal, dvec3(0.6, 0, 0.8)), 1e-5);
        EXPECT_LT(glm::distance(passage[1].position, survey + radius * dvec3(0.6, 0, -0.8)), 1e-8);
        EXPECT_NEAR(passage[0].t, (1e6 - 0.8 * radius) / 2, 1e-8);
    }
}

TEST(Intersect, SolidsHaveTheirAnalyticCrossings) {
    const Cone tube{{dvec3(0), dvec3(0, 0, 4)}, {3, 3}};
    const Cone cone{{dvec3(0), dvec3(0, 0, 4)}, {3, 0}};
    const Box flat{{-1, -1, 0}, {1, 1, 0}};
    const dvec3 up(0, 0, 1);
    struct Case {
        const char* name;
        Passage passage;
        glm::dvec2 t;
        std::array<dvec3, 2> normals;
    };
    const std::vector<Case> cases{
        {"along a tube", passage_of({{1, 0, 9}, -up}, tube), {5, 9}, {up, -up}},
        {"across a tube", passage_of({{5, 0, 1}, {-1, 0, 0}}, tube), {2, 8}, {dvec3(1, 0, 0), dvec3(-1, 0, 0)}},
        {"down on a cone", passage_of({{1.5, 0, 9}, -up}, cone), {7, 9}, {dvec3(0.8, 0, 0.6), -up}},
        {"through its apex", passage_of({{0, 0, -1}, up}, cone), {1, 5}, {-up, up}},
        {"like its side", passage_of({{3, 0, -4}, {-3, 0, 4}}, cone), {1, 1.5}, {-up, dvec3(-0.8, 0, 0.6)}},
        {"a flat box", passage_of({{0, 0, 2}, {0.1, 0, -1}}, flat), {2, 2}, {up, -up}},
    };
    for (const Case& c : cases) {
        for (int i = 0; i < 2; ++i) {
            EXPECT_NEAR(c.passage[i].t, c.t[i], 1e-12) << c.name;
            EXPECT_LT(glm::distance(c.passage[i].normal, c.normals[i]), 1e-12) << c.name;
        }
    }
    EXPECT_FALSE(intersect({{4, 0, 9}, -up}, tube));
    EXPECT_FALSE(intersect({{5, 0, 6}, {-1, 0, 0}}, cone)) << "its mirror image beyond the apex";
}

/// Negative inside a cone, 0 on its surface and positive outside.
double outside(const Cone& cone, const dvec3& point) {
    const dvec3 axis = cone.ends[1] - cone.ends[0];
    const double share = glm::dot(point - cone.ends[0], axis) / glm::dot(axis, axis);
    const double radius = glm::mix(cone.radii[0], cone.radii[1], share);
    return std::max({-share, share - 1, glm::distance(point, cone.ends[0] + share * axis) - radius});
}

TEST(Intersect, RandomConesAreEnteredAndLeftAtTheirSurface) {
    std::mt19937 random(3);
    int met = 0;
    for (int i = 0; i < 600; ++i) {
        Cone cone{{random_point(random), random_point(random)}, glm::abs(glm::dvec2(random_point(random)))};
        if (i % 3 < 2) cone.radii[i % 3] = 0;
        const Line line{random_point(random), glm::normalize(random_point(random))};
        const Passage passage = passage_of(line, cone);
        for (int step = -100; step <= 100; ++step) {
            const double t = step / 25.0;
            ASSERT_EQ(outside(cone, line.at(t)) < 0, t > passage[0].t && t < passage[1].t) << i;
        }
        if (std::isnan(passage[0].t)) continue;
        ++met;
        for (const Crossing& crossing : passage) {
            EXPECT_NEAR(outside(cone, crossing.position), 0, 1e-10);
            EXPECT_LT(outside(cone, crossing.position - 1e-7 * crossing.normal), 0);
        }
    }
    EXPECT_GT(met, 100);
}

TEST(Intersect, AMissGrazesTheNearestPoint) {
    const Cone cone{{dvec3(0), dvec3(0, 0, 4)}, {3, 0}};
    const dvec3 along_y(0, 2, 0);
    const std::vector<std::pair<Crossing, dvec3>> cases{
        {graze({{5, -9, 1}, along_y}, Sphere{{0, 0, 1}, 2}), {2, 0, 1}},
        {graze({{2.3, -9, 2.6}, along_y}, cone), {1.5, 0, 2}},
        {graze({{4, -9, -1}, along_y}, cone), {3, 0, 0}},
        {graze({{0, -9, 5}, along_y}, cone), {0, 0, 4}},
        {graze({{4, 0, 9}, {0, 0, -1}}, cone), {3, 0, 0}},
    };
    for (const auto& [crossing, nearest] : cases) {
        EXPECT_LT(glm::distance(crossing.position, nearest), 1e-9);
        EXPECT_NEAR(glm::length(crossing.normal), 1, 1e-12);
    }
}

}  // namespace
}  // namespace pickscope::geometry
