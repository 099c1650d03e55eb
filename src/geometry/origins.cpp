// Estimates each cluster's feature size from samples, covers the clusters greedily with origins, and then gives each
// vertex the nearest one.
#include "geometry/origins.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <mutex>
#include <numeric>
#include <optional>

#include "base/bits.hpp"
#include "base/parallel.hpp"

namespace pickscope::geometry {
namespace {

/// Distances are measured along the longest axis. That is what float32's rounding follows, and it cannot overflow.
double longest(const glm::dvec3& v) { return std::max({std::abs(v.x), std::abs(v.y), std::abs(v.z)}); }

double farthest_in(const Box& box, const glm::dvec3& from) {
    return std::max(longest(box.min - from), longest(box.max - from));
}

double nearest_in(const Box& box, const glm::dvec3& from) { return longest(glm::clamp(from, box.min, box.max) - from); }

/// The distance between two vertices, or 0 if it tells nothing.
double gap_between(const Clusters& clusters, std::uint32_t first, std::uint32_t second) {
    const glm::dvec3 a = (*clusters.positions)[first];
    const glm::dvec3 b = (*clusters.positions)[second];
    // Positions that differ only in their last bits were meant to be the same.
    return finite(a) && finite(b) && longest(b - a) > 0x1p-44 * longest(a) ? longest(b - a) : 0;
}

/// The size of the primitive at a slot of the order, or the gap from a point to the next. 0 if it tells nothing.
double size_at(const Clusters& clusters, std::size_t slot) {
    if (clusters.stride == 1) {
        const std::size_t other = slot + 1 < clusters.order->size() || slot == 0 ? slot + 1 : slot - 1;
        if (other == clusters.order->size()) return 0;
        return gap_between(clusters, clusters.vertex(slot, 0), clusters.vertex(other, 0));
    }
    double longest_side = 0;
    double shortest_side = infinity;
    for (std::size_t k = 0; k < clusters.stride; ++k) {
        const double side =
            gap_between(clusters, clusters.vertex(slot, k), clusters.vertex(slot, (k + 1) % clusters.stride));
        longest_side = std::max(longest_side, side);
        if (side > 0) shortest_side = std::min(shortest_side, side);
    }
    // A needle that reaches to a stray vertex is no coarser than the mesh that it starts from.
    return std::min(longest_side, 16 * shortest_side);
}

/// The lower median of `length(slot, next_slot)` for `Samples` evenly spread slots from `first` up to `end`, leaving
/// out zeros. Infinite if there is no other.
template <std::size_t Samples, class Length>
double sampled_median(std::size_t first, std::size_t end, const Length& length) {
    const std::size_t samples = std::min(end - first, Samples);
    const auto slot = [&](std::size_t i) { return std::min(first + i * (end - first) / samples, end - 1); };
    std::array<double, Samples> lengths;
    lengths.fill(infinity);
    std::size_t found = 0;
    for (std::size_t i = 0; i < samples; ++i) {
        if (const double one = length(slot(i), slot(i + 1)); one > 0) lengths[found++] = one;
    }
    std::ranges::sort(lengths);
    return lengths[found > 0 ? (found - 1) / 2 : 0];
}

/// Roughly how wide the bulk of the primitives is, or one site of several, whatever lies far outside it.
double bulk_size(const Clusters& clusters) {
    return 4 * sampled_median<16>(0, clusters.order->size(), [&](std::size_t slot, std::size_t next) {
               return gap_between(clusters, clusters.vertex(slot, 0), clusters.vertex(next, 0));
           });
}

/// Chooses origins greedily: one is added wherever none so far is within reach.
class Cover {
public:
    explicit Cover(std::size_t most) : most_(most) {}

    /// Returns false if that would take one too many.
    bool include(const Box& box, double reach) {
        const auto serves = [&](const glm::dvec3& origin) { return farthest_in(box, origin) <= reach; };
        // Clusters come in spatial order, so the origin that served the last one mostly serves this one too.
        if (last_ < points_.size() && serves(points_[last_])) return true;
        last_ = std::ranges::find_if(points_, serves) - points_.begin();
        if (last_ == points_.size()) points_.push_back(box.center());
        return points_.size() <= most_;
    }

