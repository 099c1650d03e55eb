/// Handles that move, rotate and scale the chosen structure or slice plane.
#include <fmt/core.h>

#include <algorithm>
#include <glm/gtc/quaternion.hpp>

#include "scene/snapshot.hpp"
#include "viewer/tools/lens.hpp"
#include "viewer/tools/tools.hpp"
#include "viewer/ui/widgets.hpp"

namespace pickscope::viewer {
namespace {

using geometry::to_glm;
using geometry::to_public;
using glm::dvec2;
using glm::dvec3;

enum class Mode : std::uint8_t { move, rotate, scale };

constexpr int middle = 3;  ///< The handle after those of the three axes.
constexpr double arm_pixels = 84;

/// Where the handles are: along the world's axes for a structure, and about its normal for a plane.
struct Rig {
    dvec3 center;
    glm::dmat3 axes{1};
};

std::optional<Rig> rig_of(const Context& context) {
    if (context.plane) return Rig{to_glm(context.plane->point()), Lens::frame_around(to_glm(context.plane->normal()))};
    if (!context.structure || !context.structure->shown()) return {};
    const geometry::Box box = scene::state_of(*context.structure)->bounds;
    return box.empty() ? std::nullopt : std::optional(Rig{box.center()});
}

/// That of the nearest world axis.
ImU32 color_of(const dvec3& axis) {
    const dvec3 size = glm::abs(axis);
    return ui::axis_colors.at(size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2);
}

dvec2 cursor_of(const Context& context) { return {context.state.mouse.position[0], context.state.mouse.position[1]}; }

double distance_to(const std::vector<ImVec2>& line, const dvec2& point) {
    double least = geometry::infinity;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const ImVec2& next = line[(i + 1) % line.size()];
        const dvec2 from(line[i].x, line[i].y);
        const dvec2 along = dvec2(next.x, next.y) - from;
        const double t = std::clamp(glm::dot(point - from, along) / (glm::dot(along, along) + 1e-9), 0.0, 1.0);
        least = std::min(least, glm::distance(point, from + t * along));
    }
    return least;
}

/// How far along an axis through `origin` a ray passes closest to it.
double along_axis(const geometry::Line& ray, const dvec3& origin, const dvec3& axis) {
    const dvec3 across = glm::cross(ray.direction, glm::cross(axis, ray.direction));
    return glm::dot(ray.origin - origin, across) / glm::dot(axis, across);
}

/// From `origin` to where a ray meets the plane through it.
dvec3 in_plane(const geometry::Line& ray, const dvec3& origin, const dvec3& normal) {
    return ray.at(glm::dot(origin - ray.origin, normal) / glm::dot(ray.direction, normal)) - origin;
}

/// A drag of one handle, with what it started from.
struct Drag {
    int handle = 0;
    Rig rig;
    dvec2 start;
    std::optional<Structure> structure;
    Mat4 transform = identity;
    std::optional<SlicePlane> plane;

    [[nodiscard]] dvec3 shift(const Lens& lens, const dvec2& cursor) const {
        if (handle == middle) {
            const dvec3 facing = lens.world_from_view[2];
            return in_plane(lens.ray(cursor), rig.center, facing) - in_plane(lens.ray(start), rig.center, facing);
        }
        const dvec3 axis = rig.axes[handle];
        return axis * (along_axis(lens.ray(cursor), rig.center, axis) - along_axis(lens.ray(start), rig.center, axis));
    }

    [[nodiscard]] double angle(const Lens& lens, const dvec2& cursor) const {
        const dvec3 axis = rig.axes[handle];
        const dvec3 sight = glm::normalize(lens.ray(start).direction);
        if (std::abs(glm::dot(sight, axis)) < 0.2) {
            // A ring seen edge on is rolled like a wheel.
            return glm::dot(cursor - start, dvec2(glm::cross(sight, axis) * lens.world_from_view)) / ui::px(arm_pixels);
        }
        const dvec3 from = in_plane(lens.ray(start), rig.center, axis);
        const dvec3 to = in_plane(lens.ray(cursor), rig.center, axis);
        return std::atan2(glm::dot(glm::cross(from, to), axis), glm::dot(from, to));
    }

