/// The effects of `Look`, the matcaps and the framing, on scenes whose pictures can be worked out.
#include <algorithm>
#include <pickscope/pickscope.hpp>

#include "render/pictures.hpp"
#include "support/errors.hpp"
#include "support/paths.hpp"
#include "view/picture.hpp"

namespace pickscope::test {
namespace {

constexpr Color white{1, 1, 1};
constexpr Color black{0, 0, 0};

class Looks : public OnPath {
protected:
    /// A floor and a wall that meet along the x axis, times `scale`.
    void add_corner(double scale) {
        std::vector<Vec3> points{{-9, 0, 0}, {9, 0, 0}, {9, 0, 9}, {-9, 0, 9}, {9, 9, 0}, {-9, 9, 0}};
        for (Vec3& point : points) point = {scale * point[0], scale * point[1], scale * point[2]};
        painted(scene.add_mesh("corner", points, {{0, 1, 2, 3}, {0, 1, 4, 5}}), white);
    }

    /// The share of pixel (x, y) that lies above the line y = 3.3 + x / 5, by the midpoint rule.
    static double coverage(int x, int y) {
        double sum = 0;
        for (int i = 0; i < 100; ++i) sum += std::clamp(3.3 + (x + (i + 0.5) / 100) / 5 - y, 0.0, 1.0) / 100;
        return sum;
    }

    View view_of_slanted_edge(const Color& color) {
        painted(scene.add_mesh("edge", {{-5, -5}, {45, -5}, {45, 12.3}, {-5, 2.3}}, {{0, 1, 2, 3}}), color);
        return pixel_view(40, 16);
    }

    static double worst_coverage_error(const Image& image) {
        double worst = 0;
        for (int y = 0; y < 16; ++y) {
            for (int x = 6; x < 34; ++x) worst = std::max(worst, std::abs(1 - light_at(image, x, y) - coverage(x, y)));
        }
        return worst;
    }

