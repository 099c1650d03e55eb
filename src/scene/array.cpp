// The constructors of `Array` that check or copy.
#include <algorithm>
#include <pickscope/array.hpp>

#include "scene/checks.hpp"
#include "scene/enums.hpp"

namespace pickscope {

Array::Array(const void* data, Type type, std::size_t rows, std::size_t columns)
    : data_(data), type_(type), rows_(rows), columns_(columns) {
    scene::check_enum("type", type);
}

Array::Array(const std::vector<bool>& mask) : Array(std::vector<std::uint8_t>(mask.begin(), mask.end())) {
    boolean_ = true;
}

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

void Array::own_copy(std::size_t bytes) {
    const auto* first = static_cast<const std::byte*>(data_);
    auto copy = std::make_shared<std::vector<std::byte>>(first, first + bytes);
    data_ = copy->data();
    owned_ = std::move(copy);
}

}  // namespace pickscope
