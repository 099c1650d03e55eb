// `Selection`: a bit for each selected element, its set operations, and how it follows edits of the scene.
#include <algorithm>
#include <pickscope/detail/bindings.hpp>

#include "scene/checks.hpp"
#include "scene/enums.hpp"
#include "scene/hierarchy.hpp"
#include "scene/nodes.hpp"
#include "scene/selected.hpp"
#include "scene/structures/lazy_edges.hpp"

namespace pickscope {

using namespace scene;
using base::Bits;
using EdgeOrders = std::map<std::uint64_t, Shared<geometry::Indices>>;
using Callback = std::function<void(const Selection&)>;

/// Its mutex is taken before the scene's.
struct Selection::Node {
    explicit Node(std::weak_ptr<SceneNode> of) : scene(std::move(of)) {}

    const std::weak_ptr<SceneNode> scene;
    std::mutex mutex;
    Shared<Selected> selected = std::make_shared<Selected>();
    std::uint64_t revision = 0;

    /// Shared, because copying or destroying a callback may run the user's code, which must not happen under a lock.
    Shared<Callback> callback;

    /// The scene's revision and next id when `selected` was last checked against it.
    std::uint64_t checked_revision = 0;
    std::uint64_t checked_id = 0;

    /// By serial, the `LazyEdges::order` that a mesh's selected edges are numbered in, unless that is null.
    EdgeOrders edge_orders;
};

namespace {

using SelectionNode = detail::Access::Node<Selection>;

SelectionNode& checked_node(const Selection& selection) {
    if (!detail::Access::node(selection)) fail(ErrorCode::removed, "the selection was moved to another variable");
    return node_of(selection);
}

std::size_t bit_count(const Bits& bits) {
    std::size_t count = 0;
    for (const std::uint32_t word : bits) count += std::popcount(word);
    return count;
}

/// Sets what a selection holds under a key. No entry is empty.
void put(Selected& selected, const SelectedKey& key, Bits bits) {
    if (!base::has_any_bit(bits)) {
        selected.erase(key);
    } else {
        selected[key] = std::make_shared<Bits>(std::move(bits));
    }
}

/// Combines the bits of `other` into those under a key, word by word.
template <class Operation>
void merge(Selected& selected, const SelectedKey& key, const Bits& other, const Operation& operation) {
    const auto found = selected.find(key);
    Bits bits = found != selected.end() ? *found->second : Bits();
    bits.resize(std::max(bits.size(), other.size()));
    for (std::size_t i = 0; i < bits.size(); ++i) bits[i] = operation(bits[i], i < other.size() ? other[i] : 0);
    if (found == selected.end() || bits != *found->second) put(selected, key, std::move(bits));
}

std::uint32_t without(std::uint32_t bits, std::uint32_t others) { return bits & ~others; }

Bits all_of(std::size_t count) {
    Bits bits((count + 31) / 32, ~0U);
    if (count % 32 != 0) bits.back() = (1U << count % 32) - 1;
    return bits;
}

/// Gives each selected edge i of a mesh the number `numbers[i]`.
void renumber_edges(Selected& selected, std::uint64_t serial, const geometry::Indices& numbers) {
    for (auto& [key, bits] : selected) {
        if (key.serial != serial || key.kind != Element::edge) continue;
        auto renumbered = std::make_shared<Bits>(base::make_bits(numbers.size()));
        base::for_each_bit(*bits, [&](std::size_t edge) { base::set_bit(*renumbered, numbers[edge]); });
        bits = std::move(renumbered);
    }
}

/// A selection and its scene, locked, with the elements of all that was removed dropped, and edges renumbered.
class LockedSelection {
public:
    explicit LockedSelection(const Selection& selection)
        : node_(checked_node(selection)), own_lock_(node_.mutex), scene_(node_.scene) {
        if (scene_) settle(*scene_);
        if (scene_ && scene_->revision == node_.checked_revision) return;
        const auto gone = [&](const Selected::value_type& entry) { return !holds(entry.first); };
        if (std::ranges::any_of(*node_.selected, gone)) {
            std::erase_if(unshare(node_.selected), gone);
            ++node_.revision;
        }
        follow_edge_orders();
        if (scene_) {
            node_.checked_revision = scene_->revision;
            node_.checked_id = scene_->ids.next();
        }
    }

