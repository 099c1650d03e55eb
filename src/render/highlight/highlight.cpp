#include "render/highlight/highlight.hpp"

#include "geometry/facets.hpp"
#include "render/shade/shade.hpp"

namespace pickscope::render {
namespace {

#include "spirv/find_comp.inc"
#include "spirv/tint_comp.inc"

/// The records of all draws, with the arrays that they point to.
struct Table {
    std::vector<HighlightData> records;
    std::vector<ResidentPtr> arrays;
    bool needs_rims = false;
};

bool is_hovered(const ElementRef& hovered, const Draw& draw) {
    if (hovered.structure != draw.structure->handle || hovered.instance != draw.instance->number) return false;
    return draw.part->arrows ? hovered.quantity == draw.part->arrows->handle : !hovered.quantity;
}

/// For a part with points of its own: the bits of those that are one of the marked vertices.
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

/// The first of such a part's points that is a vertex, or the number of its points.
uint point_at(const scene::Part& part, uint vertex) {
    const auto is_it = [&](const geometry::Between& point) { return point.share == 0 && point.from == vertex; };
    return static_cast<uint>(std::ranges::find_if(*part.points, is_it) - part.points->begin());
}

void add_record(Table& table, Store& store, const Highlights& highlights, const Draw& draw) {
    HighlightData& record = table.records.emplace_back(HighlightData{none, none, none, none, none, none, none, none});
    const scene::Part& part = *draw.part;
    const auto hold = [&](const Shared<geometry::Indices>& words) {
        return table.arrays.emplace_back(pack_words(store, words))->word();
    };
    // The domain in which this draw shows elements of a kind, or `none`.
    const auto shown_as = [&](Element kind) {
        const uint domain = domain_of(kind, part);
        if (part.arrows) return kind == part.element ? domain : none;
        if (part.primitive == scene::Primitive::sphere) return domain == on_vertices ? domain : none;
        if (domain == on_edges) record.edge_of_halfedge = hold(member(part.edges(), &geometry::Edges::of_halfedge));
        table.needs_rims |= domain != on_elements;
        return domain;
    };

    const std::uint64_t serial = draw.structure->serial;
    for (auto entry = highlights.selected->lower_bound({serial, draw.instance->number, Element{}});
         entry != highlights.selected->end() && entry->first.serial == serial &&
         entry->first.instance == draw.instance->number;
         ++entry) {
        switch (shown_as(entry->first.kind)) {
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
        record.hovered_domain = shown_as(highlights.hovered->kind);
        record.hovered = static_cast<uint>(highlights.hovered->index);
        if (part.points && record.hovered_domain == on_vertices) record.hovered = point_at(part, record.hovered);
    }
}

}  // namespace

const gpu::BufferPtr& Highlighter::draw(Job& job, const Highlights& highlights, const gpu::BufferPtr& visibility,
                                        const gpu::BufferPtr& picture) {
    Table table;
    job.upload([&](Store& store) {
        for (const Draw& draw : job.list().draws) add_record(table, store, highlights, draw);
    });
    arrays_ = std::move(table.arrays);

    const PassData pass{.window = job.window()};
    const std::size_t pixels = area_of(pass.window);
    gpu::reserve(table_, job.device(), std::span(table.records).size_bytes());
    gpu::reserve(marks_, job.device(), sizeof(Visible) * pixels);
    gpu::reserve(result_, job.device(), 4 * pixels);
    gpu::Commands& commands = job.commands();
    commands.barrier();
    commands.write(table_, 0, std::as_bytes(std::span(table.records)));
    commands.fill(marks_, 0, sizeof(Visible) * pixels, 0);
    commands.copy(picture, 0, result_, 0, 4 * pixels);
    commands.barrier();

    commands.bind(visibility_slot, visibility);
    commands.bind(input_slot, table_);
    commands.bind(output_slot, marks_);
    const uint features = surface_features | (table.needs_rims ? with_polygons : 0);
    job.dispatch_pixels(find_comp, job.constants(features, table.needs_rims ? 1 : 0), pass);

    commands.bind(visibility_slot, marks_);
    commands.bind(input_slot, picture);
    commands.bind(output_slot, result_);
    job.dispatch_pixels(tint_comp, job.constants(0), pass);
    commands.lap("highlight");
    return result_;
}

}  // namespace pickscope::render
