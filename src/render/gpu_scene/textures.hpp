/// Textures and physically based (PBR) materials, in the forms that texture.glsl and pbr_inputs.glsl read.
#pragma once

#include "render/gpu_scene/material.hpp"

namespace pickscope::render {

/// An image and its mip levels, for the data pool: first 16 words that say where each level starts, then a word a
/// texel, top row first. Each level has half the sides of the one before, rounded down, and is its mean: in linear
/// light if the image is `srgb`.
ResidentPtr pack_texture(Store& store, const Shared<Image>& image, bool srgb);

/// The same for a colour quantity that is a texture.
ResidentPtr pack_texture(Store& store, const scene::QuantityState& colors);

/// Adds an appearance's PBR material. It shades the part unless a quantity colours it. Its alpha mask, if it has one,
/// cuts holes either way.
void add_pbr(PartMaterial& material, Store& store, const scene::Appearance& appearance, const scene::Part& part);

}  // namespace pickscope::render
