/// Shapes on the screen as sets of pixels. A pixel is in a shape if its centre is.
#pragma once

#include <pickscope/array.hpp>

#include "geometry/region.hpp"

namespace pickscope::pick {

using geometry::Region;

// Each takes the size of the image, clips the shape to it, and throws if the shape is not valid.

Region box_region(glm::ivec2 image, const glm::dvec2& from, const glm::dvec2& to);
Region lasso_region(glm::ivec2 image, const Array& points);
Region brush_region(glm::ivec2 image, const glm::dvec2& center, double radius);
Region mask_region(glm::ivec2 image, const Array& mask);

}  // namespace pickscope::pick
