/// All that is known of the element that was clicked or whose index was typed.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <pickscope/files.hpp>

#include "interact/projector.hpp"
#include "scene/quantities/values.hpp"
#include "scene/snapshot.hpp"
#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

using geometry::to_glm;
using geometry::to_public;

/// A name, its value as it is shown, and its value with every digit.
struct Fact {
    std::string name;
    std::string shown;
    std::string exact;
};

template <class Numbers>
Fact numbers(std::string name, const Numbers& values, int figures) {
    std::string exact;
    for (const auto value : values) exact += fmt::format("{}{}", exact.empty() ? "" : ", ", value);
    return {std::move(name), ui::format_numbers(std::vector<double>(values.begin(), values.end()), figures), exact};
}

Fact words(std::string name, const std::string& text) { return {std::move(name), text, text}; }

/// Survey coordinates get the figures that they need, and ordinary ones no more than fit a line.
Fact position(std::string name, const Vec3& point) {
    const double distance = glm::length(to_glm(point));
    return numbers(std::move(name), point,
                   distance < 10 ? 4 : 4 + std::min(static_cast<int>(std::log10(distance)), 10));
}

void add_hit(const Hit& hit, std::vector<Fact>& facts) {
    if (hit.ijk) facts.push_back(numbers("i, j, k", *hit.ijk, 16));
    facts.push_back(position("Position", hit.position));
    facts.push_back(numbers("Normal", hit.normal, 3));
    if (hit.back_face) facts.push_back(words("Side", "back"));
    facts.push_back(numbers("Distance", std::array{hit.distance}, 5));
    facts.back().shown += fmt::format("  (depth {:.5g})", hit.depth);
    facts.back().exact += fmt::format("\ndepth\t{}", hit.depth);
    if (!hit.vertices.empty()) facts.push_back(numbers("Vertices", hit.vertices, 16));
    if (hit.material && !hit.material->name.empty()) facts.push_back(words("Material", hit.material->name));
    if (hit.uv) facts.push_back(numbers("UV", *hit.uv, 4));
    if (hit.weights.size() > 1) facts.push_back(numbers("Weights", hit.weights, 3));

    std::string nearest;
    for (const auto& [kind, index] : {std::pair{Element::face, hit.face},
                                      {Element::cell, hit.cell},
                                      {Element::vertex, hit.vertex},
                                      {Element::edge, hit.edge},
                                      {Element::halfedge, hit.halfedge},
                                      {Element::corner, hit.corner}}) {
        // The space does not break, so that a line ends only between two elements.
        if (index && kind != hit.kind)
            nearest += fmt::format("{}{}\u00a0{}", nearest.empty() ? "" : ", ", to_string(kind), *index);
    }
    if (!nearest.empty()) facts.push_back(words("Nearest", nearest));
    facts.push_back(numbers("Pixel", std::array{hit.pixel.x, hit.pixel.y}, 16));
}

std::vector<Fact> facts_of(const ElementRef& element, const std::optional<Hit>& hit) {
    const Structure& structure = element.structure;
    std::vector<Fact> facts{words("Structure", structure.name())};
    if (element.instance != 0 || structure.instances().size() > 1)
        facts.push_back(words("Instance", std::to_string(element.instance)));
    if (element.quantity) facts.push_back(words("Arrow of", element.quantity->name()));
    facts.push_back(
        words("Id", std::to_string(hit ? hit->id : structure.id_of(element.kind, element.index, element.instance))));
    for (const auto& [name, number] : structure.file_id(element.kind, element.index, element.instance)) {
        facts.push_back(words("File " + name, std::to_string(number)));
    }
    if (hit) {
        add_hit(*hit, facts);
    } else {
        facts.push_back(position("Centre", structure.center_of(element.kind, element.index, element.instance)));
        facts.push_back(numbers("Vertices", structure.vertices_of(element.kind, element.index), 16));
    }
    return facts;
}

std::vector<Fact> values_of(const ElementRef& element, const std::optional<Hit>& hit) {
    const auto stored = element.structure.values_of(element.kind, element.index);
    const auto values = hit ? hit->values : decltype(hit->values)(stored.begin(), stored.end());
    const auto integers =
        hit ? hit->integers : scene::integers_of(*scene::state_of(element.structure), element.kind, element.index);
    std::vector<Fact> facts;
    for (const Quantity& quantity : element.structure.quantities()) {
        const auto value = values.find(quantity.name());
        if (value == values.end()) continue;
        facts.push_back(numbers(value->first, value->second, 6));
        facts.back().shown = ui::format_value(quantity, value->second, integers);
        if (integers.contains(value->first)) facts.back().exact = geometry::digits_of(integers.at(value->first));
    }
    return facts;
}

