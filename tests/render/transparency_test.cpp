/// Blended colours against the "over" operator in float64.
#include <algorithm>

#include "render/pictures.hpp"
#include "support/paths.hpp"

namespace pickscope::test {
namespace {

const std::array<Color, 3> primaries{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

/// A layer of primary colour number `i` modulo 3, over some light.
glm::dvec3 over(int i, double alpha, const glm::dvec3& behind) {
    glm::dvec3 result = (1 - alpha) * behind;
    result[i % 3] += alpha;
    return result;
}

class Blending : public OnPath {};
PICKSCOPE_ON_GPU_PATHS(Blending);

TEST_P(Blending, ThreeCrossingSheetsInEveryOrderOfAdding) {
    constexpr std::array opacity{0.3, 0.5, 0.7};
    const auto z = [](int i, double x, double y) { return i == 0 ? x - 8.1 : i == 1 ? y - 8.3 : 15.1 - x - y; };
    std::array order{0, 1, 2};
    do {
        scene = Scene();
        for (const int i : order) {
            std::vector<Vec3> corners{{0, 0}, {16, 0}, {16, 16}, {0, 16}};
            for (Vec3& corner : corners) corner[2] = z(i, corner[0], corner[1]);
            painted(scene.add_mesh(std::to_string(i), corners, {{0, 1, 2, 3}}), primaries.at(i), opacity.at(i));
        }
        const Image image = pixel_view(16, 16).render();
        for (int pixel = 0; pixel < 256; ++pixel) {
            const int x = pixel % 16;
            const int y = pixel / 16;
            std::array back_to_front{0, 1, 2};
            std::ranges::sort(back_to_front, {}, [&](int i) { return -z(i, x + 0.5, y + 0.5); });
            glm::dvec3 light(1);
            for (const int i : back_to_front) light = over(i, opacity.at(i), light);
            ASSERT_TRUE(shows_light(image, x, y, light));
        }
    } while (std::ranges::next_permutation(order).found);
}

TEST_P(Blending, SheetsAHundredThousandthOfTheSceneApart) {
    for (const int i : {1, 2, 0})
        painted(add_quad(std::to_string(i), -0.5, -0.5, 0.5, 0.5, -1e-5 * i), primaries.at(i), 0.5);
    View view = view_of(16, 16, {.eye = {0.3, 0.2, 0.7}, .fov = 30});
    const Image image = view.render();
    for (int i = 0; i < 256; ++i) {
        ASSERT_TRUE(shows_light(image, i % 16, i / 16, over(0, 0.5, over(1, 0.5, over(2, 0.5, glm::dvec3(1))))));
    }
}

TEST_P(Blending, PeelsUpToTheLimitAndStopsAtWhatIsOpaque) {
    for (int i = 0; i < 20; ++i) {
        const int depth = i * 7 % 20;
        painted(add_quad(std::to_string(i), 0, 0, 8, 4, depth), primaries.at(depth % 3), 0.125);
    }
    painted(add_quad("wall", 4, 0, 8, 4, 2.5), {0, 0, 0});
    View view = pixel_view(8, 4);
    const auto nearest = [](int count, glm::dvec3 light) {
        while (count-- > 0) light = over(count, 0.125, light);
        return light;
    };
    for (const int limit : {1, 2, 8, 9, 16, 19, 1024}) {
        const Image image = render_with(view, &Look::max_layers, limit);
        EXPECT_TRUE(shows_light(image, 1, 1, nearest(std::min(limit, 20), glm::dvec3(1)))) << limit;
        EXPECT_TRUE(shows_light(image, 6, 1, nearest(std::min(limit, 3), glm::dvec3(0)))) << limit;
    }
    EXPECT_LT(view.stats().geometry_passes, 100);
}

TEST_P(Blending, OnePassHidesAsMuchInTheNearestColour) {
    for (int i = 0; i < 3; ++i) painted(add_quad(std::to_string(i), 0, 0, 4, 4, i), primaries.at(i), 0.2 * (i + 1));
    View view = pixel_view(4, 4);
    const Image image = render_with(view, &Look::transparency, Transparency::single);
    EXPECT_TRUE(shows_light(image, 1, 2, over(0, 1 - 0.8 * 0.6 * 0.4, glm::dvec3(1))));
}

TEST_P(Blending, OnePassCountsEachLayerOnceWhenTheListOfLargePrimitivesOverflows) {
    // Small faces on the top row, and below them more long slivers than the list holds for an image of this size.
    painted(add_grid("small", 16, 1, {4, 4}), primaries[0], 0.3);
    std::vector<Vec3> corners;
    std::vector<Indices> slivers;
    for (std::int64_t i = 0; i < 3000; ++i) {
        corners.insert(corners.end(), {{-200, 6.4, 1}, {200, 6.4, 1}, {0, 6.6, 1}});
        slivers.push_back({3 * i, 3 * i + 1, 3 * i + 2});
    }
    painted(scene.add_mesh("slivers", corners, slivers), primaries[1], 0.0005);
    View view = pixel_view(64, 8);
    const Image image = render_with(view, &Look::transparency, Transparency::single);
    for (int x = 0; x < 64; ++x) EXPECT_TRUE(shows_light(image, x, 1, over(0, 0.3, glm::dvec3(1))));
    EXPECT_LT(bytes_at(image, 32, 6).r, 200) << "the slivers are still drawn";
}

TEST_P(Blending, EachElementHasItsOwnOpacity) {
    Structure grid = painted(add_grid("grid", 3, 1, {4, 4}), primaries[0], 0.5);
    grid.set_opacity_quantity(grid.add_scalar("opacity", {0, 0.5, 1}, Element::face));
    const Image image = pixel_view(12, 4).render();
    for (int i = 0; i < 3; ++i) EXPECT_TRUE(shows_light(image, 4 * i + 1, 2, over(0, 0.25 * i, glm::dvec3(1))));
}

TEST_P(Blending, SamplesAreBlendedBeforeTheyAreAveraged) {
    // Half of column 2 is an opaque black wall, and the other half the sheet behind it.
    painted(add_quad("wall", 0, 0, 2.51, 4, 0), {0, 0, 0});
    painted(add_quad("sheet", 0, 0, 4, 4, 1), primaries[0], 0.5);
    View view = pixel_view(4, 4);
    const Image image = render_with(view, &Look::samples, 5);
    EXPECT_TRUE(shows_light(image, 2, 1, 0.4 * over(0, 0.5, glm::dvec3(1))));
    EXPECT_TRUE(shows_light(image, 3, 1, over(0, 0.5, glm::dvec3(1))));
}

class BlendingSolids : public OnPath {};
PICKSCOPE_ON_PATHS(BlendingSolids, Path::automatic);

TEST_P(BlendingSolids, APointOrATubeIsOneLayer) {
    painted(scene.add_points("point", {{4, 4, 0}}, {.radius = 3}), primaries[0], 0.5);
    painted(scene.add_curves("tube", {{-9, 4, 9}, {19, 4, 9}}, {{0, 1}}, {.radius = 2}), primaries[1], 0.25);
    EXPECT_TRUE(shows_light(pixel_view(8, 8).render(), 4, 4, over(0, 0.5, over(1, 0.25, glm::dvec3(1)))));
}

}  // namespace
}  // namespace pickscope::test
