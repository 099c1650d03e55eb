/// The names and versions of the JSON documents that are both written and read.
#pragma once

#include <string_view>

namespace pickscope::io {

inline constexpr std::string_view views_format = "pickscope-views";
inline constexpr std::string_view selection_format = "pickscope-selection";
inline constexpr int json_version = 1;

}  // namespace pickscope::io
