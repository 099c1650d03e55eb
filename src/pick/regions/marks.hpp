/// The CPU half of selecting a region: from the bits that the device set for primitives to the user's elements.
#pragma once

#include <pickscope/view.hpp>

#include "pick/regions/region.hpp"
#include "render/gpu_scene/draw_list.hpp"
#include "scene/selected.hpp"

namespace pickscope::pick {

/// What the device found: bit planes, each with a bit for every primitive id. See anchors.comp.
///
/// Plane 0 has the primitives that cover a pixel of the region. The others have those whose anchor lies in it, which
/// is the point that stands for an element: planes 1 to 3 for the three vertices or edges of a triangle, or plane 1
/// for a primitive's centre.
struct Marks {
    const std::uint32_t* words = nullptr;
    std::size_t plane_words = 0;  ///< The size of one plane.
    std::size_t planes = 0;       ///< How many there are: 1 if no anchors were tested.
};

/// The elements that the marks select from the frame's pickable structures.
scene::Selected to_elements(const render::Frame& frame, const Region& region, const Marks& marks,
                            const SelectOptions& options);

}  // namespace pickscope::pick
