#include "support/selector.hpp"

#include <algorithm>
#include <map>

#include "support/vectors.hpp"

namespace pickscope::test {
namespace {

/// Three-valued logic: "and" is the least of its terms, "or" the greatest.
enum Verdict : std::uint8_t { no, maybe, yes };

Verdict verdict(bool surely, bool possibly) { return surely ? yes : possibly ? maybe : no; }

struct Anchor {
    Vec3 position{};
    double radius = 0;
    Verdict exists = yes;  ///< A polygon's anchors depend on how the library triangulates it.
};

/// One instance of a shape.
struct Placed {
    const Shape& shape;
    int number;
    int instance;

    [[nodiscard]] Vec3 position(std::int64_t vertex) const { return shape.world(instance, shape.positions[vertex]); }
};

class Selector {
public:
    Selector(const Model& model, const Lens& lens, const std::vector<PixelTruth>& image,
             const std::vector<std::uint8_t>& mask, SelectMode mode)
        : model_(model), lens_(lens), image_(image), mask_(mask), mode_(mode) {
        const auto raise = [](Verdict& known, Verdict to) { known = std::max(known, to); };
        for (std::size_t i = 0; i < image.size(); ++i) {
            if (!mask[i]) continue;
            for (const Key& key : image[i].may_own) raise(owns_[key], verdict(image[i].front_is_sure, true));
            for (const Key& key : image[i].may_cover)
                raise(covers_[key], verdict(image[i].must_cover.contains(key), true));
        }
    }

    void select(const Placed& placed, Element kind, SelectionTruth& truth) {
        const std::vector<Indices> elements = placed.shape.elements(kind);
        const std::vector<Verdict> surface_owns = owned_through_surface(placed, kind, elements);
        for (std::int64_t index = 0; index < std::ssize(elements); ++index) {
            const Key key{placed.number, placed.instance, kind, index};
            const Verdict taken =
                std::max(by_arrow(key), kind == placed.shape.first_kind()
                                            ? drawn_element(placed, key, elements[index])
                                            : other_element(placed, elements[index], surface_owns[index]));
            if (taken == yes) truth.must.insert(key);
            if (taken != no) truth.may.insert(key);
        }
    }

private:
    Verdict by_arrow(Key key) {
        key.arrow = true;
        return std::max(owns_[key], mode_ == SelectMode::through ? std::min(maybe, covers_[key]) : no);
    }

    Verdict drawn_element(const Placed& placed, const Key& key, const Indices& vertices) {
        if (mode_ == SelectMode::pixels) return owns_[key];
        Verdict taken = mode_ == SelectMode::through ? covers_[key] : owns_[key];
        if (key.kind != Element::face) return std::max(taken, takes(placed, midpoint(placed, vertices)));
        for (const Anchor& anchor : centroids(placed, vertices)) taken = std::max(taken, takes(placed, anchor));
        return taken;
    }

    [[nodiscard]] Verdict other_element(const Placed& placed, const Indices& vertices, Verdict surface_owns) const {
        return std::min(takes(placed, midpoint(placed, vertices)), mode_ == SelectMode::pixels ? surface_owns : yes);
    }

    /// For each element, whether a face, sphere or tube that it belongs to owns a pixel of the region.
    std::vector<Verdict> owned_through_surface(const Placed& placed, Element kind,
                                               const std::vector<Indices>& elements) {
        const Element drawn = placed.shape.first_kind();
        std::vector<Verdict> by_corner;
        std::map<std::set<std::int64_t>, Verdict> by_vertices;
        std::int64_t index = 0;
        for (const Indices& ring : placed.shape.elements(drawn)) {
            const Verdict owns = owns_[{placed.number, placed.instance, drawn, index++}];
            for (std::size_t i = 0; i < ring.size(); ++i) {
                by_corner.push_back(owns);
                for (const std::int64_t other : {ring[i], ring[(i + 1) % ring.size()]}) {
                    Verdict& known = by_vertices[{ring[i], other}];
                    known = std::max(known, owns);
                }
            }
        }
        if (kind == Element::corner || kind == Element::halfedge) return by_corner;
        std::vector<Verdict> owned;
        for (const Indices& vertices : elements) {
            const Verdict itself = owns_[{placed.number, placed.instance, kind, std::ssize(owned)}];
            owned.push_back(std::max(itself, by_vertices[{vertices.front(), vertices.back()}]));
        }
        return owned;
    }

