// The colours of quantities and styles, under the flat matcap, which shows a surface's colour as it is.

#include "support/paths.hpp"

namespace pickscope::test {
namespace {

constexpr Color red{1, 0, 0};
constexpr Color green{0, 1, 0};
constexpr Color blue{0, 0, 1};
constexpr Color black{0, 0, 0};
constexpr Color white{1, 1, 1};

Color color_at(const Image& image, int x, int y) {
    const auto channel = [&](int i) { return float(image.rgba.at(4 * (y * image.width + x) + i)) / 255; };
    return {channel(0), channel(1), channel(2), channel(3)};
}

testing::AssertionResult shows(const Image& image, int x, int y, const Color& expected) {
    const Color found = color_at(image, x, y);
    const Vec3 error{found.r - expected.r, found.g - expected.g, found.b - expected.b};
    if (length(error) < 2.5 / 255) return testing::AssertionSuccess();
    return testing::AssertionFailure() << "(" << x << ", " << y << ") is " << found.r << " " << found.g << " "
                                       << found.b << ", not " << expected.r << " " << expected.g << " " << expected.b;
}

class Colors : public OnPath {
protected:
    Colors() { quad.set_matcap("flat"); }

    static Quantity shown(Quantity quantity) {
        quantity.set_visible(true);
        return quantity;
    }

    /// Its vertices are at the top left, bottom left, bottom right and top right.
    Structure quad = add_quad("quad", 0, 0, 40, 40);
    View view = pixel_view(40, 40);
};

TEST_P(Colors, EveryGreyKeepsItsValue) {
    quad.remove();
    Structure ramp = add_grid("ramp", 16, 16);
    ramp.set_matcap("flat");
    std::vector<std::array<std::uint8_t, 3>> greys(256);
    for (std::size_t i = 0; i < greys.size(); ++i) greys[i].fill(std::uint8_t(i));
    shown(ramp.add_color("grey", greys, Element::face));
    const Image image = pixel_view(16, 16).render();
    for (int i = 0; i < 256; ++i) EXPECT_EQ(image.rgba[4 * i + 1], i);
}

TEST_P(Colors, AScalarRunsThroughItsMapWithinItsRange) {
    Quantity x = shown(quad.add_scalar("x", {0.0, 0.0, 40.0, 40.0}));
    x.set_colormap(Colormap{"own", {red, green, blue}});
    x.set_range(Vec2{10.5, 30.5});
    const Image image = view.render();
    EXPECT_TRUE(shows(image, 2, 7, red));
    EXPECT_TRUE(shows(image, 15, 7, {0.5F, 0.5F, 0}));
    EXPECT_TRUE(shows(image, 20, 33, green));
    EXPECT_TRUE(shows(image, 38, 7, blue));
}

TEST_P(Colors, NanHasItsOwnColour) {
    shown(quad.add_scalar("x", std::vector{std::nan("")}, Element::face)).set_nan_color(green);
    EXPECT_TRUE(shows(view.render(), 20, 10, green));
}

TEST_P(Colors, CategoriesAreNeverBlended) {
    Quantity classes = shown(quad.add_scalar("class", {0, 0, 2, 2}));
    classes.set_scalar_type(ScalarType::categorical);
    classes.set_colormap(Colormap{"own", {red, green, blue}});
    const Image image = view.render();
    for (int x = 0; x < 40; ++x) EXPECT_EQ(color_at(image, x, 17).g, 0);
    EXPECT_TRUE(shows(image, 3, 17, red));
    EXPECT_TRUE(shows(image, 36, 17, blue));
}

TEST_P(Colors, IsolinesLieAtMultiplesOfTheirSpacing) {
    Quantity x = shown(quad.add_scalar("x", {99.5, 99.5, 139.5, 139.5}));
    x.set_colormap(Colormap{"own", {white, white}});
    x.set_isolines(10);
    const Image image = view.render();
    for (const int column : {10, 20, 30}) {
        EXPECT_LT(color_at(image, column, 5).r, 0.5);
        EXPECT_TRUE(shows(image, column + 3, 5, white));
    }
}

TEST_P(Colors, DataOnEdgesHalfedgesAndCornersColoursWhatIsNearest) {
    const std::vector<Vec3> colors{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}};
    for (const Element on : {Element::edge, Element::halfedge}) {
        shown(quad.add_color("sides", colors, on));
        const Image image = view.render();
        EXPECT_TRUE(shows(image, 2, 20, red));
        EXPECT_TRUE(shows(image, 20, 37, green));
        EXPECT_TRUE(shows(image, 37, 20, blue));
        EXPECT_TRUE(shows(image, 20, 2, black));
    }
    shown(quad.add_color("corners", {{1.0, 0.0, 0.0}, {1.0, 0.0, 0.0}, {0.0, 0.0, 1.0}, {0.0, 0.0, 1.0}},
                         Element::corner));
    EXPECT_TRUE(shows(view.render(), 9, 30, {1 - 9.5F / 40, 0, 9.5F / 40}));
}

TEST_P(Colors, TheWireframeIsSmoothAndHasNoDiagonal) {
    quad.set_color(white);
    quad.set_edge_color(black);
    quad.set_edge_width(5);
    const Image image = view.render();
    EXPECT_TRUE(shows(image, 1, 20, black));
    EXPECT_TRUE(shows(image, 2, 20, {0.5F, 0.5F, 0.5F}));
    for (int i = 4; i < 36; ++i) {
        EXPECT_TRUE(shows(image, i, i, white));
        EXPECT_TRUE(shows(image, i, 39 - i, white));
    }
}

TEST_P(Colors, BackFacesAreTheSameTintedOrCulled) {
    quad.set_color(red);
    const auto from = [&](double z) {
        view.look_at({20, 20, z}, {20, 20, 0});
        return view.render();
    };
    EXPECT_TRUE(shows(from(100), 20, 20, red));
    quad.set_back_face(BackFace::tinted);
    EXPECT_FALSE(shows(from(100), 20, 20, red));
    EXPECT_FALSE(shows(from(100), 20, 20, white));
    EXPECT_TRUE(shows(from(-100), 20, 20, red));
    quad.set_back_face(BackFace::culled);
    EXPECT_TRUE(shows(from(100), 20, 20, white));
    EXPECT_TRUE(shows(from(-100), 20, 20, red));
}

TEST_P(Colors, UvsShowAsAPatternOrATexture) {
    Quantity uv = shown(quad.add_uv("uv", {{0.0, 1.0}, {0.0, 0.0}, {1.0, 0.0}, {1.0, 1.0}}));
    uv.set_color(red);
    uv.set_cell_size(0.25);
    Image image = view.render();
    EXPECT_TRUE(shows(image, 15, 15, color_at(image, 5, 5)));
    EXPECT_GT(std::abs(color_at(image, 15, 5).g - color_at(image, 5, 5).g), 0.5);

    uv.set_uv_style(UvStyle::grid);
    image = view.render();
    EXPECT_TRUE(shows(image, 15, 5, color_at(image, 5, 5)));
    EXPECT_LT(color_at(image, 10, 5).g, color_at(image, 5, 5).g - 0.4);

    // The centres of the four texels fall on the centres of pixels.
    quad.set_transform(translation({0.5, 0.5, 0}));
    shown(quad.add_texture("picture", uv, std::vector<Vec3>{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}}, 2, 2));
    image = view.render();
    EXPECT_TRUE(shows(image, 10, 10, red));
    EXPECT_TRUE(shows(image, 30, 10, green));
    EXPECT_TRUE(shows(image, 10, 30, blue));
    EXPECT_TRUE(shows(image, 20, 10, {0.5F, 0.5F, 0}));

