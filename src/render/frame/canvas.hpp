#pragma once

#include <pickscope/look.hpp>

#include "render/frame/job.hpp"

namespace pickscope::render {

/// Sample `number` of the `count` whose mean is a picture.
struct Sample {
    int number = 0;
    int count = 1;

    /// The `PassData::own` of a shading pass that adds it to the canvas: see `add_color`.
    [[nodiscard]] uvec4 own(uint x) const { return {x, count, count - 1 - number, 0}; }
};

/// The planes in which the passes of a picture with effects meet: see `color_plane`.
class Canvas {
public:
    /// Sizes it for the job's image. If the size has changed, its content is lost.
    void prepare(Job& job) {
        plane_bytes_ = 8 * area_of(job.window());
        gpu::reserve(buffer_, job.device(), plane_count * plane_bytes_);
    }

    void bind(Job& job) const { job.commands().bind(extra_slot, buffer_); }

    void clear(Job& job, std::initializer_list<uint> planes) const {
        for (const uint plane : planes) job.commands().fill(buffer_, plane * plane_bytes_, plane_bytes_, 0);
        job.commands().barrier();
    }

private:
    gpu::BufferPtr buffer_;
    std::size_t plane_bytes_ = 0;
};

}  // namespace pickscope::render
