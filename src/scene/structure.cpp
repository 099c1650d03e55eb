#include "scene/checks.hpp"
#include "scene/lazy_edges.hpp"
#include "scene/matcaps.hpp"
#include "scene/nodes.hpp"

namespace pickscope {

using namespace scene;

namespace {

Shared<Model> mesh_of(const Structure& structure, std::string_view setting) {
    Shared<Model> model = model_of(structure);
    if (model->kind != StructureKind::mesh) reject_kind(setting, "a mesh", *model);
    return model;
}

/// A mesh, a volume mesh or a grid.
Shared<Model> faced_of(const Structure& structure, std::string_view setting) {
    Shared<Model> model = model_of(structure);
    return model->volume ? model : mesh_of(structure, setting);
}

Shared<Model> cloud_or_curves_of(const Structure& structure, std::string_view setting) {
    Shared<Model> model = model_of(structure);
    if (!model->has_radius()) reject_kind(setting, "a cloud or curves", *model);
    return model;
}

/// Setting what is set already is no change, so that nothing is drawn again.
template <class T>
void set(const Structure& structure, T StructureState::*field, const T& value) {
    Edit edit(structure);
    if ((*edit).*field == value) return;
    (*edit).*field = value;
    edit.commit();
}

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

/// The place of an instance among a model's.
std::ptrdiff_t place_of(const Model& model, int instance) {
    return &checked_instance(model, instance) - model.instances->data();
}

}  // namespace

bool Structure::exists() const { return scene::exists(node_.get()); }
std::string Structure::name() const { return name_of(*this); }
StructureKind Structure::kind() const { return model_of(*this)->kind; }

std::vector<Element> Structure::elements() const {
    switch (kind()) {
        case StructureKind::cloud: return {Element::point};
        case StructureKind::curves: return {Element::edge, Element::node};
        case StructureKind::volume: return {Element::cell, Element::vertex};
        case StructureKind::grid: return {Element::cell, Element::node};
        case StructureKind::camera: return {Element::camera};
        case StructureKind::mesh: break;
    }
    return {Element::face, Element::vertex, Element::edge, Element::halfedge, Element::corner};
}

std::size_t Structure::count(Element element) const { return model_of(*this)->count(element); }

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
    set(*this, &StructureState::positions, checked_positions("positions", positions));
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
    Shared<LazyEdges> reordered = mesh_of(*this, "set_edge_order")->lazy_edges->reordered(edges);
    Edit edit(*this);
    for (const auto& quantity : edit->quantities) {
        if (quantity->on == Element::edge) {
            reject("set_edge_order: expected no quantities on edges yet, got '{}'; remove it first", quantity->name);
        }
    }
    edit->lazy_edges = std::move(reordered);
    edit.commit();
}

Mat4 Structure::transform() const { return geometry::to_public(model_of(*this)->transform); }

void Structure::set_transform(const Mat4& transform) {
    set(*this, &StructureState::transform, checked_transform("transform", transform));
}

// Instances.

std::vector<int> Structure::instances() const {
    const Shared<Model> model = model_of(*this);
    std::vector<int> numbers;
    for (const Instance& instance : *model->instances) numbers.push_back(instance.number);
    return numbers;
}

int Structure::add_instance(const Mat4& transform) {
    Edit edit(*this);
    const int number = edit->next_instance++;
    unshare(edit->instances).push_back({number, checked_transform("transform", transform)});
    edit.commit();
    return number;
}

void Structure::remove_instance(int instance) {
    Edit edit(*this);
    const std::ptrdiff_t place = place_of(*edit, instance);
    std::vector<Instance>& instances = unshare(edit->instances);
    instances.erase(instances.begin() + place);
    edit.commit();
}

void Structure::set_instances(const std::vector<Mat4>& transforms) {
    Edit edit(*this);
    auto instances = std::make_shared<std::vector<Instance>>();
    instances->reserve(transforms.size());
    for (const Mat4& transform : transforms) {
        // A number that stays keeps its ids, so that moving all instances at once does not use up new ones.
        const auto number = static_cast<int>(instances->size());
        const Instance* old = edit->find_instance(number);
        instances->push_back(old != nullptr ? *old : Instance{number});
        instances->back().transform = checked_transform(fmt::format("transforms[{}]", number), transform);
    }
    edit->next_instance = static_cast<int>(instances->size());
    edit->instances = std::move(instances);
    edit.commit();
}

Mat4 Structure::instance_transform(int instance) const {
    return geometry::to_public(checked_instance(*model_of(*this), instance).transform);
}

void Structure::set_instance_transform(int instance, const Mat4& transform) {
    Edit edit(*this);
    const std::ptrdiff_t place = place_of(*edit, instance);
    unshare(edit->instances)[place].transform = checked_transform("transform", transform);
    edit.commit();
}

// Visibility.

bool Structure::visible() const { return model_of(*this)->visible; }
void Structure::set_visible(bool visible) { set(*this, &StructureState::visible, visible); }

bool Structure::shown() const {
    const Lock lock(*this);
    return node_->record->shown();
}

bool Structure::pickable() const { return model_of(*this)->pickable; }
void Structure::set_pickable(bool pickable) { set(*this, &StructureState::pickable, pickable); }

