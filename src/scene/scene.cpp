// The scene as a whole: adding a structure of any kind, finding one, and taking snapshots.
#include "scene/checks.hpp"
#include "scene/hierarchy.hpp"
#include "scene/nodes.hpp"
#include "scene/structures/lower.hpp"
#include "scene/structures/volume.hpp"

namespace pickscope::scene {

Model new_model(Shared<Lowering> lowering, Shared<geometry::Positions> positions, const RadiusOptions& options) {
    static const auto one_instance = std::make_shared<const std::vector<Instance>>(1);
    check_positive("radius", options.radius);
    Model model{StructureState{.handle = detail::Access::wrap<Structure>(nullptr)}};
    model.kind = lowering->traits().kind;
    model.lowering = std::move(lowering);
    model.positions = std::move(positions);
    model.instances = one_instance;
    model.chosen_radius = options.radius;
    return model;
}

Structure add_model(const Scene& scene, const std::string& name, Model model) {
    check_name(name);
    lower(model, nullptr);  // The costly part, done before the scene is locked.
    const Lock lock(scene);
    if (lock->record_names.contains(name)) {
        reject("name: expected one that is free, got '{}', which a structure has already; remove that one first", name);
    }
    return lock->insert(name, std::move(model)).model->handle;
}

namespace {

/// A volume whose surfaces a snapshot still lacks.
struct Unfinished {
    std::size_t place = 0;  ///< In `Snapshot::structures`.
    Shared<Model> model;
    std::shared_ptr<VolumeSurfaces> surfaces;
};

/// All of a snapshot but the surfaces of the volumes, which it lists.
Shared<Snapshot> start_snapshot(SceneNode& scene, std::vector<Unfinished>& volumes) {
    auto result = std::make_shared<Snapshot>();
    result->revision = scene.revision;
    result->structures.reserve(scene.records.size());
    for (const SlicePlane& handle : scene.planes) {
        const PlaneNode& plane = node_of(handle);
        result->planes[plane.slot] = plane.plane;
        if (plane.enabled) result->enabled_planes |= 1U << plane.slot;
    }
    for (auto& [serial, record] : scene.records) {
        result->structures.push_back({record.model, record.shown() && record.model->opacity > 0});
        if (!result->structures.back().shown) continue;
        result->bounds.add(record.model->bounds);
        if (!record.model->volume) continue;
        if (!record.surfaces) record.surfaces = std::make_shared<VolumeSurfaces>();
        volumes.push_back({result->structures.size() - 1, record.model, record.surfaces});
    }
    for (const Light& light : scene.lights) {
        if (const auto placed = placed_light(node_of(light))) result->lights.push_back(*placed);
    }
    result->environment = scene.environment;
    return result;
}

/// The snapshot of this revision. If it is new and `volumes` get listed, it is not finished, and is not kept.
Shared<Snapshot> current_snapshot(const Scene& scene, std::vector<Unfinished>& volumes) {
    const Lock lock(scene);
    settle(*lock);
    if (lock->snapshot) return lock->snapshot;
    Shared<Snapshot> started = start_snapshot(*lock, volumes);
    if (volumes.empty()) lock->snapshot = started;
    return started;
}

}  // namespace

Shared<Snapshot> snapshot(const Scene& scene) {
    std::vector<Unfinished> volumes;
    Shared<Snapshot> current = current_snapshot(scene, volumes);
    if (volumes.empty()) return current;

    // Cuts and isosurfaces can take seconds, in which other threads go on reading and editing the scene.
    auto finished = std::make_shared<Snapshot>(*current);
    for (const auto& [place, model, surfaces] : volumes) {
        finished->structures[place].state = surfaces->state(model, *current);
    }
    const Lock lock(scene);
    if (lock->revision != finished->revision) return finished;
    if (!lock->snapshot) lock->snapshot = std::move(finished);
    return lock->snapshot;
}

Shared<StructureState> state_of(const Structure& structure) { return model_of(structure); }

std::shared_ptr<void> attachment(const Scene& scene, std::type_index type,
                                 const std::function<std::shared_ptr<void>()>& make) {
    SceneNode& node = *Lock(scene);  // Not kept locked: `make` may read the scene.
    const std::lock_guard lock(node.attachment_mutex);
    std::shared_ptr<void>& object = node.attachments[type];
    if (!object) object = make();
    return object;
}

}  // namespace pickscope::scene

namespace pickscope {

using namespace scene;

Scene::Scene() : node_(std::make_shared<Node>()) {}

std::vector<Structure> Scene::structures() const {
    const Lock lock(*this);
    std::vector<Structure> result;
    result.reserve(lock->records.size());
    for (const auto& [serial, record] : lock->records) result.push_back(record.model->handle);
    return result;
}

Structure Scene::structure(std::string_view name) const {
    const Lock lock(*this);
    if (const auto found = lock->record_names.find(name); found != lock->record_names.end()) {
        return found->second->model->handle;
    }
    std::vector<std::string> names;
    for (const auto& [serial, record] : lock->records) names.push_back(record.model->handle.name());
    reject_name("structure", name, names);
}

std::optional<Bounds> Scene::bounds() const {
    std::vector<Unfinished> volumes;  // The bounds do not depend on their surfaces.
    return to_bounds(current_snapshot(*this, volumes)->bounds);
}

std::optional<ElementRef> Scene::lookup(std::uint64_t id) const {
    Shared<Model> model;
    int instance = 0;
    if (const Lock lock(*this); const auto owner = lock->ids.candidate(id)) {
        model = lock->records.at(owner->serial).model;
        instance = owner->instance;
    }
    return model ? element_with_id(*model, *model->find_instance(instance), id) : std::nullopt;
}

std::uint64_t Scene::revision() const { return Lock(*this)->revision; }

}  // namespace pickscope
