/// The styles, the rows of the table of options, and the checks that follow from them.
#include "view/look_options.hpp"

#include <cmath>
#include <pickscope/detail/look_options.hpp>

#include "base/checks.hpp"
#include "scene/enums.hpp"

namespace pickscope {
namespace {

using detail::LookOption;

/// Lets a row of the table be written as one chain of calls. Each sets the fields of `LookOption` that it names.
struct LookRow {
    LookOption option;

    LookRow& help(const char* text) { return set(option.help, text); }

    /// It is also the range of the slider, unless `slider` follows.
    LookRow& range(double least, double most) { return at_least(least).set(option.most, most).slider(least, most); }
    LookRow& at_least(double least) { return set(option.least, least); }
    LookRow& above(double bound) { return at_least(bound).set(option.least_excluded, true); }
    LookRow& choices(const std::vector<std::string>& words) { return set(option.choices, words); }

    LookRow& label(const char* text, const std::vector<std::string>& choice_labels = {}) {
        return set(option.label, text).set(option.choice_labels, choice_labels);
    }
    LookRow& slider(double low, double high, const char* format = nullptr) {
        return set(option.slider_low, low).set(option.slider_high, high).set(option.slider_format, format);
    }
    LookRow& logarithmic_slider(double low, double high) { return slider(low, high).set(option.logarithmic, true); }
    LookRow& only_if(bool (*applies)(const Look&)) { return set(option.applies, applies); }

    template <class Field>
    LookRow& set(Field& field, const Field& value) {
        field = value;
        return *this;
    }
};

/// The accepted numbers, in the words of an error.
std::string accepted_numbers(const LookOption& option) {
    if (std::isfinite(option.most)) return fmt::format("{} to {}", option.least, option.most);
    if (!option.least_excluded) return fmt::format("a finite number, {} or more", option.least);
    return option.least == 0 ? "a positive finite number" : fmt::format("a finite number above {}", option.least);
}

// The check of each type of setting.

void check_setting(const LookOption&, bool) {}

void check_setting(const LookOption& option, double value) {
    const bool high_enough = option.least_excluded ? value > option.least : value >= option.least;
    if (high_enough && value <= option.most && std::isfinite(value)) return;
    base::reject("{}: expected {}, got {}", option.name, accepted_numbers(option), value);
}

void check_setting(const LookOption& option, int value) { check_setting(option, static_cast<double>(value)); }

void check_setting(const LookOption& option, const Color& value) { base::check_color(option.name, value); }

void check_setting(const LookOption& option, const Vec3& direction) {
    base::check_positive(fmt::format("the length of {}", option.name), glm::length(geometry::to_glm(direction)));
}

template <class Enum>
requires std::is_enum_v<Enum>
void check_setting(const LookOption& option, Enum value) {
    if (static_cast<std::size_t>(value) < option.choices.size()) return;
    base::reject("{}: expected an enumerator, from 0 to {}, got {}", option.name, option.choices.size() - 1,
                 static_cast<int>(value));
}

template <class Value>
void check_setting(const LookOption& option, const std::optional<Value>& value) {
    if (value) check_setting(option, *value);
}

}  // namespace

Look Look::of(Style style) {
    scene::check_enum("style", style);
    if (style == Style::standard) return {};
    return {
        .occlusion = 0, .eye_dome = 0, .ground = Ground::none, .samples = 1, .edge_filter = false, .color_bar = false};
}

const std::vector<LookOption>& detail::look_options() {
    static const std::vector<LookOption> options{
// NOLINTNEXTLINE(bugprone-macro-parentheses): the facts are calls of members.
#define LOOK_OPTION(field, facts) LookRow{{.name = #field}}.facts.option,
#define LOOK_UNIFORM(type, field, facts) LOOK_OPTION(field, facts)
#include <pickscope/detail/look_table.hpp>
#undef LOOK_OPTION
#undef LOOK_UNIFORM
    };
    return options;
}

void view::check_look(const Look& look) {
    detail::for_each_look_option([&](const LookOption& option, auto field) { check_setting(option, look.*field); });
}

}  // namespace pickscope
