#include "render/renderer.hpp"

#include "render/raster/raster.hpp"
#include "render/shade/shade.hpp"

namespace pickscope::render {

const gpu::BufferPtr& Renderer::Layer::update(Job& job, uint require) {
    if (geometry_version != job.list().geometry_version || projection != job.frame().projection) {
        draw_visibility(job, {.window = job.whole_image(), .require = require}, buffer);
        geometry_version = job.list().geometry_version;
        projection = job.frame().projection;
    }
    return buffer;
}

const gpu::BufferPtr& Renderer::pickable(Job& job) {
    if ((job.list().all_flags & draw_pickable) != 0) return everything_.update(job, 0);
    return only_pickable_.update(job, draw_pickable);
}

const gpu::BufferPtr& Renderer::picture(Job& job, const Look& look, const Highlights& highlights) {
    const gpu::BufferPtr& visibility = everything_.update(job, 0);
    if (shaded_frame_ != job.frame().number || shaded_look_ != look) {
        shade(job, visibility, look.background, shaded_);
        shaded_frame_ = job.frame().number;
        shaded_look_ = look;
        highlighted_.reset();
    }
    if (highlights.empty()) return shaded_;
    if (!highlighted_ || highlights_ != highlights) {
        highlighted_ = highlighter_.draw(job, highlights, visibility, shaded_);
        highlights_ = highlights;
    }
    return highlighted_;
}

}  // namespace pickscope::render
