/// The Look panel: a control for each row of the table of options.
#include <algorithm>
#include <cmath>
#include <pickscope/detail/bindings.hpp>
#include <pickscope/detail/look_options.hpp>

#include "viewer/panels/panels.hpp"

namespace pickscope::viewer {
namespace {

using detail::LookOption;

void draw_style(Look& look) {
    const auto styled = [&](int style) {
        Look result = Look::of(static_cast<Style>(style));
        result.background = look.background;
        result.ground_up = look.ground_up;
        return result;
    };
    const int current = look == styled(0) ? 0 : look == styled(1) ? 1 : -1;
    if (const auto style = ui::segments("Style", current, {"Default", "Plain"})) look = styled(*style);
}

/// The control for each type of setting. Each returns the new value if the user has changed it.
struct LookControl {
    const LookOption& option;
    const Scene& scene;
    std::string label;

    [[nodiscard]] std::optional<double> slide(double value, const char* format) const {
        return ui::slider(label, value, option.slider_low, option.slider_high,
                          option.slider_format != nullptr ? option.slider_format : format, option.logarithmic);
    }

    std::optional<bool> operator()(bool value) const { return ui::toggle(label, value); }
    std::optional<Color> operator()(const Color& value) const { return ui::color(label, value, true); }
    std::optional<double> operator()(double value) const { return slide(value, "%.2f"); }

    std::optional<int> operator()(int value) const {
        const std::optional<double> slid = slide(value, "%.0f");
        return slid ? std::optional(static_cast<int>(std::round(*slid))) : std::nullopt;
    }

    /// Up to three choices fit side by side.
    template <class Enum>
    requires std::is_enum_v<Enum> std::optional<Enum> operator()(Enum value) const {
        const std::vector<std::string>& names = option.choice_labels.empty() ? option.choices : option.choice_labels;
        const auto index = static_cast<int>(value);
        const auto chosen = names.size() > 3 ? ui::combo(label, index, names) : ui::segments(label, index, names);
        return chosen ? std::optional(static_cast<Enum>(*chosen)) : std::nullopt;
    }

    /// A direction: one of the axes, or unset to follow the camera.
    std::optional<std::optional<Vec3>> operator()(const std::optional<Vec3>& value) const {
        const std::array<std::optional<Vec3>, 4> axes{std::nullopt, Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
        const auto current = static_cast<int>(std::ranges::find(axes, value) - axes.begin());
        const std::optional<int> chosen = ui::segments(label, current, {"Camera", "x", "y", "z"});
        if (!chosen) return std::nullopt;
        return std::make_optional(axes.at(*chosen));
    }

    /// A length, as a percentage of the scene's diagonal. The slider's 0 leaves it unset.
    std::optional<std::optional<double>> operator()(const std::optional<double>& value) const {
        const std::optional<Bounds> box = scene.bounds();
        if (!box) return std::nullopt;
        const double percent =
            std::hypot(box->max[0] - box->min[0], box->max[1] - box->min[1], box->max[2] - box->min[2]) / 100;
        const auto slid = slide(value ? *value / percent : 0, value ? "%.1f%% of scene" : "automatic");
        if (!slid) return std::nullopt;
        return std::make_optional(*slid * percent > 0 ? std::optional(*slid * percent) : std::nullopt);
    }
};

void draw_look(Context& context) {
    const Look before = context.view.look();
    Look look = before;
    draw_style(look);
    detail::for_each_look_option([&](const LookOption& option, auto field) {
        const bool is_detail = option.applies != nullptr;
        if (is_detail && !option.applies(look)) return;
        const LookControl control{option, context.scene, std::string(is_detail ? "   " : "") + option.label};
        if (const auto changed = control(look.*field)) look.*field = *changed;
    });
    if (look == before) return;

    // Write back only the fields that the user changed, since another thread may have set others meanwhile.
    detail::update(context.view, [&](Look& own) {
        detail::for_each_look_option([&](const LookOption&, auto field) {
            if (look.*field != before.*field) own.*field = look.*field;
        });
    });
}

}  // namespace

Section look_section() { return {"Look", draw_look, false}; }

}  // namespace pickscope::viewer
