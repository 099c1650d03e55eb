// Outliers, no-data values and far offsets, in scenes whose right answer can be written down.

#include <numeric>
#include <random>

#include "render/pictures.hpp"
#include "support/dirt.hpp"
#include "support/paths.hpp"

namespace pickscope::test {
namespace {

constexpr int side = 20;
constexpr double step = 0.01;
constexpr Vec3 other_site{430200.2, 5304681.7, 12.3};

/// A square of `side` by `side` points or faces, a centimetre each, numbered row by row.
struct Patch {
    std::vector<Vec3> positions;
    std::vector<Indices> faces;

    void add_points(const Vec3& corner) {
        for (int y = 0; y < side; ++y) {
            for (int x = 0; x < side; ++x) positions.push_back(corner + step * Vec3{x + 0.5, y + 0.5, 0});
        }
    }

    void add_faces(const Vec3& corner, int columns = side, int rows = side) {
        const std::int64_t first = std::ssize(positions);
        for (int y = 0; y <= rows; ++y) {
            for (int x = 0; x <= columns; ++x) {
                const std::int64_t k = first + y * (columns + 1) + x;
                if (x < columns && y < rows) faces.push_back({k, k + 1, k + columns + 2, k + columns + 1});
                positions.push_back(corner + step * Vec3{double(x), double(y), 0});
            }
        }
    }

    void add_marker(const Vec3& at) {
        const std::int64_t first = std::ssize(positions);
        positions.insert(positions.end(), {at, at + Vec3{1, 0, 0}, at + Vec3{0, 1, 0}});
        faces.push_back({first, first + 1, first + 2});
    }
};

class Precision : public OnPath {
protected:
    /// From below a patch, so that the image's rows run as its own do. An element is 5 pixels wide.
    [[nodiscard]] View view_at(const Vec3& corner, bool orthographic, double distance = 1) const {
        const Vec3 middle = corner + Vec3{side * step / 2, side * step / 2, 0};
        Camera camera{.eye = middle - Vec3{0, 0, distance}, .target = middle, .up = {0, -1, 0}};
        camera.fov = 2 * glm::degrees(std::atan(side * step / 2 / distance));
        if (orthographic) camera.ortho = side * step;
        return view_of(5 * side, 5 * side, camera);
    }

    /// How many of a patch's elements are not at the pixel of their middle, from either kind of camera.
    [[nodiscard]] int misplaced(const Vec3& corner, std::int64_t first = 0) const {
        int wrong = 0;
        for (const bool orthographic : {false, true}) {
            const Maps maps = view_at(corner, orthographic).maps();
            for (int i = 0; i < side * side; ++i) {
                wrong += maps.index.at((i / side * 5 + 2) * 5 * side + i % side * 5 + 2) != first + i ? 1 : 0;
            }
        }
        return wrong;
    }

    Patch patch;
};
PICKSCOPE_ON_GPU_PATHS(Precision);

TEST_P(Precision, AnOutlierAtAnyDistanceCostsACloudNothing) {
    patch.add_points(survey_site);
    patch.positions.emplace_back();
    for (const double far : {0.0, -9999.0, 1e12, -3.4e38, 1e300, -1.7e308}) {
        patch.positions.back() = {far, far, far};
        for (const RadiusUnit unit : {RadiusUnit::world, RadiusUnit::pixels}) {
            scene = Scene();
            scene.add_points("scan", patch.positions).set_radius(unit == RadiusUnit::world ? 0.001 : 0.5, unit);
            EXPECT_EQ(misplaced(survey_site), 0) << far;
        }
    }
}

TEST_P(Precision, BothOfTwoSitesAreExact) {
    patch.add_faces(survey_site);
    patch.add_faces(other_site);
    patch.add_marker({0, 0, 0});
    scene.add_mesh("sites", patch.positions, patch.faces);
    EXPECT_EQ(misplaced(survey_site), 0);
    EXPECT_EQ(misplaced(other_site, side * side), 0);
}

TEST_P(Precision, PointsMayMoveBetweenSites) {
    patch.add_points(survey_site);
    patch.add_points(other_site);
    std::vector<Vec3> before(patch.positions.size());
    Structure cloud = scene.add_points("scan", before);
    cloud.set_radius(0.5, RadiusUnit::pixels);
    for (const bool alike : {true, false}) {
        // In the order that the points get at first, neighbours then lie at different sites.
        for (std::size_t i = 0; i < before.size() && !alike; ++i) before[i] = {double(i % (side * side)), 0, 0};
        cloud.set_positions(before);
        static_cast<void>(pixel_view(4, 4).render());
        cloud.set_positions(patch.positions);
        EXPECT_EQ(misplaced(survey_site), 0);
        EXPECT_EQ(misplaced(other_site, side * side), 0);
    }
}

TEST_P(Precision, TwoPointsFarApartAreEachExact) {
    scene.add_points("pair", std::vector{survey_site, other_site}, {.radius = 0.001});
    for (const auto& [index, point] : {std::pair(0, survey_site), std::pair(1, other_site)}) {
        View view = view_at(point - Vec3{step / 2, step / 2, 0}, false);
        EXPECT_EQ(at(view, 2, 2), "pair point " + std::to_string(index));
    }
}

TEST_P(Precision, AStripOfManyOriginsHasNoCracks) {
    // Faces of 1 cm over 1 km. Each has vertices of its own, as in an STL file.
    constexpr int columns = 100000;
    std::vector<Vec3> corners;
    for (int x = 0; x < columns; ++x) {
        for (const auto& [right, down] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}}) {
            corners.push_back(survey_site + step * Vec3{double(x + right), double(down), 0});
        }
    }
    std::vector<std::uint32_t> triangles(corners.size());
    std::iota(triangles.begin(), triangles.end(), 0);
    scene.add_mesh("strip", corners, Array(triangles.data(), triangles.size() / 3, 3));

