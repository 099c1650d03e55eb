#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <pickscope/array.hpp>
#include <pickscope/camera.hpp>
#include <pickscope/group.hpp>
#include <pickscope/look.hpp>
#include <pickscope/material.hpp>
#include <pickscope/quantity.hpp>
#include <pickscope/slice_plane.hpp>
#include <pickscope/types.hpp>
#include <pickscope/volume.hpp>
#include <string>
#include <vector>

namespace pickscope {

/// Which `Scene::add_` made a structure. Polylines and loops are curves.
enum class StructureKind : std::uint8_t { mesh, cloud, curves, volume, grid, camera };

/// The enumerator's own name.
[[nodiscard]] PICKSCOPE_API std::string_view to_string(StructureKind kind);

/// How a mesh shows the side from which its faces run clockwise. A culled side is neither drawn nor picked.
enum class BackFace : std::uint8_t { same, tinted, culled };

/// What the radius of a cloud or of curves is measured in.
enum class RadiusUnit : std::uint8_t {
    world,   ///< World units, whatever the structure's transform.
    pixels,  ///< The world size of so many pixels at the depth of each point or node.
};

/// What a weight of 1 adds to a structure. Each array has 3 columns and a row for each vertex, point or node.
struct MorphTarget {
    Array positions;
    Array normals;   ///< Added to those of `set_normals`. It may have no rows.
    Array tangents;  ///< The same for `set_tangents`.
    std::string name;
};

/// A handle to a mesh, cloud, curve network, volume mesh, grid or camera view. Copies refer to the same structure.
/// Once it is removed or its scene is gone, all but `exists`, `name` and `==` throw `ErrorCode::removed`.
/// A setting that does not apply to the structure's kind throws `ErrorCode::invalid_argument`.
class PICKSCOPE_API Structure {
public:
    [[nodiscard]] bool exists() const;
    [[nodiscard]] std::string name() const;
    [[nodiscard]] StructureKind kind() const;

    /// The kinds of element that it has. The first is what a pick returns unless asked for another.
    [[nodiscard]] std::vector<Element> elements() const;

    /// How many elements of a kind it has; 0 for a kind that it lacks.
    [[nodiscard]] std::size_t count(Element element) const;

    /// The world box around the finite positions of all its instances, without radii. Unset if there are none.
    [[nodiscard]] std::optional<Bounds> bounds() const;

    /// Removes it from the scene, with its quantities. Its ids are never used again.
    void remove();

    /// Writes it as binary PLY, in world space, with its quantities other than textures. Each instance is a copy.
    void export_ply(const std::filesystem::path& path) const;

    // Geometry.

    /// The vertices, points or nodes, at rest and before the transform.
    [[nodiscard]] std::vector<Vec3> positions() const;

    /// Moves them: as many rows as before, of 2 or 3 columns. A grid moves only by its transform.
    void set_positions(const Array& positions);

    /// The vertices of an element: a face's or cell's in order, the two ends of an edge or halfedge, else one.
    [[nodiscard]] std::vector<std::int64_t> vertices_of(Element element, std::int64_t index) const;

    /// The mean of those vertices, in world space.
    [[nodiscard]] Vec3 center_of(Element element, std::int64_t index, int instance = 0) const;

    /// The flat id of an element. `Scene::lookup` inverts it.
    [[nodiscard]] std::uint64_t id_of(Element element, std::int64_t index, int instance = 0) const;

    /// The stored value of each quantity on that kind of element, as pairs of name and numbers.
    [[nodiscard]] std::vector<std::pair<std::string, std::vector<double>>> values_of(Element element,
                                                                                     std::int64_t index) const;

    /// What a hit on that element has as its `file_id`.
    [[nodiscard]] FileId file_id(Element element, std::int64_t index, int instance = 0) const;

    /// Sets one named number of the file ids. With `on` there is a row for each such element, or one row from which
    /// they count up. Without, there is a row for each instance number, or one row for all.
    void set_file_ids(const std::string& name, const Array& numbers, std::optional<Element> on = {});

