/// The pass that tints and outlines the selected and hovered elements. It works from the visibility buffer, so it draws
/// no geometry.
#pragma once

#include "render/frame/job.hpp"
#include "scene/selected.hpp"

namespace pickscope::render {

/// The elements to highlight.
struct Highlights {
    Shared<scene::Selected> selected;
    std::optional<ElementRef> hovered;

    [[nodiscard]] bool empty() const { return selected->empty() && !hovered; }
    bool operator==(const Highlights&) const = default;
};

/// Returns a copy of an 8-bit image with the highlights on it. The next call overwrites it.
const gpu::BufferPtr& draw_highlights(Job& job, const Highlights& highlights, const gpu::BufferPtr& visibility,
                                      const gpu::BufferPtr& image);

}  // namespace pickscope::render
