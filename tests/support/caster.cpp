#include "support/caster.hpp"

#include <algorithm>
#include <numbers>

#include "support/vectors.hpp"

namespace pickscope::test {
namespace {

/// Two surfaces whose depths differ by less than this share are a tie in float32.
constexpr double tie = 5e-5;

/// An automatic near plane may lie anywhere below this depth, in models about two units wide.
constexpr double too_near = 1e-3;

/// A planar polygon, a sphere (one point), or a flat-capped tube or cone (two points), in world space.
struct Solid {
    Key key;
    std::vector<Vec3> points;
    Vec2 radii{};
    Vec3 normal{};  ///< Of a polygon's front.
    Vec3 center{};  ///< Of a sphere around the solid.
    double reach = 0;
};

Vec3 mean(const std::vector<Vec3>& points) {
    Vec3 sum{};
    for (const Vec3& point : points) sum = sum + point;
    return 1.0 / double(points.size()) * sum;
}

/// Newell's normal, which is right for concave polygons too.
Vec3 polygon_normal(const std::vector<Vec3>& points) {
    Vec3 sum{};
    for (std::size_t i = 2; i < points.size(); ++i) sum = sum + cross(points[i - 1] - points[0], points[i] - points[0]);
    return unit(sum);
}

void add_solids(std::vector<Solid>& solids, const Shape& shape, int number, int instance, const Lens& lens) {
    const auto each = [&](Element kind, const auto& add) {
        std::int64_t index = 0;
        for (const Indices& vertices : shape.elements(kind)) {
            std::vector<Vec3> points;
            for (const std::int64_t vertex : vertices) points.push_back(shape.world(instance, shape.positions[vertex]));
            add(Key{number, instance, kind, index++}, vertices, points);
        }
    };
    const auto add_polygon = [&](const Key& key, const Indices&, const std::vector<Vec3>& points) {
        const bool mirrored = mirrors(shape.transform) != mirrors(shape.instances[instance]);
        solids.push_back({key, points, {}, (mirrored ? -1 : 1) * polygon_normal(points)});
    };
    const auto add_round = [&](const Key& key, const Indices& ends, const std::vector<Vec3>& points) {
        const Vec2 radii{lens.radius(shape, instance, ends.front()), lens.radius(shape, instance, ends.back())};
        if (radii[0] > 0 && radii[1] > 0) solids.push_back({key, points, radii});
    };
    const auto add_arrow = [&](Key key, const Indices&, const std::vector<Vec3>& points) {
        const Arrows& arrows = shape.arrows;
        const Vec3 foot = mean(points);
        const Vec3 span = shape.world(instance, arrows.scale * arrows.vectors[key.index]) - shape.world(instance, {});
        key.arrow = true;
        solids.push_back({key, {foot, foot + 0.7 * span}, {arrows.radius, arrows.radius}});
        solids.push_back({key, {foot + 0.7 * span, foot + span}, {2 * arrows.radius, 0}});
    };
    each(Element::face, add_polygon);
    each(Element::point, add_round);
    each(Element::node, add_round);
    if (shape.kind == StructureKind::curves) each(Element::edge, add_round);
    if (!shape.arrows.vectors.empty()) each(shape.arrows.on, add_arrow);
}

std::vector<Solid> solids_of(const Model& model, const Lens& lens) {
    std::vector<Solid> solids;
    for (int number = 0; number < std::ssize(model.shapes); ++number) {
        const Shape& shape = model.shapes[number];
        if (!shape.visible || !shape.pickable) continue;
        for (int instance = 0; instance < std::ssize(shape.instances); ++instance) {
            add_solids(solids, shape, number, instance, lens);
        }
    }
    for (Solid& solid : solids) {
        solid.center = mean(solid.points);
        for (const Vec3& point : solid.points) solid.reach = std::max(solid.reach, length(point - solid.center));
        const double depth = std::abs(lens.project(solid.center)[2]);
        solid.reach += std::max(solid.radii[0], solid.radii[1]);
        solid.reach += 3 * border_margin * lens.pixel_size(depth + solid.reach);
    }
    return solids;
}

/// A point of a solid's surface on a ray's line: the ray's parameter, and the outward normal.
struct Root {
    double depth;
    Vec3 normal;
};

Vec3 at(const Ray& ray, double depth) { return ray.origin + depth * ray.direction; }

/// The real solutions of a t^2 + 2 b t + c = 0.
std::vector<double> solve(double a, double b, double c) {
    if (b * b < a * c) return {};
    const double q = -b - std::copysign(std::sqrt(b * b - a * c), b);
    return {q / a, c / q};
}

std::vector<Root> polygon_roots(const Solid& polygon, const Ray& ray) {
    const double depth = dot(polygon.points[0] - ray.origin, polygon.normal) / dot(ray.direction, polygon.normal);
    double winding = 0;
    Vec3 from = polygon.points.back() - at(ray, depth);
    for (const Vec3& point : polygon.points) {
        const Vec3 to = point - at(ray, depth);
        winding += std::atan2(dot(cross(from, to), polygon.normal), dot(from, to));
        from = to;
    }
    if (std::abs(winding) > std::numbers::pi) return {{depth, polygon.normal}};
    return {};
}

std::vector<Root> sphere_roots(const Solid& sphere, const Ray& ray) {
    const Vec3 start = ray.origin - sphere.points[0];
    const double radius = sphere.radii[0];
    std::vector<Root> roots;
    for (const double depth :
         solve(dot(ray.direction, ray.direction), dot(start, ray.direction), dot(start, start) - radius * radius)) {
        roots.push_back({depth, unit(start + depth * ray.direction)});
    }
    return roots;
}

std::vector<Root> cone_roots(const Solid& cone, const Ray& ray) {
    // Height along the axis, offset from it and the cone's radius there are all linear in the ray's parameter.
    const double span = length(cone.points[1] - cone.points[0]);
    const Vec3 axis = unit(cone.points[1] - cone.points[0]);
    const double slope = (cone.radii[1] - cone.radii[0]) / span;
    const double height = dot(ray.origin - cone.points[0], axis);
    const double climb = dot(ray.direction, axis);
    const Ray offset{ray.origin - cone.points[0] - height * axis, ray.direction - climb * axis};
    const double radius = cone.radii[0] + slope * height;
    const double growth = slope * climb;

    std::vector<Root> roots;
    for (const double depth : solve(dot(offset.direction, offset.direction) - growth * growth,
                                    dot(offset.origin, offset.direction) - radius * growth,
                                    dot(offset.origin, offset.origin) - radius * radius)) {
        const double along = height + depth * climb;
        if (along >= 0 && along <= span) roots.push_back({depth, unit(unit(at(offset, depth)) - slope * axis)});
    }
    for (const int end : {0, 1}) {
        const double depth = (end * span - height) / climb;
        if (length(at(offset, depth)) < cone.radii[end]) roots.push_back({depth, (2 * end - 1) * axis});
    }
    return roots;
}

std::vector<Root> roots_of(const Solid& solid, const Ray& ray) {
    if (solid.points.size() > 2) return polygon_roots(solid, ray);
    return solid.points.size() == 2 ? cone_roots(solid, ray) : sphere_roots(solid, ray);
}

bool same_side(const Crossing& a, const Crossing& b) { return a.solid == b.solid && a.back_face == b.back_face; }
bool tied(const Crossing& a, const Crossing& b) { return b.depth - a.depth < tie * b.depth; }

std::vector<Crossing> each_element_once(std::vector<Crossing> crossings) {
    std::set<Key> seen;
    std::erase_if(crossings, [&](const Crossing& crossing) { return !seen.insert(crossing.key).second; });
    return crossings;
}

/// Casts the rays in and around one pixel.
class PixelCaster {
public:
    PixelCaster(const Model& model, const Lens& lens, const std::vector<Solid>& solids, const Vec2& center)
        : model_(model), lens_(lens), solids_(solids), center_(center) {
        const Ray ray = lens.ray(center[0], center[1]);
        const Vec3 direction = unit(ray.direction);
        for (std::size_t i = 0; i < solids.size(); ++i) {
            const Vec3 aside = cross(solids[i].center - ray.origin, direction);
            if (dot(aside, aside) <= solids[i].reach * solids[i].reach) nearby_.push_back(i);
        }
    }

