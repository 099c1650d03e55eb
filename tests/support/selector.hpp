/// The reference for regions: the rules of docs/picking.md, applied to one element after another.
#pragma once

#include <cstdint>
#include <optional>
#include <pickscope/view.hpp>
#include <set>
#include <vector>

#include "support/caster.hpp"

namespace pickscope::test {

/// A right selection holds all of `must` and nothing outside `may`. They differ only at borders and near-ties.
struct SelectionTruth {
    std::set<Key> must;
    std::set<Key> may;
};

/// `image` is the model's `cast_image`, and `mask` is not 0 for the pixels of the region.
SelectionTruth select_by_rule(const Model& model, const Lens& lens, const std::vector<PixelTruth>& image,
                              const std::vector<std::uint8_t>& mask, const SelectOptions& options);

}  // namespace pickscope::test