    static Look occlusion_only() {
        Look look = Look::of(Style::plain);
        look.occlusion = 1;
        return look;
    }
};
PICKSCOPE_ON_PATHS(Looks, Path::automatic);

// Anti-aliasing.

TEST_P(Looks, SamplesConvergeOnAnEdgesCoverage) {
    View view = view_of_slanted_edge(black);
    EXPECT_GT(worst_coverage_error(view.render()), 0.35);
    EXPECT_LT(worst_coverage_error(render_with(view, &Look::edge_filter, true)), 0.15);
    EXPECT_LT(worst_coverage_error(render_with(view, &Look::samples, 8)), 0.15);
    EXPECT_LT(worst_coverage_error(render_with(view, &Look::samples, 256)), 0.02);
}

TEST_P(Looks, SamplesStayInTheirPixelAndKeepAFlatColour) {
    painted(add_quad("dark", 1, 1, 3, 3), {3 / 255.0F, 20 / 255.0F, 1});
    View view = pixel_view(4, 4);
    const Image one = view.render();
    for (const int samples : {2, 3, 8, 100}) EXPECT_EQ(render_with(view, &Look::samples, samples).rgba, one.rgba);
}

TEST_P(Looks, ARestingWindowArrivesAtTheStill) {
    View still = view_of_slanted_edge({0.2F, 0.5F, 0.7F});
    View window = pixel_view(40, 16);
    still.set_look({});
    window.set_look({});
    int frames = 1;
    while (!view::draw_picture(window).settled && frames < 100) ++frames;
    EXPECT_EQ(frames, Look().samples);
    EXPECT_EQ(window.render().rgba, still.render().rgba);
}

TEST_P(Looks, ATransparentBackgroundLeavesNoFringe) {
    View view = view_of_slanted_edge({1, 0.4F, 0});
    render_with(view, &Look::samples, 64);
    const Image image = render_with(view, &Look::background, Color{0, 0, 1, 0});
    for (int i = 0; i < 40 * 16; ++i) {
        const glm::ivec4 pixel = bytes_at(image, i % 40, i / 40);
        ASSERT_NEAR(pixel.a / 255.0, coverage(i % 40, i / 40), 0.05);
        ASSERT_TRUE(pixel.a == 0 || shows_light(image, i % 40, i / 40, {1, decoded(0.4), 0}));
    }
}

TEST_P(Looks, NoSettingChangesAMapOrAPick) {
    add_corner(1);
    painted(add_quad("glass", -3, 1, 3, 4, 4), white, 0.5);
    View view(scene, {48, 32, Style::plain});
    const Maps expected = view.maps();
    for (const Look& look : {Look{}, Look{.transparency = Transparency::single, .ground = Ground::tile, .samples = 1},
                             Look{.background = {0, 0, 0, 0}, .ground = Ground::reflection, .samples = 3}}) {
        View other(scene, {48, 32});
        other.set_look(look);
        static_cast<void>(other.render());
        const Maps maps = other.maps();
        EXPECT_EQ(maps.id, expected.id);
        EXPECT_EQ(maps.depth, expected.depth);
        for (int y = 0; y < 32; ++y) EXPECT_EQ(at(other, 24, y), at(view, 24, y));
    }
}

// Occlusion.

TEST_P(Looks, OcclusionLeavesAPlaneAndWhatIsFarBehindAnEdgeAlone) {
    painted(add_quad("back", -9, -9, 9, 9, -9), white);
    painted(add_quad("front", -1, -1, 1, 1, 0), white);
    for (const Camera& camera :
         {Camera{.eye = {0, 0, 5}}, Camera{.eye = {3, 1, 4}, .ortho = 9}, Camera{.eye = {9, 1, 1}}}) {
        View view = view_of(64, 64, camera);
        view.set_look(occlusion_only());
        EXPECT_EQ(std::ranges::min(view.render().rgba), 255);
    }
}

TEST_P(Looks, OcclusionDarkensACornerWithinItsRadiusAtAnyScale) {
    for (const double scale : {1e-6, 1.0, 1e6}) {
        scene = Scene();
        add_corner(scale);
        // The crease lies between rows 63 and 64, and a row is 1/8 of a unit along either face.
        View view = view_of(32, 128, {.eye = {0, 20 * scale, 20 * scale}, .ortho = 8 * std::sqrt(2) * scale});
        view.set_look(occlusion_only());
        EXPECT_LT(light_at(view.render(), 16, 64), 0.7);

        render_with(view, &Look::occlusion_radius, 3 * scale);
        render_with(view, &Look::occlusion_samples, 128);
        const Image image = render_with(view, &Look::occlusion_bias, 0.02);
        // In the crease the other face blocks half of the hemisphere, and all of it would halve the light three times.
        const auto blocked = [&](const Image& picture, int y) { return -std::log2(light_at(picture, 16, y)) / 3; };
        EXPECT_NEAR(blocked(image, 64), 0.5, 0.15);
        EXPECT_GT(blocked(image, 66), blocked(image, 70));
        EXPECT_GT(blocked(image, 70), blocked(image, 76));
        EXPECT_EQ(blocked(image, 64 + 27), 0);
        EXPECT_EQ(blocked(image, 63 - 27), 0);
        EXPECT_NEAR(blocked(render_with(view, &Look::occlusion, 2.0), 64), 2 * blocked(image, 64), 0.01);
    }
}

TEST_P(Looks, EyeDomeShowsSlopesAndStepsButNotAFlatCloud) {
    // Flat, then a step back, then a slope that faces away from the light.
    std::vector<Vec3> points;
    for (int y = 0; y < 24; ++y) {
        for (int x = 0; x < 72; ++x)
            points.push_back({x + 0.5, y + 0.5, x < 24 ? 0.0 : 40.0 + 2 * std::max(x - 48, 0)});
    }
    painted(scene.add_points("cloud", points, {.radius = 0.6}), {0.8F, 0.8F, 0.8F});
    View view = pixel_view(72, 24);
    const Image image = render_with(view, &Look::eye_dome, 1.0);
    for (const int x : {10, 23, 36}) EXPECT_TRUE(shows_light(image, x, 12, glm::dvec3(decoded(0.8))));
    EXPECT_LT(light_at(image, 24, 12), 0.7 * decoded(0.8));
    EXPECT_LT(light_at(image, 60, 12), 0.7 * decoded(0.8));
}

// Ground.

TEST_P(Looks, TheGroundShadowsAndMirrorsAndIsNeverHit) {
    Structure wall = painted(add_quad("wall", -1, 0, 1, 2), {1, 0, 0});
    Structure table = scene.add_mesh("table", {{2, 0.2, -1}, {4, 0.2, -1}, {4, 0.2, 1}, {2, 0.2, 1}}, {{0, 1, 2, 3}});
    painted(table, white);
    View view = view_of(96, 96, {.eye = {1, 4, 9}, .target = {1, 0, 0}});
    const auto seen = [&](const Image& image, const Vec3& point) {
        const Vec3 pixel = view.viewpoint().project(point);
        EXPECT_FALSE(view.pick(pixel[0], pixel[1]));
        return bytes_at(image, static_cast<int>(pixel[0]), static_cast<int>(pixel[1]));
    };
    const Vec3 under_table{3, 0, 0.9};
    const Vec3 mirrored_wall{0, -1, 0};
    EXPECT_EQ(seen(view.render(), under_table), glm::ivec4(255));

    const Image shadow = render_with(view, &Look::ground, Ground::shadow);
    EXPECT_LT(seen(shadow, under_table).r, 210);
    EXPECT_EQ(seen(shadow, {-1, 0, 3}), glm::ivec4(255));
    table.set_opacity(0.2);
    EXPECT_GT(seen(view.render(), under_table).r, seen(shadow, under_table).r + 20);
    table.set_opacity(1);

    const glm::ivec4 tile = seen(render_with(view, &Look::ground, Ground::tile), mirrored_wall);
    EXPECT_TRUE(tile.r < 250 && tile.r == tile.g);
    const Image mirror = render_with(view, &Look::ground, Ground::reflection);
    EXPECT_GT(seen(mirror, mirrored_wall).r, seen(mirror, mirrored_wall).g + 15);
    EXPECT_EQ(seen(mirror, {-1.5, -1, 0}).r, seen(mirror, {-1.5, -1, 0}).g);

    view.look_at({1, -4, 9}, {1, 0, 0});
    const Image from_below = view.render();
    EXPECT_EQ(from_below.rgba, render_with(view, &Look::ground, Ground::none).rgba);
}

// Light.

TEST_P(Looks, ExposureIsLinearAndSparesColourMaps) {
    painted(add_quad("lit", 0, 0, 2, 2), {0.8F, 0.4F, 0.2F});
    Quantity scalar = painted(add_quad("mapped", 2, 0, 4, 2), white).add_scalar("s", {0}, Element::face);
    scalar.set_colormap({"grey", {{0.6F, 0.6F, 0.6F}, {0.6F, 0.6F, 0.6F}}});
    scalar.set_visible(true);
    const glm::dvec3 light(decoded(0.8), decoded(0.4), decoded(0.2));
    View view = pixel_view(4, 2);
    EXPECT_TRUE(shows_light(render_with(view, &Look::exposure, 0.5), 0, 0, 0.5 * light));

    const Image soft = render_with(view, &Look::exposure, 4.0);
    const Image clipped = render_with(view, &Look::tone_map, ToneMap::clip);
    const Image filmic = render_with(view, &Look::tone_map, ToneMap::filmic);
    EXPECT_TRUE(shows_light(clipped, 0, 0, glm::min(4.0 * light, 1.0)));
    // Fading toward white keeps the hue: where green lies between red and blue.
    const glm::dvec3 faded(light_at(soft, 0, 0), decoded(bytes_at(soft, 0, 0).g / 255.0),
                           decoded(bytes_at(soft, 0, 0).b / 255.0));
    EXPECT_NEAR((faded.g - faded.b) / (faded.r - faded.b), (light.g - light.b) / (light.r - light.b), 0.02);
    EXPECT_LT(bytes_at(filmic, 0, 0).r, 255);
    for (const Image& image : {soft, clipped, filmic}) EXPECT_TRUE(shows_light(image, 3, 0, glm::dvec3(decoded(0.6))));
}

TEST_P(Looks, AMatcapOfFourBlendsByColourAndOneOfOneDoesNot) {
    const auto grey = [](std::uint8_t value) { return Image{1, 1, {value, value, value, 255}}; };
    Structure quad = painted(add_quad("quad", 0, 0, 2, 2), {0.6F, 0.4F, 0.2F});
    View view = pixel_view(2, 2);
    quad.set_matcap(Matcap{"four", {grey(255), grey(204), grey(102), grey(51)}});
    const glm::dvec3 own(decoded(0.6), decoded(0.4), decoded(0.2));
    const double blend =
        glm::dot(glm::dvec4(own, 1 - own.r - own.g - own.b), {1, decoded(0.8), decoded(0.4), decoded(0.2)});
    EXPECT_TRUE(shows_light(view.render(), 0, 0, glm::dvec3(blend)));
    quad.set_matcap(Matcap{"one", {grey(102)}});
    EXPECT_TRUE(shows_light(view.render(), 0, 0, glm::dvec3(decoded(0.4))));
}

TEST_P(Looks, ABallShowsEachMatcapsOwnImage) {
    Structure ball = painted(scene.add_points("ball", {{64, 64, 0}}, {.radius = 64}), {1, 0, 0});
    View view = pixel_view(128, 128);
    ASSERT_EQ(matcap_names(),
              (std::vector<std::string>{"clay", "wax", "candy", "flat", "mud", "ceramic", "jade", "normal"}));
    for (int number = 0; const std::string& name : matcap_names()) {
        const Matcap own = matcap(name);
        EXPECT_EQ(own.images.size(), number++ < 4 ? 4 : 1);
        ball.set_matcap(name);
        const Image image = view.render();
        for (const Pixel at : {Pixel{64, 64}, {30, 70}, {90, 40}, {70, 105}}) {
            const glm::ivec4 error = glm::abs(bytes_at(image, at.x, at.y) - bytes_at(own.images[0], at.x, at.y));
            EXPECT_LE(std::max({error.r, error.g, error.b}), 4) << name;
        }
    }
}

// Colour bars.

TEST_P(Looks, TheColourBarRunsThroughTheMapAndClassesAreThoseThatOccur) {
    Quantity scalar = painted(add_grid("grid", 2, 1, {50, 200}), white).add_scalar("s", {0, 2}, Element::face);
    View view = pixel_view(300, 200);
    const Image bare = render_with(view, &Look::color_bar, true);
    EXPECT_EQ(std::ranges::min(bare.rgba), 255);

    // The colours to the right of the grid, other than the greys of text, from the top down.
    const auto colors = [&] {
        const Image image = view.render();
        std::vector<glm::ivec4> found;
        for (int i = 0; i < 200 * 200; ++i) {
            const glm::ivec4 pixel = bytes_at(image, 100 + i % 200, i / 200);
            if (std::max({pixel.r, pixel.g, pixel.b}) - std::min({pixel.r, pixel.g, pixel.b}) < 20) continue;
            if (found.empty() || found.back() != pixel) found.push_back(pixel);
        }
        return found;
    };
    const glm::ivec4 red(255, 0, 0, 255);
    const glm::ivec4 blue(0, 0, 255, 255);
    scalar.set_colormap({"rgb", {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}});
    scalar.set_visible(true);
    for (const Vec2 range : {Vec2{0, 2}, {-1e308, 1e307}, {0, 1e-320}, {1e9, 1e9 + 1e-6}}) {
        scalar.set_range(range);
        const std::vector<glm::ivec4> ramp = colors();
        ASSERT_GT(ramp.size(), 100);
        EXPECT_EQ(ramp.front(), blue);
        EXPECT_EQ(ramp.back(), red);
        EXPECT_GT(ramp[ramp.size() / 2].g, 250);
    }
    scalar.set_range({});
    scalar.set_values({1, 1});
    EXPECT_GT(colors().size(), 100);
    scalar.set_values({0, 2});
    scalar.set_scalar_type(ScalarType::categorical);
    EXPECT_EQ(colors(), (std::vector{red, blue}));
    render_with(view, &Look::color_bar, false);
    EXPECT_TRUE(colors().empty());
}

// Framing.

TEST(SceneFraming, FillsTheImageWithWhatIsDrawnAndNotWithItsBox) {
    for (const auto& [scale, offset] : {std::pair{1.0, 0.0}, {1e-6, 0.0}, {0.01, 5e6}}) {
        std::vector<Vec3> ball;
        for (int i = 0; i < 500; ++i) {
            const double y = (i - 249.5) / 250;
            const double r = scale * std::sqrt(1 - y * y);
            ball.push_back({offset + r * std::cos(2.4 * i), scale * y, r * std::sin(2.4 * i)});
        }
        Scene scene;
        scene.add_points("ball", ball, {.radius = 1e-3 * scale});
        scene.add_points("hidden", {{offset + 9 * scale, 0, 0}}).set_visible(false);
        View view(scene);
        for (const Camera& camera :
             {view.camera(), Camera{.eye = {0, 0, 1}, .fov = 10}, Camera{.eye = {1, 0, 1}, .ortho = 1}}) {
            view.set_camera(camera);
            view.fit();
            glm::dvec2 low(1e9);
            glm::dvec2 high(-1e9);
            for (const Vec3& point : ball) {
                const Vec3 pixel = view.viewpoint().project(point);
                low = glm::min(low, {pixel[0], pixel[1]});
                high = glm::max(high, {pixel[0], pixel[1]});
            }
            EXPECT_NEAR(low.y, 36, 2);
            EXPECT_GT(high.y - low.y, 0.72 * 720);
            EXPECT_LT(high.y, 0.92 * 720);
            EXPECT_NEAR((low.x + high.x) / 2, 640, 10);
        }
    }
}

TEST(LookErrors, NameTheFieldAndChangeNothing) {
    View view{Scene()};
    const std::vector<std::pair<Look, const char*>> cases{{{.max_layers = 0}, "max_layers"},
                                                          {{.occlusion = -1}, "occlusion"},
                                                          {{.occlusion_radius = 0}, "occlusion_radius"},
                                                          {{.ground_up = Vec3{}}, "ground_up"},
                                                          {{.samples = 257}, "samples"},
                                                          {{.exposure = NAN}, "exposure"}};
    for (const auto& bad : cases) {
        EXPECT_TRUE(fails_with([&] { view.set_look(bad.first); }, ErrorCode::invalid_argument, {bad.second}));
    }
    EXPECT_EQ(view.look(), Look());
}

}  // namespace
}  // namespace pickscope::test
