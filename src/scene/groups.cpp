// Groups as sets: what is in them, and whether it is shown. Their transforms are in hierarchy.cpp.
#include <utility>

#include "scene/checks.hpp"
#include "scene/hierarchy.hpp"

namespace pickscope {

using namespace scene;

namespace {

/// Changes nothing if it fails, which it can only for an item that has no parent yet.
template <class Item>
void relink(Item& item, GroupNode* parent, std::map<std::uint64_t, Item*> GroupNode::*members) {
    const Membership fresh{parent, next_serial()};
    if (GroupNode* old = item.membership.parent) {
        auto entry = (old->*members).extract(item.membership.order);
        entry.key() = fresh.order;
        if (parent != nullptr) (parent->*members).insert(std::move(entry));
    } else if (parent != nullptr) {
        (parent->*members).emplace(fresh.order, &item);
    }
    item.membership = fresh;
}

/// The next group below `top`, depth first, that is not below `group`. Null if there is none.
GroupNode* next_beside(const GroupNode* group, const GroupNode& top) {
    for (; group != &top; group = group->membership.parent) {
        const auto& siblings = group->membership.parent->groups;
        if (const auto next = siblings.upper_bound(group->membership.order); next != siblings.end())
            return next->second;
    }
    return nullptr;
}

/// Works out `shown` again for a group and all below it. It allocates nothing, and so cannot fail.
void update_shown(GroupNode& top) {
    for (GroupNode* group = &top; group != nullptr;) {
        const GroupNode* parent = group->membership.parent;
        const bool shown = group->visible && (parent == nullptr || parent->shown);
        const bool changed = std::exchange(group->shown, shown) != shown;
        group = changed && !group->groups.empty() ? group->groups.begin()->second : next_beside(group, top);
    }
}

template <class Item>
void release_from(GroupNode& group, Item& item, std::string_view argument, const std::string& name) {
    if (item.membership.parent != &group) {
        reject("{}: expected a direct member of the group '{}', got '{}'", argument, group.name, name);
    }
    move_to(item, nullptr);
}

}  // namespace

void scene::move_to(Record& record, GroupNode* parent) {
    node_of(record.model->handle).scene.lock()->unsettled_records.insert(record.model->serial);
    relink(record, parent, &GroupNode::structures);
}

void scene::move_to(GroupNode& group, GroupNode* parent) {
    unsettle(group);
    relink(group, parent, &GroupNode::groups);
    update_shown(group);
}

std::optional<Group> scene::parent_of(const SceneNode& scene, const Membership& membership) {
    if (membership.parent == nullptr) return {};
    return scene.groups.at(membership.parent->serial);
}

Group Scene::Node::insert_group(const std::string& name) {
    const auto node = std::make_shared<GroupNode>(GroupNode{Member{weak_from_this(), name}, next_serial()});
    auto group = detail::Access::wrap<Group>(node);
    std::map<std::uint64_t, Group> entry{{node->serial, group}};
    group_names.emplace(node->name, group);
    groups.merge(entry);
    touch();
    return group;
}

void Scene::Node::erase(GroupNode& group) {
    // All that can throw comes before the first change.
    unsettled_records.insert(group.followers.begin(), group.followers.end());
    for (const auto& [order, record] : group.structures) unsettled_records.insert(record->model->serial);
    for (const auto& [order, child] : group.groups) unsettle(*child);

    GroupNode* parent = group.membership.parent;
    while (!group.structures.empty()) relink(*group.structures.begin()->second, parent, &GroupNode::structures);
    while (!group.groups.empty()) {
        GroupNode& child = *group.groups.begin()->second;
        relink(child, parent, &GroupNode::groups);
        update_shown(child);
    }
    relink(group, nullptr, &GroupNode::groups);
    group.removed = true;
    group_names.erase(group.name);
    groups.erase(std::uint64_t{group.serial});
    touch();
}

Group Scene::add_group(const std::string& name) {
    check_name(name);
    const Lock lock(*this);
    if (lock->group_names.contains(name))
        reject("name: expected one that is free, got '{}', which a group has already", name);
    return lock->insert_group(name);
}

std::vector<Group> Scene::groups() const {
    const Lock lock(*this);
    std::vector<Group> result;
    for (const auto& [serial, group] : lock->groups) result.push_back(group);
    return result;
}

Group Scene::group(std::string_view name) const {
    const Lock lock(*this);
    if (const auto found = lock->group_names.find(name); found != lock->group_names.end()) return found->second;
    std::vector<std::string> names;
    for (const auto& [serial, group] : lock->groups) names.push_back(group.name());
    reject_name("group", name, names);
}

bool Group::exists() const { return scene::exists(node_.get()); }
std::string Group::name() const { return name_of(*this); }

bool Group::visible() const {
    const Lock lock(*this);
    return node_->visible;
}

void Group::set_visible(bool visible) {
    const Lock lock(*this);
    if (node_->visible == visible) return;
    unsettle(*node_);
    node_->visible = visible;
    update_shown(*node_);
    lock->touch();
}

void Group::add(const Structure& structure) {
    const Lock lock(*this);
    Record& record = *lock.member("structure", structure).record;
    if (record.membership.parent == node_.get()) return;
    move_to(record, node_.get());
    lock->touch();
}

void Group::add(const Group& group) {
    const Lock lock(*this);
    Node& member = lock.member("group", group);
    if (member.membership.parent == node_.get()) return;
    for (const Node* above = node_.get(); above != nullptr; above = above->membership.parent) {
        if (above == &member) reject("group: adding '{}' to '{}' would make a cycle", member.name, node_->name);
    }
    move_to(member, node_.get());
    lock->touch();
}

void Group::release(const Structure& structure) {
    const Lock lock(*this);
    release_from(*node_, *lock.member("structure", structure).record, "structure", structure.name());
    lock->touch();
}

void Group::release(const Group& group) {
    const Lock lock(*this);
    release_from(*node_, lock.member("group", group), "group", group.name());
    lock->touch();
}

std::optional<Group> Group::parent() const {
    const Lock lock(*this);
    return parent_of(*lock, node_->membership);
}

std::vector<Structure> Group::structures() const {
    const Lock lock(*this);
    std::vector<Structure> result;
    for (const auto& [order, record] : node_->structures) result.push_back(record->model->handle);
    return result;
}

std::vector<Group> Group::groups() const {
    const Lock lock(*this);
    std::vector<Group> result;
    for (const auto& [order, group] : node_->groups) result.push_back(lock->groups.at(group->serial));
    return result;
}

std::size_t Group::member_count() const {
    const Lock lock(*this);
    std::size_t count = 0;
    for (std::vector<const Node*> pending{node_.get()}; !pending.empty();) {
        const Node& group = *pending.back();
        pending.pop_back();
        count += group.structures.size();
        for (const auto& [order, child] : group.groups) pending.push_back(child);
    }
    return count;
}

void Group::remove() {
    const Lock lock(*this);
    lock->erase(*node_);
}

}  // namespace pickscope
