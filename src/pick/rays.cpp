// Rays on the CPU: the trees offer primitives, and float64 decides among them.
#include "pick/rays.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "base/parallel.hpp"
#include "pick/tracer.hpp"
#include "scene/checks.hpp"
#include "scene/enums.hpp"

namespace pickscope::pick {
namespace {

using geometry::Projection;

constexpr std::size_t rays_per_task = 128;

/// Parameters whose ratio is within this are tied: coincident faces differ by their rounding.
constexpr double tie_ratio = 1 + 1e-13;

/// Calls `cast` for each of a batch's rays. A few scouts, spread over the batch, go ahead alone: a large tree is then
/// mostly first needed while the other cores are free to build it, not while they wait for it.
void cast_each(std::size_t count, const std::function<void(std::size_t)>& cast) {
    constexpr std::size_t scouts = 32;
    const std::size_t stride = (count / scouts) | 1;
    for (std::size_t i = 0; i < count; i += stride) cast(i);
    base::parallel_for(count, rays_per_task, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            if (i % stride != 0) cast(i);
        }
    });
}

struct Meeting {
    Sample sample;
    Contact contact;
};

/// A tie goes to the later structure, then instance, then primitive.
bool wins_tie(const Meeting& a, const Meeting& b) {
    const auto rank = [](const Sample& s) { return std::tuple(s.structure->serial, s.instance, s.part, s.primitive); };
    return rank(a.sample) > rank(b.sample);
}

/// Keeps the first of the contacts along a probe, and shortens the probe to it.
struct First {
    Probe probe;
    std::optional<Meeting> meeting;

    void offer(const Sample& sample, const std::optional<Contact>& contact) {
        if (!contact) return;
        const Meeting offered{sample, *contact};
        probe.t_max = std::min(probe.t_max, contact->t * tie_ratio);
        if (!meeting || meeting->contact.t > probe.t_max || wins_tie(offered, *meeting)) meeting = offered;
    }
};

std::optional<Meeting> first_surface(const Tracer& tracer, const Probe& probe) {
    First first{probe};
    tracer.primitives(first.probe, [&](const Sample& sample) { first.offer(sample, meet(sample, first.probe)); });
    return first.meeting;
}

std::optional<Hit> first_box(const Tracer& tracer, const Probe& probe) {
    First first{probe};
    tracer.instances(first.probe, [&](const Sample& sample) {
        first.offer(sample, meet(sample, world_box(*sample.structure, *sample.instance), first.probe));
    });
    if (!first.meeting) return {};
    const auto& [sample, contact] = *first.meeting;
    Hit hit{{sample.structure->handle, sample.instance->number, sample.structure->first_element(), -1}};
    hit.position = geometry::to_public(contact.position);
    hit.normal = geometry::to_public(contact.normal);
    hit.back_face = contact.back_face;
    hit.distance = hit.depth = contact.t;
    return hit;
}

/// Every surface along a probe, front to back. A face, sphere, tube or arrow counts once, where it is first met.
std::vector<Meeting> all_surfaces(const Tracer& tracer, const Probe& probe) {
    std::vector<Meeting> all;
    tracer.primitives(probe, [&](const Sample& sample) {
        if (const auto contact = meet(sample, probe)) all.push_back({sample, *contact});
    });
    std::ranges::sort(all, {}, [](const Meeting& meeting) { return meeting.contact.t; });
    for (auto tie = all.begin(); tie != all.end();) {
        const double last = tie->contact.t * tie_ratio;
        const auto end = std::find_if(tie, all.end(), [&](const Meeting& meeting) { return meeting.contact.t > last; });
        std::sort(tie, end, wins_tie);
        tie = end;
    }

    std::vector<Meeting> surfaces;
    std::set<std::tuple<const scene::Instance*, const scene::Part*, std::uint32_t>> seen;
    for (const Meeting& meeting : all) {
        const Sample& s = meeting.sample;
        const auto& split = s.structure->mesh_of(*s.part).triangulation;
        const std::uint32_t surface = s.part->arrows ? s.primitive / 2
                                      : split        ? split->faces[s.primitive]
                                                     : s.primitive;
        if (seen.emplace(s.instance, s.part, surface).second) surfaces.push_back(meeting);
    }
    return surfaces;
}

// Pixels.

/// Casts the pixels of one view, with one set of options.
class PixelCaster {
public:
    struct Found {
        Pixel pixel;
        Meeting meeting;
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

    /// The pixel that answers for one that is asked, and what it shows.
    [[nodiscard]] std::optional<Found> find(Pixel asked) const {
        if (!in_image(asked)) return {};
        std::optional<Found> found;
        int found_at = 0;
        for (const Pixel step : steps_) {
            if (found && squared(step) > found_at) break;
            const Pixel pixel{asked.x + step.x, asked.y + step.y};
            const auto meeting = in_image(pixel) ? first_surface(tracer_, probe(pixel)) : std::nullopt;
            if (!meeting || (found && meeting->contact.t * tie_ratio >= found->meeting.contact.t)) continue;
            found = {pixel, *meeting};
            found_at = squared(step);
        }
        return found;
    }

    [[nodiscard]] std::vector<Meeting> through(Pixel pixel) const { return all_surfaces(tracer_, probe(pixel)); }

    [[nodiscard]] Hit hit(Pixel pixel, const Meeting& meeting) const {
        Hit hit = make_hit(meeting.sample, meeting.contact, probe(pixel).ray, &projection_, options_);
        hit.pixel = pixel;
        return hit;
    }

private:
    static int squared(Pixel step) { return step.x * step.x + step.y * step.y; }

    [[nodiscard]] bool in_image(Pixel pixel) const {
        return pixel.x >= 0 && pixel.y >= 0 && pixel.x < projection_.width && pixel.y < projection_.height;
    }

    [[nodiscard]] Probe probe(Pixel pixel) const {
        return {projection_.ray({pixel.x + 0.5, pixel.y + 0.5}), projection_.near_clip, projection_.far_clip,
                &projection_};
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
    const Probe probe{.ray = {geometry::to_glm(ray.origin), glm::normalize(direction / largest)},
                      .t_max = options.max_distance};
    if (options.bounds_only) return first_box(tracer, probe);
    const auto meeting = first_surface(tracer, probe);
    if (!meeting) return {};
    return make_hit(meeting->sample, meeting->contact, probe.ray, nullptr, {.element = options.element});
}

}  // namespace

std::vector<std::optional<Hit>> cast_pixels(const Scene& scene, const Projection& projection,
                                            std::span<const Pixel> pixels, const PickOptions& options) {
    const PixelCaster caster(scene, projection, options);
    std::vector<std::optional<Hit>> hits(pixels.size());
    cast_each(pixels.size(), [&](std::size_t i) {
        if (const auto found = caster.find(pixels[i])) hits[i] = caster.hit(found->pixel, found->meeting);
    });
    return hits;
}

std::vector<Hit> cast_through(const Scene& scene, const Projection& projection, Pixel pixel,
                              const PickOptions& options) {
    const PixelCaster caster(scene, projection, options);
    std::vector<Hit> hits;
    if (const auto found = caster.find(pixel)) {
        for (const Meeting& meeting : caster.through(found->pixel)) hits.push_back(caster.hit(found->pixel, meeting));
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
