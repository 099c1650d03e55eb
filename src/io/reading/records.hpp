/// Tables of named numbers, and how they become quantities. Every format with properties ends up here.
#pragma once

#include <initializer_list>
#include <optional>
#include <pickscope/structure.hpp>
#include <span>
#include <string>
#include <vector>

#include "io/reading/values.hpp"

namespace pickscope::io {

/// A view of one number in each row, which lies in a file's bytes or among numbers that were parsed.
struct Column {
    std::string name;
    NumberType declared = NumberType::float64;  ///< What the file calls it. It tells the scale of a colour.
    const char* first = nullptr;
    std::size_t stride = 0;  ///< In bytes.
    NumberType stored = NumberType::float64;
    std::endian order = std::endian::native;

    /// Of a byte, only the bits `(stored >> shift) & mask` count.
    std::uint8_t shift = 0;
    std::uint8_t mask = 0xFF;

    /// The number is `stored * scale + offset`, or NaN if `no_data` is stored.
    double scale = 1;
    double offset = 0;
    std::optional<double> no_data;
    std::uint64_t no_data_bits = 0;  ///< Of 64-bit integers: `no_data` exactly.

    std::shared_ptr<const void> owner;  ///< If set, it keeps the numbers alive.

    [[nodiscard]] bool is_scaled() const { return scale != 1 || offset != 0 || no_data; }

    /// Column `index` of rows of `width` values.
    static Column of(std::string name, const Values& rows, std::size_t width = 1, std::size_t index = 0);

    /// Column `index` of parsed rows of `width` numbers.
    static Column of(std::string name, const std::vector<double>& rows, std::size_t width, std::size_t index,
                     NumberType declared = NumberType::float64);
};

/// Rows of numbers, as bytes or float32 where that loses nothing. One column of 64-bit integers stays as it is.
struct Numbers {
    std::vector<float> floats;
    std::vector<double> doubles;
    std::size_t columns = 1;
    std::vector<std::uint8_t> bytes;
    std::vector<std::int64_t> signed_integers;
    std::vector<std::uint64_t> unsigned_integers;

    [[nodiscard]] Array array() const&;

    /// Gives the numbers away, which saves the scene a copy.
    [[nodiscard]] Array array() &&;
};

/// The properties of one kind of element.
struct Records {
    std::size_t count = 0;
    std::vector<Column> columns;
    std::function<void(double)> report;  ///< If set, it is told the share of each pass over the rows, and may throw.

    /// Removes the columns of these names, in any letter case, and returns them; or none, unless it has them all.
    std::vector<Column> take(std::initializer_list<std::string_view> names);

    /// Some columns side by side.
    [[nodiscard]] Numbers gather(std::span<const Column> chosen) const;
    [[nodiscard]] std::vector<double> doubles(std::span<const Column> chosen) const;
};

/// `name`, unless the structure has a quantity of that name: then with the element's name before it, or a number after.
std::string free_name(const Structure& structure, const std::string& name, Element on);

/// The quantities with a meaning that `add_properties` found.
struct Properties {
    std::optional<Quantity> color;
    std::optional<Quantity> normal;
    std::optional<Quantity> uv;
    bool is_black = false;  ///< Whether the colour is zero everywhere.
};

/// Adds every column as a quantity. The usual names for the channels of a colour, a normal and a UV make "color",
/// "normal" and "uv"; any other column is a scalar of its own name. The colour is shown, unless it is the same
/// everywhere and another already shows. Without `on`: the vertices, points or nodes.
Properties add_properties(Structure& structure, Records records, std::optional<Element> on = {});

/// The unnamed numbers that some lines of OBJ and OFF end in: one is a scalar, and three or four are a colour.
class RowTails {
public:
    explicit RowTails(std::string scalar_name) : scalar_name_(std::move(scalar_name)) {}

    /// Keeps the numbers of a row. False if they are neither none nor one of those.
    bool set(std::size_t row, std::span<const double> tail) { return tail.empty() || set_some(row, tail); }

    /// A view of them. Rows that had none are NaN.
    [[nodiscard]] Records records(std::size_t count);

private:
    bool set_some(std::size_t row, std::span<const double> tail);

    std::string scalar_name_;
    std::vector<double> scalars_;
    std::vector<double> colors_;
    std::vector<double> alphas_;
};

/// Names for runs of elements, such as an OBJ file's groups.
class Labels {
public:
    /// The elements from `first` on have this name. Those before any name have "default".
    void start(std::string_view name, std::size_t first);

    struct Resolved {
        std::vector<std::string> names;  ///< Of those in use, in the order of first use.
        std::vector<std::uint32_t> of_element;
    };

    /// Empty if no element was given a name.
    [[nodiscard]] Resolved resolve(Source& source, std::size_t count) const;

    /// Adds them as a categorical scalar, if any element was given a name.
    void add_to(Source& source, Structure& structure, const std::string& name, Element on) const;

private:
    std::vector<std::pair<std::string_view, std::size_t>> runs_;  ///< The names lie in the source's text.
};

}  // namespace pickscope::io
