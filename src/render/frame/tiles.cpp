// Decides whether an image needs tiles, and stitches their results together on the host.
#include "render/frame/tiles.hpp"

#include <cstring>

#include "base/memory.hpp"
#include "render/frame/canvas.hpp"

namespace pickscope::render {
namespace {

/// An 8K screen is drawn whole.
constexpr std::size_t most_pixels = std::size_t{1} << 25U;

}  // namespace

Tiling::Tiling(const Job& job) : image_(job.frame().projection.width, job.frame().projection.height) {
    const gpu::Capabilities& device = job.device().capabilities();
    const std::size_t pixels = area_of(job.whole_image());
    // The image is drawn whole if it fits an attachment, a viewport with its guard band, and the canvas's one buffer.
    const auto side = static_cast<uint>(std::max(image_.x, image_.y));
    const bool fits = side <= device.max_image_size && side + 2 * widest_guard <= device.max_viewport_size &&
                      pixels <= most_pixels && pixels * target_count * Canvas::pixel_bytes <= device.max_allocation;
    side_ = fits ? image_ : glm::ivec2(tile_side);
    grid_ = (image_ - 1) / side_ + 1;
}

int Tiling::tile_of(Pixel pixel) const {
    const glm::ivec2 place = glm::clamp(glm::ivec2(pixel.x, pixel.y), glm::ivec2(0), image_ - 1) / side_;
    return place.y * grid_.x + place.x;
}

Window Tiling::core(int tile) const {
    const glm::ivec2 start = side_ * glm::ivec2(tile % grid_.x, tile / grid_.x);
    return {start, glm::min(side_, image_ - start)};
}

Window Tiling::window(int tile) const {
    return overlap(core(tile) + tile_margin * Window(-1, -1, 2, 2), Window(0, 0, image_));
}

const std::byte* read_image(Job& job, std::size_t pixel_bytes, const std::function<const gpu::BufferPtr&()>& draw,
                            std::vector<std::byte>& storage) {
    const Tiling tiling(job);
    const Window image = job.whole_image();
    if (tiling.count() == 1) return job.read(draw(), pixel_bytes * area_of(image));

    storage = base::large_vector<std::byte>(pixel_bytes * area_of(image));
    for (int tile = 0; tile < tiling.count(); ++tile) {
        const Window window = tiling.window(tile);
        const Window core = tiling.core(tile);
        job.set_window(window);
        const std::byte* drawn = job.read(draw(), pixel_bytes * area_of(window));
        for (int y = core.y; y < core.y + core.w; ++y) {
            const auto offset_in = [&](const Window& rectangle) {
                return pixel_bytes * (static_cast<std::size_t>(y - rectangle.y) * rectangle.z + (core.x - rectangle.x));
            };
            std::memcpy(storage.data() + offset_in(image), drawn + offset_in(window), pixel_bytes * core.z);
        }
    }
    return storage.data();
}

}  // namespace pickscope::render
