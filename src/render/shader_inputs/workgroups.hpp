/// The shape of compute workgroups, on which a dispatch and its shader must agree.
#ifndef PICKSCOPE_RENDER_SHADER_INPUTS_WORKGROUPS_HPP
#define PICKSCOPE_RENDER_SHADER_INPUTS_WORKGROUPS_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

/// The invocations in every workgroup.
PICKSCOPE_CONSTANT uint group_size = 64U;

/// In a dispatch over pixels, a workgroup's invocations form a square with this side.
PICKSCOPE_CONSTANT int group_side = 8;

/// For the software driver, workgroups are interleaved this many ways: see `interleaved` in glsl/compute.glsl.
PICKSCOPE_CONSTANT uint interleave_ways = 16U;

PICKSCOPE_SHARED_END

#endif
