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

/// Tints and outlines elements from the visibility buffer, with no geometry pass.
class Highlighter {
public:
    /// Returns a highlighted copy of a picture.
    const gpu::BufferPtr& draw(Job& job, const Highlights& highlights, const gpu::BufferPtr& visibility,
                               const gpu::BufferPtr& picture);

private:
    std::vector<ResidentPtr> arrays_;
    gpu::BufferPtr table_;
    gpu::BufferPtr marks_;
    gpu::BufferPtr result_;
};

}  // namespace pickscope::render
