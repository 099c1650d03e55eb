/// The interface that each kind of structure implements, in a file of its own in scene/structures.
///
/// To lower a structure is to turn it into parts (part.hpp). A part says which element each primitive stands for. The
/// rest of the way back, from that element to its neighbours and to what no primitive draws, is asked of this
/// interface. So the renderer and picking need not know what kinds there are.
#pragma once

#include <pickscope/hit.hpp>

#include "base/bits.hpp"
#include "geometry/projection.hpp"
#include "geometry/region.hpp"
#include "scene/snapshot.hpp"

namespace pickscope::scene {

struct Model;

/// In place of an element's index: there is none, as for the edge at a node that no edge ends in.
inline constexpr std::uint32_t no_element = ~0U;

/// A point on an element that some primitive stands for.
struct ElementPoint {
    const StructureState* structure = nullptr;
    glm::dmat4 world_from_local{1};
    Element kind = Element::face;
    std::uint32_t index = 0;
    glm::dvec3 position{0};  ///< In the world.

    /// Where one of the structure's vertices is in the world.
    [[nodiscard]] glm::dvec3 vertex(std::uint32_t i) const {
        return geometry::transform_point(world_from_local, structure->position(i));
    }
};

/// Keeps the nearest of the elements that it is shown; of equally near ones, the first.
struct NearestElement {
    std::uint32_t index = no_element;
    double distance = geometry::infinity;

    void consider(std::uint32_t candidate, double candidate_distance) {
        if (index == no_element || candidate_distance < distance) *this = {candidate, candidate_distance};
    }

    /// Whether a pick with this `PickOptions::snap` moves to it.
    [[nodiscard]] bool attracts(double snap) const { return snap > 0 && distance <= snap; }
};

/// What the edit that is being lowered has changed, so that all else can be kept.
struct Changes {
    const Model* before = nullptr;  ///< The model that was edited. Null for a new structure.
    bool moved = false;             ///< It has other positions than `before`.
    bool posed = false;             ///< It has another pose than `before`.
};

/// A region of the screen, through which the elements of one kind are selected from one instance.
struct InteriorQuery {
    const Snapshot& snapshot;
    const StructureState& structure;
    const Instance& instance;
    const geometry::Projection& projection;
    const geometry::Region& region;
    Element kind;
};

/// One kind of structure. Only `add_parts` must be written: the defaults suit a kind that has one kind of element.
/// A subclass may hold settings of its own. It is immutable like the rest of a state, so an edit replaces it.
///
/// Where a function takes a projection, distances are in pixels, or in world units if that is null.
class Lowering {
public:
    struct Traits {
        StructureKind kind = StructureKind::mesh;

        /// As `Structure::elements`. A pick returns the first unless it is asked for another.
        std::vector<Element> elements;

        /// The one of them that has the positions. Unless it is the first, it is `vertex` or `node`.
        Element position_element = Element::vertex;

        /// Whether `Structure::set_radius` applies. If so, `add_parts` calls `lower_spheres`.
        bool has_radius = false;

        /// Whether it takes UVs and a material's colours, which shaders can read only at the user's own vertices.
        bool takes_material_inputs = false;
    };

    explicit Lowering(Traits traits) : traits_(std::move(traits)) {}
    Lowering(const Lowering&) = default;
    Lowering& operator=(const Lowering&) = delete;
    virtual ~Lowering() = default;

    [[nodiscard]] const Traits& traits() const { return traits_; }

    /// Appends the structure's parts to `model.parts`, which is empty. It runs after every edit, so it should keep each
    /// array whose sources have not changed: an array with a new address is uploaded again.
    virtual void add_parts(Model& model, const Changes& changes) const = 0;

    /// The element of a kind that is nearest to a point, or `no_element`. The structure has that kind, and it is not
    /// the point's own. It must not allocate, as it may be called for every pixel.
    [[nodiscard]] virtual std::uint32_t nearest(const ElementPoint& /*point*/, const geometry::Projection*,
                                                Element /*kind*/) const {
        return no_element;
    }

    /// Fills in a hit's `face`, `edge`, `vertex` and the like with the elements around a point. Returns the kind that
    /// a pick with this `PickOptions::snap` reports.
    virtual Element add_neighbours(Hit& /*hit*/, const ElementPoint& point, const geometry::Projection*,
                                   double /*snap*/) const {
        return point.kind;
    }

    /// Adds other names for the element that a hit has settled on, such as `Hit::ijk`.
    virtual void describe(Hit& /*hit*/, const StructureState& /*structure*/) const {}

    /// For `SelectMode::through`: adds the elements in the region that no primitive draws. `selected` has a bit for
    /// each element, or is empty as long as none is set.
    virtual void select_interior(const InteriorQuery& /*query*/, base::Bits& /*selected*/) const {}

private:
    Traits traits_;
};

/// The element of a kind that a pick reports at a point, or `no_element`. The structure must have that kind.
inline std::uint32_t nearest_element(const ElementPoint& point, const geometry::Projection* projection, Element kind) {
    return kind == point.kind ? point.index : point.structure->lowering->nearest(point, projection, kind);
}

}  // namespace pickscope::scene