    /// Numbers a mesh's edges the caller's way: row i holds the two vertices of edge i, and each edge appears once.
    /// Call it before adding quantities on edges. Selected edges, and file ids on edges, get their new numbers.
    void set_edge_order(const Array& edges);

    /// Into the space of its group, or the world. At first the identity.
    [[nodiscard]] Mat4 transform() const;
    void set_transform(const Mat4& transform);

    // Instances share the geometry, style and quantities. Each is drawn at `transform() * instance_transform(i)`,
    // in the space of its group.
    // A new structure has the one instance 0. Removing an instance does not renumber the others.

    /// The numbers of its instances, rising.
    [[nodiscard]] std::vector<int> instances() const;

    /// Returns the new number.
    int add_instance(const Mat4& transform);
    void remove_instance(int instance);

    /// Replaces all instances with these, numbered from 0.
    void set_instances(const std::vector<Mat4>& transforms);

    /// An instance's own transform, which applies before the structure's.
    [[nodiscard]] Mat4 instance_transform(int instance) const;
    void set_instance_transform(int instance, const Mat4& transform);

    /// A group that one instance moves and hides with. Unset, as at first, it moves with `parent()`.
    [[nodiscard]] std::optional<Group> instance_group(int instance) const;
    void set_instance_group(int instance, const std::optional<Group>& group);

    /// From `posed_positions` to the world: the transforms of an instance's groups, of the structure, and its own.
    [[nodiscard]] Mat4 world_transform(int instance = 0) const;

    // The pose of a mesh, cloud or curves. Positions are morphed, then skinned, then transformed. All instances share
    // it, and whatever is drawn, picked or measured follows it.

    /// The vertices, points or nodes in their pose, before the transform.
    [[nodiscard]] std::vector<Vec3> posed_positions() const;

    /// The names of the morph targets. Setting the targets sets all their weights to 0.
    [[nodiscard]] std::vector<std::string> morph_targets() const;
    void set_morph_targets(const std::vector<MorphTarget>& targets);

    /// One for each target. What is set is the rest value, which an animation overrides while it has a time.
    [[nodiscard]] std::vector<double> morph_weights() const;
    void set_morph_weights(const std::vector<double>& weights);

    /// Binds each position to joints, which are numbered from 0 and start as the identity. The two arrays have a row
    /// for each position, and equally many columns. Each row of weights is scaled to sum to 1; a row of zeros follows
    /// its first joint. With no rows there is no skin.
    void set_skin(const Array& joints, const Array& weights);

    /// For each joint, the transform from rest positions to posed ones. Setting them ends `set_joint_groups`.
    [[nodiscard]] std::vector<Mat4> joint_transforms() const;
    void set_joint_transforms(const std::vector<Mat4>& transforms);

    /// Makes joint i follow a group: it takes a rest position to `groups[i].world_transform() * inverse_binds[i]` in
    /// the world, wherever the structure's own parent is. The joint of a removed group stays where it was.
    void set_joint_groups(const std::vector<Group>& groups, const std::vector<Mat4>& inverse_binds);

    // Visibility.

    /// Its own switch. It is drawn only if `shown`.
    [[nodiscard]] bool visible() const;
    void set_visible(bool visible);

    /// Whether it and all the groups above it are visible.
    [[nodiscard]] bool shown() const;

    /// If false it is still drawn, but picks, maps, regions and rays pass through it.
    [[nodiscard]] bool pickable() const;
    void set_pickable(bool pickable);

    /// The group that holds it, if any.
    [[nodiscard]] std::optional<Group> parent() const;

    /// Whether a slice plane leaves it whole. At first none does.
    [[nodiscard]] bool ignores(const SlicePlane& plane) const;
    void set_ignores(const SlicePlane& plane, bool ignores);

    // Style.