std::optional<Group> Structure::parent() const {
    const Lock lock(*this);
    return parent_of(*lock, node_->record->membership);
}

bool Structure::ignores(const SlicePlane& plane) const {
    const Lock lock(*this);
    return (node_->record->model->ignored_planes >> lock.member("plane", plane).slot & 1U) != 0;
}

void Structure::set_ignores(const SlicePlane& plane, bool ignores) {
    Edit edit(*this);
    const std::uint32_t bit = 1U << edit.lock().member("plane", plane).slot;
    if (((edit->ignored_planes & bit) != 0) == ignores) return;
    edit->ignored_planes ^= bit;
    edit.commit();
}

// Style.

Color Structure::color() const { return model_of(*this)->color; }

void Structure::set_color(const Color& color) {
    Edit edit(*this);
    check_color("color", color);
    if (edit->color_chosen && edit->color == color) return;
    edit->color = color;
    edit->color_chosen = true;
    edit.commit();
}

double Structure::opacity() const { return model_of(*this)->opacity; }

void Structure::set_opacity(double opacity) {
    check_share("opacity", opacity);
    set(*this, &StructureState::opacity, opacity);
}

std::optional<Quantity> Structure::opacity_quantity() const { return model_of(*this)->opacity_quantity; }

void Structure::set_opacity_quantity(const std::optional<Quantity>& scalar) {
    Edit edit(*this);
    if (scalar) {
        const QuantityModel& quantity = checked_quantity("opacity_quantity", *edit, *scalar, QuantityKind::scalar);
        if (quantity.uv || quantity.on == Element::edge || quantity.on == Element::halfedge) {
            reject(
                "opacity_quantity: expected a scalar on vertices, faces, corners, points or nodes, got '{}', which has "
                "a value for each {}",
                quantity.name, quantity.uv ? "texel" : to_string(quantity.on));
        }
    }
    edit->opacity_quantity = scalar;
    edit.commit();
}

std::string Structure::matcap() const {
    const Shared<Matcap> matcap = model_of(*this)->matcap;
    return matcap ? matcap->name : "clay";
}

void Structure::set_matcap(std::string_view name) {
    set(*this, &StructureState::matcap, name == "clay" ? nullptr : builtin_matcap(name));
}

void Structure::set_matcap(const Matcap& matcap) {
    if (matcap.images.size() != 1 && matcap.images.size() != 4) {
        reject("matcap: expected 1 or 4 images, got {}", matcap.images.size());
    }
    const Image& first = matcap.images.front();
    for (const Image& image : matcap.images) {
        check_image("matcap", image);
        if (image.width != first.width || image.height != first.height) {
            reject("matcap: expected images of one size, got {} x {} and {} x {}", first.width, first.height,
                   image.width, image.height);
        }
    }
    set(*this, &StructureState::matcap, std::make_shared<const Matcap>(matcap));
}

bool Structure::smooth() const { return faced_of(*this, "smooth")->smooth; }

void Structure::set_smooth(bool smooth) {
    faced_of(*this, "smooth");
    set(*this, &StructureState::smooth, smooth);
}

double Structure::edge_width() const { return faced_of(*this, "edge_width")->edge_width; }

void Structure::set_edge_width(double pixels) {
    faced_of(*this, "edge_width");
    check_not_negative("edge_width", pixels);
    set(*this, &StructureState::edge_width, pixels);
}

Color Structure::edge_color() const { return faced_of(*this, "edge_color")->edge_color; }

void Structure::set_edge_color(const Color& color) {
    faced_of(*this, "edge_color");
    check_color("edge_color", color);
    set(*this, &StructureState::edge_color, color);
}

BackFace Structure::back_face() const { return mesh_of(*this, "back_face")->back_face; }

void Structure::set_back_face(BackFace style) {
    mesh_of(*this, "back_face");
    set(*this, &StructureState::back_face, style);
}

double Structure::radius() const { return cloud_or_curves_of(*this, "radius")->radius; }
RadiusUnit Structure::radius_unit() const { return cloud_or_curves_of(*this, "radius_unit")->radius_unit; }

void Structure::set_radius(std::optional<double> radius, RadiusUnit unit) {
    cloud_or_curves_of(*this, "radius");
    check_positive("radius", radius);
    Edit edit(*this);
    if (edit->chosen_radius == radius && edit->radius_unit == unit) return;
    edit->chosen_radius = radius;
    edit->radius_unit = unit;
    edit.commit();
}

std::optional<Quantity> Structure::radius_quantity() const {
    return cloud_or_curves_of(*this, "radius_quantity")->radius_quantity;
}

void Structure::set_radius_quantity(const std::optional<Quantity>& scalar, bool rescale) {
    cloud_or_curves_of(*this, "radius_quantity");
    Edit edit(*this);
    if (scalar) {
        const QuantityModel& quantity = checked_quantity("radius_quantity", *edit, *scalar, QuantityKind::scalar);
        if (quantity.uv || quantity.on != edit->position_element()) {
            reject("radius_quantity: expected a value for each {}, got '{}', which has one for each {}",
                   to_string(edit->position_element()), quantity.name, quantity.uv ? "texel" : to_string(quantity.on));
        }
    }
    edit->radius_quantity = scalar;
    edit->rescale_radii = rescale;
    edit.commit();
}

}  // namespace pickscope
