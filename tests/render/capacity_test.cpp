// Images and scenes at the limits of a device. With the least limits, a side over 4,096 pixels is drawn in tiles, and a
// pool holds 1 GiB.

#include <cstdlib>

#include "render/pictures.hpp"
#include "support/errors.hpp"
#include "support/paths.hpp"

namespace pickscope::test {
namespace {

/// Calls a function with a view on a device with the least limits, and then with one on the device as it is.
template <class Work>
auto tiled_and_whole(const Scene& scene, const ViewOptions& options, const Camera& camera, const Work& work) {
    const auto run = [&] {
        View view(scene, options);
        view.set_camera(camera);
        return work(view);
    };
    setenv("PICKSCOPE_MIN_LIMITS", "1", 1);
    auto tiled = run();
    unsetenv("PICKSCOPE_MIN_LIMITS");
    return std::pair(std::move(tiled), run());
}

/// Balls, tubes and a wavy sheet along an axis, 100 units long. The tiles meet 20 units from its middle.
Scene long_scene(int axis) {
    std::vector<Vec3> points;
    std::vector<Vec3> sheet;
    std::vector<std::array<int, 2>> edges;
    std::vector<std::array<int, 4>> faces;
    const auto place = [&](double along, double across, double z) {
        return axis == 0 ? Vec3{along, across, z} : Vec3{across, -along, z};
    };
    for (int i = 0; i <= 300; ++i) {
        const double along = i / 3.0 - 50;
        points.push_back(place(along, 0.4 * std::sin(i), 0.2));
        sheet.insert(sheet.end(), {place(along, -0.6, 0.1 * std::cos(i)), place(along, 0.5, 0.1 * std::sin(2 * i))});
        if (i > 0) edges.push_back({i - 1, i});
        if (i > 0) faces.push_back({2 * i - 2, 2 * i, 2 * i + 1, 2 * i - 1});
    }
    Scene scene;
    scene.add_points("balls", points, {.radius = 0.15});
    scene.add_curves("tubes", points, edges, {.radius = 0.04}).set_opacity(0.6);
    scene.add_mesh("sheet", sheet, faces).set_edge_width(1);
    return scene;
}

constexpr int length = 4400;
constexpr int breadth = 72;

Camera long_camera(int axis) {
    return {.eye = {0, 6, 60}, .fov = 2 * glm::degrees(std::atan((axis == 0 ? 50.0 * breadth / length : 50) / 60))};
}

ViewOptions long_image(int axis, Style style) {
    return {.width = axis == 0 ? length : breadth, .height = axis == 0 ? breadth : length, .style = style};
}

/// How many pixels differ by more than two steps of 255.
int differing(const Image& a, const Image& b) {
    int count = 0;
    for (std::size_t i = 0; i < a.rgba.size(); i += 4) {
        const auto differs = [&](std::size_t k) { return std::abs(a.rgba[i + k] - b.rgba.at(i + k)) > 2; };
        count += differs(0) || differs(1) || differs(2) || differs(3) ? 1 : 0;
    }
    return count;
}

TEST(Tiles, APictureWithEveryEffectIsTheOneThatIsDrawnWhole) {
    for (const int axis : {0, 1}) {
        const Scene scene = long_scene(axis);
        const auto [tiled, whole] =
            tiled_and_whole(scene, long_image(axis, Style::standard), long_camera(axis), [&](View& view) {
                view.selection().set_indices(scene.structure("sheet"), {208, 209, 210, 211});
                Look look = view.look();
                look.samples = axis == 0 ? 2 : 1;
                look.ground = Ground::reflection;
                look.occlusion_radius = 0.5;
                view.set_look(look);
                return view.render();
            });
        const Image blank{whole.width, whole.height, std::vector<std::uint8_t>(whole.rgba.size(), 255)};
        EXPECT_GT(differing(whole, blank), length * breadth / 3);
        // The two devices share the work differently between the rasterisers.
        EXPECT_LE(differing(tiled, whole), 5) << "along axis " << axis;
    }
}

TEST(Tiles, OcclusionFromBeyondATileLeavesNoSeam) {
    // A wall stands 200 pixels past the end of the first tile, and shades the floor for 600.
    Scene scene;
    const auto quad = [&](const char* name, double from, double to, double rise) {
        const std::vector<Vec3> corners{{-99, from, 0}, {99, from, 0}, {99, to, -rise}, {-99, to, -rise}};
        painted(scene.add_mesh(name, corners, {{0, 1, 2, 3}}), {1, 1, 1});
    };
    quad("floor", 0, 3272, 0);
    quad("wall", 3272, 3400, 400);
    Camera camera = pixel_camera(16, length);
    camera.eye[2] = -1000;
    const auto [tiled, whole] = tiled_and_whole(scene, {16, length, Style::plain}, camera, [](View& view) {
        Look look = view.look();
        look.occlusion = 4;
        look.occlusion_radius = 600;
        view.set_look(look);
        return view.render();
    });
    // The shade rises in steps, each of which may come a few rows sooner or later.
    const auto mean_of_band = [](const Image& image, int first) {
        double sum = 0;
        for (int y = first; y < first + 24; ++y) sum += bytes_at(image, 8, y).r;
        return sum / 24;
    };
    EXPECT_LT(mean_of_band(whole, 3048), 248);
    for (int y = 2904; y < 3240; y += 24) EXPECT_NEAR(mean_of_band(tiled, y), mean_of_band(whole, y), 2) << y;
}

TEST(Tiles, PicksMapsAndRegionsAreThoseOfTheWholeImage) {
    for (const int axis : {0, 1}) {
        const Scene scene = long_scene(axis);
        const auto pixel = [&](double along, double across) {
            return axis == 0 ? Vec2{along, across} : Vec2{across, along};
        };
        const auto [tiled, whole] =
            tiled_and_whole(scene, long_image(axis, Style::plain), long_camera(axis), [&](View& view) {
                std::vector<std::string> answers;
                const std::vector pixels{pixel(4000, 36), pixel(3071, 1), pixel(-1, 0), pixel(3072, 70), pixel(9, 30)};
                for (const auto& hit : view.pick_many(pixels, {.radius = 40})) answers.push_back(describe(hit));
                for (const auto& [x, y] : pixels) {
                    answers.push_back(describe(view.pick_async(x, y).result()));
                    for (const Hit& hit : view.pick_all(x, y)) answers.push_back(describe(hit));
                }
                const std::vector lasso{pixel(2800, 5), pixel(3500, 30), pixel(2900, 66)};
                for (const SelectMode mode : {SelectMode::pixels, SelectMode::visible, SelectMode::through}) {
                    const Selection chosen = view.select_lasso(lasso, {.mode = mode});
                    for (const Structure& structure : scene.structures()) {
                        answers.push_back(testing::PrintToString(chosen.indices(structure)));
                    }
                }
                return std::pair(answers, view.maps().id);
            });
        EXPECT_LT(std::ranges::count(whole.first, "miss") + std::ranges::count(whole.first, "{}"), 5);
        EXPECT_EQ(tiled.first, whole.first);
        EXPECT_TRUE(tiled.second == whole.second);
    }
}

class Pools : public OnPath {
protected:
    /// A cloud that takes over half of the pool. Only its first point is in view, at (x, 1).
    const std::vector<std::array<float, 3>>& points_at(float x) {
        points_.resize(36'000'000, {-100, 0, 0});
        points_[0] = {x + 0.5F, 1.5F, 0};
        return points_;
    }

private:
    std::vector<std::array<float, 3>> points_;
};
PICKSCOPE_ON_PATHS(Pools, Path::min_limits);

TEST_P(Pools, ASceneThatFitsIsDrawnWhateverWasThereBefore) {
    View view = pixel_view(4, 4);
    Structure first = scene.add_points("first", points_at(0), {.radius = 0.4});
    EXPECT_EQ(at(view, 0, 1), "first point 0");
    first.set_positions(points_at(1));
    EXPECT_EQ(at(view, 1, 1), "first point 0");

    Structure second = scene.add_points("second", points_at(2), {.radius = 0.4});
    first.set_visible(false);
    EXPECT_EQ(at(view, 2, 1), "second point 0");

    first.set_visible(true);
    EXPECT_TRUE(fails_with([&] { static_cast<void>(view.pick(0, 0)); }, ErrorCode::limit, {"1024 MiB"}));
    second.set_visible(false);
    EXPECT_EQ(at(view, 1, 1), "first point 0");
}

}  // namespace
}  // namespace pickscope::test
