/// Distances and angles between clicked points.
#include <fmt/core.h>

#include <glm/trigonometric.hpp>
#include <utility>

#include "interact/projector.hpp"
#include "interact/tools/tools.hpp"

namespace pickscope::interact {
namespace {

/// Where a hit measures from: a vertex, point or node itself, and otherwise the surface.
glm::dvec3 anchor(const Hit& hit) {
    const bool is_point = hit.kind == Element::vertex || hit.kind == Element::point || hit.kind == Element::node;
    return geometry::to_glm(is_point && !hit.quantity ? hit.structure.center_of(hit.kind, hit.index, hit.instance)
                                                      : hit.position);
}

double degrees_at(const glm::dvec3& corner, const glm::dvec3& a, const glm::dvec3& b) {
    return glm::degrees(std::atan2(glm::length(glm::cross(a - corner, b - corner)), glm::dot(a - corner, b - corner)));
}

class MeasureTool : public MouseTool {
public:
    void click(Context& context, const Click& click) override {
        if (!click.hit) return;
        std::vector<glm::dvec3>& points = context.tools.ruler_points;
        if (points.size() == 3) points.clear();
        points.push_back(anchor(*click.hit));
    }

    bool cancel(Context& context) override { return !std::exchange(context.tools.ruler_points, {}).empty(); }

    void draw(const Context& context, Overlay& overlay) const override {
        const Projector projector(context.view);
        // After the first click, the line follows the cursor.
        std::vector<glm::dvec3> points = context.tools.ruler_points;
        if (points.size() == 1 && context.hover) points.push_back(anchor(*context.hover));
        for (std::size_t i = 1; i < points.size(); ++i) {
            const auto from = projector.screen(points[i - 1]);
            const auto to = projector.screen(points[i]);
            if (!from || !to) continue;
            const double length = glm::distance(points[i - 1], points[i]);
            overlay.add(Overlay::Line{.points = {*from, *to}});
            overlay.add(Overlay::Label{(*from + *to) / 2.0, fmt::format("{:.5g}", length)});
        }
        for (const glm::dvec3& point : context.tools.ruler_points) {
            if (const auto at = projector.screen(point)) overlay.add(Overlay::Disc{*at});
        }
        if (const auto at = points.size() == 3 ? projector.screen(points[1]) : std::nullopt) {
            const double degrees = degrees_at(points[1], points[0], points[2]);
            overlay.add(Overlay::Label{*at - glm::dvec2(0, context.px(22)), fmt::format("{:.2f}°", degrees)});
        }
    }

    [[nodiscard]] CursorShape cursor() const override { return CursorShape::crosshair; }
};

}  // namespace

std::vector<std::pair<std::string, double>> measurements(const Context& context) {
    const std::vector<glm::dvec3>& points = context.tools.ruler_points;
    std::vector<std::pair<std::string, double>> list;
    for (std::size_t i = 1; i < points.size(); ++i)
        list.emplace_back("Distance", glm::distance(points[i - 1], points[i]));
    if (points.size() == 3) list.emplace_back("Degrees", degrees_at(points[1], points[0], points[2]));
    return list;
}

std::unique_ptr<MouseTool> make_measure_tool() { return std::make_unique<MeasureTool>(); }

}  // namespace pickscope::interact
