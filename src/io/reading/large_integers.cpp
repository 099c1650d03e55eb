#include "io/reading/large_integers.hpp"

#include <fmt/core.h>

#include <charconv>

#include "base/encoding.hpp"
#include "io/reading/text.hpp"

namespace pickscope::io {

namespace {

std::uint64_t magnitude_at(NumberType type, const char* bytes, std::endian order) {
    const auto bits = decode<std::uint64_t>(bytes, order);
    return type == NumberType::int64 && static_cast<std::int64_t>(bits) < 0 ? -bits : bits;
}

/// float64 has 53 bits from the highest that is set to the lowest.
bool fits_float64(std::uint64_t magnitude) { return std::countl_zero(magnitude) + std::countr_zero(magnitude) >= 11; }

}  // namespace

bool would_round(const Values& values) {
    for (std::size_t i = 0; i < values.count && is_64_bit_integer(values.type); ++i) {
        if (!fits_float64(magnitude_at(values.type, values.data + 8 * i, values.order))) return true;
    }
    return false;
}

void warn_of_rounding(Source& source, std::string_view name) {
    source.warn(
        fmt::format("the whole numbers past 2^53 in {} are rounded: only a scalar with a 64-bit integer in "
                    "every row stays exact",
                    base::excerpt(name)));
}

void LargeIntegers::note(std::size_t row, std::uint64_t magnitude) {
    magnitudes_.emplace_back(row, magnitude);
    is_rounded_ = is_rounded_ || !fits_float64(magnitude);
}

void LargeIntegers::note(std::size_t row, NumberType type, const char* bytes, std::endian order) {
    note(row, magnitude_at(type, bytes, order));
}

void LargeIntegers::note(std::size_t row, std::string_view word) {
    if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
    const char* end = word.data() + word.size();
    std::uint64_t magnitude = 0;
    const auto [stop, error] = std::from_chars(word.data(), end, magnitude);
    if (stop != end) return;
    if (error == std::errc()) return note(row, magnitude);

    // It is past 64 bits. A float that was printed with all its digits, as no-data values are, loses nothing.
    const double value = parse_number(word).value_or(0);
    is_rounded_ = is_rounded_ || fmt::format("{:.0f}", value) != word;
}

std::optional<Values> LargeIntegers::restore(Source& source, std::string_view name, const double* rounded,
                                             std::size_t count, std::size_t step) const {
    if (!is_rounded_) return {};
    constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63U;
    std::vector<std::uint64_t> bits(count);
    bool fits_signed = true;
    bool fits_unsigned = true;
    auto next = magnitudes_.begin();
    for (std::size_t row = 0; row < count; ++row) {
        const double value = rounded[row * step];
        const bool is_noted = next != magnitudes_.end() && next->first == row;
        if (!is_noted && (is_large(value) || value != std::trunc(value))) {
            fits_signed = fits_unsigned = false;
            break;
        }
        const std::uint64_t magnitude = is_noted ? (next++)->second : static_cast<std::uint64_t>(std::abs(value));
        bits[row] = value < 0 ? -magnitude : magnitude;
        fits_signed = fits_signed && (value < 0 ? magnitude <= sign_bit : magnitude < sign_bit);
        fits_unsigned = fits_unsigned && value >= 0;
    }
    if (!fits_signed && !fits_unsigned) {
        warn_of_rounding(source, name);
        return {};
    }
    Values values = Values::of(std::move(bits));
    if (fits_signed) values.type = NumberType::int64;
    return values;
}

Values LargeIntegers::values(Source& source, std::string_view name, std::vector<double> rounded) const {
    const std::optional<Values> exact = restore(source, name, rounded.data(), rounded.size());
    return exact ? *exact : Values::of(std::move(rounded));
}

}  // namespace pickscope::io
