#pragma once

#include "render/ground/ground.hpp"
#include "render/highlight/highlight.hpp"
#include "render/frame/job.hpp"
#include "render/occlusion/occlusion.hpp"
#include "render/transparency/transparency.hpp"

namespace pickscope::render {

/// One view's buffers, each drawn again only when what it depends on has changed.
class Renderer {
public:
    Renderer(const Scene& scene, const ViewOptions& options, ViewStats& stats) : workspace_(scene, options, stats) {}

    [[nodiscard]] Workspace& workspace() { return workspace_; }

    /// The visibility buffer that picks read. Unless something is transparent or not pickable, it is the one that is
    /// shaded.
    const gpu::BufferPtr& pickable(Job& job) { return visibility(job, draw_pickable, 0); }

    /// The job's window as 8-bit RGBA. Unless it is to be `finished`, it gains at most one sample.
    const gpu::BufferPtr& picture(Job& job, const Look& look, const Highlights& highlights, bool finished);

    /// Whether the last picture had all its samples.
    [[nodiscard]] bool settled() const { return samples_ == look_.samples; }

private:
    /// A visibility buffer of a job's window, and what it was drawn from.
    struct Layer {
        gpu::BufferPtr buffer;
        std::uint64_t geometry_version = 0;
        geometry::Projection projection;
        Window window{0};
    };

    /// The nearest samples among the draws that have some flags and lack others.
    const gpu::BufferPtr& visibility(Job& job, uint require, uint forbid);

    /// Brings the image up to so many samples.
    void draw_samples(Job& job, int goal);

    /// `planes` has the `compose_` bits.
    void add_sample(Job& job, Sample sample, uint planes);

    void draw_plain(Job& job);

    Workspace workspace_;
    std::map<std::pair<uint, uint>, Layer> layers_;
    gpu::BufferPtr jittered_;

    Canvas canvas_;
    GroundPainter ground_;
    Occlusion occlusion_;
    Peeler peeler_;
    Highlighter highlighter_;

    // The image, and what it shows.
    gpu::BufferPtr image_;
    gpu::BufferPtr filtered_;
    std::uint64_t frame_ = 0;
    Window window_{0};
    Look look_;
    int samples_ = 0;
    bool is_filtered_ = false;

    gpu::BufferPtr highlighted_;  ///< Null if it is out of date.
    Highlights highlights_;
};

}  // namespace pickscope::render
