/// Handles that move, rotate and scale the chosen structure or slice plane.
#include <fmt/core.h>

#include <algorithm>
#include <glm/gtc/quaternion.hpp>

#include "interact/projector.hpp"
#include "interact/tools/tools.hpp"
#include "scene/snapshot.hpp"

namespace pickscope::interact {
namespace {

using geometry::to_glm;
using geometry::to_public;
using glm::dvec2;
using glm::dvec3;

constexpr int middle = 3;          ///< The handle after those of the three axes.
constexpr double arm_pixels = 84;  ///< The length of an arm, and the radius of a ring, at display scale 1.

/// Where the handles are: along the world's axes for a structure, and about its normal for a plane.
struct Rig {
    dvec3 center;
    glm::dmat3 axes{1};
};

std::optional<Rig> rig_of(const Context& context) {
    if (context.plane)
        return Rig{to_glm(context.plane->point()), Projector::frame_around(to_glm(context.plane->normal()))};
    if (!context.structure || !context.structure->shown()) return {};
    const geometry::Box box = scene::state_of(*context.structure)->bounds;
    return box.empty() ? std::nullopt : std::optional(Rig{box.center()});
}

/// That of the nearest world axis.
Tint tint_of(const dvec3& axis) {
    const dvec3 size = glm::abs(axis);
    return size.x >= std::max(size.y, size.z) ? Tint::x_axis : size.y >= size.z ? Tint::y_axis : Tint::z_axis;
}

/// From a point to the nearest place on a closed line.
double distance_to(const std::vector<dvec2>& line, const dvec2& point) {
    double least = geometry::infinity;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const dvec2 along = line[(i + 1) % line.size()] - line[i];
        const double t = std::clamp(glm::dot(point - line[i], along) / (glm::dot(along, along) + 1e-9), 0.0, 1.0);
        least = std::min(least, glm::distance(point, line[i] + t * along));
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
struct HandleDrag {
    int handle = 0;
    Rig rig;
    dvec2 start;
    double arm = 0;  ///< `arm_pixels` at the display's scale.
    std::optional<Structure> structure;
    Mat4 transform = identity;
    std::optional<SlicePlane> plane;

    [[nodiscard]] dvec3 shift(const Projector& projector, const dvec2& cursor) const {
        if (handle == middle) {
            const dvec3 facing = projector.world_from_view[2];
            return in_plane(projector.ray(cursor), rig.center, facing) -
                   in_plane(projector.ray(start), rig.center, facing);
        }
        const dvec3 axis = rig.axes[handle];
        return axis * (along_axis(projector.ray(cursor), rig.center, axis) -
                       along_axis(projector.ray(start), rig.center, axis));
    }

    [[nodiscard]] double angle(const Projector& projector, const dvec2& cursor) const {
        const dvec3 axis = rig.axes[handle];
        const dvec3 sight = glm::normalize(projector.ray(start).direction);
        if (std::abs(glm::dot(sight, axis)) < 0.2) {
            // A ring seen edge on is rolled like a wheel.
            return glm::dot(cursor - start, dvec2(glm::cross(sight, axis) * projector.world_from_view)) / arm;
        }
        const dvec3 from = in_plane(projector.ray(start), rig.center, axis);
        const dvec3 to = in_plane(projector.ray(cursor), rig.center, axis);
        return std::atan2(glm::dot(glm::cross(from, to), axis), glm::dot(from, to));
    }

    [[nodiscard]] double factor(const Projector& projector, const dvec2& cursor) const {
        if (handle == middle) return std::exp2((cursor.x - start.x - cursor.y + start.y) / (2 * arm));
        const dvec3 axis = rig.axes[handle];
        const double ratio =
            along_axis(projector.ray(cursor), rig.center, axis) / along_axis(projector.ray(start), rig.center, axis);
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
        drag_ = HandleDrag{.handle = *hot_,
                           .rig = *rig,
                           .start = cursor_of(context),
                           .arm = context.px(arm_pixels),
                           .structure = context.structure,
                           .transform = context.structure ? context.structure->transform() : identity,
                           .plane = context.plane};
        return true;
    }

    void drag(Context& context) override {
        if (!drag_) return;
        const Projector projector(context.view);
        const dvec2 cursor = cursor_of(context);
        context.interacting = true;
        if (gizmo_mode(context) == GizmoMode::move) {
            const dvec3 shift = drag_->shift(projector, cursor);
            drag_->apply(glm::dmat3(1), shift);
            readout_ = fmt::format("{:.4g}", glm::length(shift));
        } else if (gizmo_mode(context) == GizmoMode::rotate) {
            const double step = glm::radians(15.0);
            double angle = drag_->angle(projector, cursor);
            if (context.state.mouse.ctrl) angle = step * std::round(angle / step);
            drag_->apply(glm::mat3_cast(glm::angleAxis(angle, drag_->rig.axes[drag_->handle])), dvec3(0));
            readout_ = fmt::format("{:.1f}°", glm::degrees(angle));
        } else {
            const double factor = drag_->factor(projector, cursor);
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
        HandleDrag undone = *drag_;
        release(context, false);
        undone.apply(glm::dmat3(1), dvec3(0));
        return true;
    }

    void update(Context& context) override {
        if (drag_) return;
        const std::optional<Rig> rig = rig_of(context);
        hot_ = rig && context.state.mouse.over_scene ? handle_under(context, *rig) : std::nullopt;
    }

    void draw(const Context& context, Overlay& overlay) const override {
        const std::optional<Rig> rig = rig_of(context);
        if (!rig) return;
        if (context.plane) draw_plane(context, *rig, overlay);
        const bool rings = gizmo_mode(context) == GizmoMode::rotate;
        for (int handle = 0; handle <= middle; ++handle) {
            const std::vector<dvec2> line = shape(context, *rig, handle);
            if (line.empty()) continue;
            const Tint usual = handle == middle ? Tint::accent : tint_of(rig->axes[handle]);
            const Paint paint{hot_ == handle ? Tint::highlight : usual};
            if (handle != middle)
                overlay.add(Overlay::Line{.points = line, .closed = rings, .paint = paint, .width = 2.5F});
            if (rings) continue;
            overlay.add(tip_of(context, line, paint));
            overlay.handles[fmt::format("Handle {}", handle)] = line.back();
        }
        if (!readout_.empty()) overlay.add(Overlay::Label{cursor_of(context) - dvec2(0, context.px(26)), readout_});
    }

    [[nodiscard]] CursorShape cursor() const override { return hot_ ? CursorShape::hand : CursorShape::arrow; }
    [[nodiscard]] bool wants_hover() const override { return !hot_; }

private:
    /// A handle on the screen: a ring, an arm from its root to its tip, or one point. Empty if it cannot be used.
    static std::vector<dvec2> shape(const Context& context, const Rig& rig, int handle) {
        const Projector projector(context.view);
        const auto center = projector.screen(rig.center);
        const bool rings = gizmo_mode(context) == GizmoMode::rotate;
        if (!center || (rings && handle >= (context.plane ? 2 : middle))) return {};
        if (handle == middle) return {*center};

        const double arm = projector.length_at(rig.center, context.px(arm_pixels));
        if (rings) return projector.ring(rig.center, rig.axes[handle], arm);
        const auto root = projector.screen(rig.center + 0.18 * arm * rig.axes[handle]);
        const auto tip = projector.screen(rig.center + arm * rig.axes[handle]);
        if (!root || !tip || glm::distance(*root, *tip) < context.px(12)) return {};
        return {*root, *tip};
    }

    static std::optional<int> handle_under(const Context& context, const Rig& rig) {
        std::optional<int> nearest;
        double least = context.px(10);
        for (int handle = 0; handle <= middle; ++handle) {
            const double distance = distance_to(shape(context, rig, handle), cursor_of(context));
            if (distance < least) nearest = handle;
            least = std::min(least, distance);
        }
        return nearest;
    }

    /// A square for scaling; for moving, a dot in the middle and an arrowhead on an arm.
    static Overlay::Shape tip_of(const Context& context, const std::vector<dvec2>& line, const Paint& paint) {
        const dvec2 tip = line.back();
        const double size = context.px(5.5);
        if (gizmo_mode(context) == GizmoMode::scale) return Overlay::Rectangle{tip - size, tip + size, paint};
        if (line.size() == 1) return Overlay::Disc{tip, paint};
        const dvec2 along = size * glm::normalize(tip - line[0]);
        const dvec2 across(-along.y, along.x);
        return Overlay::Polygon{{tip + 2.0 * along, tip - along + across, tip - along - across}, paint};
    }

    static void draw_plane(const Context& context, const Rig& rig, Overlay& overlay) {
        const double radius = 0.35 * scene::snapshot(context.scene)->bounds.diagonal();
        const std::vector<dvec2> ring = Projector(context.view).ring(rig.center, rig.axes[2], radius);
        overlay.add(Overlay::Line{.points = ring, .closed = true, .paint = {.opacity = 0.7F}, .width = 1});
    }

    std::optional<int> hot_;  ///< The handle that is under the cursor, or dragged.
    std::optional<HandleDrag> drag_;
    std::string readout_;  ///< The distance, angle or factor of the drag so far.
};

}  // namespace

GizmoMode gizmo_mode(const Context& context) {
    const GizmoMode chosen = context.tools.gizmo_mode;
    return context.plane && chosen == GizmoMode::scale ? GizmoMode::move : chosen;
}

std::unique_ptr<MouseTool> make_gizmo_tool() { return std::make_unique<GizmoTool>(); }

}  // namespace pickscope::interact
