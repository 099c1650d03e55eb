#include "geometry/table.hpp"

#include <algorithm>
#include <mutex>

#include "geometry/parallel.hpp"

namespace pickscope::geometry {
namespace {

template <class To, class From>
std::vector<To> widen(const From* data, const Array& array, std::size_t columns) {
    if (columns == array.columns()) return std::vector<To>(data, data + array.rows() * columns);
    std::vector<To> result(array.rows() * columns);
    const std::size_t shared = std::min(columns, array.columns());
    for (std::size_t row = 0; row < array.rows(); ++row) {
        std::copy_n(data + row * array.columns(), shared, &result[row * columns]);
    }
    return result;
}

}  // namespace

Table::Table(const Array& array, std::size_t columns) : rows_(array.rows()), columns_(columns) {
    visit(array, [&]<class T>(const T* data) {
        if constexpr (std::is_same_v<T, std::uint8_t>) {
            bytes_ = widen<std::uint8_t>(data, array, columns);
        } else if constexpr (std::is_same_v<T, float> || sizeof(T) <= 2) {
            floats_ = widen<float>(data, array, columns);
        } else {
            doubles_ = widen<double>(data, array, columns);
        }
    });
}

Positions::Positions(const Array& array) : table_(array, 3) {
    std::mutex mutex;
    parallel_for(size(), 1 << 16, [&](std::size_t begin, std::size_t end) {
        Box box;
        for (std::size_t i = begin; i < end; ++i) {
            if (const glm::dvec3 p = table_.vec3(i); finite(p)) box.add(p);
        }
        const std::lock_guard lock(mutex);
        bounds_.add(box);
    });
}

}  // namespace pickscope::geometry