    [[nodiscard]] PixelTruth truth() const {
        PixelTruth truth{.layers = each_element_once(cast({0, 0}))};
        for (const Crossing& layer : truth.layers) truth.must_cover.insert(layer.key);
        allow_for(cast({0, 0}), truth);
        for (const Vec2& nudge : nudges) allow_for(cast(nudge), truth);
        for (const std::size_t i : nearby_) allow_for_outline(solids_[i], truth);
        truth.all_are_sure &= truth.front_is_sure;
        return truth;
    }

private:
    /// The first drawn point of each solid along a ray, front to back.
    [[nodiscard]] std::vector<Crossing> cast(const Vec2& nudge) const {
        const Ray ray = lens_.ray(center_[0] + nudge[0], center_[1] + nudge[1]);
        std::vector<Crossing> crossings;
        for (const std::size_t i : nearby_) {
            const Shape& shape = model_.shapes[solids_[i].key.shape];
            const bool culls = shape.back_face == BackFace::culled && solids_[i].points.size() > 2;
            Crossing first{.depth = infinity};
            for (const auto& [depth, normal] : roots_of(solids_[i], ray)) {
                const bool back = dot(normal, ray.direction) > 0;
                if (depth > first.depth || !lens_.sees(depth) || (culls && back)) continue;
                if (model_.cuts(shape, at(ray, depth))) continue;
                first = {solids_[i].key, i, depth, depth * length(ray.direction), at(ray, depth), normal, back};
            }
            if (first.depth < infinity) crossings.push_back(first);
        }
        std::ranges::sort(crossings, {}, &Crossing::depth);
        return crossings;
    }

