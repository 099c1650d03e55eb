/// Deferred shading: the pass that turns the samples of a visibility buffer into colours.
#pragma once

#include "render/frame/canvas.hpp"
#include "render/shade/params.hpp"

namespace pickscope::render {

/// Where one run of the shader puts its colours.
struct ShadeTarget {
    uint destination = shade_to_canvas;  ///< One of the `shade_to_` constants.
    Subframe subframe;                   ///< The one that the visibility buffer was drawn for.
    uint flags = 0;                      ///< As in `ShadeParams`.
    uint extra_layers = 0;               ///< As in `ShadeParams`.
};

/// Culls the lights for a visibility buffer of the job's window, and colours its samples. Bind the buffers that the
/// destination needs first: see shade.comp.
void shade(Job& job, const Look& look, const gpu::BufferPtr& visibility, const ShadeTarget& target);

/// Adds a subframe's opaque surfaces to the canvas's colour target, under the transparent ones, which are drawn first.
/// If the canvas is bypassed, it draws them over the background in the canvas's image.
void shade_opaque(Job& job, const Look& look, const Subframe& subframe, const gpu::BufferPtr& opaque,
                  const Canvas& canvas);

}  // namespace pickscope::render
