#include "scene/structures/lower.hpp"

#include <algorithm>

#include "geometry/spacing.hpp"
#include "geometry/triangulate.hpp"
#include "scene/quantities/arrows.hpp"
#include "scene/structures/frustum.hpp"

namespace pickscope::scene {
namespace {

// Pose.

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

// Triangles and radii.

void update_triangulation(Model& model) {
    if (!model.polygons || model.polygons->all_triangles()) return;
    geometry::Triangulation fresh = geometry::triangulate(*model.polygons, *model.positions);
    if (model.triangulation && *model.triangulation == fresh) return;
    model.triangulation = std::make_shared<geometry::Triangulation>(std::move(fresh));
}

double mean_stretch(const Model& model) {
    if (model.instances->empty()) return geometry::typical_stretch(model.transform);
    double sum = 0;
    for (const Instance& instance : *model.instances)
        sum += geometry::typical_stretch(model.world_from_local(instance));
    return sum / static_cast<double>(model.instances->size());
}

double radius_of(Model& model) {
    if (model.chosen_radius) return *model.chosen_radius;
    if (model.radius_unit == RadiusUnit::pixels) return model.segments ? 1 : 3;
    if (model.suitable_radius == 0) {
        model.suitable_radius = model.segments ? geometry::suitable_curve_radius(*model.positions, *model.segments)
                                               : geometry::suitable_point_radius(*model.positions);
    }
    return model.suitable_radius * model.stretch;
}

/// Each value as a share of the greatest, or 0 where it is no positive finite number.
Shared<std::vector<float>> relative_radii(const QuantityModel& scalar) {
    auto radii = std::make_shared<std::vector<float>>(scalar.values->rows());
    for (std::size_t i = 0; i < radii->size(); ++i) {
        const double value = scalar.values->at(i);
        if (value > 0 && std::isfinite(value)) (*radii)[i] = static_cast<float>(value / scalar.data_range[1]);
    }
    return radii;
}

void update_radii(Model& model, const Model* before) {
    model.radius = radius_of(model);
    const Shared<QuantityModel> scalar = model.find(model.radius_quantity);
    if (!scalar) {
        model.radius_quantity.reset();
        model.radii = nullptr;
        return;
    }
    const Shared<QuantityModel> old = before != nullptr ? before->find(before->radius_quantity) : scalar;
    if (!model.radii || !old || old->values != scalar->values) model.radii = relative_radii(*scalar);
}

// Parts.

Part triangles_of(const Model& model) {
    const auto& cut = model.triangulation;
    if (!cut) return {.positions = model.positions, .indices = {model.polygons, &model.polygons->vertices}};
    return {.positions = model.positions, .indices = {cut, &cut->vertices}, .elements = {cut, &cut->faces}};
}

Part spheres_of(const Model& model) {
    const bool absolute = model.radius_quantity && !model.rescale_radii;
    return {.primitive = Primitive::sphere,
            .positions = model.centers,
            .radius = absolute ? std::max(0.0, model.find(model.radius_quantity)->data_range[1]) : model.radius,
            .radius_unit = model.radius_unit,
            .radii = model.radii,
            .element = model.position_element()};
}

Part tubes_of(const Model& model) {
    Part part = spheres_of(model);
    part.primitive = Primitive::segment;
    part.indices = model.segments;
    part.element = Element::edge;
    return part;
}

/// The quantity that a setting names. If that was removed, the setting is cleared.
Shared<QuantityModel> follow(const Model& model, std::optional<Quantity>& setting) {
    Shared<QuantityModel> quantity = model.find(setting);
    if (!quantity) setting.reset();
    return quantity;
}

void gather_parts(Model& model, const Model* before) {
    model.parts.clear();
    if (model.segments) model.parts.push_back(tubes_of(model));
    if (model.polygons) model.parts.emplace_back(triangles_of(model)).pose = model.pose;
    if (model.has_radius()) model.parts.push_back(spheres_of(model));

    model.quantities.assign(model.quantity_models.begin(), model.quantity_models.end());
    model.opacities = follow(model, model.opacity_quantity);
    model.material_uvs = {follow(model, model.material_inputs.uv0), follow(model, model.material_inputs.uv1)};
    model.material_colors = follow(model, model.material_inputs.colors);
    model.coloring = nullptr;
    if (model.frustum) add_frustum_parts(model, before);
    for (const Shared<QuantityModel>& quantity : model.quantity_models) {
        if (!quantity->visible) continue;
        if (quantity->kind != QuantityKind::vector) {
            model.coloring = quantity;
            continue;
        }
        Part& part = model.parts.emplace_back(quantity->arrows);
        part.radius = 2 * arrow_radius(model, *quantity);
        part.arrows = quantity;
    }
}

bool same_extent(const Part& a, const Part& b) {
    return a.positions == b.positions && a.pose == b.pose && a.radius == b.radius && a.radius_unit == b.radius_unit;
}

geometry::Box drawn_bounds(const Model& model) {
    geometry::Box bounds;
    for (const Instance& instance : *model.instances) {
        if (!instance.shown()) continue;
        const glm::dmat4 world_from_local = model.world_from_local(instance);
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
    const bool moved = before != nullptr && before->positions != model.positions;
    const bool placed = before == nullptr || before->transform != model.transform ||
                        before->instances != model.instances || before->frame != model.frame;
    update_pose(model);
    const bool posed = before != nullptr && before->pose != model.pose;
    if (model.has_radius() && (moved || posed || !model.centers)) model.centers = model.posed_positions();
    if (moved) model.suitable_radius = 0;
    if (placed) model.stretch = mean_stretch(model);
    if (moved || !model.triangulation) update_triangulation(model);
    if (model.has_radius()) update_radii(model, before);
    update_arrows(model, before, moved || posed);
    gather_parts(model, before);
    if (placed || moved || !std::ranges::equal(model.parts, before->parts, same_extent))
        model.bounds = drawn_bounds(model);
}

}  // namespace pickscope::scene
