// A structure's skin and morph targets, and the poses that they give.
#include "scene/animation/pose.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "scene/checks.hpp"
#include "scene/hierarchy.hpp"

namespace pickscope::scene {

Rig::Rig(Shared<geometry::Positions> at_rest, Shared<Skin> own_skin, Shared<std::vector<Morph>> own_morphs)
    : positions(std::move(at_rest)), skin(std::move(own_skin)), morphs(std::move(own_morphs)) {
    if (!skin) return;
    joint_boxes.resize(skin->joint_count);
    for (std::size_t i = 0; i < skin->joints.size(); ++i) {
        if (skin->weights[i] == 0) continue;
        const glm::dvec3 position = (*positions)[i / skin->width];
        if (geometry::finite(position)) joint_boxes[skin->joints[i]].add(position);
    }
}

Pose::Pose(Shared<Rig> own_rig, Shared<std::vector<glm::dmat4>> transforms, Shared<std::vector<double>> morph_weights)
    : rig(std::move(own_rig)), joints(std::move(transforms)), weights(std::move(morph_weights)) {
    glm::dvec3 least(0);
    glm::dvec3 most(0);
    for (std::uint32_t target = 0; weights && target < weights->size(); ++target) {
        const double weight = (*weights)[target];
        const geometry::Box& reach = (*rig->morphs)[target].reach;
        if (weight == 0 || reach.empty()) continue;
        active.push_back(target);
        least += weight * (weight > 0 ? reach.min : reach.max);
        most += weight * (weight > 0 ? reach.max : reach.min);
    }
    const auto morphed = [&](const geometry::Box& box) { return geometry::Box{box.min + least, box.max + most}; };
    if (!rig->skin) bounds = morphed(rig->positions->bounds());

    // A vertex is a weighted mean of the places where its joints would each put it, and so lies among their boxes.
    for (std::size_t joint = 0; joint < rig->joint_boxes.size(); ++joint) {
        bounds.add(morphed(rig->joint_boxes[joint]).transformed((*joints)[joint]));
    }
}

glm::dvec3 Pose::operator[](std::size_t vertex) const {
    glm::dvec3 position = (*rig->positions)[vertex];
    for (const std::uint32_t target : active) {
        position += (*weights)[target] * (*rig->morphs)[target].offsets[0].vec3(vertex);
    }
    if (!rig->skin) return position;
    const Skin& skin = *rig->skin;
    glm::dvec3 sum(0);
    for (std::size_t i = vertex * skin.width; i < (vertex + 1) * skin.width; ++i) {
        if (skin.weights[i] == 0) continue;
        sum += skin.weights[i] * geometry::transform_point((*joints)[skin.joints[i]], position);
    }
    return sum;
}

Shared<geometry::Positions> Pose::positions() const {
    std::vector<glm::dvec3> all(rig->positions->size());
    base::parallel_for(all.size(), 1 << 13, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) all[i] = (*this)[i];
    });
    return std::make_shared<geometry::Positions>(all);
}

namespace {

Shared<Model> posable(const Structure& structure, std::string_view setting) {
    Shared<Model> model = model_of(structure);
    if (!model->polygons && !model->has_radius()) reject_kind(setting, "a mesh, cloud or curves", *model);
    return model;
}

/// Fills one vertex's entries.
void read_influences(Skin& skin, const geometry::Table& joints, const geometry::Table& weights, std::size_t row) {
    double sum = 0;
    for (std::size_t k = 0; k < skin.width; ++k) {
        const double weight = weights.at(row, k);
        sum += weight;
        if (!(weight >= 0 && std::isfinite(sum))) {
            reject("weights: expected finite numbers, 0 or more, got {} in row {}", weight, row);
        }
    }
    for (std::size_t k = 0; k < skin.width; ++k) {
        const double weight = sum > 0 ? weights.at(row, k) / sum : k == 0 ? 1 : 0;
        if (weight == 0) continue;
        const double joint = joints.at(row, k);
        if (!(joint >= 0 && joint < max_joints && joint == std::floor(joint))) {
            reject("joints: expected whole numbers from 0 to {}, got {} in row {}", max_joints - 1, joint, row);
        }
        skin.joints[row * skin.width + k] = static_cast<std::uint32_t>(joint);
        skin.weights[row * skin.width + k] = weight;
        skin.joint_count = std::max(skin.joint_count, static_cast<std::size_t>(joint) + 1);
    }
}

Shared<Skin> checked_skin(const Model& model, const Array& joints, const Array& weights) {
    if (joints.rows() == 0 && weights.rows() == 0) return nullptr;
    check_not_boolean("joints", joints);
    if (joints.columns() < 1 || joints.columns() > max_influences) {
        reject("joints: expected 1 to {} columns, got {}", max_influences, joints.columns());
    }
    for (const auto& [argument, array] : {std::pair("joints", &joints), std::pair("weights", &weights)}) {
        check_columns(argument, *array, joints.columns(), joints.columns());
        check_rows(argument, *array, model.positions->size(), to_string(model.position_element()));
    }
    const geometry::Table joint_table(joints);
    const geometry::Table weight_table(weights);
    const std::size_t entries = joints.rows() * joints.columns();
    Skin skin{joints.columns(), geometry::Indices(entries), std::vector<double>(entries)};
    for (std::size_t row = 0; row < joints.rows(); ++row) read_influences(skin, joint_table, weight_table, row);
    return std::make_shared<Skin>(std::move(skin));
}

Morph checked_morph(const Model& model, const MorphTarget& target, std::size_t number) {
    Morph morph{target.name};
    const std::array arrays{std::pair("positions", &target.positions), std::pair("normals", &target.normals),
                            std::pair("tangents", &target.tangents)};
    for (std::size_t k = 0; k < arrays.size(); ++k) {
        const Array& array = *arrays[k].second;
        if (k > 0 && array.rows() == 0) continue;
        const std::string argument = fmt::format("targets[{}].{}", number, arrays[k].first);
        check_columns(argument, array, 2, 3);
        check_rows(argument, array, model.positions->size(), to_string(model.position_element()));
        morph.offsets[k] = geometry::Table(array, 3);
        for (std::size_t row = 0; row < array.rows(); ++row) {
            const glm::dvec3 offset = morph.offsets[k].vec3(row);
            if (!geometry::finite(offset)) reject("{}: expected finite numbers, got others in row {}", argument, row);
            if (k == 0) morph.reach.add(offset);
        }
    }
    return morph;
}

/// A transform for each joint of a model's skin.
Shared<std::vector<glm::dmat4>> checked_joints(std::string_view argument, const Model& model,
                                               const std::vector<Mat4>& transforms) {
    if (!model.skin) reject("{}: expected a structure with a skin, got '{}'", argument, model.handle.name());
    if (transforms.size() < model.skin->joint_count) {
        reject("{}: expected one for each of the skin's {} joints, got {}", argument, model.skin->joint_count,
               transforms.size());
    }
    auto result = std::make_shared<std::vector<glm::dmat4>>();
    for (const Mat4& transform : transforms) result->push_back(checked_transform(argument, transform));
    return result;
}

}  // namespace
}  // namespace pickscope::scene

