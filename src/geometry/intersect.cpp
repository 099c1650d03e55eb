// Triangles follow Woop, Benthin and Wald, "Watertight Ray/Triangle Intersection" (2013). Solids are solved from the
// line's closest approach, as Haines, Guenther and Akenine-Moeller do in "Precision Improvements for Ray/Sphere
// Intersection" (2019), so that one which is tiny and far loses no digits to its distance.
#include "geometry/intersect.hpp"

#include <algorithm>

namespace pickscope::geometry {
namespace {

/// Twice the signed area of the origin, `a` and `b` in the xy plane. Swapping them flips the sign exactly: the
/// comparison keeps that so where the compiler fuses the subtraction with one of the products.
double edge_function(const glm::dvec3& a, const glm::dvec3& b) {
    const double left = a.x * b.y;
    const double right = a.y * b.x;
    return left == right ? 0 : left - right;
}

/// The parameter at which a line is nearest to a point.
double closest_approach(const Line& line, const glm::dvec3& point) {
    return glm::dot(point - line.origin, line.direction) / glm::dot(line.direction, line.direction);
}

glm::dvec3 unit_or(const glm::dvec3& v, const glm::dvec3& fallback) {
    const double length = glm::length(v);
    return length > 0 ? v / length : fallback;
}

/// A range of a line's parameter.
struct Interval {
    double low = -infinity;
    double high = infinity;
};

constexpr Interval nowhere{infinity, -infinity};

/// Where `start + t * speed` is from 0 to `size`.
Interval slab(double start, double speed, double size) {
    if (speed == 0) return start >= 0 && start <= size ? Interval{} : nowhere;
    const double at_zero = -start / speed;
    const double at_size = (size - start) / speed;
    return speed > 0 ? Interval{at_zero, at_size} : Interval{at_size, at_zero};
}

/// Where `offset + t * drift` is no longer than `radius + t * growth`, wherever that is not negative.
Interval within_radius(const glm::dvec3& offset, const glm::dvec3& drift, double radius, double growth) {
    // The roots of a t^2 + 2 b t + c, with b^2 - a c in a form whose large terms have already cancelled.
    const double a = glm::dot(drift, drift) - growth * growth;
    const double b = glm::dot(offset, drift) - radius * growth;
    const double c = glm::dot(offset, offset) - radius * radius;
    if (a == 0 && b == 0) return c <= 0 ? Interval{} : nowhere;
    const glm::dvec3 spread = radius * drift - growth * offset;
    const glm::dvec3 miss = glm::cross(offset, drift);
    const double discriminant = glm::dot(spread, spread) - glm::dot(miss, miss);
    if (discriminant < 0 && a > 0) return nowhere;

    const double q = -(b + std::copysign(std::sqrt(std::max(discriminant, 0.0)), b));
    const double first = q / a;
    const double second = discriminant > 0 ? c / q : first;
    const Interval roots{std::min(first, second), std::max(first, second)};
    if (a >= 0) return roots;

    // A line steeper than the side meets the cone once, and once its mirror image beyond the apex.
    return growth > 0 ? Interval{roots.high, infinity} : Interval{-infinity, roots.low};
}

/// A cone measured from its first end.
struct ConeFrame {
    double length;
    glm::dvec3 axis;
    double slope;  ///< The gain in radius for each unit along the axis.

    explicit ConeFrame(const Cone& cone)
        : length(glm::distance(cone.ends[0], cone.ends[1])),
          axis((cone.ends[1] - cone.ends[0]) / length),
          slope((cone.radii[1] - cone.radii[0]) / length) {}

    [[nodiscard]] glm::dvec3 across(const glm::dvec3& v) const { return v - glm::dot(v, axis) * axis; }

