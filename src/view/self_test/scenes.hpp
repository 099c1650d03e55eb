/// The seeded scenes of the self-test. Each lies within about 1 of the origin, and is the same on every machine.
#pragma once

#include <pickscope/scene.hpp>

namespace pickscope::view {

struct TestScene {
    std::string name;
    Scene scene;
    bool peels = false;  ///< All of it has `test_opacity`, and every layer is to be checked.
};

inline constexpr double test_opacity = 0.15;

std::vector<TestScene> test_scenes();

/// A wavy square of twice `side` squared triangles.
Structure add_waves(Scene& scene, int side);

}  // namespace pickscope::view
