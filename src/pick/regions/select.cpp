#include "pick/regions/select.hpp"

#include <utility>

#include "geometry/facets.hpp"
#include "pick/cells.hpp"
#include "pick/regions/params.hpp"
#include "render/cull/cull.hpp"
#include "render/frame/tiles.hpp"
#include "render/raster/raster.hpp"

namespace pickscope::pick {
namespace {

using base::Bits;
using render::Draw;
using render::uint;

#include "spirv/anchors_comp.inc"
#include "spirv/owners_comp.inc"

/// What the device found: planes of a bit for each primitive id. See anchors.comp.
struct Marks {
    const std::uint32_t* words = nullptr;
    std::size_t plane_words = 0;
    std::size_t planes = 0;

    /// Calls `action` with each of a draw's primitives that is marked in a plane.
    template <class Action>
    void for_each(const Draw& draw, std::size_t plane, const Action& action) const {
        if (plane >= planes) return;
        const std::span bits(words + plane * plane_words + draw.first_id() / 32, (draw.data.count + 31) / 32);
        base::for_each_bit(bits, [&](std::size_t slot) { action((*draw.order)[slot]); });
    }
};

constexpr std::size_t covering_plane = 0;

uint anchors_for(std::optional<Element> element) {
    if (element == Element::vertex || element == Element::corner || element == Element::node)
        return render::anchor_vertices;
    if (element == Element::edge || element == Element::halfedge) return render::anchor_edges;
    return render::anchor_centers;
}

/// Turns the marks of one instance's draws into its elements of one kind.
class Collector {
public:
    Collector(const Marks& marks, SelectMode mode, const scene::StructureState& structure, Element kind)
        : marks_(marks), mode_(mode), structure_(structure), kind_(kind) {}

    /// Empty if there are none.
    Bits collect(std::span<const Draw* const> draws) {
        for (const Draw* draw : draws) {
            const scene::Part& part = *draw->part;
            if (part.arrows) {
                if (part.element == kind_) add_drawn(*draw, false);
            } else if (kind_ == Element::node && structure_.segments) {
                if (part.element == kind_) add_nodes(*draw, draws);
            } else if (part.element == kind_) {
                add_drawn(*draw, mode_ != SelectMode::pixels);
            } else if (part.primitive == scene::Primitive::triangle) {
                add_mesh_details(*draw);
            }
        }
        return std::move(bits_);
    }

private:
    void add(std::uint32_t index) {
        if (bits_.empty()) bits_ = base::make_bits(structure_.count(kind_));
        base::set_bit(bits_, index);
    }

    void add_drawn(const Draw& draw, bool by_anchor) {
        const auto add_element = [&](std::uint32_t primitive) { add(draw.part->element_of(primitive)); };
        marks_.for_each(draw, covering_plane, add_element);
        if (by_anchor) marks_.for_each(draw, 1, add_element);
    }

    void add_nodes(const Draw& spheres, std::span<const Draw* const> draws) {
        Bits seen = base::make_bits(structure_.count(Element::node));
        for (const Draw* draw : draws) {
            const scene::Part& part = *draw->part;
            if (part.arrows) continue;
            marks_.for_each(*draw, covering_plane, [&](std::uint32_t i) {
                base::set_bit(seen, part.indices ? (*part.indices)[2 * i] : i);
                base::set_bit(seen, part.indices ? (*part.indices)[2 * i + 1] : i);
            });
        }
        marks_.for_each(spheres, 1, [&](std::uint32_t node) {
            if (mode_ != SelectMode::pixels || base::has_bit(seen, node)) add(node);
        });
    }

    /// A point of a cut or a level set counts only if it is one of the user's vertices.
    void add_vertex(const scene::Part& part, std::uint32_t vertex) {
        if (!part.points) return add(vertex);
        if (const geometry::Between& point = (*part.points)[vertex]; point.share == 0) add(point.from);
    }

    void add_mesh_details(const Draw& draw) {
        const scene::Part& part = *draw.part;
        Bits seen = base::make_bits(structure_.count(part.element));
        marks_.for_each(draw, covering_plane, [&](std::uint32_t i) { base::set_bit(seen, part.element_of(i)); });
        const geometry::Edges* edges = kind_ == Element::edge ? structure_.edges().get() : nullptr;
        const geometry::Triangulation* split = structure_.triangulation.get();

        for (std::uint32_t k = 0; k < 3; ++k) {
            marks_.for_each(draw, 1 + k, [&](std::uint32_t triangle) {
                const std::uint32_t face = part.element_of(triangle);
                if (mode_ == SelectMode::pixels && !base::has_bit(seen, face)) return;
                if (kind_ == structure_.position_element()) return add_vertex(part, (*part.indices)[3 * triangle + k]);
                const auto corner_at = [&](std::uint32_t i) { return split != nullptr ? split->corners[i] : i; };
                const std::uint32_t corner = corner_at(3 * triangle + k);
                const bool diagonal = structure_.polygons->next(face, corner) != corner_at(3 * triangle + (k + 1) % 3);
                if (kind_ == Element::corner || !diagonal) add(edges != nullptr ? edges->of_halfedge[corner] : corner);
            });
        }
    }

