/// Sizes that suit a set of positions. They come from fixed samples, so the same input gives the same answer, and
/// they scale with the input.
#pragma once

#include "geometry/table.hpp"

namespace pickscope::geometry {

/// The typical distance between neighbours: on a sampled surface, the side of the square that each point has to
/// itself. Outliers do not move it. It is 0 unless there are two distinct finite positions.
double point_spacing(const Positions& positions);

/// A radius at which a scanned surface looks closed while its points stay distinct. Always positive.
double suitable_point_radius(const Positions& positions);

/// A radius at which a few curves look solid and a dense network stays open. Always positive.
double suitable_curve_radius(const Positions& positions, const Indices& segments);

/// A length for the longest of the arrows that start at `bases`, on a structure of the size `extent`, where they may
/// reach over `reach` neighbours. Always positive.
double suitable_arrow_length(const Positions& bases, double extent, double reach);

/// How much a transform typically stretches lengths.
double typical_stretch(const glm::dmat4& transform);

}  // namespace pickscope::geometry
