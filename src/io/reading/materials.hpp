/// Diffuse colours and textures on a mesh's faces.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <pickscope/structure.hpp>
#include <span>

#include "io/reading/file_finder.hpp"
#include "io/reading/shapes.hpp"
#include "io/reading/source.hpp"

namespace pickscope::io {

struct Material {
    std::optional<std::array<float, 3>> color;  ///< Shown where there is no texture.
    std::filesystem::path texture;              ///< Empty if there is none.
    Vec2 offset{0, 0};                          ///< The texture is read at `uv * scale + offset`.
    Vec2 scale{1, 1};
    std::filesystem::path opacity_map;  ///< If set, it replaces the texture's alpha.

    [[nodiscard]] bool has_image() const { return !texture.empty() || !opacity_map.empty(); }
    bool operator==(const Material&) const = default;
};

/// The image that a file names, or an empty path and a warning.
std::filesystem::path find_texture(Source& source, FileFinder& finder, std::string_view name);

/// Shows materials on a mesh: as the quantity "texture" if any has one, else as the face colour "diffuse".
/// A structure shows one texture at a time, so several materials are packed into one, with the UVs "atlas_uv".
/// Where a texture is clear, the mesh has a hole.
void add_materials(Source& source, Structure& mesh, const FaceList& faces, const std::optional<Quantity>& uv,
                   std::span<const Material> materials, std::span<const std::uint32_t> material_of_face);

}  // namespace pickscope::io