    const Marks& marks_;
    SelectMode mode_;
    const scene::StructureState& structure_;
    Element kind_;
    Bits bits_;
};

scene::Selected to_elements(const render::Frame& frame, const Region& region, const Marks& marks,
                            const SelectOptions& options) {
    const render::DrawList& list = *frame.list;
    std::map<scene::SelectedKey, std::vector<const Draw*>> instances;
    for (const Draw& draw : list.draws) {
        const Element kind = options.element.value_or(draw.structure->first_element());
        if (!draw.structure->pickable || !draw.structure->has(kind)) continue;
        instances[{draw.structure->serial, draw.instance->number, kind}].push_back(&draw);
    }
    scene::Selected selected;
    for (const auto& [key, draws] : instances) {
        Bits bits = Collector(marks, options.mode, *draws.front()->structure, key.kind).collect(draws);
        if (const Draw& draw = *draws.front(); draw.structure->volume && options.mode == SelectMode::through) {
            select_inside({list.snapshot.get(), draw.structure, draw.instance}, frame.projection, region, key.kind,
                          bits);
        }
        if (!bits.empty()) selected.emplace_hint(selected.end(), key, std::make_shared<Bits>(std::move(bits)));
    }
    return selected;
}

/// Runs anchors.comp on the clusters that may lie in the pass's window, with an invocation for every 32 primitives.
void test_anchors(render::Job& job, const render::PassData& pass, const render::AnchorParams& params) {
    constexpr uint features = render::with_planes | render::with_radii | render::with_origins;
    render::cull(job, pass, render::cull_all);
    job.push({pass, params});
    for (uint kind = 0; kind < render::kind_count; ++kind) {
        const auto& first = job.list().first_cluster;
        const std::size_t words = std::size_t{first[kind + 1] - first[kind]} * render::cluster_size / 32;
        job.commands().dispatch(anchors_comp, job.specialise({.features = features, .variant = kind}),
                                (words + render::group_size - 1) / render::group_size);
    }
}

}  // namespace

scene::Selected RegionSelector::select(render::Job& job, render::Renderer& renderer, const Region& region,
                                       const SelectOptions& options) {
    const std::size_t plane_words = std::size_t{job.list().cluster_count()} * render::cluster_size / 32;
    if (region.empty() || plane_words == 0) return {};
    const bool through = options.mode == SelectMode::through;
    const uint anchors = anchors_for(options.element);
    const bool by_anchor = options.mode != SelectMode::pixels || anchors != render::anchor_centers;
    const std::size_t planes = by_anchor ? 4 : 1;

    gpu::reserve(marks_, job.device(), 4 * planes * plane_words);

    // The marks add up over the tiles of a large image.
    const render::Tiling tiling(job);
    bool cleared = false;
    for (int tile = 0; tile < tiling.count(); ++tile) {
        const Region part = region.cropped(render::overlap(region.window, tiling.core(tile)));
        if (part.empty()) continue;
        job.set_window(tiling.window(tile));
        const gpu::BufferPtr& visibility = renderer.pickable(job);
        gpu::reserve(region_, job.device(), 4 * part.bits.size());
        gpu::Commands& commands = job.commands();
        commands.write(region_, 0, std::as_bytes(std::span(part.bits)));
        if (!std::exchange(cleared, true)) commands.fill(marks_, 0, 4 * planes * plane_words, 0);
        commands.barrier();
        commands.bind(render::visibility_slot, visibility);
        commands.bind(render::extra_slot, region_);
        commands.bind(render::output_slot, marks_);

        const render::PassData pass{.window = part.window, .require = render::draw_pickable};
        if (through) {
            render::mark_covering(job, pass);
        } else {
            job.dispatch_pixels(owners_comp, {}, pass);
        }
        if (by_anchor) {
            test_anchors(job, pass,
                         {.plane_words = static_cast<uint>(plane_words),
                          .triangle_anchors = anchors,
                          .through = through ? 1U : 0U});
        }
        if (tiling.count() > 1) job.submit();
    }

    const auto* words = reinterpret_cast<const std::uint32_t*>(job.read(marks_, 4 * planes * plane_words));
    return to_elements(job.frame(), region, {words, plane_words, planes}, options);
}

}  // namespace pickscope::pick