    /// Its colour where no quantity shows. Each new structure gets the next of a palette.
    [[nodiscard]] Color color() const;
    void set_color(const Color& color);

    /// From 0 to 1. It multiplies the alpha of its colours, its arrows' too. What is transparent is picked like
    /// anything else, except that a structure whose own opacity is 0 is neither drawn nor picked.
    [[nodiscard]] double opacity() const;
    void set_opacity(double opacity);

    /// A scalar that gives each element a further opacity, clamped to 0 to 1. It is on the vertices, points or nodes,
    /// or on a mesh's faces or corners, or on cells.
    [[nodiscard]] std::optional<Quantity> opacity_quantity() const;
    void set_opacity_quantity(const std::optional<Quantity>& scalar);

    /// The name of its matcap: "clay" at first.
    [[nodiscard]] std::string matcap() const;
    void set_matcap(std::string_view name);

    /// A matcap of the caller's own, of one image or four.
    void set_matcap(const Matcap& matcap);

    /// With a material it is lit by the scene's lights and environment, and its colour and matcap are not used.
    /// A scalar, colour or UV quantity that is shown overrides the material, all but the holes of its alpha mask.
    [[nodiscard]] std::optional<Material> material() const;
    [[nodiscard]] MaterialInputs material_inputs() const;
    void set_material(const std::optional<Material>& material, const MaterialInputs& inputs = {});

    /// Meshes: whether shading interpolates vertex normals. Flat at first. A hit's normal is geometric either way.
    /// Volume meshes and grids: the same for their isosurfaces, which are smooth at first.
    [[nodiscard]] bool smooth() const;
    void set_smooth(bool smooth);

    /// Meshes: the caller's own normals for smooth shading, which this turns on: 3 columns, and a row for each vertex.
    /// They stay as they are when the vertices move. With no rows they come from the faces again.
    void set_normals(const Array& normals);

    /// Meshes: the tangents of a smooth mesh's normal texture, as in glTF: for each vertex, the direction of the
    /// image's right, then 1 if `cross(normal, tangent)` is that of its top, else -1. With no rows, as at first, they
    /// come from the UVs.
    void set_tangents(const Array& tangents);

    /// Meshes, volume meshes and grids: the width in pixels of the polygons' edges; 0, the default, draws none.
    [[nodiscard]] double edge_width() const;
    void set_edge_width(double pixels);

    /// The colour of those edges.
    [[nodiscard]] Color edge_color() const;
    void set_edge_color(const Color& color);

    /// Meshes: how the back of a face shows.
    [[nodiscard]] BackFace back_face() const;
    void set_back_face(BackFace style);

    /// Clouds and curves: the radius of the spheres and tubes. Unless set, it suits the spacing of the positions.
    /// A line N pixels wide is a curve with a radius of N / 2 pixels.
    [[nodiscard]] double radius() const;
    [[nodiscard]] RadiusUnit radius_unit() const;
    void set_radius(std::optional<double> radius, RadiusUnit unit = RadiusUnit::world);

    /// Clouds and curves: a scalar on the points or nodes that gives each its own radius. With `rescale` the greatest
    /// value gets `radius()` and the rest are in proportion; without, the values are radii in `radius_unit()`.
    /// Where a value is not positive, nothing is drawn.
    [[nodiscard]] std::optional<Quantity> radius_quantity() const;
    void set_radius_quantity(const std::optional<Quantity>& scalar, bool rescale = true);

    // Volume meshes and grids.

    /// Setting `isosurface` with no scalar chosen takes the one on vertices or nodes that is shown, else the first.
    [[nodiscard]] VolumeMode volume_mode() const;
    void set_volume_mode(VolumeMode mode);

    /// Solid at first. Slices and isosurfaces are always cut open, like meshes.
    [[nodiscard]] CutMode cut_mode() const;
    void set_cut_mode(CutMode mode);

    /// Where the three slices meet, before the transform. Unless set, the centre. One that is outside is not drawn.
    [[nodiscard]] Vec3 slice_point() const;
    void set_slice_point(const std::optional<Vec3>& point);

