/// Camera views: a frustum, and an image across its end.
#pragma once

#include "scene/model.hpp"

namespace pickscope::scene {

/// The structure's one position is the eye, and the rest moves with it.
struct Frustum {
    Viewpoint viewpoint;  ///< Before the transform, with its eye at the origin.
    double size = 1;
    Shared<QuantityState> image;  ///< A texture over the four corners, or null.
};

/// Appends a camera's tubes, and its image if it has one. It keeps the arrays of `before` if they still hold.
void add_frustum_parts(Model& model, const Model* before);

}  // namespace pickscope::scene