    shown(quad.add_texture("heights", uv, {0.0, 1.0, 2.0, 2.0}, 2, 2))
        .set_colormap(Colormap{"own", {red, green, blue}});
    EXPECT_TRUE(shows(view.render(), 30, 10, green));
}

TEST_P(Colors, EachStructureAndElementHasItsOwn) {
    quad.set_color(black);
    Structure cloud = scene.add_points("cloud", {{10.0, 10.0, -9.0}, {30.0, 10.0, -9.0}}, {.radius = 4});
    cloud.set_matcap("flat");
    shown(cloud.add_color("colors", std::vector<Vec3>{{1, 0, 0}, {0, 1, 0}}));
    EXPECT_TRUE(shows(view.render(), 30, 10, green));
    EXPECT_TRUE(shows(view.render(), 20, 10, black));

    Structure wire =
        scene.add_polyline("wire", {{0.0, 30.0, -9.0}, {20.0, 30.0, -9.0}, {40.0, 30.0, -9.0}}, {.radius = 3});
    wire.set_matcap("flat");
    shown(wire.add_color("colors", std::vector<Vec3>{{0, 0, 1}, {1, 0, 0}}, Element::edge));
    const Image image = view.render();
    EXPECT_TRUE(shows(image, 10, 10, red));
    EXPECT_TRUE(shows(image, 20, 10, black));
    EXPECT_TRUE(shows(image, 10, 30, blue));
    EXPECT_TRUE(shows(image, 30, 30, red));
}

TEST_P(Colors, SelectedAndHoveredFacesAreTintedAndOutlined) {
    quad.remove();
    Structure grid = add_grid("grid", 2, 2, {20, 20});
    const Image before = view.render();
    view.selection().set_indices(grid, {0});
    view.set_hovered(ElementRef{grid, 0, Element::face, 3});
    const Image after = view.render();
    for (const int middle : {10, 30}) {
        EXPECT_FALSE(shows(after, middle, middle, color_at(before, middle, middle)));
        EXPECT_FALSE(shows(after, middle == 10 ? 19 : 20, middle, color_at(after, middle, middle))) << "no outline";
    }
    EXPECT_TRUE(shows(after, 30, 10, color_at(before, 30, 10)));

    view.selection().clear();
    view.set_hovered({});
    EXPECT_EQ(view.render().rgba, before.rgba);
}

PICKSCOPE_ON_PATHS(Colors, Path::automatic, Path::min_limits);

}  // namespace
}  // namespace pickscope::test
