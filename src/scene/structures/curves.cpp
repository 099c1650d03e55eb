// Curve networks. They lower to a part of segments for the edges, and then a part of spheres for the nodes.
#include "geometry/distances.hpp"
#include "geometry/spacing.hpp"
#include "scene/checks.hpp"
#include "scene/nodes.hpp"
#include "scene/structures/spheres.hpp"

namespace pickscope::scene {
namespace {

NearestElement nearest_node(const ElementPoint& edge, const geometry::Distances& distances) {
    NearestElement nearest;
    for (std::size_t end = 0; end < 2; ++end) {
        const std::uint32_t node = (*edge.structure->segments)[2 * std::size_t{edge.index} + end];
        nearest.consider(node, distances.to_point(edge.vertex(node)));
    }
    return nearest;
}

/// The nearest of the edges that end in a node. No table lists those, so it takes a pass over all edges.
NearestElement nearest_edge(const ElementPoint& node, const geometry::Distances& distances) {
    const geometry::Indices& ends = *node.structure->segments;
    NearestElement nearest;
    for (std::size_t i = 0; i < ends.size(); i += 2) {
        if (ends[i] != node.index && ends[i + 1] != node.index) continue;
        nearest.consider(i / 2, distances.to_segment(node.vertex(ends[i]), node.vertex(ends[i + 1])).distance);
    }
    return nearest;
}

class CurvesLowering final : public Lowering {
public:
    CurvesLowering()
        : Lowering({.kind = StructureKind::curves,
                    .elements = {Element::edge, Element::node},
                    .position_element = Element::node,
                    .has_radius = true,
                    .takes_material_inputs = true}) {}

    void add_parts(Model& model, const Changes& changes) const override {
        const auto measure = [](const Model& curves) {
            return geometry::suitable_curve_radius(*curves.positions, *curves.segments);
        };
        Part nodes = lower_spheres(model, changes, {.in_pixels = 1, .measure = measure});

        // The tubes have the positions and radii of the spheres, so that the two meet smoothly.
        Part& tubes = model.parts.emplace_back(nodes);
        tubes.primitive = Primitive::segment;
        tubes.indices = model.segments;
        tubes.element = Element::edge;

        nodes.joined_edges = model.segments;
        model.parts.push_back(std::move(nodes));
    }

    [[nodiscard]] std::uint32_t nearest(const ElementPoint& point, const geometry::Projection* projection,
                                        Element kind) const override {
        const geometry::Distances distances(point.position, projection);
        return (kind == Element::node ? nearest_node(point, distances) : nearest_edge(point, distances)).index;
    }

    Element add_neighbours(Hit& hit, const ElementPoint& point, const geometry::Projection* projection,
                           double snap) const override {
        if (point.kind == Element::node) {
            hit.vertex = point.index;
            return Element::node;
        }
        const NearestElement node = nearest_node(point, geometry::Distances(point.position, projection));
        hit.edge = point.index;
        hit.vertex = node.index;
        return node.attracts(snap) ? Element::node : Element::edge;
    }
};

Model new_curves(const Array& nodes, const RadiusOptions& options) {
    return new_model(shared_lowering<CurvesLowering>(), checked_positions("nodes", nodes), options);
}

/// Curves through the nodes in order, and back to the first if `closed`.
Model new_polyline(const Array& nodes, const RadiusOptions& options, bool closed) {
    Model model = new_curves(nodes, options);
    const std::size_t count = nodes.rows();
    auto segments = std::make_shared<geometry::Indices>(count < 2 ? 0 : 2 * (closed ? count : count - 1));
    for (std::size_t i = 0; i < segments->size(); ++i) (*segments)[i] = (i + 1) / 2 % count;
    model.segments = std::move(segments);
    return model;
}

}  // namespace
}  // namespace pickscope::scene

namespace pickscope {

using namespace scene;

Structure Scene::add_curves(const std::string& name, const Array& nodes, const Array& edges,
                            const RadiusOptions& options) {
    Model model = new_curves(nodes, options);
    check_columns("edges", edges, 2, 2);
    model.segments = std::make_shared<geometry::Indices>(checked_indices("edges", edges, nodes.rows(), "node"));
    return add_model(*this, name, std::move(model));
}

Structure Scene::add_polyline(const std::string& name, const Array& nodes, const RadiusOptions& options) {
    return add_model(*this, name, new_polyline(nodes, options, false));
}

Structure Scene::add_loop(const std::string& name, const Array& nodes, const RadiusOptions& options) {
    return add_model(*this, name, new_polyline(nodes, options, true));
}

}  // namespace pickscope
