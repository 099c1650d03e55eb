#pragma once

#include <map>
#include <optional>
#include <pickscope/structure.hpp>
#include <string>
#include <vector>

namespace pickscope {

/// One element of a scene, in the user's own numbering.
struct ElementRef {
    Structure structure;
    int instance = 0;
    Element kind = Element::face;
    std::int64_t index = 0;

    /// Set for an arrow: its vector quantity. `kind` and `index` are then the element that the arrow stands on.
    std::optional<Quantity> quantity;

    bool operator==(const ElementRef&) const = default;
};

/// What a pixel or a ray met. The numbers are those of the moment that answered, whatever has happened since.
struct Hit : ElementRef {
    /// The flat scene-wide id; `Scene::lookup` inverts it.
    std::uint64_t id = 0;

    /// Of the element that is reported. Empty unless the structure came from a format that has numbers of its own.
    FileId file_id;

    std::optional<Index3> ijk;  ///< On a grid: the place of the cell or node that is reported.

    Vec3 position{};         ///< On the surface as it is drawn: a face, or a point's sphere, or an edge's tube.
    Vec3 normal{};           ///< Geometric, of unit length, in world space. It points to the front side, or outward.
    bool back_face = false;  ///< Whether the ray came from behind the normal.
    double distance = 0;     ///< From the ray's origin: the eye, or its plane in an orthographic view.
    double depth = 0;        ///< Along the view axis. Equal to `distance` for a ray with no view.

    /// The user's vertices around the hit, and weights that sum to 1. On a face there are three, which give
    /// `position`. On a curve's edge there are two, which give the nearest point of its axis, and `weights[1]` is the
    /// parameter along it. A point or node has one. An arrow or camera has none. On a cut, a level set or a grid
    /// there are up to six of the cell's, which give `position`.
    std::vector<std::int64_t> vertices;
    std::vector<double> weights;

    /// On a mesh: the face that was met, and its elements nearest to the hit, by distance in pixels (in world units
    /// for a ray with no view). On a curve: `edge` if a tube was met, and the nearest node as `vertex`.
    /// On a volume mesh or grid: the `cell`, and as `vertex` the nearest of the face that was met, or on a cut the
    /// cell's nearest in space.
    std::optional<std::int64_t> cell;
    std::optional<std::int64_t> face;
    std::optional<std::int64_t> vertex;
    std::optional<std::int64_t> edge;
    std::optional<std::int64_t> halfedge;
    std::optional<std::int64_t> corner;

    /// Every quantity of the structure at `position`, interpolated as it is drawn. For an arrow: the stored values on
    /// its element.
    std::map<std::string, std::vector<double>> values;

    std::shared_ptr<const Material> material;  ///< The structure's. Null if it has none, and for an arrow.
    std::optional<Vec2> uv;                    ///< In that material's UV set 0, before any texture's transform.

    Pixel pixel;              ///< The pixel that answered: with a pick radius, maybe not the one asked for.
    std::uint64_t frame = 0;  ///< The `ViewStats::frame` that answered; 0 for a ray cast on the CPU.

    /// The exact form of those `values` whose scalar has `Quantity::integers`, unless it is a blend of different ones.
    std::map<std::string, Integer> integers;
};

/// How a pick finds what a pixel shows. Both give the same answer away from the borders of elements.
enum class PickMethod : std::uint8_t {
    gpu,  ///< Read the visibility buffer.
    ray,  ///< Cast the pixel's ray on the CPU. It needs no device and draws no frame.
};

/// What a pick reports, and how it looks for it.
struct PickOptions {
    /// The kind to report: the nearest one of the face or edge that was met. A structure that lacks this kind, and an
    /// arrow, answer with their own.
    std::optional<Element> element;

    /// If positive and `element` is unset, a vertex or node within so many pixels is reported, else a mesh edge
    /// within as many, else what was met. The command and Python spell a `snap` of 6 as `element="auto"`.
    double snap = 0;

    /// If the pixel is background, take the nearest pixel within this distance that is not; of equally near ones, the
    /// one nearest the eye. At most 128.
    int radius = 0;

    PickMethod method = PickMethod::gpu;
};

/// The `PickOptions::snap` that `auto` stands for.
inline constexpr double auto_snap = 6;

}  // namespace pickscope
