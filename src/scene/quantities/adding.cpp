// Adding quantities to a structure, and listing them.
#include <algorithm>

#include "scene/checks.hpp"
#include "scene/nodes.hpp"
#include "scene/quantities/colormaps.hpp"
#include "scene/quantities/values.hpp"

namespace pickscope {

using namespace scene;

namespace {

constexpr int max_symmetry = 64;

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
        edit_->erase_quantity(quantity_.name);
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

Shared<geometry::Table> checked_basis(std::string_view argument, const Array& basis, const Model& model, Element on) {
    check_columns(argument, basis, 2, 3);
    check_rows(argument, basis, model.count(on), to_string(on));
    return std::make_shared<geometry::Table>(basis, 3);
}

}  // namespace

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
    if (!uv.model().lowering->traits().takes_material_inputs) {
        reject_kind("add_uv", "a mesh, a cloud or curves", uv.model());
    }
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

}  // namespace pickscope
