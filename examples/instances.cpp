// Many instances of one cube, cut open by a slice plane. It writes instances.png and lists all under a pixel.

#include <iostream>
#include <pickscope/pickscope.hpp>

int main() {
    pickscope::Scene scene;
    pickscope::Structure cubes = scene.add_mesh(
        "cubes", {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}, {1, 1, 1}},
        {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}});
    cubes.set_edge_width(1);
    cubes.set_back_face(pickscope::BackFace::tinted);

    std::vector<pickscope::Mat4> places;
    for (const double x : {-3.0, -1.5, 0.0, 1.5}) {
        for (const double y : {-1.5, 0.0, 1.5}) {
            for (const double z : {-3.0, -1.5, 0.0, 1.5}) {
                places.push_back({{{1, 0, 0, x}, {0, 1, 0, y}, {0, 0, 1, z}, {0, 0, 0, 1}}});
            }
        }
    }
    cubes.set_instances(places);
    scene.add_slice_plane({0, 1.2, 0.5}, {-0.3, -1, -0.7});  // The side that the normal points to stays.

    pickscope::View view(scene, {.width = 960, .height = 600});
    view.look_at({6.5, 5, 7.5}, {0, 0, 0});
    pickscope::save_image("instances.png", view.render());

    const auto hits = view.pick_all(470, 310);
    for (const pickscope::Hit& hit : hits) {
        std::cout << "instance " << hit.instance << ", face " << hit.index << " at depth " << hit.depth << '\n';
    }
    return hits.empty() ? 1 : 0;
}
