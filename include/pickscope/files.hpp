/// Reading and writing files. A writer replaces its file only once the new one is whole.
#pragma once

#include <filesystem>
#include <pickscope/camera.hpp>
#include <pickscope/look.hpp>
#include <pickscope/maps.hpp>
#include <pickscope/scene.hpp>
#include <pickscope/selection.hpp>
#include <string>
#include <vector>

namespace pickscope {

/// A new scene with a file's content. `docs/formats.md` lists the formats.
[[nodiscard]] PICKSCOPE_API Scene load(const std::filesystem::path& path, const LoadOptions& options = {});

/// Reads a PNG or JPEG, as for a `Texture`.
[[nodiscard]] PICKSCOPE_API Image load_image(const std::filesystem::path& path);

/// Reads an equirectangular Radiance `.hdr`, for an `Environment`.
[[nodiscard]] PICKSCOPE_API Panorama load_panorama(const std::filesystem::path& path);

/// Reads a matcap from one image, or from four in the order of `Matcap`. It is named after the first file.
[[nodiscard]] PICKSCOPE_API Matcap load_matcap(const std::vector<std::filesystem::path>& paths);

/// Writes PNG or JPEG, by the extension. JPEG has no alpha, so there the image is laid over white.
PICKSCOPE_API void save_image(const std::filesystem::path& path, const Image& image);

/// Writes a NumPy `.npz` with an array for each map that is not empty, and the structures' names as `structures`.
PICKSCOPE_API void save_maps(const std::filesystem::path& path, const Maps& maps);

/// The flat ids as 24-bit RGB, red the high byte. Throws `ErrorCode::limit` if one does not fit.
[[nodiscard]] PICKSCOPE_API Image id_image(const Maps& maps);

/// Viewpoints as versioned JSON, in a file or as text. Numbers survive the round trip exactly.
PICKSCOPE_API void save_views(const std::filesystem::path& path, const std::vector<Viewpoint>& views);
[[nodiscard]] PICKSCOPE_API std::vector<Viewpoint> load_views(const std::filesystem::path& path);
[[nodiscard]] PICKSCOPE_API std::string views_to_json(const std::vector<Viewpoint>& views);
[[nodiscard]] PICKSCOPE_API std::vector<Viewpoint> views_from_json(std::string_view text);

/// A hit as one line of JSON, as `pickscope pick` prints it. `asked` is the pixel that was asked for.
[[nodiscard]] PICKSCOPE_API std::string hit_to_json(Pixel asked, const std::optional<Hit>& hit);

/// A scene's structures and quantities as one line of JSON, as `pickscope info --json` prints it.
[[nodiscard]] PICKSCOPE_API std::string scene_to_json(const Scene& scene);

/// A selection as one line of JSON, as `Selection::save` writes it and `pickscope select` prints it.
[[nodiscard]] PICKSCOPE_API std::string selection_to_json(const Selection& selection);

}  // namespace pickscope
