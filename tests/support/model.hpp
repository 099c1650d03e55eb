/// A scene as plain data. The references read it, and the library gets a copy through its public API.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <pickscope/scene.hpp>
#include <string>
#include <vector>

namespace pickscope::test {

using Indices = std::vector<std::int64_t>;

struct Arrows {
    Element on = Element::vertex;
    std::vector<Vec3> vectors;
    double scale = 1;
    double radius = 0;
};

/// A mesh of planar polygons, a cloud, or curves.
struct Shape {
    std::string name;
    StructureKind kind = StructureKind::mesh;
    std::vector<Vec3> positions;
    std::vector<Indices> faces;
    std::vector<std::array<std::int64_t, 2>> edges;
    double radius = 0;
    RadiusUnit unit = RadiusUnit::world;
    std::vector<double> radii;  ///< If not empty, each point's or node's own radius.
    Arrows arrows;
    Mat4 transform = identity;
    std::vector<Mat4> instances{identity};
    BackFace back_face = BackFace::same;
    bool visible = true;
    bool pickable = true;
    bool ignores_planes = false;

    /// The kind that a plain pick or region gives.
    [[nodiscard]] Element first_kind() const;

    /// The vertices of each element of a kind, in the public numbering; none for a kind that it lacks.
    [[nodiscard]] std::vector<Indices> elements(Element element) const;

    [[nodiscard]] Vec3 world(int instance, const Vec3& local) const;
};

struct Plane {
    Vec3 point{};
    Vec3 normal{};
};

struct Model {
    std::vector<Shape> shapes;
    std::vector<Plane> planes;

    /// Whether a slice plane removes this point of a shape.
    [[nodiscard]] bool cuts(const Shape& shape, const Vec3& point) const;
};

/// One element of a model.
struct Key {
    int shape = 0;
    int instance = 0;
    Element kind = Element::face;
    std::int64_t index = 0;
    bool arrow = false;

    auto operator<=>(const Key&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm of clang-tidy 14.
};

/// Makes the scene hold the model and nothing else. The structures are in the order of the shapes.
void fill(Scene& scene, const Model& model);

/// An element in words: "name face 3", "name[2] face 3" for instance 2, "name vertex 3 arrow", or "miss".
std::string describe(const std::string& name, const Key& key);
std::string describe(const ElementRef& element);
std::string describe(const std::optional<Hit>& hit);
inline std::string describe(const Hit& hit) { return describe(static_cast<const ElementRef&>(hit)); }

}  // namespace pickscope::test
