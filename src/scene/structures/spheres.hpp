/// A sphere at each of a structure's positions, for the kinds whose radius the user can set.
#pragma once

#include "scene/model.hpp"

namespace pickscope::scene {

/// The radius of a kind of structure while the user has set none.
struct AutomaticRadius {
    double in_pixels = 1;

    /// Measures one that suits the positions, before any transform. It is asked again only after they have moved.
    double (*measure)(const Model& model) = nullptr;
};

/// Brings the model's `radius`, `radii` and `centers` up to date, and returns the part that they give.
Part lower_spheres(Model& model, const Changes& changes, const AutomaticRadius& automatic);

}  // namespace pickscope::scene
