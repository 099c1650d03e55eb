/// From structures to the three primitives.
#pragma once

#include "scene/model.hpp"

namespace pickscope::scene {

/// Works out all that follows from an edit: triangles, radii, arrows, parts and bounds. It keeps each array whose
/// sources are those of `before`, the model that was edited. For a new structure that is null.
void lower(Model& model, const Model* before);

}  // namespace pickscope::scene
