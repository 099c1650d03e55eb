/// What the tools and the hover marker show over the scene, as plain shapes. Places are in the picture's pixels.
#pragma once

#include <glm/vec2.hpp>
#include <map>
#include <string>
#include <variant>
#include <vector>

namespace pickscope::interact {

/// What a colour stands for. The theme of the panels says which colour that is.
enum class Tint : std::uint8_t { x_axis, y_axis, z_axis, accent, highlight, dark };

struct Paint {
    Tint tint = Tint::accent;
    float opacity = 1;
};

struct Overlay {
    /// It gets a pale rim, so that it shows on any colour.
    struct Line {
        std::vector<glm::dvec2> points;
        bool closed = false;
        Paint paint;
        float width = 1.5F;  ///< At display scale 1.
    };

    /// Convex, and filled.
    struct Polygon {
        std::vector<glm::dvec2> corners;
        Paint paint;
    };

    /// Upright and filled, between two opposite corners.
    struct Rectangle {
        glm::dvec2 from;
        glm::dvec2 to;
        Paint paint;
    };

    /// A small dot with a pale rim.
    struct Disc {
        glm::dvec2 center;
        Paint paint;
    };

    /// A line of text on a dark ground.
    struct Label {
        glm::dvec2 center;
        std::string text;
    };

    using Shape = std::variant<Line, Polygon, Rectangle, Disc, Label>;

    void add(Shape shape) { shapes.push_back(std::move(shape)); }

    std::vector<Shape> shapes;                  ///< From back to front.
    std::map<std::string, glm::dvec2> handles;  ///< Where the parts that can be dragged are, by name.
};

}  // namespace pickscope::interact
