#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <pickscope/scene.hpp>
#include <vector>

namespace pickscope {

/// The selected elements of one kind in one instance of a structure.
struct SelectionPart {
    Structure structure;
    int instance = 0;
    Element kind = Element::face;
    std::size_t count = 0;
};

/// A lasting set of elements of one scene, of any structures and kinds. Copies of the handle refer to the same set.
/// The elements of a removed structure or instance drop out of it. An arrow counts as the element it stands on.
class PICKSCOPE_API Selection {
public:
    /// An empty set.
    explicit Selection(const Scene& scene);

    /// Reads a file written by `save`. Throws if the scene lacks a structure of that name with as many elements.
    [[nodiscard]] static Selection load(const Scene& scene, const std::filesystem::path& path);

    /// An independent set with the same elements and no callback.
    [[nodiscard]] Selection copy() const;

    /// The number of elements, over all parts.
    [[nodiscard]] std::size_t size() const;
    [[nodiscard]] bool contains(const ElementRef& element) const;

    /// What it holds, by structure in the scene's order, then by instance and kind. No part is empty.
    [[nodiscard]] std::vector<SelectionPart> parts() const;

    /// Sorted and unique. Without `kind`: the one kind that it holds of this structure, or the structure's first kind
    /// if it holds several. Without `instance`: of all instances together.
    [[nodiscard]] std::vector<std::int64_t> indices(const Structure& structure, std::optional<Element> kind = {},
                                                    std::optional<int> instance = {}) const;

    /// The world box around the vertices of its elements. Unset if it is empty.
    [[nodiscard]] std::optional<Bounds> bounds() const;

    /// Replaces what it holds of one kind (by default the structure's first) in one instance. Booleans are a mask,
    /// with a row for each such element.
    void set_indices(const Structure& structure, const Array& indices, std::optional<Element> kind = {},
                     int instance = 0);

    /// Replaces all that it holds.
    void set(const Selection& other);

    /// Union, difference and intersection, in place. The other set or element must be of the same scene.
    void add(const Selection& other);
    void add(const ElementRef& element);
    void subtract(const Selection& other);
    void subtract(const ElementRef& element);
    void intersect(const Selection& other);

    /// Takes the complement within each part that it holds. If it is empty, it takes every element of the first kind
    /// of every structure that is shown and pickable.
    void invert();
    void clear();

    /// Called after each call that changed the set, on the thread of that call. It replaces the callback before.
    void on_change(std::function<void(const Selection&)> callback);

    /// A number that grows with every change to the set.
    [[nodiscard]] std::uint64_t revision() const;

    /// Writes it as versioned JSON.
    void save(const std::filesystem::path& path) const;

    /// Writes a row for each element: structure, instance, kind, index, its centre in world space, and its values.
    void export_csv(const std::filesystem::path& path) const;

    /// Writes its elements and their vertices as `Structure::export_ply` does, each with its `source_index`.
    void export_ply(const std::filesystem::path& path) const;

private:
    friend struct detail::Access;
    struct PICKSCOPE_HIDDEN Node;
    explicit Selection(std::shared_ptr<Node> node) : node_(std::move(node)) {}
    std::shared_ptr<Node> node_;
};

}  // namespace pickscope
