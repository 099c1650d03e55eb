/// Box, lasso and brush.
#include <algorithm>
#include <cmath>
#include <utility>

#include "viewer/tools/tools.hpp"
#include "viewer/ui/widgets.hpp"

namespace pickscope::viewer {
namespace {

SelectOptions select_options(const State& state) { return {state.select_mode, state.pick.element}; }

void region_options(Context& context) {
    element_option(context);
    ImGui::SetNextItemWidth(-FLT_MIN);
    ui::choose("##Mode", context.state.select_mode, {"Pixels", "Visible", "Through"});
    ui::tip("Elements that own a pixel; all that are not hidden; or hidden ones too.");
}

class OutlineTool : public MouseTool {
public:
    explicit OutlineTool(bool lasso) : lasso_(lasso) {}

    bool press(Context& context) override {
        const Mouse& mouse = context.state.mouse;
        points_ = {mouse.position};
        combine_ = combine_for(mouse.shift, mouse.ctrl);
        return true;
    }

    void drag(Context& context) override {
        if (!lasso_) points_.resize(1);
        points_.push_back(context.state.mouse.position);
    }

    void release(Context& context, bool dragged) override {
        const std::vector<Vec2> points = std::exchange(points_, {});
        if (!dragged || points.size() < (lasso_ ? 3 : 2)) return;
        const SelectOptions options = select_options(context.state);
        context.select(lasso_
                           ? context.view.select_lasso(points, options)
                           : context.view.select_box(points[0][0], points[0][1], points[1][0], points[1][1], options),
                       combine_);
    }

    bool cancel(Context& /*context*/) override { return !std::exchange(points_, {}).empty(); }

    void draw(Context& /*context*/) override {
        if (points_.size() < 2) return;
        std::vector<ImVec2> line(points_.size());
        std::ranges::transform(points_, line.begin(), ui::to_screen);
        if (!lasso_) {
            line = {line[0], {line[1].x, line[0].y}, line[1], {line[0].x, line[1].y}};
            ImGui::GetBackgroundDrawList()->AddRectFilled(line[0], line[2], ui::faded(ui::accent, 0.14F));
        }
        ui::stroke(line, true, ui::accent);
    }

    void options(Context& context) override { region_options(context); }

private:
    bool lasso_;
    std::vector<Vec2> points_;
    Combine combine_ = Combine::replace;
};

class BrushTool : public MouseTool {
public:
    bool press(Context& context) override {
        before_ = context.selection.copy();
        combine_ = context.state.mouse.ctrl ? Combine::subtract : Combine::add;
        path_ = {context.state.mouse.position};
        paint(context);
        return true;
    }

    void drag(Context& context) override { path_.push_back(context.state.mouse.position); }

    void release(Context& context, bool /*dragged*/) override {
        if (path_.size() > 1) paint(context);
        before_.reset();
    }

    void click(Context& /*context*/, const Click& /*click*/) override {}

    bool cancel(Context& context) override {
        path_.clear();
        if (before_) context.select(*before_, Combine::replace);
        return std::exchange(before_, std::nullopt).has_value();
    }

    void draw(Context& context) override {
        if (path_.size() > 1) paint(context);
        if (!context.state.mouse.over_scene || !context.state.mouse_controls) return;
        ui::stroke(ui::circle(ui::to_screen(context.state.mouse.position), ui::px(radius_)), true, ui::accent);
    }

    void options(Context& context) override {
        region_options(context);
        radius_ = ui::slider("Radius##Brush", radius_, 2, 120, "%.0f px").value_or(radius_);
    }

    [[nodiscard]] bool wants_hover() const override { return false; }

private:
    /// Selects under all that the brush has swept since the last call, in one query, so a quick stroke has no gaps.
    void paint(Context& context) {
        const int width = context.view.width();
        const int height = context.view.height();
        std::vector<std::uint8_t> mask(static_cast<std::size_t>(width) * height);
        const double radius = ui::px(radius_);
        const auto dab = [&](double x, double y) {
            const int last_row = std::min(static_cast<int>(std::floor(y + radius - 0.5)), height - 1);
            for (int row = std::max(static_cast<int>(std::ceil(y - radius - 0.5)), 0); row <= last_row; ++row) {
                const double half = std::sqrt(std::max(radius * radius - std::pow(row + 0.5 - y, 2), 0.0));
                const int left = std::max(static_cast<int>(std::ceil(x - half - 0.5)), 0);
                const int right = std::min(static_cast<int>(std::floor(x + half - 0.5)) + 1, width);
                if (left < right) std::fill_n(&mask[static_cast<std::size_t>(row) * width + left], right - left, 1);
            }
        };
        dab(path_[0][0], path_[0][1]);
        for (std::size_t i = 1; i < path_.size(); ++i) {
            const auto [x, y] = path_[i - 1];
            const int steps = 1 + static_cast<int>(std::hypot(path_[i][0] - x, path_[i][1] - y));
            for (int step = 1; step <= steps; ++step) {
                const double t = static_cast<double>(step) / steps;
                dab(std::lerp(x, path_[i][0], t), std::lerp(y, path_[i][1], t));
            }
        }
        path_ = {path_.back()};
        const Array rows(mask.data(), height, width);
        context.select(context.view.select_mask(rows, select_options(context.state)), combine_);
    }

    double radius_ = 20;
    std::vector<Vec2> path_;  ///< From the last point that was painted.
    std::optional<Selection> before_;
    Combine combine_ = Combine::add;
};

}  // namespace

std::unique_ptr<MouseTool> make_outline_tool(bool lasso) { return std::make_unique<OutlineTool>(lasso); }
std::unique_ptr<MouseTool> make_brush_tool() { return std::make_unique<BrushTool>(); }

}  // namespace pickscope::viewer
