// A structure's elements: how many it has of each kind, their vertices, and their ids.
#include "scene/state.hpp"

#include <algorithm>
#include <span>

#include "geometry/edges.hpp"
#include "scene/lowering.hpp"
#include "scene/structures/lazy_edges.hpp"
#include "scene/structures/volume.hpp"

namespace pickscope::scene {
namespace {

/// The vertices of an element. Those that are not stored side by side are put in `spare`.
std::span<const std::uint32_t> vertices_in(const StructureState& state, Element element, std::uint32_t index,
                                           std::array<std::uint32_t, 2>& spare) {
    const geometry::Polygons* mesh = state.polygons.get();
    switch (element) {
        case Element::face: return {&mesh->vertices[mesh->begin(index)], mesh->end(index) - mesh->begin(index)};
        case Element::edge: return {&state.edge_ends()[2 * std::size_t{index}], 2};
        case Element::corner: return {&mesh->vertices[index], 1};
        case Element::halfedge:
            spare = {mesh->vertices[index], mesh->vertices[mesh->next(geometry::face_of(*mesh, index), index)]};
            return spare;
        default: spare[0] = index; return {spare.data(), 1};
    }
}

}  // namespace

const Shared<geometry::Edges>& StructureState::edges() const {
    static const Shared<geometry::Edges> none;
    return lazy_edges ? lazy_edges->edges() : none;
}

const geometry::Indices& StructureState::edge_ends() const { return segments ? *segments : lazy_edges->ends(); }

void StructureState::vertices_of(Element element, std::uint32_t index, geometry::Indices& vertices) const {
    if (element == Element::cell) {
        const geometry::Cell cell(*volume->cells, index);
        return vertices.assign(cell.vertices().begin(), cell.vertices().end());
    }
    std::array<std::uint32_t, 2> spare{};
    const auto found = vertices_in(*this, element, index, spare);
    vertices.assign(found.begin(), found.end());
}

glm::dvec3 StructureState::center_of(Element element, std::uint32_t index) const {
    if (element == Element::cell) return geometry::Cell(*volume->cells, index).center(*positions);
    std::array<std::uint32_t, 2> spare{};
    const auto vertices = vertices_in(*this, element, index, spare);
    glm::dvec3 sum(0);
    for (const std::uint32_t vertex : vertices) sum += position(vertex);
    return sum / static_cast<double>(vertices.size());
}

const Instance* StructureState::find_instance(int number) const {
    const auto found = std::lower_bound(instances->begin(), instances->end(), number,
                                        [](const Instance& instance, int n) { return instance.number < n; });
    return found != instances->end() && found->number == number ? &*found : nullptr;
}

bool StructureState::has(Element element) const {
    const std::vector<Element>& elements = lowering->traits().elements;
    return std::ranges::find(elements, element) != elements.end();
}

std::size_t StructureState::count(Element element) const {
    if (!has(element)) return 0;
    switch (element) {
        case Element::face: return polygons->size();
        case Element::cell: return volume->cells->size();
        case Element::edge: return segments ? segments->size() / 2 : edges()->count;
        case Element::halfedge:
        case Element::corner: return polygons->vertices.size();
        default: return positions->size();
    }
}

Element StructureState::first_element() const { return lowering->traits().elements.front(); }
Element StructureState::position_element() const { return lowering->traits().position_element; }

std::uint64_t StructureState::first_id(const Instance& instance, Element element) const {
    if (element == first_element()) return instance.first_id;
    // A mesh's edges come last, so that no id depends on their count.
    const std::uint64_t after_vertices = instance.first_detail_id + positions->size();
    switch (element) {
        case Element::node: return instance.first_id + count(first_element());
        case Element::halfedge: return after_vertices;
        case Element::corner: return after_vertices + count(Element::corner);
        case Element::edge: return after_vertices + 2 * count(Element::corner);
        default: return instance.first_detail_id;
    }
}

std::uint64_t StructureState::first_id(const Instance& instance, const Part& part) const {
    if (!part.arrows) return first_id(instance, part.element);
    return (*part.arrows->first_arrow_ids)[find_instance(instance.number) - instances->data()];
}

}  // namespace pickscope::scene
