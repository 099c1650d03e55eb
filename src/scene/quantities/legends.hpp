/// What the colour bars of a picture or a window show.
#pragma once

#include "scene/snapshot.hpp"

namespace pickscope::scene {

struct Legend {
    struct Class {
        Color color;
        std::string label;
    };

    std::string name;
    Vec2 range{0, 1};
    Shared<Colormap> colormap;

    /// Empty unless the scalar is categorical: the least few of the values that occur.
    std::vector<Class> classes;
    bool more_classes = false;
};

/// The scalars that colour the structures that show.
std::vector<Shared<QuantityState>> shown_scalars(const Snapshot& snapshot);

/// For the first three that differ in name, range or colours.
std::vector<Legend> legends_of(const std::vector<Shared<QuantityState>>& scalars);

/// The colour at a share of a map, from 0 to 1. Any other number gives the nearer end.
Color color_at(const Colormap& colormap, double share);

}  // namespace pickscope::scene
