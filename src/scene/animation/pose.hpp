/// Skins and morph targets. A pose holds no vertices: whoever needs one works it out, in float64.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "geometry/table.hpp"

namespace pickscope::scene {

template <class T>
using Shared = std::shared_ptr<const T>;

/// These keep one vertex's work within the software driver's limit on a shader's loops.
inline constexpr std::size_t max_influences = 4096;
inline constexpr std::size_t max_morph_targets = 32768;

inline constexpr std::size_t max_joints = 65536;

struct Skin {
    std::size_t width = 0;  ///< The entries that each vertex has in the two lists.
    geometry::Indices joints;
    std::vector<double> weights;  ///< None is negative, and a vertex's sum to 1.
    std::size_t joint_count = 0;
};

struct Morph {
    std::string name;
    std::array<geometry::Table, 3> offsets;  ///< Of positions, normals and tangents. The last two may have no rows.
    geometry::Box reach;                     ///< Around the offsets of the positions.
};

/// What all poses of a structure share.
struct Rig {
    Rig(Shared<geometry::Positions> at_rest, Shared<Skin> own_skin, Shared<std::vector<Morph>> own_morphs);

    Shared<geometry::Positions> positions;
    Shared<Skin> skin;  ///< This or the next may be null.
    Shared<std::vector<Morph>> morphs;
    std::vector<geometry::Box> joint_boxes;  ///< Around the rest positions that each joint moves.
};

struct Pose {
    Pose(Shared<Rig> own_rig, Shared<std::vector<glm::dmat4>> transforms, Shared<std::vector<double>> morph_weights);

    /// A vertex, morphed and then skinned.
    [[nodiscard]] glm::dvec3 operator[](std::size_t vertex) const;

    /// All of them, worked out on each call.
    [[nodiscard]] Shared<geometry::Positions> positions() const;

    Shared<Rig> rig;
    Shared<std::vector<glm::dmat4>> joints;
    Shared<std::vector<double>> weights;
    geometry::Indices active;  ///< The morph targets whose weight is not 0.
    geometry::Box bounds;      ///< Around all finite vertices, but not tightly.
};

}  // namespace pickscope::scene
