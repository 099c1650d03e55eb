/// Camera views: a frustum, and an image across its end.
#pragma once

#include "geometry/projection.hpp"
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

/// Whether a point is at the eye of an instance of a camera, to within the radius of its tubes. From there the frustum
/// would hide everything else, so it is not seen. False for any other kind of structure.
bool is_own_eye(const StructureState& structure, const Instance& instance, const glm::dvec3& point);

/// The same for a ray that has no view. The rays of an orthographic camera start all over the plane of its eye.
bool is_own_ray(const StructureState& structure, const Instance& instance, const geometry::Line& ray);

}  // namespace pickscope::scene
