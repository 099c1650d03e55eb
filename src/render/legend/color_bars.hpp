/// The legends of a picture: colour bars and lists of classes. They are painted on the CPU, after the image is read
/// back.
#pragma once

#include "scene/snapshot.hpp"

namespace pickscope::render {

/// Paints a colour bar, or a list of classes, for the scalars that show, down the right side of a finished picture.
/// Those for which it is too small are left out.
void add_color_bars(Image& image, const scene::Snapshot& snapshot, const Color& background);

}  // namespace pickscope::render
