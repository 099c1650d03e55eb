/// Decides how a part's geometry is arranged on the device, without touching the device.
///
/// Primitives are sorted so that each run of 128, a cluster, is compact in space and can be culled as one. Positions
/// are stored as float32 offsets from origins that lie near enough to resolve the part's smallest details.
#pragma once

#include <bit>

#include "geometry/origins.hpp"
#include "scene/state.hpp"

namespace pickscope::render {

using scene::Shared;

/// The order of a part's primitives, and the origins of its positions.
struct Layout {
    Shared<geometry::Positions> positions;
    Shared<geometry::Indices> indices;
    std::size_t stride = 1;             ///< The vertices of one primitive.
    Shared<geometry::Indices> order;    ///< The primitives' numbers in the part, sorted along a Morton curve.
    Shared<geometry::Origins> origins;  ///< Never null.

    // A "feature size" is a length: that of the smallest detail that float32 offsets must still show.

    double smallest_feature = 0;  ///< The least feature size that its origins resolve.
    double radius_feature = 0;    ///< Its spheres' or tubes' diameter, which must be resolved all over the part.
    double feature_at_sort = 0;   ///< The median feature size of its clusters when the order was made.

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
