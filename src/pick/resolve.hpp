/// From a point on a primitive to a `Hit`, which speaks of the user's elements. Every method of picking ends here.
#pragma once

#include <pickscope/hit.hpp>

#include "pick/intersection.hpp"

namespace pickscope::pick {

/// The whole hit but for `pixel` and `frame`. Of `options` it reads `element` and `snap`. The projection is null for
/// a ray that is not a pixel's.
Hit make_hit(const PrimitiveRef& ref, const Intersection& intersection, const geometry::Line& ray,
             const geometry::Projection* projection, const PickOptions& options);

}  // namespace pickscope::pick
