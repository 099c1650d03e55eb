/// Checks of the user's arguments. A message reads "argument: expected this, got that".
#pragma once

#include <fmt/core.h>

#include <optional>
#include <pickscope/array.hpp>
#include <pickscope/error.hpp>
#include <pickscope/types.hpp>
#include <string>
#include <vector>

namespace pickscope::base {

[[noreturn]] void fail(ErrorCode code, fmt::string_view format, fmt::format_args arguments);

template <class... Arguments>
[[noreturn]] void fail(ErrorCode code, fmt::format_string<const Arguments&...> format, const Arguments&... arguments) {
    fail(code, fmt::string_view(format), fmt::format_args(fmt::make_format_args(arguments...)));
}

/// Throws `ErrorCode::invalid_argument`.
template <class... Arguments>
[[noreturn]] void reject(fmt::format_string<const Arguments&...> format, const Arguments&... arguments) {
    fail<Arguments...>(ErrorCode::invalid_argument, format, arguments...);
}

/// Rejects a name that is not one of `names`, and lists the first of them. `what` is such as "structure".
[[noreturn]] void reject_name(std::string_view what, std::string_view name, const std::vector<std::string>& names);

void check_name(const std::string& name);
void check_positive(std::string_view argument, std::optional<double> value);
void check_not_negative(std::string_view argument, double value);
void check_share(std::string_view argument, double value);
void check_color(std::string_view argument, const Color& color);
void check_image(std::string_view argument, const Image& image);

/// An array with no rows passes, whatever its columns.
void check_columns(std::string_view argument, const Array& array, std::size_t least, std::size_t most);

/// `each` is what one row stands for, such as "vertex".
void check_rows(std::string_view argument, const Array& array, std::size_t rows, std::string_view each);

/// Refuses an array with no memory behind it, and more entries than 32 bits can number.
void check_size(std::string_view argument, const Array& array, std::size_t count);

/// Refuses a mask where the order of indices counts, as in a face.
void check_not_boolean(std::string_view argument, const Array& indices);

}  // namespace pickscope::base
