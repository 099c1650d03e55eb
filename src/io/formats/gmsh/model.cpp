#include "io/formats/gmsh/model.hpp"

#include <fmt/core.h>

#include <cmath>

namespace pickscope::io::gmsh {

TagIndex::TagIndex(const std::vector<std::int64_t>& tags) {
    sorted_.reserve(tags.size());
    for (const std::int64_t tag : tags) sorted_.emplace_back(tag, sorted_.size());
    if (!std::ranges::is_sorted(sorted_)) std::ranges::sort(sorted_);
}

std::optional<std::int64_t> TagIndex::repeated() const {
    const auto found = std::ranges::adjacent_find(sorted_, {}, &Entry::first);
    return found != sorted_.end() ? std::optional(found->first) : std::nullopt;
}

bool Model::has_same_mesh(const Model& other) const {
    // As text Gmsh writes 16 digits, one fewer than a float64 needs, so a binary copy of a mesh differs a little.
    const auto is_same = [](double a, double b) { return std::abs(a - b) <= 1e-15 * std::abs(a); };
    return std::ranges::equal(mesh.positions, other.mesh.positions, is_same) &&
           mesh.point_ids == other.mesh.point_ids && mesh.element_ids == other.mesh.element_ids &&
           mesh.has_same_elements(other.mesh) && groups == other.groups && entities == other.entities;
}

bool Model::Step::clashes_with(const DataSection& section) const {
    // Different partitions share the nodes on their borders.
    return partitions.contains(section.partition) &&
           std::ranges::any_of(section.rows, [&](std::size_t row) { return !std::isnan(values[row * columns]); });
}

std::size_t Model::add_data(const DataSection& section) {
    const std::size_t columns = section.columns;
    View& view = views_[{section.name, section.on_nodes, columns}];
    if (view.places.contains(section.step) && steps_[view.places[section.step]].clashes_with(section)) {
        view = {.number = view.number + 1};
    }
    const auto [place, is_new] = view.places.try_emplace(section.step, steps_.size());
    std::size_t allocated = 0;
    if (is_new) {
        const std::string name = view.number == 1 ? section.name : fmt::format("{}_{}", section.name, view.number);
        allocated = (section.on_nodes ? mesh.point_count() : groups.size()) * columns;
        steps_.push_back({.name = step_name(name, section.step),
                          .on_nodes = section.on_nodes,
                          .columns = columns,
                          .values = std::vector(allocated, std::nan(""))});
    }
    Step& step = steps_[place->second];
    step.partitions.insert(section.partition);
    for (std::size_t i = 0; i < section.rows.size(); ++i) {
        std::copy_n(&section.values[i * columns], columns, &step.values[section.rows[i] * columns]);
    }
    return allocated;
}

void Model::add_to(Source& source, Scene& scene, const std::string& name, const GroupNames& group_names) {
    for (Step& step : steps_) {
        (step.on_nodes ? mesh.point_fields : mesh.element_fields)
            .push_back({.name = step.name,
                        .columns = step.columns,
                        .values = Values::of(std::move(step.values)),
                        .active = true});
    }
    const auto add_tags = [&](const char* field, std::vector<double>& tags, const GroupNames& labels) {
        if (std::ranges::all_of(tags, [](double tag) { return tag == 0; })) return;
        mesh.element_fields.push_back(
            {.name = field, .values = Values::of(std::move(tags)), .use = Field::Use::category, .labels = labels});
    };
    add_tags("physical", groups, group_names);
    add_tags("entity", entities, {});
    mesh.id_name = "tag";
    mesh.add_to(source, scene, name);
    mesh = {};
}

}  // namespace pickscope::io::gmsh
