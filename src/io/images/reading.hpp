/// Reading images: PNG, JPEG, BMP, TGA, GIF and PNM.
#pragma once

#include <pickscope/types.hpp>

#include "io/reading/source.hpp"

namespace pickscope::io {

/// An image's width and height, from its header. Fails if it is broken, or a side is past 16,384.
Pixel image_size(Source& source);

Image decode_image(Source& source);

}  // namespace pickscope::io
