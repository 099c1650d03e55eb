/// Finds the primitives of a scene that a ray may meet.
#pragma once

#include <functional>
#include <memory>

#include "pick/intersection.hpp"

namespace pickscope::pick {

/// A scene at one revision, with its search trees: one over the instances, and one over each part's primitives.
/// The trees stay with the scene, and each is built or refitted when a ray first needs it.
/// Any number of threads may use one tracer, or their own, while another edits the scene.
class Tracer {
public:
    using Visit = std::function<void(const PrimitiveRef&)>;

    explicit Tracer(const Scene& scene);

    /// Visits the shown and pickable instances that a ray may meet, roughly from near to far, as references with no
    /// part. `visit` may lower `t_max`.
    void instances(const RayQuery& query, const Visit& visit) const;

    /// The same for their primitives.
    void primitives(const RayQuery& query, const Visit& visit) const;

private:
    struct Index;
    struct Placement;

    void placements(const RayQuery& query,
                    const std::function<void(const Placement&, const PrimitiveRef&)>& visit) const;

    scene::Shared<scene::Snapshot> snapshot_;
    std::shared_ptr<Index> index_;
};

/// The world box around an instance, with its arrows and radii, but without parts whose radius is in pixels.
geometry::Box world_box(const scene::StructureState& structure, const scene::Instance& instance);

}  // namespace pickscope::pick
