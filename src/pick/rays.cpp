// Ray casting on the CPU, for pixels and for the user's own rays. The tracer offers the primitives that a ray may meet,
// and exact intersection in float64 decides among them.
#include "pick/rays.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "base/parallel.hpp"
#include "pick/resolve.hpp"
#include "pick/tracer.hpp"
#include "scene/checks.hpp"
#include "scene/enums.hpp"

namespace pickscope::pick {
namespace {

using geometry::Projection;

constexpr std::size_t rays_per_task = 128;

/// Parameters whose ratio is within this are tied: coincident faces differ by their rounding.
constexpr double tie_ratio = 1 + 1e-13;

/// Calls `cast` for each of a batch's rays. A few, spread over the batch, are cast first on this thread. The trees
/// that they need are then built while the other cores are free to help, and not while those wait for them.
void cast_each(std::size_t count, const std::function<void(std::size_t)>& cast) {
    constexpr std::size_t early_rays = 32;
    const std::size_t stride = (count / early_rays) | 1;
    for (std::size_t i = 0; i < count; i += stride) cast(i);
    base::parallel_for(count, rays_per_task, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            if (i % stride != 0) cast(i);
        }
    });
}

/// A primitive that a ray meets, and where.
struct Candidate {
    PrimitiveRef ref;
    Intersection intersection;
};

/// A tie goes to the later structure, then instance, then primitive.
bool wins_tie(const Candidate& a, const Candidate& b) {
    const auto rank = [](const PrimitiveRef& s) {
        return std::tuple(s.structure->serial, s.instance, s.part, s.primitive);
    };
    return rank(a.ref) > rank(b.ref);
}

/// Keeps the closest of the intersections that it is offered, and lowers `t_max` to it.
struct ClosestHit {
    RayQuery query;
    std::optional<Candidate> candidate;

    void offer(const PrimitiveRef& ref, const std::optional<Intersection>& intersection) {
        if (!intersection) return;
        const Candidate offered{ref, *intersection};
        query.t_max = std::min(query.t_max, intersection->t * tie_ratio);
        if (!candidate || candidate->intersection.t > query.t_max || wins_tie(offered, *candidate)) candidate = offered;
    }
};

std::optional<Candidate> first_surface(const Tracer& tracer, const RayQuery& query) {
    ClosestHit first{query};
    tracer.primitives(first.query,
                      [&](const PrimitiveRef& ref) { first.offer(ref, first_intersection(ref, first.query)); });
    return first.candidate;
}

/// For `RayOptions::bounds_only`: the first instance whose box the ray meets.
std::optional<Hit> first_box(const Tracer& tracer, const RayQuery& query) {
    ClosestHit first{query};
    tracer.instances(first.query, [&](const PrimitiveRef& ref) {
        first.offer(ref, first_intersection(ref, world_box(*ref.structure, *ref.instance), first.query));
    });
    if (!first.candidate) return {};
    const auto& [ref, intersection] = *first.candidate;
    Hit hit{ElementRef{.structure = ref.structure->handle,
                       .instance = ref.instance->number,
                       .kind = ref.structure->first_element(),
                       .index = -1}};
    hit.position = geometry::to_public(intersection.position);
    hit.normal = geometry::to_public(intersection.normal);
    hit.back_face = intersection.back_face;
    hit.distance = hit.depth = intersection.t;
    return hit;
}

/// Every surface along a ray, front to back. A face, sphere, tube or arrow counts once, where it is first met.
std::vector<Candidate> all_surfaces(const Tracer& tracer, const RayQuery& query) {
    std::vector<Candidate> all;
    tracer.primitives(query, [&](const PrimitiveRef& ref) {
        if (const auto intersection = first_intersection(ref, query)) all.push_back({ref, *intersection});
    });

    // Sort by distance, and then each run of ties by the rule that decides the first hit.
    std::ranges::sort(all, {}, [](const Candidate& candidate) { return candidate.intersection.t; });
    for (auto tie = all.begin(); tie != all.end();) {
        const double last = tie->intersection.t * tie_ratio;
        const auto end =
            std::find_if(tie, all.end(), [&](const Candidate& candidate) { return candidate.intersection.t > last; });
        std::sort(tie, end, wins_tie);
        tie = end;
    }

    // Keep the first primitive of each surface.
    std::vector<Candidate> surfaces;
    std::set<std::tuple<const scene::Instance*, const scene::Part*, std::uint32_t>> seen;
    for (const Candidate& candidate : all) {
        const PrimitiveRef& s = candidate.ref;
        if (seen.emplace(s.instance, s.part, s.part->surface_of(s.primitive)).second) surfaces.push_back(candidate);
    }
    return surfaces;
}

// Pixels.

/// Casts the pixels of one view, with one set of options.
class PixelCaster {
public:
    struct PixelHit {
        Pixel pixel;
        Candidate candidate;
    };

    PixelCaster(const Scene& scene, const Projection& projection, const PickOptions& options)
        : tracer_(scene), projection_(projection), options_(options) {
        const int radius = options.radius;
        for (int y = -radius; y <= radius; ++y) {
            for (int x = -radius; x <= radius; ++x) {
                if (squared({x, y}) <= radius * radius) steps_.push_back({x, y});
            }
        }
        std::ranges::stable_sort(steps_, {}, squared);
    }

