// The hardware rasteriser's fragment stage. It ignores the hardware's own depth, and works out and outputs a sample
// exactly as the compute rasteriser does.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/raster/params.hpp"
#define PARAMS RasterParams

#include "render/raster/output.glsl"
#include "render/raster/rules.glsl"

// See large.vert.
layout(location = 0) flat in vec4 shape_a;
layout(location = 1) flat in vec4 shape_b;
layout(location = 2) flat in uvec3 identity;

void main() {
    // A helper invocation may lie outside the window, and must not read there. On some drivers a discard would not stop
    // its reads.
    ivec2 pixel = clamp(ivec2(gl_FragCoord.xy) + frame.window.xy, pass.window.xy, pass.window.xy + pass.window.zw - 1);
    float depth = KIND == triangle_kind ? triangle_depth(DepthPlane(shape_a.xyz, shape_b.xy), identity.y, pixel)
                                        : solid_depth(shape_a, shape_b, identity.y, pixel);
    if (!emit(pixel, depth, identity.x, identity.z)) discard;
}
