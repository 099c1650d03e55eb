/// The canvas: the intermediate images that the passes of a picture write and read, and the image that they end in.
#pragma once

#include <pickscope/look.hpp>

#include "render/frame/canvas_targets.hpp"
#include "render/frame/job.hpp"

namespace pickscope::render {

/// One drawing of the scene. An anti-aliased picture is the mean of `Look::samples` of them, each with another jitter.
struct Subframe {
    int number = 0;
    int count = 1;
    vec2 jitter{0};  ///< In pixels.
};

/// Several targets (canvas_targets.hpp) in one buffer, which shaders find in the extra slot: see glsl/canvas.glsl.
class Canvas {
public:
    static constexpr std::size_t pixel_bytes = 8;  ///< In each target.

    /// Starts a picture of the job's window. `optional_targets` has the bit `1 << target` for each of the occlusion,
    /// layer and backdrop targets that it needs.
    void begin(Job& job, uint optional_targets, int subframe_count) {
        optional_targets_ = optional_targets;
        is_bypassed_ = optional_targets == 0 && subframe_count == 1;
        gpu::reserve(image_, job.device(), 4 * area_of(job.window()));
        if (is_bypassed_) return;

        target_bytes_ = pixel_bytes * area_of(job.window());
        gpu::reserve(targets_, job.device(), target_count * target_bytes_);
        clear(job, {color_target});
        if (uses(transparent_target)) clear(job, {transparent_target});
    }

    [[nodiscard]] uint optional_targets() const { return optional_targets_; }
    [[nodiscard]] bool uses(uint optional_target) const { return (optional_targets_ >> optional_target & 1U) != 0; }

    /// Whether the picture has no effect and one subframe. It then has no targets, and shading writes the image itself.
    [[nodiscard]] bool is_bypassed() const { return is_bypassed_; }

    /// 8-bit sRGB with straight alpha.
    [[nodiscard]] const gpu::BufferPtr& image() const { return image_; }

    void bind(Job& job) const { job.commands().bind(extra_slot, targets_); }

    void clear(Job& job, std::initializer_list<uint> targets) const {
        for (const uint target : targets) job.commands().fill(targets_, target * target_bytes_, target_bytes_, 0);
        job.commands().barrier();
    }

private:
    gpu::BufferPtr targets_;
    gpu::BufferPtr image_;
    std::size_t target_bytes_ = 0;
    uint optional_targets_ = 0;
    bool is_bypassed_ = false;
};

}  // namespace pickscope::render
