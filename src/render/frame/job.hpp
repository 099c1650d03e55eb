#pragma once

#include <pickscope/view.hpp>

#include "render/gpu_scene/gpu_scene.hpp"

namespace pickscope::render {

/// The most pixels by which the hardware's viewport reaches past the window.
inline constexpr int widest_guard = 96;

/// What one view keeps on the device from job to job. After a failure its content is unknown, and it must be replaced.
struct Workspace {
    Workspace(const Scene& scene, const ViewOptions& given, ViewStats& totals)
        : device(gpu::Device::get()),
          gpu_scene(GpuScene::of(scene, device)),
          raster(given.raster),
          occlusion_culling(given.occlusion_culling),
          stats(totals) {}

    gpu::Device& device;
    std::shared_ptr<GpuScene> gpu_scene;
    Raster raster;
    bool occlusion_culling;
    ViewStats& stats;
    bool hides_cameras = false;  ///< Set it before the first job.

    gpu::BufferPtr uniforms;  ///< A `LookData` and a `FrameData`.
    gpu::BufferPtr draws;
    std::uint64_t loaded_geometry = 0;  ///< What those two now describe.
    geometry::Projection loaded_projection;
    Window loaded_window{0};

    ViewSpace space;  ///< Of the latest job, and what it was chosen for.
    std::uint64_t space_geometry = 0;
    geometry::Projection space_projection;

    gpu::BufferPtr work;
    std::size_t history_at = 0;  ///< Where in it the last frame left its history; 0 if nowhere.
    gpu::BufferPtr lights;
    gpu::TexturePtr id_attachment;
    gpu::TexturePtr depth_attachment;
    gpu::BufferPtr attachment_copy;
    gpu::BufferPtr readback;

    bool timing = false;
    std::vector<gpu::CommandsPtr> timed;  ///< The submissions of the latest job that had laps.
    gpu::CommandsPtr last_submission;     ///< Null once it was waited for.
};

/// The passes of one call on a view, for one frame. It holds the GPU scene still while it lives.
/// Commands are begun only when a pass asks for them, so a job with nothing to do costs nothing.
class Job {
public:
    Job(Workspace& workspace, const Scene& scene, const geometry::Projection& projection);

    [[nodiscard]] Workspace& workspace() const { return workspace_; }
    [[nodiscard]] gpu::Device& device() const { return workspace_.device; }
    [[nodiscard]] const Frame& frame() const { return frame_; }
    [[nodiscard]] const DrawList& list() const { return *frame_.list; }
    [[nodiscard]] Window whole_image() const { return {0, 0, frame_.projection.width, frame_.projection.height}; }

    /// The pixels that are drawn, and that buffers cover: at first the whole image. See tiles.hpp.
    [[nodiscard]] const Window& window() const { return window_; }
    void set_window(const Window& window);

    void set_frame_number(std::uint64_t number) { frame_.number = number; }

    /// With the scene and the camera bound.
    gpu::Commands& commands();

    /// The constants of `FrameData` for this job's camera.
    [[nodiscard]] FrameData frame_data() const;

    /// Specialises a shader for the buffers bound now, and for those of the scene's features that it cares about.
    gpu::Constants constants(uint cares_about, uint variant = 0, uint also = 0);

    /// Runs a shader that uses `FOR_EACH_PIXEL` or `FOR_EACH_SAMPLE` over the pass's window, and waits for it.
    void dispatch_pixels(gpu::Shader shader, const gpu::Constants& constants, const PassData& pass);

    /// Sets the uniforms that the passes of a picture read.
    void set_look(const LookData& look);

    /// Records some passes with another camera and window, in a given view space or else one that suits it.
    void look_through(const geometry::Projection& projection, const Window& window, const std::function<void()>& passes,
                      std::optional<ViewSpace> space = {});

    /// Adds arrays to the scene's store.
    void upload(const std::function<void(Store&)>& add);

    /// Hands what was recorded to the device, and returns the view's latest submission, if it may be unfinished.
    gpu::CommandsPtr submit();

    /// Finishes all work, and returns the first bytes of a buffer. They are valid until the next call on the job.
    const std::byte* read(const gpu::BufferPtr& buffer, std::size_t bytes);

private:
    void check_window() const;
    void load_camera();

    Workspace& workspace_;
    std::unique_lock<std::mutex> lock_;
    Frame frame_;
    Window window_;
    gpu::CommandsPtr commands_;
    bool has_laps_ = false;
};

}  // namespace pickscope::render
