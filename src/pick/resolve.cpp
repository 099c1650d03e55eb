// Builds a hit. The part says which element a primitive stands for, and the structure's `Lowering` what is around it.
#include "pick/resolve.hpp"

#include <map>

#include "geometry/facets.hpp"
#include "pick/values.hpp"
#include "scene/lowering.hpp"

namespace pickscope::pick {
namespace {

/// Fills in `Hit::vertices` and `Hit::weights`. They stay empty if the part's positions do not come from vertices.
void add_weights(const scene::Part& part, const Intersection& intersection, Hit& hit) {
    if (part.has_user_vertices) {
        hit.vertices.assign(&intersection.vertices.x, &intersection.vertices.x + intersection.count);
        hit.weights.assign(&intersection.weights.x, &intersection.weights.x + intersection.count);
        return;
    }
    if (!part.points) return;

    // Each position lies between two of the user's vertices, which share its weight.
    std::map<std::int64_t, double> weights;
    for (int i = 0; i < intersection.count; ++i) {
        const geometry::Between& point = (*part.points)[intersection.vertices[i]];
        weights[point.from] += intersection.weights[i] * (1 - point.share);
        weights[point.to] += intersection.weights[i] * point.share;
    }
    for (const auto& [vertex, weight] : weights) {
        hit.vertices.push_back(vertex);
        hit.weights.push_back(weight);
    }
}

/// Fills in the elements around the one that was hit, and moves the hit to one of them if the options ask for that.
void choose_element(const scene::ElementPoint& point, const geometry::Projection* projection,
                    const PickOptions& options, Hit& hit) {
    const Element snapped = point.structure->lowering->add_neighbours(hit, point, projection, options.snap);
    const Element wanted = options.element.value_or(snapped);
    if (!point.structure->has(wanted)) return;
    const std::uint32_t index = scene::nearest_element(point, projection, wanted);
    if (index == scene::no_element) return;
    hit.kind = wanted;
    hit.index = index;
}

}  // namespace

Hit make_hit(const PrimitiveRef& ref, const Intersection& intersection, const geometry::Line& ray,
             const geometry::Projection* projection, const PickOptions& options) {
    // Start from the element that the primitive stands for.
    const scene::StructureState& structure = *ref.structure;
    const scene::Part& part = *ref.part;
    const scene::ElementPoint point{.structure = &structure,
                                    .world_from_local = structure.world_from_local(*ref.instance),
                                    .kind = part.element,
                                    .index = part.element_of(ref.primitive),
                                    .position = intersection.position};
    Hit hit{ElementRef{
        .structure = structure.handle, .instance = ref.instance->number, .kind = point.kind, .index = point.index}};

    // Say where it is. The parameter of a pixel's ray is the depth along the view axis.
    hit.position = geometry::to_public(intersection.position);
    hit.normal = geometry::to_public(intersection.normal);
    hit.back_face = intersection.back_face;
    const bool perspective = projection && !projection->orthographic;
    hit.distance =
        perspective ? glm::distance(intersection.position, ray.origin) : intersection.t * glm::length(ray.direction);
    hit.depth = projection ? intersection.t : hit.distance;
    add_weights(part, intersection, hit);

    // Settle on the element. An arrow has an id of its own, and always reports the element that it stands on.
    if (part.arrows) {
        hit.quantity = part.arrows->handle;
        hit.id = structure.first_id(*ref.instance, part) + hit.index;
    } else {
        choose_element(point, projection, options, hit);
        hit.id = structure.first_id(*ref.instance, hit.kind) + hit.index;
        hit.material = structure.material;
        hit.uv = uv_at(ref, intersection);
    }

    // Add that element's other names, and the values of the quantities.
    hit.file_id = structure.file_id(hit.kind, hit.index, hit.instance);
    structure.lowering->describe(hit, structure);
    add_values(ref, intersection, hit);
    return hit;
}

}  // namespace pickscope::pick
