/// The state behind a `View`, which view.cpp, picks.cpp and votes.cpp share.
#pragma once

#include <mutex>
#include <pickscope/view.hpp>

#include "pick/regions/select.hpp"
#include "pick/requests.hpp"

namespace pickscope {

/// A view's settings, and what it keeps on the device. Hold `mutex` for all but `requests`.
struct View::Node {
    /// All that is on the device, which is let go together when anything fails.
    struct OnDevice {
        OnDevice(const Scene& scene, const ViewOptions& options, ViewStats& stats) : renderer(scene, options, stats) {}

        render::Renderer renderer;
        pick::Gatherer gatherer;
        pick::ReadbackRing ring;
        pick::RegionSelector selector;
    };

    /// The camera that frames one revision of the scene at one size.
    struct Framing {
        std::tuple<std::uint64_t, int, int> made_for;  ///< The revision, the width and the height.
        Camera camera;
    };

    Node(const Scene& viewed, const ViewOptions& given) : scene(viewed), options(given), selection(viewed) {}

    /// The camera that was set, or the one that frames the scene.
    [[nodiscard]] Camera current_camera() const;
    [[nodiscard]] geometry::Projection projection() const;

    /// Runs `work` on a job for the scene and camera as they are now, and submits what it leaves recorded.
    void with_job(const std::function<void(render::Job&)>& work);

    /// As `Renderer::picture`.
    const gpu::BufferPtr& picture(render::Job& job, bool finished);

    std::mutex mutex;
    const Scene scene;
    ViewOptions options;
    std::optional<Camera> camera;
    mutable Framing framing;
    Look look;
    const Selection selection;
    std::optional<ElementRef> hovered;

    bool hides_cameras = false;  ///< Whether cameras' markers are left out. Set it before the first job.
    bool timing = false;
    ViewStats stats;
    std::uint64_t frame_revision = 0;  ///< What frame number `stats.frame` stands for.
    geometry::Projection frame_projection;
    std::unique_ptr<OnDevice> on_device;

    pick::RequestQueue requests;
};

}  // namespace pickscope
