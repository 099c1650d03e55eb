// A two-level hierarchy: one tree over a scene's instances, and under it one over each part's primitives. Trees are
// built at first use, and carried from one revision of the scene to the next.
#include "pick/tracer.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>

#include "pick/bvh.hpp"
#include "scene/view_marker.hpp"

namespace pickscope::pick {
namespace {

using geometry::Box;
using scene::Part;
using scene::Shared;

/// A part with no more primitives than this needs no tree.
constexpr std::size_t few_primitives = 8;

/// A tree that is made by the first ray to need it, while any others wait. oneTBB's `collaborative_call_once` would
/// let them help, but it deadlocks when threads of several arenas meet in it.
class LazyTree {
public:
    explicit LazyTree(const LazyTree* earlier) : latest_(earlier ? earlier->latest() : nullptr) {}

    template <class MakeItems>
    const Bvh& get(const MakeItems& make_items) {
        if (!made_.load(std::memory_order_acquire)) {
            const std::lock_guard making(making_);
            if (!made_.load(std::memory_order_relaxed)) {
                auto tree = std::make_shared<const Bvh>(make_items(), latest_.get());
                const std::lock_guard lock(mutex_);
                latest_ = std::move(tree);
                made_.store(true, std::memory_order_release);
            }
        }
        return *latest_;
    }

private:
    Shared<Bvh> latest() const {
        const std::lock_guard lock(mutex_);
        return latest_;
    }

    std::atomic<bool> made_ = false;
    std::mutex making_;
    mutable std::mutex mutex_;  ///< For `latest_`, so that a later revision need not wait while this tree is made.
    Shared<Bvh> latest_;        ///< Until this tree is made, the one to refit.
};

/// Recognises an array, or the lack of one, without keeping it alive. A new array at the address of a freed one is not
/// taken for it.
class WeakArray {
public:
    explicit WeakArray(const Shared<void>& array) : address_(array.get()), owner_(array) {}

    [[nodiscard]] bool is(const void* array) const { return array == address_ && (!array || !owner_.expired()); }

private:
    const void* address_;
    std::weak_ptr<const void> owner_;
};

/// The tree over a part's primitives, and the arrays that it stands for.
struct PartTree {
    WeakArray positions;
    WeakArray pose;
    WeakArray indices;
    WeakArray radii;
    LazyTree tree;

    PartTree(const Part& part, const PartTree* earlier)
        : positions(part.positions),
          pose(part.pose),
          indices(part.indices),
          radii(part.radii),
          tree(earlier ? &earlier->tree : nullptr) {}

    [[nodiscard]] bool serves(const Part& part) const {
        return positions.is(part.positions.get()) && pose.is(part.pose.get()) && indices.is(part.indices.get()) &&
               radii.is(part.radii.get());
    }
};

/// The trees of one structure, by part. Null for a part that needs none.
struct StructureTrees {
    std::uint64_t serial = 0;
    std::vector<std::shared_ptr<PartTree>> parts;
};

/// Takes over those of a structure's earlier trees whose arrays are unchanged. The others are there to be refitted.
StructureTrees trees_for(const scene::StructureState& structure, std::span<const std::shared_ptr<PartTree>> earlier) {
    StructureTrees trees{.serial = structure.serial};
    for (std::size_t i = 0; i < structure.parts.size(); ++i) {
        const Part& part = structure.parts[i];
        if (part.size() <= few_primitives) continue;
        const auto same = std::ranges::find_if(earlier, [&](const auto& tree) { return tree && tree->serves(part); });
        trees.parts.resize(structure.parts.size());
        trees.parts[i] = same != earlier.end()
                             ? *same
                             : std::make_shared<PartTree>(part, i < earlier.size() ? earlier[i].get() : nullptr);
    }
    return trees;
}

/// A primitive's box before the transform, and its radius as a share of the part's.
Bvh::Item primitive_item(const Part& part, std::uint32_t primitive) {
    Bvh::Item item;
    const std::size_t count = part.vertices_per_primitive();
    for (std::size_t i = 0; i < count; ++i) {
        const std::uint32_t vertex = part.indices ? (*part.indices)[count * primitive + i] : primitive;
        const glm::dvec3 position = part.position(vertex);
        if (!geometry::finite(position)) return {};
        item.box.add(position);
        item.radius = std::max<double>(item.radius, part.radii ? (*part.radii)[vertex] : 1);
    }
    return item;
}

/// An instance's box in the world, and its greatest radius in pixels.
Bvh::Item instance_item(const scene::StructureState& structure, const scene::Instance& instance) {
    Bvh::Item item{.box = world_box(structure, instance)};
    for (const Part& part : structure.parts) {
        if (part.radius_unit != RadiusUnit::pixels) continue;
        item.box.add(part.bounds().transformed(structure.world_from_local(instance)));
        item.radius = std::max(item.radius, part.radius);
    }
    // Past the range of float64 nothing can be met.
    return geometry::finite(item.box.max - item.box.min) ? item : Bvh::Item{};
}

/// The greatest world size of a pixel within a box; 0 with no view.
double greatest_pixel(const Box& box, const geometry::Projection* projection) {
    if (!projection || box.empty()) return 0;
    const double half_depth = glm::dot(glm::abs(projection->world_from_view[2]), box.max - box.min) / 2;
    return std::max(projection->pixel_size(projection->to_view(box.center()).z + half_depth), 0.0);
}

/// A bound on a part's radius in world units.
double world_radius(const Part& part, const glm::dmat4& world_from_local, const geometry::Projection* projection) {
    if (part.radius_unit == RadiusUnit::world) return part.radius;
    return part.radius * greatest_pixel(part.bounds().transformed(world_from_local), projection);
}

/// Whether a ray comes from the viewpoint that an instance marks, and so does not see it.
bool starts_at_marker(const RayQuery& query, const PrimitiveRef& ref) {
    const scene::ViewMarker* marker = ref.structure->view_marker.get();
    if (marker == nullptr) return false;
    const glm::dmat4 world_from_local = ref.structure->world_from_local(*ref.instance);
    return query.projection ? marker->is_at_eye(world_from_local, query.projection->eye)
                            : marker->casts(world_from_local, query.ray);
}

}  // namespace

/// A shown and pickable instance, by its place in the snapshot.
struct Tracer::Placement {
    std::uint32_t structure = 0;
    std::uint32_t instance = 0;
};

/// The trees of one revision. It holds none of the scene's arrays, so it keeps no removed structure in memory.
struct Tracer::Index {
    std::uint64_t revision;
    std::vector<StructureTrees> structures;  ///< As `Snapshot::structures`.
    std::vector<Placement> placements;
    LazyTree tree;  ///< Over `placements`.