    /// The normal of the side at an offset from the axis. At an apex it is the axis, outward.
    [[nodiscard]] glm::dvec3 side_normal(const glm::dvec3& offset) const {
        return unit_or(unit_or(offset, glm::dvec3(0)) - slope * axis, axis);
    }
};

/// The point of a cone that is nearest to one outside it. Both are measured from the first end.
Crossing nearest_point(const Cone& cone, const ConeFrame& frame, const glm::dvec3& point) {
    const double along = glm::dot(point, frame.axis);
    const glm::dvec3 offset = frame.across(point);
    const double out = glm::length(offset);
    if (along <= 0 && out <= cone.radii[0]) return {.position = offset, .normal = -frame.axis};
    if (along >= frame.length && out <= cone.radii[1]) {
        return {.position = offset + frame.length * frame.axis, .normal = frame.axis};
    }
    const glm::dvec3 outward = unit_or(offset, glm::dvec3(0));
    const glm::dvec3 from = cone.radii[0] * outward;
    const glm::dvec3 to = cone.radii[1] * outward + frame.length * frame.axis;
    return {.position = glm::mix(from, to, nearest_on_segment(from, to, point)), .normal = frame.side_normal(offset)};
}

}  // namespace

glm::dvec3 point_at(const Triangle& triangle, const glm::dvec3& weights) {
    const int base = weights.x >= std::max(weights.y, weights.z) ? 0 : weights.y >= weights.z ? 1 : 2;
    const int second = (base + 1) % 3;
    const int third = (base + 2) % 3;
    return triangle[base] + (weights[second] * (triangle[second] - triangle[base]) +
                             weights[third] * (triangle[third] - triangle[base]));
}

glm::dvec3 area_normal(const Triangle& triangle) {
    const auto& [a, b, c] = triangle;
    // At a needle's tip, the two sides round to the same vector.
    const bool a_is_tip = glm::dot(c - b, c - b) < 1e-6 * glm::dot(b - a, b - a);
    return glm::cross(b - a, c - (a_is_tip ? b : a));
}

std::optional<TriangleCrossing> intersect(const Line& line, const Triangle& triangle, const glm::dvec3& nudge) {
    // Shear space until the line is the z axis. A vertex lands on the same spot whichever triangle it is part of.
    const glm::dvec3 size = glm::abs(line.direction);
    const int z = size.x > size.y ? (size.x > size.z ? 0 : 2) : (size.y > size.z ? 1 : 2);
    const int x = (z + 1) % 3;
    const int y = (z + 2) % 3;
    const glm::dvec2 shear = glm::dvec2(line.direction[x], line.direction[y]) / line.direction[z];
    const auto sheared = [&](const glm::dvec3& p) {
        return glm::dvec3(p[x] - shear.x * p[z], p[y] - shear.y * p[z], p[z]);
    };
    const glm::dvec3 a = sheared(triangle[0] - line.origin);
    const glm::dvec3 b = sheared(triangle[1] - line.origin);
    const glm::dvec3 c = sheared(triangle[2] - line.origin);

    const glm::dvec3 areas(edge_function(b, c), edge_function(c, a), edge_function(a, b));
    const double area = areas.x + areas.y + areas.z;
    const glm::dvec3 weights = areas / area;
    if (!(weights.x >= 0 && weights.y >= 0 && weights.z >= 0)) return {};

    // On an edge, the sign that its function would take after the nudge decides.
    const auto leaves = [&](double side, const glm::dvec3& from, const glm::dvec3& to) {
        return side == 0 && std::copysign(1.0, area) * edge_function(sheared(nudge), from - to) < 0;
    };
    if (leaves(areas.x, b, c) || leaves(areas.y, c, a) || leaves(areas.z, a, b)) return {};

    const double height = point_at({a, b, c}, weights).z;
    return TriangleCrossing{height / line.direction[z], glm::abs(weights)};
}

std::optional<Passage> intersect(const Line& line, const Sphere& sphere) {
    const double t = closest_approach(line, sphere.center);
    const glm::dvec3 offset = line.origin - sphere.center + t * line.direction;
    const double room = sphere.radius * sphere.radius - glm::dot(offset, offset);
    if (!(room >= 0 && sphere.radius > 0)) return {};

    const double half = std::sqrt(room / glm::dot(line.direction, line.direction));
    const auto crossing = [&](double step) {
        const glm::dvec3 out = offset + step * line.direction;
        return Crossing{t + step, sphere.center + out, out / sphere.radius};
    };
    return Passage{crossing(-half), crossing(half)};
}

std::optional<Passage> intersect(const Line& line, const Cone& cone) {
    const ConeFrame frame(cone);
    if (!(frame.length > 0 && frame.length < infinity && (cone.radii[0] > 0 || cone.radii[1] > 0))) return {};

    // Restart the line beside the cone's middle.
    const double t = closest_approach(line, cone.ends[0] + frame.length / 2 * frame.axis);
    const glm::dvec3 start = line.origin - cone.ends[0] + t * line.direction;
    const double along = glm::dot(start, frame.axis);
    const double speed = glm::dot(line.direction, frame.axis);
    const glm::dvec3 offset = frame.across(start);
    const glm::dvec3 drift = frame.across(line.direction);

    // The solid is what lies both between the ends' planes and within the side.
    const Interval caps = slab(along, speed, frame.length);
    const Interval side = within_radius(offset, drift, cone.radii[0] + frame.slope * along, frame.slope * speed);
    const Interval inside{std::max(caps.low, side.low), std::min(caps.high, side.high)};
    if (!(inside.low <= inside.high && std::isfinite(inside.high - inside.low))) return {};

    const glm::dvec3 onward = speed > 0 ? frame.axis : -frame.axis;
    const auto crossing = [&](double step, bool on_cap, const glm::dvec3& cap_normal) {
        return Crossing{t + step, cone.ends[0] + (start + step * line.direction),
                        on_cap ? cap_normal : frame.side_normal(offset + step * drift)};
    };
    return Passage{crossing(inside.low, caps.low > side.low, -onward),
                   crossing(inside.high, caps.high < side.high, onward)};
}

std::optional<Passage> intersect(const Line& line, const Box& box) {
    if (box.empty()) return {};
    Passage passage{Crossing{.t = -infinity}, Crossing{.t = infinity}};
    for (int i = 0; i < 3; ++i) {
        const Interval span = slab(line.origin[i] - box.min[i], line.direction[i], box.max[i] - box.min[i]);
        glm::dvec3 onward(0);
        onward[i] = line.direction[i] > 0 ? 1 : -1;
        if (span.low > passage[0].t) passage[0] = {.t = span.low, .normal = glm::dvec3(0) - onward};
        if (span.high < passage[1].t) passage[1] = {.t = span.high, .normal = onward};
    }
    if (!(passage[0].t <= passage[1].t && std::isfinite(passage[1].t - passage[0].t))) return {};
    for (Crossing& crossing : passage) crossing.position = glm::clamp(line.at(crossing.t), box.min, box.max);
    return passage;
}

Crossing graze(const Line& line, const Sphere& sphere) {
    const double t = closest_approach(line, sphere.center);
    const glm::dvec3 normal =
        unit_or(line.origin - sphere.center + t * line.direction, -glm::normalize(line.direction));
    return {t, sphere.center + sphere.radius * normal, normal};
}

Crossing graze(const Line& line, const Cone& cone) {
    const ConeFrame frame(cone);
    const double reach = std::max(cone.radii[0], cone.radii[1]);
    if (!(frame.length > 0)) return graze(line, Sphere{cone.ends[0], reach});

    // The distance to a convex solid is convex along a line, so bisect on the sign of its slope.
    const Line local{line.origin - cone.ends[0], line.direction};
    const double first = closest_approach(line, cone.ends[0]);
    const double second = closest_approach(line, cone.ends[1]);
    const double margin = reach / glm::length(line.direction);
    Interval range{std::min(first, second) - margin, std::max(first, second) + margin};
    Crossing nearest;
    for (int i = 0; i < 48; ++i) {
        const double t = (range.low + range.high) / 2;
        nearest = nearest_point(cone, frame, local.at(t));
        nearest.t = t;
        (glm::dot(local.at(t) - nearest.position, line.direction) > 0 ? range.high : range.low) = t;
    }
    nearest.position += cone.ends[0];
    return nearest;
}

double nearest_on_segment(const glm::dvec3& a, const glm::dvec3& b, const glm::dvec3& point) {
    const double share = closest_approach({a, b - a}, point);
    return share > 0 ? std::min(share, 1.0) : 0;
}

}  // namespace pickscope::geometry
