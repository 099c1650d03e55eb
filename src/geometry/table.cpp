// Copies the user's arrays into tables in the type that `Table` keeps them in, and measures their bounds.
#include "geometry/table.hpp"

#include <algorithm>
#include <mutex>

#include "base/memory.hpp"
#include "base/parallel.hpp"

namespace pickscope::geometry {
namespace {

/// The box around the finite ones of some positions. `floats` are their coordinates, or null if they are not float32.
template <class RowOf>
Box box_around(const Positions& positions, [[maybe_unused]] const float* floats, std::size_t count,
               const RowOf& row_of) {
#ifdef __GNUC__
    // Moving a mesh measures each of its clusters again, so the usual case takes all three axes at once.
    if (floats != nullptr) {
        using Four = float __attribute__((vector_size(16)));
        Four low = Four{} + std::numeric_limits<float>::infinity();
        Four high = -low;
        Four zero_if_finite{};
        for (std::size_t i = 0; i < count; ++i) {
            const float* xyz = floats + 3 * row_of(i);
            const Four p{xyz[0], xyz[1], xyz[2], 0};
            low = low < p ? low : p;
            high = high > p ? high : p;
            zero_if_finite += p * 0.0F;
        }
        if (zero_if_finite[0] + zero_if_finite[1] + zero_if_finite[2] == 0) {
            return {{low[0], low[1], low[2]}, {high[0], high[1], high[2]}};
        }
    }
#endif
    Box box;
    for (std::size_t i = 0; i < count; ++i) {
        if (const glm::dvec3 p = positions[row_of(i)]; finite(p)) box.add(p);
    }
    return box;
}

/// Whether float64 may round one of some 64-bit integers.
template <class T>
bool exceeds_float64(std::span<const T> numbers) {
    constexpr T limit = T{1} << 53;
    return std::ranges::any_of(numbers,
                               [](T number) { return number > limit || (std::is_signed_v<T> && number < -limit); });
}

}  // namespace

template <class Visitor>
decltype(auto) Table::visit_numbers(const Visitor& visitor) const {
    if (floats_ != nullptr) return visitor(floats_);
    if (bytes_ != nullptr) return visitor(bytes_);
    if (signed_ != nullptr) return visitor(signed_);
    if (unsigned_ != nullptr) return visitor(unsigned_);
    return visitor(doubles_);
}

template <class Kept, class Given>
const Kept* Table::keep(const Given* data, const Array& array) {
    if constexpr (std::is_same_v<Kept, Given>) {
        storage_ = detail::Ownership::of(array);
        if (storage_ && columns_ == array.columns()) return data;
    }
    auto copy = std::make_shared<std::vector<Kept>>();
    base::reserve_large(*copy, rows_ * columns_);
    if (columns_ == array.columns()) {
        copy->assign(data, data + rows_ * columns_);
    } else {
        copy->resize(rows_ * columns_);
        const std::size_t shared = std::min(columns_, array.columns());
        for (std::size_t row = 0; row < rows_; ++row) {
            std::copy_n(data + row * array.columns(), shared, &(*copy)[row * columns_]);
        }
    }
    storage_ = copy;
    return copy->data();
}

Table::Table(const Array& array, std::size_t columns) : rows_(array.rows()), columns_(columns) {
    visit(array, [&]<class T>(const T* data) {
        if constexpr (std::is_same_v<T, std::uint8_t>) {
            bytes_ = keep<std::uint8_t>(data, array);
        } else if constexpr (std::is_same_v<T, float> || sizeof(T) <= 2) {
            floats_ = keep<float>(data, array);
        } else if constexpr (std::is_integral_v<T> && sizeof(T) == 8) {
            if (columns_ != 1 || array.columns() != 1 || !exceeds_float64(std::span(data, rows_))) {
                doubles_ = keep<double>(data, array);
            } else if constexpr (std::is_signed_v<T>) {
                signed_ = keep<T>(data, array);
            } else {
                unsigned_ = keep<T>(data, array);
            }
        } else {
            doubles_ = keep<double>(data, array);
        }
    });
}

Array Table::integers() const {
    if (signed_ == nullptr && unsigned_ == nullptr) return {};
    Array array = signed_ != nullptr ? Array(signed_, rows_, 1) : Array(unsigned_, rows_, 1);
    detail::Ownership::of(array) = storage_;
    return array;
}

std::uint32_t Table::modulo(std::size_t row, std::uint32_t divisor) const {
    if (unsigned_ != nullptr) return static_cast<std::uint32_t>(unsigned_[row] % divisor);
    const auto remainder = signed_ != nullptr ? signed_[row] % std::int64_t{divisor}
                                              : static_cast<std::int64_t>(std::fmod(std::round(at(row)), divisor));
    return static_cast<std::uint32_t>(remainder < 0 ? remainder + divisor : remainder);
}

Table Table::gather(std::span<const std::uint32_t> some) const {
    return visit_numbers([&]<class T>(const T* numbers) {
        std::vector<T> gathered;
        gathered.reserve(some.size() * columns_);
        for (const std::size_t row : some) {
            gathered.insert(gathered.end(), numbers + row * columns_, numbers + (row + 1) * columns_);
        }
        return Table(hand_over(std::move(gathered), columns_));
    });
}

Vec2 Table::finite_range() const {
    Vec2 range{infinity, -infinity};
    std::mutex mutex;
    const auto measure = [&]<class T>(const T* numbers) {
        base::parallel_for(rows_ * columns_, 1 << 18, [&, numbers](std::size_t begin, std::size_t end) {
            T low = std::numeric_limits<T>::max();
            T high = std::numeric_limits<T>::lowest();
            for (std::size_t i = begin; i < end; ++i) {
                if (!std::isfinite(numbers[i])) continue;
                if (numbers[i] < low) low = numbers[i];
                if (numbers[i] > high) high = numbers[i];
            }
            const std::lock_guard lock(mutex);
            if (low <= high) range = {std::min<double>(range[0], low), std::max<double>(range[1], high)};
        });
    };
    visit_numbers(measure);
    return range[0] <= range[1] ? range : Vec2{0, 0};
}

Positions::Positions(const Array& array) : table_(array, 3) {
    std::mutex mutex;
    base::parallel_for(size(), 1 << 16, [&](std::size_t begin, std::size_t end) {
        const Box box = box_around(*this, table_.floats(), end - begin, [&](std::size_t i) { return begin + i; });
        const std::lock_guard lock(mutex);
        bounds_.add(box);
    });
}

Positions::Positions(const glm::uvec3& nodes, const glm::dvec3& origin, const glm::dvec3& spacing)
    : nodes_(nodes), origin_(origin), spacing_(spacing) {
    bounds_.add(origin);
    bounds_.add(node(size() - 1));
}

Box Positions::bounds_of(std::span<const std::uint32_t> some) const {
    return box_around(*this, table_.floats(), some.size(), [&](std::size_t i) -> std::size_t { return some[i]; });
}

glm::dvec3 Positions::node(std::size_t i) const {
    return origin_ + spacing_ * glm::dvec3(place_in(nodes_, static_cast<std::uint32_t>(i)));
}

std::vector<Vec3> to_public(const Positions& positions) {
    std::vector<Vec3> result(positions.size());
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = to_public(positions[i]);
    return result;
}

}  // namespace pickscope::geometry
