#pragma once

#include "pick/resolve.hpp"

namespace pickscope::pick {

/// `Hit::values` at a contact. Of `hit` it reads the `face`, `edge` and `halfedge` that are already there.
decltype(Hit::values) values_at(const Sample& sample, const Contact& contact, const Hit& hit);

}  // namespace pickscope::pick