    [[nodiscard]] const std::vector<glm::dvec3>& points() const { return points_; }

private:
    std::size_t most_;
    std::vector<glm::dvec3> points_;
    std::size_t last_ = 0;
};

/// Origins within reach of all clusters. Empty if that takes more than `most`.
std::vector<glm::dvec3> cover(const Clusters& clusters, const std::vector<Box>& boxes,
                              const std::vector<double>& feature_sizes, double reach_in_features, std::size_t most) {
    // The finest clusters choose first, since their origins also serve the coarser ones around them.
    Indices finest_first(boxes.size());
    std::iota(finest_first.begin(), finest_first.end(), 0U);
    std::ranges::stable_sort(finest_first, {},
                             [&](std::uint32_t cluster) { return std::ilogb(feature_sizes[cluster]) / 4; });

    Cover cover(most);
    for (const std::uint32_t cluster : finest_first) {
        const double reach = reach_in_features * feature_sizes[cluster];
        bool fits = true;
        if (boxes[cluster].empty()) continue;
        if (farthest_in(boxes[cluster], boxes[cluster].center()) <= reach / 2) {
            fits = cover.include(boxes[cluster], reach);
        } else {
            // It holds an outlier, or ends at one site and goes on at another.
            clusters.for_each_vertex(cluster, [&](std::uint32_t vertex) {
                const glm::dvec3 position = (*clusters.positions)[vertex];
                if (fits && finite(position)) fits = cover.include({position, position}, reach);
            });
        }
        if (!fits) return {};
    }
    return cover.points();
}

/// Gives each vertex its nearest origin, a cluster at a time. Each thread has one of these.
class Assigner {
public:
    Assigner(const Clusters& clusters, Origins& origins)
        : clusters_(clusters), origins_(origins), boxes_(origins.points.size()) {}

    void assign(std::size_t cluster, const Box& box) {
        if (box.empty()) return;
        find_candidates(box);
        if (candidates_.size() > 1) return assign_each(cluster);
        origins_.of_cluster[cluster] = candidates_.front();
        boxes_[candidates_.front()].add(box);
        if (candidates_.front() == 0) return;
        clusters_.for_each_vertex(cluster, [&](std::uint32_t vertex) {
            if (finite((*clusters_.positions)[vertex])) set(vertex, candidates_.front());
        });
    }

    /// Merges this thread's boxes into the result. One thread at a time may call it.
    void add_boxes() const {
        for (std::size_t i = 0; i < boxes_.size(); ++i) origins_.boxes[i].add(boxes_[i]);
        origins_.spanning.add(spanning_);
    }

private:
    /// The origins that may be the nearest for some point of a box.
    void find_candidates(const Box& box) {
        double bound = infinity;
        for (const glm::dvec3& point : origins_.points) bound = std::min(bound, farthest_in(box, point));
        candidates_.clear();
        for (std::size_t i = 0; i < origins_.points.size(); ++i) {
            if (nearest_in(box, origins_.points[i]) <= bound) candidates_.push_back(static_cast<std::uint16_t>(i));
        }
    }

    /// For a cluster that has several candidates: decides for each vertex, and notes the primitives that span origins.
    void assign_each(std::size_t cluster) {
        std::optional<std::uint16_t> shared;
        const auto [first, end] = clusters_.slots(cluster);
        for (std::size_t slot = first; slot < end; ++slot) {
            std::optional<std::uint16_t> own;
            Box box;
            for (std::size_t k = 0; k < clusters_.stride; ++k) {
                const std::uint32_t vertex = clusters_.vertex(slot, k);
                const glm::dvec3 position = (*clusters_.positions)[vertex];
                if (!finite(position)) continue;
                const std::uint16_t nearest = std::ranges::min(
                    candidates_, {}, [&](std::uint16_t i) { return longest(position - origins_.points[i]); });
                set(vertex, nearest);
                boxes_[nearest].add(position);
                box.add(position);
                own = own.value_or(nearest) == nearest ? nearest : Origins::mixed;
                shared = shared.value_or(nearest) == nearest ? nearest : Origins::mixed;
            }
            if (own == Origins::mixed) spanning_.add(box);
        }
        origins_.of_cluster[cluster] = shared.value_or(0);
    }

