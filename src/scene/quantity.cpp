#include <algorithm>

#include "scene/checks.hpp"
#include "scene/colormaps.hpp"
#include "scene/lower.hpp"
#include "scene/nodes.hpp"

namespace pickscope {

using namespace scene;

namespace {

using Kinds = std::initializer_list<QuantityKind>;

constexpr int max_symmetry = 64;

// Finding a quantity.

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

// Values.

/// It is never empty, so a colour map can divide by its width.
Vec2 default_range(ScalarType type, const Vec2& data) {
    const auto [low, high] = data;
    if (type == ScalarType::symmetric) {
        const double reach = std::max(-low, high);
        return reach > 0 ? Vec2{-reach, reach} : Vec2{-1, 1};
    }
    if (type == ScalarType::magnitude) return {0, high > 0 ? high : 1};
    if (low < high) return data;
    const double margin = low == 0 ? 1 : std::abs(low) / 2;
    return {low - margin, high + margin};
}

void update_defaults(QuantityModel& quantity) {
    if (quantity.kind != QuantityKind::scalar) return;
    quantity.range = quantity.chosen_range.value_or(default_range(quantity.scalar_type, quantity.data_range));
    if (!quantity.colormap_chosen) quantity.colormap = default_colormap(quantity.scalar_type);
}

/// The least and the greatest number of columns that a quantity's values may have.
std::pair<std::size_t, std::size_t> columns_of(const QuantityModel& quantity) {
    if (quantity.kind == QuantityKind::scalar || quantity.form == VectorForm::one_form) return {1, 1};
    if (quantity.kind == QuantityKind::uv || quantity.form == VectorForm::tangent) return {2, 2};
    if (quantity.kind == QuantityKind::color) return {3, 4};
    return {2, 3};
}

/// Whole numbers above 1 were meant to run to 255, and would all be drawn white.
void check_integer_colors(std::string_view argument, const Array& array, const geometry::Table& colors) {
    if (array.type() == Array::Type::uint8 || array.type() >= Array::Type::float32) return;
    for (std::size_t row = 0; row < colors.rows(); ++row) {
        for (std::size_t column = 0; column < colors.columns(); ++column) {
            if (const double value = colors.at(row, column); value < 0 || value > 1) {
                reject("{}: expected channels from 0 to 1, or of type uint8 from 0 to 255, got {} in row {}", argument,
                       value, row);
            }
        }
    }
}

bool has_alpha_below(const geometry::Table& colors, double opaque) {
    for (std::size_t row = 0; row < colors.rows() && colors.columns() == 4; ++row) {
        if (colors.at(row, 3) < 0.999 * opaque) return true;
    }
    return false;
}

void store_values(const Model& model, QuantityModel& quantity, std::string_view argument, const Array& values) {
    const auto [least, most] = columns_of(quantity);
    check_columns(argument, values, least, most);
    if (quantity.uv) {
        check_rows(argument, values, static_cast<std::size_t>(quantity.texture_width) * quantity.texture_height,
                   "texel");
    } else {
        check_rows(argument, values, model.count(quantity.on), to_string(quantity.on));
    }
    quantity.values = std::make_shared<geometry::Table>(values, std::clamp(values.columns(), least, most));
    if (quantity.kind == QuantityKind::scalar) quantity.data_range = quantity.values->finite_range();
    if (quantity.kind == QuantityKind::color) {
        check_integer_colors(argument, values, *quantity.values);
        quantity.value_scale = values.type() == Array::Type::uint8 ? 1.0 / 255 : 1;
        quantity.translucent = has_alpha_below(*quantity.values, 1 / quantity.value_scale);
    }
}

void append_row(const QuantityState& quantity, std::size_t row, std::vector<double>& numbers) {
    for (std::size_t column = 0; column < quantity.values->columns(); ++column) {
        numbers.push_back(quantity.values->at(row, column) * quantity.value_scale);
    }
}

// Adding, changing and removing.

/// Removes the quantity of a name, if there is one, and the textures laid on through it.
void erase_named(Model& model, const std::string& name) {
    std::erase_if(model.quantity_models, [&](const auto& quantity) {
        return quantity->name == name || (quantity->uv && quantity->uv->name() == name);
    });
}

/// A quantity on its way into a structure.
class Addition {
public:
    Addition(const Structure& structure, const std::string& name, QuantityKind kind, std::optional<Element> on)
        : edit_(structure),
          quantity_{
              {.handle = detail::Access::wrap<Quantity>(std::make_shared<QuantityNode>(QuantityNode{structure, name})),
               .name = name,
               .kind = kind,
               .on = on.value_or(edit_->position_element())}} {
        check_name(name);
        check_element("on", *edit_, quantity_.on);
    }

    [[nodiscard]] const Model& model() { return *edit_; }
    QuantityModel* operator->() { return &quantity_; }

