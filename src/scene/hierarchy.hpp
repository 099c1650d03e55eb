/// Groups as frames of reference.
///
/// Moving a group only notes it. The next call that reads a structure or takes a snapshot settles the scene: it works
/// out the groups below those that were noted, and the structures that follow them. So a skeleton whose joints are set
/// one by one is posed once.
#pragma once

#include "scene/nodes.hpp"

namespace pickscope::scene {

/// Applies all the changes to groups that were noted.
void settle(SceneNode& scene);

/// Notes that a group's transform, visibility or parent changes. It can throw, and a needless note does no harm, so
/// call it before the change.
void unsettle(GroupNode& group);

/// Makes a structure one of a group's followers, and returns the frame by which its instance or joint names the group.
Shared<GroupFrame> follow(const Model& model, GroupNode& group);

/// Makes a record's instances and joints, which came from another scene, follow the copies of their groups.
void follow_copies(Record& record, const std::function<GroupNode&(std::uint64_t)>& copy_of);

/// A light in world space. Unset if its group is hidden.
std::optional<LightOptions> placed_light(const LightNode& light);

/// A quaternion of unit length, and finite parts with such a quaternion.
glm::dvec4 checked_rotation(std::string_view argument, const glm::dvec4& rotation);
Trs checked_parts(const Trs& parts);

glm::dmat4 matrix_of(const Trs& parts);

/// Changes a record's model in a way that needs no new ids.
void revise(Record& record, const std::function<void(Model&)>& change);

/// An instance that a file places.
struct Placement {
    std::optional<Group> group;  ///< As `Structure::instance_group`.
    glm::dmat4 transform{1};
};

/// Replaces all instances of a structure in one step.
void place_instances(const Structure& structure, const std::vector<Placement>& placements);

/// Adds a structure that shares all the arrays of another. Given `faces`, a mesh with data only on its vertices gets
/// those instead of its own.
Structure duplicate(const Structure& original, const std::string& name, const Faces* faces = nullptr);

}  // namespace pickscope::scene
