/// Selection by a region of the image.
#pragma once

#include "pick/regions/region.hpp"
#include "render/renderer.hpp"
#include "scene/selected.hpp"

namespace pickscope::pick {

/// Reduces a region to a few bits for each primitive on the device, and those to the user's elements on the host.
class RegionSelector {
public:
    scene::Selected select(render::Job& job, render::Renderer& renderer, const Region& region,
                           const SelectOptions& options);

private:
    gpu::BufferPtr region_;
    gpu::BufferPtr marks_;
};

}  // namespace pickscope::pick
