#pragma once

#include "pick/resolve.hpp"

namespace pickscope::pick {

/// `Hit::values` at a contact. Of `hit` it reads the `face`, `edge` and `halfedge` that are already there.
decltype(Hit::values) values_at(const Sample& sample, const Contact& contact, const Hit& hit);

/// `Hit::uv` at a contact.
std::optional<Vec2> uv_at(const Sample& sample, const Contact& contact);

/// Whether a contact with a part that has an alpha mask lies in one of its holes.
bool in_hole(const Sample& sample, const Contact& contact);

}  // namespace pickscope::pick
