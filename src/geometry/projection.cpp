// Checks cameras, converts them to and from matrices, and fits them to boxes.
#include "geometry/projection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <pickscope/error.hpp>

namespace pickscope::geometry {
namespace {

/// The share of the image's width or height that a fitted box takes.
constexpr double image_fill = 0.94;

[[noreturn]] void refuse(const std::string& message) { throw Error(ErrorCode::invalid_argument, message); }

void require_positive(const char* field, double value) {
    if (!(value > 0 && value < infinity)) {
        refuse(fmt::format("the camera's {} must be positive and finite, not {}", field, value));
    }
}

glm::dvec3 finite_vector(const char* field, const Vec3& v) {
    if (!finite(to_glm(v))) refuse(fmt::format("the camera's {} ({}, {}, {}) is not finite", field, v[0], v[1], v[2]));
    return to_glm(v);
}

double largest(const glm::dvec3& v) { return std::max({std::abs(v.x), std::abs(v.y), std::abs(v.z)}); }

/// Normalises a vector whose squared length may overflow or vanish.
glm::dvec3 unit(const glm::dvec3& v) { return glm::normalize(v / largest(v)); }

/// The camera's right, down and forward axes.
glm::dmat3 axes_of(const Camera& camera) {
    const glm::dvec3 sight = finite_vector("target", camera.target) - finite_vector("eye", camera.eye);
    const glm::dvec3 up = finite_vector("up", camera.up);
    if (largest(sight) == 0) refuse("the camera's eye and target are the same point");
    if (!finite(sight)) refuse("the camera's eye and target are too far apart");
    if (largest(up) == 0) refuse("the camera's up is the zero vector");

    const glm::dvec3 forward = unit(sight);
    glm::dvec3 right = glm::cross(forward, unit(up));
    if (glm::length(right) < 1e-9) {
        // As if the camera had tilted from the front until it looked straight down or up.
        const bool along_y = std::abs(forward.y) > 0.9;
        right = glm::cross(forward, along_y ? glm::dvec3(0, 0, forward.y) : glm::dvec3(0, 1, 0));
    }
    const glm::dvec3 down = glm::normalize(glm::cross(forward, right));
    return {glm::cross(down, forward), down, forward};
}

void check(const Intrinsics& intrinsics) {
    require_positive("intrinsics.fx", intrinsics.fx);
    require_positive("intrinsics.fy", intrinsics.fy);
    require_positive("intrinsics.width", intrinsics.width);
    require_positive("intrinsics.height", intrinsics.height);
    if (!std::isfinite(intrinsics.cx) || !std::isfinite(intrinsics.cy)) {
        refuse(fmt::format("the camera's intrinsics.cx and intrinsics.cy must be finite, not {} and {}", intrinsics.cx,
                           intrinsics.cy));
    }
}

void set_lens(Projection& projection, const Camera& camera) {
    const glm::dvec2 size(projection.width, projection.height);
    projection.center = size / 2.0;
    if (camera.ortho && camera.intrinsics) refuse("a camera cannot have both ortho and intrinsics");
    if (camera.ortho) {
        require_positive("ortho", *camera.ortho);
        projection.orthographic = true;
        projection.focal = glm::dvec2(size.y / *camera.ortho);
    } else if (const auto& lens = camera.intrinsics) {
        check(*lens);
        const glm::dvec2 scale = size / glm::dvec2(lens->width, lens->height);
        projection.focal = scale * glm::dvec2(lens->fx, lens->fy);
        projection.center = scale * (glm::dvec2(lens->cx, lens->cy) + 0.5);
    } else {
        if (!(camera.fov > 0 && camera.fov < 180)) {
            refuse(fmt::format("the camera's fov must lie between 0 and 180 degrees, not {}", camera.fov));
        }
        projection.focal = glm::dvec2(size.y / 2 / std::tan(camera.fov * std::numbers::pi / 360));
    }
}

void set_clip_planes(Projection& projection, const Camera& camera) {
    projection.near_clip = camera.near_clip.value_or(0);
    projection.far_clip = camera.far_clip.value_or(infinity);
    if (!(projection.near_clip >= 0 && projection.near_clip < infinity)) {
        refuse(fmt::format("the camera's near_clip must be finite and not negative, not {}", projection.near_clip));
    }
    if (!(projection.far_clip > projection.near_clip)) {
        refuse(fmt::format("the camera's far_clip must be greater than its near_clip of {}, not {}",
                           projection.near_clip, projection.far_clip));
    }
}

/// A box that has a size to frame: one too small to tell from a point becomes a unit cube around it.
Box frameable(const Box& box) {
    const double resolution = 1e-14 * largest(box.center());
    return largest(box.max - box.min) > resolution ? box : box.grown(std::max(0.5, 1e4 * resolution));
}

void require_rigid(const Mat4& camera_from_world) {
    const glm::dmat4 m = to_glm(camera_from_world);
    bool rigid = finite(m[3]) && !mirrors(m) && camera_from_world[3] == identity[3];
    for (int i = 0; i < 3; ++i) {
        // The tolerance admits a rotation that was printed with three decimals.
        for (int j = 0; j <= i; ++j) rigid = rigid && std::abs(glm::dot(m[i], m[j]) - (i == j ? 1 : 0)) < 3e-3;
    }
    if (!rigid) refuse("camera_from_world must be a finite rotation and translation, with a last row of 0, 0, 0, 1");
}

}  // namespace

Projection::Projection(const Camera& camera, int image_width, int image_height)
    : eye(to_glm(camera.eye)), world_from_view(axes_of(camera)), width(image_width), height(image_height) {
    if (width < 1 || height < 1) {
        refuse(fmt::format("the image's width and height must be at least 1, not {} and {}", width, height));
    }
    set_lens(*this, camera);
    set_clip_planes(*this, camera);
}

Camera fit_camera(const Camera& camera, const Box& box, int width, int height) {
    const Projection projection(camera, width, height);
    if (box.empty()) return camera;
    const Box framed = frameable(box);
    const glm::dvec3 center = framed.center();
    const glm::dvec2 half_image = glm::dvec2(width, height) / 2.0;

    // The box's centre goes to the image's centre, which is off the view axis if the principal point is.
    const glm::dvec2 aim = (half_image - projection.center) / projection.focal;

    // `reach` is how far out a corner lies, in half images, at depth 1 or at the present orthographic height.
    double widest = 0;
    double depth = 0;
    for (int i = 0; i < 8; ++i) {
        const glm::dvec3 corner = (framed.corner(i) - center) * projection.world_from_view;
        const glm::dvec2 out = glm::abs(glm::dvec2(corner) - aim * corner.z) * projection.focal / half_image;
        const double reach = std::max(out.x, out.y) / image_fill;
        widest = std::max(widest, reach);
        depth = std::max(depth, std::max(reach, 0.05 * framed.diagonal()) - corner.z);
    }

    Camera fitted = camera;
    if (camera.ortho) {
        // Far enough that turning about the target never puts part of the box behind the eye.
        depth = 2 * framed.diagonal();
        const double needed = widest * *camera.ortho;
        fitted.ortho = needed > 1e-9 * framed.diagonal() ? needed : framed.diagonal();
    }
    const glm::dvec3 target = center - projection.world_from_view * glm::dvec3(aim * depth, 0);
    fitted.target = to_public(target);
    fitted.eye = to_public(target - depth * projection.world_from_view[2]);
    return fitted;
}

Camera default_camera(const Box& box, int width, int height) {
    // The allowance takes in the radii of points and curves that lie in a plane.
    const glm::dvec3 size = box.empty() ? glm::dvec3(1) : box.max - box.min;
    const double flat = 0.04 * largest(size);

    Camera camera{.eye = {1.1, 0.8, 3}};
    if (size.z <= flat) {
        camera.eye = {0, 0, 1};
    } else if (size.x <= flat) {
        camera.eye = {1, 0, 0};
    } else if (size.y <= flat) {
        camera.eye = {0, 1, 0};
        camera.up = {0, 0, -1};
    }
    return fit_camera(camera, box, width, height);
}

}  // namespace pickscope::geometry

