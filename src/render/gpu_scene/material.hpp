/// Turns a part's appearance into the record that the shading pass reads, and puts the arrays that it names in the
/// store.
#pragma once

#include "render/gpu_scene/packing.hpp"
#include "render/shader_inputs/features.hpp"

namespace pickscope::render {

/// How one part is shaded: by a plain colour, a quantity, a matcap or a physically based material.
struct PartMaterial {
    MaterialData data{};
    uint features = 0;  ///< The `with_` bits that shaders need for it.
    float opacity = 1;  ///< The factor that is the same all over the part. Quantities and textures may lower it.

    /// Whether the CPU made the normals from the posed faces, so that the device must not pose them again.
    bool normals_posed_on_cpu = false;

    std::vector<ResidentPtr> arrays;      ///< Those that `data` points to.
    std::vector<SampledImagePtr> images;  ///< Likewise.

    /// Keeps an array on the device, and returns the word at which shaders find it.
    uint hold(ResidentPtr array) { return arrays.emplace_back(std::move(array))->word(); }
};

PartMaterial make_material(Store& store, const scene::Appearance& appearance, const scene::Part& part);

/// How a shader gets from one of a part's primitives to data on elements of some kind: one of the `on_` constants.
uint domain_of(Element element, const scene::Part& part);

/// A pointer to one array of a larger scene object, which keeps that object alive.
template <class Owner>
Shared<geometry::Indices> member(const Shared<Owner>& owner, geometry::Indices Owner::*array) {
    return {owner, &((*owner).*array)};
}

}  // namespace pickscope::render
