/// Box, lasso and brush.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "interact/tools/tools.hpp"

namespace pickscope::interact {
namespace {

SelectOptions select_options(const State& state) { return {state.select_mode, state.pick.element}; }

std::vector<glm::dvec2> circle(const glm::dvec2& center, double radius) {
    constexpr int count = 48;
    std::vector<glm::dvec2> points(count);
    for (int i = 0; i < count; ++i) {
        const double angle = 2 * std::numbers::pi * i / count;
        points[i] = center + radius * glm::dvec2(std::cos(angle), std::sin(angle));
    }
    return points;
}

/// The box and the lasso, which select once the button is released.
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
        View view = context.view_on_screen();
        context.select(lasso_ ? view.select_lasso(points, options)
                              : view.select_box(points[0][0], points[0][1], points[1][0], points[1][1], options),
                       combine_);
    }

    bool cancel(Context& /*context*/) override { return !std::exchange(points_, {}).empty(); }

    void draw(const Context& /*context*/, Overlay& overlay) const override {
        if (points_.size() < 2) return;
        std::vector<glm::dvec2> line(points_.size());
        std::ranges::transform(points_, line.begin(), [](const Vec2& p) { return glm::dvec2(p[0], p[1]); });
        if (!lasso_) {
            line = {line[0], {line[1].x, line[0].y}, line[1], {line[0].x, line[1].y}};
            overlay.add(Overlay::Rectangle{line[0], line[2], {.opacity = 0.14F}});
        }
        overlay.add(Overlay::Line{.points = std::move(line), .closed = true});
    }

    [[nodiscard]] CursorShape cursor() const override { return CursorShape::crosshair; }

private:
    bool lasso_;
    std::vector<Vec2> points_;
    Combine combine_ = Combine::replace;
};

/// The brush, which selects while it moves.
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

    void update(Context& context) override {
        if (path_.size() > 1) paint(context);
    }

    void draw(const Context& context, Overlay& overlay) const override {
        if (!context.state.mouse.over_scene || !context.state.mouse_controls) return;
        const double radius = context.px(context.tools.brush_radius);
        overlay.add(Overlay::Line{.points = circle(cursor_of(context), radius), .closed = true});
    }

    [[nodiscard]] CursorShape cursor() const override { return CursorShape::crosshair; }
    [[nodiscard]] bool wants_hover() const override { return false; }

private:
    /// Selects under all that the brush has swept since the last call, in one query, so a quick stroke has no gaps.
    void paint(Context& context) {
        View view = context.view_on_screen();
        const int width = view.width();
        const int height = view.height();
        std::vector<std::uint8_t> mask(static_cast<std::size_t>(width) * height);
        const double radius = context.px(context.tools.brush_radius);

        // A dab marks the pixels whose centres are in the brush, a row at a time.
        const auto dab = [&](double x, double y) {
            const int last_row = std::min(static_cast<int>(std::floor(y + radius - 0.5)), height - 1);
            for (int row = std::max(static_cast<int>(std::ceil(y - radius - 0.5)), 0); row <= last_row; ++row) {
                const double half = std::sqrt(std::max(radius * radius - std::pow(row + 0.5 - y, 2), 0.0));
                const int left = std::max(static_cast<int>(std::ceil(x - half - 0.5)), 0);
                const int right = std::min(static_cast<int>(std::floor(x + half - 0.5)) + 1, width);
                if (left < right) std::fill_n(&mask[static_cast<std::size_t>(row) * width + left], right - left, 1);
            }
        };

        // Dabs follow the path, at most a pixel apart.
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
        context.select(view.select_mask(rows, select_options(context.state)), combine_);
    }

    std::vector<Vec2> path_;           ///< From the last point that was painted.
    std::optional<Selection> before_;  ///< The selection at the press, which cancelling restores.
    Combine combine_ = Combine::add;
};

}  // namespace

std::unique_ptr<MouseTool> make_outline_tool(bool lasso) { return std::make_unique<OutlineTool>(lasso); }
std::unique_ptr<MouseTool> make_brush_tool() { return std::make_unique<BrushTool>(); }

}  // namespace pickscope::interact
