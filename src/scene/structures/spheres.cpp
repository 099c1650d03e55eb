// Works out the radii of a structure's spheres: from the user's setting or the spacing, and from a radius quantity.
#include "scene/structures/spheres.hpp"

#include <algorithm>

namespace pickscope::scene {
namespace {

double radius_of(Model& model, const AutomaticRadius& automatic) {
    if (model.chosen_radius) return *model.chosen_radius;
    if (model.radius_unit == RadiusUnit::pixels) return automatic.in_pixels;
    if (model.suitable_radius == 0) model.suitable_radius = automatic.measure(model);
    return model.suitable_radius * model.stretch;
}

/// Each value as a fraction of the greatest, or 0 where it is no positive finite number.
Shared<std::vector<float>> relative_radii(const QuantityModel& scalar) {
    auto radii = std::make_shared<std::vector<float>>(scalar.values->rows());
    for (std::size_t i = 0; i < radii->size(); ++i) {
        const double value = scalar.values->at(i);
        if (value > 0 && std::isfinite(value)) (*radii)[i] = static_cast<float>(value / scalar.data_range[1]);
    }
    return radii;
}

/// Follows the radius quantity, and forgets it if it was removed.
void update_radii(Model& model, const Model* before) {
    const Shared<QuantityModel> scalar = model.find(model.radius_quantity);
    if (!scalar) {
        model.radius_quantity.reset();
        model.radii = nullptr;
        return;
    }
    const Shared<QuantityModel> old = before != nullptr ? before->find(before->radius_quantity) : scalar;
    if (!model.radii || !old || old->values != scalar->values) model.radii = relative_radii(*scalar);
}

}  // namespace

Part lower_spheres(Model& model, const Changes& changes, const AutomaticRadius& automatic) {
    if (changes.moved || changes.posed || !model.centers) model.centers = model.posed_positions();
    if (changes.moved) model.suitable_radius = 0;
    model.radius = radius_of(model, automatic);
    update_radii(model, changes.before);

    // Values that are radii themselves were divided by the greatest, which is then the part's radius.
    const bool absolute = model.radius_quantity && !model.rescale_radii;
    return {.primitive = Primitive::sphere,
            .positions = model.centers,
            .radius = absolute ? std::max(0.0, model.find(model.radius_quantity)->data_range[1]) : model.radius,
            .radius_unit = model.radius_unit,
            .radii = model.radii,
            .element = model.position_element()};
}

}  // namespace pickscope::scene
