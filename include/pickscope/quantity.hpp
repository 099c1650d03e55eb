#pragma once

#include <memory>
#include <optional>
#include <pickscope/array.hpp>
#include <pickscope/types.hpp>
#include <string>
#include <vector>

namespace pickscope {

/// What a quantity's numbers are. Tangent vectors and one-forms are vectors.
enum class QuantityKind : std::uint8_t { scalar, color, vector, uv };

/// The enumerator's own name.
[[nodiscard]] PICKSCOPE_API std::string_view to_string(QuantityKind kind);

/// What a scalar means. It chooses the default colour map and range.
enum class ScalarType : std::uint8_t {
    standard,     ///< From the least to the greatest value, in viridis.
    symmetric,    ///< Centred on zero, in coolwarm.
    magnitude,    ///< From zero, in blues.
    categorical,  ///< Whole numbers that name classes. Never interpolated: the value of the greatest weight holds.
};

/// The pattern that shows UVs: squares of two shades, or lines.
enum class UvStyle : std::uint8_t { checker, grid };

/// Colours, evenly spaced from the low end of a range to the high end and interpolated in sRGB.
/// A categorical scalar uses them as a palette instead: value v has colour v modulo their number.
struct Colormap {
    std::string name;
    std::vector<Color> colors;
};

/// The names of the built-in colour maps.
[[nodiscard]] PICKSCOPE_API std::vector<std::string> colormap_names();

/// A built-in colour map.
[[nodiscard]] PICKSCOPE_API Colormap colormap(std::string_view name);

/// A handle to data on a structure's elements. Copies refer to the same quantity.
/// Once it or its structure is removed, all but `exists`, `name` and `==` throw `ErrorCode::removed`.
/// A setting that does not apply to the quantity's kind throws `ErrorCode::invalid_argument`.
class PICKSCOPE_API Quantity {
public:
    [[nodiscard]] bool exists() const;
    [[nodiscard]] std::string name() const;
    [[nodiscard]] QuantityKind kind() const;

    /// The elements that carry it. For a texture, those of its UVs.
    [[nodiscard]] Element on() const;

    /// Hidden at first. Showing a scalar, colour or UV quantity hides the one that coloured the structure before;
    /// any number of vectors can show at once.
    [[nodiscard]] bool visible() const;
    void set_visible(bool visible);

    /// The stored values, row by row, with `columns` numbers to a row. Colours are from 0 to 1.
    [[nodiscard]] std::vector<double> values() const;
    [[nodiscard]] std::size_t columns() const;

    /// `values` rounds integers beyond 2^53. For a scalar that was given such, this is all its values exactly, as a
    /// column of `int64` or `uint64` that owns its numbers. For any other quantity it has no rows.
    [[nodiscard]] Array integers() const;

    /// Replaces the values with as many new ones and keeps the settings. No geometry is uploaded again.
    void set_values(const Array& values);

    /// Removes it from its structure.
    void remove();

    // Scalars.

    /// At first `standard`.
    [[nodiscard]] ScalarType scalar_type() const;
    void set_scalar_type(ScalarType type);

    /// Unless set, that of the scalar type. A name is one of `colormap_names`.
    [[nodiscard]] Colormap colormap() const;
    void set_colormap(std::string_view name);

    /// A custom map of at least two colours.
    void set_colormap(const Colormap& colormap);

    /// The least and the greatest finite value. Unset if there is none.
    [[nodiscard]] std::optional<Vec2> data_range() const;

    /// The values at the two ends of the colour map. Unless set, it follows the finite values and the scalar type.
    [[nodiscard]] Vec2 range() const;
    void set_range(std::optional<Vec2> range);

    /// Dark lines where the value is a multiple of this spacing; 0, the default, draws none.
    [[nodiscard]] double isolines() const;
    void set_isolines(double spacing);

    /// The colour of values that are NaN.
    [[nodiscard]] Color nan_color() const;
    void set_nan_color(const Color& color);

    /// The names of a categorical scalar's values 0, 1, 2 and so on. May be empty.
    [[nodiscard]] std::vector<std::string> labels() const;
    void set_labels(std::vector<std::string> labels);

    // UVs.

    /// At first `checker`.
    [[nodiscard]] UvStyle uv_style() const;
    void set_uv_style(UvStyle style);

    /// The side of one square of the pattern, in UV units.
    [[nodiscard]] double cell_size() const;
    void set_cell_size(double size);

    // Vectors. An arrow's head is 30% of its length and twice the radius of its shaft.

    /// An arrow's length for each unit of its vector; 1 draws vectors at their true size. Unless set, the longest
    /// arrow suits the spacing of the elements. Arrows start at their element's centre, and follow the transform.
    [[nodiscard]] double scale() const;
    void set_scale(std::optional<double> scale);

    /// The shaft's radius in world units. Unless set, it suits the longest arrow.
    [[nodiscard]] double radius() const;
    void set_radius(std::optional<double> radius);

    /// The colour of the arrows, or of a UV pattern.
    [[nodiscard]] Color color() const;
    void set_color(const Color& color);

    bool operator==(const Quantity&) const = default;

private:
    friend struct detail::Access;
    struct PICKSCOPE_HIDDEN Node;
    explicit Quantity(std::shared_ptr<Node> node) : node_(std::move(node)) {}
    std::shared_ptr<Node> node_;
};

}  // namespace pickscope
