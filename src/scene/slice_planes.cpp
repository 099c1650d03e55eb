// Slice planes, and the structures that ignore them.
#include <algorithm>
#include <bit>
#include <utility>

#include "scene/checks.hpp"
#include "scene/nodes.hpp"

namespace pickscope {

using namespace scene;

namespace {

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

SlicePlane Scene::add_slice_plane(const Vec3& point, const Vec3& normal) {
    const Plane plane{checked_point(point), checked_normal(normal)};
    const Lock lock(*this);
    std::uint32_t used = 0;
    for (const SlicePlane& other : lock->planes) used |= 1U << node_of(other).slot;
    const int slot = std::countr_one(used);
    if (slot == max_slice_planes) fail(ErrorCode::limit, "a scene has at most {} slice planes; remove one first", slot);
    lock->planes.push_back(
        detail::Access::wrap<SlicePlane>(std::make_shared<PlaneNode>(PlaneNode{Member{node_}, slot, plane})));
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
    std::vector<std::pair<Record*, Shared<Model>>> revised;
    for (auto& [serial, record] : lock->records) {
        if ((record.model->ignored_planes & bit) == 0) continue;
        unshare(revised.emplace_back(&record, record.model).second).ignored_planes &= ~bit;
    }
    for (auto& [record, model] : revised) record->model = std::move(model);
    node_->removed = true;
    std::erase(lock->planes, *this);
    lock->touch();
}

bool Structure::ignores(const SlicePlane& plane) const {
    const Lock lock(*this);
    return (node_->record->model->ignored_planes >> lock.member("plane", plane).slot & 1U) != 0;
}

void Structure::set_ignores(const SlicePlane& plane, bool ignores) {
    Edit edit(*this);
    const std::uint32_t bit = 1U << edit.lock().member("plane", plane).slot;
    if (((edit->ignored_planes & bit) != 0) == ignores) return;
    edit->ignored_planes ^= bit;
    edit.commit();
}

}  // namespace pickscope
