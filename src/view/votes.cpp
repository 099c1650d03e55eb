// `vote_labels`: carries labels from images onto a structure's elements. It draws the maps of each image's viewpoint,
// and each labelled pixel then votes for the element that it shows.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <pickscope/error.hpp>
#include <pickscope/tools.hpp>
#include <pickscope/view.hpp>
#include <utility>

#include "base/parallel.hpp"
#include "geometry/distances.hpp"
#include "pick/pixel_array.hpp"
#include "scene/access.hpp"
#include "scene/checks.hpp"
#include "scene/lowering.hpp"
#include "view/node.hpp"

namespace pickscope {
namespace {

using geometry::Projection;
using scene::no_element;

/// Counts the votes. Most elements only ever get one label, so each one's first is counted in an array, and any others
/// in a map.
class Tally {
public:
    explicit Tally(std::size_t elements)
        : first_{std::vector<std::int64_t>(elements, -1), std::vector<std::int64_t>(elements),
                 std::vector<std::int64_t>(elements)} {}

    void add(std::uint32_t element, std::int64_t label) {
        if (first_.total[element]++ == 0) first_.labels[element] = label;
        ++(first_.labels[element] == label ? first_.votes[element] : others_[{element, label}]);
    }

    [[nodiscard]] LabelVotes outcome() && {
        for (const auto& [key, votes] : others_) {
            const auto [element, label] = key;
            if (std::pair(votes, -label) > std::pair(first_.votes[element], -first_.labels[element])) {
                first_.labels[element] = label;
                first_.votes[element] = votes;
            }
        }
        return std::move(first_);
    }

private:
    LabelVotes first_;
    std::map<std::pair<std::uint32_t, std::int64_t>, std::int64_t> others_;
};

/// Finds in maps the element that a pick of one kind would return on one structure.
class ElementFinder {
public:
    ElementFinder(scene::Shared<scene::StructureState> structure, Element element)
        : structure_(std::move(structure)), element_(element) {
        if (!structure_->segments || element != Element::edge) return;
        const geometry::Indices& ends = *structure_->segments;
        for (std::size_t i = 0; i < ends.size(); ++i) edges_at_nodes_.emplace_back(ends[i], i / 2);
        std::ranges::sort(edges_at_nodes_);
    }

    [[nodiscard]] MapOptions maps_needed() const {
        const bool measures = element_ != structure_->first_element() || !edges_at_nodes_.empty();
        return {.id = measures, .depth = false, .position = measures, .normal = false, .weights = false};
    }

    /// The element for a pixel that shows the structure, or `no_element`.
    [[nodiscard]] std::uint32_t element_at(const Maps& maps, std::size_t pixel, const Projection& projection) const {
        const auto kind = static_cast<Element>(maps.kind[pixel]);
        const auto index = static_cast<std::uint32_t>(maps.index[pixel]);
        if (kind == element_) return index;
        if (maps.id.empty()) return no_element;

        // An arrow has an id apart from its element's, and answers only with that element.
        const auto& instances = *structure_->instances;
        const auto instance = std::ranges::lower_bound(instances, maps.instance[pixel], {}, &scene::Instance::number);
        if (instance == instances.end() || maps.id[pixel] != structure_->first_id(*instance, kind) + index) {
            return no_element;
        }
        const scene::ElementPoint point{.structure = structure_.get(),
                                        .world_from_local = structure_->world_from_local(*instance),
                                        .kind = kind,
                                        .index = index,
                                        .position = geometry::to_glm(maps.position[pixel])};
        return kind == Element::node ? nearest_edge(point, projection)
                                     : scene::nearest_element(point, &projection, element_);
    }

private:
    /// As `scene::nearest_element`, without its pass over all edges.
    [[nodiscard]] std::uint32_t nearest_edge(const scene::ElementPoint& node, const Projection& projection) const {
        const geometry::Distances distances(node.position, &projection);
        std::pair nearest(geometry::infinity, no_element);
        auto next = std::ranges::lower_bound(edges_at_nodes_, NodeEdge(node.index, 0));
        for (; next != edges_at_nodes_.end() && next->first == node.index; ++next) {
            const std::uint32_t edge = next->second;
            const std::uint32_t* ends = &(*structure_->segments)[2 * std::size_t{edge}];
            const double distance = distances.to_segment(node.vertex(ends[0]), node.vertex(ends[1])).distance;
            nearest = std::min(nearest, {distance, edge});
        }
        return nearest.second;
    }

