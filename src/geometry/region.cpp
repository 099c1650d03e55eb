// Makes an empty region, and crops one.
#include "geometry/region.hpp"

namespace pickscope::geometry {

Region Region::blank(const glm::ivec4& rectangle) {
    Region region{.window = rectangle};
    region.bits.resize(region.row_words() * rectangle.w);
    return region;
}

Region Region::cropped(const glm::ivec4& rectangle) const {
    if (rectangle == window) return *this;
    Region part = blank(rectangle);
    for (int y = 0; y < rectangle.w; ++y) {
        for (int x = 0; x < rectangle.z; ++x) {
            if (holds({rectangle.x + x, rectangle.y + y})) base::set_bit(part.bits, part.bit_of(x, y));
        }
    }
    return part;
}

}  // namespace pickscope::geometry