    /// Sorted. A hidden cell is neither drawn nor picked in any mode, and its neighbours show their faces.
    /// `cells` are indices, or booleans with a row for each cell.
    [[nodiscard]] std::vector<std::int64_t> hidden_cells() const;
    void set_hidden_cells(const Array& cells);

    /// Hides these as well.
    void hide_cells(const Array& cells);

    /// Shows the level sets of a scalar on the vertices or nodes in place of the cells. With no levels there is one,
    /// midway between its least and greatest value. It follows new values, and a new scalar of the same name.
    void set_isosurface(const Quantity& scalar, const std::vector<double>& levels = {});
    [[nodiscard]] std::optional<Quantity> isosurface_quantity() const;
    [[nodiscard]] std::vector<double> isosurface_levels() const;

    /// The triangles that such an isosurface is drawn as.
    [[nodiscard]] LevelSet level_set(const Quantity& scalar, double level) const;

    /// Grids: the number of nodes along each axis.
    [[nodiscard]] Index3 grid_nodes() const;

    // Camera views.

    /// The camera in world space with the size of its picture. `View::set_viewpoint` looks through it. A camera is
    /// not seen from its own eye, by a view or by a ray.
    [[nodiscard]] Viewpoint viewpoint(int instance = 0) const;

    /// These two are as in `CameraOptions`.
    [[nodiscard]] double frustum_size() const;
    void set_frustum_size(double size);
    void set_image(const Image& image);

    // Quantities have a row for each element of kind `on`: by default the vertices, points or nodes.
    // Adding one under a name in use replaces the old one.

    /// One column. A value may be NaN.
    Quantity add_scalar(const std::string& name, const Array& values, std::optional<Element> on = {});

    /// RGB or RGBA in sRGB: 8-bit unsigned integers from 0 to 255, any other type from 0 to 1. Floats that
    /// overshoot are drawn clamped, but refused if they look like 0 to 255: see `docs/scenes.md`.
    Quantity add_color(const std::string& name, const Array& colors, std::optional<Element> on = {});

    /// Vectors of 2 or 3 columns, drawn as arrows.
    Quantity add_vector(const std::string& name, const Array& vectors, std::optional<Element> on = {});

    /// Vectors of 2 columns in each element's own basis. Each is drawn `symmetry` times, evenly turned in its plane.
    Quantity add_tangent_vector(const std::string& name, const Array& vectors, const Array& basis_x,
                                const Array& basis_y, std::optional<Element> on = {}, int symmetry = 1);

    /// Meshes: a value for each edge, its integral from the lower-numbered vertex to the higher. It is stored on the
    /// edges, and drawn and picked as an arrow on each face: the constant field that fits the face's edges best.
    Quantity add_one_form(const std::string& name, const Array& values);

    /// Two columns, on vertices, corners, points or nodes.
    Quantity add_uv(const std::string& name, const Array& uvs, std::optional<Element> on = {});

    /// An image laid on through the UV quantity `uv`: `width * height` rows, the top row of the image first, which
    /// lies at v = 1. One column makes a scalar quantity; three or four make a colour. It repeats, and is filtered
    /// bilinearly; a colour has mip levels too. Removing the UVs removes it.
    Quantity add_texture(const std::string& name, const Quantity& uv, const Array& texels, int width, int height);

    /// In the order of adding.
    [[nodiscard]] std::vector<Quantity> quantities() const;

    /// Throws an error that lists the names if there is none of this name.
    [[nodiscard]] Quantity quantity(std::string_view name) const;

    bool operator==(const Structure&) const = default;

private:
    friend struct detail::Access;
    struct PICKSCOPE_HIDDEN Node;
    explicit Structure(std::shared_ptr<Node> node) : node_(std::move(node)) {}
    std::shared_ptr<Node> node_;
};

}  // namespace pickscope
