// Each scene has primitives of a few pixels and of many, so that both rasterisers draw some.
#include "view/self_test/scenes.hpp"

#include <cmath>
#include <numbers>
#include <random>

namespace pickscope::view {
namespace {

/// The standard library's distributions differ between systems, but its engines do not.
class Random {
public:
    /// From -1 to 1.
    double next() { return static_cast<double>(engine_()) / 0x1p31 - 1; }

    Vec3 point() { return {next(), next(), next()}; }

    Vec3 around(const Vec3& center, double reach) {
        return {center[0] + reach * next(), center[1] + reach * next(), center[2] + reach * next()};
    }

private:
    std::mt19937 engine_{1};
};

/// Roughly equilateral, and roughly facing the camera. Snapping could move a sliver over a pixel that no ray finds it
/// at.
Structure add_triangles(Scene& scene, Random& random, int count) {
    std::vector<Vec3> vertices;
    std::vector<Index3> faces;
    for (int i = 0; i < count; ++i) {
        const Vec3 center = random.point();
        const double radius = i % 16 == 0 ? 0.5 : 0.08;
        const double turn = std::numbers::pi * random.next();
        for (int k = 0; k < 3; ++k) {
            const double angle = turn + 2 * std::numbers::pi * k / 3;
            const Vec3 corner{center[0] + radius * std::cos(angle), center[1] + radius * std::sin(angle), center[2]};
            vertices.push_back(random.around(corner, radius / 4));
        }
        faces.push_back({3 * i, 3 * i + 1, 3 * i + 2});
    }
    return scene.add_mesh("triangles", vertices, faces);
}

void add_spheres(Scene& scene, Random& random, int count) {
    std::vector<Vec3> centers(count);
    for (Vec3& center : centers) center = random.point();
    scene.add_points("small spheres", centers, {0.05});
    scene.add_points("large spheres", std::vector{random.point(), random.point()}, {0.5});
}

void add_tubes(Scene& scene, Random& random, int count) {
    std::vector<Vec3> nodes;
    std::vector<std::array<int, 2>> edges;
    for (int i = 0; i < count; ++i) {
        nodes.push_back(random.point());
        nodes.push_back(random.around(nodes.back(), i % 8 == 0 ? 1.2 : 0.15));
        edges.push_back({2 * i, 2 * i + 1});
    }
    scene.add_curves("tubes", nodes, edges, {0.04});
}

void add_every_kind(Scene& scene, Random& random) {
    add_triangles(scene, random, 100);
    add_spheres(scene, random, 50);
    add_tubes(scene, random, 25);
}

/// Waves that bend about the y axis, the more the further right.
void add_skinned_waves(Scene& scene) {
    constexpr int side = 24;
    Structure mesh = add_waves(scene, side);
    std::vector<Vec2> weights;
    for (int i = 0; i < (side + 1) * (side + 1); ++i) {
        const double right = i % (side + 1) / double{side};
        weights.push_back({1 - right, right});
    }
    mesh.set_skin(std::vector<std::array<int, 2>>(weights.size(), {0, 1}), weights);
    std::vector<Mat4> joints = mesh.joint_transforms();
    joints[1] = {{{0.6, 0, 0.8, 0}, {0, 1, 0, 0.3}, {-0.8, 0, 0.6, 0}, {0, 0, 0, 1}}};
    mesh.set_joint_transforms(joints);
}

}  // namespace

Structure add_waves(Scene& scene, int side) {
    std::vector<Vec3> vertices;
    std::vector<Index3> faces;
    for (int row = 0; row <= side; ++row) {
        for (int column = 0; column <= side; ++column) {
            const double x = 2.0 * column / side - 1;
            const double y = 2.0 * row / side - 1;
            vertices.push_back({x, y, 0.1 * std::sin(5 * x) * std::cos(4 * y)});
            if (row == side || column == side) continue;
            const int corner = row * (side + 1) + column;
            faces.push_back({corner, corner + 1, corner + side + 2});
            faces.push_back({corner, corner + side + 2, corner + side + 1});
        }
    }
    return scene.add_mesh("waves", vertices, faces);
}

std::vector<TestScene> test_scenes() {
    Random random;
    std::vector<TestScene> all;
    const auto begin = [&](const char* name) -> Scene& { return all.emplace_back(TestScene{.name = name}).scene; };

    // There are enough triangles for occlusion culling to run.
    add_triangles(begin("triangles"), random, 6000);
    add_spheres(begin("spheres"), random, 400);
    add_tubes(begin("tubes"), random, 200);

    Scene& layers = begin("peeling");
    add_every_kind(layers, random);
    for (Structure& structure : layers.structures()) structure.set_opacity(test_opacity);
    all.back().peels = true;

    Scene& sliced = begin("slices");
    add_every_kind(sliced, random);
    sliced.add_slice_plane({0, 0, 0.3}, {0.3, 0.2, -1});
    sliced.add_slice_plane({-0.7, 0, 0}, {1, 0.4, 0});

    add_skinned_waves(begin("skin"));
    return all;
}

}  // namespace pickscope::view
