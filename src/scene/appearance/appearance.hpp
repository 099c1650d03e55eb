/// All that decides how a part is shaded.
#pragma once

#include <array>
#include <pickscope/structure.hpp>

#include "scene/part.hpp"

namespace pickscope::scene {

/// Every structure has one. Lowering may give a part another, as it does for arrows and for a camera's image.
/// Its arrays and quantities are indexed as the part's positions and elements are.
struct Appearance {
    Color color;
    Shared<QuantityState> coloring;  ///< The visible scalar, colour or UV quantity, if any.
    double opacity = 1;
    Shared<QuantityState> opacities;  ///< The opacity quantity, if any.
    Shared<Matcap> matcap;            ///< Null for clay, which shaders work out themselves.

    Shared<Material> material;  ///< Null if it has none. Then come the quantities that it reads, each null if unset.
    std::array<Shared<QuantityState>, 2> material_uvs;
    Shared<QuantityState> material_colors;

    // For triangles only.

    bool smooth = false;
    double edge_width = 0;
    Color edge_color{0.1F, 0.1F, 0.12F};
    BackFace back_face = BackFace::same;
    Shared<geometry::Table> normals;   ///< The user's own, if any: three columns, a row for each vertex.
    Shared<geometry::Table> tangents;  ///< The same with four columns.
};

}  // namespace pickscope::scene
