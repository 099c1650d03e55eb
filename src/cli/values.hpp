/// Reads the values of flags. Each function throws `Expected` at a text that it cannot use.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <pickscope/types.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace pickscope::cli {

/// Thrown by a flag's parser, with what it wanted.
struct Expected : std::runtime_error {
    explicit Expected(const std::string& wanted = {}) : std::runtime_error(wanted) {}
};

/// Finite numbers.
std::vector<double> numbers(std::string_view text, char separator = ',');

template <std::size_t N>
std::array<double, N> exactly(std::string_view text, char separator = ',') {
    const std::vector<double> values = numbers(text, separator);
    if (values.size() != N) throw Expected{};
    std::array<double, N> result{};
    std::ranges::copy(values, result.begin());
    return result;
}

double number(std::string_view text);
double positive(std::string_view text);
int whole(double value, int least, int greatest);
Color color_of(std::string_view text);
Element element_named(std::string_view word);

/// The enumerator whose place in `words`, which `|` separates, is that of `word`.
template <class Enum>
Enum choice(std::string_view word, std::string_view words) {
    const std::string all = fmt::format("|{}|", words);
    const std::size_t at = all.find(fmt::format("|{}|", word));
    if (at == std::string::npos || word.find('|') != std::string_view::npos) throw Expected{};
    return static_cast<Enum>(std::ranges::count(all.substr(0, at), '|'));
}

}  // namespace pickscope::cli
