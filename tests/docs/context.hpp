/// What a C++ snippet in the docs may use without declaring it.
#pragma once

#include <cmath>
#include <iostream>
#include <pickscope/pickscope.hpp>

extern pickscope::Scene scene;
extern pickscope::View view;
extern pickscope::Viewer viewer;
extern pickscope::Structure mesh, cloud;
extern std::vector<pickscope::Vec3> vertices, points;
extern std::vector<std::array<int, 3>> faces;
extern std::vector<double> values;
extern std::vector<pickscope::Ray> rays;
extern pickscope::Mat4 camera_from_world;
extern pickscope::Vec3 position;
extern double x, y;
