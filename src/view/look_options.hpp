/// The checks that follow from the table of options.
#pragma once

#include <pickscope/look.hpp>

namespace pickscope::view {

/// Throws an error that names the field if a setting is out of its range.
void check_look(const Look& look);

}  // namespace pickscope::view
