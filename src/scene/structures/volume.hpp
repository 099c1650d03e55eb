/// Volume meshes and grids, and the surfaces that they are drawn as.
#pragma once

#include <mutex>

#include "geometry/facets.hpp"
#include "scene/model.hpp"
#include "scene/snapshot.hpp"

namespace pickscope::scene {

/// The cells of a volume mesh or a grid, and the settings for what is drawn of them.
struct Volume {
    Shared<geometry::Cells> cells;
    Shared<base::Bits> hidden;  ///< Null if no cell is.
    VolumeMode mode = VolumeMode::cells;
    CutMode cut_mode = CutMode::solid;
    std::optional<Vec3> slice_point;
    std::string level_scalar;  ///< A name, so that new values under it keep their isosurface.
    std::vector<double> levels;

    bool operator==(const Volume&) const = default;
};

Shared<Lowering> volume_lowering();
Shared<Lowering> grid_lowering();

/// The scalar of a volume's isosurface, or null.
Shared<QuantityState> level_scalar_of(const StructureState& state);

/// The levels that were set, or else the middle of that scalar's values. Empty if there is no scalar.
std::vector<double> levels_of(const StructureState& state);

/// The mode that is drawn: an isosurface that has lost its scalar gives way to the cells.
VolumeMode mode_of(const StructureState& state);

glm::dvec3 slice_point_of(const StructureState& state);

/// The triangles over some facets of a volume, each standing for its cell.
Part part_of_facets(const StructureState& state, geometry::Facets facets);

/// What a volume draws depends on the slice planes, so it is worked out for each snapshot. This keeps each surface for
/// as long as what it came from is unchanged: a solid cut that moves leaves the outer faces alone.
class VolumeSurfaces {
public:
    /// The model with a part for each surface. It returns the same object until the model or its planes change.
    /// It may take long, so call it with the scene unlocked. Other threads that want this volume wait for it.
    Shared<StructureState> state(const Shared<Model>& model, const Snapshot& snapshot);

private:
    /// What a surface is made from.
    struct Recipe {
        enum class Kind : std::uint8_t { faces, section, level_set } kind = Kind::faces;
        std::vector<geometry::HalfSpace> halves;
        Shared<geometry::Table> values;
        double level = 0;
        Shared<geometry::Positions> positions;
        Shared<base::Bits> hidden;

        bool operator==(const Recipe&) const = default;
    };

    /// A vertex quantity at a surface's own points.
    struct Resampled {
        Shared<geometry::Table> source;
        bool categorical = false;
        Shared<geometry::Table> values;

        Shared<QuantityState> of(const Shared<QuantityState>& quantity, const Part& part);
    };

    struct Surface {
        Recipe recipe;
        std::optional<Part> part;  ///< With no appearance, instance or planes. Unset until it is made.
        Resampled coloring;
        Resampled opacities;
    };

    class Assembly;

    geometry::Facets make(const Model& model, const Recipe& recipe);

    std::mutex mutex_;
    Shared<Model> model_;
    std::vector<std::pair<int, Plane>> planes_;  ///< With their slots.
    Shared<StructureState> state_;
    std::vector<Surface> surfaces_;

    std::optional<geometry::Adjacency> adjacency_;
    std::optional<geometry::CellFinder> finder_;
    Shared<geometry::Positions> finder_positions_;
};

}  // namespace pickscope::scene
