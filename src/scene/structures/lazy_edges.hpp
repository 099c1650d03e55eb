/// A mesh's edges, which are numbered only when something needs them, since drawing does not.
#pragma once

#include <atomic>
#include <mutex>

#include "scene/state.hpp"

namespace pickscope::scene {

/// A mesh's edges, worked out at first use and shared by all of its states.
class LazyEdges {
public:
    LazyEdges(Shared<geometry::Polygons> polygons, std::size_t vertex_count)
        : polygons_(std::move(polygons)), vertex_count_(vertex_count) {}

    [[nodiscard]] const Shared<geometry::Edges>& edges() const;
    [[nodiscard]] const geometry::Indices& ends() const;

    /// Whether `edges` would return at once.
    [[nodiscard]] bool numbered() const { return numbered_; }

    /// The number of each edge, listed as the halfedges first meet them. Null unless they were reordered.
    [[nodiscard]] const Shared<geometry::Indices>& order() const { return order_; }

    /// The same edges in the order of `Structure::set_edge_order`. Throws unless each is there once.
    [[nodiscard]] Shared<LazyEdges> reordered(const Array& order) const;

private:
    Shared<geometry::Polygons> polygons_;
    std::size_t vertex_count_;
    Shared<geometry::Indices> order_;
    mutable std::atomic<bool> numbered_ = false;
    mutable std::once_flag edges_made_;
    mutable std::once_flag ends_made_;
    mutable Shared<geometry::Edges> edges_;
    mutable geometry::Indices ends_;
};

/// For each edge's number under one `LazyEdges::order`, its number under a later one. Only the first may be null.
geometry::Indices renumbering(const Shared<geometry::Indices>& before, const geometry::Indices& after);

}  // namespace pickscope::scene
