/// Owned copies of the user's numbers.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <pickscope/array.hpp>
#include <span>
#include <string>
#include <vector>

#include "geometry/math.hpp"

/// Who keeps an array's numbers alive. If anyone does, they never change.
struct pickscope::detail::Ownership {
    static std::shared_ptr<const void>& of(Array& array) { return array.owned_; }
    static const std::shared_ptr<const void>& of(const Array& array) { return array.owned_; }
};

namespace pickscope::geometry {

/// An array that owns its numbers, so that a `Table` can keep them without a copy.
template <class T>
Array hand_over(std::vector<T>&& numbers, std::size_t columns = 1) {
    auto owned = std::make_shared<const std::vector<T>>(std::move(numbers));
    Array array(owned->data(), owned->size() / columns, columns);
    detail::Ownership::of(array) = std::move(owned);
    return array;
}

/// Calls `visitor` with a typed pointer to an array's numbers.
template <class Visitor>
decltype(auto) visit(const Array& array, Visitor&& visitor) {
    const void* data = array.data();
    switch (array.type()) {
        case Array::Type::int8: return visitor(static_cast<const std::int8_t*>(data));
        case Array::Type::uint8: return visitor(static_cast<const std::uint8_t*>(data));
        case Array::Type::int16: return visitor(static_cast<const std::int16_t*>(data));
        case Array::Type::uint16: return visitor(static_cast<const std::uint16_t*>(data));
        case Array::Type::int32: return visitor(static_cast<const std::int32_t*>(data));
        case Array::Type::uint32: return visitor(static_cast<const std::uint32_t*>(data));
        case Array::Type::int64: return visitor(static_cast<const std::int64_t*>(data));
        case Array::Type::uint64: return visitor(static_cast<const std::uint64_t*>(data));
        case Array::Type::float32: return visitor(static_cast<const float*>(data));
        case Array::Type::float64: break;
    }
    return visitor(static_cast<const double*>(data));
}

inline std::string digits_of(const Integer& integer) {
    return std::visit([](auto number) { return std::to_string(number); }, integer);
}

/// Rows of numbers, kept as bytes if they came as such, as float32 where their type fits in one, else as float64.
/// A single column of 64-bit integers of which some are beyond 2^53 is kept as it is, since float64 would round them.
class Table {
public:
    Table() = default;

    /// Copies an array, or shares one that owns its numbers. Columns past its own, up to `columns`, are 0.
    Table(const Array& array, std::size_t columns);
    explicit Table(const Array& array) : Table(array, array.columns()) {}

    [[nodiscard]] std::size_t rows() const { return rows_; }
    [[nodiscard]] std::size_t columns() const { return columns_; }

    [[nodiscard]] double at(std::size_t row, std::size_t column = 0) const {
        const std::size_t i = row * columns_ + column;
        if (floats_ != nullptr) return floats_[i];
        if (doubles_ != nullptr) return doubles_[i];
        if (bytes_ != nullptr) return bytes_[i];
        return signed_ != nullptr ? static_cast<double>(signed_[i]) : static_cast<double>(unsigned_[i]);
    }

    /// The number that `at` may round, if the table is kept as 64-bit integers.
    [[nodiscard]] std::optional<Integer> integer(std::size_t row) const {
        if (signed_ != nullptr) return signed_[row];
        if (unsigned_ != nullptr) return unsigned_[row];
        return {};
    }

    /// All of those, sharing the table's memory. Otherwise an array with no rows.
    [[nodiscard]] Array integers() const;

    /// A row's number, rounded to a whole one, modulo `divisor`: from 0 up, and exact. The number must be finite.
    [[nodiscard]] std::uint32_t modulo(std::size_t row, std::uint32_t divisor) const;

    /// A table of some of the rows, with nothing rounded.
    [[nodiscard]] Table gather(std::span<const std::uint32_t> some) const;

    /// The first three columns of a row.
    [[nodiscard]] glm::dvec3 vec3(std::size_t row) const {
        const std::size_t i = row * columns_;
        if (floats_ != nullptr) return {floats_[i], floats_[i + 1], floats_[i + 2]};
        if (bytes_ != nullptr) return {bytes_[i], bytes_[i + 1], bytes_[i + 2]};
        return {doubles_[i], doubles_[i + 1], doubles_[i + 2]};
    }

    /// The numbers, row by row, if they are kept as float32; else null.
    [[nodiscard]] const float* floats() const { return floats_; }

    /// The least and the greatest finite number; zeros if there is none.
    [[nodiscard]] Vec2 finite_range() const;

private:
    /// Calls `visitor` with a typed pointer to the numbers.
    template <class Visitor>
    decltype(auto) visit_numbers(const Visitor& visitor) const;

    template <class Kept, class Given>
    const Kept* keep(const Given* data, const Array& array);

    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    std::shared_ptr<const void> storage_;
    const std::uint8_t* bytes_ = nullptr;
    const float* floats_ = nullptr;
    const double* doubles_ = nullptr;
    const std::int64_t* signed_ = nullptr;
    const std::uint64_t* unsigned_ = nullptr;
};

/// The (i, j, k) of an item of a box of so many, in which i runs fastest.
inline glm::uvec3 place_in(const glm::uvec3& size, std::uint32_t index) {
    return {index % size.x, index / size.x % size.y, index / size.x / size.y};
}

/// Points in space, exactly as the user gave them.
class Positions {
public:
    /// Copies rows of 2 or 3 columns.
    explicit Positions(const Array& array);

    /// The nodes of a regular grid, which are not stored.
    Positions(const glm::uvec3& nodes, const glm::dvec3& origin, const glm::dvec3& spacing);

    [[nodiscard]] std::size_t size() const { return table_.rows() + std::size_t{nodes_.x} * nodes_.y * nodes_.z; }
    [[nodiscard]] glm::dvec3 operator[](std::size_t i) const { return nodes_.x == 0 ? table_.vec3(i) : node(i); }

    /// The box around the finite ones.
    [[nodiscard]] const Box& bounds() const { return bounds_; }

    /// The box around the finite ones of some.
    [[nodiscard]] Box bounds_of(std::span<const std::uint32_t> some) const;

private:
    [[nodiscard]] glm::dvec3 node(std::size_t i) const;

    Table table_;
    Box bounds_;
    glm::uvec3 nodes_{0};
    glm::dvec3 origin_{0};
    glm::dvec3 spacing_{0};
};

std::vector<Vec3> to_public(const Positions& positions);

using Indices = std::vector<std::uint32_t>;

}  // namespace pickscope::geometry
