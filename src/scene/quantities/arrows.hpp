/// From vector quantities to arrows.
#pragma once

#include "scene/model.hpp"

namespace pickscope::scene {

/// Gives each visible vector its arrows, and drops those of the others. It keeps the arrows of `before`, which may be
/// null, unless their vectors have changed or the positions have `moved`.
void update_arrows(Model& model, const Model* before, bool moved);

/// Appends a part for each visible vector, whose arrows must be up to date.
void add_arrow_parts(Model& model);

/// As `Quantity::scale` and `Quantity::radius`, whether or not the arrows are visible.
double arrow_scale(const Model& model, const QuantityModel& vector);
double arrow_radius(const Model& model, const QuantityModel& vector);

}  // namespace pickscope::scene
