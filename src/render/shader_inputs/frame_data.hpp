/// The uniforms that describe the camera and the scene's clusters, and the range of depths that can be drawn.
#ifndef PICKSCOPE_RENDER_SHADER_INPUTS_FRAME_DATA_HPP
#define PICKSCOPE_RENDER_SHADER_INPUTS_FRAME_DATA_HPP

#include "render/shader_inputs/features.hpp"

PICKSCOPE_SHARED_BEGIN

/// The number of slice planes.
PICKSCOPE_CONSTANT uint max_planes = 8U;

/// Nothing is drawn nearer to a perspective camera than this z, 2^-32. A sample's depth is `nearest_z / z`. In an
/// orthographic view, where z may be 0, it is `nearest_z / (z + nearest_z)`. Either way a greater depth is nearer, and
/// a depth of 0 is the background.
PICKSCOPE_CONSTANT float nearest_z = 1.0F / 4294967296.0F;

/// Nothing is drawn beyond this z, 2^40. A triangle's plane takes the cube of a length, which must fit a float.
PICKSCOPE_CONSTANT float farthest_z = 1099511627776.0F;

/// What is the same for every pass that uses one camera. Shaders read it as `frame`.
struct FrameData {
    vec2 focal;           ///< The focal lengths in pixels. In an orthographic view, the pixels to a view unit.
    vec2 center;          ///< The pixel position of the view axis.
    uvec4 first_cluster;  ///< Clusters are numbered kind by kind. This is where each kind starts.
    ivec4 window;         ///< The part of the image that is drawn: x, y, width and height.
    vec2 size;            ///< Of the whole image.
    vec2 clip;            ///< The least and greatest z that is drawn.
    uint cluster_count;   ///< Of all kinds together.
    uint large_capacity;  ///< How many primitives of each kind the list for the hardware rasteriser holds.
    float subpixels;      ///< Vertices snap to so many steps a pixel.
    float guard;          ///< The guard band: how far the hardware's viewport reaches past the window, in pixels.
    uint small_extent;    ///< The longest side of a primitive's box that the compute rasteriser takes, in pixels.
    uint small_area;      ///< The most pixels in such a box.
};

#ifdef __cplusplus
/// What follows the `LookData` in the uniform buffer. The planes are no part of `FrameData`, which shaders copy: some
/// versions of glslang keep the stride of an array in a struct that is copied, and that is invalid SPIR-V.
struct CameraUniforms {
    std::array<vec4, max_planes> slice_planes{};  ///< A point p is kept if dot(xyz, p) + w >= 0.
    FrameData frame{};
};

static_assert(kind_count <= uint{uvec4::length()}, "`FrameData::first_cluster` has a component for each kind");
static_assert(offsetof(FrameData, first_cluster) == 16 && offsetof(FrameData, size) == 48 && sizeof(FrameData) == 88);
#endif

PICKSCOPE_SHARED_END

#endif