void draw_facts(Context& context, const std::vector<Fact>& facts, std::string& text) {
    for (const Fact& fact : facts) {
        ui::fact(fact.name, fact.shown);
        if (ImGui::IsItemHovered()) ImGui::SetTooltip("Click to copy");
        if (ImGui::IsItemClicked()) context.copy(fact.exact.substr(0, fact.exact.find('\n')), fact.name);
        text += fmt::format("{}\t{}\n", fact.name, fact.exact);
    }
}

void draw_element(Context& context, const ElementRef& element) {
    std::string text = ui::name_of(element) + "\n";
    draw_facts(context, facts_of(element, context.clicked), text);
    const std::vector<Fact> values = values_of(element, context.clicked);
    if (!values.empty()) ImGui::Separator();
    draw_facts(context, values, text);
    const std::optional<Hit>& hit = context.clicked;
    const std::optional<int> pressed = hit ? ui::buttons({"Copy", "Copy as JSON"}) : ui::buttons({"Copy"});
    if (pressed) context.copy(pressed == 1 && hit ? hit_to_json(hit->pixel, hit) : text, ui::name_of(element));
}

/// A direction from which nothing hides an element, if the present one is not such and another is.
std::optional<Vec3> clear_direction(const Context& context, const ElementRef& element) {
    const std::optional<Bounds> all = context.scene.bounds();
    if (!all || context.state.navigation == Navigation::planar) return {};
    const glm::dvec3 center = to_glm(element.structure.center_of(element.kind, element.index, element.instance));
    const double reach = 2 * glm::distance(to_glm(all->min), to_glm(all->max));
    const glm::dvec3 present = -interact::Projector(context.view).world_from_view[2];

    // Directions spread over the sphere; the best sees the element most squarely and turns the camera least.
    constexpr int count = 64;
    std::optional<Vec3> best;
    double best_score = 0;
    for (int i = -1; i < count; ++i) {
        const double y = 1 - (2 * i + 1.0) / count;
        const double ring = std::sqrt(std::max(1 - y * y, 0.0));
        const glm::dvec3 from =
            i < 0 ? present : glm::dvec3(ring * std::cos(2.39996 * i), y, ring * std::sin(2.39996 * i));
        const auto hit =
            context.scene.raycast({to_public(center + reach * from), to_public(-from)}, {.element = element.kind});
        if (!hit || ElementRef(*hit) != element) continue;
        const double squareness = std::abs(glm::dot(to_glm(hit->normal), from));
        if (i < 0 && squareness > 0.4) return {};
        const double score = 1 + squareness + 0.3 * glm::dot(from, present);
        if (score > best_score) best = to_public(from);
        best_score = std::max(best_score, score);
    }
    return best;
}

/// Type an index to select that element of the chosen structure, and fly to it.
class Finder {
public:
    void draw(Context& context, const Structure& structure) {
        const std::vector<Element> kinds = structure.elements();
        if (std::ranges::count(kinds, kind_) == 0) kind_ = kinds[0];
        ImGui::SetNextItemWidth(ui::px(84));
        ui::dropdown("##Kind", ui::capitalized(std::string(to_string(kind_))), [&] {
            for (const Element kind : kinds) {
                if (ui::item(ui::capitalized(std::string(to_string(kind))), kind == kind_)) kind_ = kind;
            }
        });
        ImGui::SameLine(0, ImGui::GetStyle().ItemInnerSpacing.x);
        ImGui::SetNextItemWidth(-FLT_MIN);
        const bool entered =
            ImGui::InputTextWithHint("##Index", "Go to an index", text_.data(), text_.size(),
                                     ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
        ui::mark("Index");
        if (entered) go(context, structure);
    }

private:
    void go(Context& context, const Structure& structure) {
        const std::string_view text = text_.data();
        std::size_t index = 0;
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
        const std::vector<int> instances = structure.instances();
        if (error != std::errc() || end != text.data() + text.size() || index >= structure.count(kind_) ||
            instances.empty()) {
            return context.state.messages.add(
                fmt::format("\"{}\" has no {} \"{}\": it has {}, numbered from 0.", structure.name(), to_string(kind_),
                            text, ui::counted(structure.count(kind_), kind_)),
                Severity::warning);
        }
        const bool same = context.inspected && context.inspected->structure == structure;
        const ElementRef element{structure, same ? context.inspected->instance : instances[0], kind_,
                                 static_cast<std::int64_t>(index)};
        context.select(element, interact::Combine::replace);
        context.frame_selection(clear_direction(context, element));
        text_ = {};
    }

    Element kind_ = Element::face;
    std::array<char, 24> text_{};
};

}  // namespace

Section inspector_section() {
    const auto draw = [finder = Finder()](Context& context) mutable {
        if (context.inspected) draw_element(context, *context.inspected);
        if (context.structure) finder.draw(context, *context.structure);
    };
    const auto title = [](const Context& context) {
        return context.inspected ? ui::name_of(*context.inspected) : context.structure ? "Inspector" : "";
    };
    return {"Inspector", draw, true, title};
}

}  // namespace pickscope::ui
