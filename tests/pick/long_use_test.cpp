// Long, mixed and concurrent use: the answers stay right and the memory does not grow.

#include <malloc.h>

#include <future>
#include <random>
#include <thread>

#include "gpu/counters.hpp"
#include "gpu/device.hpp"
#include "gpu/staging.hpp"
#include "support/caster.hpp"
#include "support/errors.hpp"
#include "support/paths.hpp"

namespace pickscope::test {
namespace {

/// Makes random calls on a scene and a view, and the same changes to a model, which says what each pick must give.
class Walk {
public:
    explicit Walk(unsigned seed) : random_(seed) { view_.set_viewpoint(viewpoint_); }

    void call() {
        const int choice = below(100);
        if (choice < 8) return pick();
        if (choice < 16) return ask();
        if (choice < 20) return static_cast<void>(view_.poll());
        truth_.clear();
        if (choice < 25) return resize();
        if (choice < 30) return move_camera();
        if (choice < 36) return slice();
        if (model_.shapes.size() < 2 || (choice < 52 && model_.shapes.size() < 8)) return add();

        const int i = below(model_.shapes.size());
        Shape& shape = model_.shapes[i];
        Structure structure = scene_.structure(shape.name);
        if (choice < 62) {
            structure.remove();
            model_.shapes.erase(model_.shapes.begin() + i);
        } else if (choice < 74) {
            structure.set_positions(shape.positions = points());
        } else if (choice < 82) {
            structure.set_transform(shape.transform = translation(0.3 * point()));
        } else if (choice < 88) {
            structure.add_scalar("values", std::vector<double>(6, choice)).set_visible(true);
        } else if (choice < 94) {
            structure.set_visible(shape.visible = below(4) != 0);
        } else {
            structure.set_pickable(shape.pickable = below(4) != 0);
        }
    }

    /// Waits for every answer, then empties the scene and draws it at its first size.
    void settle() {
        while (view_.poll() > 0) std::this_thread::yield();
        EXPECT_EQ(answered_, asked_);
        model_ = {};
        fill(scene_, model_);
        view_.set_viewpoint(viewpoint_ = start);
        add();
        truth_.clear();
        pick();
    }

    int hits = 0;  ///< How many answers were sure to be a hit, and were compared.

private:
    inline static const Viewpoint start{.camera = {.eye = {0, 0, 3}}, .width = 12, .height = 9};

    int below(std::size_t count) { return int(random_() % count); }

    Vec3 point() {
        std::uniform_real_distribution<double> any(-1, 1);
        return {any(random_), any(random_), any(random_)};
    }

    std::vector<Vec3> points() { return {point(), point(), point(), point(), point(), point()}; }

    void add() {
        Shape shape{.name = std::to_string(++names_), .positions = points(), .radius = 0.15};
        shape.kind = std::array{StructureKind::mesh, StructureKind::cloud, StructureKind::curves}.at(below(3));
        if (shape.kind == StructureKind::mesh) {
            shape.faces = {{0, 1, 2}, {3, 4, 5}, {0, 2, 4}};
            scene_.add_mesh(shape.name, shape.positions, shape.faces);
        } else if (shape.kind == StructureKind::curves) {
            shape.edges = {{0, 1}, {2, 3}, {4, 5}};
            scene_.add_curves(shape.name, shape.positions, shape.edges, {shape.radius});
        } else {
            scene_.add_points(shape.name, shape.positions, {shape.radius});
        }
        model_.shapes.push_back(shape);
    }

    void resize() { view_.resize(viewpoint_.width = 4 + below(12), viewpoint_.height = 4 + below(12)); }

    void move_camera() { view_.look_at(viewpoint_.camera.eye = 3 * unit(point()), {0, 0, 0}); }

    void slice() {
        if (below(2) < std::ssize(model_.planes)) {
            scene_.slice_planes().front().remove();
            model_.planes.erase(model_.planes.begin());
        } else {
            const Vec3 normal = unit(point());
            scene_.add_slice_plane(-0.4 * normal, normal);
            model_.planes.push_back({-0.4 * normal, normal});
        }
    }