namespace pickscope {

using namespace scene;

std::vector<Vec3> Structure::posed_positions() const {
    return geometry::to_public(*model_of(*this)->posed_positions());
}

void Structure::set_skin(const Array& joints, const Array& weights) {
    const Shared<Skin> skin = checked_skin(*posable(*this, "set_skin"), joints, weights);
    Edit edit(*this);
    edit->skin = skin;
    edit->joints = skin ? std::make_shared<std::vector<glm::dmat4>>(skin->joint_count, glm::dmat4(1)) : nullptr;
    edit->joint_frames = nullptr;
    edit.lock()->unsettled_records.insert(edit->serial);
    edit.commit();
}

std::vector<Mat4> Structure::joint_transforms() const {
    std::vector<Mat4> result;
    if (const auto joints = model_of(*this)->joints) {
        for (const glm::dmat4& joint : *joints) result.push_back(geometry::to_public(joint));
    }
    return result;
}

void Structure::set_joint_transforms(const std::vector<Mat4>& transforms) {
    Edit edit(*this);
    edit->joints = checked_joints("transforms", *edit, transforms);
    edit->joint_frames = nullptr;
    edit.lock()->unsettled_records.insert(edit->serial);
    edit.commit();
}

void Structure::set_joint_groups(const std::vector<Group>& groups, const std::vector<Mat4>& inverse_binds) {
    Edit edit(*this);
    if (groups.size() != inverse_binds.size()) {
        reject("inverse_binds: expected one for each of the {} groups, got {}", groups.size(), inverse_binds.size());
    }
    edit->inverse_binds = checked_joints("inverse_binds", *edit, inverse_binds);
    auto frames = std::make_shared<std::vector<Shared<GroupFrame>>>();
    for (const Group& group : groups) frames->push_back(follow(*edit, edit.lock().member("groups", group)));
    edit->joint_frames = std::move(frames);
    edit.commit();
}

std::vector<std::string> Structure::morph_targets() const {
    std::vector<std::string> names;
    if (const auto morphs = model_of(*this)->morphs) {
        for (const Morph& morph : *morphs) names.push_back(morph.name);
    }
    return names;
}

void Structure::set_morph_targets(const std::vector<MorphTarget>& targets) {
    if (targets.size() > max_morph_targets) {
        fail(ErrorCode::limit, "targets: expected at most {}, got {}", max_morph_targets, targets.size());
    }
    const Shared<Model> model = posable(*this, "set_morph_targets");
    auto morphs = std::make_shared<std::vector<Morph>>();
    for (const MorphTarget& target : targets) morphs->push_back(checked_morph(*model, target, morphs->size()));

    Edit edit(*this);
    edit->morphs = targets.empty() ? nullptr : morphs;
    edit->weights = targets.empty() ? nullptr : std::make_shared<std::vector<double>>(targets.size());
    edit->rest_weights = edit->weights;
    edit.commit();
}

std::vector<double> Structure::morph_weights() const {
    const auto weights = model_of(*this)->weights;
    return weights ? *weights : std::vector<double>();
}

void Structure::set_morph_weights(const std::vector<double>& weights) {
    Edit edit(*this);
    check_rows("weights", weights, edit->morphs ? edit->morphs->size() : 0, "morph target");
    for (const double weight : weights) {
        if (!std::isfinite(weight)) reject("weights: expected finite numbers, got {}", weight);
    }
    if (!edit->morphs || (*edit->weights == weights && *edit->rest_weights == weights)) return;
    edit->rest_weights = edit->weights = std::make_shared<std::vector<double>>(weights);
    edit.commit();
}

}  // namespace pickscope