    Index(const scene::Snapshot& snapshot, const Index* earlier)
        : revision(snapshot.revision), tree(earlier ? &earlier->tree : nullptr) {
        structures.reserve(snapshot.structures.size());
        for (const auto& [state, shown] : snapshot.structures) {
            const std::uint32_t structure = structures.size();
            structures.push_back(trees_for(*state, earlier ? earlier->trees_of(state->serial) : Trees()));
            if (!shown || !state->pickable) continue;
            for (std::uint32_t i = 0; i < state->instances->size(); ++i) {
                if ((*state->instances)[i].shown()) placements.push_back({structure, i});
            }
        }
    }

    using Trees = std::span<const std::shared_ptr<PartTree>>;

    [[nodiscard]] Trees trees_of(std::uint64_t serial) const {
        const auto found = std::ranges::lower_bound(structures, serial, {}, &StructureTrees::serial);
        return found != structures.end() && found->serial == serial ? Trees(found->parts) : Trees();
    }
};

Tracer::Tracer(const Scene& scene) {
    struct Latest {
        std::mutex mutex;
        std::shared_ptr<Index> index;
    };
    // The scene keeps the index of the last revision that was traced, whose trees the next one takes over.
    const auto latest = scene::attachment<Latest>(scene);
    const std::lock_guard lock(latest->mutex);
    snapshot_ = scene::snapshot(scene);
    if (!latest->index || latest->index->revision != snapshot_->revision) {
        latest->index = std::make_shared<Index>(*snapshot_, latest->index.get());
    }
    index_ = latest->index;
}

void Tracer::placements(const RayQuery& query,
                        const std::function<void(const Placement&, const PrimitiveRef&)>& visit) const {
    const auto instance_of = [this](const Placement& placement) {
        const scene::StructureState& structure = *snapshot_->structures[placement.structure].state;
        return PrimitiveRef{.snapshot = snapshot_.get(),
                            .structure = &structure,
                            .instance = &(*structure.instances)[placement.instance]};
    };
    const Bvh& tree = index_->tree.get([&] {
        std::vector<Bvh::Item> items;
        items.reserve(index_->placements.size());
        Box bounds;
        for (const Placement& placement : index_->placements) {
            const PrimitiveRef ref = instance_of(placement);
            bounds.add(items.emplace_back(instance_item(*ref.structure, *ref.instance)).box);
        }
        return Bvh::Items{items.size(), bounds, [items = std::move(items)](std::uint32_t i) { return items[i]; }};
    });
    const auto on_item = [&](std::uint32_t i) {
        const PrimitiveRef ref = instance_of(index_->placements[i]);
        if (!starts_at_marker(query, ref)) visit(index_->placements[i], ref);
    };
    tree.trace(query, glm::dmat4(1), greatest_pixel(snapshot_->bounds, query.projection), std::ref(on_item));
}

void Tracer::instances(const RayQuery& query, const Visit& visit) const {
    placements(query, [&](const Placement&, const PrimitiveRef& ref) { visit(ref); });
}

void Tracer::primitives(const RayQuery& query, const Visit& visit) const {
    const auto on_placement = [&](const Placement& placement, PrimitiveRef ref) {
        const glm::dmat4 world_from_local = ref.structure->world_from_local(*ref.instance);
        const auto on_primitive = [&](std::uint32_t primitive) {
            ref.primitive = primitive;
            visit(ref);
        };
        for (std::size_t i = 0; i < ref.structure->parts.size(); ++i) {
            const Part& part = ref.structure->parts[i];
            ref.part = &part;
            if (!part.drawn_in(ref.instance->number)) continue;
            if (part.radius_unit == RadiusUnit::pixels && !query.projection) continue;

            // Offer all primitives of a small part, and search the tree of a larger one.
            if (part.size() <= few_primitives) {
                for (std::uint32_t primitive = 0; primitive < part.size(); ++primitive) on_primitive(primitive);
                continue;
            }
            const Bvh& tree = index_->structures[placement.structure].parts[i]->tree.get([&] {
                return Bvh::Items{part.size(), part.bounds(),
                                  [&](std::uint32_t primitive) { return primitive_item(part, primitive); }};
            });
            const double radius = world_radius(part, world_from_local, query.projection);
            tree.trace(query, world_from_local, radius, std::ref(on_primitive));
        }
    };
    placements(query, std::ref(on_placement));
}

Box world_box(const scene::StructureState& structure, const scene::Instance& instance) {
    Box box;
    for (const Part& part : structure.parts) {
        if (part.radius_unit == RadiusUnit::pixels || part.size() == 0) continue;
        box.add(part.bounds().transformed(structure.world_from_local(instance)).grown(part.radius));
    }
    return box;
}

}  // namespace pickscope::pick
