#pragma once

#include <pickscope/structure.hpp>
#include <vector>

namespace pickscope {

/// Which maps to compute. One that is switched off stays empty.
struct MapOptions {
    bool index = true;  ///< `index`, `kind`, `structure` and `instance`.
    bool id = true;
    bool depth = true;
    bool position = true;
    bool normal = true;
    bool weights = true;  ///< `weights` and `vertices`.
};

/// What a plain pick answers at every pixel, top row first. The fields are those of `Hit`.
struct Maps {
    int width = 0;
    int height = 0;
    std::vector<Structure> structures;  ///< What `structure` indexes: `Scene::structures` at that frame.

    std::vector<std::int64_t> index;                    ///< -1 on a miss.
    std::vector<std::int8_t> kind;                      ///< An `Element`; -1 on a miss.
    std::vector<std::int32_t> structure;                ///< -1 on a miss.
    std::vector<std::int32_t> instance;                 ///< -1 on a miss.
    std::vector<std::uint64_t> id;                      ///< 0 on a miss.
    std::vector<double> depth;                          ///< Infinite on a miss.
    std::vector<Vec3> position;                         ///< NaN on a miss.
    std::vector<Vec3> normal;                           ///< NaN on a miss.
    std::vector<Vec3> weights;                          ///< 0 on a miss, on a cut or grid, and where there are fewer.
    std::vector<std::array<std::int64_t, 3>> vertices;  ///< -1 on a miss, and where there are fewer than three.
};

}  // namespace pickscope
