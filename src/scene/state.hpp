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

#include "geometry/polygons.hpp"
#include "geometry/table.hpp"
#include "scene/animation/pose.hpp"

namespace pickscope::geometry {
struct Between;
}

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

/// What the renderer and the ray caster know how to draw.
enum class Primitive : std::uint8_t {
    triangle,
    sphere,
    segment,  ///< A tube or cone with flat ends.
};

struct StructureState;

/// Primitives of one kind that a structure lowers to, with the map back to its elements.
/// A primitive with a position that is not finite, or with no positive radius, is not drawn.
struct Part {
    Primitive primitive = Primitive::triangle;
    Shared<geometry::Positions> positions;

    /// Three positions a triangle, two a segment. Null for spheres: there is one at each position.
    Shared<geometry::Indices> indices;

    /// The radius at a position is `radius`, times its entry in `radii` if there are any, in `radius_unit`.
    /// Transforms do not change it. Entries are finite, from 0 to 1.
    double radius = 0;
    RadiusUnit radius_unit = RadiusUnit::world;
    Shared<std::vector<float>> radii;

    /// The kind of element that each primitive stands for, and its index. Null `elements` means its own number.
    Element element = Element::face;
    Shared<geometry::Indices> elements;

    /// Set if these are a vector quantity's arrows: primitives 2i and 2i + 1 are one arrow's shaft and head.
    Shared<QuantityState> arrows;

    /// Triangles only. If it is set, `positions` are those at rest, and these two tell where they are drawn.
    Shared<Pose> pose;

    [[nodiscard]] glm::dvec3 position(std::size_t i) const { return pose ? (*pose)[i] : (*positions)[i]; }
    [[nodiscard]] const geometry::Box& bounds() const { return pose ? pose->bounds : positions->bounds(); }

    /// Set if these triangles are a surface of a volume, or a camera's image: a mesh with their positions and polygons,
    /// the structure's style, and the quantities that show. Shade them as its triangles.
    Shared<StructureState> stand_in;

    /// Set if the positions lie on a volume's edges: where each does.
    Shared<std::vector<geometry::Between>> points;

    std::optional<int> instance;       ///< If set, it is drawn only in the instance of this number.
    std::uint32_t ignored_planes = 0;  ///< Those that it has been cut by already.

    [[nodiscard]] bool drawn_in(int number) const { return !instance || *instance == number; }

    [[nodiscard]] std::size_t vertices_per_primitive() const {
        return primitive == Primitive::triangle ? 3 : primitive == Primitive::segment ? 2 : 1;
    }
    [[nodiscard]] std::size_t size() const {
        return indices ? indices->size() / vertices_per_primitive() : positions->size();
    }
    [[nodiscard]] std::uint32_t element_of(std::uint32_t i) const { return elements ? (*elements)[i] : i; }
};

/// Where a group was when the scene was last settled.
struct GroupFrame {
    std::uint64_t group = 0;  ///< Its serial.
    glm::dmat4 world{1};
    bool shown = true;

    bool operator==(const GroupFrame&) const = default;
};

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

class LazyEdges;
struct Volume;
struct Frustum;

/// One structure.
struct StructureState {
    Structure handle;
    std::uint64_t serial = 0;  ///< Unique in the process, and rising in the order of adding.
    StructureKind kind = StructureKind::mesh;

    Shared<geometry::Positions> positions;
    Shared<geometry::Polygons> polygons;            ///< Meshes.
    Shared<geometry::Triangulation> triangulation;  ///< Meshes, unless all faces are triangles.
    Shared<geometry::Indices> segments;             ///< Curves: two nodes an edge.
    Shared<Volume> volume;                          ///< Volume meshes and grids.
    Shared<Frustum> frustum;                        ///< Cameras.
    std::vector<Shared<FileNumbers>> file_ids;

    glm::dmat4 transform{1};
    Shared<std::vector<Instance>> instances;  ///< By rising number.
    Shared<GroupFrame> frame;                 ///< Of its parent. Null if that does not move it.
    Shared<Pose> pose;                        ///< Null at rest.

    bool visible = true;
    bool pickable = true;
    std::uint32_t ignored_planes = 0;  ///< A bit for each slot of `Snapshot::planes`.

    Color color;
    double opacity = 1;
    Shared<QuantityState> opacities;  ///< The opacity quantity, if any.
    Shared<Matcap> matcap;            ///< Null for clay, which shaders work out themselves.
    bool smooth = false;
    double edge_width = 0;
    Color edge_color{0.1F, 0.1F, 0.12F};
    BackFace back_face = BackFace::same;

    Shared<geometry::Table> normals;   ///< The user's own, if any: three columns, a row for each vertex.
    Shared<geometry::Table> tangents;  ///< The same with four columns.

    Shared<Material> material;  ///< Null if it has none. Then come the quantities that it reads, each null if unset.
    std::array<Shared<QuantityState>, 2> material_uvs;
    Shared<QuantityState> material_colors;

    std::vector<Shared<QuantityState>> quantities;
    Shared<QuantityState> coloring;  ///< The visible scalar, colour or UV quantity, if any.

    /// A mesh's triangles; a cloud's spheres; a curve network's segments, then its spheres; a camera's tubes, then its
    /// image. Then the arrows of each visible vector quantity.
    /// Triangle i of a mesh is face i, or triangle i of `triangulation`.
    /// A volume's surfaces depend on the slice planes, so only its state in a snapshot has them.
    std::vector<Part> parts;

    /// A world box around all that it draws: every instance, with arrows and with radii in world units.
    geometry::Box bounds;

    Shared<LazyEdges> lazy_edges;  ///< Meshes. Read it through `edges` and `edge_ends`.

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

    /// What has the polygons, style and colouring of one of its parts.
    [[nodiscard]] const StructureState& mesh_of(const Part& part) const {
        return part.stand_in ? *part.stand_in : *this;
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
