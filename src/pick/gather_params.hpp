/// What gather.comp shares with C++.
#ifndef PICKSCOPE_PICK_GATHER_PARAMS_HPP
#define PICKSCOPE_PICK_GATHER_PARAMS_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

struct GatherParams {
    uint reach;         ///< How many pixels a square reaches from its centre.
    uint sample_count;  ///< In all the squares together.
    uint first_output;  ///< Where they go in the output slot, in samples.
};

PICKSCOPE_SHARED_END

#endif
