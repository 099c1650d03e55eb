// A bent beam of hexahedra, cut open beside an isosurface of a grid. It writes volume.png and reads a value on the cut.

#include <cmath>
#include <iostream>
#include <pickscope/pickscope.hpp>

int main() {
    constexpr int n = 7;
    constexpr int length = 25;
    std::vector<pickscope::Vec3> vertices;
    std::vector<double> stress;
    std::vector<std::array<int, 8>> cells;
    for (int v = 0; v < n * n * length; ++v) {
        const int i = v % n;
        const int j = v / n % n;
        const int k = v / n / n;
        vertices.push_back({0.1 * k, 0.1 * j - 0.0006 * k * k, 0.1 * i});
        stress.push_back((j - 3.0) * (length - k));
        const int w = v + n * n;
        if (i + 1 < n && j + 1 < n && k + 1 < length)
            cells.push_back({v, v + 1, v + n + 1, v + n, w, w + 1, w + n + 1, w + n});
    }

    pickscope::Scene scene;
    pickscope::Structure beam = scene.add_volume("beam", vertices, cells);
    beam.set_edge_width(1);
    pickscope::Quantity scalar = beam.add_scalar("stress", stress);
    scalar.set_scalar_type(pickscope::ScalarType::symmetric);
    scalar.set_visible(true);
    const pickscope::SlicePlane plane = scene.add_slice_plane({1.2, 0.3, 0.4}, {-0.2, -0.3, -1});

    pickscope::Structure grid =
        scene.add_grid("ring", {41, 21, 41}, {.origin = {0.2, 0.6, -1.4}, .spacing = {0.04, 0.04, 0.04}});
    std::vector<double> distance;
    for (const auto& [x, y, z] : grid.positions())
        distance.push_back(std::hypot(std::hypot(x - 1, z + 0.6) - 0.5, y - 1));
    grid.set_isosurface(grid.add_scalar("distance", distance), {0.2});
    grid.set_ignores(plane, true);

    pickscope::View view(scene, {.width = 960, .height = 600});
    view.look_at({2.2, 1.7, 2.9}, {1.15, 0.4, 0});
    pickscope::save_image("volume.png", view.render());

    const pickscope::Vec3 pixel = view.viewpoint().project(plane.point());
    const auto hit = view.pick(pixel[0], pixel[1]);
    if (!hit || hit->kind != pickscope::Element::cell) return 1;
    std::cout << "cell " << hit->index << " has a stress of " << hit->values.at("stress")[0] << '\n';
}
