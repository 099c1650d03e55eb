/// The canvas: the intermediate images that the passes of a picture write and read, and the image that they end in.
#pragma once

#include <pickscope/look.hpp>

#include "render/frame/canvas_planes.hpp"
#include "render/frame/job.hpp"

namespace pickscope::render {

/// One drawing of the scene. An anti-aliased picture is the mean of `Look::samples` of them, each with another jitter.
struct Subframe {
    int number = 0;
    int count = 1;
    vec2 jitter{0};  ///< In pixels.
};

/// Several planes (canvas_planes.hpp) in one buffer, which shaders find in the extra slot: see glsl/canvas.glsl.
class Canvas {
public:
    static constexpr std::size_t pixel_bytes = 8;  ///< In each plane.

    /// Starts a picture of the job's window. `optional_planes` has the bit `1 << plane` for each of the occlusion,
    /// layer and backdrop planes that it needs.
    void begin(Job& job, uint optional_planes, int subframe_count) {
        optional_planes_ = optional_planes;
        is_bypassed_ = optional_planes == 0 && subframe_count == 1;
        gpu::reserve(image_, job.device(), 4 * area_of(job.window()));
        if (is_bypassed_) return;

        plane_bytes_ = pixel_bytes * area_of(job.window());
        gpu::reserve(planes_, job.device(), plane_count * plane_bytes_);
        clear(job, {color_plane});
        if (uses(layer_plane)) clear(job, {layer_plane});
    }

    [[nodiscard]] uint optional_planes() const { return optional_planes_; }
    [[nodiscard]] bool uses(uint optional_plane) const { return (optional_planes_ >> optional_plane & 1U) != 0; }

    /// Whether the picture has no effect and one subframe. It then has no planes, and shading writes the image itself.
    [[nodiscard]] bool is_bypassed() const { return is_bypassed_; }

    /// 8-bit sRGB with straight alpha.
    [[nodiscard]] const gpu::BufferPtr& image() const { return image_; }

    void bind(Job& job) const { job.commands().bind(extra_slot, planes_); }

    void clear(Job& job, std::initializer_list<uint> planes) const {
        for (const uint plane : planes) job.commands().fill(planes_, plane * plane_bytes_, plane_bytes_, 0);
        job.commands().barrier();
    }

private:
    gpu::BufferPtr planes_;
    gpu::BufferPtr image_;
    std::size_t plane_bytes_ = 0;
    uint optional_planes_ = 0;
    bool is_bypassed_ = false;
};

}  // namespace pickscope::render
