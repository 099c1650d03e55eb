/// A view's pixels, picked on the CPU.
#pragma once

#include <pickscope/scene.hpp>
#include <span>
#include <vector>

#include "geometry/projection.hpp"

namespace pickscope::pick {

/// As `View::pick_many` with `PickMethod::ray`. A pixel outside the image is a miss.
std::vector<std::optional<Hit>> cast_pixels(const Scene& scene, const geometry::Projection& projection,
                                            std::span<const Pixel> pixels, const PickOptions& options);

/// As `View::pick_all` with `PickMethod::ray`.
std::vector<Hit> cast_through(const Scene& scene, const geometry::Projection& projection, Pixel pixel,
                              const PickOptions& options);

}  // namespace pickscope::pick
