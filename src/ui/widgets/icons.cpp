/// The icons, as strokes of a pen.
#include "ui/widgets/theme.hpp"
#include "ui/widgets/widgets.hpp"

namespace pickscope::ui {
namespace {

/// Draws in units from -8 to 8 about a centre.
struct Pen {
    using Points = std::initializer_list<ImVec2>;

    [[nodiscard]] ImVec2 at(ImVec2 p) const { return {center.x + unit * p.x, center.y + unit * p.y}; }

    void line(Points points, bool closed = false) const {
        for (const ImVec2& point : points) list.PathLineTo(at(point));
        list.PathStroke(color, closed ? ImDrawFlags_Closed : 0, 1.4F * unit);
    }

    void loop(Points points) const { line(points, true); }

    void curve(ImVec2 a, ImVec2 b, ImVec2 c, ImVec2 d) const {
        list.AddBezierCubic(at(a), at(b), at(c), at(d), color, 1.4F * unit, 12);
    }

    void ring(ImVec2 p, float radius) const { list.AddCircle(at(p), radius * unit, color, 20, 1.4F * unit); }
    void disc(ImVec2 p, float radius) const { list.AddCircleFilled(at(p), radius * unit, color, 12); }

    /// Calls `draw` with a pen for each quarter turn.
    template <class Draw>
    void four_ways(Draw draw) const {
        for (const ImVec2 d : Points{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}) {
            draw([d](float x, float y) { return ImVec2(d.x * x - d.y * y, d.y * x + d.x * y); });
        }
    }

    ImDrawList& list;
    ImVec2 center;
    float unit;
    ImU32 color;
};

}  // namespace

void draw_icon(Icon icon, ImVec2 center, ImU32 color) {
    const Pen pen{*ImGui::GetWindowDrawList(), center, px(1), color};
    switch (icon) {
        case Icon::arrow: return pen.loop({{-5, -6}, {6, -1}, {1, 1}, {-1, 6}});
        case Icon::box:
            return pen.four_ways([&](auto p) {
                pen.line({p(3.5, 6.5), p(6.5, 6.5), p(6.5, 3.5)});
                pen.line({p(6.5, -1.5), p(6.5, 1.5)});
            });
        case Icon::lasso:
            pen.curve({-4, 2}, {-12, -3}, {0, -10}, {6, -4.5});
            pen.curve({6, -4.5}, {10, 0}, {2, 5}, {-4, 2});
            return pen.curve({-4, 2}, {-1, 4}, {-2, 7}, {-5.5, 7});
        case Icon::brush: pen.ring({0, 0}, 7); return pen.disc({0, 0}, 3);
        case Icon::ruler:
            pen.loop({{-7.5, 3}, {3, -7.5}, {7.5, -3}, {-3, 7.5}});
            for (const float t : {-2.75F, 0.0F, 2.75F}) pen.line({{t - 2.25F, -t - 2.25F}, {t, -t}});
            return;
        case Icon::move:
            return pen.four_ways([&](auto p) {
                pen.line({p(0, 0), p(7, 0)});
                pen.line({p(4.7, -2.4), p(7.2, 0), p(4.7, 2.4)});
            });
        case Icon::frame:
            pen.four_ways([&](auto p) { pen.line({p(2.5, 6.5), p(6.5, 6.5), p(6.5, 2.5)}); });
            return pen.disc({0, 0}, 2.4F);
        case Icon::camera:
            pen.loop(
                {{-7.5, -3.5}, {-4, -3.5}, {-2.5, -6}, {2.5, -6}, {4, -3.5}, {7.5, -3.5}, {7.5, 6.5}, {-7.5, 6.5}});
            return pen.ring({0, 1}, 3.2F);
        case Icon::help:
            pen.curve({-3.5, -3}, {-3, -8}, {5, -7}, {3, -2.5});
            pen.curve({3, -2.5}, {2, -0.5}, {0, -0.5}, {0, 2.5});
            return pen.disc({0, 6}, 1.2F);
        case Icon::left_side:
        case Icon::right_side: {
            const float x = icon == Icon::left_side ? -2.5F : 2.5F;
            pen.loop({{-7.5, -5.5}, {7.5, -5.5}, {7.5, 5.5}, {-7.5, 5.5}});
            return pen.line({{x, -5.5}, {x, 5.5}});
        }
        case Icon::eye:
            pen.curve({-6.5, 0}, {-3, -5.5}, {3, -5.5}, {6.5, 0});
            pen.curve({-6.5, 0}, {-3, 5.5}, {3, 5.5}, {6.5, 0});
            return pen.disc({0, 0}, 2);
        case Icon::eye_shut:
            pen.curve({-6.5, -1.5}, {-3, 3}, {3, 3}, {6.5, -1.5});
            for (const float x : {-1.0F, 0.0F, 1.0F}) pen.line({{4 * x, 2 - x * x}, {5.5F * x, 4.7F - 1.5F * x * x}});
            return;
        case Icon::folded: return pen.line({{-2, -4}, {2, 0}, {-2, 4}});
        case Icon::unfolded: return pen.line({{-4, -2}, {0, 2}, {4, -2}});
        case Icon::cross: pen.line({{-4, -4}, {4, 4}}); return pen.line({{-4, 4}, {4, -4}});
        case Icon::mesh: pen.loop({{0, -5.5}, {6, 4.5}, {-6, 4.5}}); return pen.loop({{0, 4.5}, {-3, -0.5}, {3, -0.5}});
        case Icon::cloud:
            for (const ImVec2 p : Pen::Points{{-3.5, -2.5}, {2, -4}, {4.5, 2}, {-1.5, 3.5}}) pen.disc(p, 1.8F);
            return;
        case Icon::cube:
            pen.loop({{0, -6}, {5.5, -3}, {5.5, 3}, {0, 6}, {-5.5, 3}, {-5.5, -3}});
            pen.line({{-5.5, -3}, {0, 0}, {5.5, -3}});
            return pen.line({{0, 0}, {0, 6}});
        case Icon::curves: return pen.curve({-6, 4}, {-1, -15}, {1, 15}, {6, -4});
    }
}

}  // namespace pickscope::ui
