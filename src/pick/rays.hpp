/// Picks the pixels of an image by casting their rays on the CPU, with no device. This is `PickMethod::ray`.
#pragma once

#include <pickscope/scene.hpp>
#include <span>
#include <vector>

#include "geometry/projection.hpp"

namespace pickscope::pick {

/// The nearest hit for each pixel, found by rays on the CPU. A pixel outside the image is a miss.
std::vector<std::optional<Hit>> cast_pixels(const Scene& scene, const geometry::Projection& projection,
                                            std::span<const Pixel> pixels, const PickOptions& options);

/// Every hit under one pixel, front to back.
std::vector<Hit> cast_through(const Scene& scene, const geometry::Projection& projection, Pixel pixel,
                              const PickOptions& options);

}  // namespace pickscope::pick
