// Where a ray meets one primitive, by the same rules as the rasterisers.
#include <algorithm>

#include "geometry/intersect.hpp"
#include "pick/resolve.hpp"
#include "pick/ruler.hpp"
#include "pick/values.hpp"
#include "scene/appearance/material.hpp"

namespace pickscope::pick {
namespace {

using geometry::Crossing;
using geometry::Line;
using geometry::Projection;

/// A primitive's `N` vertices, in the world.
template <int N>
struct Placed {
    std::uint32_t primitive;
    glm::uvec3 vertices{0};
    std::array<glm::dvec3, N> points;
    bool mirrored = false;

    explicit Placed(const Sample& sample) : primitive(sample.primitive) {
        const scene::Part& part = *sample.part;
        const glm::dmat4 world_from_local = sample.structure->world_from_local(*sample.instance);
        for (int i = 0; i < N; ++i) {
            vertices[i] = N == 1 ? sample.primitive : (*part.indices)[std::size_t{N} * sample.primitive + i];
            points[i] = geometry::transform_point(world_from_local, part.position(vertices[i]));
        }
        mirrored = N == 3 && geometry::mirrors(world_from_local);
    }
};

/// How far a position is from being sliced away; negative if it is.
double slice_margin(const Sample& sample, const glm::dvec3& position) {
    const std::uint32_t ignored = sample.part != nullptr ? sample.part->ignored_planes : 0;
    return sample.snapshot->margin(sample.snapshot->planes_of(*sample.structure) & ~ignored, position);
}

bool is_seen(const Sample& sample, const Probe& probe, double t, const glm::dvec3& position) {
    return t >= probe.t_min && t <= probe.t_max && slice_margin(sample, position) >= 0;
}

// Triangles.

Contact triangle_contact(const Placed<3>& triangle, const Line& ray, const geometry::TriangleCrossing& crossing) {
    const glm::dvec3 area = geometry::area_normal(triangle.points) * (triangle.mirrored ? -1.0 : 1.0);
    const double length = glm::length(area);

    // Snapping can give a pixel to a triangle that has no area, and so no normal of its own.
    const glm::dvec3 normal = length > 0 ? area / length : -glm::normalize(ray.direction);
    return {.position = geometry::point_at(triangle.points, crossing.weights),
            .normal = normal + 0.0,  // Turns -0 into 0.
            .t = crossing.t,
            .back_face = glm::dot(normal, ray.direction) > 0,
            .count = 3,
            .vertices = triangle.vertices,
            .weights = crossing.weights,
            .triangle = triangle.primitive};
}

/// The weights of the point of a triangle's border that is nearest on screen to a pixel's ray.
glm::dvec3 border_weights(const geometry::Triangle& triangle, const Projection& projection, const Line& ray) {
    const Ruler ruler(ray.at(glm::distance(triangle[0], ray.origin)), &projection);
    glm::dvec3 weights(1, 0, 0);
    double least = geometry::infinity;
    for (int i = 0; i < 3; ++i) {
        const int next = (i + 1) % 3;
        const Ruler::Foot foot = ruler.to_segment(triangle[i], triangle[next]);
        if (foot.distance >= least) continue;
        least = foot.distance;
        weights = glm::dvec3(0);
        weights[i] = 1 - foot.share;
        weights[next] = foot.share;
    }
    return weights;
}

std::optional<Contact> cross_triangle(const Sample& sample, const Line& ray, const glm::dvec3& nudge = glm::dvec3(0)) {
    const Placed<3> triangle(sample);
    const auto crossing = geometry::intersect(ray, triangle.points, nudge);
    if (!crossing) return {};
    return triangle_contact(triangle, ray, *crossing);
}

/// Where a ray that just missed a triangle crosses the same face, beyond a diagonal and close to the depth `t`.
std::optional<Contact> cross_rest_of_face(Sample sample, const Projection& projection, const Line& ray, double t) {
    const auto& triangulation = sample.structure->mesh_of(*sample.part).triangulation;
    if (!triangulation) return {};
    const auto& faces = triangulation->faces;
    const auto [first, last] = std::equal_range(faces.begin(), faces.end(), faces[sample.primitive]);
    for (auto triangle = first; triangle != last; ++triangle) {
        sample.primitive = static_cast<std::uint32_t>(triangle - faces.begin());
        const auto contact = cross_triangle(sample, ray);
        if (contact && std::abs(contact->t - t) <= projection.pixel_size(t)) return contact;
    }
    return {};
}

Contact locate_triangle(const Sample& sample, const Projection& projection, const Line& ray) {
    if (const auto contact = cross_triangle(sample, ray)) return *contact;
    const Placed<3> triangle(sample);
    Contact contact = triangle_contact(triangle, ray, {.weights = border_weights(triangle.points, projection, ray)});
    contact.t = projection.to_view(contact.position).z;
    return cross_rest_of_face(sample, projection, ray, contact.t).value_or(contact);
}

/// The rasterisers' top-left rule: a pixel centre on an edge goes to the triangle on its right, or if the edge is
/// level, to the one below. A ray with no view has no such rule, and meets every border.
glm::dvec3 fill_rule(const Projection* projection) {
    return projection ? projection->world_from_view * glm::dvec3(1, 0x1p-20, 0) : glm::dvec3(0);
}

std::optional<Contact> meet_triangle(const Sample& sample, const Probe& probe) {
    const auto contact = cross_triangle(sample, probe.ray, fill_rule(probe.projection));
    if (!contact || (contact->back_face && sample.structure->back_face == BackFace::culled)) return {};
    if (!is_seen(sample, probe, contact->t, contact->position)) return {};
    if (scene::is_masked(*sample.structure, *sample.part) && in_hole(sample, *contact)) return {};
    return contact;
}

// Spheres and segments.

/// The world radius at a vertex. One in pixels is negative behind the eye of a perspective view.
double radius_at(const scene::Part& part, std::uint32_t vertex, const glm::dvec3& point, const Projection* projection) {
    const double radius = part.radii ? part.radius * (*part.radii)[vertex] : part.radius;
    if (part.radius_unit == RadiusUnit::world) return radius;
    return projection ? radius * projection->pixel_size(projection->to_view(point).z) : 0;
}

geometry::Sphere solid(const scene::Part& part, const Placed<1>& placed, const Projection* projection) {
    return {placed.points[0], std::max(radius_at(part, placed.vertices[0], placed.points[0], projection), 0.0)};
}

geometry::Cone solid(const scene::Part& part, const Placed<2>& placed, const Projection* projection) {
    geometry::Cone cone{.ends = placed.points};
    for (int i = 0; i < 2; ++i) {
        cone.radii[i] = std::max(radius_at(part, placed.vertices[i], placed.points[i], projection), 0.0);
    }
    if (part.radius_unit == RadiusUnit::pixels && projection && !projection->orthographic) {
        // It tapers to nothing at the depth of the eye, and ends there.
        const double first = projection->to_view(placed.points[0]).z;
        const double second = projection->to_view(placed.points[1]).z;
        if ((first < 0) != (second < 0)) {
            cone.ends[first < 0 ? 0 : 1] = glm::mix(placed.points[0], placed.points[1], first / (first - second));
        }
    }
    return cone;
}

Contact contact_at(const Crossing& crossing, bool back_face) {
    return {.position = crossing.position, .normal = crossing.normal, .t = crossing.t, .back_face = back_face};
}

std::optional<Contact> first_seen(const Sample& sample, const Probe& probe,
                                  const std::optional<geometry::Passage>& passage) {
    if (!passage) return {};
    const auto& [in, out] = *passage;
    if (is_seen(sample, probe, in.t, in.position)) return contact_at(in, false);
    if (is_seen(sample, probe, out.t, out.position)) return contact_at(out, true);
    return {};
}

template <int N>
Contact with_weights(const Sample& sample, const Placed<N>& placed, Contact contact) {
    if (sample.part->arrows) return contact;
    const double share =
        N == 1 ? 0 : geometry::nearest_on_segment(placed.points.front(), placed.points.back(), contact.position);
    contact.count = N;
    contact.vertices = placed.vertices;
    contact.weights = {1 - share, share, 0};
    return contact;
}

template <int N>
Contact locate_solid(const Sample& sample, const Projection& projection, const Line& ray, double drawn_depth) {
    const Placed<N> placed(sample);
    const auto shape = solid(*sample.part, placed, &projection);
    const auto passage = intersect(ray, shape);
    if (!passage) {
        Crossing crossing = graze(ray, shape);
        crossing.t = projection.to_view(crossing.position).z;
        return with_weights(sample, placed, contact_at(crossing, false));
    }

    // Within a pixel of a cut, the device's rounding may have decided either way, and its depth says which.
    const auto& [in, out] = *passage;
    const double margin = std::min(in.t - projection.near_clip, slice_margin(sample, in.position));
    const bool may_be_cut = margin <= std::abs(projection.pixel_size(in.t));
    const bool inside = may_be_cut && std::abs(out.t - drawn_depth) < std::abs(in.t - drawn_depth);
    return with_weights(sample, placed, contact_at(inside ? out : in, inside));
}

template <int N>
std::optional<Contact> meet_solid(const Sample& sample, const Probe& probe) {
    const Placed<N> placed(sample);
    const auto contact = first_seen(sample, probe, intersect(probe.ray, solid(*sample.part, placed, probe.projection)));
    if (!contact) return {};
    return with_weights(sample, placed, *contact);
}

}  // namespace

Contact locate(const Sample& sample, const Projection& projection, Pixel pixel, double drawn_depth) {
    const Line ray = projection.ray({pixel.x + 0.5, pixel.y + 0.5});
    switch (sample.part->primitive) {
        case scene::Primitive::sphere: return locate_solid<1>(sample, projection, ray, drawn_depth);
        case scene::Primitive::segment: return locate_solid<2>(sample, projection, ray, drawn_depth);
        case scene::Primitive::triangle: break;
    }
    return locate_triangle(sample, projection, ray);
}

std::optional<Contact> meet(const Sample& sample, const Probe& probe) {
    switch (sample.part->primitive) {
        case scene::Primitive::sphere: return meet_solid<1>(sample, probe);
        case scene::Primitive::segment: return meet_solid<2>(sample, probe);
        case scene::Primitive::triangle: break;
    }
    return meet_triangle(sample, probe);
}

std::optional<Contact> meet(const Sample& sample, const geometry::Box& box, const Probe& probe) {
    return first_seen(sample, probe, intersect(probe.ray, box));
}

}  // namespace pickscope::pick
