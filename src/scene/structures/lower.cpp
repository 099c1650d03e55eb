// Brings a model up to date after an edit. No step here knows which kind of structure it is.
#include "scene/structures/lower.hpp"

#include <algorithm>

#include "geometry/spacing.hpp"
#include "scene/quantities/arrows.hpp"

namespace pickscope::scene {
namespace {

/// Keeps the rig and the pose unless what they are made from has changed.
void update_pose(Model& model) {
    Shared<Rig>& rig = model.rig;
    if (!model.skin && !model.morphs) {
        rig = nullptr;
    } else if (!rig || rig->positions != model.positions || rig->skin != model.skin || rig->morphs != model.morphs) {
        rig = std::make_shared<Rig>(model.positions, model.skin, model.morphs);
    }
    const auto same = [](const auto& a, const auto& b) { return a == b || (a && b && *a == *b); };
    Shared<Pose>& pose = model.pose;
    if (pose && pose->rig == rig && same(pose->joints, model.joints) && same(pose->weights, model.weights)) return;
    pose = rig ? std::make_shared<Pose>(rig, model.joints, model.weights) : nullptr;
    if (pose && !model.skin && pose->active.empty()) pose = nullptr;
}

double mean_stretch(const Model& model) {
    if (model.instances->empty()) return geometry::typical_stretch(model.transform);
    double sum = 0;
    for (const Instance& instance : *model.instances)
        sum += geometry::typical_stretch(model.world_from_local(instance));
    return sum / static_cast<double>(model.instances->size());
}

/// The quantity that a setting names. If that was removed, the setting is cleared.
Shared<QuantityModel> follow(const Model& model, std::optional<Quantity>& setting) {
    Shared<QuantityModel> quantity = model.find(setting);
    if (!quantity) setting.reset();
    return quantity;
}

/// Points the state and its appearance at the model's quantities as they are now.
void link_quantities(Model& model) {
    model.quantities.assign(model.quantity_models.begin(), model.quantity_models.end());
    model.opacities = follow(model, model.opacity_quantity);
    model.material_uvs = {follow(model, model.material_inputs.uv0), follow(model, model.material_inputs.uv1)};
    model.material_colors = follow(model, model.material_inputs.colors);
    model.coloring = nullptr;
    for (const Shared<QuantityModel>& quantity : model.quantity_models) {
        if (quantity->visible && quantity->kind != QuantityKind::vector) model.coloring = quantity;
    }
}

/// Whether two parts are sure to have the same bounds.
bool same_extent(const Part& a, const Part& b) {
    return a.positions == b.positions && a.pose == b.pose && a.radius == b.radius && a.radius_unit == b.radius_unit;
}

geometry::Box drawn_bounds(const Model& model) {
    geometry::Box bounds;
    for (const Instance& instance : *model.instances) {
        if (!instance.shown()) continue;
        const glm::dmat4 world_from_local = model.world_from_local(instance);
        // Cells count whole, whichever of their surfaces a snapshot will draw.
        if (model.volume) bounds.add(model.positions->bounds().transformed(world_from_local));
        for (const Part& part : model.parts) {
            const double margin = part.radius_unit == RadiusUnit::world ? part.radius : 0;
            bounds.add(part.bounds().transformed(world_from_local).grown(margin));
        }
    }
    return bounds;
}

}  // namespace

void lower(Model& model, const Model* before) {
    // Follow the skin and morphs, and the transforms.
    update_pose(model);
    const Changes changes{.before = before,
                          .moved = before != nullptr && before->positions != model.positions,
                          .posed = before != nullptr && before->pose != model.pose};
    const bool placed = before == nullptr || before->transform != model.transform ||
                        before->instances != model.instances || before->frame != model.frame;
    if (placed) model.stretch = mean_stretch(model);

    // Placing arrows replaces their quantities, so it comes before anything points at those.
    update_arrows(model, before, changes.moved || changes.posed);
    link_quantities(model);

    model.parts.clear();
    model.lowering->add_parts(model, changes);
    add_arrow_parts(model);

    // The bounds take a pass over all instances, so they are kept where that is safe.
    if (placed || changes.moved || !std::ranges::equal(model.parts, before->parts, same_extent))
        model.bounds = drawn_bounds(model);
}

}  // namespace pickscope::scene
