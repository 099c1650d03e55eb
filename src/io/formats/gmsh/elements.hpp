/// Gmsh's element types.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace pickscope::io::gmsh {

/// The corners come first among an element's nodes, and in VTK's order or its mirror image.
struct ElementType {
    int dimension = 0;
    std::size_t corners = 0;
    std::size_t nodes = 0;
};

/// By its number in a file. Unset if there is no such type, or its number of nodes is not fixed.
std::optional<ElementType> element_type(std::int64_t number);

}  // namespace pickscope::io::gmsh
