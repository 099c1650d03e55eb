// Sorts primitives and chooses origins. Both are slow, so a changed part keeps as much of its old layout as it can.
#include "render/gpu_scene/layout.hpp"

#include <algorithm>

#include "render/gpu_scene/records.hpp"

namespace pickscope::render {
namespace {

static_assert(cluster_size == geometry::Clusters::size);

/// An origin's number is kept in the low bits of a vertex's radius factor, which may lose this many of its 24.
constexpr std::size_t max_origin_bits = 12;

/// The diameter of a part's spheres or tubes, in its own coordinates. It is rounded to a power of two, and is infinite
/// if one origin suffices, so that few changes of the radius or the transform change the layout.
double radius_feature_of(const scene::StructureState& structure, const scene::Part& part) {
    if (!(part.radius > 0) || part.radius_unit != RadiusUnit::world) return geometry::infinity;
    double stretch = 0;
    for (const scene::Instance& instance : *structure.instances) {
        stretch = std::max(stretch, geometry::greatest_stretch(structure.world_from_local(instance)));
    }
    const double feature_size = std::exp2(std::ceil(std::log2(2 * part.radius / stretch)));
    return geometry::center_suffices(part.bounds(), feature_size) ? geometry::infinity : feature_size;
}

double median_of(std::vector<double> numbers) {
    const auto middle = numbers.begin() + std::ssize(numbers) / 2;
    std::ranges::nth_element(numbers, middle);
    return *middle;
}

/// Sorts the primitives, and returns the feature size of each cluster.
std::vector<double> sort_into_clusters(Layout& layout) {
    layout.order = std::make_shared<geometry::Indices>(
        geometry::spatial_order(*layout.positions, layout.indices.get(), layout.stride));
    std::vector<double> feature_sizes = geometry::cluster_feature_sizes(layout.clusters());
    layout.feature_at_sort = median_of(feature_sizes);
    return feature_sizes;
}

/// Whether points have moved so far among each other that neighbours in the order are no longer neighbours in space.
bool is_shuffled(const Layout& layout, const std::vector<double>& feature_sizes) {
    if (layout.indices) return false;
    return std::isinf(layout.feature_at_sort) || median_of(feature_sizes) > 8 * layout.feature_at_sort;
}

/// Chooses origins that resolve each cluster's feature size, as far as there are bits to number them.
void choose_origins(Layout& layout, std::vector<double> feature_sizes) {
    for (double& feature_size : feature_sizes) feature_size = std::min(feature_size, layout.radius_feature);
    layout.smallest_feature = std::ranges::min(feature_sizes);
    // A sphere's number and its origin's share a word.
    const std::size_t spare_bits = layout.indices ? 32 : 32 - std::bit_width(layout.order->size());
    const std::size_t most = std::size_t{1} << std::min(spare_bits, max_origin_bits);
    layout.origins = geometry::local_origins(layout.clusters(), feature_sizes, most);
}

}  // namespace

Layout lay_out(const scene::StructureState& structure, const scene::Part& part, const Layout& before) {
    Layout layout{.positions = part.positions,
                  .indices = part.indices,
                  .stride = part.vertices_per_primitive(),
                  .radius_feature = radius_feature_of(structure, part)};
    const bool same_count = before.order && before.order->size() == part.size() && before.stride == layout.stride;
    const bool moved = before.positions != layout.positions;
    const bool same_indices = before.indices == layout.indices;
    if (same_count && same_indices && !moved && before.radius_feature == layout.radius_feature) return before;

    // When vertices move, the order is kept unless it no longer gives compact clusters: their bounds just follow. That
    // holds for new indices too, as in a simulation that replaces its mesh at each step.
    std::vector<double> feature_sizes;
    if (same_count && (same_indices || moved)) {
        layout.order = before.order;
        layout.feature_at_sort = before.feature_at_sort;
        feature_sizes = geometry::cluster_feature_sizes(layout.clusters());
    }
    if (feature_sizes.empty() || is_shuffled(layout, feature_sizes)) feature_sizes = sort_into_clusters(layout);
    choose_origins(layout, std::move(feature_sizes));
    return layout;
}

Layout lay_out_posed(const scene::Part& part, const Layout& at_rest) {
    // Find how much the joints may enlarge its features.
    double stretch = part.pose->joints ? 0 : 1;
    if (part.pose->joints) {
        for (const glm::dmat4& joint : *part.pose->joints)
            stretch = std::max(stretch, geometry::greatest_stretch(joint));
    }

    // If one origin resolves them both at rest and in the pose, the device can do the posing.
    Layout layout = at_rest;
    if (!at_rest.origins->is_local() && geometry::center_suffices(part.bounds(), stretch * at_rest.smallest_feature)) {
        layout.positions = nullptr;
        layout.origins = geometry::center_origin(part.bounds());
    } else {
        layout.positions = part.pose->positions();
        choose_origins(layout, geometry::cluster_feature_sizes(layout.clusters()));
    }
    return layout;
}

}  // namespace pickscope::render
