// A live simulation in the viewer: click the water to drop a stone, and tune the waves in a panel of your own.
#include <cmath>
#include <iostream>
#include <pickscope/pickscope.hpp>

int main() try {
    constexpr int side = 96;
    std::vector<pickscope::Vec3> vertices;
    std::vector<std::array<int, 4>> quads;
    for (int i = 0; i < side * side; ++i) {
        const int row = i / side;
        const int column = i % side;
        vertices.push_back({2.0 * column / (side - 1) - 1, 0, 2.0 * row / (side - 1) - 1});
        if (row > 0 && column > 0) quads.push_back({i, i - side, i - side - 1, i - 1});
    }
    std::vector<double> heights(vertices.size());

    pickscope::Scene scene;
    pickscope::Structure water = scene.add_mesh("water", vertices, quads);
    water.set_smooth(true);
    pickscope::Quantity height = water.add_scalar("height", heights);
    height.set_colormap("coolwarm");
    height.set_range(pickscope::Vec2{-0.05, 0.05});
    height.set_visible(true);

    pickscope::Viewer viewer(scene, {.title = "ripples"});
    viewer.view().look_at({0, 2.4, 3.4}, {0, 0, 0});

    pickscope::Vec3 stone{};
    double time = 0;
    double speed = 4;
    bool running = true;
    viewer.add_panel("Waves", [&](pickscope::Panel& panel) {
        running = panel.checkbox("Running", running);
        speed = panel.slider("Speed", speed, 0, 12);
        if (panel.button("Back to the middle")) stone = {};
    });
    viewer.on_click([&](const pickscope::Click& click) {
        if (!click.hit) return;
        stone = click.hit->position;
        std::cout << "A stone falls on face " << click.hit->index << '\n' << std::flush;
    });
    viewer.on_frame([&](double seconds) {
        if (!running) return;
        time += speed * seconds;
        for (std::size_t i = 0; i < vertices.size(); ++i) {
            const double distance = std::hypot(vertices[i][0] - stone[0], vertices[i][2] - stone[2]);
            vertices[i][1] = heights[i] = 0.08 * std::cos(20 * distance - time) / (1 + 3 * distance);
        }
        water.set_positions(vertices);
        height.set_values(heights);
    });
    viewer.show();
} catch (const pickscope::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
