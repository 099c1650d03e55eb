// Places the ground, draws the scene from below for its shadow and mirrored for its reflection, and dispatches
// ground.comp to put those together.
#include "render/ground/ground.hpp"

#include "render/ground/params.hpp"
#include "render/raster/raster.hpp"
#include "render/shade/shade.hpp"

namespace pickscope::render {
namespace {

#include "spirv/ground_comp.inc"
#include "spirv/shadow_comp.inc"
#include "spirv/soften_comp.inc"

static_assert(ground_shadow == static_cast<uint>(Ground::shadow) &&
              ground_reflection == static_cast<uint>(Ground::reflection));

/// All that the shadow depends on. The camera matters only by the cameras' markers that it hides.
struct ShadowCasters {
    std::uint64_t geometry_version = 0;
    GroundSquare square;
    std::vector<std::uint32_t> hidden;  ///< The first id of each draw that is hidden.

    bool operator==(const ShadowCasters&) const = default;
};

struct GroundState {
    gpu::BufferPtr shadow;  ///< A float for each texel: the fraction of the sky that the scene hides from it.
    ShadowCasters casters;
    gpu::BufferPtr mirrored_visibility;
};

/// How far below the ground the shadow's camera is, as a fraction of the square's half size.
constexpr double camera_drop = 0.1;

/// An orthographic camera that looks up through the square.
geometry::Projection shadow_camera(const GroundSquare& square) {
    geometry::Projection projection;
    projection.eye = square.center - camera_drop * square.half_size * square.axes[2];
    projection.world_from_view = square.axes;
    projection.center = glm::dvec2(0.5 * shadow_size);
    projection.focal = projection.center / square.half_size;
    projection.orthographic = true;
    projection.width = projection.height = shadow_size;
    return projection;
}

/// The camera's mirror image, with x reversed so that its axes stay right-handed.
geometry::Projection mirrored_camera(geometry::Projection projection, const GroundSquare& square) {
    const glm::dvec3& up = square.axes[2];
    projection.eye = square.center + glm::reflect(projection.eye - square.center, up);
    for (int i = 0; i < 3; ++i) projection.world_from_view[i] = glm::reflect(projection.world_from_view[i], up);
    projection.world_from_view[0] *= -1;
    projection.center.x = projection.width - projection.center.x;
    return projection;
}

/// Draws the shadow's texture. It looks up through the ground, to find the lowest surface over each texel.
void cast_shadow(Job& job, const GroundSquare& square, gpu::BufferPtr& shadow) {
    job.with_camera(shadow_camera(square), {0, 0, shadow_size, shadow_size}, [&] {
        const PassData pass = job.whole_pass();
        gpu::BufferPtr heights;
        gpu::BufferPtr noisy;
        gpu::reserve(noisy, job.device(), 4 * area_of(pass.window));
        gpu::reserve(shadow, job.device(), 4 * area_of(pass.window));
        draw_visibility(job, pass, heights);

        const ShadowParams params{.ground_z = static_cast<float>(job.frame().to_view(square.center).z)};
        job.commands().bind(output_slot, noisy);
        job.dispatch_pixels(shadow_comp, {.features = with_opacity}, {pass, params});

        job.commands().bind(input_slot, noisy);
        job.commands().bind(output_slot, shadow);
        job.dispatch_pixels(soften_comp, {}, pass);
        job.commands().timestamp("ground shadow");
    });
}

/// The shadow's texture, which is drawn again only if what casts it has changed.
const gpu::BufferPtr& shadow_texture(Job& job, const GroundSquare& square) {
    ShadowCasters casters{.geometry_version = job.list().geometry_version, .square = square};
    for (const Draw& draw : job.list().draws) {
        if (job.frame().hides(draw)) casters.hidden.push_back(draw.first_id());
    }
    auto& state = job.state<GroundState>();
    if (state.casters != casters) {
        cast_shadow(job, square, state.shadow);
        state.casters = std::move(casters);
    }
    return state.shadow;
}

/// Shades the scene as the mirrored camera sees it, into the canvas's colour target, which is still clear, and its
/// G-buffer target.
void draw_reflection(Job& job, const Look& look, const GroundSquare& square, const Canvas& canvas) {
    const auto draw = [&] {
        gpu::BufferPtr& visibility = job.state<GroundState>().mirrored_visibility;
        draw_visibility(job, job.whole_pass(), visibility);
        canvas.clear(job, {gbuffer_target});
        canvas.bind(job);
        shade(job, look, visibility, {.destination = shade_to_canvas, .flags = shade_writes_gbuffer});
    };
    // The mirrored camera reverses x, so a tile of a large image moves to the other side.
    Window window = job.window();
    window.x = job.whole_image().z - window.x - window.z;
    // Keeping the view space makes the z in the G-buffer target hold for the real camera too.
    job.with_camera(mirrored_camera(job.frame().projection, square), window, draw, job.frame().space);
}

}  // namespace

std::optional<GroundSquare> ground_square(const Frame& frame, const Look& look) {
    const geometry::Box& bounds = frame.list->snapshot->bounds;
    if (look.ground == Ground::none || frame.list->draws.empty() || !(bounds.diagonal() > 0)) return {};
    // An outlier too far away to draw has taken the ground with it.
    if (!(bounds.diagonal() < farthest_z * frame.space.unit)) return {};

    // Put the square under the middle of the scene's box, touching its lowest corner.
    const glm::dvec3 up = glm::normalize(geometry::to_glm(look.ground_up.value_or(Vec3{0, 1, 0})));
    const glm::dvec3 x =
        glm::normalize(glm::cross(up, std::abs(up.z) < 0.7 ? glm::dvec3(0, 0, 1) : glm::dvec3(1, 0, 0)));
    const double half_height = glm::dot(glm::abs(up), bounds.max - bounds.min) / 2;
    const GroundSquare square{.center = bounds.center() - half_height * up,
                              .axes = {x, glm::cross(up, x), up},
                              .half_size = 0.85 * bounds.diagonal()};

    // The ground is seen only from above.
    const geometry::Projection& camera = frame.projection;
    const bool above = camera.orthographic ? glm::dot(camera.world_from_view[2], up) < -1e-3
                                           : glm::dot(camera.eye - square.center, up) > 0;
    return above ? std::optional(square) : std::nullopt;
}

void set_ground_uniforms(const GroundSquare& square, const Frame& frame, LookData& data) {
    const glm::dvec3 center = frame.to_view(square.center);
    const auto plane = [&](const glm::dvec3& world_normal) {
        const glm::dvec3 normal = world_normal * frame.projection.world_from_view;
        return vec4(normal, -glm::dot(normal, center));
    };
    data.ground_x = plane(square.axes[0] * (frame.space.unit / square.half_size));
    data.ground_y = plane(square.axes[1] * (frame.space.unit / square.half_size));
    data.ground = plane(square.axes[2]);
}

void draw_ground(Job& job, const Look& look, const Canvas& canvas) {
    const std::optional<GroundSquare> square = ground_square(job.frame(), look);
    if (!square) return;
    const gpu::BufferPtr& shadow = shadow_texture(job, *square);
    const bool reflects = look.ground == Ground::reflection;
    if (reflects) draw_reflection(job, look, *square, canvas);

    canvas.bind(job);
    job.commands().bind(input_slot, shadow);
    job.dispatch_pixels(ground_comp, {.variant = static_cast<uint>(look.ground)}, job.whole_pass());
    if (reflects) canvas.clear(job, {color_target});
    job.commands().timestamp("ground");
}

}  // namespace pickscope::render
