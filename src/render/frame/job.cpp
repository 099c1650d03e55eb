// Keeps the camera's uniforms up to date for a job, sizes its dispatches, and submits and reads back its work.
#include "render/frame/job.hpp"

#include <fmt/core.h>

#include <pickscope/error.hpp>
#include <utility>

#include "render/frame/view_space.hpp"

namespace pickscope::render {
namespace {

/// The slice planes in view space. Each gives way by the rounding of stored positions, so that a face that lies in it
/// is kept.
std::array<vec4, max_planes> planes_in_view(const Frame& frame) {
    const auto [unit, start, rounding] = frame.space;
    std::array<vec4, max_planes> planes{};
    for (uint i = 0; i < max_planes; ++i) {
        const scene::Plane& plane = frame.list->snapshot->planes[i];
        const glm::dvec3 normal = plane.normal * frame.projection.world_from_view;
        const double offset = glm::dot(plane.normal, frame.projection.eye - plane.point) + normal.z * start;
        planes[i] = vec4(normal, offset / unit + rounding);
    }
    return planes;
}

}  // namespace

Job::Job(Workspace& workspace, const Scene& scene, const geometry::Projection& projection)
    : workspace_(workspace), lock_(workspace.gpu_scene->mutex), window_(0, 0, projection.width, projection.height) {
    frame_.list = workspace.gpu_scene->update(scene);
    frame_.projection = projection;
    frame_.own_eye = projection.eye;
    frame_.hides_cameras = workspace.hides_cameras;
    if (workspace.space_geometry != list().geometry_version || workspace.space_projection != projection) {
        workspace.space = choose_view_space(list(), projection);
        workspace.space_geometry = list().geometry_version;
        workspace.space_projection = projection;
    }
    frame_.space = workspace.space;
}

void Job::set_window(const Window& window) {
    if (std::exchange(window_, window) != window && commands_) load_camera();
}

FrameData Job::frame_data() const {
    const geometry::Projection& projection = frame_.projection;
    const gpu::Capabilities& capabilities = device().capabilities();
    const bool perspective = !projection.orthographic;
    const auto [unit, start, rounding] = frame_.space;

    // Every primitive that the compute rasteriser draws must lie inside the guard band, with two pixels to spare, or
    // the hardware could clip an edge that it shares with one. Lavapipe gains from the compute rasteriser for much
    // larger primitives than a GPU does, so it gets a wider band and a greater area.
    const int spare = static_cast<int>(capabilities.max_viewport_size) - std::max(window_.z, window_.w);
    const int guard = std::min(capabilities.lavapipe ? widest_guard : 32, spare / 2);

    // Few scenes have a large primitive for every eight pixels. If one does, the hardware draws whole clusters.
    const std::size_t large_capacity =
        std::min(std::size_t{list().cluster_count()} * cluster_size, area_of(window_) / 8 + 1024);

    FrameData data{.focal = vec2(projection.focal * (perspective ? 1 : unit)),
                   .center = vec2(projection.center),
                   .window = window_,
                   .size = vec2(projection.width, projection.height),
                   .clip = vec2(std::max<double>((projection.near_clip - start) / unit, perspective ? nearest_z : 0),
                                std::min<double>((projection.far_clip - start) / unit, farthest_z)),
                   .cluster_count = list().cluster_count(),
                   .large_capacity = static_cast<uint>(large_capacity),
                   .subpixels = static_cast<float>(1 << capabilities.subpixel_bits),
                   .guard = static_cast<float>(guard),
                   .small_extent = static_cast<uint>(std::max(guard - 2, 0)),
                   .small_area = capabilities.lavapipe ? 2500U : 400U};
    for (uint kind = 0; kind < kind_count; ++kind) data.first_cluster[kind] = list().first_cluster[kind];
    return data;
}

gpu::Commands& Job::commands() {
    if (!commands_) {
        commands_ = gpu::Commands::begin(device());
        if (workspace_.timing) commands_->start_timing();
        workspace_.gpu_scene->bind(*commands_);
        load_camera();
    }
    return *commands_;
}

void Job::check_window() const {
    const std::uint32_t limit = device().capabilities().max_image_size;
    if (static_cast<std::uint32_t>(std::max(window_.z, window_.w)) > limit) {
        throw Error(ErrorCode::limit, fmt::format("The image is {}x{} pixels, and the device allows {} each way.",
                                                  window_.z, window_.w, limit));
    }
}

void Job::load_camera() {
    Workspace& w = workspace_;
    if (w.loaded_geometry != list().geometry_version || w.loaded_projection != frame_.projection ||
        w.loaded_window != window_) {
        check_window();
        const CameraUniforms data{planes_in_view(frame_), frame_data()};
        const PlacedDraws placed = place_draws(frame_);
        const auto draws = std::as_bytes(std::span(placed.draws));
        const auto origins = std::as_bytes(std::span(placed.origins));
        gpu::reserve(w.uniforms, device(), sizeof(LookData) + sizeof data);
        gpu::reserve(w.draws, device(), draws.size() + origins.size());
        commands_->write(w.uniforms, sizeof(LookData), std::as_bytes(std::span(&data, 1)));
        commands_->write(w.draws, 0, draws);
        commands_->write(w.draws, draws.size(), origins);
        commands_->barrier();
        w.loaded_geometry = list().geometry_version;
        w.loaded_projection = frame_.projection;
        w.loaded_window = window_;
    }
    commands_->bind_uniforms(w.uniforms);
    commands_->bind(draws_slot, w.draws);
}

gpu::Constants Job::specialise(const Specialisation& wanted) {
    uint features = (list().features & wanted.features) | (frame_.projection.orthographic ? with_orthographic : 0);
    if (device().capabilities().lavapipe) {
        features |= with_long_loops | (commands().texels_reach() ? with_texels : 0);
        if (list().draws.size() <= 2) features |= wanted.features & with_preloaded_draws;
    }
    return {features, wanted.variant, wanted.options};
}

void Job::dispatch_pixels(gpu::Shader shader, const Specialisation& wanted, const PushConstants& constants,
                          uint max_group_width) {
    const auto divide_up = [](uint a, uint b) { return (a + b - 1) / b; };
    const Window& pixels = constants.pass().window;

    // A workgroup covers a row of square blocks, with an invocation for each pixel of a block. On a GPU it is one
    // block. On the software driver it is many, and the shader shares the window's width evenly among the columns.
    const uint blocks = device().capabilities().lavapipe ? std::max<uint>(max_group_width / group_side, 1) : 1;
    const uint columns = divide_up(pixels.z, blocks * group_side);

    // Rows of workgroups are interleaved, which takes a multiple of `interleave_ways`. The surplus ones do nothing.
    const uint rows = divide_up(pixels.w, group_side * interleave_ways) * interleave_ways;

    push(constants);
    commands().dispatch(shader, specialise(wanted), columns, rows);
    commands().barrier();
}

void Job::set_look(const LookData& look) {
    commands().write(workspace_.uniforms, 0, std::as_bytes(std::span(&look, 1)));
    commands().barrier();
}

void Job::with_camera(const geometry::Projection& projection, const Window& window, const std::function<void()>& passes,
                      std::optional<ViewSpace> space) {
    commands();
    const Frame saved_frame = frame_;
    const Window saved_window = std::exchange(window_, window);
    frame_.projection = projection;
    frame_.space = space ? *space : choose_view_space(list(), projection);
    load_camera();
    passes();
    frame_ = saved_frame;
    window_ = saved_window;
    load_camera();
}

void Job::upload(const std::function<void(Store&)>& add) {
    workspace_.gpu_scene->extend(add);
    if (commands_) workspace_.gpu_scene->bind(*commands_);
}

gpu::CommandsPtr Job::submit() {
    if (commands_) {
        commands_->submit();
        workspace_.stats.draws += commands_->draws();
        workspace_.stats.dispatches += commands_->dispatches();
        if (commands_->has_timestamps()) {
            if (!std::exchange(has_timestamps_, true)) workspace_.timed.clear();
            workspace_.timed.push_back(commands_);
        }
        workspace_.last_submission = std::exchange(commands_, nullptr);
    }
    return workspace_.last_submission;
}

void Job::flush() {
    if (!commands_) return;
    if (const gpu::CommandsPtr before = std::exchange(flushed_, submit())) before->wait();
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
