#include "render/mirror.hpp"

#include <fmt/core.h>

#include <pickscope/error.hpp>

#include "geometry/clusters.hpp"
#include "render/lights/environment.hpp"
#include "scene/material.hpp"

namespace pickscope::render {
namespace {

/// Ids have 32 bits, and `none` is not one of them.
constexpr std::size_t max_clusters = (std::size_t{1} << 32) / cluster_size - 1;

struct Mirrors {
    std::mutex mutex;
    std::map<gpu::Device*, std::shared_ptr<Mirror>> by_device;
};

uint flags_of(const scene::StructureState& structure, const scene::Part& part, const Material& material,
              const glm::dmat4& transform) {
    uint flags = static_cast<uint>(part.primitive);
    if (structure.pickable) flags |= draw_pickable;
    if ((material.features & with_opacity) != 0) flags |= draw_transparent | (structure.pickable ? 0 : draw_veil);
    if (geometry::mirrors(transform)) flags |= draw_mirrored;
    if (structure.back_face == BackFace::culled && part.primitive == scene::Primitive::triangle) {
        flags |= draw_culls_back;
    }
    if (part.radius_unit == RadiusUnit::pixels) flags |= draw_pixel_radius;
    return flags;
}

uint optical_depth_of(const Material& material) {
    // Where only its quantities say how opaque it is, half is the best guess.
    const float opacity = material.opacity < 1 ? std::min(material.opacity, 0.999F) : 0.5F;
    return static_cast<uint>(-std::log2(1 - opacity) * optical_depth_steps);
}

/// Whether two lists put the same ids in the same places, given that the geometry pool is unchanged.
bool same_geometry(const DrawList& a, const DrawList& b) {
    const scene::Snapshot& first = *a.snapshot;
    const scene::Snapshot& second = *b.snapshot;
    return first.planes == second.planes && first.bounds.min == second.bounds.min &&
           first.bounds.max == second.bounds.max &&
           std::ranges::equal(a.draws, b.draws, [](const Draw& x, const Draw& y) {
               return x.world_from_stored == y.world_from_stored && x.part->radius == y.part->radius &&
                      scene::same_holes(*x.structure, *y.structure) &&
                      std::bit_cast<std::array<uint, 4 * draw_quads>>(x.data) ==
                          std::bit_cast<std::array<uint, 4 * draw_quads>>(y.data);
           });
}

}  // namespace

std::shared_ptr<Mirror> Mirror::of(const Scene& scene, gpu::Device& device) {
    const auto mirrors = scene::attachment<Mirrors>(scene);
    const std::lock_guard lock(mirrors->mutex);
    std::erase_if(mirrors->by_device, [](const auto& entry) { return entry.first->lost(); });
    std::shared_ptr<Mirror>& mirror = mirrors->by_device[&device];
    if (!mirror) mirror = std::make_shared<Mirror>(device);
    return mirror;
}

const Shared<DrawList>& Mirror::update(const Scene& scene) {
    const Shared<scene::Snapshot> snapshot = scene::snapshot(scene);
    if (!list_ || list_->snapshot != snapshot) guarded([&] { rebuild(snapshot); });
    return list_;
}

void Mirror::extend(const std::function<void(Store&)>& add) {
    guarded([&] {
        add(*store_);
        flush();
    });
}

void Mirror::bind(gpu::Commands& commands) const {
    commands.bind(geometry_slot, store_->geometry());
    commands.bind(data_slot, store_->data());
    commands.bind(clusters_slot, clusters_);
    commands.bind(materials_slot, materials_);
}

void Mirror::guarded(const std::function<void()>& step) {
    try {
        step();
    } catch (...) {
        list_.reset();
        structures_.clear();
        environment_.reset();
        store_.reset();
        throw;
    }
}

bool Mirror::flush() {
    const Store::Flushed flushed = store_->flush();
    uploaded_bytes_ += flushed.geometry_bytes + flushed.data_bytes;
    return flushed.geometry_bytes > 0;
}

void Mirror::rebuild(const Shared<scene::Snapshot>& snapshot) {
    if (!store_) store_ = std::make_shared<Store>(device_);
    ++updates_;

    // What is hidden stays on the device, so that showing it again is quick. What is removed goes first, to make room.
    for (const scene::Snapshot::Entry& entry : snapshot->structures)
        structures_[entry.state->serial].last_seen = updates_;
    std::erase_if(structures_, [&](const auto& entry) { return entry.second.last_seen != updates_; });
    Deformer deformer;
    for (const scene::Snapshot::Entry& entry : snapshot->structures) {
        if (entry.shown) refresh(structures_[entry.state->serial], entry.state, deformer);
    }
    const bool lit =
        std::ranges::any_of(snapshot->structures, [](const auto& entry) { return !!entry.state->material; });
    environment_ = lit ? pack_environment(*store_, snapshot->environment.panorama) : nullptr;
    const bool new_arrays = flush();
    const std::size_t pose_bytes = deformer.run(device_, *store_, poses_);
    uploaded_bytes_ += pose_bytes;
    const bool new_geometry = new_arrays || pose_bytes > 0;

    auto list = std::make_shared<DrawList>();
    list->snapshot = snapshot;
    if (environment_) list->environment = environment_->quad();
    std::vector<MaterialData> materials;
    for (uint kind = 0; kind < kind_count; ++kind) add_draws(*list, kind, materials);

    const bool changed = new_geometry || !list_ || !same_geometry(*list, *list_);
    list->geometry_version = changed ? updates_ : list_->geometry_version;
    upload_tables(*list, materials, changed);
    list_ = std::move(list);
}

void Mirror::refresh(DeviceStructure& structure, const Shared<scene::StructureState>& state, Deformer& deformer) {
    if (structure.state == state) return;
    std::vector<DevicePart> parts(state->parts.size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const scene::Part& part = state->parts[i];
        DevicePart& made = parts[i];
        if (part.size() == 0) continue;

        // Moving vertices keeps the clusters: their bounds follow, and the indices need no upload.
        const bool same_primitives = i < structure.parts.size() && structure.state->parts[i].size() == part.size() &&
                                     structure.state->parts[i].primitive == part.primitive &&
                                     (structure.state->parts[i].indices == part.indices ||
                                      structure.state->parts[i].positions != part.positions);
        made.order = same_primitives ? structure.parts[i].order
                                     : std::make_shared<geometry::Indices>(geometry::spatial_order(
                                           *part.positions, part.indices.get(), part.vertices_per_primitive()));
        made.primitives = pack_primitives(*store_, part, made.order);
        made.material = make_material(*store_, state->mesh_of(part), part);
        if (part.pose) {
            const Deformer::Posed posed = deformer.add(*store_, part, made.primitives, made.material);
            made.positions = posed.positions;
            made.bounds = posed.bounds;
            continue;
        }
        made.bounds = pack_bounds(*store_, part, made.order);
        if (part.indices) {
            made.positions = pack_positions(*store_, part);
        } else if (part.radii) {
            made.radii = pack_radii(*store_, part);
        }
    }
    structure.parts = std::move(parts);
    structure.state = state;
}

void Mirror::add_draws(DrawList& list, uint kind, std::vector<MaterialData>& materials) {
    const scene::Snapshot& snapshot = *list.snapshot;
    std::size_t clusters = list.first_cluster[static_cast<int>(kind)];
    for (std::uint32_t index = 0; index < snapshot.structures.size(); ++index) {
        if (!snapshot.structures[index].shown) continue;
        const scene::StructureState& state = *snapshot.structures[index].state;
        for (std::size_t i = 0; i < state.parts.size(); ++i) {
            const scene::Part& part = state.parts[i];
            if (static_cast<uint>(part.primitive) != kind || part.size() == 0) continue;
            const DevicePart& stored = structures_[state.serial].parts[i];
            const geometry::Box& box = part.bounds();
            DrawData data{.half_size = vec4(glm::max(box.max - box.min, 0.0) * 0.500001, 0),
                          .count = static_cast<uint>(part.size()),
                          .primitives = stored.primitives->quad(),
                          .positions = stored.positions ? stored.positions->quad() : 0,
                          .planes = snapshot.planes_of(state, part),
                          .radii = stored.radii ? stored.radii->word() : none,
                          .bounds = stored.bounds->quad(),
                          .material = static_cast<uint>(materials.size()),
                          .optical_depth = optical_depth_of(stored.material)};
            materials.push_back(stored.material.data);
            list.orders.push_back(stored.order);
            list.features |= 1U << kind | stored.material.features | (data.planes != 0 ? with_planes : 0) |
                             (stored.radii ? with_radii : 0);

            for (const scene::Instance& instance : *state.instances) {
                if (!part.drawn_in(instance.number) || !instance.shown()) continue;
                glm::dmat4 transform = state.world_from_local(instance);
                transform[3] = transform * glm::dvec4(origin_of(part), 1);
                data.first_cluster = static_cast<uint>(clusters);
                data.flags = flags_of(state, part, stored.material, transform);
                list.primitives += part.size();
                list.any_flags |= data.flags;
                list.all_flags &= data.flags;
                list.draws.push_back({&state, &instance, &part, stored.order.get(), index, transform, data});
                clusters += (part.size() + cluster_size - 1) / cluster_size;
            }
        }
    }
    if (clusters > max_clusters) {
        throw Error(ErrorCode::limit,
                    fmt::format("The scene shows more than {} clusters of {} primitives, counting each instance.",
                                max_clusters, cluster_size));
    }
    list.first_cluster[static_cast<int>(kind) + 1] = static_cast<uint>(clusters);
}

void Mirror::upload_tables(const DrawList& list, const std::vector<MaterialData>& materials, bool geometry_changed) {
    const gpu::CommandsPtr commands = gpu::Commands::begin(device_);
    gpu::reserve(materials_, device_, std::span(materials).size_bytes());
    commands->write(materials_, 0, std::as_bytes(std::span(materials)));
    if (geometry_changed) {
        std::vector<uint> draw_of_cluster;
        draw_of_cluster.reserve(list.first_cluster.w);
        for (uint i = 0; i < list.draws.size(); ++i) {
            draw_of_cluster.resize(draw_of_cluster.size() + (list.draws[i].data.count - 1) / cluster_size + 1, i);
        }
        gpu::reserve(clusters_, device_, std::span(draw_of_cluster).size_bytes());
        commands->write(clusters_, 0, std::as_bytes(std::span(draw_of_cluster)));
    }
    commands->submit();
}

}  // namespace pickscope::render
