// Prefilters an environment for the split sum of Karis, "Real Shading in Unreal Engine 4" (2013). Each level is summed
// over all texels of a coarse map and not sampled, so that a small bright sun leaves no noise.
#include "render/lights/environment.hpp"

#include <algorithm>
#include <cstring>
#include <numbers>

#include "base/parallel.hpp"
#include "render/lights/params.hpp"

namespace pickscope::render {
namespace {

using glm::vec3;

constexpr float pi = std::numbers::pi_v<float>;

/// An octahedral map of linear light, with y at its centre.
struct OctahedralMap {
    int side = 0;
    std::vector<vec3> texels;

    template <class Texel>
    static OctahedralMap of(int side, const Texel& texel) {
        OctahedralMap map{side, std::vector<vec3>(static_cast<std::size_t>(side) * side)};
        base::parallel_for(side, 2, [&](std::size_t begin, std::size_t end) {
            for (auto y = static_cast<int>(begin); y < static_cast<int>(end); ++y) {
                for (int x = 0; x < side; ++x) map.texels[map.index(x, y)] = texel(x, y);
            }
        });
        return map;
    }

    /// The place of a texel. One step past a border wraps to the mirror image of that border, as the octahedron folds.
    [[nodiscard]] std::size_t index(int x, int y) const {
        const int last = side - 1;
        if (x < 0 || x > last) std::tie(x, y) = std::pair(std::clamp(x, 0, last), last - y);
        if (y < 0 || y > last) std::tie(x, y) = std::pair(last - x, std::clamp(y, 0, last));
        return static_cast<std::size_t>(y) * side + x;
    }
};

/// The direction of a texel's centre, and a number in proportion to its solid angle.
struct TexelDirection {
    vec3 direction;
    float area;

