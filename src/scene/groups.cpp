/// Groups and slice planes: what decides which structures, and which parts of them, are shown.
#include <algorithm>
#include <bit>
#include <utility>

#include "scene/checks.hpp"
#include "scene/nodes.hpp"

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

glm::dvec3 checked_point(const Vec3& point) {
    const glm::dvec3 p = geometry::to_glm(point);
    check_finite("point", p);
    return p;
}

glm::dvec3 checked_normal(const Vec3& normal) {
    const glm::dvec3 n = geometry::to_glm(normal);
    const double length = std::hypot(n.x, n.y, n.z);
    if (!geometry::finite(n) || length == 0) {
        reject("normal: expected finite numbers, not all 0, got ({}, {}, {})", n.x, n.y, n.z);
    }
    return n / length;
}

}  // namespace

// Groups.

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

// Slice planes.

SlicePlane Scene::add_slice_plane(const Vec3& point, const Vec3& normal) {
    const Plane plane{checked_point(point), checked_normal(normal)};
    const Lock lock(*this);
    std::uint32_t used = 0;
    for (const SlicePlane& other : lock->planes) used |= 1U << node_of(other).slot;
    const int slot = std::countr_one(used);
    if (slot == max_slice_planes) fail(ErrorCode::limit, "a scene has at most {} slice planes; remove one first", slot);
    lock->planes.push_back(
        detail::Access::wrap<SlicePlane>(std::make_shared<PlaneNode>(PlaneNode{{node_}, slot, plane})));
    lock->touch();
    return lock->planes.back();
}

std::vector<SlicePlane> Scene::slice_planes() const { return Lock(*this)->planes; }

bool SlicePlane::exists() const { return scene::exists(node_.get()); }

Vec3 SlicePlane::point() const {
    const Lock lock(*this);
    return geometry::to_public(node_->plane.point);
}

void SlicePlane::set_point(const Vec3& point) {
    const Lock lock(*this);
    const glm::dvec3 checked = checked_point(point);
    if (std::exchange(node_->plane.point, checked) != checked) lock->touch();
}

Vec3 SlicePlane::normal() const {
    const Lock lock(*this);
    return geometry::to_public(node_->plane.normal);
}

void SlicePlane::set_normal(const Vec3& normal) {
    const Lock lock(*this);
    const glm::dvec3 checked = checked_normal(normal);
    if (std::exchange(node_->plane.normal, checked) != checked) lock->touch();
}

bool SlicePlane::enabled() const {
    const Lock lock(*this);
    return node_->enabled;
}

void SlicePlane::set_enabled(bool enabled) {
    const Lock lock(*this);
    if (std::exchange(node_->enabled, enabled) != enabled) lock->touch();
}

void SlicePlane::remove() {
    const Lock lock(*this);
    // The next plane in this slot must not be ignored in its place.
    const std::uint32_t bit = 1U << node_->slot;
    for (auto& [serial, record] : lock->records) {
        if ((record.model->ignored_planes & bit) != 0) unshare(record.model).ignored_planes &= ~bit;
    }
    node_->removed = true;
    std::erase(lock->planes, *this);
    lock->touch();
}

}  // namespace pickscope
