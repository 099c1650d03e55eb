#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <pickscope/detail/export.hpp>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace pickscope {

/// Points and directions, as (x, y) and (x, y, z).
using Vec2 = std::array<double, 2>;
using Vec3 = std::array<double, 3>;

/// An affine transform, indexed [row][column]: the translation is the last column.
using Mat4 = std::array<std::array<double, 4>, 4>;

/// The transform that changes nothing.
inline constexpr Mat4 identity{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

/// An sRGB colour with straight alpha, each channel from 0 to 1.
struct Color {
    float r = 0;
    float g = 0;
    float b = 0;
    float a = 1;

    bool operator==(const Color&) const = default;
};

/// An axis-aligned box.
struct Bounds {
    Vec3 min{};
    Vec3 max{};
};

/// A half-line. The direction need not have unit length.
struct Ray {
    Vec3 origin{};
    Vec3 direction{0, 0, -1};
};

/// A column and a row of an image, from the top left.
struct Pixel {
    int x = 0;
    int y = 0;
};

/// 8-bit sRGB pixels with straight alpha, top row first.
struct Image {
    int width = 0;
    int height = 0;
    std::vector<std::uint8_t> rgba;
};

/// The kinds of element that carry data and can be picked.
///
/// A mesh has vertices, faces, edges, halfedges and corners; a cloud has points; curves have nodes and edges.
/// A volume mesh has cells and vertices, a grid has cells and nodes, and a camera view is one element.
/// Corners are numbered face by face, in each face's own order. Halfedge i runs from corner i to the next corner of
/// its face. Mesh edges are numbered as the halfedges first meet them, unless `Structure::set_edge_order` is used.
enum class Element : std::uint8_t { vertex, face, edge, halfedge, corner, point, node, cell, camera };

/// The enumerator's own name, such as "face".
[[nodiscard]] PICKSCOPE_API std::string_view to_string(Element element);

/// The numbers by which a file's own tools know an element, by name: Gmsh's "tag", VTK's "id", or glTF's "node" and
/// "primitive". JSON and Python give a lone number as itself.
using FileId = std::map<std::string, std::int64_t>;

/// A 64-bit integer, signed or unsigned as it was given.
using Integer = std::variant<std::int64_t, std::uint64_t>;

/// Told the share of a long job that is done, from 0 to 1. Return false to stop it with `ErrorCode::cancelled`.
using Progress = std::function<bool(double)>;

/// The library's version, as MAJOR.MINOR.PATCH.
[[nodiscard]] PICKSCOPE_API std::string_view version();

namespace detail {
struct Access;
}

}  // namespace pickscope
