#pragma once

#include <optional>
#include <pickscope/types.hpp>
#include <string>

namespace pickscope {

/// A pinhole calibration in OpenCV's convention: integer coordinates are pixel centres. There is no distortion.
/// In a view of another size than `width` x `height`, it is scaled with the image.
struct Intrinsics {
    double fx = 0;
    double fy = 0;
    double cx = 0;
    double cy = 0;
    int width = 0;
    int height = 0;

    bool operator==(const Intrinsics&) const = default;
};

/// Where a view looks from, and through what lens. Nothing behind the eye is seen, in any projection.
struct PICKSCOPE_API Camera {
    Vec3 eye{0, 0, 1};
    Vec3 target{0, 0, 0};
    Vec3 up{0, 1, 0};                      ///< If it lies along the line of sight, a world axis stands in.
    double fov = 45;                       ///< Vertical, in degrees.
    std::optional<double> ortho;           ///< If set, the view is orthographic and this many world units high.
    std::optional<Intrinsics> intrinsics;  ///< If set, it replaces `fov`. It cannot be combined with `ortho`.
    std::optional<double> near_clip;       ///< Depth along the view axis. Unset, nothing in the scene is clipped.
    std::optional<double> far_clip;

    /// A calibrated camera. `camera_from_world` is OpenCV's [R | t]: x right, y down, z forward.
    [[nodiscard]] static Camera from_opencv(const Intrinsics& intrinsics, const Mat4& camera_from_world);

    /// The pose as OpenCV's [R | t].
    [[nodiscard]] Mat4 camera_from_world() const;

    bool operator==(const Camera&) const = default;
};

/// A camera with its image size: all that is needed to get the same picture again.
struct PICKSCOPE_API Viewpoint {
    std::string name;
    Camera camera;
    int width = 1280;
    int height = 720;

    /// A world point as (x, y, depth). x and y are continuous: the centre of pixel (0, 0) is (0.5, 0.5).
    /// Depth is along the view axis; where it is not positive the point is behind the eye and x and y mean nothing.
    [[nodiscard]] Vec3 project(const Vec3& position) const;

    /// The inverse of `project`.
    [[nodiscard]] Vec3 unproject(double x, double y, double depth) const;

    /// The ray through the centre of a pixel, with a unit direction.
    [[nodiscard]] Ray ray(int x, int y) const;

    bool operator==(const Viewpoint&) const = default;
};

}  // namespace pickscope
