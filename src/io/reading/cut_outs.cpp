#include "io/reading/cut_outs.hpp"

#include <algorithm>
#include <array>

namespace pickscope::io {

namespace {

/// Only a texel with less alpha is clear, so that tinted glass stays in place. As far from 255, it counts as opaque.
constexpr int least_visible = 32;

std::size_t texel_count(const Image& image) { return image.rgba.size() / 4; }

/// Clear texels are often black, which filtering would blend into the rim of a hole. They get the mean of the others.
void recolor_clear_texels(Image& image) {
    std::array<std::size_t, 3> sum{};
    std::size_t count = 0;
    for (std::size_t i = 0; i < image.rgba.size(); i += 4) {
        if (image.rgba[i + 3] == 0) continue;
        for (std::size_t c = 0; c < 3; ++c) sum[c] += image.rgba[i + c];
        ++count;
    }
    for (std::size_t i = 0; i < image.rgba.size() && count > 0; i += 4) {
        for (std::size_t c = 0; c < 3 && image.rgba[i + 3] == 0; ++c) {
            image.rgba[i + c] = static_cast<std::uint8_t>(sum[c] / count);
        }
    }
}

}  // namespace

void apply_opacity_map(Image& image, const Image& map) {
    bool alpha_varies = false;
    for (std::size_t i = 3; i < map.rgba.size() && !alpha_varies; i += 4) alpha_varies = map.rgba[i] != map.rgba[3];
    for (std::size_t i = 0; i < texel_count(image); ++i) {
        const std::size_t x = i % image.width * map.width / image.width;
        const std::size_t y = i / image.width * map.height / image.height;
        const std::uint8_t* texel = &map.rgba[4 * (y * map.width + x)];
        image.rgba[4 * i + 3] = alpha_varies ? texel[3] : std::max({texel[0], texel[1], texel[2]});
    }
}

void settle_alpha(Source& source, Image& image) {
    std::size_t clear = 0;
    std::size_t between = 0;
    for (std::size_t i = 3; i < image.rgba.size(); i += 4) {
        const int alpha = image.rgba[i];
        clear += alpha < least_visible ? 1 : 0;
        between += alpha >= least_visible && alpha <= 255 - least_visible ? 1 : 0;
    }
    const bool has_holes = clear > 0 && clear < texel_count(image);
    for (std::size_t i = 3; i < image.rgba.size(); i += 4) {
        image.rgba[i] = has_holes && image.rgba[i] < least_visible ? 0 : 255;
    }
    if (has_holes) recolor_clear_texels(image);
    // The soft rim of a cut-out is far less than a tenth of it.
    if (10 * between > texel_count(image)) source.warn("the translucent parts of textures are drawn opaque");
}

void cut_out(Structure& mesh, const Quantity& uv, Image image) {
    bool has_holes = false;
    for (std::size_t i = 3; i < image.rgba.size() && !has_holes; i += 4) has_holes = image.rgba[i] == 0;
    if (!has_holes) return;
    // The texture quantity still colours the mesh: a quantity that is shown overrides all of a material but its holes.
    pickscope::Material holes{.name = "cut-out", .alpha_mode = AlphaMode::mask};
    holes.base_color_texture.image = std::make_shared<const Image>(std::move(image));
    mesh.set_material(holes, {.uv0 = uv});
}

}  // namespace pickscope::io
