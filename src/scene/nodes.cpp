#include "scene/nodes.hpp"

#include <atomic>

#include "scene/checks.hpp"
#include "scene/colormaps.hpp"
#include "scene/hierarchy.hpp"
#include "scene/lower.hpp"

namespace pickscope::scene {
namespace {

[[noreturn]] void fail_removed(std::string_view what, const Member* member, std::string_view why) {
    const bool named = member != nullptr && !member->name.empty();
    fail(ErrorCode::removed, "the {}{} {}", what, named ? " '" + member->name + "'" : "", why);
}

template <class Item>
void relink(Item& item, GroupNode* parent, std::map<std::uint64_t, Item*> GroupNode::*members) {
    const Membership fresh{parent, next_serial()};
    if (parent != nullptr) (parent->*members).emplace(fresh.turn, &item);
    if (item.membership.parent != nullptr) (item.membership.parent->*members).erase(item.membership.turn);
    item.membership = fresh;
}

/// Gives the quantities of a model that came from another structure handles of their own.
void renew_quantities(Model& model) {
    for (Shared<QuantityModel>& shared : model.quantity_models) {
        const Quantity old = shared->handle;
        const auto fresh =
            detail::Access::wrap<Quantity>(std::make_shared<QuantityNode>(QuantityNode{model.handle, shared->name}));
        unshare(shared).handle = fresh;
        MaterialInputs& inputs = model.material_inputs;
        for (auto* link : {&model.radius_quantity, &model.opacity_quantity, &inputs.uv0, &inputs.uv1, &inputs.colors}) {
            if (*link == old) *link = fresh;
        }
        for (Shared<QuantityModel>& texture : model.quantity_models) {
            if (texture->uv == old) unshare(texture).uv = fresh;
        }
    }
}

}  // namespace

bool Record::shown() const { return model->visible && (membership.parent == nullptr || membership.parent->shown); }

Lock::Lock(const std::weak_ptr<SceneNode>& scene) : scene_(scene.lock()) {
    if (scene_) lock_ = std::unique_lock(scene_->mutex);
}

Lock::Lock(const Scene& scene) : scene_(detail::Access::node(scene)) {
    if (!scene_) fail_removed("scene", nullptr, "was moved to another variable");
    lock_ = std::unique_lock(scene_->mutex);
}

Lock::Lock(const Member* member, std::string_view what)
    : Lock(member != nullptr ? member->scene : std::weak_ptr<SceneNode>()) {
    if (member == nullptr) fail_removed(what, member, "was moved to another variable");
    if (!scene_) fail_removed(what, member, "was removed with its scene, which is gone");
    if (member->removed) fail_removed(what, member, "was removed");
}

void Lock::check_member(std::string_view argument, const Member* member) const {
    if (member == nullptr) fail_removed(argument, member, "was moved to another variable");
    if (member->scene.expired()) fail_removed(argument, member, "was removed with its scene, which is gone");
    if (member->scene.owner_before(scene_) || scene_.owner_before(member->scene)) {
        reject("{}: expected one of the same scene, got one of another scene", argument);
    }
    if (member->removed) fail_removed(argument, member, "was removed");
}

bool exists(const Member* member) {
    if (member == nullptr) return false;
    const Lock lock(member->scene);
    return lock && !member->removed;
}

Shared<Model> model_of(const Structure& structure) {
    const Lock lock(structure);
    settle(*lock);
    return node_of(structure).record->model;
}

void Edit::commit() {
    const Model* before = record_.model.get();
    const bool renumbered = lock_->ids.assign(draft_, before);
    lower(draft_, before);
    auto model = std::make_shared<const Model>(std::move(draft_));
    if (renumbered) lock_->ids.update(model.get(), before);
    record_.model = std::move(model);
    lock_->touch();
}

std::uint64_t next_serial() {
    static std::atomic<std::uint64_t> last = 0;
    return ++last;
}

void move_to(Record& record, GroupNode* parent) {
    node_of(record.model->handle).scene.lock()->unsettled_records.insert(record.model->serial);
    relink(record, parent, &GroupNode::structures);
}

void move_to(GroupNode& group, GroupNode* parent) {
    relink(group, parent, &GroupNode::groups);
    update_shown(group);
}

void update_shown(GroupNode& group) {
    unsettle(group);
    for (std::vector<GroupNode*> pending{&group}; !pending.empty();) {
        GroupNode& next = *pending.back();
        pending.pop_back();
        const bool shown = next.visible && (next.membership.parent == nullptr || next.membership.parent->shown);
        if (shown == next.shown) continue;
        next.shown = shown;
        for (const auto& [turn, child] : next.groups) pending.push_back(child);
    }
}

std::optional<Group> parent_of(const SceneNode& scene, const Membership& membership) {
    if (membership.parent == nullptr) return {};
    return scene.groups.at(membership.parent->serial);
}

}  // namespace pickscope::scene

namespace pickscope {

scene::Record& Scene::Node::insert(const std::string& name, scene::Model model) {
    const auto node = std::make_shared<scene::StructureNode>(scene::StructureNode{{weak_from_this(), name}});
    model.handle = detail::Access::wrap<Structure>(node);
    model.serial = scene::next_serial();
    if (!model.color_chosen) model.color = scene::structure_color(colors_used);
    scene::renew_quantities(model);
    ids.assign(model, nullptr);
    scene::lower(model, nullptr);

    const std::uint64_t serial = model.serial;
    scene::Record fresh{std::make_shared<const scene::Model>(std::move(model))};
    scene::Record& record = records.emplace_hint(records.end(), serial, std::move(fresh))->second;
    try {
        record_names.emplace(node->name, &record);
        ids.update(record.model.get(), nullptr);
    } catch (...) {
        record_names.erase(name);
        records.erase(serial);
        throw;
    }
    node->record = &record;
    ++colors_used;
    touch();
    return record;
}

void Scene::Node::erase(scene::Record& record) {
    const scene::Shared<scene::Model> model = record.model;
    scene::StructureNode& node = scene::node_of(model->handle);
    ids.update(nullptr, model.get());
    scene::relink(record, nullptr, &scene::GroupNode::structures);
    node.removed = true;
    node.record = nullptr;
    record_names.erase(node.name);
    records.erase(model->serial);
    unsettled_records.erase(model->serial);
    touch();
}

Group Scene::Node::insert_group(const std::string& name) {
    const auto node =
        std::make_shared<scene::GroupNode>(scene::GroupNode{{weak_from_this(), name}, scene::next_serial()});
    auto group = detail::Access::wrap<Group>(node);
    std::map<std::uint64_t, Group> entry{{node->serial, group}};
    group_names.emplace(node->name, group);
    groups.merge(entry);
    touch();
    return group;
}

void Scene::Node::erase(scene::GroupNode& group) {
    scene::GroupNode* parent = group.membership.parent;
    while (!group.structures.empty()) scene::move_to(*group.structures.begin()->second, parent);
    while (!group.groups.empty()) scene::move_to(*group.groups.begin()->second, parent);
    scene::move_to(group, nullptr);
    unsettled_records.insert(group.followers.begin(), group.followers.end());
    group.removed = true;
    group_names.erase(group.name);
    groups.erase(std::uint64_t{group.serial});
    touch();
}

}  // namespace pickscope
