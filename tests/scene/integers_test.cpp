// Scalars of 64-bit integers that float64 would round.
#include <pickscope/pickscope.hpp>

#include "scene/quantities/legends.hpp"
#include "scene/shapes.hpp"

namespace pickscope::test {
namespace {

TEST(Integers, AreExactInHitsAndInBulk) {
    Scene scene;
    Structure house = add_house(scene);
    const Quantity natural = house.add_scalar("natural", std::vector<std::uint64_t>{UINT64_MAX - 1, 7}, Element::face);
    house.add_scalar("negative", std::vector<std::int64_t>{INT64_MIN + 1, 7}, Element::face);
    const Quantity small = house.add_scalar("small", std::vector<std::int64_t>{1LL << 53, 7}, Element::face);

    const Hit hit = scene.raycast({.origin = {0.5, 0.25, 1}}).value();
    EXPECT_EQ(hit.integers, (std::map<std::string, Integer>{{"natural", UINT64_MAX - 1}, {"negative", INT64_MIN + 1}}));
    EXPECT_EQ(hit.values.at("natural"), std::vector{0x1p64});
    EXPECT_EQ(small.integers().rows(), 0U);

    const Array all = natural.integers();
    house.remove();
    ASSERT_EQ(std::pair(all.type(), all.rows()), std::pair(Array::Type::uint64, std::size_t{2}));
    EXPECT_EQ(*static_cast<const std::uint64_t*>(all.data()), UINT64_MAX - 1);
}

TEST(Integers, HaveTheirOwnRowsInASharedLegend) {
    Scene scene;
    const auto add = [&](const std::string& name, const Array& labels) {
        Quantity scalar = add_row(scene, name, static_cast<int>(labels.rows())).add_scalar("label", labels);
        scalar.set_scalar_type(ScalarType::categorical);
        scalar.set_visible(true);
    };
    add("a", std::vector<std::int64_t>{1000000000000000002, 1000000000000000001, -1000000000000000001, 3});
    add("b", std::vector<std::uint64_t>{10000000000000000004U, 1000000000000000001, 10000000000000000005U});
    add("c", {3, 6, 3});

    const auto legends = scene::legends_of(scene::shown_scalars(*scene::snapshot(scene)));
    ASSERT_EQ(legends.size(), 1U);
    const std::vector<Color> palette = colormap("categorical").colors;  // Of 20, which divides 10^18.
    using Rows = std::vector<std::pair<std::string, Color>>;
    Rows rows;
    for (const auto& [color, label] : legends[0].classes) rows.emplace_back(label, color);
    EXPECT_EQ(rows, (Rows{{"-1000000000000000001", palette[19]},
                          {"3", palette[3]},
                          {"6", palette[6]},
                          {"1000000000000000001", palette[1]},
                          {"1000000000000000002", palette[2]},
                          {"10000000000000000004", palette[4]},
                          {"10000000000000000005", palette[5]}}));
}

}  // namespace
}  // namespace pickscope::test
