/// The list of tools, and the two that only click: picking and measuring.
#include "viewer/tools/tools.hpp"

#include <fmt/core.h>

#include <glm/trigonometric.hpp>

#include "viewer/tools/lens.hpp"
#include "viewer/ui/widgets.hpp"

namespace pickscope::viewer {
namespace {

class PickTool : public MouseTool {
public:
    void options(Context& context) override {
        element_option(context);
        ui::choose("Method", context.state.pick.method, {"GPU", "Ray"});
        ui::tip("Read the pixel that was drawn, or cast its ray on the CPU. Both change the same selection.");
    }
};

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

std::vector<ToolEntry> make_tools() {
    using ui::Icon;
    std::array list{
        ToolEntry{"Pick", "Click to select. Shift adds, Ctrl subtracts, Alt reaches behind.", Icon::arrow,
                  std::make_unique<PickTool>()},
        ToolEntry{"Box", "Drag a box. Shift adds, Ctrl subtracts, Alt+drag turns the view.", Icon::box,
                  make_outline_tool(false)},
        ToolEntry{"Lasso", "Draw around elements. Shift adds, Ctrl subtracts, Alt+drag turns the view.", Icon::lasso,
                  make_outline_tool(true)},
        ToolEntry{"Brush", "Paint to add. Ctrl erases, Alt+drag turns the view.", Icon::brush, make_brush_tool()},
        ToolEntry{"Measure", "Click two points for a distance, three for an angle. Esc clears.", Icon::ruler,
                  std::make_unique<MeasureTool>()},
        ToolEntry{"Transform", "Click a structure, then drag a handle. Esc cancels a drag.", Icon::move,
                  make_gizmo_tool()},
    };
    return {std::make_move_iterator(list.begin()), std::make_move_iterator(list.end())};
}

void MouseTool::click(Context& context, const Click& click) {
    const Combine combine = combine_for(click.shift, click.ctrl);
    if (click.hit) {
        context.select(*click.hit, combine);
        if (context.inspected) context.clicked = click.hit;
    } else if (combine == Combine::replace) {
        context.clear_selection();
    }
}

void element_option(Context& context) {
    constexpr int first_element = 2;
    static const std::vector<std::string> names = [] {
        std::vector<std::string> list{"As drawn", "Snap to vertex, edge"};
        for (int i = 0; i <= static_cast<int>(Element::cell); ++i) {
            list.push_back(ui::capitalized(ui::plural(static_cast<Element>(i))));
        }
        return list;
    }();
    PickOptions& pick = context.state.pick;
    const int index = pick.element ? first_element + static_cast<int>(*pick.element) : pick.snap > 0 ? 1 : 0;
    if (const auto chosen = ui::combo("Element", index, names)) {
        pick.snap = *chosen == 1 ? ui::px(auto_snap) : 0;
        pick.element.reset();
        if (*chosen >= first_element) pick.element = static_cast<Element>(*chosen - first_element);
    }
}

}  // namespace pickscope::viewer
