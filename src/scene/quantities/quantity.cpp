// The members of `Quantity`: reading and changing its values and settings.
#include <algorithm>

#include "scene/checks.hpp"
#include "scene/enums.hpp"
#include "scene/nodes.hpp"
#include "scene/quantities/arrows.hpp"
#include "scene/quantities/colormaps.hpp"
#include "scene/quantities/values.hpp"

namespace pickscope {

using namespace scene;

namespace {

using Kinds = std::initializer_list<QuantityKind>;

[[noreturn]] void fail_removed(const Quantity& quantity) {
    fail(ErrorCode::removed, "the quantity '{}' was removed", quantity.name());
}

const Structure& owner_of(const Quantity& quantity) {
    if (!detail::Access::node(quantity)) fail_removed(quantity);
    return node_of(quantity).structure;
}

/// A handle's quantity in its structure's model. If there are `kinds`, it must be of one for `setting` to apply.
Shared<QuantityModel> find(const Model& model, const Quantity& handle, std::string_view setting = {},
                           Kinds kinds = {}) {
    Shared<QuantityModel> quantity = model.find(handle);
    if (!quantity) fail_removed(handle);
    if (std::empty(kinds) || std::ranges::find(kinds, quantity->kind) != kinds.end()) return quantity;
    std::string expected;
    for (const QuantityKind kind : kinds) expected.append(expected.empty() ? "" : " or ").append(to_string(kind));
    reject("{}: expected a {} quantity, got the {} quantity '{}'", setting, expected, to_string(quantity->kind),
           quantity->name);
}

Shared<QuantityModel> read(const Quantity& handle, std::string_view setting = {}, Kinds kinds = {}) {
    return find(*model_of(owner_of(handle)), handle, setting, kinds);
}

/// A change to one quantity, as `Edit` is to a structure.
class Change {
public:
    explicit Change(const Quantity& handle, std::string_view setting = {}, Kinds kinds = {})
        : edit_(owner_of(handle)),
          quantity_(unshare(*std::ranges::find(edit_->quantity_models, find(*edit_, handle, setting, kinds)))) {}

    Model& model() { return *edit_; }
    QuantityModel& operator*() { return quantity_; }
    QuantityModel* operator->() { return &quantity_; }

    void commit() {
        update_defaults(quantity_);
        edit_.commit();
    }

