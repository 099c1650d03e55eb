/// Parts: what every structure is lowered to, and all that the renderer and the ray caster know of its geometry.
#pragma once

#include <optional>
#include <pickscope/structure.hpp>

#include "geometry/polygons.hpp"
#include "scene/animation/pose.hpp"

namespace pickscope::geometry {
struct Between;
}

namespace pickscope::scene {

struct Appearance;
struct QuantityState;
class LazyEdges;

/// The shapes that can be drawn and picked. No switch over them has a default, so the compiler lists the places that a
/// new one must be added to.
enum class Primitive : std::uint8_t {
    triangle,
    sphere,
    segment,  ///< A tube or cone with flat ends.
};

/// How many positions define one primitive.
constexpr std::size_t vertex_count(Primitive primitive) {
    switch (primitive) {
        case Primitive::triangle: return 3;
        case Primitive::segment: return 2;
        case Primitive::sphere: break;
    }
    return 1;
}

/// Primitives of one kind, with the maps from them back to the elements of their structure.
/// A primitive with a position that is not finite, or with no positive radius, is not drawn.
struct Part {
    // Geometry.

    Primitive primitive = Primitive::triangle;
    Shared<geometry::Positions> positions;

    /// Three positions a triangle, two a segment. Null for spheres: there is one at each position.
    Shared<geometry::Indices> indices;

    /// The radius at a position is `radius`, times its entry in `radii` if there are any, in `radius_unit`.
    /// Transforms do not change it. Entries are finite, from 0 to 1.
    double radius = 0;
    RadiusUnit radius_unit = RadiusUnit::world;
    Shared<std::vector<float>> radii;

    /// Triangles only. If it is set, `positions` are those at rest: `position` and `bounds` tell where they are drawn.
    Shared<Pose> pose;

    // From primitives to elements.

    /// The kind of element that each primitive stands for, and its index. Null `elements` means its own number.
    Element element = Element::face;
    Shared<geometry::Indices> elements;

    /// Set if these are a vector quantity's arrows: primitives 2i and 2i + 1 are one arrow's shaft and head.
    Shared<QuantityState> arrows;

    /// For triangles: the polygons that they cover, which give them corners, halfedges and a wireframe. Without a
    /// `triangulation`, triangle i is polygon i. All three may be null if the structure has no such elements.
    Shared<geometry::Polygons> polygons;
    Shared<geometry::Triangulation> triangulation;
    Shared<LazyEdges> lazy_edges;  ///< Read it through `edges`.

    /// Set if these are spheres that fill the joints between segments: the two spheres at the ends of each edge.
    /// Such a sphere shows the value of an edge that ends in it, and counts as seen whenever one of those is.
    Shared<geometry::Indices> joined_edges;

    // From positions to the user's vertices.

    /// Whether position i is the user's vertex, point or node i. If not, lowering made the positions, and unless
    /// there are `points`, each primitive has only the values of the element that it stands for.
    bool has_user_vertices = true;

    /// Set if lowering interpolated the positions: for each, the two of the user's vertices that it lies between.
    Shared<std::vector<geometry::Between>> points;

    // How and where it is drawn.

    Shared<Appearance> appearance;     ///< Null if it looks as its structure does.
    std::optional<int> instance;       ///< If set, it is drawn only in the instance of this number.
    std::uint32_t ignored_planes = 0;  ///< A bit for each slice plane that lowering has applied to it already.

    [[nodiscard]] std::size_t vertices_per_primitive() const { return vertex_count(primitive); }

    /// The number of primitives.
    [[nodiscard]] std::size_t size() const {
        return indices ? indices->size() / vertices_per_primitive() : positions->size();
    }

    [[nodiscard]] glm::dvec3 position(std::size_t i) const { return pose ? (*pose)[i] : (*positions)[i]; }
    [[nodiscard]] const geometry::Box& bounds() const { return pose ? pose->bounds : positions->bounds(); }
    [[nodiscard]] bool drawn_in(int number) const { return !instance || *instance == number; }
    [[nodiscard]] std::uint32_t element_of(std::uint32_t i) const { return elements ? (*elements)[i] : i; }

    /// The corner of `polygons` at vertex k of a triangle.
    [[nodiscard]] std::uint32_t corner_of(std::uint32_t triangle, std::uint32_t k) const {
        return triangulation ? triangulation->corners[3 * triangle + k] : 3 * triangle + k;
    }

    /// A number that the primitives of one surface share: the triangles of a polygon, or the two halves of an arrow.
    [[nodiscard]] std::uint32_t surface_of(std::uint32_t i) const {
        if (arrows) return i / 2;
        return triangulation ? triangulation->faces[i] : i;
    }

    /// The edges of `polygons`, numbered at first use. It needs `lazy_edges`, and is safe to call from any thread.
    [[nodiscard]] const Shared<geometry::Edges>& edges() const;

    /// For each sphere, one of the `joined_edges` that end in it, or edge 0 if none does.
    [[nodiscard]] geometry::Indices edge_of_each_joint() const;
};

/// The triangles that cover some polygons, each standing for its own. The triangulation is null if all are triangles.
Part triangles_of(Shared<geometry::Positions> positions, const Shared<geometry::Polygons>& polygons,
                  const Shared<geometry::Triangulation>& triangulation);

}  // namespace pickscope::scene
