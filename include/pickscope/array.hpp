#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <pickscope/detail/export.hpp>
#include <ranges>
#include <type_traits>
#include <utility>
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

template <class Row>
constexpr auto first_number(const Row& row) {
    if constexpr (Indexable<Row>) {
        return row[0];
    } else {
        return row.x;
    }
}

/// Initialises a member of type `T`, and of no other type.
template <class T, std::size_t>
struct Only {
    template <std::same_as<T> U>
    operator U() const;
};

/// Whether the first members of an aggregate, one for each `i`, are all of type `T`.
template <class Row, class T, std::size_t... i>
constexpr bool starts_with(std::index_sequence<i...>) {
    return requires { Row{Only<T, i>()...}; };
}

/// How many of the members `x`, `y`, `z` and `w` a row has with type `T`.
template <class Row, class T>
constexpr std::size_t named_members() {
    constexpr bool x = requires { requires std::same_as<std::remove_cv_t<decltype(Row::x)>, T>; };
    constexpr bool y = requires { requires std::same_as<std::remove_cv_t<decltype(Row::y)>, T>; };
    constexpr bool z = requires { requires std::same_as<std::remove_cv_t<decltype(Row::z)>, T>; };
    constexpr bool w = requires { requires std::same_as<std::remove_cv_t<decltype(Row::w)>, T>; };
    return std::size_t{x} + y + z + w;
}

/// Whether numbers of one type fill a row, with no other member and no padding. The members of a class that has
/// constructors cannot be listed, so those named x, y, z and w must fill it, unless it is only a wrapper with `[]`.
template <class Row>
constexpr bool is_uniform() {
    using T = decltype(first_number(std::declval<Row>()));
    constexpr std::size_t columns = sizeof(Row) / sizeof(T);
    if constexpr (sizeof(Row) % sizeof(T) != 0) {
        return false;
    } else if constexpr (std::is_aggregate_v<Row>) {
        return named_members<Row, T>() == columns || starts_with<Row, T>(std::make_index_sequence<columns>());
    } else {
        return named_members<Row, T>() == columns || !HasX<Row>;
    }
}

/// A row of numbers stored in place, such as `std::array<float, 3>`, `glm::vec3` or `struct { double x, y, z; }`.
template <class T>
concept PackedRow = std::is_trivially_copyable_v<T> && std::is_class_v<T> && !std::ranges::view<T> &&
                    (HasX<T> || Indexable<T>)&&is_uniform<T>();

/// A range of numbers or rows that is passed as an rvalue, and whose memory may go with it.
template <class R>
concept Temporary =
    std::ranges::contiguous_range<const std::remove_reference_t<R>> && !std::ranges::borrowed_range<R> &&
    (Number<std::ranges::range_value_t<R>> || PackedRow<std::ranges::range_value_t<R>>);

}  // namespace detail

/// A table of numbers passed to the library: a view of the caller's row-major memory, which the call copies. One that
/// is made from a temporary, from braces or from a `std::vector<bool>` owns its numbers.
///
/// It converts from any contiguous range of numbers (one column) or of packed rows, and from braces:
/// `{1.5, 2.5}` is a column and `{{0, 0, 0}, {1, 0, 0}}` is two rows. A row holds numbers of one type and nothing else:
/// a range of `struct { float x, y; int id; }` does not compile.
///
/// Where a call takes a set of indices, booleans are a mask with a row for each element.
class PICKSCOPE_API Array {
public:
    enum class Type : std::uint8_t { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float32, float64 };

    /// No rows.
    Array() = default;

    /// `rows * columns` numbers with no gaps. They must outlive the call that the array is passed to.
    Array(const void* data, Type type, std::size_t rows, std::size_t columns);

    template <detail::Number T>
    Array(const T* data, std::size_t rows, std::size_t columns)
        : data_(data), type_(type_of<T>()), boolean_(std::is_same_v<T, bool>), rows_(rows), columns_(columns) {}

    template <std::ranges::contiguous_range R>
    requires detail::Number<std::ranges::range_value_t<R>> Array(const R& values)
        : Array(std::ranges::data(values), std::ranges::size(values), 1) {}

    template <std::ranges::contiguous_range R, class Row = std::ranges::range_value_t<R>>
    requires detail::PackedRow<Row> Array(const R& rows)
        : data_(std::ranges::data(rows)), rows_(std::ranges::size(rows)) {
        using T = decltype(detail::first_number(std::declval<Row>()));
        type_ = type_of<T>();
        boolean_ = std::is_same_v<T, bool>;
        columns_ = sizeof(Row) / sizeof(T);
    }

    /// Takes over a temporary `std::vector`, and copies any other temporary.
    template <detail::Temporary R>
    Array(R&& temporary) : Array(std::as_const(temporary)) {  // NOLINT(bugprone-forwarding-reference-overload)
        if constexpr (std::is_same_v<R, std::vector<std::ranges::range_value_t<R>>>) {
            owned_ = std::make_shared<const R>(std::forward<R>(temporary));
        } else {
            own_copy(std::ranges::size(temporary) * sizeof(std::ranges::range_value_t<R>));
        }
    }

    Array(const std::vector<bool>& mask);

    template <std::same_as<bool> Bool>
    Array(std::initializer_list<Bool> mask) : Array(std::vector<bool>(mask)) {}

    Array(std::initializer_list<double> column);

    /// Throws if the rows differ in length.
    Array(std::initializer_list<std::initializer_list<double>> rows);

    [[nodiscard]] const void* data() const { return data_; }
    [[nodiscard]] Type type() const { return type_; }
    [[nodiscard]] std::size_t rows() const { return rows_; }
    [[nodiscard]] std::size_t columns() const { return columns_; }

    /// Whether it was made from `bool`s. Its type is then `uint8`.
    [[nodiscard]] bool is_boolean() const { return boolean_; }

private:
    friend struct detail::Ownership;

    void own_copy(std::size_t bytes);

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
    bool boolean_ = false;
    std::size_t rows_ = 0;
    std::size_t columns_ = 1;
    std::shared_ptr<const void> owned_;
};

/// The polygons of a mesh, as vertex indices. Each has at least three, and may be concave.
class PICKSCOPE_API Faces {
public:
    /// No faces.
    Faces() = default;

    /// A face a row, all of one size.
    template <class R>
    requires std::is_convertible_v<const R&, Array> Faces(const R& rows) : indices_(rows) {}

    template <detail::Temporary R>
    Faces(R&& rows) : indices_(std::forward<R>(rows)) {}  // NOLINT(bugprone-forwarding-reference-overload)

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
        std::vector<std::int64_t> indices;
        std::vector<std::int64_t> offsets{0};
        for (const auto& polygon : polygons) {
            indices.insert(indices.end(), polygon.begin(), polygon.end());
            offsets.push_back(static_cast<std::int64_t>(indices.size()));
        }
        indices_ = std::move(indices);
        offsets_ = std::move(offsets);
    }

    Array indices_;
    Array offsets_;
};

}  // namespace pickscope
