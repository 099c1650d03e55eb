#include "interact/look_through.hpp"

#include <algorithm>
#include <glm/trigonometric.hpp>

#include "geometry/projection.hpp"
#include "scene/framing.hpp"

namespace pickscope::interact {
namespace {

using geometry::to_glm;

/// The camera with its picture as large as fits, in the middle of an image of another shape.
Camera fitted(const Viewpoint& viewpoint, int width, int height) {
    Camera camera = viewpoint.camera;
    const geometry::Projection own(camera, viewpoint.width, viewpoint.height);
    const glm::dvec2 size(width, height);
    const double scale = std::min(size.x / own.width, size.y / own.height);
    const glm::dvec2 focal = scale * own.focal;
    const glm::dvec2 center = scale * (own.center - glm::dvec2(own.width, own.height) / 2.0) + size / 2.0 - 0.5;
    camera.fov = camera.ortho ? camera.fov : glm::degrees(2 * std::atan(size.y / 2 / focal.y));
    if (camera.ortho) camera.ortho = size.y / focal.y;
    if (camera.intrinsics) camera.intrinsics = Intrinsics{focal.x, focal.y, center.x, center.y, width, height};
    camera.near_clip = camera.far_clip = std::nullopt;
    return camera;
}

}  // namespace

LookThrough::~LookThrough() {
    try {
        show_again();
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): another thread removed it just now.
    }
}

void LookThrough::show_again() {
    if (hidden_ && hidden_->exists()) hidden_->set_visible(true);
    hidden_.reset();
}

void LookThrough::start(Structure camera, Navigator& navigator, View& view) {
    const std::vector<int> instances = camera.instances();
    viewpoint_ = camera.viewpoint(instances.empty() ? 0 : instances.front());
    applied_ = fitted(viewpoint_, view.width(), view.height());
    navigator.set_up_axis(scene::nearest_axis(viewpoint_.camera.up));
    view.set_camera(*applied_);
    show_again();
    if (camera.visible()) hidden_ = camera;
    camera.set_visible(false);
}

void LookThrough::update(Navigator& navigator, View& view) {
    const Camera now = view.camera();
    if (applied_ == now) {
        applied_ = fitted(viewpoint_, view.width(), view.height());
        if (applied_ != now) replace_camera(view, now, *applied_);
        return;
    }
    if (applied_ && now.intrinsics && now.intrinsics == applied_->intrinsics) navigator.drop_intrinsics();
    applied_.reset();
    const double away = glm::distance(to_glm(now.eye), to_glm(viewpoint_.camera.eye));
    if (hidden_ && (!hidden_->exists() || away > 3 * hidden_->frustum_size())) show_again();
}

}  // namespace pickscope::interact
