// A point cloud whose colours and radii come from a scalar. It writes cloud.png, with a box of points selected.

#include <cmath>
#include <iostream>
#include <numbers>
#include <pickscope/pickscope.hpp>

int main() {
    constexpr int count = 4000;
    std::vector<pickscope::Vec3> points;
    std::vector<double> sizes;
    for (int i = 0; i < count; ++i) {
        const double y = 1 - 2 * (i + 0.5) / count;
        const double angle = 2 * std::numbers::pi * std::numbers::phi * i;
        const double x = std::sqrt(1 - y * y) * std::cos(angle);
        const double z = std::sqrt(1 - y * y) * std::sin(angle);
        points.push_back({x, y, z});
        sizes.push_back(3 + std::sin(5 * x) * std::cos(4 * y + 3 * z));
    }

    pickscope::Scene scene;
    pickscope::Structure cloud = scene.add_points("globe", points, {.radius = 0.04});
    pickscope::Quantity size = cloud.add_scalar("size", sizes);
    size.set_visible(true);
    cloud.set_radius_quantity(size);

    pickscope::View view(scene, {.width = 960, .height = 600});
    view.look_at({0, 0.8, 3}, {0, 0, 0});
    view.selection().set(view.select_box(500, 180, 620, 280));
    pickscope::save_image("cloud.png", view.render());

    const auto selected = view.selection().indices(cloud);
    std::cout << selected.size() << " points are visible in the box\n";
    return selected.empty() ? 1 : 0;
}
