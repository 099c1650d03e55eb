#include "viewer/hover.hpp"

#include <fmt/core.h>

#include <utility>

#include "viewer/tools/lens.hpp"
#include "viewer/ui/widgets.hpp"

namespace pickscope::viewer {
namespace {

void draw_marker(const Lens& lens, const Marker& marker) {
    const glm::dvec3 position = geometry::to_glm(marker.position);
    const glm::dvec3 normal = geometry::to_glm(marker.normal);
    const double unit = lens.length_at(position, ui::px(1));
    ui::stroke(lens.ring(position, normal, 9 * unit), true, ui::panel, 1.25F);
    const auto foot = lens.screen(position);
    const auto head = lens.screen(position + 24 * unit * normal);
    if (foot && head) ui::stroke({*foot, *head}, false, ui::panel, 1.25F);
}

void draw_tooltip(const Hit& hit) {
    ImGui::BeginTooltip();
    ui::strong(ui::name_of(hit));
    ImGui::SameLine();
    ui::dim(hit.structure.name());
    for (const Quantity& quantity : hit.structure.quantities()) {
        // What is seen there: the arrow's vector, or what colours the surface.
        const bool colors = quantity.visible() && quantity.kind() != QuantityKind::vector;
        const auto value = hit.values.find(quantity.name());
        if (value == hit.values.end() || (hit.quantity ? quantity != *hit.quantity : !colors)) continue;
        ui::dim(value->first);
        ImGui::SameLine();
        ui::text(ui::format_value(quantity, value->second, hit.integers));
    }
    ImGui::EndTooltip();
}

}  // namespace

void Hover::show(Context& context, const std::optional<Hit>& hit) {
    context.hover = hit;
    const std::optional<ElementRef> element = hit;
    if (element == shown_) return;
    shown_ = element;
    context.view.set_hovered(element);
    context.call(context.state.on_hover, hit);
}

bool Hover::holds_back(const Context& context) {
    // A program that adds a large mesh in every frame would otherwise never get a hover.
    constexpr double longest_hold = 2;
    held_since_ = context.edge_numbering.busy() ? std::optional(held_since_.value_or(now())) : std::nullopt;
    return held_since_ && now() - *held_since_ < longest_hold;
}

bool Hover::take_answer(Context& context) {
    if (!request_ || !request_->ready()) return false;
    const PickRequest answered = *request_;
    request_.reset();
    show(context, answered.result());
    return true;
}

bool Hover::update(Context& context, bool wanted, double seconds) {
    const bool held = holds_back(context);
    bool answered = false;
    if (wanted) {
        answered = take_answer(context);
        const PickOptions& pick = context.state.pick;
        const Question question{context.state.mouse.position,
                                context.scene.revision(),
                                context.view.viewpoint(),
                                {pick.element, pick.snap, pick.radius, pick.method}};
        if (!request_ && !held && question != asked_) {
            asked_ = question;
            request_ = context.view.pick_async(question.pixel[0], question.pixel[1], pick);
            answered |= take_answer(context);
        }
    } else {
        asked_.reset();
        request_.reset();
        show(context, {});
    }
    marker_ = tracker_.update(context.hover, seconds);
    return answered;
}

void Hover::draw(const Context& context) const {
    if (marker_) draw_marker(Lens(context.view), *marker_);
    if (context.hover && context.state.mouse.over_scene) draw_tooltip(*context.hover);
}

}  // namespace pickscope::viewer
