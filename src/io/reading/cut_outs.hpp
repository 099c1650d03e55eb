/// Textures with clear parts, such as leaves and fences.
#pragma once

#include <pickscope/structure.hpp>

#include "io/reading/source.hpp"

namespace pickscope::io {

/// Replaces an image's alpha with an opacity map of any size: with its alpha if that varies, else with its brightness.
void apply_opacity_map(Image& image, const Image& map);

/// Makes each texel clear or opaque, and warns if many were in between. An image that would be clear everywhere becomes
/// opaque: its writer left the alpha at zero.
void settle_alpha(Source& source, Image& image);

/// Cuts holes in a mesh where a settled image is clear, if it is anywhere. Picks and rays pass through them.
void cut_out(Structure& mesh, const Quantity& uv, Image image);

}  // namespace pickscope::io
