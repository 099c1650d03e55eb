// From a contact to the user's elements.
#include "pick/resolve.hpp"

#include "pick/cells.hpp"
#include "pick/ruler.hpp"
#include "pick/values.hpp"

namespace pickscope::pick {
namespace {

using geometry::Projection;

/// The nearest of some elements; of equally near ones, the first.
struct Nearest {
    std::uint32_t index = no_element;
    double distance = geometry::infinity;

    void consider(std::uint32_t candidate, double candidate_distance) {
        if (index == no_element || candidate_distance < distance) *this = {candidate, candidate_distance};
    }
};

Spot spot_of(const Sample& sample, const Contact& contact) {
    return {.structure = sample.structure,
            .world_from_local = sample.structure->world_from_local(*sample.instance),
            .kind = sample.part->element,
            .index = sample.part->element_of(sample.primitive),
            .position = contact.position};
}

Nearest nearest_corner(const Spot& face, const Ruler& ruler) {
    const geometry::Polygons& polygons = *face.structure->polygons;
    Nearest nearest;
    for (std::uint32_t corner = polygons.begin(face.index); corner < polygons.end(face.index); ++corner) {
        nearest.consider(corner, ruler.to_point(face.vertex(polygons.vertices[corner])));
    }
    return nearest;
}

Nearest nearest_halfedge(const Spot& face, const Ruler& ruler) {
    const geometry::Polygons& polygons = *face.structure->polygons;
    Nearest nearest;
    glm::dvec3 from = face.vertex(polygons.vertices[polygons.begin(face.index)]);
    for (std::uint32_t corner = polygons.begin(face.index); corner < polygons.end(face.index); ++corner) {
        const glm::dvec3 to = face.vertex(polygons.vertices[polygons.next(face.index, corner)]);
        nearest.consider(corner, ruler.to_segment(from, to).distance);
        from = to;
    }
    return nearest;
}

Nearest nearest_node(const Spot& edge, const Ruler& ruler) {
    Nearest nearest;
    for (std::size_t end = 0; end < 2; ++end) {
        const std::uint32_t node = (*edge.structure->segments)[2 * std::size_t{edge.index} + end];
        nearest.consider(node, ruler.to_point(edge.vertex(node)));
    }
    return nearest;
}

Nearest nearest_edge_at(const Spot& node, const Ruler& ruler) {
    const geometry::Indices& ends = *node.structure->segments;
    Nearest nearest;
    for (std::size_t i = 0; i < ends.size(); i += 2) {
        if (ends[i] != node.index && ends[i + 1] != node.index) continue;
        nearest.consider(i / 2, ruler.to_segment(node.vertex(ends[i]), node.vertex(ends[i + 1])).distance);
    }
    return nearest;
}

/// Fills in the elements around a spot, and returns the kind that a pick with this `snap` reports.
Element add_neighbours(Hit& hit, const Spot& spot, const Projection* projection, double snap) {
    const Ruler ruler(spot.position, projection);
    const auto snaps_to = [&](const Nearest& nearest) { return snap > 0 && nearest.distance <= snap; };
    if (spot.kind == Element::face) {
        const Nearest corner = nearest_corner(spot, ruler);
        const Nearest halfedge = nearest_halfedge(spot, ruler);
        hit.face = spot.index;
        hit.corner = corner.index;
        hit.vertex = spot.structure->polygons->vertices[corner.index];
        hit.halfedge = halfedge.index;
        hit.edge = spot.structure->edges()->of_halfedge[halfedge.index];
        if (snaps_to(corner)) return Element::vertex;
        if (snaps_to(halfedge)) return Element::edge;
    } else if (spot.kind == Element::edge) {
        const Nearest node = nearest_node(spot, ruler);
        hit.edge = spot.index;
        hit.vertex = node.index;
        if (snaps_to(node)) return Element::node;
    } else if (spot.kind == Element::node) {
        hit.vertex = spot.index;
    } else if (spot.kind == Element::cell) {
        const std::uint32_t vertex = nearest_in_cell(spot, projection);
        hit.cell = spot.index;
        hit.vertex = vertex;
        if (snaps_to({vertex, ruler.to_point(spot.vertex(vertex))})) return spot.structure->position_element();
    }
    return spot.kind;
}

}  // namespace

std::uint32_t nearest(const Spot& spot, const Projection* projection, Element element) {
    if (element == spot.kind) return spot.index;
    if (spot.kind == Element::cell) return nearest_in_cell(spot, projection);
    const Ruler ruler(spot.position, projection);
    if (spot.kind == Element::edge) return nearest_node(spot, ruler).index;
    if (spot.kind == Element::node) return nearest_edge_at(spot, ruler).index;
    switch (element) {
        case Element::vertex: return spot.structure->polygons->vertices[nearest_corner(spot, ruler).index];
        case Element::corner: return nearest_corner(spot, ruler).index;
        case Element::edge: return spot.structure->edges()->of_halfedge[nearest_halfedge(spot, ruler).index];
        default: return nearest_halfedge(spot, ruler).index;
    }
}

std::uint32_t nearest(const Sample& sample, const Contact& contact, const Projection* projection, Element element) {
    return nearest(spot_of(sample, contact), projection, element);
}

Hit make_hit(const Sample& sample, const Contact& contact, const geometry::Line& ray, const Projection* projection,
             const PickOptions& options) {
    const scene::StructureState& structure = *sample.structure;
    const Spot spot = spot_of(sample, contact);
    Hit hit{
        {.structure = structure.handle, .instance = sample.instance->number, .kind = spot.kind, .index = spot.index}};

    hit.position = geometry::to_public(contact.position);
    hit.normal = geometry::to_public(contact.normal);
    hit.back_face = contact.back_face;
    const bool perspective = projection && !projection->orthographic;
    hit.distance = perspective ? glm::distance(contact.position, ray.origin) : contact.t * glm::length(ray.direction);
    hit.depth = projection ? contact.t : hit.distance;
    hit.vertices.assign(&contact.vertices.x, &contact.vertices.x + contact.count);
    hit.weights.assign(&contact.weights.x, &contact.weights.x + contact.count);
    if (!has_own_vertices(sample)) spread_weights(*sample.part, hit);

    if (sample.part->arrows) {
        hit.quantity = sample.part->arrows->handle;
        hit.id = structure.first_id(*sample.instance, *sample.part) + hit.index;
    } else {
        const Element snapped = add_neighbours(hit, spot, projection, options.snap);
        const Element wanted = options.element.value_or(snapped);
        const std::uint32_t index = structure.has(wanted) ? nearest(spot, projection, wanted) : no_element;
        if (index != no_element) {
            hit.kind = wanted;
            hit.index = index;
        }
        hit.id = structure.first_id(*sample.instance, hit.kind) + hit.index;
        hit.material = structure.material;
        hit.uv = uv_at(sample, contact);
    }
    hit.file_id = structure.file_id(hit.kind, hit.index, hit.instance);
    if (structure.kind == StructureKind::grid) hit.ijk = place_in_grid(structure, hit.kind, hit.index);
    add_values(sample, contact, hit);
    return hit;
}

}  // namespace pickscope::pick
