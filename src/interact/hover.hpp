#pragma once

#include <pickscope/tools.hpp>
#include <tuple>

#include "interact/context.hpp"
#include "interact/overlay.hpp"

namespace pickscope::interact {

/// Follows the element under the cursor with asynchronous picks, one in flight at a time.
class Hover {
public:
    /// Takes an answer if one has arrived, and asks again if anything has changed. Says whether it took one.
    bool update(Context& context, bool wanted, double seconds);

    /// Adds the marker: a ring on the surface, and a line along its normal.
    void draw(const Context& context, Overlay& overlay) const;

    /// Whether an answer is on its way.
    [[nodiscard]] bool waiting() const { return request_.has_value(); }

    /// Whether the marker is still on its way to the hit, or asking has been put off.
    [[nodiscard]] bool busy() const { return (marker_ && !tracker_.settled()) || held_since_; }

private:
    /// All that the answer depends on.
    struct Question {
        Vec2 pixel{};
        std::uint64_t revision = 0;
        Viewpoint viewpoint;
        std::tuple<std::optional<Element>, double, int, PickMethod> options;

        bool operator==(const Question&) const = default;
    };

    /// Whether to put off asking, since the answer would stall the window until a mesh's edges are numbered.
    bool holds_back(const Context& context);

    bool take_answer(Context& context);
    void show(Context& context, const std::optional<Hit>& hit);

    std::optional<double> held_since_;
    std::optional<Question> asked_;
    std::optional<PickRequest> request_;
    std::optional<ElementRef> shown_;
    HoverTracker tracker_;
    std::optional<Marker> marker_;
};

}  // namespace pickscope::interact
