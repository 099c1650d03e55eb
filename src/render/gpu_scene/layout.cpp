#include "render/gpu_scene/layout.hpp"

#include <algorithm>

#include "render/gpu_scene/records.hpp"

namespace pickscope::render {
namespace {

static_assert(cluster_size == geometry::Clusters::size);

/// A vertex's radius factor gives up as many of its 24 bits.
constexpr std::size_t max_origin_bits = 12;

/// The detail that a part's radius asks for, in its own coordinates. It is a power of two, and infinite where one
/// origin serves, so that few changes of the radius or the transform change the layout.
double radius_detail_of(const scene::StructureState& structure, const scene::Part& part) {
    if (!(part.radius > 0) || part.radius_unit != RadiusUnit::world) return geometry::infinity;
    double stretch = 0;
    for (const scene::Instance& instance : *structure.instances) {
        stretch = std::max(stretch, geometry::greatest_stretch(structure.world_from_local(instance)));
    }
    const double detail = std::exp2(std::ceil(std::log2(2 * part.radius / stretch)));
    return geometry::center_serves(part.bounds(), detail) ? geometry::infinity : detail;
}

double median_of(std::vector<double> numbers) {
    const auto middle = numbers.begin() + std::ssize(numbers) / 2;
    std::ranges::nth_element(numbers, middle);
    return *middle;
}

/// Returns the clusters' details.
std::vector<double> sort(Layout& layout) {
    layout.order = std::make_shared<geometry::Indices>(
        geometry::spatial_order(*layout.positions, layout.indices.get(), layout.stride));
    std::vector<double> details = geometry::cluster_details(layout.clusters());
    layout.sorted_detail = median_of(details);
    return details;
}

/// Whether points have moved so far among each other that neighbours in the order are no longer neighbours in space.
bool is_shuffled(const Layout& layout, const std::vector<double>& details) {
    if (layout.indices) return false;
    return std::isinf(layout.sorted_detail) || median_of(details) > 8 * layout.sorted_detail;
}

void choose_origins(Layout& layout, std::vector<double> details) {
    for (double& detail : details) detail = std::min(detail, layout.radius_detail);
    layout.finest_detail = std::ranges::min(details);
    // A sphere's number and its origin's share a word.
    const std::size_t spare_bits = layout.indices ? 32 : 32 - std::bit_width(layout.order->size());
    const std::size_t most = std::size_t{1} << std::min(spare_bits, max_origin_bits);
    layout.origins = geometry::local_origins(layout.clusters(), details, most);
}

}  // namespace

Layout lay_out(const scene::StructureState& structure, const scene::Part& part, const Layout& before) {
    Layout layout{.positions = part.positions,
                  .indices = part.indices,
                  .stride = part.vertices_per_primitive(),
                  .radius_detail = radius_detail_of(structure, part)};
    const bool same_count = before.order && before.order->size() == part.size() && before.stride == layout.stride;
    const bool moved = before.positions != layout.positions;
    const bool same_indices = before.indices == layout.indices;
    if (same_count && same_indices && !moved && before.radius_detail == layout.radius_detail) return before;

    // Moving vertices keeps the clusters: their bounds follow, and the indices need no upload.
    std::vector<double> details;
    if (same_count && (same_indices || moved)) {
        layout.order = before.order;
        layout.sorted_detail = before.sorted_detail;
        details = geometry::cluster_details(layout.clusters());
    }
    if (details.empty() || is_shuffled(layout, details)) details = sort(layout);
    choose_origins(layout, std::move(details));
    return layout;
}

Layout lay_out_posed(const scene::Part& part, const Layout& at_rest) {
    double stretch = part.pose->joints ? 0 : 1;
    if (part.pose->joints) {
        for (const glm::dmat4& joint : *part.pose->joints)
            stretch = std::max(stretch, geometry::greatest_stretch(joint));
    }
    Layout layout = at_rest;
    if (!at_rest.origins->is_local() && geometry::center_serves(part.bounds(), stretch * at_rest.finest_detail)) {
        layout.positions = nullptr;
        layout.origins = geometry::center_origin(part.bounds());
    } else {
        layout.positions = part.pose->positions();
        choose_origins(layout, geometry::cluster_details(layout.clusters()));
    }
    return layout;
}

}  // namespace pickscope::render
