#include "support/model.hpp"

#include <algorithm>
#include <set>

#include "support/vectors.hpp"

namespace pickscope::test {
namespace {

std::vector<Indices> mesh_elements(const std::vector<Indices>& faces, Element element) {
    std::vector<Indices> found;
    std::set<std::pair<std::int64_t, std::int64_t>> edges;
    for (const Indices& face : faces) {
        for (std::size_t i = 0; i < face.size(); ++i) {
            const std::int64_t from = face[i];
            const std::int64_t to = face[(i + 1) % face.size()];
            const bool is_new = edges.insert(std::minmax(from, to)).second;
            if (element == Element::corner) found.push_back({from});
            if (element == Element::halfedge || (element == Element::edge && is_new)) found.push_back({from, to});
        }
    }
    return found;
}

Structure add_geometry(Scene& scene, const Shape& shape) {
    if (shape.kind == StructureKind::mesh) {
        Structure mesh = scene.add_mesh(shape.name, shape.positions, shape.faces);
        mesh.set_back_face(shape.back_face);
        return mesh;
    }
    Structure round = shape.kind == StructureKind::cloud ? scene.add_points(shape.name, shape.positions)
                                                         : scene.add_curves(shape.name, shape.positions, shape.edges);
    round.set_radius(shape.radius, shape.unit);
    if (!shape.radii.empty()) round.set_radius_quantity(round.add_scalar("radii", shape.radii), false);
    return round;
}

}  // namespace

Element Shape::first_kind() const {
    if (kind == StructureKind::mesh) return Element::face;
    return kind == StructureKind::cloud ? Element::point : Element::edge;
}

std::vector<Indices> Shape::elements(Element element) const {
    const bool is_mesh = kind == StructureKind::mesh;
    const bool is_cloud = kind == StructureKind::cloud;
    std::vector<Indices> found;
    if (element == (is_mesh ? Element::vertex : is_cloud ? Element::point : Element::node)) {
        for (std::int64_t i = 0; i < std::ssize(positions); ++i) found.push_back({i});
    } else if (is_mesh) {
        return element == Element::face ? faces : mesh_elements(faces, element);
    } else if (element == Element::edge) {
        for (const auto& [from, to] : edges) found.push_back({from, to});
    }
    return found;
}

Vec3 Shape::world(int instance, const Vec3& local) const {
    return transformed(transform, transformed(instances[instance], local));
}

bool Model::cuts(const Shape& shape, const Vec3& point) const {
    const auto removes = [&](const Plane& plane) { return dot(point - plane.point, plane.normal) < 0; };
    return !shape.ignores_planes && std::ranges::any_of(planes, removes);
}

void fill(Scene& scene, const Model& model) {
    for (Structure& structure : scene.structures()) structure.remove();
    for (SlicePlane& plane : scene.slice_planes()) plane.remove();

    for (const Plane& plane : model.planes) scene.add_slice_plane(plane.point, plane.normal);
    for (const Shape& shape : model.shapes) {
        Structure structure = add_geometry(scene, shape);
        structure.set_transform(shape.transform);
        structure.set_instances(shape.instances);
        structure.set_visible(shape.visible);
        structure.set_pickable(shape.pickable);
        for (const SlicePlane& plane : scene.slice_planes()) structure.set_ignores(plane, shape.ignores_planes);
        if (!shape.arrows.vectors.empty()) {
            Quantity arrows = structure.add_vector("arrows", shape.arrows.vectors, shape.arrows.on);
            arrows.set_scale(shape.arrows.scale);
            arrows.set_radius(shape.arrows.radius);
            arrows.set_visible(true);
        }
    }
}

std::string describe(const std::string& name, const Key& key) {
    const std::string instance = key.instance == 0 ? "" : "[" + std::to_string(key.instance) + "]";
    return name + instance + " " + std::string(to_string(key.kind)) + " " + std::to_string(key.index) +
           (key.arrow ? " arrow" : "");
}

std::string describe(const ElementRef& element) {
    return describe(element.structure.name(),
                    {0, element.instance, element.kind, element.index, element.quantity.has_value()});
}

std::string describe(const std::optional<Hit>& hit) { return hit ? describe(*hit) : "miss"; }

}  // namespace pickscope::test
