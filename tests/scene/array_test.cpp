// What an `Array` is made from, and how calls read it.
#include <glm/vec2.hpp>
#include <glm/vec4.hpp>
#include <pickscope/pickscope.hpp>
#include <span>

#include "scene/shapes.hpp"

namespace pickscope::test {
namespace {

using Numbers = std::vector<std::int64_t>;

/// Runs over memory that was just freed, so that reading it shows.
void reuse_freed_memory() {
    for (std::size_t size = 1; size < 200; ++size) static_cast<void>(std::vector<char>(size, 0x55));
}

std::vector<Vec3> three_points() { return {{1, 2, 3}, {4, 5, 6}, {7, 8, 9}}; }

TEST(Array, OwnsATemporary) {
    using Triangles = std::vector<std::array<int, 3>>;
    const auto constant = []() -> const std::vector<double> { return {5, 6, 7}; };
    const Array points = three_points();
    const Faces faces = Triangles{{2, 0, 1}};
    const Array ragged = Faces{{1, 2, 0}}.indices();
    const Array values = constant();
    const Array small = std::array{8.0, 9.0, 10.0};
    const MorphTarget target{.positions = three_points()};
    reuse_freed_memory();

    Scene scene;
    Structure mesh = scene.add_mesh("mesh", points, faces);
    EXPECT_EQ(mesh.positions(), three_points());
    EXPECT_EQ(mesh.vertices_of(Element::face, 0), (Numbers{2, 0, 1}));
    EXPECT_EQ(mesh.add_scalar("a", values).values(), (std::vector<double>{5, 6, 7}));
    EXPECT_EQ(mesh.add_scalar("b", small).values(), (std::vector<double>{8, 9, 10}));
    EXPECT_EQ(mesh.add_scalar("c", ragged).values(), (std::vector<double>{1, 2, 0}));
    mesh.set_morph_targets({target});
    mesh.set_morph_weights({1});
    EXPECT_EQ(mesh.posed_positions()[2], (Vec3{14, 16, 18}));
}

TEST(Array, ATemporaryViewIsStillCopiedByTheCall) {
    /// Like `gsl::span` or `Eigen::Map`, it does not tell the standard library that it owns nothing.
    struct Window {
        std::span<const double> numbers;
        [[nodiscard]] const double* begin() const { return numbers.data(); }
        [[nodiscard]] const double* end() const { return numbers.data() + numbers.size(); }
    };
    std::vector<double> own{1, 2, 3};
    Scene scene;
    Structure row = add_row(scene, "row", 3);
    const std::array scalars{row.add_scalar("a", Window{own}), row.add_scalar("b", std::span(own)),
                             row.add_scalar("c", own)};
    own.assign(3, 0);
    for (const Quantity& scalar : scalars) EXPECT_EQ(scalar.values(), (std::vector<double>{1, 2, 3}));
}

struct Plain {
    float x, y, z;
};
struct Renamed {
    double x, north, height;
};
struct Built {
    Built(float a, float b, float c) : x(a), y(b), z(c) {}
    float x, y, z;
};
class Wrapper {
public:
    Wrapper(float a, float b, float c) : numbers_{a, b, c} {}
    float operator[](int i) const { return numbers_.at(i); }
    [[nodiscard]] float x() const { return numbers_[0]; }

private:
    std::array<float, 3> numbers_;
};
struct Derived : glm::vec3 {};

struct WithId {
    float x, y;
    int id;
};
struct IdFirst {
    int id;
    float x, y;
};
struct BuiltWithId {
    explicit BuiltWithId(int number) : id(number) {}
    float x = 0, y = 0;
    int id;
};
struct Padded {
    double x, y;
    float z;
};
struct Colored {
    float x, y, z;
    std::uint8_t rgba[4];
};
struct IndexedWithId {
    float xy[2];
    int id;
    float operator[](int i) const { return xy[i]; }
};

template <class Row>
constexpr bool is_taken =
    std::is_convertible_v<const std::vector<Row>&, Array> || std::is_convertible_v<std::vector<Row>, Array>;

template <class... Rows>
void expect_one_two_three(const Rows&... rows) {
    Scene scene;
    const auto last_of = [&](const Array& points) {
        return scene.add_points(std::to_string(scene.revision()), points).positions().at(1);
    };
    for (const Vec3& point : {last_of(std::vector<Rows>{rows, rows})...}) EXPECT_EQ(point, (Vec3{1, 2, 3}));
}

TEST(Array, TakesOnlyRowsThatNumbersOfOneTypeFill) {
    expect_one_two_three(Plain{1, 2, 3}, Renamed{1, 2, 3}, Built(1, 2, 3), Wrapper(1, 2, 3), Derived{{1, 2, 3}},
                         glm::vec3(1, 2, 3), glm::ivec3(1, 2, 3), std::array<short, 3>{1, 2, 3});
    EXPECT_TRUE(is_taken<glm::dvec2>);
    EXPECT_TRUE(is_taken<glm::vec4>);
    EXPECT_FALSE(is_taken<WithId>);
    EXPECT_FALSE(is_taken<IdFirst>);
    EXPECT_FALSE(is_taken<BuiltWithId>);
    EXPECT_FALSE(is_taken<Padded>);
    EXPECT_FALSE(is_taken<Colored>);
    EXPECT_FALSE(is_taken<IndexedWithId>);
}

TEST(Array, BooleansAreAMaskWhereASetIsTaken) {
    Scene scene;
    Structure grid = scene.add_grid("grid", {5, 2, 2});
    Selection selection(scene);
    const std::array in_place{false, false, true, true};
    const std::vector<bool> packed(in_place.begin(), in_place.end());
    for (const Array& mask :
         {Array(in_place), Array(packed), Array(in_place.data(), 4, 1), Array{false, false, true, true}}) {
        selection.set_indices(grid, mask);
        EXPECT_EQ(selection.indices(grid), (Numbers{2, 3}));
        grid.set_hidden_cells({0});
        grid.hide_cells(mask);
        EXPECT_EQ(grid.hidden_cells(), (Numbers{0, 2, 3}));
        grid.set_hidden_cells(mask);
        EXPECT_EQ(grid.hidden_cells(), (Numbers{2, 3}));
    }
    grid.set_hidden_cells(std::vector<std::uint8_t>{0, 0, 1, 1});
    EXPECT_EQ(grid.hidden_cells(), (Numbers{0, 1}));

    const auto invalid = ErrorCode::invalid_argument;
    EXPECT_TRUE(fails_with([&] { grid.hide_cells({true, false}); }, invalid, {"mask of 4", "cell", "2 x 1"}));
    EXPECT_TRUE(fails_with([&] { selection.set_indices(grid, packed, Element::node); }, invalid, {"mask of 20"}));
    EXPECT_TRUE(fails_with([&] { scene.add_curves("c", three_points(), Array(in_place.data(), 2, 2)); }, invalid,
                           {"edges", "booleans"}));
}

}  // namespace
}  // namespace pickscope::test
