/// Picks that read the visibility buffer: the device says which primitive is at a pixel, and resolve.hpp makes a hit of
/// it.
#pragma once

#include <span>

#include "pick/resolve.hpp"
#include "render/renderer.hpp"

namespace pickscope::pick {

/// The primitive that an id of a draw stands for.
inline PrimitiveRef primitive_of(const render::DrawList& list, const render::Draw& draw, std::uint32_t id) {
    return {list.snapshot.get(), draw.structure, draw.instance, draw.part, draw.primitive(id)};
}

/// The samples of a rectangle of the image, row by row.
struct Patch {
    const render::Visible* samples = nullptr;
    render::Window window{0};

    /// The square that reaches so far from a pixel.
    static render::Window around(Pixel pixel, int reach) {
        return {pixel.x - reach, pixel.y - reach, 2 * reach + 1, 2 * reach + 1};
    }
};

/// The hit for a pixel, from a patch that holds as much of the square within `options.radius` as lies in the image.
std::optional<Hit> hit_in(const render::Frame& frame, const Patch& patch, Pixel pixel, const PickOptions& options);

/// Copies the squares around some pixels out of the visibility buffer, one after another.
class Gatherer {
public:
    /// `first` is where they start in the target, in samples.
    void record(render::Job& job, const gpu::BufferPtr& visibility, std::span<const Pixel> pixels, int reach,
                const gpu::BufferPtr& target, std::size_t first);

    /// Picks pixels and waits for the answers.
    std::vector<std::optional<Hit>> pick(render::Job& job, render::Renderer& renderer, std::span<const Pixel> pixels,
                                         const PickOptions& options);

private:
    std::vector<std::optional<Hit>> pick_in_window(render::Job& job, const gpu::BufferPtr& visibility,
                                                   std::span<const Pixel> pixels, const PickOptions& options);

    gpu::BufferPtr pixels_;
    gpu::BufferPtr squares_;
};

/// Sets the job's window to the tile that answers for a pixel.
void go_to_tile(render::Job& job, Pixel pixel);

/// Every surface under a pixel of the image, found by peeling a window of that one pixel.
std::vector<Hit> pick_through(render::Job& job, Pixel pixel, const PickOptions& options);

/// Resolves every pixel of a whole visibility buffer.
Maps make_maps(const render::Frame& frame, const render::Visible* samples, const MapOptions& options);

}  // namespace pickscope::pick
