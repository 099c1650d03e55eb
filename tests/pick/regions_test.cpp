#include <algorithm>
#include <numeric>

#include "support/dirt.hpp"
#include "support/errors.hpp"
#include "support/paths.hpp"
#include "support/random_models.hpp"
#include "support/selector.hpp"

namespace pickscope::test {
namespace {

constexpr std::array modes{SelectMode::pixels, SelectMode::visible, SelectMode::through};

using Mask = std::vector<std::uint8_t>;

/// A way to ask for a region, and the test that says which pixel centres are in it.
struct Region {
    const char* name;
    std::function<Selection(View&, const Mask&, const SelectOptions&)> select;
    std::function<bool(double, double)> holds;

    [[nodiscard]] Mask mask(int width, int height) const {
        Mask inside;
        for (int y = 0; y < height; ++y) {
            for (int x = 0; x < width; ++x) inside.push_back(holds(x + 0.5, y + 0.5) ? 200 : 0);
        }
        return inside;
    }
};

/// A five-pointed star drawn in one stroke, so that its middle is outside. It overhangs the image.
const std::vector<Vec2> star{{41.3, -14.2}, {72.1, 66.7}, {-9.4, 13.3}, {93.2, 15.9}, {8.7, 63.1}};

bool in_star(double x, double y) {
    int crossings = 0;
    Vec2 from = star.back();
    for (const Vec2& to : star) {
        const double along = (x - from[0]) / (to[0] - from[0]);
        if (along >= 0 && along < 1 && std::lerp(from[1], to[1], along) < y) ++crossings;
        from = to;
    }
    return crossings % 2 == 1;
}

const std::vector<Region> regions{
    {"box", [](View& view, const Mask&, const auto& options) { return view.select_box(97, 44.7, 25.2, -3, options); },
     [](double x, double y) { return x > 25.2 && y < 44.7; }},
    {"lasso", [](View& view, const Mask&, const auto& options) { return view.select_lasso(star, options); }, in_star},
    {"brush", [](View& view, const Mask&, const auto& options) { return view.select_brush(35.3, 40.1, 24.6, options); },
     [](double x, double y) { return std::hypot(x - 35.3, y - 40.1) < 24.6; }},
    {"mask",
     [](View& view, const Mask& mask, const auto& options) {
         return view.select_mask(Array(mask.data(), view.height(), view.width()), options);
     },
     [](double x, double y) { return std::sin(0.31 * x) + std::cos(0.23 * y + 0.1 * x) > 0; }},
};

Indices range(std::int64_t first, std::int64_t end) {
    Indices indices(end - first);
    std::iota(indices.begin(), indices.end(), first);
    return indices;
}

class Regions : public OnPath {
protected:
    /// Every mode and each of these kinds on seeded scenes, with the shapes of region in turn.
    void agree_on(Content content, const std::vector<std::optional<Element>>& kinds) {
        agree_on(random_trials(content), kinds);
    }

    void agree_on(const std::vector<Trial>& trials, const std::vector<std::optional<Element>>& kinds) {
        std::size_t turn = 0;
        std::size_t sure = 0;
        std::size_t possible = 0;
        for (const Trial& trial : trials) {
            fill(scene, trial.model);
            const Lens lens(trial.viewpoint);
            const auto image = cast_image(trial.model, lens);
            View view = view_of(lens.width, lens.height, trial.viewpoint.camera);
            for (const auto& kind : kinds) {
                const Region& region = regions[turn++ % regions.size()];
                const Mask mask = region.mask(lens.width, lens.height);
                std::set<Key> before;
                for (const SelectMode mode : modes) {
                    SCOPED_TRACE(testing::Message() << trial.name << "; " << region.name << ", mode " << int(mode));
                    const SelectionTruth truth = select_by_rule(trial.model, lens, image, mask, {mode, kind});
                    const std::set<Key> found = keys_of(region.select(view, mask, {mode, kind}));
                    EXPECT_EQ(lacking(trial.model, truth.must, found), "") << "not selected";
                    EXPECT_EQ(lacking(trial.model, found, truth.may), "") << "wrongly selected";
                    EXPECT_EQ(lacking(trial.model, before, found), "") << "only in the mode before";
                    before = found;
                    sure += truth.must.size();
                    possible += truth.may.size();
                }
            }
        }
        EXPECT_GT(sure, 500U);
        EXPECT_GT(double(sure), (coarse_snapping ? 0.6 : 0.8) * double(possible))
            << "the reference leaves too much open to test anything";
    }

private:
    [[nodiscard]] std::set<Key> keys_of(const Selection& selection) const {
        const std::vector<Structure> structures = scene.structures();
        std::set<Key> keys;
        for (const SelectionPart& part : selection.parts()) {
            const auto shape = int(std::ranges::find(structures, part.structure) - structures.begin());
            for (const std::int64_t index : selection.indices(part.structure, part.kind, part.instance)) {
                keys.insert({shape, part.instance, part.kind, index});
            }
        }
        return keys;
    }

