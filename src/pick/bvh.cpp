// Morton codes give the tree its shape. The boxes are then fitted, rounded outward, and are tested with a bound on
// every rounding error, so that the walk never misses an item.
#include "pick/bvh.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <tuple>

#include "base/memory.hpp"
#include "base/parallel.hpp"
#include "geometry/morton.hpp"

namespace pickscope::pick {
namespace {

using Node = Bvh::Node;

constexpr unsigned leaf_size = 4;
constexpr unsigned max_depth = 192;
constexpr std::size_t grain = 1 << 13;

// Building.

/// Makes the nodes of a linear BVH (Lauterbach et al., 2009): the items are sorted by the Morton codes of their
/// centres, and a node's items are split where the highest bit that differs among them changes.
class Splitter {
public:
    Splitter(const std::vector<glm::vec3>& centers, std::vector<Node>& nodes, std::vector<std::uint32_t>& order)
        : centers_(centers), nodes_(nodes), order_(order), codes_(base::large_vector<std::uint32_t>(order.size())) {}

    /// Makes node `index` the root of a tree over the entries of the order from `begin` to `end`.
    void split(std::size_t index, std::uint32_t begin, std::uint32_t end, unsigned depth) {
        if (end - begin <= leaf_size) {
            nodes_[index] = {.first = begin, .count = end - begin};
            return;
        }
        // Items that share a code get a finer grid: at the root, where all codes are 0, and wherever they crowd.
        // A grid adds up to 30 levels and halving up to 32, for which room must be left.
        if (codes_[begin] == codes_[end - 1] && depth + 30 + 32 <= max_depth) sort_in_own_grid(begin, end);

        std::uint32_t middle = begin + (end - begin) / 2;
        if (const std::uint32_t bit = std::bit_floor(codes_[begin] ^ codes_[end - 1]); bit != 0) {
            const auto is_low = [&](std::uint32_t code) { return (code & bit) == 0; };
            middle = std::partition_point(&codes_[begin], &codes_[end - 1], is_low) - codes_.data();
        }
        const std::size_t children = nodes_.size();
        nodes_[index].first = children;
        nodes_.resize(children + 2);
        split(children, begin, middle, depth + 1);
        split(children + 1, middle, end, depth + 1);
    }

private:
    void sort_in_own_grid(std::uint32_t begin, std::uint32_t end) {
        const std::span numbers(&order_[begin], end - begin);
        const std::span codes(&codes_[begin], end - begin);
        glm::vec3 low = centers_[numbers[0]];
        glm::vec3 high = low;
        for (const std::uint32_t item : numbers) {
            low = glm::min(low, centers_[item]);
            high = glm::max(high, centers_[item]);
        }
        if (low == high) return;

        const geometry::MortonGrid grid({low, high});
        base::parallel_for(codes.size(), grain, [&](std::size_t first, std::size_t last) {
            for (std::size_t i = first; i < last; ++i) codes[i] = grid.code(centers_[numbers[i]]);
        });
        const auto entries = geometry::sort_by_code(codes, numbers.data());
        for (std::size_t i = 0; i < codes.size(); ++i) {
            codes[i] = entries[i].code();
            numbers[i] = entries[i].number();
        }
    }

    const std::vector<glm::vec3>& centers_;
    std::vector<Node>& nodes_;
    std::vector<std::uint32_t>& order_;
    std::vector<std::uint32_t> codes_;  ///< Of each entry of the order.
};

/// Float32 numbers that are no less than these.
glm::vec3 round_up(const glm::dvec3& v) { return {v + glm::abs(v) * 0x1p-23 + 1e-30}; }

double longest(const glm::dvec3& v) { return std::max({std::abs(v.x), std::abs(v.y), std::abs(v.z)}); }

double area(const Node& node) {
    const glm::dvec3 size = glm::max(node.max - node.min, 0.0F);
    return size.x * size.y + size.y * size.z + size.z * size.x;
}

// Walking.

/// A ray against the boxes of one placed tree, by separating axes: three that are square to the ray and to an edge of
/// the boxes, then the ray's own parameter. Each is linear in the tree's coordinates, so nothing is inverted.
class RayBoxTest {
public:
    /// A point p of the tree lies at `center + edges * p`. `magnitude` bounds the numbers that went into `center`.
    RayBoxTest(const geometry::Line& ray, const glm::dmat3& edges, const glm::dvec3& center, double magnitude,
               double radius_scale) {
        const double speed = glm::length(ray.direction);
        const double rounding = 1e-14 * (magnitude + glm::length(ray.origin));
        // A point's coordinate along axis i, from the ray's origin, is `offset_[i]` plus twice `gain_[j][i]` times its
        // coordinate j in the tree. Along the first three axes the whole ray is at 0. The fourth gives its parameter.
        for (int i = 0; i < 4; ++i) {
            const glm::dvec3 axis = i < 3 ? glm::cross(edges[i], ray.direction) : ray.direction / (speed * speed);
            for (int j = 0; j < 3; ++j) gain_[j][i] = glm::dot(axis, edges[j]) / 2;
            offset_[i] = glm::dot(axis, center - ray.origin);
            radius_gain_[i] = radius_scale * glm::length(axis);
            const double axis_scale = i < 3 ? glm::length(edges[i]) * speed : 1 / speed;
            slack_[i] = rounding * axis_scale;
            for (int j = 0; j < 3; ++j) gain_error_[i] += 1e-14 * glm::length(edges[j]) * axis_scale;
        }
        for (int j = 0; j < 3; ++j) spread_[j] = glm::abs(gain_[j]);
    }

