#pragma once

#include <optional>
#include <pickscope/types.hpp>
#include <string>
#include <vector>

namespace pickscope {

/// A ready set of the settings in `Look`.
enum class Style : std::uint8_t {
    standard,  ///< The defaults of `Look`. The command and Python spell it "default".
    plain,     ///< One matcap on a flat background: no ambient occlusion, ground, anti-aliasing or colour bar.
};

/// How what is not opaque is blended. Neither way depends on the order of adding.
enum class Transparency : std::uint8_t {
    peel,    ///< Exact: layers are peeled front to back, up to eight in a geometry pass.
    single,  ///< One pass. The layers hide as much as they should, but all have the colour of the nearest.
};

/// A plane under the scene's bounds. It is not drawn from below, and is never a hit.
enum class Ground : std::uint8_t {
    none,
    tile,
    shadow,      ///< Only the soft shadow that the scene casts on it.
    reflection,  ///< Tiles that mirror the scene.
};

/// How light brighter than white is brought into the image.
enum class ToneMap : std::uint8_t {
    clip,    ///< Each channel stops at 1.
    soft,    ///< It fades toward white and keeps its hue. Colours that fit are unchanged.
    filmic,  ///< An S-shaped curve over the whole range, with more contrast.
};

/// The settings of a view that change its picture. None of them changes a pick or a map.
struct PICKSCOPE_API Look {
    Color background{1, 1, 1, 1};  ///< With an alpha of 0 the image is transparent around the scene.

    Transparency transparency = Transparency::peel;
    int max_layers = 16;  ///< Peeling stops when no pixel is left, or after so many layers: 1 to 1,024.

    double occlusion = 1;                    ///< The intensity of ambient occlusion; 0 turns it off.
    std::optional<double> occlusion_radius;  ///< In world units. Unset, it follows the scene's size.
    double occlusion_bias = 0.15;            ///< Only what rises more steeply than this sine occludes: 0 up to 1.
    int occlusion_samples = 32;              ///< Of the hemisphere, shared by each 2x2 pixels: 1 to 128.

    /// The intensity of eye-dome lighting, which gives shape to points and curves too thin to shade; 0 turns it off.
    double eye_dome = 1;

    Ground ground = Ground::shadow;
    std::optional<Vec3> ground_up;  ///< The ground's normal. Unset, the world axis nearest to the camera's `up`.

    /// Supersampling: a finished picture is the mean of so many samples of each pixel, 1 to 256. A window shows the
    /// first at once, and adds the others while the view rests.
    int samples = 8;
    bool edge_filter = true;  ///< Whether a cheap filter smooths the edges of a picture that has only one sample.

    /// Lit surfaces are multiplied by `exposure` in linear light, then tone-mapped. A surface that shows a colour map
    /// is not, so that it matches its colour bar.
    double exposure = 1;
    ToneMap tone_map = ToneMap::soft;

    /// Whether a pixel skips the lights that cannot reach its tile. It changes only the time that a picture takes.
    bool light_culling = true;

    bool color_bar = true;  ///< Whether `View::render` adds a colour bar for the scalars that are shown.

    /// The settings of a style.
    [[nodiscard]] static Look of(Style style);

    bool operator==(const Look&) const = default;
};

/// A material given as pictures of a lit ball, which are looked up by a surface's normal.
///
/// One image gives every surface its colours. Four are the ball painted pure red, green, blue and black; a surface of
/// linear colour (r, g, b) then shows them blended by r, g, b and 1 - r - g - b. All have one size.
struct Matcap {
    std::string name;
    std::vector<Image> images;
};

/// The built-in matcaps: clay, wax, candy and flat take the surface's colour; mud, ceramic, jade and normal do not.
[[nodiscard]] PICKSCOPE_API std::vector<std::string> matcap_names();
[[nodiscard]] PICKSCOPE_API Matcap matcap(std::string_view name);

}  // namespace pickscope
