/// The built-in matcaps: images of a lit sphere, which shade a surface by its normal alone.
#pragma once

#include <pickscope/look.hpp>

#include "scene/state.hpp"

namespace pickscope::scene {

/// Made at first use, and always the same object for a name. Throws an error that lists the names if there is none.
Shared<Matcap> builtin_matcap(std::string_view name);

}  // namespace pickscope::scene
