// Groups as sets: what is in them, and whether it is shown. Their transforms are in hierarchy.cpp.
#include <utility>

#include "scene/checks.hpp"
#include "scene/hierarchy.hpp"

namespace pickscope {

using namespace scene;

namespace {

template <class Item>
void release_from(GroupNode& group, Item& item, std::string_view argument, const std::string& name) {
    if (item.membership.parent != &group) {
        reject("{}: expected a direct member of the group '{}', got '{}'", argument, group.name, name);
    }
    move_to(item, nullptr);
}

}  // namespace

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
    for (const auto& [turn, record] : node_->structures) result.push_back(record->model->handle);
    return result;
}

std::vector<Group> Group::groups() const {
    const Lock lock(*this);
    std::vector<Group> result;
    for (const auto& [turn, group] : node_->groups) result.push_back(lock->groups.at(group->serial));
    return result;
}

std::size_t Group::member_count() const {
    const Lock lock(*this);
    std::size_t count = 0;
    for (std::vector<const Node*> pending{node_.get()}; !pending.empty();) {
        const Node& group = *pending.back();
        pending.pop_back();
        count += group.structures.size();
        for (const auto& [turn, child] : group.groups) pending.push_back(child);
    }
    return count;
}

void Group::remove() {
    const Lock lock(*this);
    lock->erase(*node_);
}

}  // namespace pickscope
