/// From "this primitive" to a `Hit`. The GPU or the ray tree says which; this says where, in float64.
#pragma once

#include <pickscope/hit.hpp>

#include "geometry/projection.hpp"
#include "scene/snapshot.hpp"

namespace pickscope::pick {

/// One primitive of a snapshot.
struct Sample {
    const scene::Snapshot* snapshot = nullptr;
    const scene::StructureState* structure = nullptr;
    const scene::Instance* instance = nullptr;
    const scene::Part* part = nullptr;
    std::uint32_t primitive = 0;
};

/// Where a ray meets a primitive.
struct Contact {
    glm::dvec3 position{0};
    glm::dvec3 normal{0};
    double t = 0;  ///< The ray's parameter there.
    bool back_face = false;

    /// As in `Hit`; the first `count` entries hold.
    int count = 0;
    glm::uvec3 vertices{0};
    glm::dvec3 weights{0};
};

/// Where a pixel's ray meets the primitive that the GPU drew there. It always answers: a ray that passes just outside,
/// as snapping allows, gets the primitive's nearest point. Of a solid's two crossings it takes the first, unless a
/// slice or clip plane can cut it; then the one nearer to `drawn_depth`. It allocates nothing.
Contact locate(const Sample& sample, const geometry::Projection& projection, Pixel pixel, double drawn_depth);

/// The index of the element of kind `element` that a pick reports at a contact. The structure has that kind, and the
/// part is no arrow. Nearness is in pixels, or in world units if `projection` is null. It allocates nothing.
std::uint32_t nearest(const Sample& sample, const Contact& contact, const geometry::Projection* projection,
                      Element element);

/// The whole hit but for `pixel` and `frame`. Of `options` it reads `element` and `snap`.
Hit make_hit(const Sample& sample, const Contact& contact, const geometry::Line& ray,
             const geometry::Projection* projection, const PickOptions& options);

}  // namespace pickscope::pick
