/// What one view keeps on the device from one job to the next.
#pragma once

#include <any>
#include <map>
#include <pickscope/view.hpp>
#include <typeindex>

#include "render/gpu_scene/gpu_scene.hpp"

namespace pickscope::render {

/// After a failure its content is unknown, and it must be replaced.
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
    bool hides_cameras = false;  ///< Whether cameras' markers are left out. Set it before the first job.

    // The buffers that depend on the camera, and the geometry, camera and window that they were last filled for.
    gpu::BufferPtr uniforms;  ///< A `LookData` and a `FrameData`.
    gpu::BufferPtr draws;     ///< The `PlacedDraws`.
    std::uint64_t loaded_geometry = 0;
    geometry::Projection loaded_projection;
    Window loaded_window{0};

    // The latest job's view space, and the geometry and camera that it was chosen for.
    ViewSpace space;
    std::uint64_t space_geometry = 0;
    geometry::Projection space_projection;

    std::map<std::type_index, std::any> pass_states;  ///< See `Job::state`.
    gpu::BufferPtr readback;                          ///< Where `Job::read` copies what the host cannot read in place.

    bool timing = false;
    std::vector<gpu::CommandsPtr> timed;  ///< The submissions of the latest job that took timestamps.
    gpu::CommandsPtr last_submission;     ///< Null once it was waited for.
};

}  // namespace pickscope::render
