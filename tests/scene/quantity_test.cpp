#include <algorithm>

#include "scene/shapes.hpp"

namespace pickscope::test {
namespace {

using scene::state_of;
using Values = std::vector<double>;

/// From the foot of arrow i to its tip.
glm::dvec3 arrow(const scene::Part& part, std::size_t i) {
    return (*part.positions)[4 * i + 3] - (*part.positions)[4 * i];
}

TEST(Scalars, ChooseRangeAndColorsByTypeUntilTheyAreSet) {
    Scene scene;
    Quantity heat = add_row(scene, "row", 4).add_scalar("heat", {-1, nan, 3, geometry::infinity});
    for (const auto& [type, name, range] : {std::tuple{ScalarType::standard, "viridis", Vec2{-1, 3}},
                                            {ScalarType::symmetric, "coolwarm", {-3, 3}},
                                            {ScalarType::magnitude, "blues", {0, 3}},
                                            {ScalarType::categorical, "categorical", {-1, 3}}}) {
        heat.set_scalar_type(type);
        EXPECT_EQ(heat.colormap().name, name);
        EXPECT_EQ(heat.range(), range);
    }
    heat.set_colormap("turbo");
    heat.set_range(Vec2{0, 10});
    heat.set_scalar_type(ScalarType::standard);
    heat.set_values({4, 4, 4, 4});
    EXPECT_EQ(heat.colormap().name, "turbo");
    EXPECT_EQ(heat.range(), (Vec2{0, 10}));
    heat.set_range({});
    EXPECT_EQ(heat.range(), (Vec2{2, 6}));
}

TEST(Colormaps, MatchPublishedColors) {
    EXPECT_GE(colormap_names().size(), 10);
    for (const std::string& name : colormap_names()) EXPECT_GE(colormap(name).colors.size(), 2);
    const std::vector<Color> viridis = colormap("viridis").colors;
    for (const auto& [got, published] : {std::pair{viridis.front(), Color{0.267F, 0.005F, 0.329F}},
                                         {viridis[viridis.size() / 2], {0.128F, 0.567F, 0.551F}},
                                         {colormap("coolwarm").colors.back(), {0.706F, 0.016F, 0.150F}}}) {
        EXPECT_LT(glm::length(glm::dvec3(got.r - published.r, got.g - published.g, got.b - published.b)), 2.0 / 255);
    }
}

TEST(Colormaps, TwilightEndsWhereItBegins) {
    const std::vector<Color> twilight = colormap("twilight").colors;
    EXPECT_EQ(twilight.front(), twilight.back());
}

TEST(Quantities, ColorOneAtATimeAndAreReplacedByName) {
    Scene scene;
    Structure row = add_row(scene, "row", 2);
    Quantity heat = row.add_scalar("heat", {1, 2});
    Quantity paint = row.add_color("paint", std::vector<std::array<std::uint8_t, 3>>{{255, 0, 51}, {0, 0, 0}});
    Quantity wind = row.add_vector("wind", {{1, 2}, {3, 4}});
    EXPECT_FALSE(state_of(row)->coloring);
    for (Quantity quantity : row.quantities()) quantity.set_visible(true);
    EXPECT_TRUE(!heat.visible() && paint.visible() && wind.visible());
    EXPECT_EQ(state_of(row)->coloring->handle, paint);
    EXPECT_EQ(row.values_of(Element::point, 0),
              (std::vector<std::pair<std::string, Values>>{{"heat", {1}}, {"paint", {1, 0, 0.2}}, {"wind", {1, 2}}}));

    const Quantity repaint = row.add_color("paint", {{1, 1, 1, 0.5}, {0, 0, 0, 1}});
    EXPECT_FALSE(paint.exists() || state_of(row)->coloring);
    EXPECT_EQ(row.quantities(), (std::vector{heat, wind, repaint}));
    EXPECT_TRUE(fails_with([&] { paint.remove(); }, ErrorCode::removed, {"'paint'"}));
}

TEST(Textures, FollowTheirUvs) {
    Scene scene;
    Structure row = add_row(scene, "row", 2);
    Quantity uv = row.add_uv("uv", {{0, 0}, {1, 1}});
    const Quantity image = row.add_texture("image", uv, {1, 2, 3}, 3, 1);
    EXPECT_EQ(image.range(), (Vec2{1, 3}));
    uv.set_values({{0.5, 0}, {1, 1}});
    EXPECT_EQ(state_of(row)->quantities[1]->texture_uvs->at(0), 0.5);
    EXPECT_EQ(row.values_of(Element::point, 0).size(), 1);
    uv.remove();
    EXPECT_FALSE(image.exists());
}

TEST(Radii, FollowTheirScalar) {
    Scene scene;
    Structure line = scene.add_polyline("line", {{0, 0}, {1, 0}, {2, 0}, {3, 0}}, {.radius = 0.5});
    Quantity size = line.add_scalar("size", {4, 1, -1, nan});
    line.set_radius_quantity(size);
    const scene::Part before = last_part(line);
    EXPECT_EQ(*before.radii, (std::vector<float>{1, 0.25, 0, 0}));
    EXPECT_EQ(before.radius, 0.5);
    line.set_radius_quantity(size, false);
    EXPECT_EQ(state_of(line)->parts[0].radii, before.radii);
    EXPECT_EQ(last_part(line).radius, 4);
    size.set_values({1, 2, 1, 1});
    EXPECT_EQ(*last_part(line).radii, (std::vector<float>{0.5, 1, 0.5, 0.5}));
    size.remove();
    EXPECT_FALSE(last_part(line).radii || line.radius_quantity());
    EXPECT_EQ(last_part(line).radius, 0.5);
}

TEST(Arrows, LowerToAShaftAndAHeadWhileVisible) {
    Scene scene;
    Structure row = add_row(scene, "row", 3);
    Quantity wind = row.add_vector("wind", {{0, 0}, {0, 5}, {nan, 1}});
    const Values hidden{wind.scale(), wind.radius()};
    EXPECT_EQ(state_of(row)->parts.size(), 1);
    wind.set_visible(true);
    EXPECT_EQ((Values{wind.scale(), wind.radius()}), hidden);
    wind.set_values({{0, 0}, {0, 10}, {nan, 1}});
    EXPECT_DOUBLE_EQ(wind.scale(), hidden[0] / 2);

    wind.set_scale(1);
    wind.set_radius(0.25);
    const scene::Part part = last_part(row);
    EXPECT_EQ(*part.elements, (geometry::Indices{0, 0, 1, 1, 2, 2}));
    EXPECT_FALSE(geometry::finite((*part.positions)[0]) || geometry::finite((*part.positions)[8]));
    for (const auto& [i, y, radius] : {std::tuple{4, 0, 0.25}, {5, 7, 0.25}, {6, 7, 0.5}, {7, 10, 0}}) {
        EXPECT_TRUE((*part.positions)[(*part.indices)[i]] == glm::dvec3(1, y, 0)) << i;
        EXPECT_EQ(part.radius * (*part.radii)[i], radius);
    }
    EXPECT_EQ(scene.bounds().value_or(Bounds()).max[1], 10.5);
    wind.set_visible(false);
    EXPECT_EQ(state_of(row)->parts.size(), 1);
}

TEST(Arrows, TurnInTheirBasis) {
    Scene scene;
    Structure row = add_row(scene, "row", 1);
    Quantity field = row.add_tangent_vector("field", {{1, 2}}, {{0, 0, 1}}, {{1, 0, 0}}, {}, 4);
    field.set_scale(1);
    field.set_visible(true);
    const scene::Part part = last_part(row);
    EXPECT_EQ(*part.elements, geometry::Indices(8, 0));
    const std::array<glm::dvec3, 4> expected{{{2, 0, 1}, {1, 0, -2}, {-2, 0, -1}, {-1, 0, 2}}};
    for (std::size_t i = 0; i < 4; ++i) EXPECT_LT(glm::distance(arrow(part, i), expected[i]), 1e-12);
}

TEST(Arrows, RecoverAConstantFieldFromItsOneForm) {
    Scene scene;
    Structure house = add_house(scene);
    house.set_positions({{0, 0, 0}, {1, 0, 1}, {1, 1, 1}, {0, 1, 0}, {2, 0.5, 2}});
    const glm::dvec3 field{2, -3, 2};  // In the plane z = x.
    const auto positions = state_of(house)->positions;
    Values integrals(6);
    for (int edge = 0; edge < 6; ++edge) {
        const auto [low, high] = std::ranges::minmax(house.vertices_of(Element::edge, edge));
        integrals[edge] = glm::dot(field, (*positions)[high] - (*positions)[low]);
    }
    Quantity form = house.add_one_form("form", integrals);
    form.set_scale(1);
    form.set_visible(true);
    EXPECT_EQ(form.on(), Element::edge);
    EXPECT_EQ(form.values(), integrals);
    EXPECT_EQ(last_part(house).element, Element::face);
    for (const int face : {0, 1}) EXPECT_LT(glm::distance(arrow(last_part(house), face), field), 1e-12);
}

}  // namespace
}  // namespace pickscope::test
