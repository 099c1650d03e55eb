/// Environment variables, and the folders that they name.
#pragma once

#include <filesystem>
#include <string>

namespace pickscope::base {

/// A variable's value. Empty if it is not set.
std::string environment(const char* name);

/// Whether a variable is set to something other than 0.
bool environment_flag(const char* name);

/// Where Pickscope may keep files that can be made again. Empty if the user has no such place. It may not exist yet.
std::filesystem::path cache_folder();

}  // namespace pickscope::base
