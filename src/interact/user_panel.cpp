/// `Panel`: it checks its arguments and its lifetime, and leaves the drawing to `Controls`.
#include <cmath>
#include <pickscope/error.hpp>
#include <thread>

#include "interact/state.hpp"
#include "scene/access.hpp"
#include "scene/checks.hpp"

namespace pickscope {

using base::reject;
using interact::check_range;

struct Panel::Node {
    interact::Controls& controls() const {
        if (std::this_thread::get_id() != owner || current == nullptr) {
            throw Error(ErrorCode::removed, "A panel can be used only inside the callback that it was passed to.");
        }
        return *current;
    }

    bool note(bool change) {
        changed |= change;
        return change;
    }

    interact::Controls* current = nullptr;
    std::thread::id owner = std::this_thread::get_id();
    bool changed = false;
};

void interact::build_panel(const UserPanel& panel, Controls& controls) {
    const auto node = std::make_shared<detail::Access::Node<Panel>>();
    const std::shared_ptr<void> expire(nullptr, [&](void*) { node->current = nullptr; });
    node->current = &controls;
    auto handle = detail::Access::wrap<Panel>(node);
    panel.build(handle);
}

void Panel::text(const std::string& text) { node_->controls().text(text); }
void Panel::separator() { node_->controls().separator(); }
bool Panel::button(const std::string& label) { return node_->note(node_->controls().button(label)); }

bool Panel::checkbox(const std::string& label, bool value) {
    node_->note(node_->controls().checkbox(label, value));
    return value;
}

double Panel::slider(const std::string& label, double value, double low, double high) {
    constexpr double limit = 1e37;
    check_range("low", low, -limit, limit);
    check_range("high", high, low, limit);
    if (!std::isfinite(value)) reject("value: expected a finite number, got {}.", value);
    node_->note(node_->controls().slider(label, value, low, high, false));
    return value;
}

int Panel::slider_int(const std::string& label, int value, int low, int high) {
    if (high < low) reject("high: expected at least {}, got {}.", low, high);
    double number = value;
    node_->note(node_->controls().slider(label, number, low, high, true));
    return static_cast<int>(std::lround(number));
}

int Panel::combo(const std::string& label, int index, const std::vector<std::string>& items) {
    if (items.empty()) reject("items: expected at least one, got none.");
    check_range("index", index, 0, static_cast<double>(items.size() - 1));
    node_->note(node_->controls().combo(label, index, items));
    return index;
}

std::string Panel::input(const std::string& label, const std::string& text) {
    std::string edited = text;
    node_->note(node_->controls().input(label, edited));
    return edited;
}

bool Panel::changed() const {
    static_cast<void>(node_->controls());
    return node_->changed;
}

}  // namespace pickscope
