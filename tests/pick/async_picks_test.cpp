#include <algorithm>
#include <chrono>
#include <future>
#include <thread>

#include "support/paths.hpp"

namespace pickscope::test {
namespace {

class AsyncPicks : public OnPath {
protected:
    /// Asks for one pixel. Its callback adds the answer to `answers`.
    PickRequest ask(View& view, double x, double y) {
        return view.pick_async(x, y, on_path(), [this](const auto& hit) { answers.push_back(describe(hit)); });
    }

    /// Calls `done` until it holds. The deadline only keeps a lost answer from hanging the suite.
    static bool eventually(const std::function<bool()>& done) {
        const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(2);
        while (!done()) {
            if (std::chrono::steady_clock::now() > deadline) return false;
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        return true;
    }

    static bool drain(View& view) {
        return eventually([&] { return view.poll() == 0; });
    }

    using Answers = std::vector<std::string>;
    Answers answers;
};

TEST_P(AsyncPicks, ManyInFlightAreEachAnsweredOnceInOrder) {
    add_grid("grid", 20, 20);
    View view = pixel_view(24, 20);
    Answers expected;
    std::vector<PickRequest> requests;
    for (int y = 0; y < 20; ++y) {
        for (int x = -1; x < 22; ++x) {
            requests.push_back(ask(view, x, y));
            expected.push_back(x >= 0 && x < 20 ? describe("grid", {.index = 20 * y + x}) : "miss");
        }
    }
    EXPECT_EQ(describe(requests[200].result()), expected[200]);
    EXPECT_TRUE(answers.empty()) << "only poll calls back";

    ASSERT_TRUE(drain(view));
    EXPECT_EQ(view.poll(), 0U);
    EXPECT_EQ(answers, expected);
    for (std::size_t i = 0; i < requests.size(); ++i) {
        ASSERT_TRUE(requests[i].ready());
        ASSERT_EQ(describe(requests[i].result()), expected[i]);
    }
    EXPECT_LE(view.stats().geometry_passes, 1U);
}

TEST_P(AsyncPicks, ARequestBecomesReadyWithoutPolling) {
    add_quad("quad", 0, 0, 4, 8);
    View view = pixel_view(16, 8);
    const PickRequest miss = view.pick_async(6, 4);
    const PickRequest near = view.pick_async(5, 4);
    ASSERT_TRUE(eventually([&] { return miss.ready() && near.ready(); }));
    EXPECT_EQ(describe(miss.result()), "miss");
    EXPECT_EQ(describe(near.result()), "quad face 0") << "the default radius is 2";
}

TEST_P(AsyncPicks, EachIsAnsweredFromItsOwnFrame) {
    Structure grid = add_grid("grid", 8, 8);
    Quantity age = grid.add_scalar("age", std::vector(64, 1.0), Element::face);
    View view = pixel_view(8, 8);

    std::vector<PickRequest> requests{ask(view, 2, 3)};
    view.look_at({5, 4, -100}, {5, 4, 0}, {0, -1, 0});
    requests.push_back(ask(view, 2, 3));
    view.resize(16, 16);
    requests.push_back(ask(view, 2, 3));
    std::vector<Vec3> moved = grid.positions();
    for (Vec3& position : moved) position = position + Vec3{1, 0, 7};
    grid.set_positions(moved);
    age.set_values(std::vector(64, 2.0));
    requests.push_back(ask(view, 2, 3));
    grid.remove();
    requests.push_back(ask(view, 2, 3));
    view.resize(1, 1);

    ASSERT_TRUE(drain(view));
    ASSERT_EQ(answers, (Answers{"grid face 26", "grid face 27", "grid face 10", "grid face 9", "miss"}));
    const std::vector<Vec3> positions{{2.5, 3.5, 0}, {3.5, 3.5, 0}, {2.25, 1.75, 0}, {2.25, 1.75, 7}};
    std::uint64_t frame = 0;
    for (std::size_t i = 0; i < positions.size(); ++i) {
        const std::optional<Hit> hit = requests[i].result();
        ASSERT_TRUE(hit);
        EXPECT_TRUE(is_near(hit->position, positions[i]));
        EXPECT_EQ(hit->values.at("age").at(0), i < 3 ? 1 : 2);
        EXPECT_FALSE(hit->structure.exists());
        EXPECT_FALSE(scene.lookup(hit->id));
        EXPECT_EQ(hit->frame > frame, GetParam() != Path::ray);
        frame = hit->frame;
    }
}

TEST_P(AsyncPicks, AnswersOutliveTheirViewAndScene) {
    add_grid("grid", 4, 4);
    std::optional<View> view = pixel_view(4, 4);
    std::optional<View> copy = view;
    const PickRequest with_callback = ask(*view, 1, 2);
    const PickRequest without = view->pick_async(3, 3, on_path());
    ask(*view, 9, 9);

    view.reset();
    EXPECT_TRUE(answers.empty());
    copy.reset();
    EXPECT_EQ(answers, (Answers{"grid face 9", "miss"}));
    scene = Scene();
    EXPECT_EQ(describe(with_callback.result()), "grid face 9");
    EXPECT_EQ(describe(without.result()), "grid face 15");
    EXPECT_EQ(answers.size(), 2U);
}

TEST_P(AsyncPicks, ACallbackMayUseTheViewAndTheScene) {
    Structure front = add_quad("front", 0, 0, 4, 4);
    add_quad("back", 0, 0, 4, 4, 1);
    View view = pixel_view(4, 4);
    view.pick_async(1, 2, on_path(), [&](const auto& hit) {
        answers.push_back(describe(hit));
        front.remove();
        ask(view, 1, 2);
    });
    ASSERT_TRUE(eventually([&] { return view.poll() == 0 && answers.size() >= 2; }));
    EXPECT_EQ(answers, (Answers{"front face 0", "back face 0"}));
}

TEST_P(AsyncPicks, ThreadsMayPickWhileAnotherEdits) {
    Structure grid = add_grid("grid", 8, 8);
    View view = pixel_view(8, 8);
    std::vector<std::future<void>> threads;
    for (const int row : {1, 4, 6}) {
        threads.push_back(std::async(std::launch::async, [&view, row] {
            for (int x = 0; x < 8; ++x) {
                const std::string expected = describe("grid", {.index = 8 * row + x});
                const PickRequest request = view.pick_async(x, row, on_path());
                EXPECT_EQ(at(view, x, row), expected);
                EXPECT_EQ(describe(request.result()), expected);
            }
        }));
    }
    for (int step = 0; step < 20; ++step) {
        grid.set_transform(translation({0, 0, 0.5 * step}));
        EXPECT_EQ(hit_at(view, 0, 0).position[2], 0.5 * step);
        view.poll();
    }
    for (auto& one : threads) one.get();
}

PICKSCOPE_ON_ALL_PATHS(AsyncPicks);

}  // namespace
}  // namespace pickscope::test
