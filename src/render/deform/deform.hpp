#pragma once

#include "render/gpu_scene/material.hpp"

namespace pickscope::render {

/// Poses meshes on the device. A pose's arrays are residents like any other, so one that is there already costs
/// nothing, and every later pass reads them as it would a mesh at rest.
class Deformer {
public:
    struct Posed {
        ResidentPtr positions;
        ResidentPtr bounds;
    };

    /// Finds room for a part's pose, and points its material at the posed normals and tangents.
    Posed add(Store& store, const scene::Part& part, const ResidentPtr& primitives, PartMaterial& material);

    /// Once the store is flushed, submits the work for all that was added. Returns the bytes that it sent for that.
    std::size_t run(gpu::Device& device, const Store& store, gpu::BufferPtr& buffer);

private:
    /// Where the records are for one dispatch, and the first item of each of its workgroups.
    using Groups = std::vector<glm::uvec2>;

    void add_record(DeformData record, const scene::Part& part, uint morphs);

    std::vector<uvec4> table_;
    std::array<Groups, many_sets + 1> vertex_groups_;  ///< By variant.
    Groups cluster_groups_;
    uint features_ = 0;
};

}  // namespace pickscope::render