    using NodeEdge = std::pair<std::uint32_t, std::uint32_t>;

    scene::Shared<scene::StructureState> structure_;
    Element element_;
    std::vector<NodeEdge> edges_at_nodes_;  ///< Sorted. Only for a vote on a curve's edges.
};

template <class T>
bool is_label(T value) {
    if constexpr (std::is_integral_v<T>) {
        return std::in_range<std::int64_t>(value);
    } else {
        return value == std::floor(value) && std::abs(value) < 0x1p63;
    }
}

std::vector<std::int64_t> read_labels(const LabelImage& image, std::size_t number) {
    std::vector<std::int64_t> labels(image.labels.rows() * image.labels.columns());
    geometry::visit(image.labels, [&]<class T>(const T* values) {
        for (std::size_t i = 0; i < labels.size(); ++i) {
            if (is_label(values[i])) {
                labels[i] = static_cast<std::int64_t>(+values[i]);
                continue;
            }
            base::reject("label image {}: expected whole numbers below 2^63, got {} at pixel ({}, {})", number,
                         +values[i], i % image.viewpoint.width, i / image.viewpoint.width);
        }
    });
    return labels;
}

/// Finds what is wrong with the arguments before any image is drawn.
void check(const Scene& scene, const Structure& structure, std::span<const LabelImage> images, Element element) {
    const std::vector<Structure> structures = scene.structures();
    if (std::ranges::find(structures, structure) == structures.end()) {
        base::reject("structure: expected one of this scene, got '{}' of another scene", structure.name());
    }
    scene::check_element("element", *scene::state_of(structure), element);
    for (std::size_t i = 0; i < images.size(); ++i) {
        const Viewpoint& viewpoint = images[i].viewpoint;
        const Projection valid(viewpoint.camera, viewpoint.width, viewpoint.height);
        pick::check_pixels(fmt::format("label image {}", i), images[i].labels, valid.width, valid.height);
    }
}

void report(const Progress& progress, std::size_t done, std::size_t count) {
    if (progress && !progress(static_cast<double>(done) / static_cast<double>(count))) {
        throw Error(ErrorCode::cancelled, "the vote was cancelled");
    }
}

}  // namespace

LabelVotes vote_labels(const Scene& scene, const Structure& structure, std::span<const LabelImage> images,
                       const VoteOptions& options) {
    const auto state = scene::state_of(structure);
    const Element element = options.element.value_or(state->first_element());
    check(scene, structure, images, element);

    const ElementFinder finder(state, element);
    Tally tally(state->count(element));
    View view(scene, {.style = Style::plain});
    detail::Access::node(view)->hides_cameras = true;
    for (std::size_t number = 0; number < images.size(); ++number) {
        const Viewpoint& viewpoint = images[number].viewpoint;
        const Projection projection(viewpoint.camera, viewpoint.width, viewpoint.height);
        const std::vector<std::int64_t> labels = read_labels(images[number], number);
        view.set_viewpoint(viewpoint);
        const Maps maps = view.maps(finder.maps_needed());
        const auto own = std::ranges::find(maps.structures, structure) - maps.structures.begin();

        geometry::Indices elements(labels.size(), no_element);
        base::parallel_for(labels.size(), 1 << 14, [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i) {
                if (labels[i] >= 0 && maps.structure[i] == own) elements[i] = finder.element_at(maps, i, projection);
            }
        });
        for (std::size_t i = 0; i < labels.size(); ++i) {
            if (elements[i] != no_element) tally.add(elements[i], labels[i]);
        }
        report(options.on_progress, number + 1, images.size());
    }
    return std::move(tally).outcome();
}

}  // namespace pickscope