    SelectionNode* operator->() const { return &node_; }
    [[nodiscard]] const Selected& selected() const { return *node_.selected; }
    [[nodiscard]] const Lock& scene() const { return scene_; }

    /// The structure of a key that the selection holds.
    [[nodiscard]] const Shared<Model>& model(const SelectedKey& key) const {
        return scene_->records.at(key.serial).model;
    }

    /// The structure of an argument, which must be in the selection's scene.
    [[nodiscard]] const Model& model(const Structure& structure) const {
        if (!scene_) fail(ErrorCode::removed, "the selection's scene is gone");
        return *scene_.member("structure", structure).record->model;
    }

    /// Whether a key still means what it did. An instance's number can come back, but then with later ids.
    [[nodiscard]] bool holds(const SelectedKey& key) const {
        if (!scene_) return false;
        const auto found = scene_->records.find(key.serial);
        const Instance* instance =
            found != scene_->records.end() ? found->second.model->find_instance(key.instance) : nullptr;
        return instance != nullptr && instance->first_id < node_.checked_id;
    }

    /// The orders that the meshes whose edges some content holds have now.
    [[nodiscard]] EdgeOrders edge_orders(const Selected& content) const {
        EdgeOrders orders;
        for (const auto& [key, bits] : content) {
            if (key.kind != Element::edge) continue;
            const Shared<LazyEdges>& edges = model(key)->lazy_edges;
            if (edges && edges->order()) orders[key.serial] = edges->order();
        }
        return orders;
    }

private:
    void follow_edge_orders() {
        EdgeOrders orders = edge_orders(selected());
        if (orders == node_.edge_orders) return;
        auto draft = std::make_shared<Selected>(selected());
        for (const auto& [serial, order] : orders) {
            const Shared<geometry::Indices> before = node_.edge_orders[serial];
            if (before != order) renumber_edges(*draft, serial, renumbering(before, *order));
        }
        node_.selected = std::move(draft);
        node_.edge_orders = std::move(orders);
        ++node_.revision;
    }

    SelectionNode& node_;
    std::lock_guard<std::mutex> own_lock_;
    Lock scene_;
};

bool same(const Selected::value_type& a, const Selected::value_type& b) {
    return a.first == b.first && (a.second == b.second || *a.second == *b.second);
}

/// Runs `edit` on a copy of the content. If that changes it, it is swapped in and the callback is told, unlocked.
void change(const Selection& selection, const std::function<void(const LockedSelection&, Selected&)>& edit) {
    Shared<Callback> callback;
    {
        const LockedSelection session(selection);
        auto draft = std::make_shared<Selected>(session.selected());
        edit(session, *draft);
        std::erase_if(*draft, [&](const auto& entry) { return !session.holds(entry.first); });
        if (std::ranges::equal(*draft, session.selected(), same)) return;
        session->edge_orders = session.edge_orders(*draft);
        callback = session->callback;
        session->selected = std::move(draft);
        ++session->revision;
    }
    if (callback) (*callback)(selection);
}

Shared<Selected> checked_other(const Selection& selection, const Selection& other) {
    const auto& scene = checked_node(selection).scene;
    const auto& other_scene = checked_node(other).scene;
    if (scene.owner_before(other_scene) || other_scene.owner_before(scene)) {
        reject("other: expected a selection of the same scene, got one of another scene");
    }
    return content(other);
}

template <class Operation>
void merge_element(const Selection& selection, const ElementRef& element, const Operation& operation) {
    change(selection, [&](const LockedSelection& session, Selected& selected) {
        const Model& model = session.model(element.structure);
        const std::uint32_t index = checked_index(model, element.kind, element.index);
        Bits bits = base::make_bits(model.count(element.kind));
        base::set_bit(bits, index);
        merge(selected, {model.serial, checked_instance(model, element.instance).number, element.kind}, bits,
              operation);
    });
}

/// A run of a selection's entries.
struct Entries {
    Selected::const_iterator first;
    Selected::const_iterator last;

