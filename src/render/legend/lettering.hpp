/// Paints text and filled boxes on an image in host memory.
#pragma once

#include <pickscope/types.hpp>
#include <string>

namespace pickscope::render {

/// The bytes of the font files that the build has embedded.
extern const std::string_view regular_font;
extern const std::string_view bold_font;

/// Lays a colour over the pixels from `low` up to but not including `high`.
void paint_box(Image& image, Pixel low, Pixel high, const Color& color);

/// One line of UTF-8 text at one size.
class Lettering {
public:
    /// `size` is the em, in pixels.
    Lettering(std::string_view font, int size) : font_(font), size_(size) {}

    [[nodiscard]] int width(std::string_view text) const { return set(nullptr, {}, text, {}); }

    /// The text, cut short with an ellipsis if it is wider than `most`.
    [[nodiscard]] std::string shortened(std::string text, int most) const;

    /// `at` is the left end of a line through the middle of its digits.
    void paint(Image& image, Pixel at, std::string_view text, const Color& color) const {
        set(&image, at, text, color);
    }

private:
    /// Paints it if there is an image, and returns its width.
    int set(Image* image, Pixel at, std::string_view text, const Color& color) const;

    std::string_view font_;
    int size_;
};

}  // namespace pickscope::render
