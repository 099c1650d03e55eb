/// The public ids of elements, which are unique within a scene.
#pragma once

#include <map>
#include <pickscope/hit.hpp>

#include "scene/model.hpp"

namespace pickscope::scene {

/// A scene's flat ids: it hands out ranges, never the same twice, and finds what an id stands for.
class Ids {
public:
    /// Vertices, and a mesh's halfedges, corners and edges, have ids from here up; what is drawn has those below.
    static constexpr std::uint64_t first_detail = std::uint64_t{1} << 40;

    /// What a range belongs to.
    struct Owner {
        std::uint64_t serial = 0;
        int instance = 0;
    };

    /// Gives ids to the instances and vectors that have none. `before` is the model that was edited, or null.
    /// Returns whether the model's ranges differ from its.
    bool assign(Model& model, const Model* before);

    /// Makes the ranges of `model` known, and forgets the others of `before`. Either may be null.
    void update(const Model* model, const Model* before);

    void forget_all() { owners_.clear(); }

    /// The owner of the last range that starts at or below an id.
    [[nodiscard]] std::optional<Owner> candidate(std::uint64_t id) const;

    /// Every instance made from now on has a `first_id` of at least this.
    [[nodiscard]] std::uint64_t next() const { return next_; }

private:
    std::uint64_t take(std::uint64_t count);
    void assign_arrows(const Model& model, const Model* before, QuantityModel& vector);

    std::uint64_t next_ = 1;
    std::uint64_t next_detail_ = first_detail;
    std::map<std::uint64_t, Owner> owners_;
};

/// The element of one instance that has an id, if any does.
std::optional<ElementRef> element_with_id(const Model& model, const Instance& instance, std::uint64_t id);

}  // namespace pickscope::scene
