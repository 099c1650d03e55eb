#pragma once

#include <pickscope/scene.hpp>

#include "scene/snapshot.hpp"
#include "support/errors.hpp"

namespace pickscope::test {

inline constexpr double nan = std::numeric_limits<double>::quiet_NaN();

/// The unit square as face 0 and a triangle on its right as face 1: 5 vertices, 6 edges and 7 corners.
inline Structure add_house(Scene& scene, const std::string& name = "house") {
    return scene.add_mesh(name, {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {2, 0.5}}, {{0, 1, 2, 3}, {1, 4, 2}});
}

/// Points at x = 0, 1, 2 and so on.
inline Structure add_row(Scene& scene, const std::string& name, int count) {
    std::vector<Vec3> points(count);
    for (int i = 0; i < count; ++i) points[i][0] = i;
    return scene.add_points(name, points);
}

inline Mat4 shifted(double x, double scale = 1) {
    return {{{scale, 0, 0, x}, {0, scale, 0, 0}, {0, 0, scale, 0}, {0, 0, 0, 1}}};
}

inline scene::Part last_part(const Structure& structure) { return scene::state_of(structure)->parts.back(); }

}  // namespace pickscope::test
