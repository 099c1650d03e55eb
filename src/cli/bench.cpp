/// `pickscope bench`: the standard scenes of docs/performance.md, on the device at hand.
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numbers>
#include <pickscope/devices.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"

namespace pickscope::cli {
namespace {

/// A bumpy torus on a grid that wraps, in `side` x `side` copies.
struct Standard {
    std::string_view name;
    StructureKind kind;
    int nu;
    int nv;
    int side = 1;
};

constexpr std::array<Standard, 6> standards{{{"mesh-10k", StructureKind::mesh, 100, 50},
                                             {"mesh-1M", StructureKind::mesh, 1000, 500},
                                             {"mesh-10M", StructureKind::mesh, 4000, 1250},
                                             {"points-1M", StructureKind::cloud, 2000, 500},
                                             {"curves-100k", StructureKind::curves, 500, 200},
                                             {"many-2500", StructureKind::mesh, 10, 10, 50}}};

struct Arrays {
    std::vector<std::vector<std::array<float, 3>>> copies;
    std::vector<std::array<int, 3>> triangles;
    std::vector<std::array<int, 2>> edges;
};

Arrays arrays_of(const Standard& standard) {
    const auto& [name, kind, nu, nv, side] = standard;
    Arrays arrays;
    arrays.copies.resize(static_cast<std::size_t>(side) * side);
    for (int a = 0; a < nu * nv; ++a) {
        const auto [i, j] = std::div(a, nv);
        const double u = 2 * std::numbers::pi * i / nu;
        const double v = 2 * std::numbers::pi * j / nv;
        const double r = 0.4 + 0.03 * std::sin(12 * u) * std::sin(8 * v);
        const Vec3 p{(1 + r * std::cos(v)) * std::cos(u), r * std::sin(v), -(1 + r * std::cos(v)) * std::sin(u)};
        for (int copy = 0; copy < side * side; ++copy) {
            const auto [x, z] = std::div(copy, side);
            arrays.copies[copy].push_back({static_cast<float>((p[0] + 3 * x + 1.5) / side - 1.5),
                                           static_cast<float>(p[1] / side),
                                           static_cast<float>((p[2] + 3 * z + 1.5) / side - 1.5)});
        }
        const int b = (i + 1) % nu * nv + j;
        const int step = (j + 1) % nv - j;
        if (kind == StructureKind::curves) arrays.edges.push_back({a, b});
        if (kind != StructureKind::mesh) continue;
        arrays.triangles.push_back({a, b, b + step});
        arrays.triangles.push_back({a, b + step, a + step});
    }
    return arrays;
}

View first_picture(const Standard& standard, const Arrays& arrays, const ViewOptions& options) {
    Scene scene;
    const RadiusOptions radius{0.002};
    for (std::size_t i = 0; i < arrays.copies.size(); ++i) {
        const std::string name = std::to_string(i);
        if (standard.kind == StructureKind::mesh) scene.add_mesh(name, arrays.copies[i], arrays.triangles);
        if (standard.kind == StructureKind::cloud) scene.add_points(name, arrays.copies[i], radius);
        if (standard.kind == StructureKind::curves) scene.add_curves(name, arrays.copies[i], arrays.edges, radius);
    }
    View view(scene, options);
    view.look_at({0, 1.8, 3}, {0, 0, 0});
    static_cast<void>(view.render());
    return view;
}

/// The median time of `work(k)` for k from 1 to `count`, in milliseconds.
double median(int count, const std::function<void(int)>& work) {
    std::vector<double> times;
    for (int k = 1; k <= count; ++k) {
        const auto start = std::chrono::steady_clock::now();
        work(k);
        times.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    }
    std::ranges::sort(times);
    return times[times.size() / 2];
}

void measure(const Standard& standard, const ViewOptions& options) {
    constexpr int count = 15;
    const Arrays arrays = arrays_of(standard);
    View view = first_picture(standard, arrays, options);  // This one compiles the shaders.
    std::optional<View> second;
    const double first = median(1, [&](int) { second = first_picture(standard, arrays, options); });
    second.reset();

    const auto move = [&](int k) { view.look_at({3 * std::sin(0.1 * k), 1.8, 3 * std::cos(0.1 * k)}, {0, 0, 0}); };
    const auto draw = [&](int k) {
        move(k);
        static_cast<void>(view.render());
    };
    const auto pick = [&](int k) {
        static_cast<void>(view.pick(options.width * (0.4 + 0.01 * k), options.height * 0.7, {.radius = 4}));
    };
    const double frame = median(count, draw);
    const double still = median(count, pick);
    const double moved = median(count, [&](int k) {
        move(count + k);
        pick(k);
    });

    view.set_timing(true);
    draw(2 * count + 1);
    std::string passes;
    for (const PassTime& pass : view.timings()) {
        passes += fmt::format("{}{} {:.2f}", passes.empty() ? "" : ", ", pass.name, pass.milliseconds);
    }
    print_line(fmt::format("| {} | {:.0f} | {:.2f} | {:.3f} | {:.2f} | {} |", standard.name, first, frame, still, moved,
                           passes));
    flush_results();
}

}  // namespace

void run_bench(const Request& request) {
    std::vector<Standard> chosen;
    std::string names;
    for (const Standard& standard : standards) {
        names += fmt::format("{}{}", names.empty() ? "" : ", ", standard.name);
        if (request.scenes.empty() || std::ranges::count(request.scenes, standard.name) > 0) chosen.push_back(standard);
    }
    for (const std::string& name : request.scenes) {
        if (std::ranges::count(standards, name, &Standard::name) > 0) continue;
        throw UsageError(fmt::format("--scene takes one of {}, not '{}'", names, name));
    }

    ViewOptions options = request.view.options;
    options.style = Style::plain;
    static_cast<void>(View(Scene(), options).render());  // With no usable device, this says why.
    for (const DeviceInfo& device : devices()) {
        if (!device.used) continue;
        print_line(fmt::format("Pickscope {} on {} ({}, {}), {}x{}. Medians, in ms.\n", version(), device.name,
                               device.type, device.driver, options.width, options.height));
    }
    print_line("| Scene | first | frame | pick | moved pick | the passes of one frame |\n|---|--:|--:|--:|--:|---|");
    for (const Standard& standard : chosen) measure(standard, options);
}

}  // namespace pickscope::cli