    /// A pixel, and a check of its answer that holds for the state as it is now, whenever it is called.
    std::pair<Pixel, PickCallback> question() {
        if (truth_.empty()) truth_ = cast_image(model_, Lens(viewpoint_));
        // Most of the image is background, so try a few pixels for one that is not.
        int i = below(truth_.size());
        for (int tries = 0; tries < 3 && truth_[i].layers.empty(); ++tries) i = below(truth_.size());
        const PixelTruth& truth = truth_[i];
        const bool miss = truth.layers.empty();
        const Crossing front = miss ? Crossing{} : truth.layers[0];
        const std::string expected = miss ? "miss" : describe(model_.shapes[front.key.shape].name, front.key);
        return {{i % viewpoint_.width, i / viewpoint_.width},
                [this, front, expected, sure = truth.front_is_sure](const std::optional<Hit>& hit) {
                    if (!sure) return;
                    ASSERT_EQ(describe(hit), expected);
                    if (!hit) return;
                    EXPECT_TRUE(is_near(hit->position, front.position, 1e-4));
                    ++hits;
                }};
    }

    void pick() {
        const auto [pixel, check] = question();
        check(view_.pick(pixel.x, pixel.y));
        check(view_.pick(pixel.x, pixel.y, {.method = PickMethod::ray}));
    }

    void ask() {
        const auto [pixel, check] = question();
        view_.pick_async(pixel.x, pixel.y, {}, [this, check = check, turn = asked_++](const std::optional<Hit>& hit) {
            EXPECT_EQ(answered_++, turn);
            check(hit);
        });
    }

    std::mt19937 random_;
    Model model_;
    Viewpoint viewpoint_ = start;
    std::vector<PixelTruth> truth_;  ///< Empty if it is out of date.
    int names_ = 0;
    int asked_ = 0;
    int answered_ = 0;
    Scene scene_;
    View view_{scene_, {.style = Style::plain}};
};

TEST(LongUse, TenThousandRandomCallsGiveRightAnswersInSteadyMemory) {
    Walk walk(1);
    std::vector<std::size_t> host;
    std::vector<std::size_t> device;
    for (int round = 0; round < 4; ++round) {
        for (int i = 0; i < 2500 && !HasFailure(); ++i) walk.call();
        walk.settle();
        gpu::Device::get().wait_idle();
        // How many upload buffers are kept depends on how far the device lagged. They have a limit of their own.
        gpu::Device::get().staging().clear();
        host.push_back(mallinfo2().uordblks + mallinfo2().hblkhd);
        device.push_back(gpu::counters.allocated_bytes);
    }
    EXPECT_GT(walk.hits, 500);
    // The first round compiles the pipelines. Buffers keep their greatest recent size, which is the slack.
    EXPECT_LE(device[3], device[1] + (64 << 10)) << testing::PrintToString(device);
    EXPECT_LE(host[3], host[1] + (256 << 10)) << testing::PrintToString(host);
}

TEST(LongUse, TwoScenesWorkAtOnceOnTwoThreads) {
    const auto work = [](unsigned seed) {
        Walk walk(seed);
        for (int i = 0; i < 600; ++i) walk.call();
        walk.settle();
        EXPECT_GT(walk.hits, 20);
    };
    auto other = std::async(std::launch::async, work, 2);
    work(3);
    other.get();
}

using Limits = OnPath;

TEST_P(Limits, ASceneWithTooManyPrimitivesIsRefusedAndWorksAgainWithout) {
    Structure grid = add_grid("grid", 250, 200, {0.04, 0.05});
    View view = pixel_view(10, 10);
    EXPECT_EQ(at(view, 0.5, 0.5).substr(0, 9), "grid face");
    grid.set_instances(std::vector(43000, identity));
    EXPECT_TRUE(fails_with([&] { static_cast<void>(view.pick(0, 0)); }, ErrorCode::limit, {"clusters", "instance"}));
    grid.set_instances({identity, translation({0, 0, -1})});
    EXPECT_EQ(at(view, 0.5, 0.5).substr(0, 12), "grid[1] face");
}

TEST_P(Limits, AnImageLargerThanTheDeviceAllowsIsDrawnAllTheSame) {
    add_quad("quad", 16380, 0, 16383, 4);
    View view = pixel_view(16384, 4);
    const Image image = view.render();
    for (const int x : {16379, 16380, 16382, 16383}) {
        const bool covered = x == 16380 || x == 16382;
        EXPECT_EQ(at(view, x, 1), covered ? "quad face 0" : "miss");
        EXPECT_EQ(image.rgba.at(4 * std::size_t(x)) != 255, covered);
    }
}

PICKSCOPE_ON_PATHS(Limits, Path::min_limits);

}  // namespace
}  // namespace pickscope::test
