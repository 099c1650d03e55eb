/// The numbers are those of Gmsh's GmshDefines.h.
#include "io/formats/gmsh/elements.hpp"

#include <array>
#include <initializer_list>

namespace pickscope::io::gmsh {

namespace {

using Types = std::array<ElementType, 141>;
using Numbers = std::initializer_list<int>;

struct Shape {
    int dimension;
    std::size_t corners;
    std::size_t edges;

    /// The nodes of a complete element, which fill it as a lattice with `n` along each edge.
    std::size_t (*lattice)(std::size_t n);
};

constexpr Shape line{1, 2, 1, [](std::size_t n) { return n; }};
constexpr Shape triangle{2, 3, 3, [](std::size_t n) { return n * (n + 1) / 2; }};
constexpr Shape quad{2, 4, 4, [](std::size_t n) { return n * n; }};
constexpr Shape tetrahedron{3, 4, 6, [](std::size_t n) { return n * (n + 1) * (n + 2) / 6; }};
constexpr Shape pyramid{3, 5, 8, [](std::size_t n) { return n * (n + 1) * (2 * n + 1) / 6; }};
constexpr Shape prism{3, 6, 9, [](std::size_t n) { return n * n * (n + 1) / 2; }};
constexpr Shape hexahedron{3, 8, 12, [](std::size_t n) { return n * n * n; }};

/// The numbers of the complete elements start at order 1, and those of the incomplete ones at order 2. An incomplete
/// element has nodes only on its edges.
void add_orders(Types& types, const Shape& shape, Numbers complete, Numbers incomplete) {
    std::size_t order = 1;
    for (const int number : complete) types[number] = {shape.dimension, shape.corners, shape.lattice(order++ + 1)};
    order = 2;
    for (const int number : incomplete) {
        types[number] = {shape.dimension, shape.corners, shape.corners + shape.edges * (order++ - 1)};
    }
}

Types all_types() {
    Types types;
    add_orders(types, line, {1, 8, 26, 27, 28, 62, 63, 64, 65, 66}, {});
    add_orders(types, triangle, {2, 9, 21, 23, 25, 42, 43, 44, 45, 46}, {9, 20, 22, 24, 52, 53, 54, 55, 56});
    add_orders(types, quad, {3, 10, 36, 37, 38, 47, 48, 49, 50, 51}, {16, 39, 40, 41, 57, 58, 59, 60, 61});
    add_orders(types, tetrahedron, {4, 11, 29, 30, 31, 71, 72, 73, 74, 75}, {11, 137, 32, 33, 79, 80, 81, 82, 83});
    add_orders(types, pyramid, {7, 14, 118, 119, 120, 121, 122, 123, 124}, {19, 125, 126, 127, 128, 129, 130, 131});
    add_orders(types, prism, {6, 13, 90, 91, 106, 107, 108, 109, 110}, {18, 111, 112, 113, 114, 115, 116, 117});
    add_orders(types, hexahedron, {5, 12, 92, 93, 94, 95, 96, 97, 98}, {17, 99, 100, 101, 102, 103, 104, 105});

    // A point, and the elements of order 0, which have only a node at their centre.
    for (const int number : {15, 84, 85, 86, 87, 88, 89, 132, 133}) types[number] = {0, 1, 1};
    // The borders and parts of elements that a level set has cut.
    for (const int number : {67, 70, 134}) types[number] = types[1];
    for (const int number : {68, 135}) types[number] = types[2];
    types[136] = types[4];
    // MINI elements, with a node at the centre; and the trihedron, a flat cell between a quad and two triangles.
    types[138] = {2, 3, 4};
    types[139] = {3, 4, 5};
    types[140] = types[4];
    return types;
}

}  // namespace

std::optional<ElementType> element_type(std::int64_t number) {
    static const Types types = all_types();
    if (number < 0 || number >= std::ssize(types) || types[number].nodes == 0) return {};
    return types[number];
}

}  // namespace pickscope::io::gmsh
