#pragma once

#include <memory>
#include <pickscope/types.hpp>

namespace pickscope {

/// A handle to a plane that cuts the scene. The side that its normal points to is kept; the rest is neither drawn nor
/// picked. Cuts are open: the inside of a cut mesh, sphere or tube shows as a back face. For cells, see `CutMode`.
/// Once it is removed or its scene is gone, all but `exists` and `==` throw `ErrorCode::removed`.
class PICKSCOPE_API SlicePlane {
public:
    [[nodiscard]] bool exists() const;

    /// Any point of the plane, in the world.
    [[nodiscard]] Vec3 point() const;
    void set_point(const Vec3& point);

    /// Of unit length.
    [[nodiscard]] Vec3 normal() const;
    void set_normal(const Vec3& normal);

    /// Whether it cuts. At first it does.
    [[nodiscard]] bool enabled() const;
    void set_enabled(bool enabled);

    /// Removes it from the scene.
    void remove();

    bool operator==(const SlicePlane&) const = default;

private:
    friend struct detail::Access;
    struct PICKSCOPE_HIDDEN Node;
    explicit SlicePlane(std::shared_ptr<Node> node) : node_(std::move(node)) {}
    std::shared_ptr<Node> node_;
};

}  // namespace pickscope
