// What would cost time on a GPU, counted: workgroups, allocations, stalls and submissions.

#include <map>
#include <numeric>

#include "gpu/counters.hpp"
#include "support/paths.hpp"

namespace pickscope::test {
namespace {

/// How much a counter grows during some work.
std::uint64_t growth(const std::atomic<std::uint64_t>& counter, const std::function<void()>& work) {
    const std::uint64_t before = counter;
    work();
    return counter - before;
}

/// The most workgroups of one dispatch in each pass.
std::map<std::string, std::uint64_t> widest_dispatches(View& view) {
    std::map<std::string, std::uint64_t> widest;
    std::uint64_t in_pass = 0;
    const gpu::DispatchObserver observer{
        .dispatched = [&](std::uint64_t workgroups) { in_pass = std::max(in_pass, workgroups); },
        .ended = [&](const char* name) { widest[name] = std::max(widest[name], std::exchange(in_pass, 0)); }};
    gpu::dispatch_observer = &observer;
    EXPECT_NO_THROW(static_cast<void>(view.render()));
    gpu::dispatch_observer = nullptr;
    return widest;
}

void add_one_joint(Structure& mesh) {
    const std::size_t vertices = mesh.count(Element::vertex);
    mesh.set_skin(std::vector<int>(vertices, 0), std::vector<double>(vertices, 1));
}

Mat4 moved_by(double x, double y) { return {{{1, 0, 0, x}, {0, 1, 0, y}, {0, 0, 1, 0}, {0, 0, 0, 1}}}; }

using GpuShapes = OnPath;

TEST_P(GpuShapes, PassesHaveAnInvocationForEachItemAndAWorkgroupForEachList) {
    // 131,072 triangles are 1,024 clusters.
    Structure grid = add_grid("grid", 256, 256, {2, 1});
    add_one_joint(grid);
    grid.set_material(Material{});
    scene.add_light({.kind = LightKind::point, .position = {100, 100, -20}, .range = 90});
    View view = pixel_view(512, 256);
    auto widest = widest_dispatches(view);
    EXPECT_EQ(widest["cull"], 1024 / 64);
    EXPECT_EQ(widest["depth pyramid"], (512 / 4) * (256 / 4) / 64);
    EXPECT_EQ(widest["cull lights"], (512 / 16) * (256 / 16));
    EXPECT_EQ(widest["refit"], 1024);
}

PICKSCOPE_ON_PATHS(GpuShapes, Path::min_limits);

class Counts : public OnPath {
protected:
    /// The allocations of ten frames, after the first five.
    static std::uint64_t steady_allocations(View& view, const std::function<void(int)>& change) {
        const auto frames = [&](int first, int end) {
            for (int frame = first; frame < end; ++frame) {
                change(frame);
                static_cast<void>(view.pick_async(8, 8).result());
                static_cast<void>(view.render());
            }
        };
        frames(0, 5);
        return growth(gpu::counters.allocations, [&] { frames(5, 15); });
    }
};

TEST_P(Counts, MovingTheCameraOverManyDrawsAllocatesNothing) {
    std::vector<Mat4> places(2000);
    for (int i = 0; i < 2000; ++i) places[i] = moved_by(i % 50, std::floor(i / 50.0));
    add_quad("quads", 0, 0, 1, 1).set_instances(places);
    View view = pixel_view(64, 48);
    view.set_look(Look::of(Style::standard));
    EXPECT_EQ(steady_allocations(view, [&](int frame) { view.look_at({30.0 + frame, 20, -90}, {25, 20, 0}); }), 0U);
}

TEST_P(Counts, NewPosesAndValuesAllocateNothing) {
    Structure grid = add_grid("grid", 200, 200, {0.2, 0.2});
    add_one_joint(grid);
    std::vector<double> values(grid.count(Element::vertex));
    Quantity scalar = grid.add_scalar("s", values);
    scalar.set_visible(true);
    View view = pixel_view(64, 48);
    EXPECT_EQ(steady_allocations(view, [&](int frame) { grid.set_joint_transforms({moved_by(frame, 0)}); }), 0U);
    const auto count_from = [&](int frame) {
        std::iota(values.begin(), values.end(), frame);
        scalar.set_values(values);
    };
    EXPECT_EQ(steady_allocations(view, count_from), 0U);
}

TEST_P(Counts, EachSampleOfAPictureIsASubmissionAndOnlyTheLastStalls) {
    add_quad("quad", 2, 2, 9, 9);
    View view = pixel_view(16, 16);
    Look look = view.look();
    look.samples = 64;
    view.set_look(look);
    std::uint64_t stalls = 0;
    const auto draw = [&] { stalls = growth(gpu::counters.stalls, [&] { static_cast<void>(view.render()); }); };
    EXPECT_GE(growth(gpu::counters.submissions, draw), 64U);
    EXPECT_EQ(stalls, 1U);
}

TEST_P(Counts, PeelingStallsAboutOnceASampleHoweverManyLayersThereAre) {
    for (int i = 0; i < 20; ++i) add_quad(std::to_string(i), 0, 0, 16, 16, i).set_opacity(0.05);
    View view = pixel_view(16, 16);
    Look look = view.look();
    look.samples = 8;
    look.max_layers = 32;
    look.background.a = 0;
    view.set_look(look);
    Image image;
    // The first sample finds the number of rounds in batches of 1, 1, 2, 4, 8 and 16, and the picture is read at the
    // end.
    EXPECT_LE(growth(gpu::counters.stalls, [&] { image = view.render(); }), 6U + 7 + 1);
    EXPECT_NEAR(image.rgba[4 * (16 * 8 + 8) + 3], 255 * (1 - std::pow(0.95, 20)), 1);
}

TEST_P(Counts, OcclusionCullingRuns) {
    add_grid("grid", 32, 32);
    View view = pixel_view(32, 32);
    EXPECT_GT(widest_dispatches(view)["depth pyramid"], 0U);
}

PICKSCOPE_ON_PATHS(Counts, Path::automatic, Path::no_atomic64, Path::min_limits);

}  // namespace
}  // namespace pickscope::test
