#pragma once

#include "render/highlight/highlight.hpp"
#include "render/job.hpp"

namespace pickscope::render {

/// The settings of a view that change its picture and never its picks.
struct Look {
    Style style = Style::standard;
    Color background{1, 1, 1, 1};

    bool operator==(const Look&) const = default;
};

/// One view's buffers, each drawn again only when what it depends on has changed.
class Renderer {
public:
    Renderer(const Scene& scene, Raster raster, ViewStats& stats) : workspace_(scene, raster, stats) {}

    [[nodiscard]] Workspace& workspace() { return workspace_; }

    /// The visibility buffer that picks read. Unless something is not pickable, it is the one that is shaded.
    const gpu::BufferPtr& pickable(Job& job);

    /// The finished image as 8-bit RGBA.
    const gpu::BufferPtr& picture(Job& job, const Look& look, const Highlights& highlights);

private:
    /// A visibility buffer, and what it was drawn from.
    struct Layer {
        gpu::BufferPtr buffer;
        std::uint64_t geometry_version = 0;
        geometry::Projection projection;

        const gpu::BufferPtr& update(Job& job, uint require);
    };

    Workspace workspace_;
    Layer everything_;
    Layer only_pickable_;

    gpu::BufferPtr shaded_;
    std::uint64_t shaded_frame_ = 0;
    Look shaded_look_;

    Highlighter highlighter_;
    gpu::BufferPtr highlighted_;  ///< Null if it is out of date.
    Highlights highlights_;
};

}  // namespace pickscope::render
