/// Reading pictures back as light.
#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <glm/glm.hpp>
#include <pickscope/view.hpp>

namespace pickscope::test {

inline double decoded(double srgb) { return srgb <= 0.04045 ? srgb / 12.92 : std::pow((srgb + 0.055) / 1.055, 2.4); }
inline double encoded(double light) {
    return light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
}

inline glm::ivec4 bytes_at(const Image& image, int x, int y) {
    const std::uint8_t* pixel = &image.rgba.at(4 * (static_cast<std::size_t>(y) * image.width + x));
    return {pixel[0], pixel[1], pixel[2], pixel[3]};
}

/// The linear red of a pixel.
inline double light_at(const Image& image, int x, int y) { return decoded(bytes_at(image, x, y).r / 255.0); }

/// Whether a pixel has a linear colour, within one 8-bit step.
inline testing::AssertionResult shows_light(const Image& image, int x, int y, const glm::dvec3& light) {
    for (int c = 0; c < 3; ++c) {
        if (std::abs(bytes_at(image, x, y)[c] - 255 * encoded(light[c])) > 1) {
            return testing::AssertionFailure() << "channel " << c << " of pixel " << x << ", " << y << " is "
                                               << bytes_at(image, x, y)[c] << ", not " << 255 * encoded(light[c]);
        }
    }
    return testing::AssertionSuccess();
}

/// Gives a structure one colour, with no shading.
inline Structure painted(Structure structure, const Color& color, double opacity = 1) {
    structure.set_matcap("flat");
    structure.set_color(color);
    structure.set_opacity(opacity);
    return structure;
}

/// Sets one field of the look and draws.
template <class Field, class Value>
Image render_with(View& view, Field Look::*field, const Value& value) {
    Look look = view.look();
    look.*field = value;
    view.set_look(look);
    return view.render();
}

}  // namespace pickscope::test
