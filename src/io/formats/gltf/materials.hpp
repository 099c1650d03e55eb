#pragma once

#include <pickscope/structure.hpp>

#include "io/formats/gltf/asset.hpp"

namespace pickscope::io::gltf {

/// The sRGB colour for linear red, green and blue, each clamped to 0 to 1.
Color from_linear(double red, double green, double blue, double alpha = 1);

/// A file's materials. Each of them, and each image, is read when it is first used.
class Materials {
public:
    explicit Materials(Asset& asset) : asset_(asset) {}

    /// Gives a structure the material that its primitive names, or the default one.
    void apply(const Value& primitive, Structure& structure);

private:
    struct Entry {
        pickscope::Material material;
        bool double_sided = true;
        std::size_t second_set = 0;  ///< The number of the `TEXCOORD` that serves as UV set 1, or 0.
    };

    Entry read(const Value& number);
    Texture texture(const Value& use, Entry& entry);
    std::shared_ptr<const Image> image(const Value& number);

    Asset& asset_;
    std::map<std::size_t, Entry> entries_;
    std::map<std::size_t, std::shared_ptr<const Image>> images_;
};

}  // namespace pickscope::io::gltf
