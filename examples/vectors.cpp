// A swirling field as arrows on a surface's vertices. It writes vectors.png and picks an arrow.

#include <cmath>
#include <iostream>
#include <pickscope/pickscope.hpp>

int main() {
    constexpr int side = 21;
    std::vector<pickscope::Vec3> vertices;
    std::vector<pickscope::Vec3> swirl;
    std::vector<std::array<int, 4>> faces;
    for (int row = 0; row < side; ++row) {
        for (int column = 0; column < side; ++column) {
            const double x = 2.0 * column / (side - 1) - 1;
            const double z = 2.0 * row / (side - 1) - 1;
            const double bump = std::exp(-2 * (x * x + z * z));
            vertices.push_back({x, 0.5 * bump, z});
            swirl.push_back({-z, 0.3 + bump, x});
            const int first = row * side + column;
            if (row + 1 < side && column + 1 < side)
                faces.push_back({first, first + side, first + side + 1, first + 1});
        }
    }

    pickscope::Scene scene;
    pickscope::Structure hill = scene.add_mesh("hill", vertices, faces);
    hill.set_smooth(true);
    hill.add_vector("swirl", swirl).set_visible(true);

    pickscope::View view(scene, {.width = 960, .height = 600});
    view.look_at({1.1, 1.7, 2.1}, {0, -0.1, 0});
    pickscope::save_image("vectors.png", view.render());

    // The arrow on the summit points straight up.
    const pickscope::Vec3 pixel = view.viewpoint().project({0, 0.53, 0});
    const auto hit = view.pick(pixel[0], pixel[1]);
    if (!hit || !hit->quantity) return 1;
    std::cout << hit->quantity->name() << " on vertex " << hit->index << '\n';
}