    TexelDirection(int x, int y, int side) {
        const vec2 flat = (vec2(x, y) + 0.5F) * (2.0F / static_cast<float>(side)) - 1.0F;
        vec3 p(flat.x, 1 - std::abs(flat.x) - std::abs(flat.y), flat.y);
        if (p.y < 0) p = {std::copysign(1 - std::abs(p.z), p.x), p.y, std::copysign(1 - std::abs(p.x), p.z)};
        const float inverse = 1 / glm::length(p);
        direction = p * inverse;
        area = inverse * inverse * inverse;
    }
};

/// A map with `samples_across` x `samples_across` samples in each texel. `light` is given a sample's column, row and
/// direction.
template <class Light>
OctahedralMap averaged(int side, int samples_across, const Light& light) {
    return OctahedralMap::of(side, [&](int x, int y) {
        vec4 sum(0);
        for (int row = y * samples_across; row < (y + 1) * samples_across; ++row) {
            for (int column = x * samples_across; column < (x + 1) * samples_across; ++column) {
                const TexelDirection texel(column, row, side * samples_across);
                sum += vec4(light(column, row, texel.direction), 1) * texel.area;
            }
        }
        return vec3(sum) / sum.w;
    });
}

/// A grey room, lighter above, with a warm key light, a cool fill, a rim light and a light overhead.
vec3 studio_light(const vec3& direction) {
    struct Lamp {
        vec3 direction;
        float cosine;  ///< Of its radius.
        vec3 light;
    };
    static const std::array<Lamp, 4> lamps{{{glm::normalize(vec3(-0.5, 0.6, 0.65)), 0.95F, {7.0, 6.7, 6.3}},
                                            {glm::normalize(vec3(0.85, 0.2, 0.45)), 0.92F, {1.9, 2.0, 2.2}},
                                            {glm::normalize(vec3(0.2, 0.45, -0.9)), 0.95F, {5.0, 5.0, 5.0}},
                                            {glm::normalize(vec3(0.2, 1, 0)), 0.96F, {2.0, 2.0, 2.0}}}};
    vec3 light(0.22F + 0.2F * glm::smoothstep(-0.12F, 0.08F, direction.y) + 0.08F * direction.y);
    for (const Lamp& lamp : lamps) {
        light +=
            lamp.light * glm::smoothstep(lamp.cosine - 0.01F, lamp.cosine + 0.01F, glm::dot(direction, lamp.direction));
    }
    // White matt must stay darker than a white background.
    return 0.75F * light;
}

/// The picture's centre lies toward +x, and its right half toward +z.
vec3 panorama_light(const Panorama& panorama, const vec3& direction) {
    const vec2 place(0.5F + std::atan2(direction.z, direction.x) / (2 * pi),
                     std::acos(std::clamp(direction.y, -1.0F, 1.0F)) / pi);
    const vec2 at = place * vec2(panorama.width, panorama.height) - 0.5F;
    const glm::ivec2 low(glm::floor(at));
    const auto texel = [&](int dx, int dy) {
        const std::size_t row = std::clamp(low.y + dy, 0, panorama.height - 1);
        const float* rgb = &panorama.rgb[3 * (row * panorama.width + (low.x + dx + panorama.width) % panorama.width)];
        return glm::min(vec3(rgb[0], rgb[1], rgb[2]), 1e20F);
    };
    const vec2 share = at - vec2(low);
    return glm::mix(glm::mix(texel(0, 0), texel(1, 0), share.x), glm::mix(texel(0, 1), texel(1, 1), share.x), share.y);
}

/// Convolves a map with a GGX lobe, for a surface that is seen along its normal.
OctahedralMap blurred(const OctahedralMap& sharp, int side, float roughness) {
    const OctahedralMap source =
        averaged(side, sharp.side / side, [&](int x, int y, const vec3&) { return sharp.texels[sharp.index(x, y)]; });

    // Plain arrays, in batches of `lanes` with a sum for each, so that the compiler makes vector code of it.
    constexpr std::size_t lanes = 8;
    struct Batch {
        float x[lanes], y[lanes], z[lanes], area[lanes], r[lanes], g[lanes], b[lanes];
    };
    std::vector<Batch> batches(source.texels.size() / lanes);
    for (std::size_t i = 0; i < source.texels.size(); ++i) {
        const TexelDirection texel(static_cast<int>(i) % side, static_cast<int>(i) / side, side);
        Batch& batch = batches[i / lanes];
        const std::size_t k = i % lanes;
        std::tie(batch.x[k], batch.y[k], batch.z[k]) =
            std::tie(texel.direction.x, texel.direction.y, texel.direction.z);
        std::tie(batch.r[k], batch.g[k], batch.b[k]) =
            std::tie(source.texels[i].r, source.texels[i].g, source.texels[i].b);
        batch.area[k] = texel.area;
    }

    const float a2 = roughness * roughness * roughness * roughness;
    return OctahedralMap::of(side, [&](int x, int y) {
        const vec3 n = TexelDirection(x, y, side).direction;
        Batch sums{};
        for (const Batch& batch : batches) {
            for (std::size_t k = 0; k < lanes; ++k) {
                const float cosine = n.x * batch.x[k] + n.y * batch.y[k] + n.z * batch.z[k];
                // GGX's distribution at the half vector, times the clamped cosine, up to a constant factor.
                const float spread = (1 + cosine) * (a2 - 1) + 2;
                const float weight = batch.area[k] * (cosine + std::abs(cosine)) / (spread * spread);
                sums.area[k] += weight;
                sums.r[k] += weight * batch.r[k];
                sums.g[k] += weight * batch.g[k];
                sums.b[k] += weight * batch.b[k];
            }
        }
        vec4 sum(0);
        for (std::size_t k = 0; k < lanes; ++k) sum += vec4(sums.r[k], sums.g[k], sums.b[k], sums.area[k]);
        return vec3(sum) / sum.w;
    });
}

uint pack_rgb9e5(const vec3& light) {
    const vec3 held = glm::min(light, 65000.0F);
    const int exponent = std::max(std::ilogb(1.002F * std::max({held.r, held.g, held.b, 1e-9F})) + 16, 0);
    const glm::uvec3 bits(held * std::ldexp(1.0F, 24 - exponent) + 0.5F);
    return bits.r | bits.g << 9U | bits.b << 18U | static_cast<uint>(exponent) << 27U;
}

template <class Light>
Shared<std::vector<uvec4>> prefiltered(int samples_across, const Light& light) {
    const OctahedralMap sharp =
        averaged(environment_side(0), samples_across, [&](int, int, const vec3& d) { return light(d); });
    auto quads = std::make_shared<std::vector<uvec4>>();
    for (uint level = 0; level < environment_levels; ++level) {
        const auto side = static_cast<int>(environment_side(level));
        const OctahedralMap map =
            level == 0 ? sharp : blurred(sharp, side, static_cast<float>(level) / (environment_levels - 1));
        std::vector<uint> words(map.texels.size());
        std::ranges::transform(map.texels, words.begin(), pack_rgb9e5);
        for (int y = 0; y <= side; ++y) {
            for (int x = 0; x <= side; ++x) {
                quads->emplace_back(words[map.index(x - 1, y - 1)], words[map.index(x, y - 1)],
                                    words[map.index(x - 1, y)], words[map.index(x, y)]);
            }
        }
    }
    return quads;
}

Shared<std::vector<uvec4>> levels_of(const Panorama* panorama) {
    if (panorama == nullptr) {
        static const auto studio = prefiltered(1, studio_light);
        return studio;
    }
    // About as many samples as the picture has pixels, so that none is passed over.
    const int samples_across = std::clamp(panorama->width / static_cast<int>(environment_side(0)) * 3 / 4, 1, 12);
    return prefiltered(samples_across, [&](const vec3& direction) { return panorama_light(*panorama, direction); });
}

}  // namespace

ResidentPtr pack_environment(Store& store, const Shared<Panorama>& panorama) {
    const Store::Recipe recipe{.name = "environment",
                               .sources = {panorama},
                               .count = environment_start(environment_levels),
                               .item_bytes = sizeof(uvec4)};
    return store.get(recipe, [&]() -> Pool::Fill {
        return [quads = levels_of(panorama.get())](void* out, std::size_t begin, std::size_t end) {
            std::memcpy(out, &(*quads)[begin], (end - begin) * sizeof(uvec4));
        };
    });
}

}  // namespace pickscope::render
