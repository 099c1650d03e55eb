/// A scene's data as immutable values.
///
/// An edit makes a new state that shares all unchanged arrays with the old one. So a frame, a pick in flight or a ray
/// on another thread keeps a consistent scene by holding a pointer, and an array has changed exactly when its address
/// has.
#pragma once

#include <memory>
#include <optional>
#include <pickscope/structure.hpp>
#include <string>
#include <vector>

#include "scene/appearance/appearance.hpp"
#include "scene/part.hpp"

namespace pickscope::scene {

/// One quantity: its values, and its settings with every default worked out.
struct QuantityState {
    Quantity handle;
    std::string name;
    QuantityKind kind = QuantityKind::scalar;
    Element on = Element::vertex;
    bool visible = false;

    /// A row for each element, or for each texel. Colours are as given: multiply by `value_scale` for 0 to 1.
    Shared<geometry::Table> values;
    double value_scale = 1;
    bool translucent = false;  ///< Whether a colour in `values` has an alpha below 1.

    /// For a texture: the UVs on the elements `on`, and the size of the image in `values`.
    Shared<geometry::Table> texture_uvs;
    int texture_width = 0;
    int texture_height = 0;

    ScalarType scalar_type = ScalarType::standard;
    Shared<Colormap> colormap;
    Vec2 data_range{0, 0};  ///< The least and greatest finite value.
    Vec2 range{0, 1};
    double isolines = 0;
    Color nan_color{0.6F, 0.6F, 0.6F};

    UvStyle uv_style = UvStyle::checker;
    double cell_size = 0.05;
    Color color;

    /// For a vector: the flat id of its first arrow in each of the structure's instances, in their order.
    Shared<std::vector<std::uint64_t>> first_arrow_ids;
};

/// Where a group was when the scene was last settled.
struct GroupFrame {
    std::uint64_t group = 0;  ///< Its serial.
    glm::dmat4 world{1};
    bool shown = true;

    bool operator==(const GroupFrame&) const = default;
};

/// One placed copy of a structure.
struct Instance {
    int number = 0;
    glm::dmat4 transform{1};
    std::uint64_t first_id = 0;         ///< Of the elements that it draws.
    std::uint64_t first_detail_id = 0;  ///< Of vertices, and of a mesh's halfedges, corners and edges.
    Shared<GroupFrame> frame;           ///< Of its own group, if it has one.

    [[nodiscard]] bool shown() const { return !frame || frame->shown; }
};

/// One named number of `Hit::file_id`, as `Structure::set_file_ids` takes it.
struct FileNumbers {
    std::string name;
    std::optional<Element> on;
    std::vector<std::int64_t> numbers;
};

class Lowering;
struct ViewMarker;
struct Volume;

/// One structure.
struct StructureState : Appearance {
    Structure handle;
    std::uint64_t serial = 0;  ///< Unique in the process, and rising in the order of adding.
    StructureKind kind = StructureKind::mesh;
    Shared<Lowering> lowering;  ///< All that depends on its kind.

    Shared<geometry::Positions> positions;
    std::vector<Shared<FileNumbers>> file_ids;
    std::vector<Shared<QuantityState>> quantities;

    glm::dmat4 transform{1};
    Shared<std::vector<Instance>> instances;  ///< By rising number.
    Shared<GroupFrame> frame;                 ///< Of its parent. Null if that does not move it.
    Shared<Pose> pose;                        ///< Null at rest.

    bool visible = true;
    bool pickable = true;
    std::uint32_t ignored_planes = 0;  ///< A bit for each slot of `Snapshot::planes`.

    // How its elements connect the positions. The renderer and picking use `parts` and `lowering` in their place.

    Shared<geometry::Polygons> polygons;            ///< If it has faces.
    Shared<geometry::Triangulation> triangulation;  ///< Of those, unless all are triangles.
    Shared<LazyEdges> lazy_edges;                   ///< Of those. Read it through `edges` and `edge_ends`.
    Shared<geometry::Indices> segments;             ///< If it has edges but no faces: two nodes an edge.
    Shared<Volume> volume;                          ///< If it has cells.

    // What lowering works out.

    /// Those of its kind, then the arrows of each visible vector quantity.
    /// A volume's surfaces depend on the slice planes, so only its state in a snapshot has them.
    std::vector<Part> parts;

    /// A world box around all that it draws: every instance, with arrows and with radii in world units.
    geometry::Box bounds;

    Shared<ViewMarker> view_marker;  ///< Set if it marks a viewpoint, from which it is then not seen.

    /// A mesh's edges, numbered at first use. Safe to call from any thread.
    [[nodiscard]] const Shared<geometry::Edges>& edges() const;

    /// Two vertices for each edge of a mesh or curve network. Safe to call from any thread.
    [[nodiscard]] const geometry::Indices& edge_ends() const;

    /// Replaces `vertices` with those of an element that it has, as `Structure::vertices_of` gives them.
    void vertices_of(Element element, std::uint32_t index, geometry::Indices& vertices) const;

    /// A vertex, point or node in its pose, and all of them.
    [[nodiscard]] glm::dvec3 position(std::size_t i) const { return pose ? (*pose)[i] : (*positions)[i]; }
    [[nodiscard]] Shared<geometry::Positions> posed_positions() const { return pose ? pose->positions() : positions; }

    /// The mean of an element's vertices in their pose, before any transform.
    [[nodiscard]] glm::dvec3 center_of(Element element, std::uint32_t index) const;

    [[nodiscard]] FileId file_id(Element element, std::uint32_t index, int instance) const;

    /// The instance that has a number, or null.
    [[nodiscard]] const Instance* find_instance(int number) const;

    [[nodiscard]] std::size_t count(Element element) const;
    [[nodiscard]] bool has(Element element) const;

    /// What a pick returns unless asked for another kind: face, point, edge, cell or camera.
    [[nodiscard]] Element first_element() const;

    /// The kind of element that has the positions: vertex, point, node or camera.
    [[nodiscard]] Element position_element() const;

    /// How one of its parts looks.
    [[nodiscard]] const Appearance& appearance_of(const Part& part) const {
        if (part.appearance) return *part.appearance;
        return *this;
    }

    /// The flat id of element 0 of a kind; those of the others follow. It never numbers the edges.
    [[nodiscard]] std::uint64_t first_id(const Instance& instance, Element element) const;

    /// The flat id of the element 0 that a part stands for, or of its arrow.
    [[nodiscard]] std::uint64_t first_id(const Instance& instance, const Part& part) const;

    [[nodiscard]] glm::dmat4 world_from_local(const Instance& instance) const {
        const GroupFrame* group = instance.frame ? instance.frame.get() : frame.get();
        return group != nullptr ? group->world * transform * instance.transform : transform * instance.transform;
    }
};

}  // namespace pickscope::scene
