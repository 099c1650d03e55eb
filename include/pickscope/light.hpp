/// What lights the structures that have a `Material`. The others keep their matcaps. Nothing casts a shadow.
#pragma once

#include <memory>
#include <optional>
#include <pickscope/structure.hpp>
#include <pickscope/types.hpp>
#include <vector>

namespace pickscope {

/// Parallel rays; rays from a point in all directions; rays from a point within a cone.
enum class LightKind : std::uint8_t { directional, point, spot };

/// A light without size, as in glTF's `KHR_lights_punctual`.
struct LightOptions {
    LightKind kind = LightKind::point;
    Vec3 position{0, 0, 0};    ///< Of a point or spot light.
    Vec3 direction{0, 0, -1};  ///< In which a directional or spot light shines. It need not have unit length.
    Color color{1, 1, 1};

    /// What arrives from a directional light, or from another at a distance of 1; it falls with the distance squared.
    /// A white matt surface that faces a light of pi is white.
    double intensity = 1;

    /// The distance at which a point or spot light has faded to nothing. Only pixels within it pay for the light.
    std::optional<double> range;

    /// A spot light fades between these angles from its direction, in degrees: 0 <= inner <= outer <= 90.
    double inner_angle = 0;
    double outer_angle = 45;

    bool operator==(const LightOptions&) const = default;
};

/// A handle to a light in a scene. Copies refer to the same light.
/// Once it is removed or its scene is gone, all but `exists` and `==` throw `ErrorCode::removed`.
class PICKSCOPE_API Light {
public:
    [[nodiscard]] bool exists() const;

    /// Setting an option outside its stated range throws `ErrorCode::invalid_argument`.
    [[nodiscard]] LightOptions options() const;
    void set_options(const LightOptions& options);

    /// Each changes that one of its options.
    void set_position(const Vec3& position);
    void set_direction(const Vec3& direction);

    /// The group in whose space its position and direction are given, and with which it is hidden. At first, none.
    [[nodiscard]] std::optional<Group> group() const;
    void set_group(const std::optional<Group>& group);

    /// Removes it from the scene.
    void remove();

    bool operator==(const Light&) const = default;

private:
    friend struct detail::Access;
    struct PICKSCOPE_HIDDEN Node;
    explicit Light(std::shared_ptr<Node> node) : node_(std::move(node)) {}
    std::shared_ptr<Node> node_;
};

/// Linear light from every direction, as an equirectangular picture: the zenith is its top row.
struct Panorama {
    int width = 0;
    int height = 0;
    std::vector<float> rgb;
};

/// The light that comes from far away. It is seen in surfaces, not behind them. Its zenith is the ground's normal.
struct Environment {
    /// Null for the built-in studio. It must not change afterwards. `load_panorama` reads one from a file.
    std::shared_ptr<const Panorama> panorama;

    /// Multiplies its light. Unset it is 1, except that the studio dims to 0.1 in a scene that has lights.
    std::optional<double> intensity;

    double rotation = 0;  ///< About the zenith, in degrees, anticlockwise from above.

    bool operator==(const Environment&) const = default;
};

}  // namespace pickscope
