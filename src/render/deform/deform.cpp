// Uploads skins, morph targets and joints, and dispatches deform.comp to pose the vertices and refit.comp to bound the
// posed clusters.
#include "render/deform/deform.hpp"

#include <bit>

#include "render/frame/push_constants.hpp"
#include "render/look_data.hpp"
#include "render/shader_inputs/frame_data.hpp"
#include "render/shader_inputs/workgroups.hpp"

namespace pickscope::render {
namespace {

#include "spirv/deform_comp.inc"
#include "spirv/refit_comp.inc"

/// How many sets of four joints each vertex of a skin has.
uint sets_of(const scene::Skin& skin) { return static_cast<uint>((skin.width + 3) / 4); }

/// For each vertex and set, a quad of joints and a quad of weights.
ResidentPtr pack_skin(Store& store, const Shared<scene::Skin>& shared) {
    struct Set {
        uvec4 joints{0};
        vec4 weights{0};
    };
    const std::size_t sets = sets_of(*shared);
    return pack(store, {.name = "skin", .sources = {shared}, .count = shared->joints.size() / shared->width * sets},
                [skin = shared.get(), sets](std::size_t i) {
                    Set set;
                    const std::size_t column = i % sets * 4;
                    for (int k = 0; k < 4 && column + k < skin->width; ++k) {
                        const std::size_t entry = i / sets * skin->width + column + k;
                        set.joints[k] = skin->joints[entry];
                        set.weights[k] = static_cast<float>(skin->weights[entry]);
                    }
                    return set;
                });
}

/// The quads that a target has for a vertex: its position's offset, then as far as needed its normal's and tangent's.
uint stride_of(const scene::Morph& morph) {
    return morph.offsets[2].rows() > 0 ? 3 : morph.offsets[1].rows() > 0 ? 2 : 1;
}

/// Where each target starts, and after the last the size of all.
std::vector<std::size_t> starts_of(const std::vector<scene::Morph>& morphs) {
    std::vector<std::size_t> starts{0};
    for (const scene::Morph& morph : morphs)
        starts.push_back(starts.back() + stride_of(morph) * morph.offsets[0].rows());
    return starts;
}

ResidentPtr pack_morphs(Store& store, const Shared<std::vector<scene::Morph>>& morphs) {
    const std::vector<std::size_t> starts = starts_of(*morphs);
    return pack(store, {.name = "morphs", .sources = {morphs}, .count = starts.back()},
                [targets = morphs->data(), starts](std::size_t i) {
                    const std::size_t target = std::ranges::upper_bound(starts, i) - starts.begin() - 1;
                    const std::size_t stride = stride_of(targets[target]);
                    const geometry::Table& offsets = targets[target].offsets[(i - starts[target]) % stride];
                    return offsets.rows() > 0 ? vec4(offsets.vec3((i - starts[target]) / stride), 0) : vec4(0);
                });
}

}  // namespace

Deformer::Posed Deformer::add(Store& store, const scene::Part& part, const ResidentPtr& primitives,
                              PartMaterial& material) {
    const scene::Rig& rig = *part.pose->rig;
    const std::size_t vertices = rig.positions->size();

    // Allocate the arrays that the shaders fill. If the store has them all already, this pose needs no work.
    bool is_new = false;
    const auto allocate = [&](const Store::Recipe& recipe) {
        return store.get(recipe, [&] {
            is_new = true;
            return Pool::Fill();
        });
    };
    // Allocates posed normals or tangents for the ones at rest that start at the word `rest`, if the part has such.
    const auto posed_directions = [&](const char* name, uint rest) {
        if (rest == none) return none;
        const auto source =
            std::ranges::find_if(material.arrays, [&](const auto& held) { return held->word() == rest; });
        return material.hold(allocate({.name = name, .sources = {part.pose, *source}, .count = vertices}));
    };

    Posed posed{.positions = allocate({.name = "posed positions",
                                       .sources = {part.pose},
                                       .geometry = true,
                                       .count = vertices,
                                       .item_bytes = sizeof(vec4)}),
                .bounds = allocate({.name = "posed bounds",
                                    .sources = {part.pose, primitives},
                                    .geometry = true,
                                    .count = (part.size() - 1) / cluster_size + 1,
                                    .item_bytes = sizeof(ClusterData)})};
    DeformData record{.vertex_count = static_cast<uint>(vertices),
                      .positions = posed.positions->quad(),
                      .normals = none,
                      .rest_normals = material.data.normals,
                      .tangents = posed_directions("posed tangents", material.data.tangents),
                      .rest_tangents = material.data.tangents,
                      .primitive_count = static_cast<uint>(part.size()),
                      .primitives = primitives->quad(),
                      .bounds = posed.bounds->quad()};
    if (!material.normals_posed_on_cpu) {
        material.data.normals = record.normals = posed_directions("posed normals", material.data.normals);
    }
    material.data.tangents = record.tangents;

    // The material keeps the inputs too, so that the next pose finds them there. `hold` gives words, and four are a
    // quad.
    const Layout rest{.positions = rig.positions, .origins = geometry::center_origin(rig.positions->bounds())};
    record.rest_positions = material.hold(pack_positions(store, rest, nullptr)) / 4;
    if (rig.skin) record.skin = material.hold(pack_skin(store, rig.skin)) / 4;
    const uint morphs = rig.morphs ? material.hold(pack_morphs(store, rig.morphs)) / 4 : 0;
    if (is_new) add_record(record, part, morphs);
    return posed;
}

void Deformer::add_record(DeformData record, const scene::Part& part, uint morphs) {
    const scene::Pose& pose = *part.pose;
    const scene::Rig& rig = *pose.rig;
    record.sets = rig.skin ? sets_of(*rig.skin) : 0;

    // Add the joints' transforms. Each leads from the stored rest positions to the stored posed ones, and both of those
    // are offsets from their own centre. A mesh without a skin gets one joint, which only changes the centre.
    record.joints = static_cast<uint>(table_.size());
    for (std::size_t joint = 0; joint < (rig.skin ? rig.skin->joint_count : 1); ++joint) {
        glm::dmat4 m = rig.skin ? (*pose.joints)[joint] : glm::dmat4(1);
        m[3] = m * glm::dvec4(rig.positions->bounds().center(), 1) - glm::dvec4(part.bounds().center(), 0);
        for (int row = 0; row < 3; ++row) {
            table_.push_back(std::bit_cast<uvec4>(vec4(m[0][row], m[1][row], m[2][row], m[3][row])));
        }
    }

    // Add the morph targets that have a weight.
    record.targets = static_cast<uint>(table_.size());
    record.target_count = static_cast<uint>(pose.active.size());
    const auto starts = pose.active.empty() ? std::vector<std::size_t>() : starts_of(*rig.morphs);
    for (const std::uint32_t target : pose.active) {
        const MorphTargetData data{.weight = static_cast<float>((*pose.weights)[target]),
                                   .offsets = static_cast<uint>(morphs + starts[target]),
                                   .stride = stride_of((*rig.morphs)[target])};
        table_.push_back(std::bit_cast<uvec4>(data));
    }

    // Add the record itself, and workgroups enough for an invocation at each vertex, and for the clusters.
    const auto place = static_cast<uint>(table_.size());
    const auto quads = std::bit_cast<std::array<uvec4, sizeof record / sizeof(uvec4)>>(record);
    table_.insert(table_.end(), quads.begin(), quads.end());
    for (uint first = 0; first < record.vertex_count; first += group_size) {
        vertex_groups_[std::min(record.sets, many_sets)].push_back({.record = place, .first_item = first});
    }
    const uint clusters_per_group = device_.capabilities().lavapipe ? group_size : 1;
    for (uint first = 0; std::size_t{first} * cluster_size < record.primitive_count; first += clusters_per_group) {
        cluster_groups_.push_back({.record = place, .first_item = first});
    }
    options_ |= (record.normals != none ? deform_normals : 0) | (record.tangents != none ? deform_tangents : 0);
}

std::size_t Deformer::run(const Store& store, Buffers& buffers) {
    if (table_.empty()) return 0;
    std::size_t used = std::span(table_).size_bytes();
    std::size_t bytes = used + std::span(cluster_groups_).size_bytes();
    for (const Groups& groups : vertex_groups_) bytes += std::span(groups).size_bytes();

    // These shaders use no uniforms, but something must be bound.
    constexpr std::size_t uniform_bytes = sizeof(LookData) + sizeof(CameraUniforms);
    gpu::reserve(buffers.no_uniforms, device_, uniform_bytes);
    gpu::reserve(buffers.table, device_, bytes + sizeof(uvec4));
    const gpu::BufferPtr& buffer = buffers.table;
    const gpu::CommandsPtr commands = gpu::Commands::begin(device_);
    commands->bind_uniforms(buffers.no_uniforms);
    commands->bind(geometry_slot, store.geometry());
    commands->bind(data_slot, store.data());
    commands->bind(input_slot, buffer);
    commands->write(buffer, 0, std::as_bytes(std::span(table_)));

    const uint features =
        (device_.capabilities().lavapipe ? with_long_loops : 0) | (commands->texels_reach() ? with_texels : 0);
    // Appends a list of workgroups to the buffer, and runs a shader on them.
    const auto dispatch = [&](gpu::Shader shader, const gpu::Constants& constants, const Groups& groups) {
        if (groups.empty()) return;
        commands->write(buffer, used, std::as_bytes(std::span(groups)));
        commands->barrier();
        const DeformParams params{.first_group = static_cast<uint>(used / sizeof(DeformGroup)),
                                  .group_count = static_cast<uint>(groups.size())};
        commands->push(PushConstants(PassData{}, params));
        commands->dispatch(shader, constants, groups.size());
        commands->barrier();
        used += std::span(groups).size_bytes();
    };
    for (uint variant = 0; variant <= many_sets; ++variant) {
        dispatch(deform_comp, {features, variant, options_}, vertex_groups_[variant]);
    }
    commands->timestamp("deform");
    dispatch(refit_comp, {features}, cluster_groups_);
    commands->timestamp("refit");
    commands->submit();
    return bytes;
}

}  // namespace pickscope::render
