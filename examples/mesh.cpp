// A torus of quads, coloured by a scalar and drawn with its edges. It writes mesh.png and picks a face.

#include <cmath>
#include <iostream>
#include <numbers>
#include <pickscope/pickscope.hpp>

int main() {
    constexpr int around = 56;
    constexpr int across = 24;
    std::vector<pickscope::Vec3> vertices;
    std::vector<std::array<int, 4>> faces;
    std::vector<double> waves;
    const auto vertex = [](int i, int j) { return i % around * across + j % across; };
    for (int i = 0; i < around; ++i) {
        for (int j = 0; j < across; ++j) {
            const double u = 2 * std::numbers::pi * i / around;
            const double v = 2 * std::numbers::pi * j / across;
            const double reach = 1 + 0.4 * std::cos(v);
            vertices.push_back({reach * std::cos(u), 0.4 * std::sin(v), -reach * std::sin(u)});
            faces.push_back({vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)});
            waves.push_back(std::sin(3 * u + v));
        }
    }

    pickscope::Scene scene;
    pickscope::Structure torus = scene.add_mesh("torus", vertices, faces);
    torus.add_scalar("waves", waves).set_visible(true);
    torus.set_smooth(true);
    torus.set_edge_width(1);

    pickscope::View view(scene, {.width = 960, .height = 600});
    view.look_at({0, 2.3, 2.7}, {0, -0.2, 0});
    pickscope::save_image("mesh.png", view.render());

    const auto hit = view.pick(480, 400);
    if (!hit) return 1;
    std::cout << "face " << hit->index << ", where waves is " << hit->values.at("waves")[0] << '\n';
}
