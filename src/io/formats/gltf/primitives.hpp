#pragma once

#include <pickscope/scene.hpp>

#include "io/formats/gltf/asset.hpp"

namespace pickscope::io::gltf {

/// Makes structures of a file's mesh primitives. Those that read the same accessors share their arrays.
class Primitives {
public:
    Primitives(Asset& asset, Scene& scene) : asset_(asset), scene_(scene) {}

    /// A new structure with the geometry, quantities and morph targets of a primitive, and its skin if `skinned`.
    Structure add(const std::string& name, const Value& mesh, const Value& primitive, bool skinned);

private:
    Asset& asset_;
    Scene& scene_;
    std::map<std::string, Structure> by_vertices_;  ///< Meshes, by the accessors of their attributes and targets.
};

}  // namespace pickscope::io::gltf