    [[nodiscard]] auto begin() const { return first; }
    [[nodiscard]] auto end() const { return last; }
};

/// Those of one structure, or of one of its instances.
Entries entries_of(const Selected& selected, const Model& model, std::optional<int> instance = {}) {
    return {selected.lower_bound({model.serial, instance.value_or(0), Element{}}),
            selected.upper_bound({model.serial, instance.value_or(std::numeric_limits<int>::max()), Element{255}})};
}

Element default_kind(const Selected& selected, const Model& model) {
    std::optional<Element> only;
    for (const auto& [key, bits] : entries_of(selected, model)) {
        if (only && only != key.kind) return model.first_element();
        only = key.kind;
    }
    return only.value_or(model.first_element());
}

void select_everything(const SceneNode& scene, Selected& selected) {
    for (const auto& [serial, record] : scene.records) {
        const Model& model = *record.model;
        const std::size_t count = model.count(model.first_element());
        if (!record.shown() || !model.pickable || count == 0) continue;
        const auto bits = std::make_shared<Bits>(all_of(count));
        for (const Instance& instance : *model.instances) {
            if (instance.shown()) selected[{serial, instance.number, model.first_element()}] = bits;
        }
    }
}

void add_vertices(const Model& model, const SelectedKey& key, const Bits& bits, geometry::Box& bounds) {
    const glm::dmat4 world_from_local = model.world_from_local(*model.find_instance(key.instance));
    geometry::Indices vertices;
    base::for_each_bit(bits, [&](std::size_t index) {
        model.vertices_of(key.kind, static_cast<std::uint32_t>(index), vertices);
        for (const std::uint32_t vertex : vertices) {
            const glm::dvec3 p = model.position(vertex);
            if (geometry::finite(p)) bounds.add(geometry::transform_point(world_from_local, p));
        }
    });
}

}  // namespace

Shared<Selected> scene::content(const Selection& selection) { return LockedSelection(selection)->selected; }

bool scene::belongs_to(const Selection& selection, const Scene& scene) {
    return checked_node(selection).scene.lock() == detail::Access::node(scene);
}

Selection scene::make_selection(const Scene& scene, Selected selected) {
    std::erase_if(selected, [](const auto& entry) { return !entry.second || !base::has_any_bit(*entry.second); });
    Selection selection(scene);
    change(selection, [&](const LockedSelection&, Selected& draft) { draft = std::move(selected); });
    return selection;
}

std::shared_ptr<const void> detail::share_scene(const Selection& selection) {
    return Access::node(selection) ? node_of(selection).scene.lock() : nullptr;
}

Selection::Selection(const Scene& scene) : node_(std::make_shared<Node>(detail::Access::node(scene))) {}

Selection Selection::copy() const {
    const LockedSelection session(*this);
    const auto node = std::make_shared<Node>(session->scene);
    node->selected = session->selected;
    node->checked_revision = session->checked_revision;
    node->checked_id = session->checked_id;
    node->edge_orders = session->edge_orders;
    return Selection(node);
}

std::size_t Selection::size() const {
    const Shared<Selected> selected = content(*this);
    std::size_t count = 0;
    for (const auto& [key, bits] : *selected) count += bit_count(*bits);
    return count;
}

bool Selection::contains(const ElementRef& element) const {
    check_enum("kind", element.kind);
    const LockedSelection session(*this);
    const auto& structure = detail::Access::node(element.structure);
    if (!session.scene() || !structure || structure->scene.lock().get() != &*session.scene() || structure->removed)
        return false;
    const auto found = session.selected().find({structure->record->model->serial, element.instance, element.kind});
    const auto index = static_cast<std::size_t>(element.index);
    return found != session.selected().end() && index / 32 < found->second->size() &&
           base::has_bit(*found->second, index);
}

std::vector<SelectionPart> Selection::parts() const {
    const LockedSelection session(*this);
    std::vector<SelectionPart> result;
    for (const auto& [key, bits] : session.selected()) {
        result.push_back({session.model(key)->handle, key.instance, key.kind, bit_count(*bits)});
    }
    return result;
}

std::vector<std::int64_t> Selection::indices(const Structure& structure, std::optional<Element> kind,
                                             std::optional<int> instance) const {
    const LockedSelection session(*this);
    const Model& model = session.model(structure);
    const Element wanted = kind ? *kind : default_kind(session.selected(), model);
    check_element("kind", model, wanted);
    if (instance) checked_instance(model, *instance);

    Bits all;
    for (const auto& [key, bits] : entries_of(session.selected(), model, instance)) {
        if (key.kind != wanted) continue;
        all.resize(std::max(all.size(), bits->size()));
        std::transform(bits->begin(), bits->end(), all.begin(), all.begin(), std::bit_or());
    }
    std::vector<std::int64_t> result;
    result.reserve(bit_count(all));
    base::for_each_bit(all, [&](std::size_t index) { result.push_back(static_cast<std::int64_t>(index)); });
    return result;
}

std::optional<Bounds> Selection::bounds() const {
    const LockedSelection session(*this);
    geometry::Box bounds;
    for (const auto& [key, bits] : session.selected()) add_vertices(*session.model(key), key, *bits, bounds);
    return to_bounds(bounds);
}

void Selection::set_indices(const Structure& structure, const Array& indices, std::optional<Element> kind,
                            int instance) {
    change(*this, [&](const LockedSelection& session, Selected& selected) {
        const Model& model = session.model(structure);
        const SelectedKey key{model.serial, checked_instance(model, instance).number,
                              kind.value_or(model.first_element())};
        check_element("kind", model, key.kind);
        put(selected, key, checked_subset("indices", indices, model.count(key.kind), to_string(key.kind)));
    });
}

void Selection::set(const Selection& other) {
    const Shared<Selected> theirs = checked_other(*this, other);
    change(*this, [&](const LockedSelection&, Selected& selected) { selected = *theirs; });
}

void Selection::add(const Selection& other) {
    const Shared<Selected> theirs = checked_other(*this, other);
    change(*this, [&](const LockedSelection&, Selected& selected) {
        for (const auto& [key, bits] : *theirs) merge(selected, key, *bits, std::bit_or());
    });
}

void Selection::subtract(const Selection& other) {
    const Shared<Selected> theirs = checked_other(*this, other);
    change(*this, [&](const LockedSelection&, Selected& selected) {
        for (const auto& [key, bits] : *theirs) merge(selected, key, *bits, without);
    });
}

void Selection::intersect(const Selection& other) {
    const Shared<Selected> theirs = checked_other(*this, other);
    change(*this, [&](const LockedSelection&, Selected& selected) {
        std::erase_if(selected, [&](const auto& entry) { return !theirs->contains(entry.first); });
        for (const auto& [key, bits] : *theirs) merge(selected, key, *bits, std::bit_and());
    });
}

void Selection::add(const ElementRef& element) { merge_element(*this, element, std::bit_or()); }
void Selection::subtract(const ElementRef& element) { merge_element(*this, element, without); }

void Selection::invert() {
    change(*this, [](const LockedSelection& session, Selected& selected) {
        if (selected.empty() && session.scene()) select_everything(*session.scene(), selected);
        for (const auto& [key, bits] : session.selected()) {
            merge(selected, key, all_of(session.model(key)->count(key.kind)), std::bit_xor());
        }
    });
}

void Selection::clear() {
    change(*this, [](const LockedSelection&, Selected& selected) { selected.clear(); });
}

void Selection::on_change(std::function<void(const Selection&)> callback) {
    Shared<Callback> shared = callback ? std::make_shared<Callback>(std::move(callback)) : nullptr;
    LockedSelection(*this)->callback.swap(shared);
}

std::uint64_t Selection::revision() const { return LockedSelection(*this)->revision; }

}  // namespace pickscope
