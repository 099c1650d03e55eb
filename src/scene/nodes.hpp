/// What is behind the handles.
///
/// The scene owns everything. A handle's node has a name and a weak link back, so states can hold handles without a
/// cycle, and a handle keeps no geometry alive. The scene's one mutex guards all that is not const here.
#pragma once

#include <map>
#include <mutex>
#include <set>
#include <unordered_map>

#include "scene/access.hpp"
#include "scene/ids.hpp"
#include "scene/model.hpp"
#include "scene/snapshot.hpp"

namespace pickscope::scene {

using SceneNode = detail::Access::Node<Scene>;
using StructureNode = detail::Access::Node<Structure>;
using QuantityNode = detail::Access::Node<Quantity>;
using GroupNode = detail::Access::Node<Group>;
using PlaneNode = detail::Access::Node<SlicePlane>;
using LightNode = detail::Access::Node<Light>;
using AnimationNode = detail::Access::Node<Animation>;

/// What every node of a scene has.
struct Member {
    const std::weak_ptr<SceneNode> scene;
    const std::string name;
    bool removed = false;
};

/// Where a structure or group stands among the groups.
struct Membership {
    GroupNode* parent = nullptr;
    std::uint64_t order = 0;  ///< Its key among the parent's members, which rises in the order of joining.
};

/// A translation, a unit quaternion and a scale, numbered as `Property`.
using Trs = std::array<glm::dvec4, 3>;

/// A group's own transform.
struct Motion {
    glm::dmat4 rest{1};
    Trs rest_parts{glm::dvec4(0), glm::dvec4(0, 0, 0, 1), glm::dvec4(1, 1, 1, 0)};
    Trs parts = rest_parts;  ///< With what animations have set.

    bool operator==(const Motion&) const = default;
};

struct Keys;

/// A channel of an animation.
struct Track {
    std::variant<Group, Structure> target;
    Shared<Keys> keys;
};

class VolumeSurfaces;

/// A structure in its scene.
struct Record {
    Shared<Model> model;
    Membership membership;
    std::shared_ptr<VolumeSurfaces> surfaces;  ///< For a volume, once it has been shown.

    [[nodiscard]] bool shown() const;
};

}  // namespace pickscope::scene

namespace pickscope {

struct Structure::Node : scene::Member {
    scene::Record* record = nullptr;
};

/// It exists while its structure's model has it.
struct Quantity::Node {
    const Structure structure;
    const std::string name;
};

struct Group::Node : scene::Member {
    std::uint64_t serial = 0;
    bool visible = true;
    bool shown = true;  ///< Whether it and all the groups above it are visible.
    scene::Membership membership;
    std::map<std::uint64_t, scene::Record*> structures;
    std::map<std::uint64_t, Node*> groups;

    scene::Motion motion;
    scene::Shared<scene::GroupFrame> frame = std::make_shared<scene::GroupFrame>(scene::GroupFrame{serial});
    std::set<std::uint64_t> followers;  ///< The serials of structures that have had an instance or a joint on it.
};

struct SlicePlane::Node : scene::Member {
    int slot = 0;
    scene::Plane plane;
    bool enabled = true;
};

struct Light::Node : scene::Member {
    LightOptions options;
    std::optional<Group> group;
};

struct Animation::Node : scene::Member {
    std::vector<scene::Track> tracks;
    double duration = 0;
    std::optional<double> time;
};

struct Scene::Node : std::enable_shared_from_this<Node> {
    std::mutex mutex;
    std::uint64_t revision = 0;
    scene::Shared<scene::Snapshot> snapshot;  ///< Of this revision, or null.

    std::map<std::uint64_t, scene::Record> records;  ///< By serial.
    std::unordered_map<std::string_view, scene::Record*> record_names;
    std::map<std::uint64_t, Group> groups;  ///< By serial.
    std::unordered_map<std::string_view, Group> group_names;
    std::vector<SlicePlane> planes;
    std::vector<Light> lights;
    Environment environment;
    std::vector<Animation> animations;
    std::set<std::string_view> animation_names;
    std::set<std::uint64_t> unsettled_groups;  ///< Serials: see hierarchy.hpp.
    std::set<std::uint64_t> unsettled_records;
    scene::Ids ids;
    std::size_t colors_used = 0;

    std::recursive_mutex attachment_mutex;
    std::map<std::type_index, std::shared_ptr<void>> attachments;