    /// A parameter before which the ray meets nothing in a node. NaN if it meets nothing from `t_min` on.
    [[nodiscard]] double entry(const Node& node, double t_min) const {
        // Along each axis the node covers `middle`, give or take `reach`: half its size, its radius, and the rounding.
        const glm::dvec3 sum = glm::dvec3(node.max) + glm::dvec3(node.min);
        const glm::dvec3 size = glm::dvec3(node.max) - glm::dvec3(node.min);
        const glm::dvec4 middle = offset_ + gain_[0] * sum.x + gain_[1] * sum.y + gain_[2] * sum.z;
        const double extent = std::abs(sum.x) + std::abs(sum.y) + std::abs(sum.z) + size.x + size.y + size.z;
        const glm::dvec4 reach = slack_ + gain_error_ * extent + spread_[0] * size.x + spread_[1] * size.y +
                                 spread_[2] * size.z + radius_gain_ * double{node.radius};
        const bool met = std::abs(middle.x) <= reach.x && std::abs(middle.y) <= reach.y &&
                         std::abs(middle.z) <= reach.z && middle.w + reach.w >= t_min;
        return met ? middle.w - reach.w : std::numeric_limits<double>::quiet_NaN();
    }

private:
    std::array<glm::dvec4, 3> gain_;
    std::array<glm::dvec4, 3> spread_;
    glm::dvec4 offset_;
    glm::dvec4 radius_gain_;
    glm::dvec4 slack_;          ///< For rounding in `offset_`.
    glm::dvec4 gain_error_{0};  ///< For rounding in `gain_`, which grows with the coordinates of a node.
};

/// The median of some items' centres along each axis, and the median distance of those from it. Unlike the bounds they
/// ignore outliers, which would leave float32 no digits to tell the other items apart.
std::pair<glm::dvec3, double> bulk_of(const Bvh::Items& items) {
    const std::size_t samples = std::min<std::size_t>(items.count, 63);
    std::vector<glm::dvec3> centers;
    for (std::size_t i = 0; i < samples; ++i) {
        const geometry::Box box = items.at(static_cast<std::uint32_t>(i * items.count / samples)).box;
        if (!box.empty()) centers.push_back(box.center());
    }
    if (centers.empty()) return {items.bounds.center(), 0};
    const auto median_by = [&](const auto& key) {
        const auto middle = centers.begin() + std::ssize(centers) / 2;
        std::ranges::nth_element(centers, middle, {}, key);
        return key(*middle);
    };
    glm::dvec3 origin;
    for (int axis = 0; axis < 3; ++axis) origin[axis] = median_by([&](const glm::dvec3& p) { return p[axis]; });
    return {origin, median_by([&](const glm::dvec3& p) { return longest(p / 2.0 - origin / 2.0); })};
}

}  // namespace

Bvh::Bvh(const Items& items, const Bvh* earlier) {
    // The unit is the bulk's size, unless an outlier would then be past the range of float32.
    const double half_width = items.bounds.empty() ? 0 : longest(items.bounds.max / 2.0 - items.bounds.min / 2.0);
    std::tie(origin_, scale_) = bulk_of(items);
    scale_ = scale_ > 0 ? std::max(scale_, 1e-36 * half_width) : half_width > 0 ? half_width : 1;
    if (items.count == 0) return;

    // Refit the earlier shape, and keep it unless rays would take over three times the work that they did at first.
    if (earlier && earlier->order_.size() == items.count) {
        nodes_ = earlier->nodes_;
        order_ = earlier->order_;
        built_cost_ = earlier->built_cost_;
        if (fit(items) <= 3 * built_cost_) return;
    }
    build(items);
    built_cost_ = fit(items);
}

void Bvh::build(const Items& items) {
    // The centres decide only the tree's shape, so float32 will do. An empty item keeps a place, for a refit may fill
    // it.
    std::vector<glm::vec3> centers = base::large_vector<glm::vec3>(items.count);
    base::parallel_for(items.count, grain, [&](std::size_t begin, std::size_t end) {
        for (std::uint32_t i = begin; i < end; ++i) {
            const geometry::Box box = items.at(i).box;
            if (!box.empty()) centers[i] = glm::clamp((box.center() - origin_) / scale_, -1e9, 1e9);
        }
    });
    order_ = base::large_vector<std::uint32_t>(items.count);
    std::iota(order_.begin(), order_.end(), 0U);
    nodes_.clear();
    base::reserve_large(nodes_, items.count);  // A leaf mostly has over two items. Pages that stay unused cost nothing.
    nodes_.emplace_back();
    Splitter(centers, nodes_, order_).split(0, 0, items.count, 0);
}

double Bvh::fit(const Items& items) {
    // Fit the leaves to their items.
    const auto fit_leaf = [&](Node& leaf) {
        Item all;
        for (std::uint32_t i = leaf.first; i < leaf.first + leaf.count; ++i) {
            const Item item = items.at(order_[i]);
            all.box.add(item.box);
            all.radius = std::max(all.radius, item.radius);
        }
        leaf = {.first = leaf.first, .count = leaf.count};
        if (all.box.empty()) return;
        leaf.min = -round_up((origin_ - all.box.min) / scale_);
        leaf.max = round_up((all.box.max - origin_) / scale_);
        leaf.radius = static_cast<float>(all.radius * (1 + 0x1p-23));
    };
    base::parallel_for(nodes_.size(), grain, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            if (nodes_[i].count > 0) fit_leaf(nodes_[i]);
        }
    });

    // Children come after their parents, so going backward fits the inner nodes from the bottom up.
    double total = 0;
    for (auto node = nodes_.rbegin(); node != nodes_.rend(); ++node) {
        if (node->count == 0) {
            const Node& left = nodes_[node->first];
            const Node& right = nodes_[node->first + 1];
            node->min = glm::min(left.min, right.min);
            node->max = glm::max(left.max, right.max);
            node->radius = std::max(left.radius, right.radius);
        }
        total += area(*node);
    }
    return total > 0 ? total / area(nodes_[0]) : 0;
}

