#pragma once

#include <memory>
#include <optional>
#include <pickscope/types.hpp>
#include <string>
#include <vector>

namespace pickscope {

class Structure;

/// A rotation as (x, y, z, w). It need not have unit length.
using Quaternion = std::array<double, 4>;

/// A handle to a named set of structures and groups. Each has at most one parent.
/// Once it is removed or its scene is gone, all but `exists`, `name` and `==` throw `ErrorCode::removed`.
class PICKSCOPE_API Group {
public:
    [[nodiscard]] bool exists() const;
    [[nodiscard]] std::string name() const;

    /// Its own switch. A member is drawn only if it and all the groups above it are visible.
    [[nodiscard]] bool visible() const;
    void set_visible(bool visible);

    /// From the space of its members to that of its parent; at first the identity. A member that changes its group
    /// keeps its own transform, and so may move. What is set is the rest value, parts of which an animation overrides
    /// while it has a time.
    [[nodiscard]] Mat4 transform() const;
    void set_transform(const Mat4& transform);

    /// Sets the transform that scales, then rotates, then translates.
    void set_trs(const Vec3& translation, const Quaternion& rotation = {0, 0, 0, 1}, const Vec3& scale = {1, 1, 1});

    /// From the space of its members to the world.
    [[nodiscard]] Mat4 world_transform() const;

    /// Moves a member here from wherever it was. A cycle is an error.
    void add(const Structure& structure);
    void add(const Group& group);

    /// Moves a member out, to the top of the scene.
    void release(const Structure& structure);
    void release(const Group& group);

    /// The group that holds it, if any.
    [[nodiscard]] std::optional<Group> parent() const;

    /// Its direct members, in the order of adding.
    [[nodiscard]] std::vector<Structure> structures() const;
    [[nodiscard]] std::vector<Group> groups() const;

    /// The number of structures in it, at any depth.
    [[nodiscard]] std::size_t member_count() const;

    /// Removes the group. Its members move up to its parent.
    void remove();

    bool operator==(const Group&) const = default;

private:
    friend struct detail::Access;
    struct PICKSCOPE_HIDDEN Node;
    explicit Group(std::shared_ptr<Node> node) : node_(std::move(node)) {}
    std::shared_ptr<Node> node_;
};

}  // namespace pickscope
