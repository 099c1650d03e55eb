/// Cameras that frame what a scene really draws, which is often much less than its box.
#pragma once

#include <pickscope/camera.hpp>

#include "scene/snapshot.hpp"

namespace pickscope::scene {

/// The world axis, with its sign, that is nearest to a direction. For a camera's `up`, it is the ground's normal.
Vec3 nearest_axis(const Vec3& direction);

/// The camera moved, with its direction and lens kept, so that all that shows is centred in the image with a margin.
/// It reads every position several times.
Camera frame_scene(const Snapshot& snapshot, const Camera& camera, int width, int height);

}  // namespace pickscope::scene
