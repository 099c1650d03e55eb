/// How readers make large arrays, and give them to a scene without a copy.
#pragma once

#include "base/memory.hpp"
#include "geometry/table.hpp"

namespace pickscope::io {

using base::large_vector;
using base::prefer_huge_pages;
using base::reserve_large;
using geometry::hand_over;

}  // namespace pickscope::io
