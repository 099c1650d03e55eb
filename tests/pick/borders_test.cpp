// Pixel centres that lie exactly on edges and vertices.
#include "support/paths.hpp"

namespace pickscope::test {
namespace {

using Borders = OnPath;
PICKSCOPE_ON_ALL_PATHS(Borders);

std::string all_at(View& view, int x, int y, const PickOptions& options) {
    std::string text;
    for (const Hit& hit : view.pick_all(x, y, options)) text += describe(hit) + "; ";
    return text;
}

TEST_P(Borders, BelongToTheFaceBelowAndToTheRight) {
    // Vertices lie on every other pixel centre, from (1, 1) to (5, 5). The two grids coincide.
    for (const char* name : {"a", "b"}) add_grid(name, 2, 2, {2, 2}).set_transform(translation({1.5, 1.5, 0}));
    const Vec3 middle{4, 4, 0};
    const Camera perspective{
        .eye = {4, 4, -8}, .target = middle, .up = {0, -1, 0}, .intrinsics = Intrinsics{8, 8, 3.5, 3.5, 8, 8}};
    for (const Camera& camera : {pixel_camera(8, 8), perspective}) {
        View view = view_of(8, 8, camera);
        for (int y = 0; y < 7; ++y) {
            for (int x = 0; x < 7; ++x) {
                const bool inside = x >= 1 && x < 5 && y >= 1 && y < 5;
                const std::string face = " face " + std::to_string((y - 1) / 2 * 2 + (x - 1) / 2) + "; ";
                const std::string all = all_at(view, x, y, on_path());
                EXPECT_EQ(all, inside ? ("b" + face).append("a").append(face) : "") << x << ", " << y;
                EXPECT_EQ(view.pick(x, y, on_path()).has_value(), inside);
                EXPECT_TRUE(!inside || all.starts_with(at(view, x, y)));
            }
        }
    }
}

TEST_P(Borders, AClosedSurfaceIsCrossedTwiceThroughItsTips) {
    // Each triangle has vertices of its own, as in an STL file.
    const std::vector<Vec3> ring{{1, 0, 0}, {0.5, 1, 0}, {-1, 0.5, 0}, {-1, -1, 0}, {0, -1, 0}};
    std::vector<Vec3> vertices;
    std::vector<std::array<std::size_t, 3>> faces;
    for (const double tip : {-1, 1}) {
        for (std::size_t i = 0; i < ring.size(); ++i) {
            faces.push_back({vertices.size(), vertices.size() + 1, vertices.size() + 2});
            vertices.insert(vertices.end(), {{0, 0, tip}, ring[i], ring[(i + 1) % ring.size()]});
        }
    }
    scene.add_mesh("spindle", vertices, faces);
    for (const Vec3& up : {Vec3{0, 1, 0}, Vec3{1, 0, 0}, Vec3{0.3, -0.7, 0}}) {
        View view = view_of(9, 9, {.eye = {0, 0, 5}, .target = {0, 0, 0}, .up = up});
        const std::vector<Hit> hits = view.pick_all(4, 4, on_path());
        ASSERT_EQ(hits.size(), 2U);
        EXPECT_TRUE(is_near(hits[0].position, {0, 0, 1}));
        EXPECT_TRUE(is_near(hits[1].position, {0, 0, -1}));
    }
}

}  // namespace
}  // namespace pickscope::test