    [[nodiscard]] Anchor midpoint(const Placed& placed, const Indices& ends) const {
        const auto radius = [&](std::int64_t end) { return lens_.radius(placed.shape, placed.instance, end); };
        return {mix(placed.position(ends.front()), placed.position(ends.back()), 0.5),
                (radius(ends.front()) + radius(ends.back())) / 2};
    }

    /// The centroid of each triangle that a face might be cut into.
    [[nodiscard]] std::vector<Anchor> centroids(const Placed& placed, const Indices& face) const {
        std::vector<Anchor> anchors;
        for (std::size_t i = 0; i < face.size(); ++i) {
            for (std::size_t j = i + 1; j < face.size(); ++j) {
                for (std::size_t k = j + 1; k < face.size(); ++k) {
                    const std::array corners{placed.position(face[i]), placed.position(face[j]),
                                             placed.position(face[k])};
                    if (is_culled(placed, corners)) continue;
                    anchors.push_back(
                        {1.0 / 3 * (corners[0] + corners[1] + corners[2]), 0, verdict(face.size() == 3, true)});
                }
            }
        }
        return anchors;
    }

    [[nodiscard]] bool is_culled(const Placed& placed, const std::array<Vec3, 3>& corners) const {
        if (placed.shape.back_face != BackFace::culled) return false;
        const Vec3 seen = lens_.project(1.0 / 3 * (corners[0] + corners[1] + corners[2]));
        const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
        const bool mirrored = mirrors(placed.shape.transform) != mirrors(placed.shape.instances[placed.instance]);
        return (dot(normal, lens_.ray(seen[0], seen[1]).direction) > 0) != mirrored;
    }

    /// Whether an anchor is in the region and, unless the mode goes through, unoccluded.
    [[nodiscard]] Verdict takes(const Placed& placed, const Anchor& anchor) const {
        const auto [x, y, depth] = lens_.project(anchor.position);
        if (!lens_.sees(depth) || model_.cuts(placed.shape, anchor.position)) return no;
        Verdict least = yes;
        Verdict greatest = no;
        for (const auto& [dx, dy] : nudges) {
            Verdict taken = in_image(x + dx, y + dy) && mask_[offset(x + dx, y + dy)] ? yes : no;
            if (taken == yes && mode_ != SelectMode::through) taken = unoccluded(x + dx, y + dy, depth, anchor.radius);
            least = std::min(least, taken);
            greatest = std::max(greatest, taken);
        }
        return std::min(anchor.exists, verdict(least == yes, greatest != no));
    }

    [[nodiscard]] Verdict unoccluded(double x, double y, double depth, double radius) const {
        double at_least = 0;
        double at_most = 0;
        for (const double around_y : {y - 0.5, y + 0.5}) {
            for (const double around_x : {x - 0.5, x + 0.5}) {
                if (!in_image(around_x, around_y)) {
                    at_most = infinity;  // The rule does not say what is seen outside the image.
                    continue;
                }
                at_least = std::max(at_least, image_[offset(around_x, around_y)].nearest);
                at_most = std::max(at_most, image_[offset(around_x, around_y)].farthest);
            }
        }
        const double pixel = lens_.pixel_size(depth);
        return verdict(depth - radius < at_least + 0.9 * pixel, depth - radius < at_most + 1.1 * pixel);
    }

    [[nodiscard]] bool in_image(double x, double y) const {
        return x >= 0 && y >= 0 && x < lens_.width && y < lens_.height;
    }
    [[nodiscard]] std::size_t offset(double x, double y) const { return int(y) * lens_.width + int(x); }

    const Model& model_;
    const Lens& lens_;
    const std::vector<PixelTruth>& image_;
    const std::vector<std::uint8_t>& mask_;
    SelectMode mode_;
    std::map<Key, Verdict> owns_;    ///< Whether it owns a pixel of the region.
    std::map<Key, Verdict> covers_;  ///< Whether it would if nothing else were drawn.
};

}  // namespace

SelectionTruth select_by_rule(const Model& model, const Lens& lens, const std::vector<PixelTruth>& image,
                              const std::vector<std::uint8_t>& mask, const SelectOptions& options) {
    Selector selector(model, lens, image, mask, options.mode);
    SelectionTruth truth;
    for (int number = 0; number < std::ssize(model.shapes); ++number) {
        const Shape& shape = model.shapes[number];
        if (!shape.visible || !shape.pickable) continue;
        for (int instance = 0; instance < std::ssize(shape.instances); ++instance) {
            selector.select({shape, number, instance}, options.element.value_or(shape.first_kind()), truth);
        }
    }
    return truth;
}

}  // namespace pickscope::test
