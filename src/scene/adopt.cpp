// Moving the content of a scratch scene into another, all of it or none.
#include "scene/checks.hpp"
#include "scene/hierarchy.hpp"

namespace pickscope::scene {
namespace {

/// The name itself if the scene has it free, else with the least number after it that neither scene uses.
template <class Names>
std::string free_name(const std::string& name, const Names& in_scene, const Names& in_scratch) {
    if (!in_scene.contains(name)) return name;
    for (int number = 2;; ++number) {
        std::string numbered = fmt::format("{} {}", name, number);
        if (!in_scene.contains(numbered) && !in_scratch.contains(numbered)) return numbered;
    }
}

/// Copies one scene's structures, groups, lights and animations into another, and can take them out again.
class Copy {
public:
    explicit Copy(SceneNode& scene) : scene_(scene) {}

    void add_all(const SceneNode& scratch) {
        for (const auto& [serial, handle] : scratch.groups) {
            const GroupNode& group = node_of(handle);
            GroupNode*& copy = groups_[&group];
            copy = &node_of(scene_.insert_group(free_name(group.name, scene_.group_names, scratch.group_names)));
            copy->visible = group.visible;
            copy->shown = group.shown;
            copy->motion = group.motion;
            unsettle(*copy);
        }
        for (const auto& [serial, record] : scratch.records) {
            Model model = *record.model;
            model.ignored_planes = 0;
            const std::string name = free_name(model.handle.name(), scene_.record_names, scratch.record_names);
            Record*& copy = records_[&record];
            copy = &scene_.insert(name, std::move(model));
            structures_.push_back(copy->model->handle);
            follow_copies(
                *copy, [&](std::uint64_t group) -> GroupNode& { return node_of(copy_of(scratch.groups.at(group))); });
        }
        for (const auto& [group, copy] : groups_) {
            for (const auto& [order, record] : group->structures) move_to(*records_.at(record), copy);
            for (const auto& [order, child] : group->groups) move_to(*groups_.at(child), copy);
        }
        for (const Light& light : scratch.lights) {
            const LightNode& original = node_of(light);
            LightNode& copy = node_of(scene_.insert_light(original.options));
            if (original.group) copy.group = copy_of(*original.group);
        }
        for (const Animation& animation : scratch.animations) {
            std::vector<Track> tracks = node_of(animation).tracks;
            for (Track& track : tracks) std::visit([&](auto& target) { target = copy_of(target); }, track.target);
            scene_.insert_animation(free_name(animation.name(), scene_.animation_names, scratch.animation_names),
                                    std::move(tracks));
        }
    }

    void undo() {
        scene_.colors_used = own_colors_;
        scene_.erase_animations(own_animations_);
        scene_.lights.erase(scene_.lights.begin() + own_lights_, scene_.lights.end());
        for (const auto& [original, copy] : records_) {
            if (copy != nullptr) scene_.erase(*copy);
        }
        for (const auto& [original, copy] : groups_) {
            if (copy != nullptr) scene_.erase(*copy);
        }
    }

    [[nodiscard]] std::vector<Structure> take_structures() { return std::move(structures_); }

private:
    [[nodiscard]] const Group& copy_of(const Group& group) const {
        return scene_.groups.at(groups_.at(&node_of(group))->serial);
    }
    [[nodiscard]] const Structure& copy_of(const Structure& structure) const {
        return records_.at(node_of(structure).record)->model->handle;
    }

    SceneNode& scene_;
    std::size_t own_colors_ = scene_.colors_used;
    std::size_t own_animations_ = scene_.animations.size();
    std::ptrdiff_t own_lights_ = std::ssize(scene_.lights);
    std::unordered_map<const GroupNode*, GroupNode*> groups_;
    std::unordered_map<const Record*, Record*> records_;
    std::vector<Structure> structures_;
};

/// Removes all but the slice planes. It allocates nothing, and so cannot fail.
void clear(SceneNode& scene) {
    for (const auto& [serial, record] : scene.records) {
        StructureNode& node = node_of(record.model->handle);
        node.removed = true;
        node.record = nullptr;
    }
    for (const auto& [serial, group] : scene.groups) node_of(group).removed = true;
    for (const Light& light : scene.lights) node_of(light).removed = true;
    scene.ids.forget_all();
    scene.record_names.clear();
    scene.records.clear();
    scene.group_names.clear();
    scene.groups.clear();
    scene.lights.clear();
    scene.erase_animations(0);
}

}  // namespace

std::vector<Structure> adopt(Scene& scene, Scene& scratch) {
    if (scene == scratch) reject("scratch: expected another scene, got the one that is to adopt from it");
    const Lock source(scratch);
    const Lock target(scene);
    Copy copy(*target);
    try {
        copy.add_all(*source);
    } catch (...) {
        copy.undo();
        throw;
    }
    clear(*source);
    return copy.take_structures();
}

}  // namespace pickscope::scene
