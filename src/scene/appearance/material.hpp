/// What the layers above work out from a structure's material.
#pragma once

#include <glm/mat3x2.hpp>

#include "scene/state.hpp"

namespace pickscope::scene {

inline constexpr int max_texture_side = 16384;

/// A material's textures, in the order in which shaders number them.
inline constexpr std::array texture_slots{&Material::base_color_texture, &Material::metallic_roughness_texture,
                                          &Material::normal_texture, &Material::occlusion_texture,
                                          &Material::emissive_texture};

/// From (u, v, 1) to a place in the image, whose top-left corner is (0, 0) and bottom-right one (1, 1).
glm::dmat3x2 image_from_uv(const Texture& texture);

/// The alpha at a UV, from 0 to 1: of the image itself, through the texture's `magnify` filter. A mask reads no mip
/// level, so that its holes are the same from every distance, and for rays.
double alpha_at(const Texture& texture, const glm::dvec2& uv);

/// Whether a part has an alpha mask.
inline bool is_masked(const Appearance& appearance, const Part& part) {
    return part.primitive == Primitive::triangle && appearance.material &&
           appearance.material->alpha_mode == AlphaMode::mask;
}

/// Whether two structures have no alpha mask, or the same one.
bool same_holes(const Appearance& a, const Appearance& b);

}  // namespace pickscope::scene