    // A pixel for each face, a little off its diagonal.
    constexpr int width = 2500;
    for (int first = 0; first < columns; first += width) {
        const Vec3 middle = survey_site + step * Vec3{first + width / 2.0, 0.45, 0};
        const Camera camera{.eye = middle - Vec3{0, 0, 1}, .target = middle, .up = {0, -1, 0}, .ortho = step};
        std::vector<std::int64_t> expected(width);
        for (int x = 0; x < width; ++x) expected[x] = 2 * std::int64_t{first + x};
        const Maps maps = view_of(width, 1, camera).maps();
        ASSERT_TRUE(std::ranges::equal(maps.index, expected)) << "from face " << 2 * first;
    }
}

TEST_P(Precision, ANeedleToAStrayVertexHasItsTrueDepth) {
    // It starts 1 mm in front of the patch, along its whole first row, and passes through it after 10 rows.
    patch.add_faces(survey_site);
    const std::int64_t first = std::ssize(patch.positions);
    patch.positions.insert(patch.positions.end(), {survey_site + Vec3{-1, 0, -0.001}, survey_site + Vec3{1, 0, -0.001},
                                                   survey_site + Vec3{-7e5, 5e6, 5e4}});
    patch.faces.push_back({first, first + 1, first + 2});
    scene.add_mesh("site", patch.positions, patch.faces);
    View view = view_at(survey_site, true);
    for (int y = 0; y < 5 * side; ++y) {
        EXPECT_EQ(hit_at(view, 52, y).index, y < 50 ? side * side : y / 5 * side + 10) << y;
    }
}

TEST_P(Precision, ATubeToAStrayNodeIsExactAtItsNearEnd) {
    patch.add_points(survey_site + Vec3{0, 0, 1});
    patch.positions.insert(patch.positions.end(), {survey_site + Vec3{-7e5, 0.1, 0}, survey_site + Vec3{0.1, 0.1, 0}});
    scene.add_curves("wire", patch.positions, {{side * side, side * side + 1}}, {.radius = 0.004});
    View view = view_at(survey_site, true);
    for (int y = 40; y < 60; ++y) EXPECT_EQ(at(view, 25, y) == "wire edge 0", y >= 48 && y < 52) << y;
}

TEST_P(Precision, APosedMeshWithAMarkerIsExact) {
    patch.add_faces(survey_site);
    patch.add_marker({0, 0, 0});
    Structure mesh = scene.add_mesh("site", patch.positions, patch.faces);
    const std::vector<Vec3> offsets(patch.positions.size(), {0.5, 0.25, 0});
    mesh.set_morph_targets({{.positions = offsets}});
    for (const double weight : {1.0, 0.3}) {
        mesh.set_morph_weights({weight});
        EXPECT_EQ(misplaced(survey_site + weight * offsets[0]), 0);
    }
}

