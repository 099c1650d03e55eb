#include "pick/regions/select.hpp"

#include <utility>

#include "pick/regions/marks.hpp"
#include "pick/regions/params.hpp"
#include "render/cull/cull.hpp"
#include "render/frame/tiles.hpp"
#include "render/raster/raster.hpp"

namespace pickscope::pick {
namespace {

using render::uint;

#include "spirv/anchors_comp.inc"
#include "spirv/owners_comp.inc"

uint anchors_for(std::optional<Element> element) {
    if (element == Element::vertex || element == Element::corner || element == Element::node)
        return render::anchor_vertices;
    if (element == Element::edge || element == Element::halfedge) return render::anchor_edges;
    return render::anchor_centers;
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