    [[nodiscard]] double factor(const Lens& lens, const dvec2& cursor) const {
        if (handle == middle) return std::exp2((cursor.x - start.x - cursor.y + start.y) / ui::px(2 * arm_pixels));
        const dvec3 axis = rig.axes[handle];
        const double ratio =
            along_axis(lens.ray(cursor), rig.center, axis) / along_axis(lens.ray(start), rig.center, axis);
        return std::max(ratio, 0.01);
    }

    /// Sets the target to what it was, changed by `linear` about the rig's centre and then by `offset`.
    void apply(const glm::dmat3& linear, const dvec3& offset) {
        if (!geometry::finite(offset + linear * dvec3(1))) return;
        if (plane) {
            plane->set_point(to_public(rig.center + offset));
            plane->set_normal(to_public(linear * rig.axes[2]));
        } else if (structure) {
            glm::dmat4 change(linear);
            change[3] = glm::dvec4(rig.center - linear * rig.center + offset, 1);
            // The structure's transform works in its group's space, and the handles in the world's.
            if (const std::optional<Group> parent = structure->parent()) {
                const glm::dmat4 frame = to_glm(parent->world_transform());
                change = glm::inverse(frame) * change * frame;
            }
            if (geometry::finite(change * glm::dvec4(1)))
                structure->set_transform(to_public(change * to_glm(transform)));
        }
    }
};

class GizmoTool : public MouseTool {
public:
    bool press(Context& context) override {
        const std::optional<Rig> rig = rig_of(context);
        hot_ = rig ? handle_under(context, *rig) : std::nullopt;
        if (!rig || !hot_) return false;
        drag_ = Drag{*hot_,
                     *rig,
                     cursor_of(context),
                     context.structure,
                     context.structure ? context.structure->transform() : identity,
                     context.plane};
        return true;
    }

    void drag(Context& context) override {
        if (!drag_) return;
        const Lens lens(context.view);
        const dvec2 cursor = cursor_of(context);
        context.interacting = true;
        if (mode(context) == Mode::move) {
            const dvec3 shift = drag_->shift(lens, cursor);
            drag_->apply(glm::dmat3(1), shift);
            readout_ = fmt::format("{:.4g}", glm::length(shift));
        } else if (mode(context) == Mode::rotate) {
            const double step = glm::radians(15.0);
            double angle = drag_->angle(lens, cursor);
            if (context.state.mouse.ctrl) angle = step * std::round(angle / step);
            drag_->apply(glm::mat3_cast(glm::angleAxis(angle, drag_->rig.axes[drag_->handle])), dvec3(0));
            readout_ = fmt::format("{:.1f}°", glm::degrees(angle));
        } else {
            const double factor = drag_->factor(lens, cursor);
            glm::dmat3 linear(drag_->handle == middle ? factor : 1);
            if (drag_->handle != middle) linear[drag_->handle] *= factor;
            drag_->apply(linear, dvec3(0));
            readout_ = fmt::format("× {:.3g}", factor);
        }
    }

    void release(Context& /*context*/, bool /*dragged*/) override {
        drag_.reset();
        readout_.clear();
    }

    void click(Context& context, const Click& click) override {
        if (click.hit && !hot_) context.focus(click.hit->structure);
    }

    bool cancel(Context& context) override {
        if (!drag_) return false;
        Drag undone = *drag_;
        release(context, false);
        undone.apply(glm::dmat3(1), dvec3(0));
        return true;
    }

    void draw(Context& context) override {
        const std::optional<Rig> rig = rig_of(context);
        if (!drag_) hot_ = rig && context.state.mouse.over_scene ? handle_under(context, *rig) : std::nullopt;
        if (!rig) return;
        const Lens lens(context.view);
        if (context.plane) draw_plane(context, lens, *rig);
        for (int handle = 0; handle <= middle; ++handle) {
            const std::vector<ImVec2> line = shape(context, *rig, handle);
            if (line.empty()) continue;
            const ImU32 color = hot_ == handle     ? ui::warning
                                : handle == middle ? ui::accent
                                                   : color_of(rig->axes[handle]);
            if (handle != middle) ui::stroke(line, mode(context) == Mode::rotate, color, 2.5F);
            if (mode(context) == Mode::rotate) continue;
            draw_tip(line, color, mode(context));
            ui::mark(fmt::format("Handle {}", handle), line.back());
        }
        const dvec2 cursor = cursor_of(context);
        if (!readout_.empty()) ui::tag(ui::to_screen({cursor.x, cursor.y - ui::px(26)}), readout_);
    }

