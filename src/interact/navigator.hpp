#pragma once

#include <pickscope/viewer.hpp>

namespace pickscope::interact {

/// Sets a view's camera, unless it is no longer `expected` because another thread has moved it. Says whether it did.
bool replace_camera(View& view, const Camera& expected, const Camera& camera);

/// Moves a view's camera. Shifts are in the view's pixels, x right and y down. Code may move the camera too, at any
/// time: that ends a flight, and a new `up` along a world axis becomes the up axis.
class Navigator {
public:
    explicit Navigator(const View& view);

    /// Advances a flight, and says whether there is one.
    bool update();

    /// Turns as a drag by so many pixels does.
    void turn(Navigation navigation, const Vec2& shift);

    /// Slides the camera so that a point follows the cursor.
    void pan(const Vec2& shift, const Vec3& grabbed);

    /// Moves toward a point, which keeps its pixel. A factor of 2 doubles the size of things.
    void zoom(double factor, const Vec3& toward);

    /// Moves right, up and forward, in units of the scene's size.
    void walk(const Vec3& step);

    /// The surface under a pixel or, with none, the point there at the target's depth.
    [[nodiscard]] Vec3 point_under(const Vec2& pixel, PickMethod method);

    /// Makes a point the target: turns toward it, or in the planar mode slides over it.
    void center_on(const Vec3& point, Navigation navigation);

    /// Fits a box, or for the scene's own box what it draws, into the middle `share` of the width.
    /// With `from`, it looks from that direction.
    void frame(const Bounds& bounds, double share, const std::optional<Vec3>& from = {});

    /// Looks at the target from a direction, upright.
    void look_from(const Vec3& direction);

    void fly_to(const Camera& camera);

    [[nodiscard]] Vec3 up_axis() const { return up_axis_; }

    /// Turns the camera with the axis, so that the view is as far above the horizon as before.
    void set_up_axis(const Vec3& axis);

    /// Keeps the size of things at the target.
    void set_orthographic(bool orthographic);

    /// Gives the camera an ordinary lens. A flight goes on with it.
    void drop_intrinsics();

private:
    struct Flight {
        Camera from;
        Camera to;
        double start = 0;
    };

    /// The view's camera, after taking note of what others did to it.
    Camera current();

    /// Sets a camera that was worked out from `current`. If code has moved the camera since, that move wins.
    void apply(Camera camera);

    /// Ends a flight where it is, and applies a camera.
    void move_to(const Camera& camera);

    View view_;
    std::optional<Camera> applied_;
    Vec3 up_axis_{0, 1, 0};
    std::optional<Vec3> held_ground_;  ///< The `Look::ground_up` that was set here.
    std::optional<Flight> flight_;
};

}  // namespace pickscope::interact
