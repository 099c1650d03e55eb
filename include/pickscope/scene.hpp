#pragma once

#include <filesystem>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <pickscope/animation.hpp>
#include <pickscope/array.hpp>
#include <pickscope/hit.hpp>
#include <pickscope/light.hpp>
#include <pickscope/structure.hpp>
#include <span>
#include <string>
#include <vector>

namespace pickscope {

/// What a text table (XYZ, PTS, CSV or TXT) may leave unclear. What is unset is worked out from the file.
struct TableOptions {
    /// The names of the columns from the left, in place of the header's. They must hold "x" and "y"; "_" skips one.
    std::vector<std::string> columns;

    std::optional<char> delimiter;  ///< A space stands for any run of blanks.
    std::optional<char> decimal;    ///< '.' or ','. The other may then stand between thousands.
    std::size_t skip = 0;           ///< The number of lines to pass over at the start.
};

/// For `load` and `Scene::load`. The callbacks run on the calling thread.
struct LoadOptions {
    /// Told of what was skipped or doubtful in a file. If empty, warnings go to standard error.
    std::function<void(const std::string&)> on_warning;
    Progress on_progress;
    TableOptions table;  ///< Other formats ignore it.

    /// The encoding of the file's text, as iconv names it, such as "GBK" or "windows-1251". A byte-order mark overrules
    /// it. If empty, names that are not Unicode are read in the likeliest code page, with a warning.
    std::string encoding;

    /// For a file from a stranger: the materials, textures and buffers that it names are sought only in its own folder
    /// and below.
    bool confined = false;
};

/// The size of the spheres of a cloud, or the tubes of curves.
struct RadiusOptions {
    /// In world units. Unset, it suits the spacing of the positions.
    std::optional<double> radius;
};

/// For `Scene::raycast`.
struct RayOptions {
    /// The kind to report, as in `PickOptions`.
    std::optional<Element> element;

    double max_distance = std::numeric_limits<double>::infinity();

    /// Test only the world box of each instance, and build no tree over its elements. The hit is on the box; its
    /// `index` is -1, its `id` 0, and it has no vertices or values.
    bool bounds_only = false;
};

/// Structures, groups, slice planes, lights and animations: plain data that needs no device. Copies refer to the same
/// scene, which lives as long as a copy or a view of it does.
///
/// Positions have 2 or 3 columns; with 2, z is 0. One that is NaN or infinite keeps its number, and is not drawn, nor
/// is a triangle or edge that uses it. Names of structures, of groups and of animations are unique and not empty.
class PICKSCOPE_API Scene {
public:
    /// Adding one more throws `ErrorCode::limit`.
    static constexpr int max_slice_planes = 8;
    static constexpr int max_lights = 32768;

    /// An empty scene.
    Scene();

    /// A polygon mesh. Like every `add_`, it copies its arrays; a wrong size or index is an error that names it.
    Structure add_mesh(const std::string& name, const Array& vertices, const Faces& faces);

    /// A cloud, drawn as spheres.
    Structure add_points(const std::string& name, const Array& points, const RadiusOptions& options = {});

    /// A curve network. `edges` has two node indices a row.
    Structure add_curves(const std::string& name, const Array& nodes, const Array& edges,
                         const RadiusOptions& options = {});

    /// Curves in which edge i joins nodes i and i + 1.
    Structure add_polyline(const std::string& name, const Array& nodes, const RadiusOptions& options = {});

    /// A polyline with a last edge back to node 0.
    Structure add_loop(const std::string& name, const Array& nodes, const RadiusOptions& options = {});

    /// A volume mesh of any mix of shapes.
    Structure add_volume(const std::string& name, const Array& vertices, const Cells& cells,
                         const Polyhedra& polyhedra = {});

    /// A regular grid with so many nodes along each axis, at least 2, and one cell fewer. Both are numbered with i
    /// running fastest, as in VTK: node (i, j, k) is `i + nodes[0] * (j + nodes[1] * k)`. It stores only its
    /// quantities.
    Structure add_grid(const std::string& name, const Index3& nodes, const GridOptions& options = {});

    /// A camera view, drawn as a frustum. Its one element, and its one position, are the camera and its eye.
    Structure add_camera(const std::string& name, const Camera& camera, const CameraOptions& options = {});

    /// Adds a file's content, all of it or none, and returns the new structures. They are named after the file; a
    /// name in use gets a number.
    std::vector<Structure> load(const std::filesystem::path& path, const LoadOptions& options = {});

    /// An empty group at the top of the scene.
    Group add_group(const std::string& name);

    /// A plane through `point` that keeps the side to which `normal` points.
    SlicePlane add_slice_plane(const Vec3& point, const Vec3& normal);

    /// A light for the structures that have a material.
    Light add_light(const LightOptions& options);

    /// A clip, which changes nothing until it is given a time.
    Animation add_animation(const std::string& name, const std::vector<Channel>& channels);

    /// All of them, at any depth, in the order of adding.
    [[nodiscard]] std::vector<Structure> structures() const;
    [[nodiscard]] std::vector<Group> groups() const;
    [[nodiscard]] std::vector<SlicePlane> slice_planes() const;
    [[nodiscard]] std::vector<Light> lights() const;
    [[nodiscard]] std::vector<Animation> animations() const;

    /// At first the built-in studio.
    [[nodiscard]] Environment environment() const;
    void set_environment(const Environment& environment);

    /// Throws if there is none of this name.
    [[nodiscard]] Structure structure(std::string_view name) const;
    [[nodiscard]] Group group(std::string_view name) const;
    [[nodiscard]] Animation animation(std::string_view name) const;

    /// The world box around all that is shown, with arrows and with radii in world units. Unset if nothing is.
    /// It has some room to spare around what is turned or posed.
    [[nodiscard]] std::optional<Bounds> bounds() const;

    /// The element that has a flat id. Unset for 0, the background, and for the ids of anything removed.
    ///
    /// Each instance has one range of ids for what it draws (faces; points; edges or cells, then any nodes) and one
    /// for each vector quantity's arrows, counted up from 1. All other elements have ids from 2^40 up.
    [[nodiscard]] std::optional<ElementRef> lookup(std::uint64_t id) const;

    /// A number that grows with every change to the scene.
    [[nodiscard]] std::uint64_t revision() const;

    /// The first surface along a ray, found on the CPU. It sees what a pick would, except for structures whose radius
    /// is in pixels, which have no size without a view. The search trees are built at first use and refitted after
    /// moves.
    [[nodiscard]] std::optional<Hit> raycast(const Ray& ray, const RayOptions& options = {}) const;

    /// The same for many rays, on all cores.
    [[nodiscard]] std::vector<std::optional<Hit>> raycast(std::span<const Ray> rays,
                                                          const RayOptions& options = {}) const;

    bool operator==(const Scene&) const = default;

private:
    friend struct detail::Access;
    struct PICKSCOPE_HIDDEN Node;
    explicit Scene(std::shared_ptr<Node> node) : node_(std::move(node)) {}
    std::shared_ptr<Node> node_;
};

}  // namespace pickscope
