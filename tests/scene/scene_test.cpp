#include <atomic>
#include <pickscope/selection.hpp>
#include <set>
#include <thread>

#include "scene/shapes.hpp"

namespace pickscope::test {
namespace {

using scene::snapshot;
using scene::state_of;
using Numbers = std::vector<std::int64_t>;

TEST(Structure, AnswersInTheUsersNumbering) {
    Scene scene;
    Structure house = add_house(scene);
    std::vector<std::size_t> counts;
    for (const Element element : house.elements()) counts.push_back(house.count(element));
    EXPECT_EQ(counts, (std::vector<std::size_t>{2, 5, 6, 7, 7}));
    EXPECT_EQ(house.count(Element::point), 0);
    EXPECT_EQ(house.vertices_of(Element::face, 1), (Numbers{1, 4, 2}));
    EXPECT_EQ(house.vertices_of(Element::edge, 5), (Numbers{4, 2}));
    EXPECT_EQ(house.vertices_of(Element::halfedge, 6), (Numbers{2, 1}));
    EXPECT_EQ(house.vertices_of(Element::corner, 5), Numbers{4});
    house.set_transform(shifted(10));
    EXPECT_EQ(house.center_of(Element::face, 0, house.add_instance(shifted(1, 2))), (Vec3{12, 1, 0}));

    const Array nodes{{0, 0}, {1, 0}, {1, 1}};
    EXPECT_EQ(scene.add_polyline("open", nodes).count(Element::edge), 2);
    EXPECT_EQ(scene.add_loop("closed", nodes).vertices_of(Element::edge, 2), (Numbers{2, 0}));
}

TEST(Structure, TakesTheUsersEdgeOrder) {
    Scene scene;
    Structure house = add_house(scene);
    house.set_edge_order({{2, 4}, {4, 1}, {0, 3}, {3, 2}, {2, 1}, {0, 1}});
    EXPECT_EQ(state_of(house)->edges()->of_halfedge, (geometry::Indices{5, 4, 3, 2, 1, 0, 4}));
    EXPECT_EQ(house.vertices_of(Element::edge, 0), (Numbers{2, 4}));
}

TEST(Structure, MayBeEmpty) {
    Scene scene;
    for (Structure empty :
         {scene.add_mesh("mesh", {}, {}), scene.add_points("cloud", {}), scene.add_loop("loop", {})}) {
        empty.add_vector("none", {}).set_visible(true);
        for (const Element element : empty.elements()) EXPECT_EQ(empty.count(element), 0);
        EXPECT_FALSE(empty.bounds());
    }
    EXPECT_FALSE(scene.bounds());
    EXPECT_FALSE(scene.lookup(1));
}

TEST(Structure, HasTightBoundsWhileTheSceneAddsRadii) {
    Scene scene;
    Structure cloud = scene.add_points("cloud", {{1, 0}, {nan, 9}, {0, 1}}, {.radius = 0.25});
    EXPECT_EQ(scene.bounds().value_or(Bounds()).max, (Vec3{1.25, 1.25, 0.25}));
    cloud.set_transform({{{1, 1, 0, 0}, {-1, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}});
    EXPECT_EQ(cloud.bounds().value_or(Bounds()).min, (Vec3{1, -1, 0}));
    cloud.set_visible(false);
    EXPECT_FALSE(scene.bounds());
}

TEST(Structure, ScalesAnAutomaticRadiusButNotAChosenOne) {
    Scene scene;
    Structure cloud = add_row(scene, "row", 10);
    const double radius = cloud.radius();
    cloud.set_transform(shifted(0, 4));
    EXPECT_DOUBLE_EQ(cloud.radius(), 4 * radius);
    cloud.set_radius(3, RadiusUnit::pixels);
    cloud.set_transform(shifted(0, 2));
    EXPECT_EQ(last_part(cloud).radius, 3);
    EXPECT_EQ(last_part(cloud).radius_unit, RadiusUnit::pixels);
    cloud.set_radius({});
    EXPECT_DOUBLE_EQ(last_part(cloud).radius, 2 * radius);
}

TEST(Structure, KeepsTheArraysThatAnEditLeavesAlone) {
    Scene scene;
    const auto triangle = state_of(scene.add_mesh("triangle", {{0, 0}, {1, 0}, {0, 1}}, {{0, 1, 2}}));
    EXPECT_EQ(triangle->parts[0].indices.get(), &triangle->polygons->vertices);

    Structure house = add_house(scene);
    Quantity heat = house.add_scalar("heat", {1, 2, 3, 4, 5});
    house.add_vector("wind", {{1, 0}, {0, 1}}, Element::face).set_visible(true);
    const auto before = state_of(house);
    house.set_color({1, 0, 0});
    house.set_transform(shifted(1, 2));
    house.add_instance(shifted(5));
    heat.set_values({5, 4, 3, 2, 1});
    heat.set_visible(true);
    const auto expect_same_arrays = [&](bool positions_too) {
        for (const int i : {0, 1}) {
            const scene::Part now = state_of(house)->parts.at(i);
            const scene::Part& then = before->parts[i];
            EXPECT_TRUE(now.indices == then.indices && now.elements == then.elements && now.radii == then.radii);
            EXPECT_EQ(now.positions == then.positions, positions_too);
        }
        EXPECT_EQ(state_of(house)->edges(), before->edges());
    };
    expect_same_arrays(true);
    house.set_positions({{0, 0}, {2, 0}, {2, 2}, {0, 2}, {3, 1}});
    expect_same_arrays(false);

    house.set_positions({{0, 0}, {0.5, 1.5}, {2, 2}, {0, 2}, {3, 1}});  // The square becomes a dart.
    EXPECT_EQ(*state_of(house)->parts[0].indices, (geometry::Indices{1, 2, 3, 1, 3, 0, 1, 4, 2}));
    EXPECT_EQ((*before->positions)[1].x, 1);
}

TEST(Scene, NamesWhatIsWrongAndStaysUnchanged) {
    Scene scene;
    Structure house = add_house(scene);
    Structure row = add_row(scene, "row", 2);
    Quantity heat = house.add_scalar("heat", {1, 2, 3, 4, 5});
    Quantity uv = row.add_uv("uv", {{0, 0}, {1, 1}});
    Group outer = scene.add_group("outer");
    Group inner = scene.add_group("inner");
    outer.add(inner);
    Scene other;
    const Array three{{0, 0}, {1, 0}, {0, 1}};
    Mat4 transposed = identity;
    transposed[3][0] = 5;

    const auto before = snapshot(scene);
    const auto rejects = [&](std::initializer_list<std::string_view> words, const std::function<void()>& action) {
        EXPECT_TRUE(fails_with(action, ErrorCode::invalid_argument, words)) << *words.begin();
        EXPECT_EQ(snapshot(scene), before) << *words.begin();
    };
    rejects({"name", "'house'"}, [&] { add_house(scene); });
    rejects({"name", "empty"}, [&] { add_house(scene, ""); });
    rejects({"vertices", "2 or 3", "got 4"}, [&] { scene.add_mesh("m", {{0, 0, 0, 0}}, {}); });
    rejects({"faces", "than 3", "got 3 in face 1"}, [&] { scene.add_mesh("m", three, {{0, 1, 2}, {0, 1, 3}}); });
    rejects({"faces", "got -1"}, [&] { scene.add_mesh("m", three, {{0, 1, -1}}); });
    rejects({"faces", "got 4294967296"}, [&] { scene.add_mesh("m", three, {{0, 1, 1LL << 32}}); });
    rejects({"faces", "got 1.5 in row 0"}, [&] { scene.add_mesh("m", three, Array{{0, 1.5, 2}}); });
    rejects({"faces", "got 2 in face 0"}, [&] { scene.add_mesh("m", three, {{0, 1}, {0, 1, 2, 0}}); });
    rejects({"faces", "3 columns"}, [&] { scene.add_mesh("m", three, Array{0, 1, 2}); });
    rejects({"offsets", "got 0 to 2"}, [&] { scene.add_mesh("m", three, Faces(Array{0, 1, 2}, Array{0, 2})); });
    rejects({"edges", "got nan"}, [&] { scene.add_curves("c", three, {{0, 1}, {1, nan}}); });
    rejects({"radius", "got -1"}, [&] { scene.add_points("p", three, {.radius = -1}); });
    rejects({"rows", "row 1"}, [&] { scene.add_points("p", {{0, 0}, {0, 0, 0}}); });
    rejects({"'hut'", "'house', 'row'"}, [&] { (void)scene.structure("hut"); });
    rejects({"normal"}, [&] { scene.add_slice_plane({}, {}); });
    rejects({"positions", "5 rows", "got 3"}, [&] { house.set_positions(three); });
    rejects({"transform", "last row"}, [&] { house.set_transform(transposed); });
    rejects({"transforms[1]", "nan"}, [&] { house.set_instances({identity, shifted(nan)}); });
    rejects({"instance", "got 1"}, [&] { house.remove_instance(1); });
    rejects({"index", "than 2", "got 2"}, [&] { (void)house.id_of(Element::face, 2); });
    rejects({"edges", "(0, 2)"}, [&] { house.set_edge_order({{0, 2}, {4, 1}, {0, 3}, {3, 2}, {2, 1}, {0, 1}}); });
    rejects({"edges", "rows 0 and 5"}, [&] { house.set_edge_order({{1, 0}, {4, 1}, {0, 3}, {3, 2}, {2, 1}, {0, 1}}); });
    rejects({"color", "255"}, [&] { house.set_color({255, 0, 0}); });
    rejects({"radius", "mesh 'house'"}, [&] { house.set_radius(1); });
    rejects({"smooth", "cloud 'row'"}, [&] { row.set_smooth(true); });
    rejects({"values", "2 rows", "face", "got 3"}, [&] { house.add_scalar("heat", {1, 2, 3}, Element::face); });
    rejects({"on", "(point)", "got face"}, [&] { row.add_scalar("s", {1, 2}, Element::face); });
    rejects({"colors", "uint8", "200"}, [&] { row.add_color("c", std::vector<std::array<int, 3>>(2, {200, 0, 0})); });
    rejects({"texels", "4 rows"}, [&] { row.add_texture("t", uv, {1, 2}, 2, 2); });
    rejects({"uv", "of 'house'"}, [&] { house.add_texture("t", uv, {1, 2}, 2, 1); });
    rejects({"radius_quantity", "scalar"}, [&] { row.set_radius_quantity(uv); });
    rejects({"'cold'", "'heat'"}, [&] { (void)house.quantity("cold"); });
    rejects({"'jet'", "'viridis'"}, [&] { heat.set_colormap("jet"); });
    rejects({"range", "(2, 1)"}, [&] { heat.set_range(Vec2{2, 1}); });
    rejects({"scale", "scalar quantity 'heat'"}, [&] { heat.set_scale(1); });
    rejects({"cycle"}, [&] { inner.add(outer); });
    rejects({"cycle"}, [&] { inner.add(inner); });
    rejects({"member", "'house'"}, [&] { outer.release(house); });
    rejects({"structure", "another scene"}, [&] { outer.add(add_house(other)); });
    EXPECT_TRUE(heat.exists());
}

TEST(Scene, DoesNotChangeWhenASettingIsSetAgain) {
    Scene scene;
    Structure house = add_house(scene);
    Quantity heat = house.add_scalar("heat", {1, 2, 3, 4, 5});
    const auto set_all = [&] {
        house.set_color({1, 0, 0});
        house.set_transform(shifted(1));
        house.set_edge_width(2);
        heat.set_visible(true);
        return scene.revision();
    };
    const std::uint64_t before = scene.revision();
    EXPECT_EQ(set_all(), before + 4);
    EXPECT_EQ(set_all(), before + 4);
}

TEST(Handles, DetectRemovalAndKeepNothingAlive) {
    std::optional<Scene> scene = Scene();
    Structure removed = add_house(*scene, "removed");
    const Quantity heat = removed.add_scalar("heat", {1, 2, 3, 4, 5});
    const Structure kept = add_house(*scene);
    const Group group = scene->add_group("group");
    const SlicePlane plane = scene->add_slice_plane({}, {0, 0, 1});
    Selection selection(*scene);
    selection.invert();
    const std::weak_ptr removed_positions = snapshot(*scene)->structures[0].state->positions;
    const std::weak_ptr kept_positions = state_of(kept)->positions;
    const std::weak_ptr attached = scene::attachment<int>(*scene);
    EXPECT_EQ(scene::attachment<int>(*scene), attached.lock());

    removed.remove();
    EXPECT_TRUE(removed_positions.expired());
    EXPECT_FALSE(removed.exists() || heat.exists());
    EXPECT_EQ(removed.name(), "removed");
    EXPECT_NE(add_house(*scene, "removed"), removed);
    EXPECT_TRUE(fails_with([&] { removed.remove(); }, ErrorCode::removed, {"'removed'"}));
    EXPECT_TRUE(fails_with([&] { (void)heat.values(); }, ErrorCode::removed));

    scene.reset();
    EXPECT_TRUE(kept_positions.expired() && attached.expired());
    EXPECT_FALSE(kept.exists() || group.exists() || plane.exists());
    EXPECT_EQ(selection.size(), 0);
    EXPECT_TRUE(fails_with([&] { (void)kept.color(); }, ErrorCode::removed, {"'house'", "scene"}));
    EXPECT_TRUE(fails_with([&] { (void)group.visible(); }, ErrorCode::removed));
    EXPECT_TRUE(fails_with([&] { (void)plane.point(); }, ErrorCode::removed));
}

/// Checks that `lookup` inverts the id of every element and arrow, and returns the ids.
std::set<std::uint64_t> checked_ids(const Scene& scene) {
    std::set<std::uint64_t> ids;
    const auto check = [&](std::uint64_t id, const ElementRef& element) {
        EXPECT_TRUE(ids.insert(id).second);
        EXPECT_TRUE(scene.lookup(id) == element) << id;
    };
    for (const Structure& structure : scene.structures()) {
        const auto state = state_of(structure);
        for (const scene::Instance& instance : *state->instances) {
            for (const Element kind : structure.elements()) {
                for (std::int64_t i = 0; i < static_cast<std::int64_t>(structure.count(kind)); ++i) {
                    check(structure.id_of(kind, i, instance.number), {structure, instance.number, kind, i});
                }
            }
            for (const scene::Part& part : state->parts) {
                for (std::uint32_t i = 0; part.arrows && i < part.size() / 2; ++i) {
                    check(state->first_id(instance, part) + i,
                          {structure, instance.number, part.element, i, part.arrows->handle});
                }
            }
        }
    }
    return ids;
}

TEST(Ids, AreUniqueAndNeverComeBack) {
    Scene scene;
    Structure house = add_house(scene);
    Structure loop = scene.add_loop("loop", {{0, 0}, {1, 0}, {1, 1}});
    EXPECT_EQ(house.id_of(Element::face, 0), 1);
    EXPECT_EQ(loop.id_of(Element::edge, 0), 3);
    EXPECT_EQ(loop.id_of(Element::node, 0), 6);
    EXPECT_EQ(house.id_of(Element::vertex, 0), std::uint64_t{1} << 40);
    EXPECT_FALSE(scene.lookup(0) || scene.lookup(9) || scene.lookup(house.id_of(Element::edge, 5) + 1));

    const auto add_wind = [&] { house.add_vector("wind", {{1, 0}, {0, 1}}, Element::face).set_visible(true); };
    const std::vector<std::function<void()>> edits{
        add_wind,
        [&] { house.add_instance(shifted(1)); },
        [&] { house.add_instance(shifted(2)); },
        [&] { house.remove_instance(1); },
        add_wind,
        [&] {
            house.set_instances({identity, identity});
        },
        [&] { house.quantity("wind").remove(); },
        [&] { house.remove(); },
        [&] { add_house(scene); },
    };
    std::set<std::uint64_t> given = checked_ids(scene);
    std::set<std::uint64_t> retired;
    for (const auto& edit : edits) {
        edit();
        const std::set<std::uint64_t> now = checked_ids(scene);
        for (const std::uint64_t id : given) {
            if (!now.contains(id)) retired.insert(id);
        }
        for (const std::uint64_t id : retired) EXPECT_FALSE(scene.lookup(id)) << id;
        given = now;
    }
    EXPECT_EQ(loop.id_of(Element::edge, 0), 3);
}

TEST(Ids, StayExactOverManyStructures) {
    Scene scene;
    for (int i = 0; i < 70'000; ++i) add_row(scene, std::to_string(i), 1);
    scene.structure("65535").remove();
    EXPECT_FALSE(scene.lookup(65'536));
    EXPECT_TRUE(scene.lookup(65'537) == (ElementRef{scene.structure("65536"), 0, Element::point, 0}));
    EXPECT_EQ(snapshot(scene)->structures.size(), 69'999);
}

TEST(Groups, HideAndCountAtAnyDepth) {
    Scene scene;
    const Structure a = add_house(scene, "a");
    const Structure b = add_house(scene, "b");
    Group top = scene.add_group("top");
    Group middle = scene.add_group("middle");
    Group bottom = scene.add_group("bottom");
    top.set_visible(false);
    bottom.add(b);
    bottom.add(a);
    middle.add(bottom);
    top.add(middle);
    EXPECT_EQ(bottom.structures(), (std::vector{b, a}));
    EXPECT_EQ(top.member_count(), 2);
    EXPECT_TRUE(a.visible());
    EXPECT_FALSE(a.shown() || snapshot(scene)->structures[0].shown);

    middle.remove();
    EXPECT_TRUE(bottom.parent() == top);
    EXPECT_FALSE(a.shown());
    bottom.release(a);
    EXPECT_TRUE(a.shown() && !a.parent() && !b.shown());
    top.remove();
    EXPECT_TRUE(snapshot(scene)->structures[1].shown);
    scene.structure("b").remove();
    EXPECT_EQ(bottom.member_count(), 0);
}

TEST(Groups, DoNotChangeWhenTheirTransformIsSetAgain) {
    Scene scene;
    Group group = scene.add_group("group");
    const std::uint64_t before = scene.revision();
    group.set_transform(identity);
    group.set_trs({1, 0, 0});
    group.set_transform(shifted(1));
    EXPECT_EQ(scene.revision(), before + 1);
}

TEST(Groups, HideEveryBranchAndKeepTheirOwnSwitches) {
    Scene scene;
    std::vector<Group> groups;
    for (int i = 0; i < 15; ++i) {
        groups.push_back(scene.add_group(std::to_string(i)));
        groups[i].add(add_house(scene, std::to_string(i)));
        if (i > 0) groups[(i - 1) / 2].add(groups[i]);
    }
    const auto hidden = [&] {
        Numbers numbers;
        for (int i = 0; i < 15; ++i) {
            if (!scene.structure(std::to_string(i)).shown()) numbers.push_back(i);
        }
        return numbers;
    };
    groups[1].set_visible(false);
    EXPECT_EQ(hidden(), (Numbers{1, 3, 4, 7, 8, 9, 10}));
    groups[0].set_visible(false);
    EXPECT_EQ(hidden().size(), 15);
    groups[0].remove();
    EXPECT_EQ(hidden(), (Numbers{1, 3, 4, 7, 8, 9, 10}));
}

TEST(SlicePlanes, AreLimitedAndDoNotInheritBeingIgnored) {
    Scene scene;
    Structure house = add_house(scene);
    for (int i = 0; i < Scene::max_slice_planes; ++i) scene.add_slice_plane({}, {0, 0, 2});
    EXPECT_TRUE(fails_with([&] { scene.add_slice_plane({}, {0, 0, 1}); }, ErrorCode::limit, {"8"}));
    std::vector<SlicePlane> planes = scene.slice_planes();
    EXPECT_EQ(planes[0].normal(), (Vec3{0, 0, 1}));
    planes[0].set_enabled(false);
    house.set_ignores(planes[1], true);
    EXPECT_EQ(snapshot(scene)->planes_of(*state_of(house)), 0b11111100);

    planes[1].remove();
    const SlicePlane fresh = scene.add_slice_plane({1, 2, 3}, {1, 0, 0});
    EXPECT_FALSE(house.ignores(fresh));
    EXPECT_EQ(scene.slice_planes().back(), fresh);
    EXPECT_EQ(snapshot(scene)->planes[1].point.z, 3);
}

TEST(Adopt, MovesEverythingUnderFreeNames) {
    Scene scene;
    const Structure first = add_house(scene);
    scene.add_group("parts");
    Scene scratch;
    const Structure source = add_house(scratch);
    Structure row = add_row(scratch, "house 2", 2);
    row.set_color({1, 0, 0});
    row.set_radius_quantity(row.add_scalar("size", {1, 2}));
    row.add_texture("image", row.add_uv("uv", {{0, 0}, {1, 1}}), {1, 2}, 2, 1).set_visible(true);
    row.add_vector("wind", {{1, 0}, {0, 1}}).set_visible(true);
    scratch.add_group("parts").add(scratch.add_group("hidden"));
    scratch.group("hidden").add(row);
    scratch.group("parts").set_visible(false);

    const std::vector<Structure> added = scene::adopt(scene, scratch);
    ASSERT_EQ(scene.structures(), (std::vector{first, added.at(0), added.at(1)}));
    EXPECT_TRUE(scratch.structures().empty() && scratch.groups().empty() && !source.exists());
    EXPECT_EQ(added[0].name(), "house 3");
    EXPECT_NE(added[0].color(), first.color());
    EXPECT_EQ(added[1].color(), (Color{1, 0, 0}));
    EXPECT_TRUE(added[0].shown() && !added[1].shown());
    EXPECT_EQ(scene.group("parts 2").member_count(), 1);
    EXPECT_TRUE(added[1].radius_quantity() == added[1].quantity("size"));
    EXPECT_EQ(checked_ids(scene).size(), 2 * 27 + 4);
    added[1].quantity("uv").remove();
    EXPECT_FALSE(state_of(added[1])->coloring);
}

TEST(Scene, LosesNoEditFromManyThreads) {
    constexpr int thread_count = 4;
    constexpr int rounds = 100;
    Scene scene;
    Structure shared = add_house(scene);
    Group group = scene.add_group("group");
    Selection selection(scene);
    std::atomic<int> calls = 0;
    selection.on_change([&](const Selection& changed) { calls += static_cast<int>(changed.size() > 0); });
    const auto work = [&](int thread) {
        for (int round = 0; round < rounds; ++round) {
            Structure own = add_row(scene, std::to_string(thread * rounds + round), 3);
            group.add(own);
            selection.add({shared, shared.add_instance(shifted(round)), Element::edge, 5});
            EXPECT_GT(snapshot(scene)->structures[0].state->instances->size(), round + 1);
            if (round % 2 == 0) own.remove();
        }
    };
    std::vector<std::thread> threads(thread_count);
    for (int i = 0; i < thread_count; ++i) threads[i] = std::thread(work, i);
    for (std::thread& thread : threads) thread.join();
    EXPECT_EQ(group.member_count(), thread_count * rounds / 2);
    EXPECT_EQ(selection.size(), thread_count * rounds);
    EXPECT_EQ(calls, thread_count * rounds);
    EXPECT_EQ(checked_ids(scene).size(), (thread_count * rounds + 1) * 27 + thread_count * rounds / 2 * 3);
}

}  // namespace
}  // namespace pickscope::test
