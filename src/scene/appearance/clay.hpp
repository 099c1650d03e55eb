/// The default matcap, in the language that C++ and GLSL share. Shaders evaluate it, which is quicker than reading its
/// images, and its images are made from it.
#ifndef PICKSCOPE_SCENE_CLAY_HPP
#define PICKSCOPE_SCENE_CLAY_HPP

#ifdef __cplusplus
#include "geometry/math.hpp"
#define PICKSCOPE_FUNCTION inline
namespace pickscope::scene {
using glm::max;
using glm::vec3;
#else
#define PICKSCOPE_FUNCTION
#endif

/// Clay under a warm key light from the upper left, a cool fill from the right, a lamp at the eye and the sky.
/// Colours are linear. The normal's x is right, its y up and its z toward the eye.
PICKSCOPE_FUNCTION vec3 clay(vec3 albedo, vec3 normal) {
    const vec3 key = normalize(vec3(-0.36F, 0.7F, 0.62F));
    const vec3 fill = normalize(vec3(0.8F, -0.15F, 0.55F));
    float lit = max(dot(normal, key) + 0.15F, 0.0F) / 1.15F;
    vec3 diffuse = vec3(0.70F, 0.68F, 0.65F) * (lit * (0.4F + 0.6F * lit)) +
                   vec3(0.17F, 0.19F, 0.22F) * max(dot(normal, fill), 0.0F) +
                   (0.125F + 0.09F * normal.y + 0.09F * normal.z);
    float gloss = max(dot(normal, normalize(key + vec3(0, 0, 1))), 0.0F);
    gloss *= gloss;
    gloss *= gloss;
    gloss *= gloss;
    gloss *= gloss;
    return albedo * diffuse + (0.03F * gloss + 0.06F * gloss * gloss * gloss);
}

#ifdef __cplusplus
}  // namespace pickscope::scene
#endif

#endif