    /// Widens the truth to what another ray of the pixel met.
    static void allow_for(const std::vector<Crossing>& met, PixelTruth& truth) {
        const double front = met.empty() ? infinity : met[0].depth;
        truth.nearest = std::min(truth.nearest, front);
        truth.farthest = std::max(truth.farthest, front < too_near ? infinity : front);

        const bool same_front = met.empty() || truth.layers.empty() ? met.empty() == truth.layers.empty()
                                                                    : same_side(met[0], truth.layers[0]);
        truth.front_is_sure &= same_front && front >= too_near && (met.size() < 2 || !tied(met[0], met[1]));

        const std::vector<Crossing> layers = each_element_once(met);
        truth.all_are_sure &= std::ranges::equal(layers, truth.layers, same_side);
        truth.all_are_sure &= std::ranges::adjacent_find(met, tied) == met.end();

        for (const Crossing& crossing : met) {
            truth.may_cover.insert(crossing.key);
            if (tied(met[0], crossing) || front < too_near) truth.may_own.insert(crossing.key);
        }
        std::erase_if(truth.must_cover, [&](const Key& key) {
            return std::ranges::none_of(met, [&](const Crossing& c) { return c.key == key && c.depth >= too_near; });
        });
    }

    /// A polygon seen edge-on can slip between the rays, and still cover the pixel once its corners are snapped.
    void allow_for_outline(const Solid& solid, PixelTruth& truth) const {
        if (solid.points.size() < 3) return;
        const Ray ray = lens_.ray(center_[0], center_[1]);
        Vec3 from = solid.points.back();
        for (const Vec3& to : solid.points) {
            const Vec3 a = cross(from - ray.origin, unit(ray.direction));
            const Vec3 b = cross(to - ray.origin, unit(ray.direction));
            const double along = std::clamp(dot(a, a - b) / dot(a - b, a - b), 0.0, 1.0);
            const double depth = lens_.project(mix(from, to, along))[2];
            from = to;
            if (depth <= 0 || length(mix(a, b, along)) > border_margin / 2 * lens_.pixel_size(depth)) continue;

            truth.all_are_sure = false;
            truth.may_cover.insert(solid.key);
            truth.must_cover.erase(solid.key);
            if (lens_.project(solid.center)[2] - solid.reach > truth.farthest) continue;
            truth.front_is_sure = false;
            truth.may_own.insert(solid.key);
            truth.nearest = std::min(truth.nearest, depth);
        }
    }

    const Model& model_;
    const Lens& lens_;
    const std::vector<Solid>& solids_;
    Vec2 center_;
    std::vector<std::size_t> nearby_;
};

}  // namespace

Lens::Lens(const Viewpoint& viewpoint)
    : width(viewpoint.width),
      height(viewpoint.height),
      eye_(viewpoint.camera.eye),
      forward_(unit(viewpoint.camera.target - eye_)),
      right_(unit(cross(forward_, viewpoint.camera.up))),
      down_(cross(forward_, right_)),
      center_{width / 2.0, height / 2.0},
      ortho_(viewpoint.camera.ortho.has_value()),
      near_(viewpoint.camera.near_clip.value_or(0)),
      far_(viewpoint.camera.far_clip.value_or(infinity)) {
    const Camera& camera = viewpoint.camera;
    focal_.fill(height / camera.ortho.value_or(2 * std::tan(camera.fov * std::numbers::pi / 360)));
    if (camera.intrinsics) {
        focal_ = {camera.intrinsics->fx, camera.intrinsics->fy};
        center_ = {camera.intrinsics->cx + 0.5, camera.intrinsics->cy + 0.5};
    }
}

Ray Lens::ray(double x, double y) const {
    const Vec3 aside = (x - center_[0]) / focal_[0] * right_ + (y - center_[1]) / focal_[1] * down_;
    return ortho_ ? Ray{eye_ + aside, forward_} : Ray{eye_, forward_ + aside};
}

Vec3 Lens::project(const Vec3& point) const {
    const double depth = dot(point - eye_, forward_);
    const Vec3 scaled = (ortho_ ? 1 : 1 / depth) * (point - eye_);
    return {center_[0] + focal_[0] * dot(scaled, right_), center_[1] + focal_[1] * dot(scaled, down_), depth};
}

double Lens::radius(const Shape& shape, int instance, std::int64_t vertex) const {
    const double radius = shape.radii.empty() ? shape.radius : shape.radii[vertex];
    if (shape.unit == RadiusUnit::world) return radius;
    return radius * pixel_size(project(shape.world(instance, shape.positions[vertex]))[2]);
}

std::vector<PixelTruth> cast_image(const Model& model, const Lens& lens) {
    const std::vector<Solid> solids = solids_of(model, lens);
    std::vector<PixelTruth> image;
    for (int y = 0; y < lens.height; ++y) {
        for (int x = 0; x < lens.width; ++x) {
            image.push_back(PixelCaster(model, lens, solids, {x + 0.5, y + 0.5}).truth());
        }
    }
    return image;
}

}  // namespace pickscope::test