TEST_P(Precision, JointsMayTakeAMeshToTwoSites) {
    patch.add_faces({0, 0, 0});
    std::vector<int> joints(patch.positions.size(), 0);
    patch.add_faces({0, 0, 0});
    joints.resize(patch.positions.size(), 1);
    Structure mesh = scene.add_mesh("sites", patch.positions, patch.faces);
    const std::vector<double> weights(joints.size(), 1);
    mesh.set_skin(joints, weights);
    mesh.set_joint_transforms({translation(survey_site), translation(other_site)});
    EXPECT_EQ(misplaced(survey_site), 0);
    EXPECT_EQ(misplaced(other_site, side * side), 0);
}

TEST_P(Precision, DepthsAndCutsAMillimetreApartStayApart) {
    for (const double z : {0.002, 0.0, 0.001}) patch.add_faces(survey_site + Vec3{0, 0, z});
    patch.add_marker({0, 0, 5e6});
    scene.add_mesh("layers", patch.positions, patch.faces);
    EXPECT_EQ(misplaced(survey_site, side * side), 0);
    View from_afar = view_at(survey_site, true, 1e7);
    EXPECT_EQ(hit_at(from_afar, 2, 2).index, side * side);

    // The layer that lies in the plane is kept.
    scene.add_slice_plane(survey_site + Vec3{0, 0, 0.001}, {0, 0, 1});
    EXPECT_EQ(misplaced(survey_site, 2 * side * side), 0);
    EXPECT_EQ(hit_at(from_afar, 2, 2).index, 2 * side * side);
}

class ScalarPrecision : public OnPath {
protected:
    /// Shows values on a row of faces, from black to white over a range, and returns their greys.
    std::vector<int> greys(const std::vector<double>& values, std::optional<Vec2> range) {
        scene = Scene();
        Structure row = add_grid("row", int(values.size()), 1);
        row.set_matcap("flat");
        Quantity scalar = row.add_scalar("x", values, Element::face);
        scalar.set_colormap({"grey", {{0, 0, 0}, {1, 1, 1}}});
        scalar.set_range(range);
        scalar.set_visible(true);
        const Image image = pixel_view(int(values.size()), 1).render();
        std::vector<int> result(values.size());
        for (int x = 0; x < image.width; ++x) result[x] = bytes_at(image, x, 0).r;
        return result;
    }

    static std::vector<double> ramp(double low, double rise) {
        return {low, low + rise, low + 2 * rise, low + 3 * rise, low + 4 * rise, low + 5 * rise};
    }
};
PICKSCOPE_ON_PATHS(ScalarPrecision, Path::automatic, Path::min_limits);

TEST_P(ScalarPrecision, ValuesOfAnySizeGetTheirColours) {
    for (const auto& [low, rise] : {Vec2{0, 1e39}, {0, 1e-50}, {-1e-300, 1e-300}, {1.7e9, 1e-3}, {-1e308, 3e307}}) {
        EXPECT_EQ(greys(ramp(low, rise), {}), (std::vector{0, 51, 102, 153, 204, 255})) << low << " by " << rise;
    }
}

TEST_P(ScalarPrecision, NoDataValuesOutsideTheRangeCostTheOthersNothing) {
    for (const auto& [low, rise] : {Vec2{0, 1}, {0, 1e-5}, {1.7e9, 1}, {-5e-60, 1e-60}, {3e60, 1e50}}) {
        for (const double no_data : {-9999.0, -3.4e38, -1.7e308, -std::numeric_limits<double>::infinity()}) {
            std::vector<double> values = ramp(low, rise);
            const Vec2 range{values.front(), values.back()};
            values.insert(values.end(), {no_data, 1e300});
            EXPECT_EQ(greys(values, range), (std::vector{0, 51, 102, 153, 204, 255, 0, 255})) << low << ", " << no_data;
        }
    }
}

TEST_P(ScalarPrecision, IsolinesStayAtTheirValuesBesideNoData) {
    Structure row = add_grid("row", 3, 1, {40, 4});
    row.set_matcap("flat");
    // On the first face the value is 1.7e9 plus a tenth of x, less a half pixel's worth.
    const double start = 1.7e9 - 0.05;
    Quantity scalar = row.add_scalar("x", {start, start + 4, start + 8, -3.4e38, start, start + 4, start + 8, -3.4e38});
    scalar.set_colormap({"white", {{1, 1, 1}, {1, 1, 1}}});
    scalar.set_range(Vec2{1.7e9, 1.7e9 + 8});
    scalar.set_isolines(1);
    scalar.set_visible(true);
    const Image image = pixel_view(40, 4).render();
    for (int x = 0; x < 40; x += 5) EXPECT_EQ(bytes_at(image, x, 1).r < 128, x % 10 == 0) << x;
}

}  // namespace
}  // namespace pickscope::test
