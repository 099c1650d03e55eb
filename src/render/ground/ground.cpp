#include "render/ground/ground.hpp"

#include "render/raster/raster.hpp"
#include "render/shade/shade.hpp"

namespace pickscope::render {
namespace {

#include "spirv/ground_comp.inc"
#include "spirv/shadow_comp.inc"
#include "spirv/soften_comp.inc"

static_assert(ground_shadow == static_cast<uint>(Ground::shadow) &&
              ground_reflection == static_cast<uint>(Ground::reflection));

/// How far below the ground the shadow's camera is, as a share of the floor's half size.
constexpr double camera_drop = 0.1;

geometry::Projection from_below(const Floor& floor) {
    geometry::Projection projection;
    projection.eye = floor.center - camera_drop * floor.half_size * floor.axes[2];
    projection.world_from_view = floor.axes;
    projection.center = glm::dvec2(0.5 * shadow_size);
    projection.focal = projection.center / floor.half_size;
    projection.orthographic = true;
    projection.width = projection.height = shadow_size;
    return projection;
}

/// The camera's mirror image, with x reversed so that its axes stay right-handed.
geometry::Projection mirrored(geometry::Projection projection, const Floor& floor) {
    const glm::dvec3& up = floor.axes[2];
    projection.eye = floor.center + glm::reflect(projection.eye - floor.center, up);
    for (int i = 0; i < 3; ++i) projection.world_from_view[i] = glm::reflect(projection.world_from_view[i], up);
    projection.world_from_view[0] *= -1;
    projection.center.x = projection.width - projection.center.x;
    return projection;
}

}  // namespace

std::optional<Floor> floor_of(const Frame& frame, const Look& look) {
    const geometry::Box& bounds = frame.list->snapshot->bounds;
    if (look.ground == Ground::none || frame.list->draws.empty() || !(bounds.diagonal() > 0)) return {};
    // An outlier too far away to draw has taken the ground with it.
    if (!(bounds.diagonal() < farthest_z * frame.space.unit)) return {};
    const glm::dvec3 up = glm::normalize(geometry::to_glm(look.ground_up.value_or(Vec3{0, 1, 0})));
    const glm::dvec3 x =
        glm::normalize(glm::cross(up, std::abs(up.z) < 0.7 ? glm::dvec3(0, 0, 1) : glm::dvec3(1, 0, 0)));
    const double half_height = glm::dot(glm::abs(up), bounds.max - bounds.min) / 2;
    const Floor floor{bounds.center() - half_height * up, {x, glm::cross(up, x), up}, 0.85 * bounds.diagonal()};

    const geometry::Projection& camera = frame.projection;
    const bool above = camera.orthographic ? glm::dot(camera.world_from_view[2], up) < -1e-3
                                           : glm::dot(camera.eye - floor.center, up) > 0;
    return above ? std::optional(floor) : std::nullopt;
}

void describe(const Floor& floor, const Frame& frame, LookData& data) {
    const glm::dvec3 center = frame.to_view(floor.center);
    const auto plane = [&](const glm::dvec3& world_normal) {
        const glm::dvec3 normal = world_normal * frame.projection.world_from_view;
        return vec4(normal, -glm::dot(normal, center));
    };
    data.ground_x = plane(floor.axes[0] * (frame.space.unit / floor.half_size));
    data.ground_y = plane(floor.axes[1] * (frame.space.unit / floor.half_size));
    data.ground = plane(floor.axes[2]);
}

void GroundPainter::draw(Job& job, const Floor& floor, const Canvas& canvas, const Look& look) {
    std::vector<std::uint32_t> hidden;
    for (const Draw& draw : job.list().draws) {
        if (job.frame().hides(draw)) hidden.push_back(draw.first_id());
    }
    if (shadow_geometry_ != job.list().geometry_version || shadow_floor_ != floor || shadow_hidden_ != hidden) {
        cast_shadow(job, floor);
        shadow_hidden_ = std::move(hidden);
    }
    if (look.ground == Ground::reflection) draw_reflection(job, floor, canvas, look);
    canvas.bind(job);
    job.commands().bind(input_slot, shadow_);
    job.dispatch_pixels(ground_comp, job.constants(0, static_cast<uint>(look.ground)), {.window = job.window()});
    job.commands().lap("ground");
}

void GroundPainter::cast_shadow(Job& job, const Floor& floor) {
    job.look_through(from_below(floor), {0, 0, shadow_size, shadow_size}, [&] {
        const auto ground_z = static_cast<float>(job.frame().to_view(floor.center).z);
        const PassData pass{.window = job.window(), .own = uvec4(std::bit_cast<uint>(ground_z))};
        gpu::BufferPtr heights;
        gpu::BufferPtr noisy;
        gpu::reserve(noisy, job.device(), 4 * area_of(pass.window));
        gpu::reserve(shadow_, job.device(), 4 * area_of(pass.window));

        draw_visibility(job, pass, heights);
        job.commands().bind(output_slot, noisy);
        job.dispatch_pixels(shadow_comp, job.constants(with_opacity), pass);
        job.commands().bind(input_slot, noisy);
        job.commands().bind(output_slot, shadow_);
        job.dispatch_pixels(soften_comp, job.constants(0), pass);
        job.commands().lap("ground shadow");
    });
    shadow_geometry_ = job.list().geometry_version;
    shadow_floor_ = floor;
}

void GroundPainter::draw_reflection(Job& job, const Floor& floor, const Canvas& canvas, const Look& look) {
    Window window = job.window();
    window.x = job.whole_image().z - window.x - window.z;
    // It keeps the view's space, so that the depths that it leaves are the view's too.
    job.look_through(
        mirrored(job.frame().projection, floor), window,
        [&] {
            const PassData pass{.window = job.window(), .own = Sample{}.own(shade_keeps_surface)};
            draw_visibility(job, pass, mirrored_);
            canvas.clear(job, {color_plane, surface_plane});
            canvas.bind(job);
            shade(job, pass, mirrored_, look, shade_to_canvas);
        },
        job.frame().space);
}

}  // namespace pickscope::render