void Bvh::trace(const RayQuery& query, const glm::dmat4& world_from_local, double radius_scale,
                const std::function<void(std::uint32_t)>& visit) const {
    if (nodes_.empty()) return;
    const glm::dmat3 linear(world_from_local);
    double magnitude = glm::length(glm::dvec3(world_from_local[3]));
    for (int i = 0; i < 3; ++i) magnitude += glm::length(linear[i]) * (std::abs(origin_[i]) + scale_);
    const RayBoxTest test(query.ray, linear * scale_, geometry::transform_point(world_from_local, origin_), magnitude,
                          radius_scale);

    struct Pending {
        const Node* node;
        double entry;
    };
    const auto pending = [&](std::uint32_t i) { return Pending{&nodes_[i], test.entry(nodes_[i], query.t_min)}; };
    std::array<Pending, max_depth + 2> stack;
    std::size_t size = 0;
    const auto push = [&](const Pending& next) {
        if (next.entry <= query.t_max) stack[size++] = next;
    };

    // Walk depth first, the nearer child first. A visit may lower `t_max`, so a node is tested again when it is popped.
    push(pending(0));
    while (size > 0) {
        const auto [node, entry] = stack[--size];
        if (entry > query.t_max) continue;
        if (node->count > 0) {
            for (std::uint32_t i = 0; i < node->count; ++i) visit(order_[node->first + i]);
            continue;
        }
        const Pending left = pending(node->first);
        const Pending right = pending(node->first + 1);
        const bool left_first = left.entry < right.entry;
        push(left_first ? right : left);
        push(left_first ? left : right);
    }
}

}  // namespace pickscope::pick
