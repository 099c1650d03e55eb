/// Distances and angles between clicked points.
#include <fmt/core.h>

#include <glm/trigonometric.hpp>

#include "viewer/tools/lens.hpp"
#include "viewer/tools/tools.hpp"
#include "viewer/ui/widgets.hpp"

namespace pickscope::viewer {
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
    void click(Context& /*context*/, const Click& click) override {
        if (!click.hit) return;
        if (points_.size() == 3) points_.clear();
        points_.push_back(anchor(*click.hit));
    }

    bool cancel(Context& /*context*/) override {
        const bool any = !points_.empty();
        points_.clear();
        return any;
    }

    void draw(Context& context) override {
        const Lens lens(context.view);
        std::vector<glm::dvec3> points = points_;
        if (points.size() == 1 && context.hover) points.push_back(anchor(*context.hover));
        for (std::size_t i = 1; i < points.size(); ++i) {
            const auto from = lens.screen(points[i - 1]);
            const auto to = lens.screen(points[i]);
            if (!from || !to) continue;
            ui::stroke({*from, *to}, false, ui::accent);
            ui::tag({(from->x + to->x) / 2, (from->y + to->y) / 2},
                    fmt::format("{:.5g}", glm::distance(points[i - 1], points[i])));
        }
        for (const glm::dvec3& point : points_) {
            if (const auto at = lens.screen(point)) ui::dot(*at, ui::accent);
        }
        if (const auto at = points.size() == 3 ? lens.screen(points[1]) : std::nullopt) {
            ui::tag({at->x, at->y - ui::px(22)}, fmt::format("{:.2f}°", degrees_at(points[1], points[0], points[2])));
        }
    }

    void options(Context& context) override {
        element_option(context);
        if (points_.size() < 2) return;
        std::string text;
        for (const auto& [name, value] : results()) {
            ui::fact(name, fmt::format("{:.9g}", value));
            text += fmt::format("{}\t{}\n", name, value);
        }
        const std::optional<int> pressed = ui::buttons({"Copy##Measure", "Clear##Measure"});
        if (pressed == 0) context.copy(text, "the measurement");
        if (pressed == 1) points_.clear();
    }

private:
    [[nodiscard]] std::vector<std::pair<std::string, double>> results() const {
        std::vector<std::pair<std::string, double>> list;
        for (std::size_t i = 1; i < points_.size(); ++i) {
            list.emplace_back("Distance", glm::distance(points_[i - 1], points_[i]));
        }
        if (points_.size() == 3) list.emplace_back("Degrees", degrees_at(points_[1], points_[0], points_[2]));
        return list;
    }

    std::vector<glm::dvec3> points_;
};

}  // namespace

std::unique_ptr<MouseTool> make_measure_tool() { return std::make_unique<MeasureTool>(); }

}  // namespace pickscope::viewer
