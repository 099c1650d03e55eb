// What a frame costs, counted in passes and bytes, and that no saving changes an answer.

#include <numbers>
#include <random>

#include "support/paths.hpp"
#include "support/random_models.hpp"

namespace pickscope::test {
namespace {

/// What a view did for one picture.
ViewStats cost_of_render(View& view) {
    const ViewStats before = view.stats();
    static_cast<void>(view.render());
    const ViewStats after = view.stats();
    return {.geometry_passes = after.geometry_passes - before.geometry_passes,
            .shading_passes = after.shading_passes - before.shading_passes,
            .draws = after.draws - before.draws,
            .dispatches = after.dispatches - before.dispatches,
            .uploaded_bytes = after.uploaded_bytes - before.uploaded_bytes};
}

using Frames = OnPath;

TEST_P(Frames, DrawsAndDispatchesDoNotGrowWithTheNumberOfMeshes) {
    View view = pixel_view(128, 128);
    add_quad("first", 0, 0, 4, 4);
    const ViewStats one = cost_of_render(view);
    for (int i = 1; i < 1024; ++i) {
        const auto [row, column] = std::div(i, 32);
        add_quad(std::to_string(i), 4 * column, 4 * row, 4 * column + 4, 4 * row + 4);
    }
    const ViewStats many = cost_of_render(view);
    EXPECT_EQ(one.draws, 1U);
    EXPECT_EQ(many.draws, one.draws);
    EXPECT_EQ(many.dispatches, one.dispatches);
    EXPECT_EQ(at(view, 127, 127), "1023 face 0");
}

TEST_P(Frames, NothingIsDrawnTwice) {
    add_grid("grid", 8, 8);
    View view = pixel_view(16, 16);
    EXPECT_EQ(at(view, 1, 1), "grid face 9");
    EXPECT_EQ(view.stats().shading_passes, 0U) << "a pick needs no colours";
    EXPECT_EQ(cost_of_render(view).geometry_passes, 0U);

    const ViewStats again = cost_of_render(view);
    EXPECT_EQ(again.draws + again.dispatches + again.uploaded_bytes, 0U);
    EXPECT_EQ(at(view, 2, 1), "grid face 10");
    static_cast<void>(view.maps());
    EXPECT_EQ(view.stats().geometry_passes, 1U);
}

TEST_P(Frames, ChangingColoursRunsNoGeometryPass) {
    Structure grid = add_grid("grid", 16, 16);
    std::vector<double> values(256, 1);
    values[0] = 0;
    Quantity scalar = grid.add_scalar("scalar", values, Element::face);
    View view = pixel_view(16, 16);
    Image before = view.render();

    const auto expect_only_colours = [&](const char* change, std::uint64_t most_bytes) {
        const ViewStats cost = cost_of_render(view);
        EXPECT_EQ(cost.geometry_passes, 0U) << change;
        EXPECT_LE(cost.uploaded_bytes, most_bytes) << change;
        EXPECT_NE(std::exchange(before, view.render()).rgba, view.render().rgba) << change;
    };
    grid.set_color({1, 0, 0});
    expect_only_colours("a colour", 0);
    scalar.set_visible(true);
    expect_only_colours("showing a scalar", 4 * (256 + scalar.colormap().colors.size()));
    values[100] = 0.5;
    scalar.set_values(values);
    expect_only_colours("new values", 4 * values.size());
    scalar.set_range(Vec2{0, 2});
    expect_only_colours("a range", 0);
    view.selection().set_indices(grid, {3, 4});
    expect_only_colours("the selection", 256 / 8);
    view.set_hovered(ElementRef{grid, 0, Element::face, 200});
    expect_only_colours("the hovered face", 0);
}

TEST_P(Frames, MovingUploadsOnlyWhatMoved) {
    Structure grid = add_grid("grid", 32, 32);
    add_grid("other", 32, 32).set_transform(translation({0, 0, 5}));
    View view = pixel_view(32, 32);
    static_cast<void>(view.render());

    grid.set_transform(translation({1, 0, 0}));
    EXPECT_EQ(cost_of_render(view).uploaded_bytes, 0U);
    std::vector<Vec3> moved = grid.positions();
    for (Vec3& position : moved) position[1] += 1;
    grid.set_positions(moved);
    const std::size_t cluster_bounds = 32 * (2 * 32 * 32 / 128);
    EXPECT_EQ(cost_of_render(view).uploaded_bytes, 16 * moved.size() + cluster_bounds);
    EXPECT_EQ(at(view, 1, 1), "grid face 0");
}

PICKSCOPE_ON_GPU_PATHS(Frames);

/// Two views of one scene, of which one culls what is hidden.
class Occlusion : public OnPath {
protected:
    View make_view(bool culling) {
        const Raster raster = GetParam() == Path::hardware ? Raster::hardware : Raster::automatic;
        return View(scene, {97, 61, Style::plain, raster, culling});
    }