    /// Other threads write the same word. Those that write the same vertex give it the same origin.
    void set(std::size_t vertex, std::uint32_t origin) {
        base::set_shared(origins_.packed[vertex * origins_.bits / 32], origin << (vertex * origins_.bits % 32));
    }

    const Clusters& clusters_;
    Origins& origins_;
    std::vector<std::uint16_t> candidates_;
    std::vector<Box> boxes_;
    Box spanning_;
};

void assign_vertices(const Clusters& clusters, const std::vector<Box>& boxes, Origins& origins) {
    origins.bits = std::bit_ceil(static_cast<std::uint32_t>(std::bit_width(origins.points.size() - 1)));
    origins.packed.resize((clusters.positions->size() * origins.bits + 31) / 32);
    origins.boxes.resize(origins.points.size());
    origins.of_cluster.resize(boxes.size());
    std::mutex mutex;
    base::parallel_for(boxes.size(), 512, [&](std::size_t begin, std::size_t end) {
        Assigner assigner(clusters, origins);
        for (std::size_t cluster = begin; cluster < end; ++cluster) assigner.assign(cluster, boxes[cluster]);
        const std::lock_guard lock(mutex);
        assigner.add_boxes();
    });
    origins.mixed_clusters = std::ranges::count(origins.of_cluster, Origins::mixed);
}

}  // namespace

std::shared_ptr<const Origins> center_origin(const Box& box) {
    auto origins = std::make_shared<Origins>();
    origins->points = {box.center()};
    origins->boxes = {box};
    return origins;
}

double greatest_stretch(const glm::dmat4& transform) {
    return std::max({glm::length(transform[0]), glm::length(transform[1]), glm::length(transform[2])});
}

std::vector<double> cluster_feature_sizes(const Clusters& clusters) {
    std::vector<double> feature_sizes(clusters.count());
    const double bulk = bulk_size(clusters);
    base::parallel_for(feature_sizes.size(), 1024, [&](std::size_t begin, std::size_t end) {
        for (std::size_t cluster = begin; cluster < end; ++cluster) {
            const auto [first, last] = clusters.slots(cluster);
            const double size = sampled_median<8>(
                first, last, [&](std::size_t slot, std::size_t /*next*/) { return size_at(clusters, slot); });
            // Even a coarse model keeps its origin within 16 of its own widths, so that an outlier costs it few bits.
            feature_sizes[cluster] = size <= bulk ? std::min(size, 16 * bulk / origin_reach) : size;
        }
    });
    // A cluster with no size of its own, such as a pile of no-data points, is placed as exactly as the finest one.
    if (!feature_sizes.empty()) std::ranges::replace(feature_sizes, infinity, std::ranges::min(feature_sizes));
    return feature_sizes;
}

bool center_suffices(const Box& box, double feature_size) {
    return box.empty() || farthest_in(box, box.center()) <= origin_reach * feature_size;
}

std::shared_ptr<const Origins> local_origins(const Clusters& clusters, const std::vector<double>& feature_sizes,
                                             std::size_t most) {
    // Most often the centre resolves even the smallest feature everywhere.
    const Box& bounds = clusters.positions->bounds();
    if (feature_sizes.empty() || center_suffices(bounds, std::ranges::min(feature_sizes))) return center_origin(bounds);

    // It may still do, if the clusters that are far from it are the coarse ones.
    std::vector<Box> boxes(feature_sizes.size());
    std::atomic<bool> center_fails = false;
    base::parallel_for(boxes.size(), 256, [&](std::size_t begin, std::size_t end) {
        for (std::size_t cluster = begin; cluster < end; ++cluster) {
            const Box& box = boxes[cluster] = clusters.bounds(cluster);
            if (!box.empty() && farthest_in(box, bounds.center()) > origin_reach * feature_sizes[cluster])
                center_fails = true;
        }
    });
    if (!center_fails) return center_origin(bounds);

    // Lengthen the reach until `most` origins are enough. The step grows, so that even the whole range of float64 takes
    // few tries.
    auto origins = std::make_shared<Origins>();
    for (int doublings = 0; origins->points.empty(); doublings += 2 + doublings / 4) {
        origins->points = cover(clusters, boxes, feature_sizes, std::ldexp(origin_reach, doublings), most);
    }
    assign_vertices(clusters, boxes, *origins);
    return origins;
}

}  // namespace pickscope::geometry
