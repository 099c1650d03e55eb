// Running out of host memory at any point of an edit throws, and leaves the scene as it was.
// This replaces the allocator, so it is a program of its own.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <future>
#include <new>
#include <pickscope/pickscope.hpp>

#include "scene/nodes.hpp"
#include "scene/snapshot.hpp"

namespace {

/// So many of this thread's allocations succeed, and the next fails. If negative, all succeed.
thread_local int allocations_left = -1;

/// Called once, at this thread's next allocation of 64 KiB or more.
thread_local const std::function<void()>* on_large_allocation = nullptr;

}  // namespace

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept { return std::malloc(size); }

void* operator new(std::size_t size) {
    if (on_large_allocation != nullptr && size >= 65536) (*std::exchange(on_large_allocation, nullptr))();
    void* memory = allocations_left >= 0 && allocations_left-- == 0 ? nullptr : std::malloc(size);
    if (memory == nullptr) throw std::bad_alloc();
    return memory;
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace pickscope::test {
namespace {

Scene small_scene() {
    Scene scene;
    Structure mesh = scene.add_mesh("mesh", {{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}}, {{0, 1, 2, 3}});
    mesh.add_scalar("heat", {1, 2, 3, 4}).set_visible(true);
    mesh.set_morph_targets({MorphTarget{.positions = {{0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}}}});
    Group group = scene.add_group("group");
    group.add(mesh);
    Structure cloud = scene.add_points("cloud", {{0, 0, 1}, {1, 0, 1}});

    Group inner = scene.add_group("inner");
    inner.add(scene.add_points("dot", {{9, 9, 0}, {8, 9, 0}}));
    group.add(inner);
    scene.add_group("outer").add(group);
    scene.add_group("hidden").set_visible(false);

    const SlicePlane plane = scene.add_slice_plane({0, 0, -9}, {0, 0, 1});
    mesh.set_ignores(plane, true);
    cloud.set_ignores(plane, true);
    scene
        .add_animation("clip", {{inner, Property::translation, {1, 2}, {{0, 0, 1}, {0, 0, 2}}},
                                {mesh, Property::weights, {1, 2}, {0.5, 1}}})
        .set_time(1);
    static_cast<void>(scene.bounds());  // It settles the groups.
    return scene;
}

/// All that the edits below can change.
std::string content_of(const Scene& scene) {
    std::string text = scene_to_json(scene);
    text += hit_to_json({}, scene.raycast({.origin = {1.5, 0.75, 5}}));
    for (const Structure& structure : scene.structures()) {
        EXPECT_EQ(scene.structure(structure.name()), structure);
        const std::uint64_t id = structure.id_of(structure.elements().front(), 0);
        EXPECT_EQ(scene.lookup(id).value_or(ElementRef{scene.structures().back()}).structure, structure);
        text += fmt::format(" {} {}", structure.instances().size(), structure.parent().has_value());
        text += fmt::format(" {} {}", structure.shown(), structure.center_of(structure.elements().front(), 0)[2]);
        for (const SlicePlane& plane : scene.slice_planes()) text += fmt::format(" {}", structure.ignores(plane));
    }
    for (const Group& group : scene.groups()) {
        text += fmt::format(" {} {} {}", group.name(), group.member_count(), group.visible());
    }
    for (const Animation& animation : scene.animations()) text += fmt::format(" {}", animation.time().value_or(-1));
    return text + fmt::format(" {} {}", scene.slice_planes().size(), scene.lights().size());
}

void survives(const char* name, void (*edit)(Scene&)) {
    SCOPED_TRACE(name);
    const std::string before = content_of(small_scene());
    int failures = 0;
    for (;; ++failures) {
        Scene scene = small_scene();
        allocations_left = failures;
        try {
            edit(scene);
            allocations_left = -1;
            EXPECT_NE(content_of(scene), before);
            break;
        } catch (const std::bad_alloc&) {
            ASSERT_EQ(content_of(scene), before) << "after allocation " << failures;
            edit(scene);
        }
    }
    EXPECT_GT(failures, 0);
}

TEST(HostMemory, AnEditThatRunsOutChangesNothing) {
    survives("add_mesh", [](Scene& s) { s.add_mesh("new", {{0, 0}, {1, 0}, {1, 1}, {0, 1}}, {{0, 1, 2, 3}}); });
    survives("add_polyline", [](Scene& s) { s.add_polyline("new", {{0, 0}, {1, 0}, {1, 1}}); });
    survives("add_grid", [](Scene& s) { s.add_grid("new", {2, 2, 2}); });
    survives("add_group", [](Scene& s) { s.add_group("new"); });
    survives("add_slice_plane", [](Scene& s) { s.add_slice_plane({0, 0, 0}, {0, 1, 0}); });
    survives("add_light", [](Scene& s) { s.add_light({}); });
    survives("add_scalar", [](Scene& s) { s.structure("mesh").add_scalar("heat", {5, 6, 7, 8}); });
    survives("add_vector", [](Scene& s) { s.structure("cloud").add_vector("flow", {{1, 0}, {0, 1}}); });
    survives("set_values", [](Scene& s) { s.structure("mesh").quantity("heat").set_values({5, 6, 7, 8}); });
    survives("set_positions", [](Scene& s) { s.structure("cloud").set_positions({{5, 5}, {6, 6}}); });
    survives("add_instance", [](Scene& s) { s.structure("mesh").add_instance(identity); });
    survives("remove", [](Scene& s) { s.structure("mesh").remove(); });
    survives("Group::add", [](Scene& s) { s.group("group").add(s.structure("cloud")); });
    survives("set_trs", [](Scene& s) { s.group("group").set_trs({0, 0, 1}); });
    survives("Group::set_visible", [](Scene& s) { s.group("outer").set_visible(false); });
    survives("Group::add a group", [](Scene& s) { s.group("hidden").add(s.group("group")); });
    survives("Group::release", [](Scene& s) { s.group("outer").release(s.group("group")); });
    survives("Group::remove", [](Scene& s) { s.group("group").remove(); });
    survives("SlicePlane::remove", [](Scene& s) { s.slice_planes().front().remove(); });
    survives("set_time", [](Scene& s) { s.animation("clip").set_time(2); });
    survives("Animation::remove", [](Scene& s) { s.animation("clip").remove(); });
    survives("adopt", [](Scene& s) {
        Scene scratch;
        scratch.add_group("new").add(scratch.add_points("new", {{5, 5}, {6, 6}}));
        scene::adopt(s, scratch);
    });
}

/// Calls `attempt` on fresh scenes that `prepare` has changed, failing each of its allocations in turn, then `check`.
void after_each_failure(void (*prepare)(Scene&), void (*attempt)(Scene&), void (*check)(Scene&)) {
    for (int failures = 0;; ++failures) {
        Scene scene = small_scene();
        prepare(scene);
        allocations_left = failures;
        try {
            attempt(scene);
            allocations_left = -1;
            EXPECT_GT(failures, 0);
            return;
        } catch (const std::bad_alloc&) {
            SCOPED_TRACE(failures);
            check(scene);
        }
    }
}

TEST(HostMemory, AMoveReachesEveryMemberThoughAReadRanOut) {
    const auto move = [](Scene& s) { s.group("outer").set_trs({0, 0, 4}); };
    const auto read = [](Scene& s) { static_cast<void>(s.bounds()); };
    after_each_failure(move, read, [](Scene& s) { EXPECT_EQ(s.structure("dot").world_transform()[2][3], 5); });
}

// The allocator is the one place where a test can stop in the middle of making a surface.
TEST(Snapshots, LeaveTheSceneUnlockedWhileTheyMakeSurfaces) {
    Scene scene;
    Structure grid = scene.add_grid("grid", {100, 100, 2});
    std::vector<double> heights;
    for (const Vec3& node : grid.positions()) heights.push_back(node[2]);
    const Quantity height = grid.add_scalar("height", heights);
    grid.set_isosurface(height, {0.25});

    bool edited = false;
    const auto edit_if_unlocked = [&] {
        if (!std::unique_lock(scene::node_of(scene).mutex, std::try_to_lock)) return;
        EXPECT_EQ(scene.bounds().value().max, (Vec3{99, 99, 1}));
        grid.set_isosurface(height, {0.75});
        edited = true;
    };
    const std::function<void()> on_another_thread = [&] { std::async(std::launch::async, edit_if_unlocked).get(); };
    const auto level_in_snapshot = [&] { return scene::snapshot(scene)->structures[0].state->parts[0].position(0).z; };

    on_large_allocation = &on_another_thread;
    EXPECT_EQ(level_in_snapshot(), 0.25);
    on_large_allocation = nullptr;
    ASSERT_TRUE(edited);
    EXPECT_EQ(level_in_snapshot(), 0.75);
    EXPECT_EQ(scene::snapshot(scene), scene::snapshot(scene));
}

TEST(HostMemory, ASkinThatRunsOutIsNotSet) {
    const auto bind = [](Scene& s) { s.structure("cloud").set_skin({1, 1}, {1, 1}); };
    after_each_failure([](Scene&) {}, bind,
                       [](Scene& s) { EXPECT_TRUE(s.structure("cloud").joint_transforms().empty()); });
}

}  // namespace
}  // namespace pickscope::test
