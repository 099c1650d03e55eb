#pragma once

#include <bit>

#include "geometry/origins.hpp"
#include "scene/state.hpp"

namespace pickscope::render {

using scene::Shared;

/// How a part's geometry is arranged on the device: in which order its primitives form clusters, and which origins its
/// positions are offsets from.
struct Layout {
    Shared<geometry::Positions> positions;
    Shared<geometry::Indices> indices;
    std::size_t stride = 1;
    Shared<geometry::Indices> order;
    Shared<geometry::Origins> origins;  ///< Never null.

    double finest_detail = 0;  ///< The least length that its origins resolve.
    double radius_detail = 0;  ///< The length that they resolve everywhere, for the sake of its spheres or tubes.
    double sorted_detail = 0;  ///< The median of `geometry::cluster_details` when the order was made.

    /// As `DrawData::origin_bits`.
    [[nodiscard]] std::uint32_t origin_bits() const { return std::bit_width(origins->points.size() - 1); }

    [[nodiscard]] geometry::Clusters clusters() const { return {positions.get(), indices.get(), stride, order.get()}; }
};

/// The layout of a part at rest. It keeps what it can of the one that the part had `before`, which may be empty.
Layout lay_out(const scene::StructureState& structure, const scene::Part& part, const Layout& before);

/// The layout of a part in its pose. The device poses a mesh in float32 about one origin, and the layout then has no
/// `positions`. Where that is too coarse, it has them from the CPU.
Layout lay_out_posed(const scene::Part& part, const Layout& at_rest);

}  // namespace pickscope::render
