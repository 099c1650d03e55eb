// Decodes UTF-8, rasterises its glyphs with stb_truetype, and blends them onto an image.
#include "render/legend/lettering.hpp"

#include <stb_truetype.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace pickscope::render {
namespace {

void paint_pixel(Image& image, int x, int y, const Color& color, float coverage) {
    const float alpha = color.a * coverage;
    if (x < 0 || y < 0 || x >= image.width || y >= image.height || alpha <= 0) return;
    std::uint8_t* pixel = &image.rgba[4 * (static_cast<std::size_t>(y) * image.width + x)];
    const float behind = (1 - alpha) * static_cast<float>(pixel[3]) / 255;
    for (int c = 0; const float channel : {color.r, color.g, color.b}) {
        pixel[c] = std::lround((255 * channel * alpha + static_cast<float>(pixel[c]) * behind) / (alpha + behind));
        ++c;
    }
    pixel[3] = std::lround(255 * (alpha + behind));
}

bool is_continuation_byte(char byte) { return (byte & 0xC0) == 0x80; }

/// Takes the first character off a text. Control characters become spaces.
int take_character(std::string_view& text) {
    const auto first = static_cast<unsigned char>(text.front());
    const int length = std::countl_one(first);
    int code = first & 0x7F >> length;
    text.remove_prefix(1);
    for (int i = 1; i < std::min(length, 4) && !text.empty() && is_continuation_byte(text.front()); ++i) {
        code = code << 6 | (text.front() & 0x3F);
        text.remove_prefix(1);
    }
    return std::max<int>(code, ' ');
}

}  // namespace

void paint_box(Image& image, Pixel low, Pixel high, const Color& color) {
    for (int y = low.y; y < high.y; ++y) {
        for (int x = low.x; x < high.x; ++x) paint_pixel(image, x, y, color, 1);
    }
}

std::string Lettering::shortened(std::string text, int most) const {
    constexpr std::size_t most_bytes = 256;
    if (text.size() <= most_bytes && width(text) <= most) return text;
    std::size_t end = std::min(text.size() - 1, most_bytes);
    while (end > 0 && (is_continuation_byte(text[end]) || width(text.substr(0, end) + "…") > most)) --end;
    return text.substr(0, end) + "…";
}

int Lettering::set(Image* image, Pixel at, std::string_view text, const Color& color) const {
    stbtt_fontinfo font;
    if (stbtt_InitFont(&font, reinterpret_cast<const unsigned char*>(font_.data()), 0) == 0) return 0;
    const float scale = stbtt_ScaleForMappingEmToPixels(&font, static_cast<float>(size_));
    const int baseline = at.y + static_cast<int>(std::lround(0.36 * size_));

    float pen = 0;
    while (!text.empty()) {
        const int glyph = stbtt_FindGlyphIndex(&font, take_character(text));
        if (image != nullptr) {
            Pixel size;
            Pixel corner;
            unsigned char* coverage = stbtt_GetGlyphBitmapSubpixel(&font, scale, scale, pen - std::floor(pen), 0, glyph,
                                                                   &size.x, &size.y, &corner.x, &corner.y);
            for (int i = 0; coverage != nullptr && i < size.x * size.y; ++i) {
                paint_pixel(*image, at.x + static_cast<int>(pen) + corner.x + i % size.x,
                            baseline + corner.y + i / size.x, color, static_cast<float>(coverage[i]) / 255);
            }
            stbtt_FreeBitmap(coverage, nullptr);
        }
        int advance = 0;
        stbtt_GetGlyphHMetrics(&font, glyph, &advance, nullptr);
        pen += scale * static_cast<float>(advance);
    }
    return static_cast<int>(std::ceil(pen));
}

}  // namespace pickscope::render
