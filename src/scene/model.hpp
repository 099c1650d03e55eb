/// States as the scene layer keeps them: with what the user set, and what is costly to work out again.
#pragma once

#include "scene/lowering.hpp"

namespace pickscope::scene {

/// How a vector quantity's stored numbers become vectors in space.
enum class VectorForm : std::uint8_t { plain, tangent, one_form };

/// The sizes of a vector quantity's arrows, before any transform.
struct ArrowSizes {
    double scale = 1;
    double longest = 0;  ///< The length that the automatic radius suits.
};

/// A quantity, with the settings that only the scene layer reads.
struct QuantityModel : QuantityState {
    std::optional<Quantity> uv;  ///< For a texture.

    std::optional<Vec2> chosen_range;
    bool colormap_chosen = false;
    Shared<std::vector<std::string>> labels;

    VectorForm form = VectorForm::plain;
    Shared<geometry::Table> basis_x;
    Shared<geometry::Table> basis_y;
    int symmetry = 1;
    std::optional<double> chosen_scale;
    std::optional<double> chosen_radius;

    /// While a vector is visible: the arrays of its arrows, and their sizes.
    Part arrows;
    ArrowSizes sizes;

    /// The kind of element that its arrows stand on.
    [[nodiscard]] Element arrow_element() const { return form == VectorForm::one_form ? Element::face : on; }
};

/// A structure, with the settings and caches that only the scene layer reads.
struct Model : StructureState {
    std::vector<Shared<QuantityModel>> quantity_models;
    bool color_chosen = false;
    int next_instance = 1;

    std::optional<double> chosen_radius;
    RadiusUnit radius_unit = RadiusUnit::world;
    std::optional<Quantity> radius_quantity;
    bool rescale_radii = true;
    std::optional<Quantity> opacity_quantity;
    MaterialInputs material_inputs;

    Shared<std::vector<Morph>> morphs;
    Shared<std::vector<double>> weights;  ///< Of the morph targets: now, and when no animation sets them.
    Shared<std::vector<double>> rest_weights;
    Shared<Skin> skin;
    Shared<std::vector<glm::dmat4>> joints;
    Shared<std::vector<Shared<GroupFrame>>> joint_frames;  ///< Null unless the joints follow groups.
    Shared<std::vector<glm::dmat4>> inverse_binds;

    // Kept up to date by `lower`.

    double radius = 0;           ///< As `Structure::radius`.
    double suitable_radius = 0;  ///< Before any transform; 0 until it is needed.
    double stretch = 1;          ///< How much the transforms typically stretch lengths.
    Shared<std::vector<float>> radii;
    Shared<Rig> rig;
    Shared<geometry::Positions> centers;  ///< If it has a radius: the positions in their pose.

    [[nodiscard]] bool has_radius() const { return lowering->traits().has_radius; }

    /// The quantity behind a handle, or null.
    [[nodiscard]] Shared<QuantityModel> find(const std::optional<Quantity>& quantity) const {
        for (const auto& model : quantity_models) {
            if (model->handle == quantity) return model;
        }
        return nullptr;
    }

    /// Removes the quantity of a name, if there is one, and the textures laid on through it.
    void erase_quantity(const std::string& name) {
        std::erase_if(quantity_models, [&](const auto& quantity) {
            return quantity->name == name || (quantity->uv && quantity->uv->name() == name);
        });
    }
};

/// A copy of a structure's appearance, to be changed for one of its parts.
inline std::shared_ptr<Appearance> copy_appearance(const Appearance& appearance) {
    return std::make_shared<Appearance>(appearance);
}

/// The one object of a `Lowering` that holds no settings, which all structures of its kind share.
template <class Kind>
Shared<Lowering> shared_lowering() {
    static const Shared<Lowering> lowering = std::make_shared<Kind>();
    return lowering;
}

/// Unset for an empty box.
inline std::optional<Bounds> to_bounds(const geometry::Box& box) {
    if (box.empty()) return {};
    return Bounds{geometry::to_public(box.min), geometry::to_public(box.max)};
}

/// Replaces a shared value with a copy that can still be changed.
template <class T>
T& unshare(Shared<T>& value) {
    auto copy = std::make_shared<T>(*value);
    value = copy;
    return *copy;
}

}  // namespace pickscope::scene
