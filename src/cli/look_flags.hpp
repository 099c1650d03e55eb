/// A flag for each row of the table of options.
#pragma once

#include <functional>
#include <pickscope/look.hpp>
#include <string>
#include <vector>

namespace pickscope::cli {

struct LookFlagRule {
    std::string name;  ///< Such as "--max-layers".
    std::string form;  ///< What the help shows for its value, such as "N".
    std::string help;  ///< With its range and its default.

    /// Reads a value, and returns the change that it stands for. Throws `Expected`. The library checks the range.
    std::function<std::function<void(Look&)>(const std::string&)> parse;
};

std::vector<LookFlagRule> look_flag_rules();

}  // namespace pickscope::cli
