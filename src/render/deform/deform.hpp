/// The pass that poses morphed and skinned meshes on the device. The GPU scene runs it as part of an upload.
#pragma once

#include "render/deform/params.hpp"
#include "render/gpu_scene/material.hpp"

namespace pickscope::render {

/// Collects the meshes of one upload that need posing. A pose's arrays are kept in the store like any others, so a pose
/// that is there already costs nothing, and every later pass reads it as it would a mesh at rest.
class Deformer {
public:
    struct Posed {
        ResidentPtr positions;
        ResidentPtr bounds;
    };

    /// What is kept from one upload to the next.
    struct Buffers {
        gpu::BufferPtr table;
        gpu::BufferPtr no_uniforms;
    };

    explicit Deformer(gpu::Device& device) : device_(device) {}

    /// Finds room for a part's pose, and points its material at the posed normals and tangents.
    Posed add(Store& store, const scene::Part& part, const ResidentPtr& primitives, PartMaterial& material);

    /// Once the store is flushed, submits the work for all that was added. Returns the bytes that it sent for that.
    std::size_t run(const Store& store, Buffers& buffers);

private:
    /// The workgroups of one dispatch.
    using Groups = std::vector<DeformGroup>;

    void add_record(DeformData record, const scene::Part& part, uint morphs);

    gpu::Device& device_;
    std::vector<uvec4> table_;                         ///< The start of the input slot: see params.hpp.
    std::array<Groups, many_sets + 1> vertex_groups_;  ///< For each variant of deform.comp.
    Groups cluster_groups_;                            ///< For refit.comp.
    uint options_ = 0;
};

}  // namespace pickscope::render