    void options(Context& context) override {
        ImGui::SetNextItemWidth(-FLT_MIN);
        if (context.plane) {
            mode_ = mode(context);
            ui::choose("##Handles", mode_, {"Move", "Rotate"});
            return;
        }
        ui::choose("##Handles", mode_, {"Move", "Rotate", "Scale"});
        if (!context.structure || context.structure->transform() == identity) return;
        if (ui::button("Reset the transform", -FLT_MIN)) context.structure->set_transform(identity);
    }

    [[nodiscard]] bool wants_hover() const override { return !hot_; }

private:
    [[nodiscard]] Mode mode(const Context& context) const {
        return context.plane && mode_ == Mode::scale ? Mode::move : mode_;
    }

    /// A handle on the screen: a ring, an arm from its root to its tip, or one point. Empty if it cannot be used.
    [[nodiscard]] std::vector<ImVec2> shape(const Context& context, const Rig& rig, int handle) const {
        const Lens lens(context.view);
        const auto center = lens.screen(rig.center);
        const bool rings = mode(context) == Mode::rotate;
        if (!center || (rings && handle >= (context.plane ? 2 : middle))) return {};
        if (handle == middle) return {*center};

        const double arm = lens.length_at(rig.center, ui::px(arm_pixels));
        if (rings) return lens.ring(rig.center, rig.axes[handle], arm);
        const auto root = lens.screen(rig.center + 0.18 * arm * rig.axes[handle]);
        const auto tip = lens.screen(rig.center + arm * rig.axes[handle]);
        if (!root || !tip || std::hypot(tip->x - root->x, tip->y - root->y) < ui::px(12)) return {};
        return {*root, *tip};
    }

    [[nodiscard]] std::optional<int> handle_under(const Context& context, const Rig& rig) const {
        std::optional<int> nearest;
        double least = ui::px(10);
        for (int handle = 0; handle <= middle; ++handle) {
            const double distance = distance_to(shape(context, rig, handle), cursor_of(context));
            if (distance < least) nearest = handle;
            least = std::min(least, distance);
        }
        return nearest;
    }

    static void draw_tip(const std::vector<ImVec2>& line, ImU32 color, Mode mode) {
        ImDrawList& list = *ImGui::GetBackgroundDrawList();
        const ImVec2 tip = line.back();
        const float size = ui::px(5.5);
        if (mode == Mode::scale)
            return list.AddRectFilled({tip.x - size, tip.y - size}, {tip.x + size, tip.y + size}, color);
        if (line.size() == 1) return ui::dot(tip, color);
        const glm::vec2 d = size * glm::normalize(glm::vec2(tip.x - line[0].x, tip.y - line[0].y));
        list.AddTriangleFilled({tip.x + 2 * d.x, tip.y + 2 * d.y}, {tip.x - d.x - d.y, tip.y - d.y + d.x},
                               {tip.x - d.x + d.y, tip.y - d.y - d.x}, color);
    }

    static void draw_plane(const Context& context, const Lens& lens, const Rig& rig) {
        const double radius = 0.35 * scene::snapshot(context.scene)->bounds.diagonal();
        ui::stroke(lens.ring(rig.center, rig.axes[2], radius), true, ui::faded(ui::accent, 0.7F), 1);
    }

    Mode mode_ = Mode::move;
    std::optional<int> hot_;  ///< The handle that is under the cursor, or dragged.
    std::optional<Drag> drag_;
    std::string readout_;
};

}  // namespace

std::unique_ptr<MouseTool> make_gizmo_tool() { return std::make_unique<GizmoTool>(); }

}  // namespace pickscope::viewer
