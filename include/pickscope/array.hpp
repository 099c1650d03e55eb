#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <ranges>
#include <type_traits>
#include <vector>

namespace pickscope {

namespace detail {

struct Ownership;

template <class T>
concept Number = std::is_arithmetic_v<T> && sizeof(T) <= 8;

template <class T>
concept HasX = Number<decltype(T::x)>;

template <class T>
concept Indexable = Number<std::remove_cvref_t<decltype(std::declval<const T&>()[0])>>;

/// A row of numbers stored in place, such as `std::array<float, 3>`, `glm::vec3` or `struct { double x, y, z; }`.
template <class T>
concept PackedRow =
    std::is_trivially_copyable_v<T> && std::is_class_v<T> && !std::ranges::view<T> && (HasX<T> || Indexable<T>);

template <PackedRow T>
constexpr auto first_number(const T& row) {
    if constexpr (Indexable<T>) {
        return row[0];
    } else {
        return row.x;
    }
}

}  // namespace detail

/// A table of numbers passed to the library: a view of the caller's row-major memory, which the call copies.
///
/// It converts from any contiguous range of numbers (one column) or of packed rows, and from braces:
/// `{1.5, 2.5}` is a column and `{{0, 0, 0}, {1, 0, 0}}` is two rows.
class Array {
public:
    enum class Type : std::uint8_t { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float32, float64 };

    /// No rows.
    Array() = default;

    /// `rows * columns` numbers with no gaps. They must outlive the call that the array is passed to.
    Array(const void* data, Type type, std::size_t rows, std::size_t columns)
        : data_(data), type_(type), rows_(rows), columns_(columns) {}

    template <detail::Number T>
    Array(const T* data, std::size_t rows, std::size_t columns) : Array(data, type_of<T>(), rows, columns) {}

    template <std::ranges::contiguous_range R>
    requires detail::Number<std::ranges::range_value_t<R>> Array(const R& values)
        : Array(std::ranges::data(values), std::ranges::size(values), 1) {}

    template <std::ranges::contiguous_range R, class Row = std::ranges::range_value_t<R>>
    requires detail::PackedRow<Row> Array(const R& rows)
        : data_(std::ranges::data(rows)), rows_(std::ranges::size(rows)) {
        using T = decltype(detail::first_number(std::declval<Row>()));
        type_ = type_of<T>();
        columns_ = sizeof(Row) / sizeof(T);
    }

    Array(std::initializer_list<double> column);

    /// Throws if the rows differ in length.
    Array(std::initializer_list<std::initializer_list<double>> rows);

    [[nodiscard]] const void* data() const { return data_; }
    [[nodiscard]] Type type() const { return type_; }
    [[nodiscard]] std::size_t rows() const { return rows_; }
    [[nodiscard]] std::size_t columns() const { return columns_; }

private:
    friend struct detail::Ownership;

    template <class T>
    static constexpr Type type_of() {
        if constexpr (std::is_floating_point_v<T>) {
            return sizeof(T) == 4 ? Type::float32 : Type::float64;
        } else {
            constexpr int size_rank = (sizeof(T) > 1 ? 1 : 0) + (sizeof(T) > 2 ? 1 : 0) + (sizeof(T) > 4 ? 1 : 0);
            return static_cast<Type>(2 * size_rank + (std::is_signed_v<T> ? 0 : 1));
        }
    }

    const void* data_ = nullptr;
    Type type_ = Type::float64;
    std::size_t rows_ = 0;
    std::size_t columns_ = 1;
    std::shared_ptr<const void> owned_;
};

/// The polygons of a mesh, as vertex indices. Each has at least three, and may be concave.
class Faces {
public:
    /// No faces.
    Faces() = default;

    /// A face a row, all of one size.
    template <class R>
    requires std::is_convertible_v<const R&, Array> Faces(const R& rows) : indices_(rows) {}

    /// Face i is `indices[offsets[i]]` up to, not including, `indices[offsets[i + 1]]`.
    Faces(Array indices, Array offsets) : indices_(std::move(indices)), offsets_(std::move(offsets)) {}

    /// Faces of any sizes.
    template <std::integral I>
    Faces(const std::vector<std::vector<I>>& polygons) {
        flatten(polygons);
    }

    Faces(std::initializer_list<std::initializer_list<std::int64_t>> polygons) { flatten(polygons); }

    [[nodiscard]] const Array& indices() const { return indices_; }

    /// Has no rows when each row of `indices` is a face.
    [[nodiscard]] const Array& offsets() const { return offsets_; }

private:
    template <class Polygons>
    void flatten(const Polygons& polygons) {
        auto flat = std::make_shared<std::array<std::vector<std::int64_t>, 2>>();
        auto& [indices, offsets] = *flat;
        offsets.push_back(0);
        for (const auto& polygon : polygons) {
            indices.insert(indices.end(), polygon.begin(), polygon.end());
            offsets.push_back(static_cast<std::int64_t>(indices.size()));
        }
        indices_ = indices;
        offsets_ = offsets;
        owned_ = std::move(flat);
    }

    Array indices_;
    Array offsets_;
    std::shared_ptr<const void> owned_;
};

}  // namespace pickscope