    Quantity commit(std::string_view argument, const Array& values) {
        store_values(*edit_, quantity_, argument, values);
        update_defaults(quantity_);
        erase_named(*edit_, quantity_.name);
        quantity_.color = quantity_color(std::ranges::count_if(
            edit_->quantity_models, [&](const auto& other) { return other->kind == quantity_.kind; }));
        edit_->quantity_models.push_back(std::make_shared<QuantityModel>(quantity_));
        edit_.commit();
        return quantity_.handle;
    }

private:
    Edit edit_;
    QuantityModel quantity_;
};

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

Shared<geometry::Table> checked_basis(std::string_view argument, const Array& basis, const Model& model, Element on) {
    check_columns(argument, basis, 2, 3);
    check_rows(argument, basis, model.count(on), to_string(on));
    return std::make_shared<geometry::Table>(basis, 3);
}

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

// A structure's quantities.

Quantity Structure::add_scalar(const std::string& name, const Array& values, std::optional<Element> on) {
    return Addition(*this, name, QuantityKind::scalar, on).commit("values", values);
}

Quantity Structure::add_color(const std::string& name, const Array& colors, std::optional<Element> on) {
    return Addition(*this, name, QuantityKind::color, on).commit("colors", colors);
}

Quantity Structure::add_vector(const std::string& name, const Array& vectors, std::optional<Element> on) {
    return Addition(*this, name, QuantityKind::vector, on).commit("vectors", vectors);
}

Quantity Structure::add_tangent_vector(const std::string& name, const Array& vectors, const Array& basis_x,
                                       const Array& basis_y, std::optional<Element> on, int symmetry) {
    Addition vector(*this, name, QuantityKind::vector, on);
    if (symmetry < 1 || symmetry > max_symmetry) reject("symmetry: expected 1 to {}, got {}", max_symmetry, symmetry);
    vector->form = VectorForm::tangent;
    vector->symmetry = symmetry;
    vector->basis_x = checked_basis("basis_x", basis_x, vector.model(), vector->on);
    vector->basis_y = checked_basis("basis_y", basis_y, vector.model(), vector->on);
    return vector.commit("vectors", vectors);
}

Quantity Structure::add_one_form(const std::string& name, const Array& values) {
    if (kind() != StructureKind::mesh) reject_kind("add_one_form", "a mesh", *model_of(*this));
    Addition vector(*this, name, QuantityKind::vector, Element::edge);
    vector->form = VectorForm::one_form;
    return vector.commit("values", values);
}

Quantity Structure::add_uv(const std::string& name, const Array& uvs, std::optional<Element> on) {
    Addition uv(*this, name, QuantityKind::uv, on);
    if (uv.model().volume || uv.model().frustum) reject_kind("add_uv", "a mesh, a cloud or curves", uv.model());
    if (uv->on != uv.model().position_element() && uv->on != Element::corner) {
        reject("on: expected vertex, corner, point or node for UVs, got {}", to_string(uv->on));
    }
    return uv.commit("uvs", uvs);
}

Quantity Structure::add_texture(const std::string& name, const Quantity& uv, const Array& texels, int width,
                                int height) {
    Addition texture(*this, name, texels.columns() == 1 ? QuantityKind::scalar : QuantityKind::color, {});
    const QuantityModel& uvs = checked_quantity("uv", texture.model(), uv, QuantityKind::uv);
    if (name == uvs.name) reject("name: expected another than that of the texture's own UVs, got '{}'", name);
    if (width < 1 || height < 1) reject("width and height: expected at least 1 x 1, got {} x {}", width, height);
    if (texels.columns() == 2 || texels.columns() > 4)
        reject("texels: expected 1, 3 or 4 columns, got {}", texels.columns());
    texture->uv = uv;
    texture->on = uvs.on;
    texture->texture_uvs = uvs.values;
    texture->texture_width = width;
    texture->texture_height = height;
    return texture.commit("texels", texels);
}

std::vector<Quantity> Structure::quantities() const {
    const Shared<Model> model = model_of(*this);
    std::vector<Quantity> handles;
    for (const auto& quantity : model->quantities) handles.push_back(quantity->handle);
    return handles;
}

Quantity Structure::quantity(std::string_view name) const {
    const Shared<Model> model = model_of(*this);
    std::vector<std::string> names;
    for (const auto& quantity : model->quantities) {
        if (quantity->name == name) return quantity->handle;
        names.push_back(quantity->name);
    }
    reject_name(fmt::format("quantity of '{}'", this->name()), name, names);
}

std::vector<std::pair<std::string, std::vector<double>>> Structure::values_of(Element element,
                                                                              std::int64_t index) const {
    const Shared<Model> model = model_of(*this);
    const std::uint32_t row = checked_index(*model, element, index);
    std::vector<std::pair<std::string, std::vector<double>>> result;
    for (const auto& quantity : model->quantities) {
        if (quantity->on != element || quantity->texture_uvs) continue;
        append_row(*quantity, row, result.emplace_back(quantity->name, std::vector<double>()).second);
    }
    return result;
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
    erase_named(*edit, find(*edit, *this)->name);
    edit.commit();
}

// Scalars.

ScalarType Quantity::scalar_type() const { return read(*this, "scalar_type", {QuantityKind::scalar})->scalar_type; }

void Quantity::set_scalar_type(ScalarType type) {
    Change change(*this, "scalar_type", {QuantityKind::scalar});
    change.set(change->scalar_type, type);
}

Colormap Quantity::colormap() const { return *read(*this, "colormap", {QuantityKind::scalar})->colormap; }
void Quantity::set_colormap(std::string_view name) { choose_colormap(*this, builtin_colormap(name)); }

void Quantity::set_colormap(const Colormap& colormap) {
    if (colormap.colors.size() < 2) reject("colormap: expected at least 2 colours, got {}", colormap.colors.size());
    for (const Color& color : colormap.colors) check_color("colormap", color);
    choose_colormap(*this, std::make_shared<Colormap>(colormap));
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