namespace pickscope {

using geometry::Projection;
using geometry::to_glm;
using geometry::to_public;

Camera Camera::from_opencv(const Intrinsics& intrinsics, const Mat4& camera_from_world) {
    geometry::check(intrinsics);
    geometry::require_rigid(camera_from_world);

    // The true inverse, not the transpose, keeps the eye in place when the rotation was rounded.
    const glm::dmat4 pose = to_glm(camera_from_world);
    const glm::dmat3 world_from_camera = glm::inverse(glm::dmat3(pose));
    const glm::dvec3 eye = world_from_camera * -glm::dvec3(pose[3]);

    // Far from the origin, a target one unit away would round the direction.
    const double target_depth = std::max(1.0, 1e-5 * geometry::largest(eye));
    return {.eye = to_public(eye),
            .target = to_public(eye + target_depth * world_from_camera[2]),
            .up = to_public(-world_from_camera[1]),
            .intrinsics = intrinsics};
}

Mat4 Camera::camera_from_world() const {
    const glm::dmat3 axes = geometry::axes_of(*this);
    Mat4 pose = identity;
    for (int i = 0; i < 3; ++i) pose[i] = {axes[i].x, axes[i].y, axes[i].z, -glm::dot(axes[i], to_glm(eye))};
    return pose;
}

Vec3 Viewpoint::project(const Vec3& position) const {
    const Projection projection(camera, width, height);
    const glm::dvec3 view = projection.to_view(to_glm(position));
    return to_public(glm::dvec3(projection.to_pixel(view), view.z));
}

Vec3 Viewpoint::unproject(double x, double y, double depth) const {
    return to_public(Projection(camera, width, height).ray({x, y}).at(depth));
}

Ray Viewpoint::ray(int x, int y) const {
    const geometry::Line line = Projection(camera, width, height).ray({x + 0.5, y + 0.5});
    return {to_public(line.origin), to_public(glm::normalize(line.direction))};
}

}  // namespace pickscope
