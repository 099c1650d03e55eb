#pragma once

#include <filesystem>

namespace pickscope::io {

/// For a folder that holds a COLMAP model, itself or in `sparse` or `sparse/0`: one of the model's files.
/// Any other path is returned as it is.
std::filesystem::path file_to_open(const std::filesystem::path& path);

}  // namespace pickscope::io
