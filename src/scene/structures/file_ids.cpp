// The numbers that a file's own tools show for its elements.
#include "scene/checks.hpp"
#include "scene/nodes.hpp"

namespace pickscope {

using namespace scene;

FileId StructureState::file_id(Element element, std::uint32_t index, int instance) const {
    FileId id;
    for (const Shared<FileNumbers>& list : file_ids) {
        if (list->on && list->on != element) continue;
        const std::vector<std::int64_t>& numbers = list->numbers;
        const std::size_t row = list->on ? index : instance;
        if (numbers.size() == 1) {
            id[list->name] = numbers.front() + (list->on ? index : 0);
        } else if (row < numbers.size()) {
            id[list->name] = numbers[row];
        }
    }
    return id;
}

FileId Structure::file_id(Element element, std::int64_t index, int instance) const {
    const Shared<Model> model = model_of(*this);
    return model->file_id(element, checked_index(*model, element, index), checked_instance(*model, instance).number);
}

void Structure::set_file_ids(const std::string& name, const Array& numbers, std::optional<Element> on) {
    check_name(name);
    check_columns("numbers", numbers, 1, 1);
    auto list = std::make_shared<FileNumbers>(FileNumbers{name, on, std::vector<std::int64_t>(numbers.rows())});
    geometry::visit(numbers, [&](const auto* given) {
        for (std::size_t i = 0; i < numbers.rows(); ++i) {
            const auto value = static_cast<double>(given[i]);
            if (!(std::abs(value) <= 0x1p62) || value != std::trunc(value)) {
                reject("numbers: expected whole numbers up to 2^62, got {} in row {}", value, i);
            }
            list->numbers[i] = static_cast<std::int64_t>(+given[i]);
        }
    });
    Edit edit(*this);
    if (on) check_element("on", *edit, *on);
    if (on && numbers.rows() != 1) check_rows("numbers", numbers, edit->count(*on), to_string(*on));
    std::erase_if(edit->file_ids, [&](const auto& other) { return other->name == name && other->on == on; });
    edit->file_ids.push_back(std::move(list));
    edit.commit();
}

}  // namespace pickscope
