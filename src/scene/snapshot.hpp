/// What the layers above read of a scene.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <memory>
#include <pickscope/scene.hpp>
#include <typeindex>
#include <vector>

#include "scene/state.hpp"

namespace pickscope::scene {

/// Keeps the points p with `dot(p - point, normal) >= 0`.
struct Plane {
    glm::dvec3 point{0};
    glm::dvec3 normal{0, 0, 1};

    bool operator==(const Plane&) const = default;
};

/// A whole scene at one revision.
struct Snapshot {
    struct Entry {
        Shared<StructureState> state;
        bool shown = true;  ///< Whether it and all the groups above it are visible, and its opacity is not 0.
    };

    std::uint64_t revision = 0;
    std::vector<Entry> structures;  ///< In the order of `Scene::structures`, so by rising serial.
    std::array<Plane, Scene::max_slice_planes> planes;
    std::uint32_t enabled_planes = 0;  ///< A bit for each slot of `planes`.
    geometry::Box bounds;              ///< As `Scene::bounds`.

    std::vector<LightOptions> lights;  ///< In world space.
    Environment environment;

    /// A bit for each plane that cuts a structure.
    [[nodiscard]] std::uint32_t planes_of(const StructureState& state) const {
        return enabled_planes & ~state.ignored_planes;
    }
    [[nodiscard]] std::uint32_t planes_of(const StructureState& state, const Part& part) const {
        return planes_of(state) & ~part.ignored_planes;
    }

    /// How far a position is from being sliced away by the planes of some bits; negative if it is.
    [[nodiscard]] double margin(std::uint32_t bits, const glm::dvec3& position) const {
        double least = geometry::infinity;
        for (; bits != 0; bits &= bits - 1) {
            const Plane& plane = planes[std::countr_zero(bits)];
            least = std::min(least, glm::dot(position - plane.point, plane.normal));
        }
        return least;
    }
};

/// The scene as it is now. It returns the same object until the scene changes.
Shared<Snapshot> snapshot(const Scene& scene);

/// A structure as it is now. Throws if it was removed.
Shared<StructureState> state_of(const Structure& structure);

/// Moves all structures, groups, lights and animations of a scratch scene into another in one step, and returns the
/// structures. They get new ids, serials and default colours, and a number after a name that is in use. Handles into
/// the scratch scene count as removed afterwards.
std::vector<Structure> adopt(Scene& scene, Scene& scratch);

/// The scene's one object of a type, made by `make` at first use and destroyed with the scene.
/// A higher layer keeps what it derives from the scene here. The object must not hold the scene.
std::shared_ptr<void> attachment(const Scene& scene, std::type_index type,
                                 const std::function<std::shared_ptr<void>()>& make);

template <class T>
std::shared_ptr<T> attachment(const Scene& scene) {
    return std::static_pointer_cast<T>(attachment(scene, typeid(T), [] { return std::make_shared<T>(); }));
}

}  // namespace pickscope::scene
