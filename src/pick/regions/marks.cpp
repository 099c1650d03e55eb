// Follows the maps of each part from its marked primitives to elements, one instance at a time.
#include "pick/regions/marks.hpp"

#include "geometry/facets.hpp"
#include "scene/lowering.hpp"

namespace pickscope::pick {
namespace {

using base::Bits;
using render::Draw;

constexpr std::size_t coverage_target = 0;
constexpr std::size_t first_anchor_plane = 1;

/// Turns the marks of one instance's draws into its elements of one kind.
class ElementCollector {
public:
    ElementCollector(const Marks& marks, SelectMode mode, const scene::StructureState& structure, Element kind)
        : marks_(marks), needs_coverage_(mode == SelectMode::pixels), structure_(structure), kind_(kind) {}

    /// A bit for each element. Empty if none is selected.
    Bits collect(std::span<const Draw* const> draws) {
        for (const Draw* draw : draws) {
            const scene::Part& part = *draw->part;
            if (part.element != kind_) {
                add_on_primitives(*draw);
            } else if (part.joined_edges) {
                add_joints(*draw, draws);
            } else {
                add_primitives(*draw);
            }
        }
        return std::move(bits_);
    }

private:
    /// Calls `action` with the number in its part of each of a draw's primitives that is marked in a plane.
    template <class Action>
    void for_each_marked(const Draw& draw, std::size_t plane, const Action& action) const {
        if (plane >= marks_.planes) return;
        const std::uint32_t* first = marks_.words + plane * marks_.plane_words + draw.first_id() / 32;
        const std::span bits(first, (draw.data.count + 31) / 32);
        base::for_each_bit(bits, [&](std::size_t slot) { action((*draw.order)[slot]); });
    }

    void add(std::uint32_t index) {
        if (bits_.empty()) bits_ = base::make_bits(structure_.count(kind_));
        base::set_bit(bits_, index);
    }

    /// For the kind that the primitives stand for. An arrow has no anchor: its centre is not that of its element.
    void add_primitives(const Draw& draw) {
        const auto add_element = [&](std::uint32_t primitive) { add(draw.part->element_of(primitive)); };
        for_each_marked(draw, coverage_target, add_element);
        if (!needs_coverage_ && !draw.part->arrows) for_each_marked(draw, first_anchor_plane, add_element);
    }

    /// The same for spheres that join segments. The segments may hide such a sphere, so their pixels count for it.
    void add_joints(const Draw& joints, std::span<const Draw* const> draws) {
        Bits covered = base::make_bits(joints.part->size());
        for (const Draw* draw : draws) {
            const scene::Part& part = *draw->part;
            if (draw == &joints) {
                for_each_marked(joints, coverage_target, [&](std::uint32_t i) { base::set_bit(covered, i); });
            } else if (part.indices == joints.part->joined_edges) {
                for_each_marked(*draw, coverage_target, [&](std::size_t edge) {
                    base::set_bit(covered, (*part.indices)[2 * edge]);
                    base::set_bit(covered, (*part.indices)[2 * edge + 1]);
                });
            }
        }
        for_each_marked(joints, first_anchor_plane, [&](std::uint32_t i) {
            if (!needs_coverage_ || base::has_bit(covered, i)) add(joints.part->element_of(i));
        });
    }

    /// For a kind that lies on the primitives, and has none of its own.
    void add_on_primitives(const Draw& draw) {
        switch (draw.part->primitive) {
            case scene::Primitive::triangle: add_on_triangles(draw); break;
            case scene::Primitive::sphere:
            case scene::Primitive::segment: break;  // Their only anchor is their centre.
        }
    }

    /// For the vertices, corners, halfedges or edges of triangles. Anchor k is vertex k, or the side that starts there.
    void add_on_triangles(const Draw& draw) {
        // Find the elements that cover a pixel, with any of their triangles.
        const scene::Part& part = *draw.part;
        Bits covered = base::make_bits(structure_.count(part.element));
        for_each_marked(draw, coverage_target, [&](std::uint32_t i) { base::set_bit(covered, part.element_of(i)); });

        const bool wants_vertices = kind_ == structure_.position_element();
        const geometry::Edges* edges = kind_ == Element::edge ? part.edges().get() : nullptr;
        for (std::uint32_t k = 0; k < 3; ++k) {
            for_each_marked(draw, first_anchor_plane + k, [&](std::uint32_t triangle) {
                const std::uint32_t face = part.element_of(triangle);
                if (needs_coverage_ && !base::has_bit(covered, face)) return;
                if (wants_vertices) return add_vertex(part, (*part.indices)[3 * triangle + k]);

                // A side that does not lead to the polygon's next corner is a diagonal, and no edge of the user's.
                const std::uint32_t corner = part.corner_of(triangle, k);
                const bool diagonal = part.polygons->next(face, corner) != part.corner_of(triangle, (k + 1) % 3);
                if (kind_ == Element::corner || !diagonal) add(edges != nullptr ? edges->of_halfedge[corner] : corner);
            });
        }
    }

    /// A position that lowering made counts only if it is exactly at one of the user's vertices.
    void add_vertex(const scene::Part& part, std::uint32_t position) {
        if (part.has_user_vertices) return add(position);
        if (!part.points) return;
        if (const geometry::Between& point = (*part.points)[position]; point.share == 0) add(point.from);
    }

    const Marks& marks_;
    bool needs_coverage_;  ///< Whether an element must cover a pixel, and an anchor in the region is not enough.
    const scene::StructureState& structure_;
    Element kind_;
    Bits bits_;
};

}  // namespace

scene::Selected to_elements(const render::Frame& frame, const Region& region, const Marks& marks,
                            const SelectOptions& options) {
    // Group the draws by instance, since several parts may show the same elements.
    std::map<scene::SelectedKey, std::vector<const Draw*>> instances;
    for (const Draw& draw : frame.list->draws) {
        const Element kind = options.element.value_or(draw.structure->first_element());
        if (!draw.structure->pickable || !draw.structure->has(kind)) continue;
        instances[{draw.structure->serial, draw.instance->number, kind}].push_back(&draw);
    }

    scene::Selected selected;
    for (const auto& [key, draws] : instances) {
        const scene::StructureState& structure = *draws.front()->structure;
        Bits bits = ElementCollector(marks, options.mode, structure, key.kind).collect(draws);

        // Selecting through a structure also reaches the elements inside it, which no primitive draws.
        if (options.mode == SelectMode::through) {
            const scene::InteriorQuery query{.snapshot = *frame.list->snapshot,
                                             .structure = structure,
                                             .instance = *draws.front()->instance,
                                             .projection = frame.projection,
                                             .region = region,
                                             .kind = key.kind};
            structure.lowering->select_interior(query, bits);
        }
        if (!bits.empty()) selected.emplace_hint(selected.end(), key, std::make_shared<Bits>(std::move(bits)));
    }
    return selected;
}

}  // namespace pickscope::pick
