/// Colours, numbers and names as the panels show them.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "scene/quantities/legends.hpp"
#include "ui/widgets/widgets.hpp"

namespace pickscope::ui {

ImU32 packed(const Color& color) { return ImGui::ColorConvertFloat4ToU32({color.r, color.g, color.b, 1}); }

ImU32 color_at(const Colormap& colormap, double share) {
    const Color color = scene::color_at(colormap, share);
    return packed({color.r, color.g, color.b});
}

void draw_colormap(const Colormap& colormap, ImVec2 from, ImVec2 to) {
    constexpr int steps = 32;
    const auto x = [&](int i) { return std::round(std::lerp(from.x, to.x, static_cast<float>(i) / steps)); };
    for (int i = 0; i < steps; ++i) {
        const ImU32 left = color_at(colormap, static_cast<double>(i) / steps);
        const ImU32 right = color_at(colormap, (i + 1.0) / steps);
        ImGui::GetWindowDrawList()->AddRectFilledMultiColor({x(i), from.y}, {x(i + 1), to.y}, left, right, right, left);
    }
}

std::string grouped(std::uint64_t count) {
    std::string digits = std::to_string(count);
    for (auto at = std::ssize(digits) - 3; at > 0; at -= 3) digits.insert(at, ",");
    return digits;
}

std::string brief(std::uint64_t count) {
    auto value = static_cast<double>(count);
    for (const char* unit : {"", "k", "M"}) {
        if (value < 999.5) return fmt::format("{:.3g}{}", value, unit);
        value /= 1000;
    }
    return fmt::format("{:.3g}G", value);
}

std::string plural(Element element) {
    return element == Element::vertex ? "vertices" : fmt::format("{}s", to_string(element));
}

std::string counted(std::uint64_t count, Element element) {
    return fmt::format("{} {}", grouped(count), count == 1 ? std::string(to_string(element)) : plural(element));
}

std::string capitalized(std::string text) {
    if (!text.empty()) text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
    return text;
}

std::string name_of(const ElementRef& element) {
    return capitalized(
        fmt::format("{}{} {}", element.quantity ? "arrow on " : "", to_string(element.kind), element.index));
}

std::string format_numbers(const std::vector<double>& numbers, int figures) {
    std::string text;
    for (const double number : numbers) {
        // Whole numbers, such as indices and classes, are never rounded. Adding 0 drops the sign of -0.
        const bool whole = number == std::trunc(number) && std::abs(number) < 1e15;
        text += fmt::format("{}{:.{}g}", text.empty() ? "" : ", ", number + 0.0, whole ? 16 : figures);
    }
    return text;
}

std::string format_value(const Quantity& quantity, const std::vector<double>& value,
                         const std::map<std::string, Integer>& integers) {
    if (quantity.kind() == QuantityKind::scalar && quantity.scalar_type() == ScalarType::categorical &&
        !value.empty()) {
        const std::vector<std::string> labels = quantity.labels();
        if (value[0] >= 0 && value[0] < static_cast<double>(labels.size())) {
            return fmt::format("{} ({})", labels[static_cast<std::size_t>(value[0])], value[0]);
        }
    }
    if (const auto exact = integers.find(quantity.name()); exact != integers.end()) {
        return geometry::digits_of(exact->second);
    }
    return format_numbers(value, value.size() == 1 ? 6 : 3);
}

}  // namespace pickscope::ui
