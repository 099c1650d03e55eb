// Moves the lights and the environment to view space, lays out the lights slot (see lists.glsl), and dispatches
// cull_lights.comp.
#include "render/lights/lights.hpp"

#include <glm/trigonometric.hpp>

#include "geometry/srgb.hpp"
#include "render/lights/params.hpp"

namespace pickscope::render {
namespace {

#include "spirv/cull_lights_comp.inc"

struct LightsState {
    gpu::BufferPtr buffer;  ///< What the lights slot holds.
};

/// The most lights in a tile's list. A tile that more lights reach is lit by all of the scene's.
constexpr uint max_tile_lights = 255;

/// The radius of a light that has no range. Its square still fits a float.
constexpr double boundless = 1e18;

/// The default intensity of the built-in environment, in a scene that has lights of its own.
constexpr double dimmed_studio = 0.1;

/// A sphere around all that a point or spot light reaches, with room for rounding.
vec4 light_bounds(const LightOptions& light, glm::dvec3 center, const glm::dvec3& direction, double range) {
    double radius = range;
    // A narrow cone fits a smaller sphere: the one through its tip and its rim.
    if (light.kind == LightKind::spot && light.range && light.outer_angle < 60) {
        radius = range / (2 * std::cos(glm::radians(light.outer_angle)));
        center += radius * direction;
    }
    return {center, std::min(1.001 * radius + 1e-6 * (1 + glm::length(center)), boundless)};
}

LightData light_in_view(const LightOptions& light, const Frame& frame) {
    using geometry::to_linear;
    const glm::dvec3 direction = glm::normalize(geometry::to_glm(light.direction)) * frame.projection.world_from_view;
    const auto color = [&](double scale) {
        const glm::dvec3 linear(to_linear(light.color.r), to_linear(light.color.g), to_linear(light.color.b));
        return linear * std::min(light.intensity * scale, 1e18);
    };
    LightData data{.bounds = vec4(0, 0, 0, boundless), .cone = vec4(0, 0, 0, 1)};
    if (light.kind == LightKind::directional) {
        data.position = vec4(-direction, 0);
        data.color = vec4(color(1), 0);
        return data;
    }

    const glm::dvec3 position = glm::clamp(frame.to_view(geometry::to_glm(light.position)), -1e17, 1e17);
    const double range = light.range ? std::clamp(*light.range / frame.space.unit, 1e-9, boundless) : boundless;
    data.bounds = light_bounds(light, position, direction, range);
    data.position = vec4(position, 1);
    data.color = vec4(color(1 / (frame.space.unit * frame.space.unit)), 1 / (range * range));
    if (light.kind == LightKind::spot) {
        const double outer = std::cos(glm::radians(light.outer_angle));
        data.cone = glm::dvec4(-direction, -outer) / std::max(std::cos(glm::radians(light.inner_angle)) - outer, 1e-3);
    }
    return data;
}

/// The environment's axes in the world: y is its zenith.
glm::dmat3 sky_axes(const Look& look, double degrees) {
    const glm::dvec3 up = glm::normalize(geometry::to_glm(look.ground_up.value_or(Vec3{0, 1, 0})));
    const glm::dvec3 toward = std::abs(up.x) < 0.7 ? glm::dvec3(1, 0, 0) : glm::dvec3(0, 1, 0);
    const glm::dvec3 z = glm::normalize(glm::cross(toward, up));
    const double angle = glm::radians(degrees);
    const glm::dvec3 x = std::cos(angle) * glm::cross(up, z) - std::sin(angle) * z;
    return {x, up, glm::cross(x, up)};
}

LightingData environment_in_view(const Frame& frame, const Look& look) {
    const scene::Snapshot& scene = *frame.list->snapshot;
    const Environment& sky = scene.environment;
    const glm::dmat3 axes = sky_axes(look, sky.rotation);
    const auto axis = [&](int i) { return axes[i] * frame.projection.world_from_view; };
    const double intensity = sky.intensity.value_or(sky.panorama || scene.lights.empty() ? 1 : dimmed_studio);
    return {.sky_x = vec4(axis(0), std::min(intensity, 1e18)),
            .sky_y = vec4(axis(1), 0),
            .sky_z = vec4(axis(2), 0),
            .environment = frame.list->environment,
            .tiles = none};
}

}  // namespace

void prepare_lights(Job& job, const PassData& pass, const Look& look) {
    std::vector<LightData> lights;
    for (const LightOptions& light : job.list().snapshot->lights) lights.push_back(light_in_view(light, job.frame()));

    LightingData lighting = environment_in_view(job.frame(), look);
    lighting.count = static_cast<uint>(lights.size());

    // Lay out the lists after the lights. Each takes a word for its length, and a band's has room for every light.
    std::size_t words = (sizeof lighting + std::span(lights).size_bytes()) / 4;
    const std::size_t rows = (pass.window.w + light_tile_size - 1) / light_tile_size;
    const bool culls = look.light_culling && !lights.empty();
    if (culls) {
        lighting.columns = (pass.window.z + light_tile_size - 1) / light_tile_size;
        lighting.capacity = std::min(lighting.count, max_tile_lights);
        lighting.bands = static_cast<uint>(words);
        lighting.tiles = static_cast<uint>(words + rows * (lighting.count + 1));
        words = lighting.tiles + rows * lighting.columns * (lighting.capacity + 1);
    }

    gpu::BufferPtr& buffer = job.state<LightsState>().buffer;
    gpu::reserve(buffer, job.device(), 4 * words);
    gpu::Commands& commands = job.commands();
    commands.write(buffer, 0, std::as_bytes(std::span(&lighting, 1)));
    commands.write(buffer, sizeof lighting, std::as_bytes(std::span(lights)));
    commands.barrier();
    commands.bind(lights_slot, buffer);
    if (!culls) return;

    // Fill the bands' lists and then the tiles', with a workgroup for each list, or on lavapipe an invocation.
    const uint lists_per_group = job.device().capabilities().lavapipe ? group_size : 1;
    job.push(pass);
    for (const uint variant : {lights_into_bands, lights_into_tiles}) {
        const std::size_t lists = rows * (variant == lights_into_tiles ? lighting.columns : 1);
        commands.dispatch(cull_lights_comp, job.specialise({.variant = variant}), (lists - 1) / lists_per_group + 1);
        commands.barrier();
    }
    commands.timestamp("cull lights");
}

uint group_width_for_lights(std::size_t count) {
    constexpr std::size_t turns = 60000;      // A little under the driver's limit of 65,535.
    constexpr std::size_t other_turns = 128;  // For a pixel's textures, and its polygon's boundary.
    static_assert(Scene::max_lights + other_turns <= turns);
    const auto pixels_per_invocation = static_cast<uint>(turns / (count + other_turns));
    return std::min(group_side * pixels_per_invocation, widest_group);
}

}  // namespace pickscope::render
