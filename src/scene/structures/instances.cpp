// A structure's instances: their numbers, transforms and groups.
#include "scene/checks.hpp"
#include "scene/hierarchy.hpp"

namespace pickscope {

using namespace scene;

namespace {

/// The place of an instance among a model's.
std::ptrdiff_t place_of(const Model& model, int instance) {
    return &checked_instance(model, instance) - model.instances->data();
}

std::optional<Group> group_of(const SceneNode& scene, const Shared<GroupFrame>& frame) {
    const auto found = frame ? scene.groups.find(frame->group) : scene.groups.end();
    return found != scene.groups.end() ? std::optional(found->second) : std::nullopt;
}

/// Replaces all instances with so many, numbered from 0, and returns them. A number that stays keeps its group and its
/// ids, so that moving all instances at once does not use up new ones.
std::vector<Instance>& renumber(Model& model, std::size_t count) {
    auto instances = std::make_shared<std::vector<Instance>>();
    instances->reserve(count);
    model.next_instance = static_cast<int>(count);
    for (int number = 0; number < model.next_instance; ++number) {
        const Instance* old = model.find_instance(number);
        instances->push_back(old != nullptr ? *old : Instance{number});
    }
    model.instances = instances;
    return *instances;
}

}  // namespace

void scene::place_instances(const Structure& structure, const std::vector<Placement>& placements) {
    Edit edit(structure);
    for (Instance& instance : renumber(*edit, placements.size())) {
        const auto& [group, transform] = placements[instance.number];
        instance.transform = transform;
        instance.frame = group ? follow(*edit, edit.lock().member("group", *group)) : nullptr;
    }
    edit.commit();
}

std::vector<int> Structure::instances() const {
    const Shared<Model> model = model_of(*this);
    std::vector<int> numbers;
    for (const Instance& instance : *model->instances) numbers.push_back(instance.number);
    return numbers;
}

int Structure::add_instance(const Mat4& transform) {
    Edit edit(*this);
    const int number = edit->next_instance++;
    unshare(edit->instances).push_back({number, checked_transform("transform", transform)});
    edit.commit();
    return number;
}

void Structure::remove_instance(int instance) {
    Edit edit(*this);
    const std::ptrdiff_t place = place_of(*edit, instance);
    std::vector<Instance>& instances = unshare(edit->instances);
    instances.erase(instances.begin() + place);
    edit.commit();
}

void Structure::set_instances(const std::vector<Mat4>& transforms) {
    Edit edit(*this);
    for (Instance& instance : renumber(*edit, transforms.size())) {
        const int number = instance.number;
        instance.transform = checked_transform(fmt::format("transforms[{}]", number), transforms[number]);
    }
    edit.commit();
}

Mat4 Structure::instance_transform(int instance) const {
    return geometry::to_public(checked_instance(*model_of(*this), instance).transform);
}

void Structure::set_instance_transform(int instance, const Mat4& transform) {
    Edit edit(*this);
    const std::ptrdiff_t place = place_of(*edit, instance);
    unshare(edit->instances)[place].transform = checked_transform("transform", transform);
    edit.commit();
}

Mat4 Structure::world_transform(int instance) const {
    const Shared<Model> model = model_of(*this);
    return geometry::to_public(model->world_from_local(checked_instance(*model, instance)));
}

std::optional<Group> Structure::instance_group(int instance) const {
    const Lock lock(*this);
    return group_of(*lock, checked_instance(*node_->record->model, instance).frame);
}

void Structure::set_instance_group(int instance, const std::optional<Group>& group) {
    Edit edit(*this);
    const std::ptrdiff_t place = place_of(*edit, instance);
    unshare(edit->instances)[place].frame = group ? follow(*edit, edit.lock().member("group", *group)) : nullptr;
    edit.commit();
}

}  // namespace pickscope
