#include "base/checks.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace pickscope::base {
namespace {

/// Elements are numbered in 32 bits, and the greatest number is kept to mean none.
constexpr std::size_t max_count = std::numeric_limits<std::uint32_t>::max() - 1;

}  // namespace

void fail(ErrorCode code, fmt::string_view format, fmt::format_args arguments) {
    throw Error(code, fmt::vformat(format, arguments));
}

void reject_name(std::string_view what, std::string_view name, const std::vector<std::string>& names) {
    constexpr std::size_t most_listed = 30;
    std::string list;
    for (std::size_t i = 0; i < std::min(names.size(), most_listed); ++i)
        list += (i == 0 ? "'" : ", '") + names[i] + "'";
    if (names.size() > most_listed) list += fmt::format(" and {} more", names.size() - most_listed);
    reject("name: no {} is named '{}'; {}", what, name, names.empty() ? "there are none" : "the names are " + list);
}

void check_name(const std::string& name) {
    if (name.empty()) reject("name: expected at least one character, got an empty name");
}

void check_positive(std::string_view argument, std::optional<double> value) {
    if (value && !(*value > 0 && std::isfinite(*value))) {
        reject("{}: expected a positive finite number, got {}", argument, *value);
    }
}

void check_not_negative(std::string_view argument, double value) {
    if (!(value >= 0 && std::isfinite(value)))
        reject("{}: expected a finite number, 0 or more, got {}", argument, value);
}

void check_share(std::string_view argument, double value) {
    if (!(value >= 0 && value <= 1)) reject("{}: expected 0 to 1, got {}", argument, value);
}

void check_color(std::string_view argument, const Color& color) {
    for (const float channel : {color.r, color.g, color.b, color.a}) {
        if (!(channel >= 0 && channel <= 1)) {
            reject("{}: expected channels from 0 to 1, got ({}, {}, {}, {})", argument, color.r, color.g, color.b,
                   color.a);
        }
    }
}

void check_image(std::string_view argument, const Image& image) {
    if (image.width < 1 || image.height < 1 || image.rgba.size() != std::size_t{4} * image.width * image.height) {
        reject("{}: expected 4 bytes a pixel, got {} for {} x {} pixels", argument, image.rgba.size(), image.width,
               image.height);
    }
}

void check_columns(std::string_view argument, const Array& array, std::size_t least, std::size_t most) {
    check_size(argument, array, array.rows());
    if (array.rows() == 0 || (array.columns() >= least && array.columns() <= most)) return;
    const std::string expected = least == most ? std::to_string(least) : fmt::format("{} or {}", least, most);
    reject("{}: expected {} column{}, got {} (shape {} x {})", argument, expected, most == 1 ? "" : "s",
           array.columns(), array.rows(), array.columns());
}

void check_rows(std::string_view argument, const Array& array, std::size_t rows, std::string_view each) {
    if (array.rows() != rows)
        reject("{}: expected {} rows, one for each {}, got {}", argument, rows, each, array.rows());
}

void check_size(std::string_view argument, const Array& array, std::size_t count) {
    if (count > max_count)
        fail(ErrorCode::limit, "{}: expected at most {} entries, got {}", argument, max_count, count);
    if (count > 0 && array.data() == nullptr)
        reject("{}: expected {} rows, got a null pointer", argument, array.rows());
}

void check_not_boolean(std::string_view argument, const Array& indices) {
    if (indices.is_boolean() && indices.rows() > 0) {
        reject("{}: expected indices, got booleans; a mask cannot stand for indices whose order counts", argument);
    }
}

}  // namespace pickscope::base
