/// The built-in colour maps, and the default colours of structures and quantities.
#pragma once

#include "scene/state.hpp"

namespace pickscope::scene {

/// Always the same object for a name. Throws an error that lists the names if there is none.
Shared<Colormap> builtin_colormap(std::string_view name);

Shared<Colormap> default_colormap(ScalarType type);

/// The colour of a scene's structure number i.
Color structure_color(std::size_t i);

/// The colour of a structure's arrows or UV pattern number i. These are deeper, so they stand out on any structure.
Color quantity_color(std::size_t i);

}  // namespace pickscope::scene
