// Intersects rays with each kind of primitive by the same rules as the rasterisers, so that a ray and a pixel agree.
#include "pick/intersection.hpp"

#include <algorithm>

#include "geometry/distances.hpp"
#include "geometry/intersect.hpp"
#include "pick/values.hpp"
#include "scene/appearance/material.hpp"

namespace pickscope::pick {
namespace {

using geometry::Crossing;
using geometry::Line;
using geometry::Projection;

/// A primitive's `N` vertices, in the world.
template <int N>
struct WorldVertices {
    std::uint32_t primitive;
    glm::uvec3 vertices{0};
    std::array<glm::dvec3, N> points;
    bool mirrored = false;

    explicit WorldVertices(const PrimitiveRef& ref) : primitive(ref.primitive) {
        const scene::Part& part = *ref.part;
        const glm::dmat4 world_from_local = ref.structure->world_from_local(*ref.instance);
        for (int i = 0; i < N; ++i) {
            vertices[i] = N == 1 ? ref.primitive : (*part.indices)[std::size_t{N} * ref.primitive + i];
            points[i] = geometry::transform_point(world_from_local, part.position(vertices[i]));
        }
        mirrored = N == 3 && geometry::mirrors(world_from_local);
    }
};

/// How far a position is from being sliced away; negative if it is.
double slice_margin(const PrimitiveRef& ref, const glm::dvec3& position) {
    const std::uint32_t ignored = ref.part != nullptr ? ref.part->ignored_planes : 0;
    return ref.snapshot->margin(ref.snapshot->planes_of(*ref.structure) & ~ignored, position);
}

/// Whether a point of a ray lies within the query's range, and is not sliced away.
bool is_seen(const PrimitiveRef& ref, const RayQuery& query, double t, const glm::dvec3& position) {
    return t >= query.t_min && t <= query.t_max && slice_margin(ref, position) >= 0;
}

// Triangles.

Intersection on_triangle(const WorldVertices<3>& triangle, const Line& ray,
                         const geometry::TriangleCrossing& crossing) {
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
    const geometry::Distances distances(ray.at(glm::distance(triangle[0], ray.origin)), &projection);
    glm::dvec3 weights(1, 0, 0);
    double least = geometry::infinity;
    for (int i = 0; i < 3; ++i) {
        const int next = (i + 1) % 3;
        const geometry::Distances::Closest closest = distances.to_segment(triangle[i], triangle[next]);
        if (closest.distance >= least) continue;
        least = closest.distance;
        weights = glm::dvec3(0);
        weights[i] = 1 - closest.fraction;
        weights[next] = closest.fraction;
    }
    return weights;
}

std::optional<Intersection> cross_triangle(const PrimitiveRef& ref, const Line& ray,
                                           const glm::dvec3& nudge = glm::dvec3(0)) {
    const WorldVertices<3> triangle(ref);
    const auto crossing = geometry::intersect(ray, triangle.points, nudge);
    if (!crossing) return {};
    return on_triangle(triangle, ray, *crossing);
}

/// Where a ray that just missed a triangle crosses the same face, beyond a diagonal and close to the depth `t`.
std::optional<Intersection> cross_rest_of_face(PrimitiveRef ref, const Projection& projection, const Line& ray,
                                               double t) {
    const auto& triangulation = ref.part->triangulation;
    if (!triangulation) return {};
    const auto& faces = triangulation->faces;
    const auto [first, last] = std::equal_range(faces.begin(), faces.end(), faces[ref.primitive]);
    for (auto triangle = first; triangle != last; ++triangle) {
        ref.primitive = static_cast<std::uint32_t>(triangle - faces.begin());
        const auto intersection = cross_triangle(ref, ray);
        if (intersection && std::abs(intersection->t - t) <= projection.pixel_size(t)) return intersection;
    }
    return {};
}

Intersection locate_triangle(const PrimitiveRef& ref, const Projection& projection, const Line& ray) {
    if (const auto intersection = cross_triangle(ref, ray)) return *intersection;

    // The ray passes just outside. Take the nearest point of the border, unless it meets the same polygon beyond that.
    const WorldVertices<3> triangle(ref);
    Intersection intersection =
        on_triangle(triangle, ray, {.weights = border_weights(triangle.points, projection, ray)});
    intersection.t = projection.to_view(intersection.position).z;
    return cross_rest_of_face(ref, projection, ray, intersection.t).value_or(intersection);
}

/// The rasterisers' top-left rule: a pixel centre on an edge goes to the triangle on its right, or if the edge is
/// level, to the one below. A ray with no view has no such rule, and meets every border.
glm::dvec3 fill_rule(const Projection* projection) {
    return projection ? projection->world_from_view * glm::dvec3(1, 0x1p-20, 0) : glm::dvec3(0);
}

std::optional<Intersection> first_on_triangle(const PrimitiveRef& ref, const RayQuery& query) {
    const auto intersection = cross_triangle(ref, query.ray, fill_rule(query.projection));
    if (!intersection || (intersection->back_face && ref.structure->back_face == BackFace::culled)) return {};
    if (!is_seen(ref, query, intersection->t, intersection->position)) return {};
    if (scene::is_masked(*ref.structure, *ref.part) && in_hole(ref, *intersection)) return {};
    return intersection;
}

// Spheres and segments.

/// The world radius at a vertex. One in pixels is negative behind the eye of a perspective view.
double radius_at(const scene::Part& part, std::uint32_t vertex, const glm::dvec3& point, const Projection* projection) {
    const double radius = part.radii ? part.radius * (*part.radii)[vertex] : part.radius;
    if (part.radius_unit == RadiusUnit::world) return radius;
    return projection ? radius * projection->pixel_size(projection->to_view(point).z) : 0;
}

/// The shape of a primitive in the world.
geometry::Sphere solid(const scene::Part& part, const WorldVertices<1>& placed, const Projection* projection) {
    return {placed.points[0], std::max(radius_at(part, placed.vertices[0], placed.points[0], projection), 0.0)};
}

geometry::Cone solid(const scene::Part& part, const WorldVertices<2>& placed, const Projection* projection) {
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

Intersection at_crossing(const Crossing& crossing, bool back_face) {
    return {.position = crossing.position, .normal = crossing.normal, .t = crossing.t, .back_face = back_face};
}

/// Where a ray enters a solid, or if that point is not seen, where it leaves.
std::optional<Intersection> first_seen(const PrimitiveRef& ref, const RayQuery& query,
                                       const std::optional<geometry::Passage>& passage) {
    if (!passage) return {};
    const auto& [in, out] = *passage;
    if (is_seen(ref, query, in.t, in.position)) return at_crossing(in, false);
    if (is_seen(ref, query, out.t, out.position)) return at_crossing(out, true);
    return {};
}

/// Adds the vertices of a sphere or a segment, weighted by the point's place along the axis. An arrow has none.
template <int N>
Intersection with_weights(const PrimitiveRef& ref, const WorldVertices<N>& placed, Intersection intersection) {
    if (ref.part->arrows) return intersection;
    const double share =
        N == 1 ? 0 : geometry::nearest_on_segment(placed.points.front(), placed.points.back(), intersection.position);
    intersection.count = N;
    intersection.vertices = placed.vertices;
    intersection.weights = {1 - share, share, 0};
    return intersection;
}

template <int N>
Intersection locate_solid(const PrimitiveRef& ref, const Projection& projection, const Line& ray, double drawn_depth) {
    const WorldVertices<N> placed(ref);
    const auto shape = solid(*ref.part, placed, &projection);
    const auto passage = intersect(ray, shape);
    if (!passage) {
        // The ray passes just outside, so take the point that it comes nearest to.
        Crossing crossing = graze(ray, shape);
        crossing.t = projection.to_view(crossing.position).z;
        return with_weights(ref, placed, at_crossing(crossing, false));
    }

    // Within a pixel of a cut, the device's rounding may have decided either way, and its depth says which.
    const auto& [in, out] = *passage;
    const double margin = std::min(in.t - projection.near_clip, slice_margin(ref, in.position));
    const bool may_be_cut = margin <= std::abs(projection.pixel_size(in.t));
    const bool inside = may_be_cut && std::abs(out.t - drawn_depth) < std::abs(in.t - drawn_depth);
    return with_weights(ref, placed, at_crossing(inside ? out : in, inside));
}

template <int N>
std::optional<Intersection> first_on_solid(const PrimitiveRef& ref, const RayQuery& query) {
    const WorldVertices<N> placed(ref);
    const auto intersection = first_seen(ref, query, intersect(query.ray, solid(*ref.part, placed, query.projection)));
    if (!intersection) return {};
    return with_weights(ref, placed, *intersection);
}

}  // namespace

Intersection locate(const PrimitiveRef& ref, const Projection& projection, Pixel pixel, double drawn_depth) {
    const Line ray = projection.ray({pixel.x + 0.5, pixel.y + 0.5});
    switch (ref.part->primitive) {
        case scene::Primitive::sphere: return locate_solid<1>(ref, projection, ray, drawn_depth);
        case scene::Primitive::segment: return locate_solid<2>(ref, projection, ray, drawn_depth);
        case scene::Primitive::triangle: break;
    }
    return locate_triangle(ref, projection, ray);
}

std::optional<Intersection> first_intersection(const PrimitiveRef& ref, const RayQuery& query) {
    switch (ref.part->primitive) {
        case scene::Primitive::sphere: return first_on_solid<1>(ref, query);
        case scene::Primitive::segment: return first_on_solid<2>(ref, query);
        case scene::Primitive::triangle: break;
    }
    return first_on_triangle(ref, query);
}

std::optional<Intersection> first_intersection(const PrimitiveRef& ref, const geometry::Box& box,
                                               const RayQuery& query) {
    return first_seen(ref, query, intersect(query.ray, box));
}

}  // namespace pickscope::pick