    /// A bumpy ball of 12,800 triangles.
    Structure add_ball(const std::string& name, const Vec3& center, double radius) {
        Structure ball = add_grid(name, 80, 80, {2 * std::numbers::pi / 80, std::numbers::pi / 80});
        std::vector<Vec3> positions = ball.positions();
        for (Vec3& p : positions) {
            const double r = radius * (1 + 0.1 * std::sin(5 * p[0]) * std::sin(6 * p[1]));
            p = center + r * Vec3{std::cos(p[0]) * std::sin(p[1]), std::cos(p[1]), std::sin(p[0]) * std::sin(p[1])};
        }
        ball.set_positions(positions);
        return ball;
    }

    void expect_same(const Camera& camera) {
        culled.set_camera(camera);
        whole.set_camera(camera);
        const MapOptions ids{.index = false, .depth = false, .position = false, .normal = false, .weights = false};
        const Maps expected = whole.maps(ids);
        ASSERT_TRUE(culled.maps(ids).id == expected.id) << "frame " << whole.stats().frame;
        covered += std::ranges::count_if(expected.id, [](std::uint64_t id) { return id != 0; });
    }

    View culled = make_view(true);
    View whole = make_view(false);
    std::int64_t covered = 0;
};

TEST_P(Occlusion, CullingChangesNoPixel) {
    Structure front = add_ball("front", {0, 0, 0}, 1);
    Structure inner = add_ball("inner", {0.2, 0, 0}, 0.8);
    inner.set_instances({identity, translation({0, 0, -2}), translation({1.5, 0.3, -1})});
    add_ball("coincident", {0, 0, 0}, 1);
    scene.add_points("cloud", inner.positions(), {.radius = 0.02}).set_transform(translation({-1, 0, -1}));
    Structure wires = scene.add_polyline("wires", inner.positions());
    wires.set_radius(0.8, RadiusUnit::pixels);
    wires.set_transform(translation({0, 1, 0.5}));

    std::mt19937 random(7);
    std::uniform_real_distribution<double> any(-1, 1);
    Camera camera{.eye = {0, 0, 4}};
    for (int frame = 0; frame < 24; ++frame) {
        // It drifts, and every fourth frame it jumps, sometimes to within the balls.
        const Vec3 step{any(random), any(random), any(random)};
        camera.eye = frame % 4 == 3 ? (frame % 3 == 0 ? 1.0 : 4.0) * step : camera.eye + 0.1 * step;
        camera.ortho = frame / 4 == 2 ? std::optional(3.0) : std::nullopt;
        if (frame == 13) scene.add_slice_plane({0, 0, 0.3}, -1 * camera.eye);
        if (frame == 17) front.set_transform(translation({3, 0, 0}));
        if (frame == 18) front.set_positions(inner.positions());
        if (frame == 21) inner.remove_instance(0);
        expect_same(camera);
    }
    EXPECT_GT(covered, 24 * 97 * 61 / 5);
    EXPECT_EQ(culled.stats().draws, 2 * whole.stats().draws) << "it took two phases in every frame";
}

TEST_P(Occlusion, CullingChangesNoLayerOfATransparentPicture) {
    add_ball("outer", {0, 0, 0}, 1).set_opacity(0.4);
    add_ball("inner", {0.3, 0, 0}, 0.8).set_opacity(0.6);
    add_ball("solid", {-0.8, 0, 0.5}, 0.5);
    for (const double x : {0.0, 0.2, 3.0}) {
        expect_same({.eye = {x, 0.5, 3}});
        EXPECT_TRUE(culled.render().rgba == whole.render().rgba);
    }
}

PICKSCOPE_ON_PATHS(Occlusion, Path::automatic, Path::hardware, Path::min_limits);

}  // namespace
}  // namespace pickscope::test