    /// Call it after each change.
    void touch() {
        ++revision;
        snapshot = nullptr;
    }

    /// Adds a lowered model under a free name, with a new handle, serial and ids.
    scene::Record& insert(const std::string& name, scene::Model model);
    void erase(scene::Record& record);

    /// Adds a group under a free name.
    Group insert_group(const std::string& name);

    /// Its members move up to its parent.
    void erase(scene::GroupNode& group);

    Light insert_light(const LightOptions& options);

    /// Adds an animation under a free name.
    Animation insert_animation(const std::string& name, std::vector<scene::Track> tracks);

    /// Removes those from a place on, none of which has a time.
    void erase_animations(std::size_t first);
};

}  // namespace pickscope

namespace pickscope::scene {

/// The node behind a handle.
template <class Handle>
auto& node_of(const Handle& handle) {
    return *detail::Access::node(handle);
}

/// The name in a handle's node. A handle that was moved from has none.
template <class Handle>
std::string name_of(const Handle& handle) {
    return detail::Access::node(handle) ? node_of(handle).name : std::string();
}

/// Keeps a scene alive and locked.
class Lock {
public:
    /// Each throws `ErrorCode::removed` unless the handle's object exists.
    explicit Lock(const Scene& scene);
    explicit Lock(const Structure& structure) : Lock(detail::Access::node(structure).get(), "structure") {}
    explicit Lock(const Group& group) : Lock(detail::Access::node(group).get(), "group") {}
    explicit Lock(const SlicePlane& plane) : Lock(detail::Access::node(plane).get(), "slice plane") {}
    explicit Lock(const Light& light) : Lock(detail::Access::node(light).get(), "light") {}
    explicit Lock(const Animation& animation) : Lock(detail::Access::node(animation).get(), "animation") {}

    /// Holds nothing if the scene is gone.
    explicit Lock(const std::weak_ptr<SceneNode>& scene);

    explicit operator bool() const { return scene_ != nullptr; }
    SceneNode* operator->() const { return scene_.get(); }
    SceneNode& operator*() const { return *scene_; }

    /// The node of an argument, which must exist and be of this scene.
    template <class Handle>
    [[nodiscard]] auto& member(std::string_view argument, const Handle& handle) const {
        check_member(argument, detail::Access::node(handle).get());
        return node_of(handle);
    }

private:
    Lock(const Member* member, std::string_view what);
    void check_member(std::string_view argument, const Member* member) const;

    std::shared_ptr<SceneNode> scene_;
    std::unique_lock<std::mutex> lock_;
};

/// Whether a node is still in its scene.
bool exists(const Member* member);

/// A structure as it is now. Throws if it was removed.
Shared<Model> model_of(const Structure& structure);

/// The quantity behind an argument, which must be one of this model's, and of a kind.
const QuantityModel& checked_quantity(std::string_view argument, const Model& model, const Quantity& quantity,
                                      QuantityKind kind);

/// A change to one structure. It works on a copy with the scene locked, and nothing shows until `commit`.
class Edit {
public:
    explicit Edit(const Structure& structure)
        : lock_(structure), record_(*node_of(structure).record), draft_(*record_.model) {}

    [[nodiscard]] const Lock& lock() const { return lock_; }
    Model* operator->() { return &draft_; }
    Model& operator*() { return draft_; }

    void commit();

private:
    Lock lock_;
    Record& record_;
    Model draft_;
};

/// Setting what is set already is no change, so that nothing is drawn again.
template <class T, class Owner>
void set_field(const Structure& structure, T Owner::*field, const T& value) {
    Edit edit(structure);
    if ((*edit).*field == value) return;
    (*edit).*field = value;
    edit.commit();
}

/// A model of some kind, with one instance and nothing yet that connects its positions.
Model new_model(Shared<Lowering> lowering, Shared<geometry::Positions> positions, const RadiusOptions& options = {});

/// Adds a model under a name, which must be free.
Structure add_model(const Scene& scene, const std::string& name, Model model);

/// A number that is unique in the process and greater than all before.
std::uint64_t next_serial();

/// Moves a member to the end of a group, or to the top of the scene if that is null.
void move_to(Record& record, GroupNode* parent);
void move_to(GroupNode& group, GroupNode* parent);

/// The handle of a member's parent, if it has one.
std::optional<Group> parent_of(const SceneNode& scene, const Membership& membership);

}  // namespace pickscope::scene
