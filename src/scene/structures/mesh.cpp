// Polygon meshes. They lower to one part of triangles.
#include "geometry/distances.hpp"
#include "geometry/triangulate.hpp"
#include "scene/checks.hpp"
#include "scene/nodes.hpp"
#include "scene/structures/lazy_edges.hpp"

namespace pickscope::scene {
namespace {

/// Splits the faces that are not triangles. An equal result keeps the old arrays, so that they are not uploaded again.
void update_triangulation(Model& model) {
    if (model.polygons->all_triangles()) return;
    geometry::Triangulation fresh = geometry::triangulate(*model.polygons, *model.positions);
    if (model.triangulation && *model.triangulation == fresh) return;
    model.triangulation = std::make_shared<geometry::Triangulation>(std::move(fresh));
}

NearestElement nearest_corner(const ElementPoint& face, const geometry::Distances& distances) {
    const geometry::Polygons& polygons = *face.structure->polygons;
    NearestElement nearest;
    for (std::uint32_t corner = polygons.begin(face.index); corner < polygons.end(face.index); ++corner) {
        nearest.consider(corner, distances.to_point(face.vertex(polygons.vertices[corner])));
    }
    return nearest;
}

/// A halfedge has the number of the corner that it starts at.
NearestElement nearest_halfedge(const ElementPoint& face, const geometry::Distances& distances) {
    const geometry::Polygons& polygons = *face.structure->polygons;
    NearestElement nearest;
    glm::dvec3 from = face.vertex(polygons.vertices[polygons.begin(face.index)]);
    for (std::uint32_t corner = polygons.begin(face.index); corner < polygons.end(face.index); ++corner) {
        const glm::dvec3 to = face.vertex(polygons.vertices[polygons.next(face.index, corner)]);
        nearest.consider(corner, distances.to_segment(from, to).distance);
        from = to;
    }
    return nearest;
}

class MeshLowering final : public Lowering {
public:
    MeshLowering()
        : Lowering({.kind = StructureKind::mesh,
                    .elements = {Element::face, Element::vertex, Element::edge, Element::halfedge, Element::corner},
                    .position_element = Element::vertex,
                    .takes_material_inputs = true}) {}

    void add_parts(Model& model, const Changes& changes) const override {
        if (changes.moved || !model.triangulation) update_triangulation(model);
        Part& part = model.parts.emplace_back(triangles_of(model.positions, model.polygons, model.triangulation));
        part.pose = model.pose;
        part.lazy_edges = model.lazy_edges;
    }

    [[nodiscard]] std::uint32_t nearest(const ElementPoint& face, const geometry::Projection* projection,
                                        Element kind) const override {
        const geometry::Distances distances(face.position, projection);
        if (kind == Element::vertex || kind == Element::corner) {
            const std::uint32_t corner = nearest_corner(face, distances).index;
            return kind == Element::vertex ? face.structure->polygons->vertices[corner] : corner;
        }
        const std::uint32_t halfedge = nearest_halfedge(face, distances).index;
        return kind == Element::edge ? face.structure->edges()->of_halfedge[halfedge] : halfedge;
    }

    Element add_neighbours(Hit& hit, const ElementPoint& face, const geometry::Projection* projection,
                           double snap) const override {
        const geometry::Distances distances(face.position, projection);
        const NearestElement corner = nearest_corner(face, distances);
        const NearestElement halfedge = nearest_halfedge(face, distances);
        hit.face = face.index;
        hit.corner = corner.index;
        hit.vertex = face.structure->polygons->vertices[corner.index];
        hit.halfedge = halfedge.index;
        hit.edge = face.structure->edges()->of_halfedge[halfedge.index];
        if (corner.attracts(snap)) return Element::vertex;
        return halfedge.attracts(snap) ? Element::edge : Element::face;
    }
};

}  // namespace
}  // namespace pickscope::scene

namespace pickscope {

using namespace scene;

Structure Scene::add_mesh(const std::string& name, const Array& vertices, const Faces& faces) {
    Model model = new_model(shared_lowering<MeshLowering>(), checked_positions("vertices", vertices));
    model.polygons = std::make_shared<geometry::Polygons>(checked_polygons(faces, vertices.rows()));
    model.lazy_edges = std::make_shared<LazyEdges>(model.polygons, vertices.rows());
    return add_model(*this, name, std::move(model));
}

}  // namespace pickscope
