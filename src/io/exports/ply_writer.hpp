/// Elements of structures, with their quantities, as binary PLY.
#pragma once

#include <algorithm>
#include <array>
#include <filesystem>
#include <optional>
#include <vector>

#include "scene/snapshot.hpp"
#include "scene/structures/volume.hpp"

namespace pickscope::io {

using geometry::Indices;

/// PLY's elements, in the order of writing.
enum Section : std::uint8_t { vertices, faces, edges };

/// What is written of one instance of a structure.
struct Piece {
    scene::Shared<scene::StructureState> state;
    int instance = 0;
    glm::dmat4 world{1};
    std::array<Indices, 3> rows;           ///< The elements for each section, sorted.
    std::optional<geometry::Facets> skin;  ///< PLY has no cells, so the faces around them stand for them.

    Piece(scene::Shared<scene::StructureState> of, const scene::Instance& at)
        : state(std::move(of)), instance(at.number), world(state->world_from_local(at)) {}

    [[nodiscard]] const geometry::Polygons& polygons() const { return skin ? skin->polygons : *state->polygons; }

    /// The element whose data a row has.
    [[nodiscard]] std::uint32_t element_of(Section section, std::uint32_t row) const {
        return section == faces && skin ? skin->cells[row] : row;
    }

    /// A vertex's place among those that are written.
    [[nodiscard]] std::size_t place_of(std::uint32_t vertex) const {
        const Indices& kept = rows[vertices];
        return kept.size() == state->positions->size() ? vertex : std::ranges::lower_bound(kept, vertex) - kept.begin();
    }
};

/// With `tell_indices`, each row says which element of its structure it is.
void write_ply(const std::filesystem::path& path, std::vector<Piece> pieces, bool tell_indices);

}  // namespace pickscope::io