    /// Sets a field and commits, unless that is no change.
    template <class T>
    void set(T& field, const T& value) {
        if (field == value) return;
        field = value;
        commit();
    }

private:
    Edit edit_;
    QuantityModel& quantity_;
};

void choose_colormap(const Quantity& handle, Shared<Colormap> colormap) {
    Change change(handle, "colormap", {QuantityKind::scalar});
    change->colormap = std::move(colormap);
    change->colormap_chosen = true;
    change.commit();
}

}  // namespace

const QuantityModel& scene::checked_quantity(std::string_view argument, const Model& model, const Quantity& quantity,
                                             QuantityKind kind) {
    if (const Structure& owner = owner_of(quantity); owner != model.handle) {
        reject("{}: expected a quantity of '{}', got '{}' of '{}'", argument, model.handle.name(), quantity.name(),
               owner.name());
    }
    return *find(model, quantity, argument, {kind});
}

// Any quantity.

bool Quantity::exists() const {
    if (!node_) return false;
    const StructureNode& owner = node_of(node_->structure);
    const Lock lock(owner.scene);
    return lock && !owner.removed && owner.record->model->find(*this);
}

std::string Quantity::name() const { return name_of(*this); }
QuantityKind Quantity::kind() const { return read(*this)->kind; }
Element Quantity::on() const { return read(*this)->on; }
bool Quantity::visible() const { return read(*this)->visible; }

void Quantity::set_visible(bool visible) {
    Change change(*this);
    if (visible && change->kind != QuantityKind::vector) {
        for (Shared<QuantityModel>& other : change.model().quantity_models) {
            if (other->visible && other->kind != QuantityKind::vector && other->handle != *this)
                unshare(other).visible = false;
        }
    }
    change.set(change->visible, visible);
}

std::vector<double> Quantity::values() const {
    const Shared<QuantityModel> quantity = read(*this);
    std::vector<double> numbers;
    numbers.reserve(quantity->values->rows() * quantity->values->columns());
    for (std::size_t row = 0; row < quantity->values->rows(); ++row) append_row(*quantity, row, numbers);
    return numbers;
}

std::size_t Quantity::columns() const { return read(*this)->values->columns(); }

Array Quantity::integers() const {
    const Shared<QuantityModel> quantity = read(*this);
    return quantity->kind == QuantityKind::scalar ? quantity->values->integers() : Array();
}

void Quantity::set_values(const Array& values) {
    Change change(*this);
    store_values(change.model(), *change, "values", values);
    for (Shared<QuantityModel>& texture : change.model().quantity_models) {
        if (texture->uv == *this) unshare(texture).texture_uvs = change->values;
    }
    change.commit();
}

void Quantity::remove() {
    Edit edit(owner_of(*this));
    edit->erase_quantity(find(*edit, *this)->name);
    edit.commit();
}

// Scalars.

ScalarType Quantity::scalar_type() const { return read(*this, "scalar_type", {QuantityKind::scalar})->scalar_type; }

void Quantity::set_scalar_type(ScalarType type) {
    Change change(*this, "scalar_type", {QuantityKind::scalar});
    check_enum("scalar_type", type);
    change.set(change->scalar_type, type);
}

Colormap Quantity::colormap() const { return *read(*this, "colormap", {QuantityKind::scalar})->colormap; }
void Quantity::set_colormap(std::string_view name) { choose_colormap(*this, builtin_colormap(name)); }

void Quantity::set_colormap(const Colormap& colormap) {
    if (colormap.colors.size() < 2) reject("colormap: expected at least 2 colours, got {}", colormap.colors.size());
    for (const Color& color : colormap.colors) check_color("colormap", color);
    choose_colormap(*this, std::make_shared<Colormap>(colormap));
}

std::optional<Vec2> Quantity::data_range() const {
    const auto scalar = read(*this, "data_range", {QuantityKind::scalar});
    for (std::size_t row = 0; row < scalar->values->rows(); ++row) {
        if (std::isfinite(scalar->values->at(row))) return scalar->data_range;
    }
    return {};
}

Vec2 Quantity::range() const { return read(*this, "range", {QuantityKind::scalar})->range; }

void Quantity::set_range(std::optional<Vec2> range) {
    Change change(*this, "range", {QuantityKind::scalar});
    if (range) {
        const auto [low, high] = *range;
        if (!(low < high && std::isfinite(low) && std::isfinite(high))) {
            reject("range: expected two finite numbers, the lower first, got ({}, {})", low, high);
        }
    }
    change.set(change->chosen_range, range);
}

double Quantity::isolines() const { return read(*this, "isolines", {QuantityKind::scalar})->isolines; }

void Quantity::set_isolines(double spacing) {
    Change change(*this, "isolines", {QuantityKind::scalar});
    check_not_negative("isolines", spacing);
    change.set(change->isolines, spacing);
}

Color Quantity::nan_color() const { return read(*this, "nan_color", {QuantityKind::scalar})->nan_color; }

void Quantity::set_nan_color(const Color& color) {
    Change change(*this, "nan_color", {QuantityKind::scalar});
    check_color("nan_color", color);
    change.set(change->nan_color, color);
}

std::vector<std::string> Quantity::labels() const {
    const auto labels = read(*this, "labels", {QuantityKind::scalar})->labels;
    return labels ? *labels : std::vector<std::string>();
}

void Quantity::set_labels(std::vector<std::string> labels) {
    Change change(*this, "labels", {QuantityKind::scalar});
    change->labels = std::make_shared<std::vector<std::string>>(std::move(labels));
    change.commit();
}

// UVs.

UvStyle Quantity::uv_style() const { return read(*this, "uv_style", {QuantityKind::uv})->uv_style; }

void Quantity::set_uv_style(UvStyle style) {
    Change change(*this, "uv_style", {QuantityKind::uv});
    check_enum("uv_style", style);
    change.set(change->uv_style, style);
}

double Quantity::cell_size() const { return read(*this, "cell_size", {QuantityKind::uv})->cell_size; }

void Quantity::set_cell_size(double size) {
    Change change(*this, "cell_size", {QuantityKind::uv});
    check_positive("cell_size", size);
    change.set(change->cell_size, size);
}

// Vectors.

double Quantity::scale() const {
    const Shared<Model> model = model_of(owner_of(*this));
    return arrow_scale(*model, *find(*model, *this, "scale", {QuantityKind::vector}));
}

void Quantity::set_scale(std::optional<double> scale) {
    Change change(*this, "scale", {QuantityKind::vector});
    check_positive("scale", scale);
    change.set(change->chosen_scale, scale);
}

double Quantity::radius() const {
    const Shared<Model> model = model_of(owner_of(*this));
    return arrow_radius(*model, *find(*model, *this, "radius", {QuantityKind::vector}));
}

void Quantity::set_radius(std::optional<double> radius) {
    Change change(*this, "radius", {QuantityKind::vector});
    check_positive("radius", radius);
    change.set(change->chosen_radius, radius);
}

Color Quantity::color() const { return read(*this, "color", {QuantityKind::vector, QuantityKind::uv})->color; }

void Quantity::set_color(const Color& color) {
    Change change(*this, "color", {QuantityKind::vector, QuantityKind::uv});
    check_color("color", color);
    change.set(change->color, color);
}

}  // namespace pickscope
