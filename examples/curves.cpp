// A knot as a tube, in a cage of lines two pixels wide. It writes curves.png and picks the edge nearest a pixel.

#include <cmath>
#include <iostream>
#include <numbers>
#include <pickscope/pickscope.hpp>

int main() {
    constexpr int count = 240;
    std::vector<pickscope::Vec3> nodes;
    std::vector<double> heights;
    for (int i = 0; i < count; ++i) {
        const double t = 2 * std::numbers::pi * i / count;
        const double reach = 2 + std::cos(5 * t);
        nodes.push_back({reach * std::cos(2 * t), std::sin(5 * t), reach * std::sin(2 * t)});
        heights.push_back(nodes.back()[1]);
    }

    pickscope::Scene scene;
    pickscope::Structure knot = scene.add_loop("knot", nodes, {.radius = 0.22});
    knot.add_scalar("height", heights).set_visible(true);

    std::vector<pickscope::Vec3> corners;
    std::vector<std::array<int, 2>> edges;
    for (int i = 0; i < 8; ++i) {
        corners.push_back({i & 1 ? 3.3 : -3.3, i & 2 ? 1.3 : -1.3, i & 4 ? 3.3 : -3.3});
        for (const int axis : {1, 2, 4}) {
            if (i & axis) edges.push_back({i - axis, i});
        }
    }
    scene.add_curves("cage", corners, edges).set_radius(1, pickscope::RadiusUnit::pixels);

    pickscope::View view(scene, {.width = 960, .height = 600});
    view.look_at({3, 7.5, 8.5}, {0, -0.7, 0});
    pickscope::save_image("curves.png", view.render());

    const auto hit = view.pick(480, 300, {.element = pickscope::Element::edge, .radius = 100});
    if (!hit) return 1;
    std::cout << hit->structure.name() << ' ' << to_string(hit->kind) << ' ' << hit->index << '\n';
}
