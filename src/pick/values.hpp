#pragma once

#include "pick/resolve.hpp"

namespace pickscope::pick {

/// Fills in `Hit::values` and `Hit::integers`. It reads the `face`, `edge` and `halfedge` that are already there.
void add_values(const Sample& sample, const Contact& contact, Hit& hit);

/// `Hit::uv` at a contact.
std::optional<Vec2> uv_at(const Sample& sample, const Contact& contact);

/// Whether a contact with a part that has an alpha mask lies in one of its holes.
bool in_hole(const Sample& sample, const Contact& contact);

}  // namespace pickscope::pick
