/// Which elements of a structure or a selection go into a PLY file.
#include <algorithm>
#include <numeric>
#include <pickscope/selection.hpp>

#include "io/exports/ply_writer.hpp"

namespace pickscope {

namespace io {

namespace {

Indices all_below(std::size_t count) {
    Indices indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

/// Adds the faces around the cells that are not `left_out`, and their vertices.
void add_skin(Piece& piece, const base::Bits* left_out) {
    const scene::StructureState& state = *piece.state;
    const geometry::Adjacency adjacency(*state.volume->cells, state.positions->size());
    piece.skin = geometry::exposed_faces({*state.volume->cells, *state.positions, left_out}, adjacency);
    piece.rows[faces] = all_below(piece.skin->cells.size());
    Indices& corners = piece.skin->polygons.vertices;
    if (const auto& points = piece.skin->points; !points.empty()) {
        for (std::uint32_t& corner : corners) corner = points[corner].nearer();
    }
    piece.rows[vertices].insert(piece.rows[vertices].end(), corners.begin(), corners.end());
}

/// Adds elements and their vertices. A halfedge stands for its edge, and a corner for its vertex.
void add_elements(Piece& piece, Element kind, const std::vector<std::int64_t>& indices) {
    Indices ends;
    for (const std::int64_t wide : indices) {
        const auto index = static_cast<std::uint32_t>(wide);
        if (kind == Element::face) piece.rows[faces].push_back(index);
        if (kind == Element::edge) piece.rows[edges].push_back(index);
        if (kind == Element::halfedge) piece.rows[edges].push_back(piece.state->edges()->of_halfedge[index]);
        piece.state->vertices_of(kind, index, ends);
        piece.rows[vertices].insert(piece.rows[vertices].end(), ends.begin(), ends.end());
    }
}

void add_cells(Piece& piece, const std::vector<std::int64_t>& indices) {
    const std::size_t count = piece.state->count(Element::cell);
    base::Bits left_out = base::make_bits(count);
    for (std::size_t cell = 0, next = 0; cell < count; ++cell) {
        if (next < indices.size() && static_cast<std::size_t>(indices[next]) == cell) {
            ++next;
        } else {
            base::set_bit(left_out, cell);
        }
    }
    add_skin(piece, &left_out);
}

void add_selected(Piece& piece, Element kind, const std::vector<std::int64_t>& indices) {
    kind == Element::cell ? add_cells(piece, indices) : add_elements(piece, kind, indices);
    for (Indices& rows : piece.rows) {
        std::sort(rows.begin(), rows.end());
        rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    }
}

}  // namespace

}  // namespace io

void Structure::export_ply(const std::filesystem::path& path) const {
    const auto state = scene::state_of(*this);
    const auto is_on_edges = [](const auto& quantity) { return quantity->on == Element::edge; };
    const bool with_edges = state->segments || std::ranges::any_of(state->quantities, is_on_edges);
    std::vector<io::Piece> pieces;
    for (const scene::Instance& instance : *state->instances) {
        io::Piece& piece = pieces.emplace_back(state, instance);
        piece.rows[io::faces] = io::all_below(state->count(Element::face));
        piece.rows[io::edges] = io::all_below(with_edges ? state->count(Element::edge) : 0);
        if (state->volume) io::add_skin(piece, state->volume->hidden.get());
        piece.rows[io::vertices] = io::all_below(state->positions->size());
    }
    io::write_ply(path, std::move(pieces), false);
}

void Selection::export_ply(const std::filesystem::path& path) const {
    const Selection held = copy();
    std::vector<io::Piece> pieces;
    for (const SelectionPart& part : held.parts()) {
        const bool is_same = !pieces.empty() && pieces.back().state->handle == part.structure;
        const auto state = is_same ? pieces.back().state : scene::state_of(part.structure);
        const scene::Instance* instance = state->find_instance(part.instance);
        if (instance == nullptr) continue;  // Another thread has just removed it.
        if (!is_same || pieces.back().instance != part.instance) pieces.emplace_back(state, *instance);
        io::add_selected(pieces.back(), part.kind, held.indices(part.structure, part.kind, part.instance));
    }
    io::write_ply(path, std::move(pieces), true);
}

}  // namespace pickscope
