#include "interact/navigator.hpp"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>
#include <numbers>
#include <pickscope/detail/bindings.hpp>

#include "geometry/projection.hpp"
#include "interact/clock.hpp"
#include "scene/framing.hpp"
#include "scene/snapshot.hpp"

namespace pickscope::interact {
namespace {

using geometry::to_glm;
using geometry::to_public;
using glm::dvec3;

constexpr double flight_seconds = 0.3;
constexpr double pi = std::numbers::pi;

/// A camera's place, as the numbers that navigation changes.
struct Pose {
    explicit Pose(const Camera& camera)
        : axes(geometry::Projection(camera, 1, 1).world_from_view),
          target(to_glm(camera.target)),
          distance(glm::distance(to_glm(camera.eye), target)) {}

    [[nodiscard]] dvec3 right() const { return axes[0]; }
    [[nodiscard]] dvec3 up() const { return -axes[1]; }
    [[nodiscard]] dvec3 forward() const { return axes[2]; }
    [[nodiscard]] dvec3 eye() const { return target - distance * forward(); }

    void rotate(double angle, const dvec3& axis) { axes = glm::mat3_cast(glm::angleAxis(angle, axis)) * axes; }

    /// Looks along a direction with no roll about `axis`. Straight along the axis, `right` stays as near as it can.
    void aim(const dvec3& direction, const dvec3& axis) {
        const dvec3 ahead = glm::normalize(direction);
        dvec3 side = glm::cross(ahead, axis);
        if (glm::length(side) < 1e-6) side = right() - glm::dot(right(), ahead) * ahead;
        if (glm::length(side) < 1e-6) side = up();
        side = glm::normalize(side);
        axes = {side, glm::cross(ahead, side), ahead};
    }

    /// The camera in this pose. Its `up` is `axis` wherever that gives the same picture.
    [[nodiscard]] Camera onto(Camera camera, const Vec3& axis) const {
        const bool level = std::abs(glm::dot(right(), to_glm(axis))) < 1e-9 && glm::dot(up(), to_glm(axis)) > 1e-3;
        camera.eye = to_public(eye());
        camera.target = to_public(target);
        camera.up = level ? axis : to_public(up());
        return camera;
    }

