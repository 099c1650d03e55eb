/// Where a ray meets one primitive. The visibility buffer or a search tree says which; this says where, in float64.
#pragma once

#include <optional>

#include "geometry/projection.hpp"
#include "scene/snapshot.hpp"

namespace pickscope::pick {

/// One primitive of one instance in a snapshot. With no part, it stands for the whole instance.
struct PrimitiveRef {
    const scene::Snapshot* snapshot = nullptr;
    const scene::StructureState* structure = nullptr;
    const scene::Instance* instance = nullptr;
    const scene::Part* part = nullptr;
    std::uint32_t primitive = 0;  ///< Its number in the part.
};

/// A point where a ray meets a primitive, in the world.
struct Intersection {
    glm::dvec3 position{0};
    glm::dvec3 normal{0};
    double t = 0;  ///< The ray's parameter there.
    bool back_face = false;

    /// The part's positions around it, and the weights that blend them to give it. The first `count` entries hold.
    int count = 0;
    glm::uvec3 vertices{0};
    glm::dvec3 weights{0};

    /// On a polygon: the triangle of those vertices. It may be the drawn triangle's neighbour across a diagonal.
    std::uint32_t triangle = 0;
};

/// A ray to be cast. It sees what lies from `t_min` to `t_max`, inclusive.
struct RayQuery {
    geometry::Line ray;
    double t_min = 0;
    double t_max = geometry::infinity;

    /// The camera, if it is the ray of a pixel. Without one, a radius in pixels has no size.
    const geometry::Projection* projection = nullptr;
};

/// Where a pixel's ray meets the primitive that the GPU drew there. It always answers: a ray that passes just outside,
/// as the snapping of vertices allows, gets the primitive's nearest point. Of a solid's two crossings it takes the
/// first, unless a slice or clip plane can cut it; then the one nearer to `drawn_depth`. It allocates nothing.
Intersection locate(const PrimitiveRef& ref, const geometry::Projection& projection, Pixel pixel, double drawn_depth);

/// Where a ray first meets what is drawn of a primitive, if it does. It passes through what is sliced away, through
/// culled back faces, and through the holes of an alpha mask.
std::optional<Intersection> first_intersection(const PrimitiveRef& ref, const RayQuery& query);

/// The same for a world box in place of the instance's primitives.
std::optional<Intersection> first_intersection(const PrimitiveRef& ref, const geometry::Box& box,
                                               const RayQuery& query);

}  // namespace pickscope::pick
