// Gives each instance, and each instance's arrows, ranges of ids, and finds the element that has an id.
#include "scene/ids.hpp"

#include <algorithm>
#include <utility>

#include "scene/checks.hpp"

namespace pickscope::scene {
namespace {

std::uint64_t drawn_count(const Model& model) {
    return model.count(model.first_element()) + model.count(Element::node);
}

/// There is room for as many edges as halfedges, so that they need not be counted.
std::uint64_t detail_count(const Model& model) {
    return model.count(Element::vertex) + 3 * model.count(Element::corner);
}

bool same_ids(const Instance& a, const Instance& b) { return a.number == b.number && a.first_id == b.first_id; }

std::size_t vector_count(const Model& model) {
    return std::ranges::count_if(model.quantity_models, [](const auto& q) { return q->kind == QuantityKind::vector; });
}

/// The first id and the instance of each range that is not empty, by rising id.
std::vector<std::pair<std::uint64_t, int>> ranges_of(const Model* model) {
    std::vector<std::pair<std::uint64_t, int>> ranges;
    if (model == nullptr) return ranges;
    const std::vector<Instance>& instances = *model->instances;
    const auto add = [&](std::uint64_t count, const auto& first_id) {
        if (count == 0) return;
        for (std::size_t i = 0; i < instances.size(); ++i) ranges.emplace_back(first_id(i), instances[i].number);
    };
    add(drawn_count(*model), [&](std::size_t i) { return instances[i].first_id; });
    for (const auto& quantity : model->quantity_models) {
        if (quantity->kind != QuantityKind::vector) continue;
        add(model->count(quantity->arrow_element()), [&](std::size_t i) { return (*quantity->first_arrow_ids)[i]; });
    }
    add(detail_count(*model), [&](std::size_t i) { return instances[i].first_detail_id; });
    if (!std::is_sorted(ranges.begin(), ranges.end())) std::sort(ranges.begin(), ranges.end());
    return ranges;
}

}  // namespace

std::uint64_t Ids::take(std::uint64_t count) {
    if (count > first_detail - next_) {
        fail(ErrorCode::limit, "the scene has used up its {} ids, which are never given twice; start a new scene",
             first_detail);
    }
    return std::exchange(next_, next_ + count);
}

void Ids::assign_arrows(const Model& model, const Model* before, QuantityModel& vector) {
    auto ids = std::make_shared<std::vector<std::uint64_t>>();
    for (const Instance& instance : *model.instances) {
        const Instance* old =
            before != nullptr && vector.first_arrow_ids ? before->find_instance(instance.number) : nullptr;
        ids->push_back(old != nullptr ? (*vector.first_arrow_ids)[old - before->instances->data()]
                                      : take(model.count(vector.arrow_element())));
    }
    vector.first_arrow_ids = std::move(ids);
}

bool Ids::assign(Model& model, const Model* before) {
    const bool renumbered = before == nullptr || (before->instances != model.instances &&
                                                  !std::ranges::equal(*model.instances, *before->instances, same_ids));
    if (renumbered) {
        for (Instance& instance : unshare(model.instances)) {
            if (before != nullptr && instance.first_id != 0) continue;
            // One that draws nothing takes an id all the same, so that first ids tell instances apart.
            instance.first_id = take(std::max<std::uint64_t>(drawn_count(model), 1));
            instance.first_detail_id = std::exchange(next_detail_, next_detail_ + detail_count(model));
        }
    }
    bool changed = renumbered || vector_count(model) != vector_count(*before);
    for (Shared<QuantityModel>& quantity : model.quantity_models) {
        if (quantity->kind != QuantityKind::vector || (!renumbered && quantity->first_arrow_ids)) continue;
        assign_arrows(model, before, unshare(quantity));
        changed = true;
    }
    return changed;
}

void Ids::update(const Model* model, const Model* before) {
    const auto now = ranges_of(model);
    const auto then = ranges_of(before);
    // All that can throw comes before the first change.
    std::map<std::uint64_t, Owner> added;
    std::vector<std::uint64_t> dropped;
    for (auto a = now.begin(), b = then.begin(); a != now.end() || b != then.end();) {
        if (b == then.end() || (a != now.end() && a->first < b->first)) {
            added.emplace_hint(added.end(), a->first, Owner{model->serial, a->second});
            ++a;
        } else if (a == now.end() || b->first < a->first) {
            dropped.push_back(b++->first);
        } else {
            ++a;
            ++b;
        }
    }
    owners_.merge(added);
    for (const std::uint64_t first : dropped) owners_.erase(first);
}

std::optional<Ids::Owner> Ids::candidate(std::uint64_t id) const {
    const auto after = owners_.upper_bound(id);
    if (after == owners_.begin()) return {};
    return std::prev(after)->second;
}

std::optional<ElementRef> element_with_id(const Model& model, const Instance& instance, std::uint64_t id) {
    const auto within = [&](std::uint64_t first, Element kind) {
        return id >= first && id - first < model.count(kind);
    };
    const auto element = [&](std::uint64_t first, Element kind) {
        return ElementRef{model.handle, instance.number, kind, static_cast<std::int64_t>(id - first)};
    };
    // Edges are last, so that they are counted only for an id that no other kind has.
    for (const Element kind :
         {model.first_element(), Element::node, Element::vertex, Element::halfedge, Element::corner, Element::edge}) {
        if (!model.has(kind)) continue;
        if (const std::uint64_t first = model.first_id(instance, kind); within(first, kind))
            return element(first, kind);
    }
    for (const auto& quantity : model.quantity_models) {
        if (quantity->kind != QuantityKind::vector) continue;
        const std::uint64_t first = (*quantity->first_arrow_ids)[&instance - model.instances->data()];
        if (!within(first, quantity->arrow_element())) continue;
        ElementRef arrow = element(first, quantity->arrow_element());
        arrow.quantity = quantity->handle;
        return arrow;
    }
    return {};
}

}  // namespace pickscope::scene
