#include "support/random_models.hpp"

#include <cstdlib>
#include <numbers>
#include <random>

#include "support/vectors.hpp"

namespace pickscope::test {
namespace {

// Odd sizes, so that no tile or workgroup fits.
constexpr int width = 83;
constexpr int height = 61;

class Dice {
public:
    explicit Dice(std::uint64_t seed) : engine_(seed) {}

    /// The standard distributions differ between libraries, and a seed must not.
    double between(double low, double high) { return low + (high - low) * std::ldexp(double(engine_() >> 11), -53); }
    double log_between(double low, double high) { return std::exp(between(std::log(low), std::log(high))); }
    int below(int limit) { return static_cast<int>(engine_() % limit); }
    Vec3 in_cube(double half) { return {between(-half, half), between(-half, half), between(-half, half)}; }
    Vec3 direction() { return unit(in_cube(1)); }

    Mat4 pose(const Vec3& scale, double shift) {
        const Vec3 x = direction();
        const Vec3 y = unit(cross(x, direction()));
        return from_axes(scale[0] * x, scale[1] * y, scale[2] * cross(x, y), in_cube(shift));
    }

private:
    std::mt19937_64 engine_;
};

/// Separate polygons of three to seven corners, most of the larger ones concave.
Shape polygons(Dice& dice, const std::string& name, int count, double smallest, double largest) {
    Shape shape{.name = name};
    for (int face = 0; face < count; ++face) {
        const double size = dice.log_between(smallest, largest);
        const Mat4 pose = dice.pose({size, size, size}, 1);
        const int corners = std::max(3, dice.below(8));
        Indices& indices = shape.faces.emplace_back();
        for (int corner = 0; corner < corners; ++corner) {
            const double angle = 2 * std::numbers::pi * (corner + dice.between(0, 0.4)) / corners;
            indices.push_back(std::ssize(shape.positions));
            shape.positions.push_back(transformed(pose, dice.between(0.3, 1) * Vec3{std::cos(angle), std::sin(angle)}));
        }
    }
    return shape;
}

/// A wavy sheet of triangles that share their edges.
Shape sheet(Dice& dice, const std::string& name, int cells, double size) {
    Shape shape{.name = name, .transform = dice.pose({size, size, size}, 0.6)};
    for (int row = 0; row <= cells; ++row) {
        for (int column = 0; column <= cells; ++column) {
            const double x = double(column) / cells - 0.5;
            const double y = double(row) / cells - 0.5;
            shape.positions.push_back({x, y, 0.15 * std::sin(7 * x) * std::cos(5 * y)});
            if (row == cells || column == cells) continue;
            const int first = row * (cells + 1) + column;
            shape.faces.push_back({first, first + 1, first + cells + 2});
            shape.faces.push_back({first, first + cells + 2, first + cells + 1});
        }
    }
    return shape;
}

Shape cloud(Dice& dice, const std::string& name, int count, double radius, RadiusUnit unit = RadiusUnit::world) {
    Shape shape{.name = name, .kind = StructureKind::cloud, .radius = radius, .unit = unit};
    for (int i = 0; i < count; ++i) shape.positions.push_back(dice.in_cube(1));
    return shape;
}

/// A forest of tubes of all lengths up to `longest`.
Shape curves(Dice& dice, const std::string& name, int count, double longest, double radius,
             RadiusUnit unit = RadiusUnit::world) {
    Shape shape = cloud(dice, name, count, radius, unit);
    shape.kind = StructureKind::curves;
    for (int node = 1; node < count; ++node) {
        if (dice.below(4) == 0) continue;
        const int parent = std::max(0, node - 1 - dice.below(2));
        const double step = dice.log_between(longest / 10, longest);
        shape.positions[node] = shape.positions[parent] + step * dice.direction();
        shape.edges.push_back({parent, node});
    }
    return shape;
}

Shape with_radii(Dice& dice, Shape shape) {
    for (std::size_t i = 0; i < shape.positions.size(); ++i) {
        shape.radii.push_back(dice.log_between(shape.radius / 8, shape.radius));
    }
    return shape;
}

/// Three instances, one of them mirrored, under a transform that stretches them.
Shape instanced(Dice& dice, Shape shape) {
    shape.transform = dice.pose({1.2, 0.8, 1}, 0.1);
    shape.instances = {dice.pose({0.5, 0.5, 0.5}, 0.7), dice.pose({-0.6, 0.6, 0.6}, 0.7),
                       dice.pose({0.3, 1, 0.6}, 0.7)};
    return shape;
}

Shape with_arrows(Dice& dice, Shape shape, Element on, double scale, double radius) {
    shape.arrows = {.on = on, .scale = scale, .radius = radius};
    shape.arrows.vectors.resize(shape.elements(on).size());
    for (Vec3& vector : shape.arrows.vectors) vector = dice.in_cube(1);
    return shape;
}

template <class T>
Shape with(Shape shape, T Shape::*setting, T value) {
    shape.*setting = value;
    return shape;
}

std::vector<Shape> random_shapes(Dice& dice, Content content) {
    switch (content) {
        case Content::meshes:
            return {
                polygons(dice, "soup", 250, 0.015, 0.35),
                with(polygons(dice, "hidden", 4, 1, 2), &Shape::visible, false),
                polygons(dice, "slabs", 4, 0.7, 1.5),
                sheet(dice, "sheet", 16, 1),
                with(polygons(dice, "ghost", 4, 1, 2), &Shape::pickable, false),
                instanced(dice, with(polygons(dice, "culled", 40, 0.05, 0.9), &Shape::back_face, BackFace::culled))};
        case Content::clouds:
            return {cloud(dice, "dust", 500, 0.015),
                    with_radii(dice, cloud(dice, "balls", 40, 0.45)),
                    with(cloud(dice, "ghost", 5, 0.5), &Shape::pickable, false),
                    cloud(dice, "dots", 80, 1.7, RadiusUnit::pixels),
                    with_radii(dice, cloud(dice, "blots", 20, 6, RadiusUnit::pixels)),
                    instanced(dice, cloud(dice, "copies", 30, 0.07))};
        case Content::curves:
            return {curves(dice, "hairs", 200, 0.3, 0.012), curves(dice, "pipes", 16, 1.5, 0.1),
                    with_radii(dice, curves(dice, "horns", 24, 1, 0.25)),
                    curves(dice, "lines", 30, 0.8, 1.2, RadiusUnit::pixels),
                    instanced(dice, curves(dice, "copies", 16, 1, 0.04))};
        case Content::arrows:
            return {with_arrows(dice, sheet(dice, "sheet", 7, 1.5), Element::vertex, 0.12, 0.012),
                    with_arrows(dice, polygons(dice, "soup", 12, 0.1, 0.7), Element::face, 0.9, 0.07),
                    with_arrows(dice, curves(dice, "wires", 16, 1, 0.03), Element::edge, 0.4, 0.04),
                    instanced(dice, with_arrows(dice, cloud(dice, "copies", 12, 0.04), Element::point, 0.8, 0.04))};
        case Content::sliced:
            return {polygons(dice, "soup", 120, 0.03, 0.8),
                    instanced(dice, sheet(dice, "sheet", 10, 1.5)),
                    with_radii(dice, cloud(dice, "balls", 40, 0.45)),
                    cloud(dice, "dust", 200, 0.02),
                    with_arrows(dice, curves(dice, "pipes", 16, 1.5, 0.09), Element::node, 0.6, 0.05),
                    with(polygons(dice, "uncut", 30, 0.05, 0.5), &Shape::ignores_planes, true)};
    }
    return {};
}

struct Shot {
    const char* name;
    double distance;  ///< Of the eye from the model's centre.
    Camera lens;
};

const std::vector<Shot> shots{
    {"perspective", 3.5, {}},
    {"orthographic", 4, {.ortho = 2.6}},
    {"calibrated", 3.5, {.intrinsics = Intrinsics{75, 75, 33.25, 36.5, width, height}}},
    {"perspective from within", 0.8, {.fov = 85}},
    {"orthographic from within", 0.4, {.ortho = 2}},
    {"perspective between clip planes", 1.6, {.fov = 65, .near_clip = 1.1, .far_clip = 2.2}},
};

Trial random_trial(Content content, const Shot& shot, std::uint64_t seed) {
    Dice dice(seed);
    Trial trial{std::string(shot.name) + ", seed " + std::to_string(seed), Model{random_shapes(dice, content)},
                Viewpoint{.camera = shot.lens, .width = width, .height = height}};
    Camera& camera = trial.viewpoint.camera;
    const Vec3 outward = dice.direction();
    camera.eye = shot.distance * outward;
    camera.target = dice.in_cube(0.1);
    camera.up = dice.direction();

    if (content == Content::sliced) {
        // The first cut faces the eye, so that it shows insides.
        trial.model.planes.push_back({0.2 * outward, dice.in_cube(0.4) - outward});
        for (int i = 0; i < 3; ++i) {
            const Vec3 inward = dice.direction();
            trial.model.planes.push_back({-0.8 * inward, inward});
        }
    }
    if (shot.distance < 3) {
        // A tube that ends behind the eye has no defined width in pixels.
        std::erase_if(trial.model.shapes, [](const Shape& shape) {
            return shape.kind == StructureKind::curves && shape.unit == RadiusUnit::pixels;
        });
    }
    return trial;
}

}  // namespace

std::vector<Trial> random_trials(Content content) {
    const char* chosen = std::getenv("PICKSCOPE_SEED");
    const std::uint64_t first = 100 * (chosen ? std::stoull(chosen) : 0) + 10 * static_cast<std::uint64_t>(content);
    std::vector<Trial> trials;
    trials.reserve(shots.size());
    for (const Shot& shot : shots) trials.push_back(random_trial(content, shot, first + trials.size()));
    return trials;
}

}  // namespace pickscope::test
