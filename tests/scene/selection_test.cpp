#include <random>
#include <set>

#include "scene/selected.hpp"
#include "scene/shapes.hpp"

namespace pickscope::test {
namespace {

using Numbers = std::vector<std::int64_t>;

/// Pairs of instance and point.
using Reference = std::set<std::pair<int, std::int64_t>>;

constexpr int point_count = 70;

Reference inverted(const Reference& reference) {
    Reference result;
    for (const int instance : {0, 1}) {
        const auto held = reference.lower_bound({instance, 0});
        if (!reference.empty() && (held == reference.end() || held->first != instance)) continue;
        for (int i = 0; i < point_count; ++i) {
            if (!reference.contains({instance, i})) result.emplace(instance, i);
        }
    }
    return result;
}

TEST(Selection, FollowsItsEdgesThroughNewOrders) {
    Scene scene;
    Structure house = add_house(scene);
    house.set_file_ids("tag", {10, 11, 12, 13, 14, 15}, Element::edge);
    house.set_file_ids("line", {100}, Element::edge);
    Selection watched(scene);
    watched.set_indices(house, {0, 4}, Element::edge);  // (0, 1) and (1, 4).
    watched.set_indices(house, {1}, Element::face);
    const Selection unwatched = watched.copy();
    const std::uint64_t revision = watched.revision();

    house.set_edge_order({{4, 2}, {1, 0}, {1, 2}, {1, 4}, {3, 0}, {2, 3}});
    EXPECT_EQ(watched.indices(house, Element::edge), (Numbers{1, 3}));
    EXPECT_GT(watched.revision(), revision);
    const Selection copied = watched.copy();
    Selection late(scene);
    late.set_indices(house, {1, 3}, Element::edge);

    house.set_edge_order({{1, 2}, {2, 3}, {4, 1}, {3, 0}, {4, 2}, {0, 1}});
    for (const Selection& selection : {watched, unwatched, copied, late}) {
        EXPECT_EQ(selection.indices(house, Element::edge), (Numbers{2, 5}));
    }
    EXPECT_EQ(watched.indices(house, Element::face), Numbers{1});
    EXPECT_EQ(house.file_id(Element::edge, 2), (FileId{{"line", 104}, {"tag", 14}}));
}

TEST(Selection, BehavesLikeASet) {
    Scene scene;
    Structure row = add_row(scene, "row", point_count);
    row.add_instance(shifted(100));
    Selection selection(scene);
    Reference reference;
    int calls = 0;
    selection.on_change([&](const Selection&) { ++calls; });

    std::mt19937 random(1);
    for (int step = 0; step < 500; ++step) {
        const int instance = static_cast<int>(random() % 2);
        Numbers chosen(1 + random() % 40);
        Reference theirs;
        for (std::int64_t& index : chosen) theirs.emplace(instance, index = random() % point_count);
        Selection other(scene);
        other.set_indices(row, chosen, {}, instance);
        const ElementRef one{row, instance, Element::point, chosen[0]};
        const auto shared = [&](const auto& element) { return theirs.contains(element); };

        const Reference before = reference;
        const auto content = scene::content(selection);
        const std::uint64_t revision = selection.revision();
        calls = 0;
        switch (random() % 8) {
            case 0: selection.add(other), reference.merge(theirs); break;
            case 1: selection.subtract(other), std::erase_if(reference, shared); break;
            case 2: selection.intersect(other), std::erase_if(reference, std::not_fn(shared)); break;
            case 3: selection.set(other), reference = theirs; break;
            case 4: selection.add(one), reference.emplace(instance, one.index); break;
            case 5: selection.subtract(one), reference.erase({instance, one.index}); break;
            case 6: selection.invert(), reference = inverted(reference); break;
            default: selection.clear(), reference.clear();
        }

        Reference held;
        for (const SelectionPart& part : selection.parts()) {
            EXPECT_GT(part.count, 0);
            for (const std::int64_t index : selection.indices(row, part.kind, part.instance))
                held.emplace(part.instance, index);
        }
        ASSERT_EQ(held, reference) << step;
        EXPECT_EQ(selection.size(), reference.size());
        EXPECT_EQ(selection.contains(one), reference.contains({instance, one.index}));
        const bool changed = reference != before;
        EXPECT_EQ(calls, changed ? 1 : 0);
        EXPECT_EQ(selection.revision() > revision, changed);
        EXPECT_EQ(scene::content(selection) != content, changed);
    }
}

TEST(Selection, MergesInstancesAndKeepsKindsApart) {
    Scene scene;
    Structure house = add_house(scene);
    Selection selection(scene);
    selection.set_indices(house, {4, 0}, Element::vertex);
    selection.set_indices(house, {4, 1}, Element::vertex, house.add_instance(shifted(10)));
    EXPECT_EQ(selection.indices(house), (Numbers{0, 1, 4}));
    EXPECT_EQ(selection.bounds().value_or(Bounds()).max, (Vec3{12, 0.5, 0}));
    const Selection copy = selection.copy();
    selection.add({house, 0, Element::face, 1});
    EXPECT_EQ(selection.indices(house), Numbers{1});
    EXPECT_EQ(copy.size(), 4);
}

TEST(Selection, DropsWhatIsRemovedForGood) {
    Scene scene;
    Structure house = add_house(scene);
    Structure row = add_row(scene, "row", 3);
    add_row(scene, "hidden", 3).set_visible(false);
    add_row(scene, "unpickable", 3).set_pickable(false);
    house.add_instance(shifted(1));
    Selection selection(scene);
    selection.invert();
    EXPECT_EQ(selection.size(), 7);
    row.remove();
    house.remove_instance(1);
    house.set_instances({shifted(2), shifted(3)});
    EXPECT_EQ(selection.size(), 2);
    EXPECT_FALSE(selection.contains({row, 0, Element::point, 0}) || selection.contains({house, 1, Element::face, 0}));
}

TEST(Selection, RejectsWhatIsNotInItsScene) {
    Scene scene;
    Scene other;
    const Structure house = add_house(scene);
    Selection selection(scene);
    selection.add({house, 0, Element::face, 0});
    constexpr ErrorCode invalid = ErrorCode::invalid_argument;
    EXPECT_TRUE(fails_with([&] { selection.set_indices(house, {1, 2}); }, invalid, {"indices", "face", "got 2"}));
    EXPECT_TRUE(fails_with([&] { selection.add({house, 3, Element::face, 0}); }, invalid, {"instance"}));
    EXPECT_TRUE(fails_with([&] { selection.set(Selection(other)); }, invalid, {"another scene"}));
    EXPECT_TRUE(fails_with([&] { selection.set_indices(add_house(other), {}); }, invalid, {"another scene"}));
    EXPECT_EQ(selection.indices(house), Numbers{0});
    EXPECT_FALSE(selection.contains({house, 0, Element::face, -1}));
    EXPECT_TRUE(scene::belongs_to(selection, scene) && !scene::belongs_to(selection, other));
}

}  // namespace
}  // namespace pickscope::test
