/// Images too large for the device's buffers or viewport, drawn a tile at a time.
///
/// A tile is a window of the one image, with the same camera and pixel coordinates, so its samples are those that the
/// whole image would have. It is drawn with a margin, for the passes and picks that look at neighbouring pixels.
#pragma once

#include "render/frame/job.hpp"

namespace pickscope::render {

/// How many pixels a tile is drawn with on each side.
inline constexpr int tile_margin = 128;

/// How a job's image is cut into tiles. They are numbered row by row.
class Tiling {
public:
    /// The most pixels along a tile, without its margins. With those it fits the least viewport that Vulkan allows.
    static constexpr int tile_side = 3072;

    explicit Tiling(const Job& job);

    /// 1 if the image is drawn whole.
    [[nodiscard]] int count() const { return grid_.x * grid_.y; }

    /// The tile of a pixel, or of the nearest one in the image.
    [[nodiscard]] int tile_of(Pixel pixel) const;

    /// A tile without its margin: the pixels whose results are taken from it.
    [[nodiscard]] Window core(int tile) const;

    /// A tile with its margin: the pixels that are drawn for it. Give them to `Job::set_window`.
    [[nodiscard]] Window window(int tile) const;

private:
    glm::ivec2 image_;  ///< The size of the image.
    glm::ivec2 side_;   ///< The size of a tile's core.
    glm::ivec2 grid_;   ///< The tiles across and down.
};

/// Calls `draw` for each tile, and puts the buffers that it returns together as one image of so many bytes a pixel.
/// The result is in `storage`, or else valid as long as that of `Job::read`.
const std::byte* read_image(Job& job, std::size_t pixel_bytes, const std::function<const gpu::BufferPtr&()>& draw,
                            std::vector<std::byte>& storage);

}  // namespace pickscope::render
