// Estimates the spacing of points from the nearest neighbours of a few probe points, and derives radii and arrow
// lengths from it.
#include "geometry/spacing.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <mutex>
#include <numbers>

#include "base/parallel.hpp"

namespace pickscope::geometry {
namespace {

constexpr std::size_t max_probes = 64;  // A set of probes is the bits of one word.
constexpr std::size_t coarse_count = 4096;
constexpr std::size_t neighbour_count = 8;

/// The radius for something that has no size of its own, such as one point.
constexpr double sizeless_radius = 0.01;

double positive_or(double value, double fallback) { return value > 0 && std::isfinite(value) ? value : fallback; }

/// Sample i of `samples` from `count` items: one from each equal run, at a scrambled place so as not to fall in step
/// with a grid's rows.
std::size_t sample_index(std::size_t i, std::size_t samples, std::size_t count) {
    const std::size_t begin = i * count / samples;
    const std::size_t end = (i + 1) * count / samples;
    return begin + ((i + 1) * 0x9E3779B97F4A7C15ULL >> 32) % (end - begin);
}

/// A point, and the least squared distances from it to the points offered so far. Its own copies do not count.
struct Probe {
    glm::dvec3 position;
    std::array<double, neighbour_count> nearest{};
    std::size_t found = 0;

    void offer(const glm::dvec3& point) { offer(glm::dot(point - position, point - position)); }

    void offer(double squared) {
        if (found == neighbour_count ? squared >= nearest.back() : std::isinf(squared)) return;
        if (squared == 0) return;
        found = std::min(found + 1, neighbour_count);
        std::size_t i = found - 1;
        for (; i > 0 && nearest[i - 1] > squared; --i) nearest[i] = nearest[i - 1];
        nearest[i] = squared;
    }

