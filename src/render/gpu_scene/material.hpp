#pragma once

#include "render/gpu_scene/packing.hpp"
#include "render/shader_inputs/features.hpp"

namespace pickscope::render {

/// How one part looks, with the arrays that this needs.
struct Material {
    MaterialData data{};
    uint features = 0;
    float opacity = 1;  ///< Apart from its quantities.
    bool has_posed_normals = false;
    std::vector<ResidentPtr> arrays;

    /// Keeps an array, and returns where shaders find it.
    uint hold(ResidentPtr array) { return arrays.emplace_back(std::move(array))->word(); }
};

Material make_material(Store& store, const scene::StructureState& structure, const scene::Part& part);

/// The `on_` constant for elements of a kind, as seen from a part's primitives.
uint domain_of(Element element, const scene::Part& part);

/// One array of a larger scene object.
template <class Owner>
Shared<geometry::Indices> member(const Shared<Owner>& owner, geometry::Indices Owner::*array) {
    return {owner, &((*owner).*array)};
}

}  // namespace pickscope::render
