#include "cli/look_flags.hpp"

#include <cmath>
#include <pickscope/detail/look_options.hpp>

#include "cli/values.hpp"

namespace pickscope::cli {
namespace {

using detail::LookOption;

std::string with_hyphens(std::string name) {
    std::ranges::replace(name, '_', '-');
    return name;
}

/// How a type of setting is written on the command line.
template <class Value>
struct Syntax {
    std::string form;
    std::string initial;  ///< The default, as it would be written. Empty if it is unset.
    std::function<Value(const std::string&)> parse;
};

// The syntax of each type of setting, given its default.

Syntax<bool> syntax_of(const LookOption&, bool initial) {
    return {"off|on", initial ? "on" : "off", [](const std::string& text) { return choice<bool>(text, "off|on"); }};
}

Syntax<int> syntax_of(const LookOption&, int initial) {
    return {"N", std::to_string(initial), [](const std::string& text) { return whole(number(text), 0, 1'000'000); }};
}

Syntax<double> syntax_of(const LookOption&, double initial) { return {"NUMBER", fmt::format("{}", initial), number}; }

Syntax<Color> syntax_of(const LookOption&, const Color& initial) {
    return {"R,G,B[,A]", fmt::format("{},{},{},{}", initial.r, initial.g, initial.b, initial.a), color_of};
}

Syntax<Vec3> syntax_of(const LookOption&, const Vec3& initial) {
    return {"X,Y,Z", fmt::format("{},{},{}", initial[0], initial[1], initial[2]),
            [](const std::string& text) { return exactly<3>(text); }};
}

template <class Enum>
requires std::is_enum_v<Enum> Syntax<Enum> syntax_of(const LookOption& option, Enum initial) {
    std::string words;
    for (const std::string& word : option.choices) words += (words.empty() ? "" : "|") + with_hyphens(word);
    return {words, with_hyphens(option.choices.at(static_cast<std::size_t>(initial))),
            [words](const std::string& text) { return choice<Enum>(text, words); }};
}

template <class Value>
Syntax<Value> syntax_of(const LookOption& option, const std::optional<Value>& initial) {
    Syntax<Value> syntax = syntax_of(option, initial.value_or(Value{}));
    if (!initial) syntax.initial.clear();
    return syntax;
}

}  // namespace

std::vector<LookFlagRule> look_flag_rules() {
    std::vector<LookFlagRule> rules;
    const Look defaults;
    detail::for_each_look_option([&](const LookOption& option, auto field) {
        const auto syntax = syntax_of(option, defaults.*field);
        std::string help = option.help;
        if (std::isfinite(option.most)) help += fmt::format(": {} to {}", option.least, option.most);
        if (!syntax.initial.empty()) help += fmt::format(" ({})", syntax.initial);
        const auto parse = [field, read = syntax.parse](const std::string& text) {
            return [field, value = read(text)](Look& look) { look.*field = value; };
        };
        rules.push_back({.name = "--" + with_hyphens(option.name), .form = syntax.form, .help = help, .parse = parse});
    });
    return rules;
}

}  // namespace pickscope::cli