    /// The first few of `wanted` that `found` lacks, in words.
    static std::string lacking(const Model& model, const std::set<Key>& wanted, const std::set<Key>& found) {
        std::string words;
        for (const Key& key : wanted) {
            if (!found.contains(key) && words.size() < 100) words += describe(model.shapes[key.shape].name, key) + "; ";
        }
        return words;
    }
};

TEST_P(Regions, OnDirtyData) { agree_on(dirty_trials(Content::sliced), {std::nullopt}); }

TEST_P(Regions, SeededMeshes) {
    agree_on(Content::meshes, {std::nullopt, Element::vertex, Element::edge, Element::halfedge, Element::corner});
}
TEST_P(Regions, SeededClouds) { agree_on(Content::clouds, {std::nullopt}); }
TEST_P(Regions, SeededCurves) { agree_on(Content::curves, {std::nullopt, Element::node}); }
TEST_P(Regions, SeededArrows) { agree_on(Content::arrows, {std::nullopt, Element::vertex, Element::edge}); }
TEST_P(Regions, SeededSlices) { agree_on(Content::sliced, {std::nullopt, Element::vertex, Element::node}); }

TEST_P(Regions, HoldExactlyThePixelsWhoseCentresAreInside) {
    const Structure grid = add_grid("grid", 83, 61);
    View view = pixel_view(83, 61);
    for (const Region& region : regions) {
        const Mask mask = region.mask(83, 61);
        Indices expected = range(0, std::ssize(mask));
        std::erase_if(expected, [&](std::int64_t pixel) { return mask[pixel] == 0; });
        for (const SelectMode mode : modes) {
            EXPECT_TRUE(region.select(view, mask, {mode}).indices(grid) == expected) << region.name << int(mode);
        }
    }
    EXPECT_EQ(view.select_box(2.5, 0, 4.5, 1).indices(grid), (Indices{2, 3})) << "the far side is exclusive";
}

TEST_P(Regions, AnOverhangingBoxStopsAtTheImage) {
    const Structure rows = add_grid("rows", 1, 100, {10, 1});
    View view = pixel_view(10, 100);
    for (const SelectMode mode : modes) {
        EXPECT_EQ(view.select_box(0, 95, 10, 105, {mode}).indices(rows), range(95, 100));
        EXPECT_EQ(view.select_box(-1e30, -1e30, 1e30, 2, {mode}).indices(rows), range(0, 2));
        EXPECT_EQ(view.select_box(0, 100, 10, 105, {mode}).size(), 0U);
        EXPECT_EQ(view.select_box(5, 5, 5, 50, {mode}).size(), 0U);
    }
}

TEST_P(Regions, NothingBehindTheEyeIsTaken) {
    const Structure points =
        scene.add_points("points", {{0.5, 0, -3}, {0.5, 0, 3}, {0, -1, -9}, {0, 0, 0.5}}, {.radius = 0.01});
    View view = view_of(32, 32, {.eye = {0, 0, 0}, .target = {0, 0, -1}});
    for (const SelectMode mode : {SelectMode::visible, SelectMode::through}) {
        EXPECT_EQ(view.select_box(0, 0, 32, 32, {mode}).indices(points), (Indices{0, 2}));
    }
}

TEST_P(Regions, VisibleTakesFacesTooSmallToOwnAPixel) {
    Structure grid = add_grid("grid", 100, 100, {0.2, 0.2});
    Structure hidden = add_grid("hidden", 10, 10, {1.5, 1.5});
    hidden.set_transform(translation({2, 2, 3}));
    View view = pixel_view(20, 20);
    EXPECT_EQ(view.select_box(0, 0, 20, 20, {SelectMode::pixels}).size(), 400U);
    const Selection visible = view.select_box(0, 0, 20, 20, {SelectMode::visible});
    EXPECT_EQ(visible.indices(grid).size(), 10'000U);
    EXPECT_EQ(visible.size(), 10'000U);
    EXPECT_EQ(view.select_box(0, 0, 20, 20, {SelectMode::through}).size(), 10'100U);

    grid.set_pickable(false);
    EXPECT_EQ(view.select_box(0, 0, 20, 20).size(), 100U);
    hidden.remove();
    EXPECT_EQ(view.select_box(0, 0, 20, 20, {SelectMode::through}).size(), 0U);
}

TEST_P(Regions, ThroughTakesAHiddenFaceThatOnlyCoversTheRegion) {
    add_quad("front", 0, 0, 32, 32);
    const Structure back = add_quad("back", -200, -200, 300, 300, 5);
    View view = pixel_view(32, 32);
    EXPECT_EQ(view.select_brush(4, 4, 2).indices(back), Indices{});
    EXPECT_EQ(view.select_brush(4, 4, 2, {SelectMode::through}).indices(back), Indices{0});
    EXPECT_EQ(at(view, 4, 4), "front face 0");
}

TEST_P(Regions, BadRegionsAreErrors) {
    add_quad("quad", 0, 0, 4, 4);
    View view = pixel_view(4, 3);
    const Mask mask(12, 1);
    const std::vector<std::function<void()>> requests{
        [&] {
            (void)view.select_lasso({{0, 0}, {4, 4}});
        },
        [&] {
            (void)view.select_lasso({{0, 0, 0}, {4, 4, 0}, {0, 4, 0}});
        },
        [&] {
            (void)view.select_lasso({{0, 0}, {4, 4}, {std::nan(""), 4}});
        },
        [&] { (void)view.select_box(0, 0, std::nan(""), 4); },
        [&] { (void)view.select_brush(1, 1, -1); },
        [&] { (void)view.select_mask(Array(mask.data(), 4, 3)); },
    };
    for (std::size_t i = 0; i < requests.size(); ++i) {
        EXPECT_TRUE(fails_with(requests[i], ErrorCode::invalid_argument)) << "request " << i;
    }
}

PICKSCOPE_ON_GPU_PATHS(Regions);

}  // namespace
}  // namespace pickscope::test
