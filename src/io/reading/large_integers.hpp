/// Whole numbers from 2^53 on, such as ids and times in nanoseconds, which float64 would round.
#pragma once

#include <cmath>
#include <optional>
#include <string_view>
#include <vector>

#include "io/reading/values.hpp"

namespace pickscope::io {

inline bool is_large(double value) { return std::abs(value) >= 0x1p53; }

constexpr bool is_integer(NumberType type) { return type != NumberType::float32 && type != NumberType::float64; }
constexpr bool is_64_bit_integer(NumberType type) { return type == NumberType::int64 || type == NumberType::uint64; }

/// Whether these are integers of which float64 would round any.
bool would_round(const Values& values);

/// For a quantity that has to be float64 all the same.
void warn_of_rounding(Source& source, std::string_view name);

/// Readers parse numbers as float64. Beside such a column, this keeps the exact values of the rows that are large.
class LargeIntegers {
public:
    /// Notes a row from its text. A number that is not written as a whole one is passed over.
    void note(std::size_t row, std::string_view word);

    /// Notes a row from the bytes of a 64-bit integer.
    void note(std::size_t row, NumberType type, const char* bytes, std::endian order);

    /// The column as 64-bit integers; `rounded` has its rows, `step` numbers apart. Unset if float64 loses nothing.
    /// Unset too, with a warning, if no type of integer holds them all, as when some are NaN.
    [[nodiscard]] std::optional<Values> restore(Source& source, std::string_view name, const double* rounded,
                                                std::size_t count, std::size_t step = 1) const;

    /// The same for numbers that lie side by side, which are returned as they are if need be.
    [[nodiscard]] Values values(Source& source, std::string_view name, std::vector<double> rounded) const;

private:
    void note(std::size_t row, std::uint64_t magnitude);

    std::vector<std::pair<std::size_t, std::uint64_t>> magnitudes_;  ///< By rising row. The float64 has the sign.
    bool is_rounded_ = false;
};

}  // namespace pickscope::io
