/// A selection's content, for the layers above.
#pragma once

#include <compare>
#include <map>
#include <pickscope/selection.hpp>

#include "base/bits.hpp"
#include "scene/state.hpp"

namespace pickscope::scene {

struct SelectedKey {
    std::uint64_t serial = 0;  ///< The structure's.
    int instance = 0;
    Element kind = Element::face;

    auto operator<=>(const SelectedKey&) const = default;  // NOLINT(modernize-use-nullptr): it sees a 0.
};

/// For each key, a bit for each element of that kind. It may still name removed structures and instances.
using Selected = std::map<SelectedKey, Shared<base::Bits>>;

/// What a selection holds now. It returns the same object until the selection changes.
Shared<Selected> content(const Selection& selection);

/// Whether a selection was made for this scene.
bool belongs_to(const Selection& selection, const Scene& scene);

/// A new selection. Entries with no bit set are dropped.
Selection make_selection(const Scene& scene, Selected selected);

}  // namespace pickscope::scene
