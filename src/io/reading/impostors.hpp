/// Files that people take for a model that can be read, so that the error can say what they are.
#pragma once

#include "io/reading/source.hpp"

namespace pickscope::io {

/// Fails if the file only wraps or points to a model, as an archive does.
void refuse_wrappers(Source& source);

/// Fails if the file is of another format that shares its extension with one of ours.
void refuse_namesakes(Source& source);

}  // namespace pickscope::io
