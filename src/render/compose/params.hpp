/// What compose.comp shares with C++. Its variant is `Canvas::optional_targets`.
#ifndef PICKSCOPE_RENDER_COMPOSE_PARAMS_HPP
#define PICKSCOPE_RENDER_COMPOSE_PARAMS_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

struct ComposeParams {
    uint subframes_done;  ///< How many the canvas holds so far.
    uint subframe_count;  ///< How many the finished picture will have.
};

PICKSCOPE_SHARED_END

#endif
