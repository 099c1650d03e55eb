/// Key frames that move groups and blend morph targets, as in glTF 2.0.
#pragma once

#include <memory>
#include <optional>
#include <pickscope/array.hpp>
#include <pickscope/structure.hpp>
#include <string>
#include <variant>

namespace pickscope {

/// What a channel sets: a part of a group's transform, as in `Group::set_trs`, or a structure's morph weights.
enum class Property : std::uint8_t { translation, rotation, scale, weights };

/// How a channel's value runs from one key to the next.
enum class Interpolation : std::uint8_t {
    step,    ///< A key holds until the next.
    linear,  ///< Rotations turn evenly, the short way round.
    cubic,   ///< A Hermite spline. Each key has three rows: the slope before it, its value, and the slope after it.
};

/// The keys of one property. The first also holds before its time, and the last after.
struct Channel {
    std::variant<Group, Structure> target;
    Property property = Property::translation;
    Array times;   ///< In seconds: one column, at least one row, never falling.
    Array values;  ///< A row for each key: 3 columns, 4 for a rotation, or one for each morph target.
    Interpolation interpolation = Interpolation::linear;
};

/// A handle to a clip in a scene. Copies refer to the same animation.
/// Once it is removed or its scene is gone, all but `exists`, `name` and `==` throw `ErrorCode::removed`.
class PICKSCOPE_API Animation {
public:
    [[nodiscard]] bool exists() const;
    [[nodiscard]] std::string name() const;

    /// The time of its last key, in seconds.
    [[nodiscard]] double duration() const;

    /// The moment that it shows, clamped to 0 to `duration()`. Unset, as at first, it leaves its targets at rest.
    /// Any number may have a time; where two set one property, the later call wins. Removed targets are passed over.
    [[nodiscard]] std::optional<double> time() const;
    void set_time(std::optional<double> seconds);

    /// Removes it, and leaves its targets at rest.
    void remove();

    bool operator==(const Animation&) const = default;

private:
    friend struct detail::Access;
    struct PICKSCOPE_HIDDEN Node;
    explicit Animation(std::shared_ptr<Node> node) : node_(std::move(node)) {}
    std::shared_ptr<Node> node_;
};

}  // namespace pickscope