    /// The side of the square that each neighbour has, of the disc that holds them all.
    [[nodiscard]] double spacing() const {
        return found == 0 ? 0 : std::sqrt(std::numbers::pi * nearest[found - 1] / static_cast<double>(found));
    }
};

/// The distance that holds all of a probe's neighbours, for a spacing of 1.
const double reach_per_spacing = std::sqrt(neighbour_count / std::numbers::pi);

template <class Measure>
double median(const std::vector<Probe>& probes, const Measure& measure) {
    std::vector<double> values(probes.size());
    std::transform(probes.begin(), probes.end(), values.begin(), measure);
    double* middle = &values[values.size() / 2];
    std::nth_element(values.data(), middle, values.data() + values.size());
    return *middle;
}

/// Offers each probe all positions within `reach` of it, in one pass: a hashed grid tells which probes are near.
void offer_nearby(const Positions& positions, double reach, std::vector<Probe>& probes) {
    constexpr int slot_bits = 14;
    const glm::dvec3 origin = positions.bounds().min - reach;
    const double cells_per_unit = 1 / (2 * reach);
    const auto slot_of = [&](const glm::dvec3& p) {
        constexpr double last_cell = 1e18;
        std::uint64_t hash = 0;
        for (int axis = 0; axis < 3; ++axis) {
            const double cell = std::min(last_cell, (p[axis] - origin[axis]) * cells_per_unit);
            hash = (hash + static_cast<std::int64_t>(cell)) * 0x9E3779B97F4A7C15ULL;
        }
        return hash >> (64 - slot_bits);
    };

    std::vector<std::uint64_t> nearby(1 << slot_bits);
    for (std::size_t i = 0; i < probes.size(); ++i) {
        const Box around = Box{probes[i].position, probes[i].position}.grown(reach);
        for (int corner = 0; corner < 8; ++corner) nearby[slot_of(around.corner(corner))] |= std::uint64_t{1} << i;
    }

    const std::vector<Probe> blank = probes;
    std::mutex mutex;
    base::parallel_for(positions.size(), 1 << 16, [&](std::size_t begin, std::size_t end) {
        std::vector<Probe> own = blank;
        for (std::size_t i = begin; i < end; ++i) {
            const glm::dvec3 p = positions[i];
            if (!finite(p)) continue;
            for (std::uint64_t set = nearby[slot_of(p)]; set != 0; set &= set - 1) own[std::countr_zero(set)].offer(p);
        }
        const std::lock_guard lock(mutex);
        for (std::size_t i = 0; i < probes.size(); ++i) {
            for (std::size_t k = 0; k < own[i].found; ++k) probes[i].offer(own[i].nearest[k]);
        }
    });
}

/// Up to `coarse_count` finite positions from all over the array, and the share of the array that they stand for.
std::pair<std::vector<glm::dvec3>, double> coarse_sample(const Positions& positions) {
    std::vector<glm::dvec3> points;
    // Where most are not finite, as in a depth image of a small object, look again more closely.
    for (std::size_t samples = std::min(positions.size(), coarse_count);;
         samples = std::min(positions.size(), 8 * samples)) {
        points.clear();
        for (std::size_t i = 0; i < samples; ++i) {
            const glm::dvec3 p = positions[sample_index(i, samples, positions.size())];
            if (finite(p)) points.push_back(p);
        }
        if (samples == positions.size() || points.size() >= coarse_count / 8) {
            return {std::move(points), static_cast<double>(samples) / static_cast<double>(positions.size())};
        }
    }
}

}  // namespace

double point_spacing(const Positions& positions) {
    if (positions.bounds().diagonal() == 0) return 0;

    // Measure the spacing within a coarse sample. For a small set, that is all of it.
    const auto [coarse, share] = coarse_sample(positions);
    std::vector<Probe> probes(std::min(coarse.size(), max_probes));
    for (std::size_t i = 0; i < probes.size(); ++i) {
        probes[i].position = coarse[sample_index(i, probes.size(), coarse.size())];
        for (const glm::dvec3& point : coarse) probes[i].offer(point);
    }
    const double coarse_spacing = median(probes, [](const Probe& probe) { return probe.spacing(); });
    if (share == 1 || coarse_spacing == 0) return coarse_spacing;

    // Search the full set near the probes. It is denser than the sample, and least so if it fills a volume, where the
    // spacing shrinks by the cube root of the share. That limits how far the search must reach.
    const double limit = coarse_spacing * std::min(1.0, 1.3 * std::cbrt(share));
    for (Probe& probe : probes) probe.found = 0;
    offer_nearby(positions, limit * reach_per_spacing, probes);
    return median(probes, [&](const Probe& probe) {
        return probe.found == neighbour_count ? std::min(probe.spacing(), limit) : limit;
    });
}

double suitable_point_radius(const Positions& positions) {
    // Spheres on a square grid touch at 0.5 and close the last gap at 0.71. Sparse points are no surface: keep them
    // small.
    const double largest = positive_or(0.012 * positions.bounds().diagonal(), sizeless_radius);
    return std::min(positive_or(0.68 * point_spacing(positions), largest), largest);
}

double suitable_curve_radius(const Positions& positions, const Indices& segments) {
    const std::size_t count = segments.size() / 2;
    const std::size_t samples = std::min(count, coarse_count);
    double sampled_length = 0;
    for (std::size_t i = 0; i < samples; ++i) {
        const std::size_t segment = sample_index(i, samples, count);
        const glm::dvec3 along = positions[segments[2 * segment + 1]] - positions[segments[2 * segment]];
        sampled_length += positive_or(glm::length(along), 0);
    }
    if (sampled_length == 0) return suitable_point_radius(positions);

    // Seen from afar, the tubes cover their length times their width: a bounded share of the picture.
    const double length = sampled_length * static_cast<double>(count) / static_cast<double>(samples);
    const double extent = positions.bounds().diagonal();
    return positive_or(extent * std::clamp(0.25 * extent / length, 0.0002, 0.004), sizeless_radius);
}

double suitable_arrow_length(const Positions& bases, double extent, double reach) {
    const double longest = positive_or(0.15 * extent, 10 * sizeless_radius);
    // Where the elements are too fine to see, the arrows still must not be.
    return std::clamp(positive_or(reach * point_spacing(bases), longest), longest / 15, longest);
}

double typical_stretch(const glm::dmat4& transform) {
    const double x = glm::length(glm::dvec3(transform[0]));
    const double y = glm::length(glm::dvec3(transform[1]));
    const double z = glm::length(glm::dvec3(transform[2]));
    return positive_or(std::clamp(z, std::min(x, y), std::max(x, y)), positive_or(std::max({x, y, z}), 1));
}

}  // namespace pickscope::geometry