    glm::dmat3 axes;
    dvec3 target;
    double distance;
};

/// The height that a perspective camera sees at a distance of 1.
double opening(const Camera& camera) { return 2 * std::tan(glm::radians(camera.fov) / 2); }

geometry::Box scene_box(const View& view) { return scene::snapshot(view.scene())->bounds; }

bool is_world_axis(const Vec3& v) { return std::ranges::count(v, 0.0) == 2; }

}  // namespace

bool replace_camera(View& view, const Camera& expected, const Camera& camera) {
    bool replaced = false;
    detail::update(view, [&](Camera& own) {
        replaced = own == expected;
        if (replaced) own = camera;
    });
    return replaced;
}

Navigator::Navigator(const View& view) : view_(view) { current(); }

Camera Navigator::current() {
    Camera camera = view_.camera();
    if (camera != applied_) {
        flight_.reset();
        const bool new_up = !applied_ || camera.up != applied_->up;
        if (new_up && is_world_axis(camera.up)) up_axis_ = to_public(glm::normalize(to_glm(camera.up)));
        applied_ = camera;
    }
    return camera;
}

void Navigator::apply(Camera camera) {
    // An orthographic eye has no effect but to cut off what is behind it, so it stays outside the scene.
    const geometry::Box box = scene_box(view_);
    if (camera.ortho && !box.empty()) {
        Pose pose(camera);
        pose.distance = std::max(pose.distance, glm::distance(pose.target, box.center()) + box.diagonal());
        camera.eye = to_public(pose.eye());
    }
    if (!replace_camera(view_, *applied_, camera)) return;
    applied_ = camera;

    // The ground follows the camera's `up` unless told otherwise, and must not tip when the camera does.
    detail::update(view_, [&](Look& look) {
        if (look.ground_up != held_ground_) return;
        look.ground_up = held_ground_ = camera.up == up_axis_ ? std::nullopt : std::optional(up_axis_);
    });
}

void Navigator::move_to(const Camera& camera) {
    flight_.reset();
    apply(camera);
}

void Navigator::fly_to(const Camera& camera) {
    const Camera from = current();
    flight_ = {from, camera, now()};
}

bool Navigator::update() {
    // A camera that was never placed would follow the scene's bounds, and jump whenever something is hidden or moved.
    if (!scene_box(view_).empty()) detail::update(view_, [](Camera&) {});
    current();
    if (!flight_) return false;

    const auto [from, to, start] = *flight_;
    const double time = (now() - start) / flight_seconds;
    if (time >= 1) {
        move_to(to);
        return true;
    }
    const double t = time * time * (3 - 2 * time);
    const auto between = [t](double a, double b) { return a * std::pow(b / a, t); };
    Pose pose(from);
    const Pose end(to);
    pose.axes = glm::mat3_cast(glm::slerp(glm::quat_cast(pose.axes), glm::quat_cast(end.axes), t));
    pose.target = glm::mix(pose.target, end.target, t);
    pose.distance = between(pose.distance, end.distance);
    Camera camera = pose.onto(to, up_axis_);
    if (from.ortho && to.ortho) camera.ortho = between(*from.ortho, *to.ortho);
    apply(camera);
    return true;
}

void Navigator::turn(Navigation navigation, const Vec2& shift) {
    const Camera camera = current();
    Pose pose(camera);
    if (navigation == Navigation::planar) return pan(shift, camera.target);

    const bool head = navigation == Navigation::first_person;
    const double per_pixel = (head ? 0.5 : 1.25) * pi / view_.height();
    const dvec3 eye = pose.eye();
    if (navigation == Navigation::free) {
        pose.rotate(-per_pixel * shift[0], pose.up());
        pose.rotate(-per_pixel * shift[1], pose.right());
    } else {
        const dvec3 axis = to_glm(up_axis_);
        pose.aim(pose.forward(), axis);
        const double pitch = std::atan2(glm::dot(pose.forward(), axis), glm::dot(pose.up(), axis));
        pose.rotate(-per_pixel * shift[0], axis);
        pose.rotate(std::clamp(pitch - per_pixel * shift[1], -pi / 2, pi / 2) - pitch, pose.right());
    }
    if (head) pose.target = eye + pose.distance * pose.forward();
    move_to(pose.onto(camera, up_axis_));
}

void Navigator::pan(const Vec2& shift, const Vec3& grabbed) {
    Camera camera = current();
    const geometry::Projection lens(camera, view_.width(), view_.height());
    const double depth = lens.to_view(to_glm(grabbed)).z;
    const dvec3 offset = lens.ray({0, 0}).at(depth) - lens.ray({shift[0], shift[1]}).at(depth);
    camera.eye = to_public(to_glm(camera.eye) + offset);
    camera.target = to_public(to_glm(camera.target) + offset);
    move_to(camera);
}

void Navigator::zoom(double factor, const Vec3& toward) {
    Camera camera = current();
    Pose pose(camera);
    const double extent = camera.ortho.value_or(pose.distance) / factor;
    const double size = scene_box(view_).empty() ? 1 : scene_box(view_).diagonal();
    const double least = std::max(1e-7 * size, 1e-11 * glm::length(pose.target));
    if (factor > 1 ? extent < least : size > 0 && extent > 1e4 * size) return;

    const dvec3 offset = (to_glm(toward) - pose.target) * (1 - 1 / factor);
    pose.target += offset;
    (camera.ortho ? *camera.ortho : pose.distance) = extent;
    camera.eye = to_public(pose.eye());
    camera.target = to_public(pose.target);
    move_to(camera);
}

void Navigator::walk(const Vec3& step) {
    const Camera camera = current();
    Pose pose(camera);
    const double size = std::max(scene_box(view_).diagonal(), 1e-3 * pose.distance);
    pose.target += size * (step[0] * pose.right() + step[1] * to_glm(up_axis_) + step[2] * pose.forward());
    move_to(pose.onto(camera, up_axis_));
}

Vec3 Navigator::point_under(const Vec2& pixel, PickMethod method) {
    const Viewpoint viewpoint = view_.viewpoint();
    const std::optional<Hit> hit = view_.pick(pixel[0], pixel[1], {.radius = 2, .method = method});
    return viewpoint.unproject(pixel[0] + 0.5, pixel[1] + 0.5, hit ? hit->depth : Pose(viewpoint.camera).distance);
}

void Navigator::center_on(const Vec3& point, Navigation navigation) {
    const Camera camera = current();
    Pose pose(camera);
    const dvec3 sight = to_glm(point) - pose.eye();
    if (navigation == Navigation::planar || camera.ortho) {
        pose.distance = glm::dot(sight, pose.forward());
    } else {
        pose.aim(sight, navigation == Navigation::free ? pose.up() : to_glm(up_axis_));
        pose.distance = glm::length(sight);
    }
    pose.target = to_glm(point);
    if (pose.distance > 0) fly_to(pose.onto(camera, up_axis_));
}

void Navigator::frame(const Bounds& bounds, double share, const std::optional<Vec3>& from) {
    Camera camera = current();
    if (from) {
        Pose pose(camera);
        pose.aim(-to_glm(*from), to_glm(up_axis_));
        camera = pose.onto(camera, up_axis_);
    }
    const int width = camera.intrinsics ? view_.width() : std::max(static_cast<int>(share * view_.width()), 1);
    const geometry::Box box{to_glm(bounds.min), to_glm(bounds.max)};
    const auto all = scene::snapshot(view_.scene());
    fly_to(box.min == all->bounds.min && box.max == all->bounds.max
               ? scene::frame_scene(*all, camera, width, view_.height())
               : geometry::fit_camera(camera, box, width, view_.height()));
}

void Navigator::look_from(const Vec3& direction) {
    const Camera camera = current();
    const dvec3 axis = to_glm(up_axis_);
    Pose pose(camera);
    // From above or below, the next world axis runs to the right, whatever the view was before.
    pose.axes[0] = axis.x != 0 ? dvec3(0, 1, 0) : dvec3(1, 0, 0);
    pose.aim(-to_glm(direction), axis);
    fly_to(pose.onto(camera, up_axis_));
}

void Navigator::set_up_axis(const Vec3& axis) {
    const Camera camera = current();
    Pose pose(camera);
    pose.axes = glm::mat3_cast(glm::dquat(to_glm(up_axis_), to_glm(axis))) * pose.axes;
    pose.aim(pose.forward(), to_glm(axis));
    up_axis_ = axis;
    fly_to(pose.onto(camera, up_axis_));
}

void Navigator::set_orthographic(bool orthographic) {
    Camera camera = current();
    if (orthographic == camera.ortho.has_value()) return;
    Pose pose(camera);
    if (camera.ortho) pose.distance = *camera.ortho / opening(camera);
    camera.eye = to_public(pose.eye());
    camera.ortho = orthographic ? std::optional(pose.distance * opening(camera)) : std::nullopt;
    camera.intrinsics.reset();
    move_to(camera);
}

void Navigator::drop_intrinsics() {
    Camera camera = current();
    camera.intrinsics.reset();
    if (flight_) flight_->to.intrinsics.reset();
    if (replace_camera(view_, *applied_, camera)) applied_ = camera;
}

}  // namespace pickscope::interact
