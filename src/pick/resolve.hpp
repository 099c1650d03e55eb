/// From "this primitive" to a `Hit`. The GPU or the ray tree says which; this says where, in float64.
#pragma once

#include <optional>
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

/// Whether the vertices of a sample's primitive are the user's own.
inline bool has_own_vertices(const Sample& sample) { return !sample.part->points && !sample.structure->frustum; }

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

    /// On a face: the triangle of those vertices. It may be the sample's neighbour across a diagonal.
    std::uint32_t triangle = 0;
};

/// Where a pixel's ray meets the primitive that the GPU drew there. It always answers: a ray that passes just outside,
/// as snapping allows, gets the primitive's nearest point. Of a solid's two crossings it takes the first, unless a
/// slice or clip plane can cut it; then the one nearer to `drawn_depth`. It allocates nothing.
Contact locate(const Sample& sample, const geometry::Projection& projection, Pixel pixel, double drawn_depth);

/// The stretch of a ray that sees, with both ends.
struct Probe {
    geometry::Line ray;
    double t_min = 0;
    double t_max = geometry::infinity;
    const geometry::Projection* projection = nullptr;  ///< Without one, a radius in pixels has no size.
};

/// Where a ray first meets what is drawn of a primitive, if it does: slices and culled sides let it pass.
std::optional<Contact> meet(const Sample& sample, const Probe& probe);

/// The same for a world box that stands in for the sample's instance.
std::optional<Contact> meet(const Sample& sample, const geometry::Box& box, const Probe& probe);

/// What `nearest` returns for the edge at a curve's node that has none.
inline constexpr std::uint32_t no_element = ~0U;

/// The index of the element of kind `element` that a pick reports at a contact. The structure has that kind, and the
/// part is no arrow. Nearness is in pixels, or in world units if `projection` is null. It allocates nothing.
/// The edge for a curve's node is the nearest of those that end there, and takes a pass over all edges to find.
std::uint32_t nearest(const Sample& sample, const Contact& contact, const geometry::Projection* projection,
                      Element element);

/// A position on an element that is drawn: a face, a point, a curve's edge or node, a cell or a camera.
struct Spot {
    const scene::StructureState* structure = nullptr;
    glm::dmat4 world_from_local{1};
    Element kind = Element::face;
    std::uint32_t index = 0;
    glm::dvec3 position{0};

    [[nodiscard]] glm::dvec3 vertex(std::uint32_t i) const {
        return geometry::transform_point(world_from_local, structure->position(i));
    }
};

/// The same from a spot, which is what maps hold.
std::uint32_t nearest(const Spot& spot, const geometry::Projection* projection, Element element);

/// The whole hit but for `pixel` and `frame`. Of `options` it reads `element` and `snap`.
Hit make_hit(const Sample& sample, const Contact& contact, const geometry::Line& ray,
             const geometry::Projection* projection, const PickOptions& options);

}  // namespace pickscope::pick