    /// The nearest pixel within the pick radius that shows something. Of equally near ones, that of the least depth.
    [[nodiscard]] std::optional<PixelHit> find(Pixel asked) const {
        if (!in_image(asked)) return {};
        std::optional<PixelHit> found;
        int found_at = 0;
        for (const Pixel step : steps_) {
            if (found && squared(step) > found_at) break;
            const Pixel pixel{asked.x + step.x, asked.y + step.y};
            const auto candidate = in_image(pixel) ? first_surface(tracer_, query(pixel)) : std::nullopt;
            if (!candidate || (found && candidate->intersection.t * tie_ratio >= found->candidate.intersection.t))
                continue;
            found = {pixel, *candidate};
            found_at = squared(step);
        }
        return found;
    }

    [[nodiscard]] std::vector<Candidate> through(Pixel pixel) const { return all_surfaces(tracer_, query(pixel)); }

    [[nodiscard]] Hit hit(Pixel pixel, const Candidate& candidate) const {
        Hit hit = make_hit(candidate.ref, candidate.intersection, query(pixel).ray, &projection_, options_);
        hit.pixel = pixel;
        return hit;
    }

private:
    static int squared(Pixel step) { return step.x * step.x + step.y * step.y; }

    [[nodiscard]] bool in_image(Pixel pixel) const {
        return pixel.x >= 0 && pixel.y >= 0 && pixel.x < projection_.width && pixel.y < projection_.height;
    }

    [[nodiscard]] RayQuery query(Pixel pixel) const {
        return {.ray = projection_.ray({pixel.x + 0.5, pixel.y + 0.5}),
                .t_min = projection_.near_clip,
                .t_max = projection_.far_clip,
                .projection = &projection_};
    }

    Tracer tracer_;
    Projection projection_;
    PickOptions options_;
    std::vector<Pixel> steps_;  ///< To the pixels within the pick radius: nearest first, then row by row.
};

// The user's rays.

void check(std::span<const Ray> rays, const RayOptions& options) {
    scene::check_enum("element", options.element);
    if (!(options.max_distance >= 0)) base::reject("max_distance: expected at least 0, got {}", options.max_distance);
    for (std::size_t i = 0; i < rays.size(); ++i) {
        const auto require = [&](bool valid, const char* expected, const Vec3& v) {
            if (valid && geometry::finite(geometry::to_glm(v))) return;
            base::reject("ray {}: expected {}, got ({}, {}, {})", i, expected, v[0], v[1], v[2]);
        };
        require(true, "a finite origin", rays[i].origin);
        require(rays[i].direction != Vec3{}, "a finite direction that has a length", rays[i].direction);
    }
}

std::optional<Hit> cast(const Tracer& tracer, const Ray& ray, const RayOptions& options) {
    // Scaling first keeps the squared length of any direction in range.
    const glm::dvec3 direction = geometry::to_glm(ray.direction);
    const double largest = std::abs(std::ranges::max(ray.direction, {}, [](double x) { return std::abs(x); }));
    const RayQuery query{.ray = {geometry::to_glm(ray.origin), glm::normalize(direction / largest)},
                         .t_max = options.max_distance};
    if (options.bounds_only) return first_box(tracer, query);
    const auto candidate = first_surface(tracer, query);
    if (!candidate) return {};
    return make_hit(candidate->ref, candidate->intersection, query.ray, nullptr, {.element = options.element});
}

}  // namespace

std::vector<std::optional<Hit>> cast_pixels(const Scene& scene, const Projection& projection,
                                            std::span<const Pixel> pixels, const PickOptions& options) {
    const PixelCaster caster(scene, projection, options);
    std::vector<std::optional<Hit>> hits(pixels.size());
    cast_each(pixels.size(), [&](std::size_t i) {
        if (const auto found = caster.find(pixels[i])) hits[i] = caster.hit(found->pixel, found->candidate);
    });
    return hits;
}

std::vector<Hit> cast_through(const Scene& scene, const Projection& projection, Pixel pixel,
                              const PickOptions& options) {
    const PixelCaster caster(scene, projection, options);
    std::vector<Hit> hits;
    if (const auto found = caster.find(pixel)) {
        for (const Candidate& candidate : caster.through(found->pixel))
            hits.push_back(caster.hit(found->pixel, candidate));
    }
    return hits;
}

}  // namespace pickscope::pick

namespace pickscope {

std::optional<Hit> Scene::raycast(const Ray& ray, const RayOptions& options) const {
    pick::check({&ray, 1}, options);
    return pick::cast(pick::Tracer(*this), ray, options);
}

std::vector<std::optional<Hit>> Scene::raycast(std::span<const Ray> rays, const RayOptions& options) const {
    pick::check(rays, options);
    const pick::Tracer tracer(*this);
    std::vector<std::optional<Hit>> hits(rays.size());
    pick::cast_each(rays.size(), [&](std::size_t i) { hits[i] = pick::cast(tracer, rays[i], options); });
    return hits;
}

}  // namespace pickscope
