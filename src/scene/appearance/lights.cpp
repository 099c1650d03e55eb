// A scene's lights and environment.
#include <algorithm>
#include <pickscope/detail/bindings.hpp>

#include "scene/checks.hpp"
#include "scene/enums.hpp"
#include "scene/nodes.hpp"

namespace pickscope {

using namespace scene;

namespace {

void check_light(const LightOptions& light) {
    check_enum("kind", light.kind);
    check_finite("position", geometry::to_glm(light.position));
    const glm::dvec3 direction = geometry::to_glm(light.direction);
    if (!geometry::finite(glm::normalize(direction))) {
        reject("direction: expected a finite one with a length, got ({}, {}, {})", direction.x, direction.y,
               direction.z);
    }
    check_color("color", light.color);
    check_not_negative("intensity", light.intensity);
    check_positive("range", light.range);
    if (!(light.inner_angle >= 0 && light.inner_angle <= light.outer_angle && light.outer_angle <= 90)) {
        reject("inner_angle and outer_angle: expected 0 <= inner <= outer <= 90 degrees, got {} and {}",
               light.inner_angle, light.outer_angle);
    }
}

void check_panorama(const Panorama& panorama) {
    if (panorama.width < 1 || panorama.height < 1 ||
        panorama.rgb.size() != std::size_t{3} * panorama.width * panorama.height) {
        reject("panorama: expected 3 numbers a pixel, got {} for {} x {} pixels", panorama.rgb.size(), panorama.width,
               panorama.height);
    }
    for (const float value : panorama.rgb) check_not_negative("panorama", value);
}

/// Setting what is set already is no change, so that nothing is drawn again.
template <class Change>
void change_light(const Light& light, const Change& change) {
    const Lock lock(light);
    LightOptions options = node_of(light).options;
    change(options);
    check_light(options);
    if (options == node_of(light).options) return;
    node_of(light).options = options;
    lock->touch();
}

}  // namespace

Light Scene::Node::insert_light(const LightOptions& options) {
    if (lights.size() == max_lights) fail(ErrorCode::limit, "a scene has at most {} lights", max_lights);
    lights.push_back(
        detail::Access::wrap<Light>(std::make_shared<LightNode>(LightNode{Member{weak_from_this()}, options})));
    touch();
    return lights.back();
}

Light Scene::add_light(const LightOptions& options) {
    check_light(options);
    return Lock(*this)->insert_light(options);
}

std::vector<Light> Scene::lights() const { return Lock(*this)->lights; }

Environment Scene::environment() const { return Lock(*this)->environment; }

void Scene::set_environment(const Environment& environment) {
    if (environment.intensity) check_not_negative("intensity", *environment.intensity);
    if (!std::isfinite(environment.rotation)) reject("rotation: expected a finite angle, got {}", environment.rotation);
    if (environment.panorama && environment.panorama != this->environment().panorama) {
        check_panorama(*environment.panorama);
    }
    const Lock lock(*this);
    if (lock->environment == environment) return;
    lock->environment = environment;
    lock->touch();
}

bool Light::exists() const { return scene::exists(node_.get()); }

LightOptions Light::options() const {
    const Lock lock(*this);
    return node_->options;
}

void Light::set_options(const LightOptions& options) {
    change_light(*this, [&](LightOptions& own) { own = options; });
}

void detail::update(Light& light, const std::function<void(LightOptions&)>& edit) { change_light(light, edit); }

void Light::set_position(const Vec3& position) {
    change_light(*this, [&](LightOptions& own) { own.position = position; });
}

void Light::set_direction(const Vec3& direction) {
    change_light(*this, [&](LightOptions& own) { own.direction = direction; });
}

std::optional<Group> Light::group() const {
    const Lock lock(*this);
    return node_->group && !node_of(*node_->group).removed ? node_->group : std::nullopt;
}

void Light::set_group(const std::optional<Group>& group) {
    const Lock lock(*this);
    if (group) static_cast<void>(lock.member("group", *group));
    node_->group = group;
    lock->touch();
}

void Light::remove() {
    const Lock lock(*this);
    node_->removed = true;
    std::erase(lock->lights, Light(*this));
    lock->touch();
}

}  // namespace pickscope
