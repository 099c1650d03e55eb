#include "interact/hover.hpp"

#include "interact/projector.hpp"

namespace pickscope::interact {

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

void Hover::draw(const Context& context, Overlay& overlay) const {
    if (!marker_) return;
    const Projector projector(context.view);
    const glm::dvec3 position = geometry::to_glm(marker_->position);
    const glm::dvec3 normal = geometry::to_glm(marker_->normal);
    const double unit = projector.length_at(position, context.px(1));
    const auto add_line = [&](std::vector<glm::dvec2> points, bool closed) {
        overlay.add(
            Overlay::Line{.points = std::move(points), .closed = closed, .paint = {Tint::dark}, .width = 1.25F});
    };
    add_line(projector.ring(position, normal, 9 * unit), true);
    const auto foot = projector.screen(position);
    const auto head = projector.screen(position + 24 * unit * normal);
    if (foot && head) add_line({*foot, *head}, false);
}

}  // namespace pickscope::interact
