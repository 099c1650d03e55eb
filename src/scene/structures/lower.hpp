/// The steps of lowering that all kinds of structure share. Each kind's own step is its `Lowering::add_parts`.
#pragma once

#include "scene/model.hpp"

namespace pickscope::scene {

/// Works out all that follows from an edit: the pose, arrows, parts and bounds. It keeps each array whose sources are
/// those of `before`, the model that was edited. For a new structure that is null.
void lower(Model& model, const Model* before);

}  // namespace pickscope::scene
