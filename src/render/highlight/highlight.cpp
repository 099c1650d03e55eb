// Turns the selection into tables that shaders can read, and dispatches find.comp and tint.comp.
#include "render/highlight/highlight.hpp"

#include "geometry/facets.hpp"
#include "render/highlight/params.hpp"

namespace pickscope::render {
namespace {

#include "spirv/find_comp.inc"
#include "spirv/tint_comp.inc"

struct HighlightState {
    std::vector<ResidentPtr> arrays;  ///< Held, so that they need not be uploaded again for the next picture.
    gpu::BufferPtr records;
    gpu::BufferPtr flags;  ///< What find.comp writes.
    gpu::BufferPtr result;
};

constexpr HighlightData no_highlight{.elements = none,
                                     .vertices = none,
                                     .corners = none,
                                     .halfedges = none,
                                     .edges = none,
                                     .edge_of_halfedge = none,
                                     .hovered_domain = none,
                                     .hovered = none};

/// The records of all draws, with the arrays that they point to.
struct HighlightTable {
    std::vector<HighlightData> records;
    std::vector<ResidentPtr> arrays;
    bool has_sub_elements = false;  ///< See `find_sub_elements`.
};

bool is_hovered(const ElementRef& hovered, const Draw& draw) {
    if (hovered.structure != draw.structure->handle || hovered.instance != draw.instance->number) return false;
    return draw.part->arrows ? hovered.quantity == draw.part->arrows->handle : !hovered.quantity;
}

/// For a part whose vertices are not the user's, as a cut through a volume: a bit for each that lies on a selected
/// vertex.
ResidentPtr pack_point_bits(Store& store, const scene::Part& part, const Shared<base::Bits>& vertices) {
    const std::size_t words = (part.points->size() + 31) / 32;
    return store.get({.name = "point bits", .sources = {part.points, vertices}, .count = words}, [&] {
        base::Bits bits(words);
        for (std::size_t i = 0; i < part.points->size(); ++i) {
            const geometry::Between& point = (*part.points)[i];
            if (point.share == 0 && base::has_bit(*vertices, point.from)) base::set_bit(bits, i);
        }
        return [bits](void* out, std::size_t begin, std::size_t end) {
            std::copy(bits.data() + begin, bits.data() + end, static_cast<uint*>(out));
        };
    });
}

/// The first of such a part's vertices that lies on this one of the user's. If none does, it is their count.
uint point_at(const scene::Part& part, uint vertex) {
    const auto is_it = [&](const geometry::Between& point) { return point.share == 0 && point.from == vertex; };
    return static_cast<uint>(std::ranges::find_if(*part.points, is_it) - part.points->begin());
}

void add_record(HighlightTable& table, Store& store, const Highlights& highlights, const Draw& draw) {
    HighlightData& record = table.records.emplace_back(no_highlight);
    const scene::Part& part = *draw.part;
    const auto hold = [&](const Shared<geometry::Indices>& words) {
        return table.arrays.emplace_back(pack_words(store, words))->word();
    };
    // Returns the domain in which this draw shows elements of a kind, or `none`, and uploads the table that it needs.
    const auto prepare_domain = [&](Element kind) {
        const uint domain = domain_of(kind, part);
        if (part.arrows) return kind == part.element ? domain : none;
        if (part.primitive == scene::Primitive::sphere) return domain == on_vertices ? domain : none;
        if (domain == on_edges) record.edge_of_halfedge = hold(member(part.edges(), &geometry::Edges::of_halfedge));
        table.has_sub_elements |= domain != on_elements;
        return domain;
    };

    const std::uint64_t serial = draw.structure->serial;
    for (auto entry = highlights.selected->lower_bound({serial, draw.instance->number, Element{}});
         entry != highlights.selected->end() && entry->first.serial == serial &&
         entry->first.instance == draw.instance->number;
         ++entry) {
        switch (prepare_domain(entry->first.kind)) {
            case on_elements: record.elements = hold(entry->second); break;
            case on_vertices:
                record.vertices = part.points
                                      ? table.arrays.emplace_back(pack_point_bits(store, part, entry->second))->word()
                                      : hold(entry->second);
                break;
            case on_corners: record.corners = hold(entry->second); break;
            case on_halfedges: record.halfedges = hold(entry->second); break;
            case on_edges: record.edges = hold(entry->second); break;
            default: break;
        }
    }
    if (highlights.hovered && is_hovered(*highlights.hovered, draw)) {
        record.hovered_domain = prepare_domain(highlights.hovered->kind);
        record.hovered = static_cast<uint>(highlights.hovered->index);
        if (part.points && record.hovered_domain == on_vertices) record.hovered = point_at(part, record.hovered);
    }
}

}  // namespace

const gpu::BufferPtr& draw_highlights(Job& job, const Highlights& highlights, const gpu::BufferPtr& visibility,
                                      const gpu::BufferPtr& image) {
    // Upload the selection's tables of bits, and a record for each draw that points to them.
    auto& state = job.state<HighlightState>();
    HighlightTable table;
    job.upload([&](Store& store) {
        for (const Draw& draw : job.list().draws) add_record(table, store, highlights, draw);
    });
    state.arrays = std::move(table.arrays);

    const std::size_t pixels = area_of(job.window());
    gpu::reserve(state.records, job.device(), std::span(table.records).size_bytes());
    gpu::reserve(state.flags, job.device(), sizeof(Visible) * pixels);
    gpu::reserve(state.result, job.device(), 4 * pixels);
    gpu::Commands& commands = job.commands();
    commands.barrier();
    commands.write(state.records, 0, std::as_bytes(std::span(table.records)));
    commands.fill(state.flags, 0, sizeof(Visible) * pixels, 0);
    commands.copy(image, 0, state.result, 0, 4 * pixels);
    commands.barrier();

    // Flag the pixels of selected and hovered elements.
    commands.bind(visibility_slot, visibility);
    commands.bind(input_slot, state.records);
    commands.bind(output_slot, state.flags);
    const Specialisation wanted{.features = surface_features | (table.has_sub_elements ? with_polygons : 0),
                                .options = table.has_sub_elements ? find_sub_elements : 0};
    job.dispatch_pixels(find_comp, wanted, job.whole_pass());

    // Tint and outline them. The flags stand in for a visibility buffer, so the shader skips the pixels without any.
    commands.bind(visibility_slot, state.flags);
    commands.bind(input_slot, image);
    commands.bind(output_slot, state.result);
    job.dispatch_pixels(tint_comp, {}, job.whole_pass());
    commands.timestamp("highlight");
    return state.result;
}

}  // namespace pickscope::render
