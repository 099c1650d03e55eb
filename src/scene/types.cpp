#include <pickscope/structure.hpp>

#include "scene/checks.hpp"

namespace pickscope {
namespace {

template <class Enum>
std::string_view name_of(Enum value, std::initializer_list<std::string_view> names) {
    const auto index = static_cast<std::size_t>(value);
    return index < names.size() ? names.begin()[index] : "unknown";
}

}  // namespace

std::string_view version() { return PICKSCOPE_VERSION; }

std::string_view to_string(Element element) {
    return name_of(element, {"vertex", "face", "edge", "halfedge", "corner", "point", "node", "cell", "camera"});
}

std::string_view to_string(StructureKind kind) {
    return name_of(kind, {"mesh", "cloud", "curves", "volume", "grid", "camera"});
}
std::string_view to_string(QuantityKind kind) { return name_of(kind, {"scalar", "color", "vector", "uv"}); }

Array::Array(std::initializer_list<double> column) : rows_(column.size()) {
    auto numbers = std::make_shared<std::vector<double>>(column);
    data_ = numbers->data();
    owned_ = std::move(numbers);
}

Array::Array(std::initializer_list<std::initializer_list<double>> rows)
    : rows_(rows.size()), columns_(std::empty(rows) ? 1 : rows.begin()->size()) {
    auto numbers = std::make_shared<std::vector<double>>();
    for (const auto& row : rows) {
        if (row.size() != columns_) {
            scene::reject("rows: expected {} numbers in each, as in row 0, got {} in row {}", columns_, row.size(),
                          &row - rows.begin());
        }
        numbers->insert(numbers->end(), row);
    }
    data_ = numbers->data();
    owned_ = std::move(numbers);
}

}  // namespace pickscope
