#include "render/job.hpp"

#include <fmt/core.h>

#include <pickscope/error.hpp>
#include <utility>

#include "scene/frustum.hpp"

namespace pickscope::render {
namespace {

/// A power of two, so that dividing by it rounds nothing, that puts the whole scene less than 1 deep.
double view_unit(const DrawList& list, const geometry::Projection& projection) {
    double farthest = 0;
    const geometry::Box& bounds = list.snapshot->bounds;
    for (int i = 0; i < 8 && !bounds.empty(); ++i) {
        const glm::dvec3 corner = projection.to_view(bounds.corner(i));
        farthest = std::max(farthest, projection.orthographic ? corner.z : glm::length(corner));
    }
    // Radii in pixels are not in the bounds.
    if (projection.orthographic) farthest += projection.pixel_size(0) * projection.height;
    return farthest > 0 && std::isfinite(farthest) ? std::exp2(std::ceil(std::log2(farthest))) : 1;
}

std::vector<DrawData> draws_in_view(const Frame& frame, bool hides_cameras) {
    const glm::dmat3 rotation = frame.projection.world_from_view / frame.unit;
    std::vector<DrawData> result;
    result.reserve(frame.list->draws.size());
    for (const Draw& draw : frame.list->draws) {
        const glm::dmat3 linear(draw.world_from_stored);
        const glm::dvec3 offset = glm::dvec3(draw.world_from_stored[3]) - frame.projection.eye;
        const auto row = [&](int i) { return vec4(rotation[i] * linear, glm::dot(rotation[i], offset)); };
        DrawData& data = result.emplace_back(draw.data);
        data.view_x = row(0);
        data.view_y = row(1);
        data.view_z = row(2);
        const double unit = (data.flags & draw_pixel_radius) != 0 ? 1 : frame.unit;
        data.radius = std::bit_cast<uint>(static_cast<float>(draw.part->radius / unit));
        if (draw.structure->frustum &&
            (hides_cameras || scene::is_own_eye(*draw.structure, *draw.instance, frame.projection.eye))) {
            data.flags |= draw_hidden;
        }
    }
    return result;
}

}  // namespace

Job::Job(Workspace& workspace, const Scene& scene, const geometry::Projection& projection)
    : workspace_(workspace), lock_(workspace.mirror->mutex) {
    const std::uint32_t limit = device().capabilities().max_image_size;
    if (static_cast<std::uint32_t>(std::max(projection.width, projection.height)) > limit) {
        throw Error(ErrorCode::limit, fmt::format("The image is {}x{} pixels, and the device allows {} each way.",
                                                  projection.width, projection.height, limit));
    }
    frame_.list = workspace.mirror->update(scene);
    frame_.projection = projection;
    frame_.unit = view_unit(*frame_.list, projection);
}

FrameData Job::frame_data() const {
    const geometry::Projection& projection = frame_.projection;
    const gpu::Capabilities& device_can = device().capabilities();
    const bool perspective = !projection.orthographic;

    // A CPU gains from the compute rasteriser for much larger primitives than a GPU does.
    const int spare = static_cast<int>(device_can.max_viewport_size) - std::max(projection.width, projection.height);
    const int guard = std::min(device_can.software ? 96 : 32, spare / 2);
    FrameData data{.lens = vec4(projection.focal * (perspective ? 1 : frame_.unit), projection.center),
                   .first_cluster = list().first_cluster,
                   .size = vec2(projection.width, projection.height),
                   .clip = vec2(std::max<double>(projection.near_clip / frame_.unit, perspective ? nearest_z : 0),
                                std::min(projection.far_clip / frame_.unit, perspective ? 1e6 : 1.99)),
                   .large_capacity = static_cast<uint>(std::min<std::size_t>(
                       std::size_t{list().first_cluster.w} * cluster_size, area_of(whole_image()) / 8 + 1024)),
                   .subpixels = static_cast<float>(1 << device_can.subpixel_bits),
                   .guard = static_cast<float>(guard),
                   .small_extent = static_cast<uint>(std::max(guard - 2, 0)),
                   .small_area = device_can.software ? 2500U : 400U};
    for (uint i = 0; i < max_planes; ++i) {
        const scene::Plane& plane = list().snapshot->planes[i];
        data.planes[i] = vec4(plane.normal * projection.world_from_view,
                              glm::dot(plane.normal, projection.eye - plane.point) / frame_.unit);
    }
    return data;
}

gpu::Commands& Job::commands() {
    if (!commands_) {
        commands_ = gpu::Commands::begin(device());
        if (workspace_.timing) commands_->start_timing();
        workspace_.mirror->bind(*commands_);
        load_camera();
    }
    return *commands_;
}

void Job::load_camera() {
    Workspace& w = workspace_;
    if (w.loaded_geometry != list().geometry_version || w.loaded_projection != frame_.projection) {
        const FrameData data = frame_data();
        const std::vector<DrawData> draws = draws_in_view(frame_, w.hides_cameras);
        gpu::reserve(w.uniforms, device(), sizeof(LookData) + sizeof data);
        gpu::reserve(w.draws, device(), std::span(draws).size_bytes());
        commands_->write(w.uniforms, sizeof(LookData), std::as_bytes(std::span(&data, 1)));
        commands_->write(w.draws, 0, std::as_bytes(std::span(draws)));
        commands_->barrier();
        w.loaded_geometry = list().geometry_version;
        w.loaded_projection = frame_.projection;
    }
    commands_->bind_uniforms(w.uniforms);
    commands_->bind(draws_slot, w.draws);
}

gpu::Constants Job::constants(uint cares_about, uint variant, uint also) {
    uint features = (list().features & cares_about) | also | (frame_.projection.orthographic ? with_orthographic : 0);
    if (device().capabilities().software) {
        features |= with_long_loops | (commands().texels_reach() ? with_texels : 0);
        if (list().draws.size() <= 2) features |= cares_about & with_two_draws;
    }
    return {features, variant};
}

void Job::dispatch_pixels(gpu::Shader shader, const gpu::Constants& constants, const PassData& pass) {
    const uint run = (constants[0] & with_lights) != 0 ? pass.own.w : long_run;
    uint width = (constants[0] & with_long_loops) != 0 ? run : 8;
    if ((constants[0] & with_deeper) != 0) width = std::max(width / (max_deeper + 1) & ~7U, 8U);
    const uint rows = (pass.window.w + 8 * hands - 1) / (8 * hands) * hands;
    commands().push(pass);
    commands().dispatch(shader, constants, (pass.window.z + width - 1) / width, rows);
    commands().barrier();
}

void Job::set_look(const LookData& look) {
    commands().write(workspace_.uniforms, 0, std::as_bytes(std::span(&look, 1)));
    commands().barrier();
}

void Job::look_through(const geometry::Projection& projection, const std::function<void()>& passes,
                       std::optional<double> unit) {
    commands();
    const Frame own = frame_;
    frame_.projection = projection;
    frame_.unit = unit.value_or(view_unit(list(), projection));
    load_camera();
    passes();
    frame_ = own;
    load_camera();
}

void Job::upload(const std::function<void(Store&)>& add) {
    workspace_.mirror->extend(add);
    if (commands_) workspace_.mirror->bind(*commands_);
}

gpu::CommandsPtr Job::submit() {
    if (commands_) {
        commands_->submit();
        workspace_.stats.draws += commands_->draws();
        workspace_.stats.dispatches += commands_->dispatches();
        if (commands_->has_laps()) {
            if (!std::exchange(has_laps_, true)) workspace_.timed.clear();
            workspace_.timed.push_back(commands_);
        }
        workspace_.last_submission = std::exchange(commands_, nullptr);
    }
    return workspace_.last_submission;
}

const std::byte* Job::read(const gpu::BufferPtr& buffer, std::size_t bytes) {
    const std::byte* result = buffer->data();
    if (result == nullptr) {
        gpu::BufferPtr& readback = workspace_.readback;
        if (!readback || readback->size() < bytes) readback = gpu::Buffer::make(device(), bytes, gpu::Memory::readback);
        commands().barrier();
        commands().copy(buffer, 0, readback, 0, bytes);
        result = readback->data();
    }
    if (submit()) std::exchange(workspace_.last_submission, nullptr)->wait();
    return result;
}

}  // namespace pickscope::render
