#include "cli/values.hpp"

#include <fast_float/fast_float.h>

#include <cmath>

namespace pickscope::cli {

std::vector<double> numbers(std::string_view text, char separator) {
    std::vector<double> values;
    for (std::size_t begin = 0; begin <= text.size();) {
        const std::size_t end = std::min(text.find(separator, begin), text.size());
        std::string_view word = text.substr(begin, end - begin);
        word.remove_prefix(std::min(word.find_first_not_of(" +"), word.size()));
        word = word.substr(0, word.find_last_not_of(' ') + 1);
        double& value = values.emplace_back();
        const auto [stop, error] = fast_float::from_chars(word.data(), word.data() + word.size(), value);
        if (error != std::errc() || stop != word.data() + word.size() || !std::isfinite(value)) throw Expected{};
        begin = end + 1;
    }
    return values;
}

double number(std::string_view text) { return exactly<1>(text)[0]; }

double positive(std::string_view text) {
    const double value = number(text);
    if (value <= 0) throw Expected{"a number above 0"};
    return value;
}

int whole(double value, int least, int greatest) {
    if (value != std::trunc(value) || value < least || value > greatest) {
        throw Expected{fmt::format("whole numbers from {} to {}", least, greatest)};
    }
    return static_cast<int>(value);
}

Color color_of(std::string_view text) {
    std::vector<double> c = numbers(text);
    if (c.size() == 3) c.push_back(1);
    if (c.size() != 4 || std::ranges::min(c) < 0 || std::ranges::max(c) > 1) throw Expected{"R,G,B[,A], from 0 to 1"};
    return {static_cast<float>(c[0]), static_cast<float>(c[1]), static_cast<float>(c[2]), static_cast<float>(c[3])};
}

Element element_named(std::string_view word) {
    std::string names;
    for (int i = 0; i <= static_cast<int>(Element::camera); ++i) {
        const auto element = static_cast<Element>(i);
        if (to_string(element) == word) return element;
        names += fmt::format("{}{}", i == 0 ? "" : ", ", to_string(element));
    }
    throw Expected{"one of " + names};
}

}  // namespace pickscope::cli
