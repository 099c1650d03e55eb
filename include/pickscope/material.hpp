/// Physically based materials: the metallic-roughness model of glTF 2.0.
#pragma once

#include <memory>
#include <optional>
#include <pickscope/quantity.hpp>
#include <pickscope/types.hpp>
#include <string>

namespace pickscope {

/// What a texture shows outside 0 to 1.
enum class Wrap : std::uint8_t { repeat, clamp, mirror };

/// Whether a texture gives its nearest texel, or blends those around.
enum class Filter : std::uint8_t { nearest, linear };

/// An image, and how it is laid on a surface.
struct Texture {
    /// Null if there is no texture. Textures that share an image share its memory, on the device too, so it must not
    /// change afterwards. No side is longer than 16,384.
    std::shared_ptr<const Image> image;

    int uv_set = 0;       ///< 0 or 1: which of `MaterialInputs` it follows.
    bool v_down = false;  ///< Whether the image's top row lies at v = 0, as in glTF, and not at v = 1.

    /// A UV is scaled, turned by `rotation` radians from the v axis toward the u axis, then offset, as in glTF's
    /// `KHR_texture_transform`.
    Vec2 scale{1, 1};
    double rotation = 0;
    Vec2 offset{0, 0};

    Wrap wrap_u = Wrap::repeat;
    Wrap wrap_v = Wrap::repeat;
    Filter magnify = Filter::linear;                ///< Between texels that are larger than a pixel,
    Filter minify = Filter::linear;                 ///< and smaller.
    std::optional<Filter> mipmap = Filter::linear;  ///< Between mip levels. Unset, only the image itself is read.

    bool operator==(const Texture&) const = default;
};

/// What a material does with the alpha of its base colour.
enum class AlphaMode : std::uint8_t {
    opaque,  ///< It is ignored.
    mask,    ///< Where it is below the cutoff, a mesh has a hole, through which picks and rays pass.
    blend,   ///< It is the surface's opacity.
};

/// How a surface answers the scene's lights and environment. Each factor multiplies its texture in linear light.
struct Material {
    std::string name;

    Color base_color{1, 1, 1, 1};  ///< In sRGB, like every `Color`.
    double metallic = 0;           ///< From 0 to 1.
    double roughness = 0.5;        ///< From 0 to 1.
    Color emissive{0, 0, 0, 1};
    double emissive_strength = 1;
    double normal_scale = 1;        ///< Multiplies the x and y of the normal texture.
    double occlusion_strength = 1;  ///< From 0 to 1.

    Texture base_color_texture;          ///< sRGB and alpha.
    Texture metallic_roughness_texture;  ///< Roughness in green and metallic in blue, both linear.
    Texture normal_texture;              ///< Red points to the image's right, green to its top, blue outward.
    Texture occlusion_texture;           ///< In red: the share of the environment's light that arrives.
    Texture emissive_texture;            ///< sRGB.

    AlphaMode alpha_mode = AlphaMode::opaque;
    double alpha_cutoff = 0.5;

    bool unlit = false;  ///< Show the base colour as it is, with no light, exposure or tone map.

    bool operator==(const Material&) const = default;
};

/// The quantities of a structure that its material reads. They need not be visible.
struct MaterialInputs {
    /// UV sets 0 and 1. A texture whose set is missing is left out.
    std::optional<Quantity> uv0;
    std::optional<Quantity> uv1;

    /// A colour on the vertices, corners, faces, points or nodes, which multiplies the base colour and its alpha.
    std::optional<Quantity> colors;

    bool operator==(const MaterialInputs&) const = default;
};

}  // namespace pickscope
