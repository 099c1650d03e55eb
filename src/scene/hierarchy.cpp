// Groups' transforms, and how a change to one reaches the structures, joints and lights that follow it.
#include "scene/hierarchy.hpp"

#include <algorithm>
#include <glm/gtc/matrix_inverse.hpp>
#include <glm/gtc/quaternion.hpp>

#include "scene/checks.hpp"
#include "scene/structures/lazy_edges.hpp"
#include "scene/structures/lower.hpp"

namespace pickscope::scene {
namespace {

/// What a transform has of each part. A shear is lost, which only an animation that sets another part shows.
Trs parts_of(const glm::dmat4& transform) {
    glm::dmat3 axes(transform);
    glm::dvec3 scale(glm::length(axes[0]), glm::length(axes[1]), glm::length(axes[2]));
    if (geometry::mirrors(transform)) scale.x = -scale.x;
    for (int i = 0; i < 3; ++i) axes[i] = scale[i] != 0 ? axes[i] / scale[i] : glm::dmat3(1)[i];
    const glm::dquat turn = glm::normalize(glm::quat_cast(axes));
    return {glm::dvec4(glm::dvec3(transform[3]), 0), glm::dvec4(turn.x, turn.y, turn.z, turn.w), glm::dvec4(scale, 0)};
}

glm::dmat4 local_transform(const GroupNode& group) {
    return group.motion.parts == group.motion.rest_parts ? group.motion.rest : matrix_of(group.motion.parts);
}

void set_rest(const Lock& lock, GroupNode& group, const glm::dmat4& transform, const Trs& parts) {
    const Motion motion{transform, parts, parts};
    if (group.motion == motion) return;
    unsettle(group);
    group.motion = motion;
    lock->touch();
}

/// Notes all that depends on a group's frame before replacing it, so that after a failure the next call goes on.
void settle_group(SceneNode& scene, GroupNode& group) {
    GroupFrame frame{group.serial, local_transform(group), group.shown};
    if (const GroupNode* parent = group.membership.parent) frame.world = parent->frame->world * frame.world;
    if (frame == *group.frame) return;

    scene.unsettled_records.insert(group.followers.begin(), group.followers.end());
    for (const auto& [order, record] : group.structures) scene.unsettled_records.insert(record->model->serial);
    for (const auto& [order, child] : group.groups) scene.unsettled_groups.insert(child->serial);
    group.frame = std::make_shared<GroupFrame>(frame);
}

/// The frame that the group of an earlier one has now. Null if that was removed.
Shared<GroupFrame> current(const SceneNode& scene, const GroupFrame& earlier) {
    const auto found = scene.groups.find(earlier.group);
    return found != scene.groups.end() ? node_of(found->second).frame : nullptr;
}

void settle_joints(const SceneNode& scene, Model& model) {
    glm::dmat4 local_from_world(1);
    if (model.frame) {
        // The joints alone place the vertices. A frame that cannot be undone is therefore left out.
        const glm::dmat4 inverse = glm::affineInverse(model.frame->world);
        if (geometry::finite(inverse[0] + inverse[1] + inverse[2] + inverse[3])) {
            local_from_world = inverse;
        } else {
            model.frame = nullptr;
        }
    }
    auto joints = std::make_shared<std::vector<glm::dmat4>>();
    for (Shared<GroupFrame>& frame : unshare(model.joint_frames)) {
        if (Shared<GroupFrame> now = current(scene, *frame)) frame = std::move(now);
        joints->push_back(local_from_world * frame->world * (*model.inverse_binds)[joints->size()]);
    }
    if (*joints != *model.joints) model.joints = std::move(joints);
}

void settle_record(const SceneNode& scene, Record& record) {
    const GroupNode* parent = record.membership.parent;
    const Shared<GroupFrame> frame = parent && parent->frame->world != glm::dmat4(1) ? parent->frame : nullptr;
    const bool instances_moved = std::ranges::any_of(*record.model->instances, [&](const Instance& instance) {
        return instance.frame && instance.frame != current(scene, *instance.frame);
    });
    if (frame == record.model->frame && !instances_moved && !record.model->joint_frames) return;

    revise(record, [&](Model& model) {
        model.frame = frame;
        if (model.joint_frames) settle_joints(scene, model);
        if (!instances_moved) return;
        for (Instance& instance : unshare(model.instances)) {
            if (instance.frame) instance.frame = current(scene, *instance.frame);
        }
    });
}

}  // namespace

void settle(SceneNode& scene) {
    while (!scene.unsettled_groups.empty()) {
        const std::uint64_t serial = *scene.unsettled_groups.begin();
        const auto found = scene.groups.find(serial);
        if (found != scene.groups.end()) settle_group(scene, node_of(found->second));
        scene.unsettled_groups.erase(serial);
    }
    for (; !scene.unsettled_records.empty(); scene.unsettled_records.erase(scene.unsettled_records.begin())) {
        const auto found = scene.records.find(*scene.unsettled_records.begin());
        if (found != scene.records.end()) settle_record(scene, found->second);
    }
}

void unsettle(GroupNode& group) { group.scene.lock()->unsettled_groups.insert(group.serial); }

Shared<GroupFrame> follow(const Model& model, GroupNode& group) {
    group.followers.insert(model.serial);
    group.scene.lock()->unsettled_records.insert(model.serial);
    return group.frame;
}

void follow_copies(Record& record, const std::function<GroupNode&(std::uint64_t)>& copy_of) {
    const auto has_frame = [](const Instance& instance) { return instance.frame != nullptr; };
    if (!record.model->joint_frames && std::ranges::none_of(*record.model->instances, has_frame)) return;
    revise(record, [&](Model& model) {
        for (Instance& instance : unshare(model.instances)) {
            if (instance.frame) instance.frame = follow(model, copy_of(instance.frame->group));
        }
        if (!model.joint_frames) return;
        for (Shared<GroupFrame>& frame : unshare(model.joint_frames)) frame = follow(model, copy_of(frame->group));
    });
}

std::optional<LightOptions> placed_light(const LightNode& light) {
    LightOptions options = light.options;
    if (!light.group || node_of(*light.group).removed) return options;
    const GroupFrame& frame = *node_of(*light.group).frame;
    const glm::dvec3 position = geometry::transform_point(frame.world, geometry::to_glm(options.position));
    const glm::dvec3 direction = glm::normalize(glm::dmat3(frame.world) * geometry::to_glm(options.direction));
    if (!frame.shown || !geometry::finite(position)) return {};
    options.position = geometry::to_public(position);
    if (geometry::finite(direction)) options.direction = geometry::to_public(direction);
    return options;
}

glm::dvec4 checked_rotation(std::string_view argument, const glm::dvec4& rotation) {
    const double length = glm::length(rotation);
    if (!(length > 0 && std::isfinite(length))) {
        reject("{}: expected a finite quaternion that is not 0, got ({}, {}, {}, {})", argument, rotation.x, rotation.y,
               rotation.z, rotation.w);
    }
    return rotation / length;
}

Trs checked_parts(const Trs& parts) {
    check_finite("translation", parts[0]);
    check_finite("scale", parts[2]);
    return {parts[0], checked_rotation("rotation", parts[1]), parts[2]};
}

glm::dmat4 matrix_of(const Trs& parts) {
    const auto& [translation, turn, scale] = parts;
    glm::dmat4 transform = glm::mat4_cast(glm::dquat(turn.w, turn.x, turn.y, turn.z));
    for (int i = 0; i < 3; ++i) transform[i] *= scale[i];
    transform[3] = glm::dvec4(glm::dvec3(translation), 1);
    return transform;
}

void revise(Record& record, const std::function<void(Model&)>& change) {
    Model draft = *record.model;
    change(draft);
    lower(draft, record.model.get());
    record.model = std::make_shared<const Model>(std::move(draft));
}

Structure duplicate(const Structure& original, const std::string& name, const Faces* faces) {
    const Lock lock(original);
    Model model = *node_of(original).record->model;
    model.instances = std::make_shared<std::vector<Instance>>(1);
    model.next_instance = 1;
    model.frame = nullptr;
    model.joint_frames = nullptr;
    if (faces != nullptr) {
        model.polygons = std::make_shared<geometry::Polygons>(checked_polygons(*faces, model.positions->size()));
        model.lazy_edges = std::make_shared<LazyEdges>(model.polygons, model.positions->size());
        model.triangulation = nullptr;
    }
    return lock->insert(name, std::move(model)).model->handle;
}

}  // namespace pickscope::scene

namespace pickscope {

using namespace scene;

Mat4 Group::transform() const {
    const Lock lock(*this);
    return geometry::to_public(local_transform(*node_));
}

void Group::set_transform(const Mat4& transform) {
    const Lock lock(*this);
    const glm::dmat4 checked = checked_transform("transform", transform);
    set_rest(lock, *node_, checked, parts_of(checked));
}

void Group::set_trs(const Vec3& translation, const Quaternion& rotation, const Vec3& scale) {
    const Lock lock(*this);
    const Trs parts = checked_parts({glm::dvec4(geometry::to_glm(translation), 0),
                                     {rotation[0], rotation[1], rotation[2], rotation[3]},
                                     glm::dvec4(geometry::to_glm(scale), 0)});
    set_rest(lock, *node_, matrix_of(parts), parts);
}

Mat4 Group::world_transform() const {
    const Lock lock(*this);
    settle(*lock);
    return geometry::to_public(node_->frame->world);
}

}  // namespace pickscope
