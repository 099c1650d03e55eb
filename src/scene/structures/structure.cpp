// The members of `Structure` that all kinds share: elements, positions, the transform and visibility.
#include "scene/checks.hpp"
#include "scene/enums.hpp"
#include "scene/nodes.hpp"
#include "scene/structures/lazy_edges.hpp"

namespace pickscope {

using namespace scene;

namespace {

/// Whether a transform takes an axis-aligned box to one.
bool keeps_axes(const glm::dmat4& m) {
    const auto mixes = [&](int row) { return (m[0][row] != 0) + (m[1][row] != 0) + (m[2][row] != 0) > 1; };
    return !mixes(0) && !mixes(1) && !mixes(2);
}

geometry::Box tight_bounds(const geometry::Positions& positions, const glm::dmat4& transform) {
    if (keeps_axes(transform)) return positions.bounds().transformed(transform);
    geometry::Box bounds;
    for (std::size_t i = 0; i < positions.size(); ++i) {
        if (const glm::dvec3 p = positions[i]; geometry::finite(p)) bounds.add(geometry::transform_point(transform, p));
    }
    return bounds;
}

/// File ids with that of element i at `places[i]`.
Shared<FileNumbers> moved(const FileNumbers& ids, const geometry::Indices& places) {
    auto result =
        std::make_shared<FileNumbers>(FileNumbers{ids.name, ids.on, std::vector<std::int64_t>(places.size())});
    for (std::size_t i = 0; i < places.size(); ++i) {
        result->numbers[places[i]] =
            ids.numbers.size() == 1 ? ids.numbers[0] + static_cast<std::int64_t>(i) : ids.numbers[i];
    }
    return result;
}

}  // namespace

bool Structure::exists() const { return scene::exists(node_.get()); }
std::string Structure::name() const { return name_of(*this); }
StructureKind Structure::kind() const { return model_of(*this)->kind; }

std::vector<Element> Structure::elements() const { return model_of(*this)->lowering->traits().elements; }

std::size_t Structure::count(Element element) const {
    check_enum("element", element);
    return model_of(*this)->count(element);
}

std::optional<Bounds> Structure::bounds() const {
    const Shared<Model> model = model_of(*this);
    const Shared<geometry::Positions> positions = model->posed_positions();
    geometry::Box bounds;
    for (const Instance& instance : *model->instances) {
        bounds.add(tight_bounds(*positions, model->world_from_local(instance)));
    }
    return to_bounds(bounds);
}

void Structure::remove() {
    const Lock lock(*this);
    lock->erase(*node_->record);
}

// Geometry.

std::vector<Vec3> Structure::positions() const { return geometry::to_public(*model_of(*this)->positions); }

void Structure::set_positions(const Array& positions) {
    const Shared<Model> model = model_of(*this);
    if (model->kind == StructureKind::grid) reject("set_positions: the grid '{}' moves only by its transform", name());
    check_rows("positions", positions, model->positions->size(), to_string(model->position_element()));
    set_field(*this, &StructureState::positions, checked_positions("positions", positions));
}

std::vector<std::int64_t> Structure::vertices_of(Element element, std::int64_t index) const {
    const Shared<Model> model = model_of(*this);
    geometry::Indices vertices;
    model->vertices_of(element, checked_index(*model, element, index), vertices);
    return {vertices.begin(), vertices.end()};
}

Vec3 Structure::center_of(Element element, std::int64_t index, int instance) const {
    const Shared<Model> model = model_of(*this);
    const glm::dvec3 center = model->center_of(element, checked_index(*model, element, index));
    return geometry::to_public(
        geometry::transform_point(model->world_from_local(checked_instance(*model, instance)), center));
}

std::uint64_t Structure::id_of(Element element, std::int64_t index, int instance) const {
    const Shared<Model> model = model_of(*this);
    const std::uint32_t offset = checked_index(*model, element, index);
    return model->first_id(checked_instance(*model, instance), element) + offset;
}

void Structure::set_edge_order(const Array& edges) {
    const Shared<Model> model = model_of(*this);
    if (model->kind != StructureKind::mesh) reject_kind("set_edge_order", "a mesh", *model);
    Shared<LazyEdges> reordered = model->lazy_edges->reordered(edges);
    Edit edit(*this);
    for (const auto& quantity : edit->quantities) {
        if (quantity->on == Element::edge) {
            reject("set_edge_order: expected no quantities on edges yet, got '{}'; remove it first", quantity->name);
        }
    }
    for (Shared<FileNumbers>& ids : edit->file_ids) {
        if (ids->on == Element::edge) ids = moved(*ids, renumbering(edit->lazy_edges->order(), *reordered->order()));
    }
    edit->lazy_edges = std::move(reordered);
    edit.commit();
}

Mat4 Structure::transform() const { return geometry::to_public(model_of(*this)->transform); }

void Structure::set_transform(const Mat4& transform) {
    set_field(*this, &StructureState::transform, checked_transform("transform", transform));
}

// Visibility.

bool Structure::visible() const { return model_of(*this)->visible; }
void Structure::set_visible(bool visible) { set_field(*this, &StructureState::visible, visible); }

bool Structure::shown() const {
    const Lock lock(*this);
    return node_->record->shown();
}

bool Structure::pickable() const { return model_of(*this)->pickable; }
void Structure::set_pickable(bool pickable) { set_field(*this, &StructureState::pickable, pickable); }

std::optional<Group> Structure::parent() const {
    const Lock lock(*this);
    return parent_of(*lock, node_->record->membership);
}

}  // namespace pickscope
