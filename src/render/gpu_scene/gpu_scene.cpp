// Brings the device up to date with a snapshot of the scene, and builds the draw list. Start reading at `rebuild`.
#include "render/gpu_scene/gpu_scene.hpp"

#include <fmt/core.h>

#include "render/lights/environment.hpp"
#include "render/shader_inputs/slots.hpp"
#include "scene/appearance/material.hpp"

namespace pickscope::render {
namespace {

/// Ids have 32 bits, and `none` is not one of them.
constexpr std::size_t max_clusters = (std::size_t{1} << 32) / cluster_size - 1;

/// What a scene holds of this layer: its copy on each device.
struct GpuScenes {
    std::mutex mutex;
    std::map<gpu::Device*, std::shared_ptr<GpuScene>> by_device;
};

/// The number by which shaders know a kind of primitive.
constexpr uint kind_of(scene::Primitive primitive) {
    switch (primitive) {
        case scene::Primitive::sphere: return sphere_kind;
        case scene::Primitive::segment: return segment_kind;
        case scene::Primitive::triangle: break;
    }
    return triangle_kind;
}

/// `DrawData::flags` for one instance of a part.
uint flags_of(const scene::StructureState& structure, const scene::Part& part, const PartMaterial& material,
              const glm::dmat4& transform) {
    uint flags = kind_of(part.primitive);
    if (structure.pickable) flags |= draw_pickable;
    if ((material.features & with_opacity) != 0)
        flags |= draw_transparent | (structure.pickable ? 0 : draw_transparent_unpickable);
    if (geometry::mirrors(transform)) flags |= draw_mirrored;
    if (structure.back_face == BackFace::culled && part.primitive == scene::Primitive::triangle) {
        flags |= draw_culls_back;
    }
    if (part.radius_unit == RadiusUnit::pixels) flags |= draw_pixel_radius;
    return flags;
}

/// `DrawData::optical_depth`. It is a logarithm, so that the values of overlapping surfaces can be added up.
uint optical_depth_of(const PartMaterial& material) {
    // Where only its quantities say how opaque it is, half is the best guess.
    const float opacity = material.opacity < 1 ? std::min(material.opacity, 0.999F) : 0.5F;
    return static_cast<uint>(-std::log2(1 - opacity) * optical_depth_steps);
}

/// Adds the bounding spheres of a draw: one for each of its origins, and one for the primitives that span several.
void add_sites(DrawList& list, const Draw& draw) {
    const scene::Part& part = *draw.part;
    const bool in_pixels = part.radius_unit == RadiusUnit::pixels;
    const auto add = [&](const geometry::Box& local) {
        // The half size of the world box around the transformed box.
        const glm::dvec3 half = (local.max - local.min) / 2.0;
        glm::dvec3 reach(0);
        for (int axis = 0; axis < 3; ++axis) reach += glm::abs(glm::dvec3(draw.world_from_local[axis])) * half[axis];
        list.sites.push_back({.center = geometry::transform_point(draw.world_from_local, local.center()),
                              .radius = glm::length(reach) + (in_pixels ? 0 : part.radius),
                              .pixel_radius = in_pixels ? part.radius : 0});
    };
    for (const geometry::Box& box : draw.origins->boxes) {
        if (box.empty()) continue;
        add(box);
        list.largest_site = std::max(list.largest_site, list.sites.back().radius);
    }
    if (!draw.origins->spanning.empty()) add(draw.origins->spanning);
}

/// Whether two lists give the same visibility buffer from any camera, given that the geometry pool is unchanged.
bool same_geometry(const DrawList& a, const DrawList& b) {
    const scene::Snapshot& first = *a.snapshot;
    const scene::Snapshot& second = *b.snapshot;
    return first.planes == second.planes && first.bounds.min == second.bounds.min &&
           first.bounds.max == second.bounds.max &&
           std::ranges::equal(a.draws, b.draws, [](const Draw& x, const Draw& y) {
               return x.world_from_local == y.world_from_local && x.origins->points == y.origins->points &&
                      x.part->radius == y.part->radius && scene::same_holes(*x.structure, *y.structure) &&
                      std::bit_cast<std::array<uint, 4 * draw_quads>>(x.data) ==
                          std::bit_cast<std::array<uint, 4 * draw_quads>>(y.data);
           });
}

}  // namespace

std::shared_ptr<GpuScene> GpuScene::of(const Scene& scene, gpu::Device& device) {
    const auto gpu_scenes = scene::attachment<GpuScenes>(scene);
    const std::lock_guard lock(gpu_scenes->mutex);
    std::erase_if(gpu_scenes->by_device, [](const auto& entry) { return entry.first->lost(); });
    std::shared_ptr<GpuScene>& gpu_scene = gpu_scenes->by_device[&device];
    if (!gpu_scene) gpu_scene = std::make_shared<GpuScene>(device);
    return gpu_scene;
}

const Shared<DrawList>& GpuScene::update(const Scene& scene) {
    const Shared<scene::Snapshot> snapshot = scene::snapshot(scene);
    if (list_ && list_->snapshot == snapshot) return list_;
    clear_on_failure([&] {
        try {
            rebuild(snapshot);
        } catch (const Error& error) {
            if (!may_fit_in_empty_pools(error)) throw;
            clear();
            rebuild(snapshot);
        }
    });
    return list_;
}

bool GpuScene::may_fit_in_empty_pools(const Error& error) const {
    // A pool may be full of hidden structures, of arrays that were about to be replaced, or of gaps between arrays.
    if (error.code() == ErrorCode::limit) return list_ != nullptr;
    const auto is_hidden = [](const auto& entry) { return entry.second.state && !entry.second.shown; };
    return error.code() == ErrorCode::out_of_memory && std::ranges::any_of(structures_, is_hidden);
}

void GpuScene::DeviceStructure::evict() {
    state.reset();
    for (DevicePart& part : parts) {
        DevicePart bare;
        bare.at_rest = std::move(part.at_rest);
        part = std::move(bare);
    }
}

void GpuScene::clear() {
    list_.reset();
    for (auto& [serial, structure] : structures_) structure.evict();
    environment_.reset();
    store_.reset();
}

void GpuScene::extend(const std::function<void(Store&)>& add) {
    clear_on_failure([&] {
        add(*store_);
        flush();
    });
}

void GpuScene::bind(gpu::Commands& commands) const {
    commands.bind(geometry_slot, store_->geometry());
    commands.bind(data_slot, store_->data());
    commands.bind(clusters_slot, clusters_);
    commands.bind(materials_slot, materials_);
    commands.bind_images(store_->images().table());
}

void GpuScene::clear_on_failure(const std::function<void()>& step) {
    try {
        step();
    } catch (...) {
        clear();
        throw;
    }
}

bool GpuScene::flush() {
    const Store::Flushed flushed = store_->flush();
    uploaded_bytes_ += flushed.geometry_bytes + flushed.data_bytes;
    return flushed.geometry_bytes > 0;
}

void GpuScene::rebuild(const Shared<scene::Snapshot>& snapshot) {
    if (!store_) store_ = std::make_shared<Store>(device_);
    ++updates_;
    track_structures(*snapshot);

    // Find room in the pools for the arrays that are new.
    Deformer deformer(device_);
    for (const scene::Snapshot::Entry& entry : snapshot->structures) {
        if (entry.shown) refresh(structures_[entry.state->serial], entry.state, deformer);
    }
    const bool lit =
        std::ranges::any_of(snapshot->structures, [](const auto& entry) { return !!entry.state->material; });
    environment_ = lit ? pack_environment(*store_, snapshot->environment.panorama) : nullptr;

    // Upload them, and then let the device compute the new poses from them.
    const bool new_arrays = flush();
    const std::size_t pose_bytes = deformer.run(*store_, poses_);
    uploaded_bytes_ += pose_bytes;
    const bool new_geometry = new_arrays || pose_bytes > 0;

    // Hidden structures stay on the device, so that showing them again is quick. But if a pool is nearly full they go,
    // since `extend` needs room too, and cannot empty the pools and try again as `update` does.
    if (store_->is_crowded()) {
        for (auto& [serial, structure] : structures_) {
            if (!structure.shown) structure.evict();
        }
    }

    // List the draws.
    auto list = std::make_shared<DrawList>();
    list->snapshot = snapshot;
    if (environment_) list->environment = environment_->quad();
    std::vector<MaterialData> materials;
    for (uint kind = 0; kind < kind_count; ++kind) add_draws(*list, kind, materials);

    // If only colours or values have changed, the version stays, and visibility buffers need not be drawn again.
    const bool changed = new_geometry || !list_ || !same_geometry(*list, *list_);
    list->geometry_version = changed ? updates_ : list_->geometry_version;
    upload_tables(*list, materials, changed);
    list_ = std::move(list);
}

void GpuScene::track_structures(const scene::Snapshot& snapshot) {
    for (const scene::Snapshot::Entry& entry : snapshot.structures) {
        DeviceStructure& structure = structures_[entry.state->serial];
        structure.last_seen = updates_;
        structure.shown = entry.shown;
    }
    std::erase_if(structures_, [&](const auto& entry) { return entry.second.last_seen != updates_; });
}

void GpuScene::refresh(DeviceStructure& structure, const Shared<scene::StructureState>& state, Deformer& deformer) {
    if (structure.state == state) return;
    std::vector<DevicePart> parts(state->parts.size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const scene::Part& part = state->parts[i];
        if (part.size() == 0) continue;
        DevicePart nothing;
        DevicePart& before = i < structure.parts.size() ? structure.parts[i] : nothing;
        DevicePart& made = parts[i];

        // Lay it out at rest, and then in its pose unless that is the one that it had.
        made.at_rest = lay_out(*state, part, before.at_rest);
        const bool same_rest = structure.state && made.at_rest.origins == before.at_rest.origins;
        if (same_rest && structure.state->parts[i].pose == part.pose) {
            made.layout = before.layout;
        } else {
            made.layout = part.pose ? lay_out_posed(part, made.at_rest) : made.at_rest;
        }
        // Positions that have moved make way first, so that the pool never holds both the old and the new.
        if (made.at_rest.positions != before.at_rest.positions) {
            before.positions.reset();
            if (!part.indices) before.primitives.reset();
        }
        pack_part(made, *state, part, deformer);
    }
    structure.parts = std::move(parts);
    structure.state = state;
}

void GpuScene::pack_part(DevicePart& made, const scene::StructureState& state, const scene::Part& part,
                         Deformer& deformer) {
    const Layout& layout = made.layout;
    made.primitives = pack_primitives(*store_, layout);
    made.material = make_material(*store_, state.appearance_of(part), part);
    if (part.pose) {
        // The device poses it. If the layout has positions, those were posed more precisely on the CPU and replace the
        // device's below, but the normals still come from the device.
        const Deformer::Posed posed = deformer.add(*store_, part, made.primitives, made.material);
        made.material.hold(made.positions = posed.positions);
        made.material.hold(made.bounds = posed.bounds);
        if (!layout.positions) return;
    }
    made.bounds = pack_bounds(*store_, layout);
    // Primitives with no indices hold their own positions, so only their radii need another array.
    if (part.indices) {
        made.positions = pack_positions(*store_, layout, part.radii);
    } else if (part.radii) {
        made.radii = pack_radii(*store_, part);
    }
}

void GpuScene::add_draws(DrawList& list, uint kind, std::vector<MaterialData>& materials) {
    const scene::Snapshot& snapshot = *list.snapshot;
    std::size_t clusters = list.first_cluster[kind];
    for (std::uint32_t index = 0; index < snapshot.structures.size(); ++index) {
        if (!snapshot.structures[index].shown) continue;
        const scene::StructureState& state = *snapshot.structures[index].state;
        for (std::size_t i = 0; i < state.parts.size(); ++i) {
            const scene::Part& part = state.parts[i];
            if (kind_of(part.primitive) != kind || part.size() == 0) continue;

            // Fill in what all instances of the part share.
            const DevicePart& stored = structures_[state.serial].parts[i];
            const geometry::Origins& origins = *stored.layout.origins;
            const ClusterData box = to_cluster_data(part.bounds(), origins.points.front());
            DrawData data{.center = box.center,
                          .half_size = box.half_size,
                          .origin_bits = stored.layout.origin_bits(),
                          .count = static_cast<uint>(part.size()),
                          .primitives = stored.primitives->quad(),
                          .positions = stored.positions ? stored.positions->quad() : 0,
                          .planes = snapshot.planes_of(state, part),
                          .radii = stored.radii ? stored.radii->word() : none,
                          .bounds = stored.bounds->quad(),
                          .material = static_cast<uint>(materials.size()),
                          .optical_depth = optical_depth_of(stored.material)};
            materials.push_back(stored.material.data);
            list.kept.insert(list.kept.end(), {stored.layout.order, stored.layout.origins});
            list.features |= 1U << kind | stored.material.features | (data.planes != 0 ? with_planes : 0) |
                             (stored.radii ? with_radii : 0) | (origins.is_local() ? with_origins : 0);

            // Give each instance a draw, with clusters and so ids of its own.
            for (const scene::Instance& instance : *state.instances) {
                if (!part.drawn_in(instance.number) || !instance.shown()) continue;
                const glm::dmat4 transform = state.world_from_local(instance);
                data.first_cluster = static_cast<uint>(clusters);
                data.flags = flags_of(state, part, stored.material, transform);
                list.primitives += part.size();
                list.any_flags |= data.flags;
                list.all_flags &= data.flags;
                list.draws.push_back({.structure = &state,
                                      .instance = &instance,
                                      .part = &part,
                                      .order = stored.layout.order.get(),
                                      .structure_index = index,
                                      .world_from_local = transform,
                                      .origins = &origins,
                                      .data = data});
                add_sites(list, list.draws.back());
                list.mixed_clusters += origins.mixed_clusters;
                clusters += (part.size() + cluster_size - 1) / cluster_size;
            }
        }
    }
    if (clusters > max_clusters) {
        throw Error(ErrorCode::limit,
                    fmt::format("The scene shows more than {} clusters of {} primitives, counting each instance.",
                                max_clusters, cluster_size));
    }
    list.first_cluster[kind + 1] = static_cast<uint>(clusters);
}

void GpuScene::upload_tables(const DrawList& list, const std::vector<MaterialData>& materials, bool geometry_changed) {
    const gpu::CommandsPtr commands = gpu::Commands::begin(device_);
    gpu::reserve(materials_, device_, std::span(materials).size_bytes());
    commands->write(materials_, 0, std::as_bytes(std::span(materials)));
    if (geometry_changed) {
        std::vector<uint> draw_of_cluster;
        draw_of_cluster.reserve(list.cluster_count());
        for (uint i = 0; i < list.draws.size(); ++i) {
            draw_of_cluster.resize(draw_of_cluster.size() + (list.draws[i].data.count - 1) / cluster_size + 1, i);
        }
        gpu::reserve(clusters_, device_, std::span(draw_of_cluster).size_bytes());
        commands->write(clusters_, 0, std::as_bytes(std::span(draw_of_cluster)));
    }
    commands->submit();
}

}  // namespace pickscope::render
