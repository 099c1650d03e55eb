#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

namespace pickscope::ui {

/// How much of each texel the glyphs cover.
struct FontAtlas {
    int width = 0;
    int height = 0;
    std::vector<std::uint8_t> coverage;
};

/// The panels and the overlay of one frame, as triangles to blend over the picture.
struct DrawList {
    struct Vertex {
        float x, y, u, v;
        std::uint32_t color;
    };

    struct Batch {
        std::array<int, 4> clip;  ///< Left, top, right and bottom.
        std::uint32_t count;      ///< Of vertices, which follow those of the batch before.
    };

    std::vector<Vertex> vertices;
    std::vector<Batch> batches;
    std::shared_ptr<const FontAtlas> font;
    std::size_t hash = 0;  ///< Of what it draws.
};

}  // namespace pickscope::ui
