/// What a header needs in order to be read as both C++ and GLSL, so that each struct and constant is written once.
///
/// Such a header has include guards, as GLSL has no `#pragma once`. Shaders load a record as a run of uvec4, so it
/// holds its vec4 members first, and then its uint members in fours. A "quad" is one uvec4, and a "word" is one uint.
/// Lengths are in view units (`ViewSpace`), so that the scene lies within about 1 of the eye whatever its own scale.
#ifndef PICKSCOPE_RENDER_SHADER_TYPES_HPP
#define PICKSCOPE_RENDER_SHADER_TYPES_HPP

#ifdef __cplusplus
#include <cstddef>
#include <cstdint>

#include "geometry/math.hpp"

#define PICKSCOPE_SHARED_BEGIN namespace pickscope::render {
#define PICKSCOPE_SHARED_END }
#define PICKSCOPE_CONSTANT inline constexpr
#define PICKSCOPE_FUNCTION constexpr

namespace pickscope::render {
using uint = std::uint32_t;
using glm::ivec4;
using glm::uvec4;
using glm::vec2;
using glm::vec3;
using glm::vec4;
}  // namespace pickscope::render
#else
#define PICKSCOPE_SHARED_BEGIN
#define PICKSCOPE_SHARED_END
#define PICKSCOPE_CONSTANT const
#define PICKSCOPE_FUNCTION
#endif

PICKSCOPE_SHARED_BEGIN

/// Stands for "no such thing" in an index or an offset.
PICKSCOPE_CONSTANT uint none = 0xFFFFFFFFU;

/// A mask with every bit set.
PICKSCOPE_CONSTANT uint all_bits = 0xFFFFFFFFU;

PICKSCOPE_SHARED_END

#endif
