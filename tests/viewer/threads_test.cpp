/// What a viewer does beside other threads.
#include <atomic>
#include <thread>

#include "interact/navigator.hpp"
#include "scene/snapshot.hpp"
#include "scene/structures/lazy_edges.hpp"
#include "viewer/user.hpp"

namespace pickscope::test {
namespace {

TEST(Navigator, NeverUndoesWhatAnotherThreadSets) {
    Scene scene;
    add_grid(scene, "grid", 0);
    View view(scene);
    view.look_at({0, 0, 1}, {0, 0, 0});
    std::atomic<int> turns = 0;
    std::atomic<bool> stop = false;
    std::thread window([&] {
        for (interact::Navigator navigator(view); !stop; ++turns) {
            navigator.update();
            navigator.pan({0, 0}, {0, 0, 0});
        }
    });
    int lost = 0;
    for (int i = 2; i < 300; ++i) {
        const auto z = static_cast<double>(i);
        view.look_at({0, 0, z}, {0, 0, 0});
        view.set_look({.exposure = z});
        for (const int start = turns; turns < start + 2;) std::this_thread::yield();
        lost += view.camera().eye[2] != z || view.look().exposure != z ? 1 : 0;
    }
    stop = true;
    window.join();
    EXPECT_EQ(lost, 0);
}

TEST(ViewerThreads, EachRunsAViewerOfItsOwnAndAnyMaySend) {
    Scene scene;
    add_grid(scene, "grid", 0);
    const auto count_presses = [&](int& presses) {
        Viewer viewer(View(scene, {.width = 320, .height = 120, .style = Style::plain}), {.panels = false});
        viewer.add_panel("Mine", [&](Panel& panel) { presses += panel.button("Go") ? 1 : 0; });
        const std::unique_ptr<User> user = make_user(viewer);
        const Vec2 button = user->find("Go");
        std::thread sender([&] {
            for (int i = 0; i < 100; ++i) {
                viewer.send({.kind = i % 2 == 0 ? EventKind::press : EventKind::release, .position = button});
                std::this_thread::yield();
            }
        });
        for (int i = 0; i < 20; ++i) user->tick();
        sender.join();
        user->tick();
    };
    std::array<int, 2> presses{};
    std::thread other(count_presses, std::ref(presses[0]));
    count_presses(presses[1]);
    other.join();
    EXPECT_EQ(presses, (std::array{50, 50}));
}

using Background = Opened;

TEST_F(Background, NumbersTheEdgesOfLargeMeshesBeforeAnyPick) {
    const auto add_fan = [&](const std::string& name) {
        std::vector<std::array<int, 3>> faces;
        for (int i = 1; i <= 40'000; ++i) faces.push_back({0, i, i + 1});
        return scene.add_mesh(name, std::vector<Vec3>(40'002), faces);
    };
    const auto numbered = [](const Structure& mesh) { return scene::state_of(mesh)->lazy_edges->numbered(); };
    Structure hidden = add_fan("hidden");
    hidden.set_visible(false);
    const Structure shown = add_fan("shown");
    user->wait_for([&] { return numbered(shown); }, "the edges of the mesh that appeared");
    EXPECT_FALSE(numbered(hidden));

    hidden.set_visible(true);
    user->wait_for([&] { return numbered(hidden); }, "the edges of the mesh that was shown");
    EXPECT_EQ(hidden.count(Element::edge), 80'001U);
}

}  // namespace
}  // namespace pickscope::test
