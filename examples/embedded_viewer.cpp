// The viewer with no window: it plays a user who draws a lasso, and saves what that user would see.
// A real front end sends its toolkit's events in the same way, and paints each frame that has changed.
#include <chrono>
#include <iostream>
#include <pickscope/pickscope.hpp>
#include <thread>

int main() try {
    using pickscope::EventKind;
    std::vector<pickscope::Vec3> points;
    for (int row = -10; row <= 10; ++row) {
        for (int column = -10; column <= 10; ++column) points.push_back({0.1 * column, 0.1 * row, 0});
    }
    pickscope::Scene scene;
    scene.add_points("dots", points, {.radius = 0.03});

    pickscope::Viewer viewer(pickscope::View(scene, {.style = pickscope::Style::plain}));
    viewer.view().look_at({0, 0, 4}, {0, 0, 0});
    viewer.on_selection([](const pickscope::Selection& chosen) { std::cout << chosen.size() << " points selected\n"; });

    viewer.send({.kind = EventKind::resize, .width = 1100, .height = 600});
    viewer.send({.kind = EventKind::key_down, .key = "3"});  // The lasso.
    viewer.send({.kind = EventKind::key_up, .key = "3"});
    viewer.send({.kind = EventKind::press, .position = {450, 200}});
    viewer.send({.kind = EventKind::move, .position = {680, 240}});
    viewer.send({.kind = EventKind::release, .position = {520, 420}});

    // Each frame says how soon the next is due, until the viewer is at rest.
    pickscope::ViewerFrame frame = viewer.next_frame();
    while (frame.wait) {
        std::this_thread::sleep_for(std::chrono::duration<double>(*frame.wait));
        frame = viewer.next_frame();
    }
    pickscope::save_image("embedded_viewer.png", *frame.image);
    return viewer.view().selection().size() > 0 ? 0 : 1;
} catch (const pickscope::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
