/// `Renderer`: runs the passes of a frame in order, and skips those whose results it still has.
///
/// Start reading at `Renderer::picture`. Each pass that it calls has a folder here, with `NAME.hpp` and `NAME.cpp`, its
/// shaders, and a `params.hpp` for what those share. The other folders serve all passes:
///
///   gpu_scene/      the scene's copy on the device
///   frame/          what passes record with: the job, the canvas, view space, and the tiles of a large image
///   shader_inputs/  the slots, features, uniforms and push constants that every shader gets
///   glsl/           the GLSL that several passes include
#pragma once

#include "render/frame/canvas.hpp"
#include "render/highlight/highlight.hpp"

namespace pickscope::render {

/// One view's buffers, each drawn again only when what it depends on has changed.
class Renderer {
public:
    Renderer(const Scene& scene, const ViewOptions& options, ViewStats& stats) : workspace_(scene, options, stats) {}

    [[nodiscard]] Workspace& workspace() { return workspace_; }

    /// The visibility buffer that picks read. Unless something is transparent or not pickable, it is the one that is
    /// shaded.
    const gpu::BufferPtr& pickable(Job& job) { return visibility(job, {.require = draw_pickable}); }

    /// The job's window as 8-bit RGBA. If it is to be `finished` it gets all the subframes that it lacks, and
    /// otherwise at most one.
    const gpu::BufferPtr& picture(Job& job, const Look& look, const Highlights& highlights, bool finished);

    /// Whether the last picture had all its subframes.
    [[nodiscard]] bool settled() const { return subframes_done_ == look_.samples; }

private:
    /// Chooses draws by their `draw_` flags, as in `PassData`.
    struct DrawFilter {
        uint require = 0;
        uint forbid = 0;
    };

    /// A visibility buffer, and what it was drawn from.
    struct CachedVisibility {
        gpu::BufferPtr buffer;
        std::uint64_t geometry_version = 0;
        geometry::Projection projection;
        Window window{0};
    };

    /// The visibility buffer of some of the draws, with no jitter. It is drawn only if it is out of date.
    const gpu::BufferPtr& visibility(Job& job, DrawFilter filter);

    /// The visibility buffer of the opaque draws, with a subframe's jitter.
    const gpu::BufferPtr& opaque_visibility(Job& job, const Subframe& subframe);

    /// Starts a new picture, unless the frame, the window and the look are those of the last one.
    void restart_if_changed(Job& job, const Look& look);

    /// The image with highlights on it. They are drawn again only if they or the image have changed.
    const gpu::BufferPtr& highlighted_image(Job& job, const Highlights& highlights);

    Workspace workspace_;
    std::map<std::pair<uint, uint>, CachedVisibility> visibilities_;  ///< By the two masks of their filter.
    gpu::BufferPtr jittered_visibility_;
    Canvas canvas_;

    // The picture so far, and what it shows.
    gpu::BufferPtr image_;
    std::uint64_t frame_ = 0;
    Window window_{0};
    Look look_;
    int subframes_done_ = 0;

    gpu::BufferPtr highlighted_;  ///< Null if it is out of date.
    Highlights highlights_;
};

}  // namespace pickscope::render
