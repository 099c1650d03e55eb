/// How readers make large arrays, and give them to a scene without a copy.
#pragma once

#include "geometry/memory.hpp"
#include "geometry/table.hpp"

namespace pickscope::io {

using geometry::hand_over;
using geometry::large_vector;
using geometry::prefer_huge_pages;
using geometry::reserve_large;

}  // namespace pickscope::io
