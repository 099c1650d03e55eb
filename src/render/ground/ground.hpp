#pragma once

#include "render/frame/canvas.hpp"

namespace pickscope::render {

/// A square of the ground under the scene, in world space, that its shadow falls within.
struct Floor {
    glm::dvec3 center{0};
    glm::dmat3 axes{1};  ///< Two along the ground, then up.
    double half_size = 0;

    bool operator==(const Floor&) const = default;
};

/// Unset if there is no ground to see. `look.ground_up` is set.
std::optional<Floor> floor_of(const Frame& frame, const Look& look);

/// Sets the ground's part of the uniforms.
void describe(const Floor& floor, const Frame& frame, LookData& data);

class GroundPainter {
public:
    /// Fills the canvas's backdrop plane. It overwrites the colour and surface planes.
    void draw(Job& job, const Floor& floor, const Canvas& canvas, const Look& look);

private:
    void cast_shadow(Job& job, const Floor& floor);
    void draw_reflection(Job& job, const Floor& floor, const Canvas& canvas, const Look& look);

    gpu::BufferPtr shadow_;
    std::uint64_t shadow_geometry_ =
        0;  ///< What it was cast from. The camera matters only by the markers that it hides.
    std::vector<std::uint32_t> shadow_hidden_;
    Floor shadow_floor_;
    gpu::BufferPtr mirrored_;
};

}  // namespace pickscope::render
