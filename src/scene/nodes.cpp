// Locking a scene, committing an edit, and inserting and erasing structures.
#include "scene/nodes.hpp"

#include <atomic>
#include <pickscope/detail/bindings.hpp>

#include "scene/checks.hpp"
#include "scene/hierarchy.hpp"
#include "scene/quantities/colormaps.hpp"
#include "scene/structures/lower.hpp"

namespace pickscope::scene {
namespace {

[[noreturn]] void fail_removed(std::string_view what, const Member* member, std::string_view why) {
    const bool named = member != nullptr && !member->name.empty();
    fail(ErrorCode::removed, "the {}{} {}", what, named ? " '" + member->name + "'" : "", why);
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

}  // namespace pickscope::scene

namespace pickscope {
namespace {

template <class Handle>
std::shared_ptr<const void> scene_of_member(const Handle& handle) {
    return detail::Access::node(handle) ? scene::node_of(handle).scene.lock() : nullptr;
}

}  // namespace

std::shared_ptr<const void> detail::share_scene(const Structure& structure) { return scene_of_member(structure); }
std::shared_ptr<const void> detail::share_scene(const Group& group) { return scene_of_member(group); }
std::shared_ptr<const void> detail::share_scene(const SlicePlane& plane) { return scene_of_member(plane); }
std::shared_ptr<const void> detail::share_scene(const Light& light) { return scene_of_member(light); }
std::shared_ptr<const void> detail::share_scene(const Animation& animation) { return scene_of_member(animation); }

std::shared_ptr<const void> detail::share_scene(const Quantity& quantity) {
    return Access::node(quantity) ? share_scene(scene::node_of(quantity).structure) : nullptr;
}

scene::Record& Scene::Node::insert(const std::string& name, scene::Model model) {
    const auto node =
        std::make_shared<scene::StructureNode>(scene::StructureNode{scene::Member{weak_from_this(), name}});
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
    if (scene::GroupNode* parent = record.membership.parent) parent->structures.erase(record.membership.order);
    node.removed = true;
    node.record = nullptr;
    record_names.erase(node.name);
    records.erase(model->serial);
    unsettled_records.erase(model->serial);
    touch();
}

}  // namespace pickscope
