/// The rows of look_table.hpp, for C++. It may change in any release.
#pragma once

#include <limits>
#include <pickscope/look.hpp>
#include <string>
#include <vector>

namespace pickscope::detail {

/// What the table says of one field of `Look`.
struct LookOption {
    const char* name = "";
    const char* help = "";  ///< A sentence without its full stop.

    // The numbers that are accepted. They are always finite.
    double least = 0;
    double most = std::numeric_limits<double>::infinity();
    bool least_excluded = false;

    std::vector<std::string> choices;  ///< For an enum: the words of Python and the command, in the enum's order.

    // Its control in the viewer.
    const char* label = "";
    std::vector<std::string> choice_labels;
    double slider_low = 0;  ///< For an optional length, both ends are percentages of the scene's diagonal.
    double slider_high = 1;
    const char* slider_format = nullptr;  ///< As for printf. If null, one that suits the type.
    bool logarithmic = false;
    bool (*applies)(const Look&) = nullptr;  ///< If set, the control is indented, and shows only while this holds.
};

/// The rows, in the table's order.
[[nodiscard]] const std::vector<LookOption>& look_options();

/// Calls `visit(option, field)` for each row. `field` is a pointer to the member of `Look`, and so has its type.
template <class Visit>
void for_each_look_option(const Visit& visit) {
    const LookOption* option = look_options().data();
#define LOOK_OPTION(field, facts) visit(*option++, &Look::field);
#define LOOK_UNIFORM(type, field, facts) LOOK_OPTION(field, facts)
#include <pickscope/detail/look_table.hpp>
#undef LOOK_OPTION
#undef LOOK_UNIFORM
}

}  // namespace pickscope::detail
