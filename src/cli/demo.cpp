/// A generated scene with each kind of structure and quantity.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <pickscope/pickscope.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/setup.hpp"

namespace pickscope::cli {

namespace {

using std::cos;
using std::sin;

constexpr double turn = 2 * std::numbers::pi;

Vec3 operator+(const Vec3& a, const Vec3& b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2]}; }
Vec3 operator*(double s, const Vec3& a) { return {s * a[0], s * a[1], s * a[2]}; }

Vec3 cross(const Vec3& a, const Vec3& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Vec3 unit(const Vec3& a) { return 1 / std::hypot(a[0], a[1], a[2]) * a; }

/// Quads over `rows` x `columns` vertices that wrap both ways.
std::vector<std::array<int, 4>> wrapped_quads(int rows, int columns) {
    const auto vertex = [&](int i, int j) { return i % rows * columns + j % columns; };
    std::vector<std::array<int, 4>> quads;
    for (int i = 0; i < rows; ++i) {
        for (int j = 0; j < columns; ++j) {
            quads.push_back({vertex(i, j), vertex(i, j + 1), vertex(i + 1, j + 1), vertex(i + 1, j)});
        }
    }
    return quads;
}

/// A smooth mesh with a scalar and its isolines: a tube around a trefoil knot.
void add_knot(Scene& scene) {
    constexpr int rows = 480;
    constexpr int columns = 48;
    const auto axis = [](double t) {
        return Vec3{0.4 * (sin(t) + 2 * sin(2 * t)), 1.42 + 0.4 * (cos(t) - 2 * cos(2 * t)), -0.42 * sin(3 * t)};
    };
    std::vector<Vec3> vertices;
    std::vector<double> wave;
    for (int i = 0; i < rows; ++i) {
        const double t = turn * i / rows;
        const Vec3 tangent = unit(axis(t + 1e-4) + -1 * axis(t));
        const Vec3 side = unit(cross(tangent, {0, 0, 1}));
        for (int j = 0; j < columns; ++j) {
            const double a = turn * j / columns;
            vertices.push_back(axis(t) + 0.235 * (cos(a) * side + sin(a) * cross(tangent, side)));
            wave.push_back(sin(2 * t + 0.6) + 0.12 * sin(a + 9 * t));
        }
    }
    Structure knot = scene.add_mesh("knot", vertices, wrapped_quads(rows, columns));
    knot.set_smooth(true);
    Quantity scalar = knot.add_scalar("wave", wave);
    scalar.set_isolines(0.15);
    scalar.set_visible(true);
}

/// A cloud with colours and radii: a Fibonacci spiral on a sphere.
void add_globe(Scene& scene) {
    constexpr int count = 1400;
    std::vector<Vec3> points;
    std::vector<Vec3> colors;
    std::vector<double> sizes;
    for (int i = 0; i < count; ++i) {
        const double y = 1 - (2 * i + 1.0) / count;
        const double a = turn * i / std::numbers::phi;
        const Vec3 p{std::sqrt(1 - y * y) * cos(a), y, std::sqrt(1 - y * y) * sin(a)};
        const double size = 0.5 + 0.5 * sin(5 * p[0] + 1) * sin(5 * p[1]) * cos(3 * p[2]);
        points.push_back(Vec3{-1.72, 2.9, -0.3} + 0.66 * p);
        colors.push_back({0.98, 0.3 + 0.55 * size, 0.45 - 0.3 * size});
        sizes.push_back(0.45 + size);
    }
    Structure globe = scene.add_points("globe", points, {.radius = 0.05});
    globe.add_color("color", colors).set_visible(true);
    globe.set_radius_quantity(globe.add_scalar("size", sizes));
}

/// Curves with a scalar: an orbit of the Lorenz system.
void add_orbit(Scene& scene) {
    const auto velocity = [](const Vec3& p) {
        return Vec3{10 * (p[1] - p[0]), p[0] * (28 - p[2]) - p[1], p[0] * p[1] - 8.0 / 3 * p[2]};
    };
    constexpr double step = 0.006;
    std::vector<Vec3> nodes;
    std::vector<double> speeds;
    Vec3 p{-6, -8, 21};
    for (int i = 0; i < 3600; ++i) {
        const Vec3 v = velocity(p + step / 2 * velocity(p));
        p = p + step * v;
        nodes.push_back(Vec3{1.68, 2.9, -0.3} + 0.036 * Vec3{p[0], p[2] - 25, 0.6 * p[1]});
        speeds.push_back(std::hypot(v[0], v[1], v[2]));
    }
    Quantity speed = scene.add_polyline("orbit", nodes, {.radius = 0.012}).add_scalar("speed", speeds);
    speed.set_colormap("turbo");
    speed.set_visible(true);
}

/// A torus that lies on the floor, with the direction of a flow that winds around it at each vertex.
struct Ring {
    std::vector<Vec3> vertices;
    std::vector<Vec3> flow;
    std::vector<Vec2> corner_uvs;
    std::vector<std::array<int, 4>> quads;

    Ring(const Vec3& center, int rows, int columns) : quads(wrapped_quads(rows, columns)) {
        for (int i = 0; i < rows; ++i) {
            for (int j = 0; j < columns; ++j) {
                const double u = turn * i / rows;
                const double v = turn * j / columns;
                const Vec3 outward{cos(u), 0, sin(u)};
                const Vec3 normal = cos(v) * outward + Vec3{0, sin(v), 0};
                vertices.push_back(center + 0.52 * outward + 0.24 * normal);
                flow.push_back(0.7 * normal + Vec3{-sin(u), 0, cos(u)});
                for (const auto& [di, dj] : {std::pair{0, 0}, {0, 1}, {1, 1}, {1, 0}}) {
                    corner_uvs.push_back({2.0 * (i + di) / rows, 1.0 * (j + dj) / columns});
                }
            }
        }
    }
};

/// Meshes with polygon edges and arrows, and with UVs.
void add_rings(Scene& scene) {
    const Ring coarse({-1.42, 0.3, 0.9}, 22, 10);
    Structure field = scene.add_mesh("field", coarse.vertices, coarse.quads);
    field.set_color({0.86F, 0.88F, 0.92F});
    field.set_edge_width(1);
    field.set_edge_color({0.4F, 0.44F, 0.52F});
    Quantity flow = field.add_vector("flow", coarse.flow);
    flow.set_scale(0.13);
    flow.set_radius(0.009);
    flow.set_color({0.1F, 0.42F, 0.85F});
    flow.set_visible(true);

    const Ring fine({1.45, 0.3, 0.9}, 96, 48);
    Structure chart = scene.add_mesh("chart", fine.vertices, fine.quads);
    chart.set_smooth(true);
    Quantity uv = chart.add_uv("uv", fine.corner_uvs, Element::corner);
    uv.set_cell_size(0.1);
    uv.set_color({0.9F, 0.35F, 0.42F});
    uv.set_visible(true);
}

/// A volume mesh with a scalar: a twisted block of hexahedra, with the cells of one corner hidden.
void add_block(Scene& scene) {
    constexpr int n = 7;
    std::vector<Vec3> vertices;
    std::vector<double> heat;
    std::vector<std::array<int, 8>> cells;
    std::vector<int> corner;
    for (int v = 0; v < n * n * n; ++v) {
        const std::array at{v % n, v / n % n, v / n / n};
        const Vec3 p = 1.0 / (n - 1) * Vec3{at[0] - 3.0, at[1] - 3.0, at[2] - 3.0};
        const double a = 0.5 * p[1] + 0.5;
        vertices.push_back(Vec3{-2, 1.42, 0} +
                           0.66 * Vec3{p[0] * cos(a) - p[2] * sin(a), p[1], p[0] * sin(a) + p[2] * cos(a)});
        heat.push_back(std::exp(-3 * (p[0] * p[0] + p[1] * p[1] + p[2] * p[2])));
        if (std::ranges::max(at) == n - 1) continue;
        if (std::ranges::min(at) >= 3) corner.push_back(static_cast<int>(cells.size()));
        const int w = v + n * n;
        cells.push_back({v, v + 1, v + n + 1, v + n, w, w + 1, w + n + 1, w + n});
    }
    Structure block = scene.add_volume("block", vertices, cells);
    block.set_edge_width(0.8);
    block.hide_cells(corner);
    Quantity scalar = block.add_scalar("heat", heat);
    scalar.set_colormap("coolwarm");
    scalar.set_visible(true);
}

/// A grid, shown as an isosurface: a ball of gyroid.
void add_gyroid(Scene& scene) {
    constexpr int n = 44;
    constexpr double step = 1.0 / (n - 1);
    const Vec3 center{2, 1.42, 0};
    Structure grid = scene.add_grid("gyroid", {n, n, n}, {center + Vec3{-0.5, -0.5, -0.5}, {step, step, step}});
    std::vector<double> field;
    for (const Vec3& node : grid.positions()) {
        const auto [x, y, z] = 13 * (node + -1 * center);
        const double sheet = std::abs(sin(x) * cos(y) + sin(y) * cos(z) + sin(z) * cos(x)) - 0.45;
        field.push_back(std::log(std::exp(6 * sheet) + std::exp(6 * (std::hypot(x, y, z) - 6.2))) / 6);
    }
    grid.set_color({0.3F, 0.72F, 0.62F});
    grid.set_isosurface(grid.add_scalar("field", field), {0});
}

/// A camera view that looks at the knot, with a test card as its image.
void add_camera(Scene& scene) {
    Image card{48, 32};
    for (int i = 0; i < card.width * card.height; ++i) {
        const int x = i % card.width;
        const int y = i / card.width;
        const int light = (x / 8 + y / 8) % 2 * 40;
        for (const int channel : {70 + 3 * x + light, 200 - 3 * y + light, 210, 255}) card.rgba.push_back(channel);
    }
    scene
        .add_camera("camera", {.eye = {0.2, 0.2, 2.2}, .target = {0, 1.42, 0}, .fov = 50},
                    {.frustum_size = 0.42, .image = card})
        .set_color({0.25F, 0.27F, 0.32F});
}

Scene demo_scene() {
    Scene scene;
    add_knot(scene);
    add_globe(scene);
    add_orbit(scene);
    add_rings(scene);
    add_block(scene);
    add_gyroid(scene);
    add_camera(scene);
    return scene;
}

void write_picture_and_pick(View& view) {
    constexpr const char* path = "pickscope-demo.png";
    save_image(path, view.render());
    const Vec3 at = view.viewpoint().project(view.scene().structure("knot").center_of(Element::face, 0));
    const Pixel pixel{static_cast<int>(at[0]), static_cast<int>(at[1])};
    print_notice(
        "demo",
        fmt::format("with no window, wrote {}; one of its pixels follows. --help shows how to use your files", path));
    print_line(hit_to_json(pixel, view.pick(pixel.x, pixel.y)));
}

}  // namespace

void run_demo(const Request& request) {
    Scene scene = demo_scene();
    style_scene(scene, request.scene);
    ViewFlags flags = request.view;
    if (!flags.eye && !flags.target && !flags.up && !flags.fov && !flags.ortho && !flags.through &&
        flags.views.empty()) {
        flags.eye = Vec3{0, 4, 10.4};
        flags.target = Vec3{0, 1.5, 0};
        flags.up = Vec3{0, 1, 0};
        flags.fov = 27;
    }
    View view = make_view(scene, flags, chosen_viewpoints(flags));
    try {
        show_view(view, request, "demo");
    } catch (const Error& error) {
        if (error.code() != ErrorCode::no_display) throw;
        write_picture_and_pick(view);
    }
}

}  // namespace pickscope::cli
