/// `pickscope info`: what was read.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <pickscope/pickscope.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/setup.hpp"

namespace pickscope::cli {
namespace {

std::string counts_of(const Structure& structure) {
    const auto counted = [&](Element element, std::string_view plural) {
        const std::size_t count = structure.count(element);
        return fmt::format("{} {}", count, count == 1 ? to_string(element) : plural);
    };
    switch (structure.kind()) {
        case StructureKind::mesh: return counted(Element::vertex, "vertices") + ", " + counted(Element::face, "faces");
        case StructureKind::curves: return counted(Element::node, "nodes") + ", " + counted(Element::edge, "edges");
        case StructureKind::volume:
            return counted(Element::vertex, "vertices") + ", " + counted(Element::cell, "cells");
        case StructureKind::grid: {
            const Index3 nodes = structure.grid_nodes();
            return fmt::format("{} x {} x {} nodes, {}", nodes[0], nodes[1], nodes[2], counted(Element::cell, "cells"));
        }
        case StructureKind::camera:
            return fmt::format("{} x {} pixels", structure.viewpoint().width, structure.viewpoint().height);
        case StructureKind::cloud: break;
    }
    return counted(Element::point, "points");
}

std::string range_of(const Quantity& scalar) {
    const std::optional<Vec2> range = scalar.data_range();
    if (!range) return "no finite value";
    // Whole numbers are often ids, and keep all their digits. Other ends get as many as tell them apart.
    const auto is_whole = [](double end) { return end == std::trunc(end) && std::abs(end) < 0x1p53; };
    const auto [low, high] = *range;
    int digits = is_whole(low) && is_whole(high) ? 16 : 7;
    while (low != high && fmt::format("{:.{}g}", low, digits) == fmt::format("{:.{}g}", high, digits)) ++digits;
    return fmt::format("{:.{}g} to {:.{}g}", low, digits, high, digits);
}

std::string summary_of(const Quantity& quantity) {
    std::string text = fmt::format("{} on each {}", to_string(quantity.kind()), to_string(quantity.on()));
    if (quantity.kind() == QuantityKind::scalar) {
        constexpr std::size_t most_labels = 4;
        const std::vector<std::string> labels = quantity.labels();
        if (labels.empty()) text += ", " + range_of(quantity);
        for (std::size_t i = 0; i < std::min(labels.size(), most_labels); ++i)
            text += (i == 0 ? ": " : ", ") + labels[i];
        if (labels.size() > most_labels) text += fmt::format(" and {} more", labels.size() - most_labels);
    }
    return quantity.visible() ? text + " (shown)" : text;
}

void print_structure(const Structure& structure) {
    print_line(fmt::format("{}: {}, {}{}", structure.name(), to_string(structure.kind()), counts_of(structure),
                           structure.visible() ? "" : " (hidden)"));
    if (const auto bounds = structure.bounds()) {
        const auto point = [](const Vec3& p) { return fmt::format("({:.10g}, {:.10g}, {:.10g})", p[0], p[1], p[2]); };
        print_line(fmt::format("  from {} to {}", point(bounds->min), point(bounds->max)));
    }
    for (const Quantity& quantity : structure.quantities()) {
        print_line(fmt::format("  {:<16} {}", quantity.name(), summary_of(quantity)));
    }
}

}  // namespace

void run_info(const Request& request) {
    const Scene scene = load_scene(request);
    if (request.json) return print_line(scene_to_json(scene));
    for (const Structure& structure : scene.structures()) print_structure(structure);
    std::size_t index = 0;
    for (const Animation& animation : scene.animations()) {
        print_line(fmt::format("animation {}: {}, {:.4g} s", index++, animation.name(), animation.duration()));
    }
}

}  // namespace pickscope::cli
