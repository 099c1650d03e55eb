// Seeded scenes, pixel for pixel against the float64 ray caster.

#include <fmt/core.h>

#include <algorithm>

#include "support/caster.hpp"
#include "support/dirt.hpp"
#include "support/paths.hpp"
#include "support/random_models.hpp"

namespace pickscope::test {
namespace {

/// The scalar "field" is linear in the structure's own coordinates, so any right interpolation gives it exactly.
double field(const Vec3& local) { return dot(local, {1, -2, 3}); }

/// Compares one view's answers with the caster's. Each check gives the first thing that is wrong, or nothing.
class Judge {
public:
    Judge(const Trial& trial, const Scene& scene)
        : model_(trial.model), lens_(trial.viewpoint), image_(cast_image(model_, lens_)), scene_(scene) {
        for (const Shape& shape : model_.shapes) {
            edges_.push_back(shape.elements(Element::edge));
            halfedges_.push_back(shape.elements(Element::halfedge));
        }
    }

    /// Runs `check(x, y, truth)` on every `stride`th pixel whose front is sure.
    void expect(const char* what, int stride, const std::function<std::string(int, int, const PixelTruth&)>& check) {
        int faults = 0;
        std::string first;
        for (int i = 0; i < std::ssize(image_); i += stride) {
            const std::div_t pixel = std::div(i, lens_.width);
            const std::string fault = image_[i].front_is_sure ? check(pixel.rem, pixel.quot, image_[i]) : "";
            if (fault.empty() || ++faults > 3) continue;
            first += "\n  (" + std::to_string(pixel.rem) + ", " + std::to_string(pixel.quot) + "): " + fault;
        }
        EXPECT_EQ(faults, 0) << "wrong pixels in " << what << first;
    }

    [[nodiscard]] double share_of(bool (*counts)(const PixelTruth&)) const {
        return double(std::ranges::count_if(image_, counts)) / double(image_.size());
    }

    [[nodiscard]] std::string front_fault(const std::optional<Hit>& hit, const PixelTruth& truth) const {
        if (truth.layers.empty()) return hit ? describe(hit) + ", not a miss" : "";
        if (!hit) return "a miss, not " + name_of(truth.layers[0]);
        return fault_of(*hit, truth.layers[0], 2e-6 + 0.005 * (truth.farthest - truth.nearest));
    }

    [[nodiscard]] std::string layers_fault(const std::vector<Hit>& hits, const PixelTruth& truth) const {
        std::string found;
        std::string expected;
        for (const Hit& hit : hits) found += describe(hit) + "; ";
        for (const Crossing& layer : truth.layers) expected += name_of(layer) + "; ";
        if (found != expected) return found + "not " + expected;
        for (std::size_t i = 0; i < hits.size(); ++i) {
            if (std::string fault = fault_of(hits[i], truth.layers[i], 1e-4); !fault.empty()) return fault;
        }
        return "";
    }

private:
    [[nodiscard]] std::string name_of(const Crossing& crossing) const {
        return describe(model_.shapes[crossing.key.shape].name, crossing.key);
    }

    [[nodiscard]] std::string fault_of(const Hit& hit, const Crossing& truth, double tolerance) const {
        if (describe(hit) != name_of(truth)) return describe(hit) + ", not " + name_of(truth);
        const auto fault = [&](const std::string& what) { return name_of(truth) + ": wrong " + what; };
        if (auto near = is_near(hit.position, truth.position, tolerance); !near)
            return fault("position ") + near.message();
        if (auto near = is_near(hit.normal, truth.normal, 1e-3); !near) return fault("normal ") + near.message();
        if (hit.back_face != truth.back_face) return fault("side");
        if (!(std::abs(hit.depth - truth.depth) <= tolerance)) return fault("depth");
        if (!(std::abs(hit.distance - truth.distance) <= tolerance)) return fault("distance");
        if (scene_.lookup(hit.id) != static_cast<const ElementRef&>(hit)) return fault("id");
        if (truth.key.arrow) return hit.vertices.empty() ? "" : fault("vertices");
        if (!weights_are_right(hit, truth)) return fault("vertices, weights or value");
        if (hit.kind == Element::face && !nearest_are_right(hit, truth)) return fault("nearest elements");
        return "";
    }

    [[nodiscard]] bool weights_are_right(const Hit& hit, const Crossing& truth) const {
        const Shape& shape = model_.shapes[truth.key.shape];
        if (hit.vertices.size() != hit.weights.size()) return false;
        Vec3 local{};
        double sum = 0;
        for (std::size_t i = 0; i < hit.weights.size(); ++i) {
            if (hit.weights[i] < -1e-4) return false;
            local = local + hit.weights[i] * shape.positions.at(hit.vertices[i]);
            sum += hit.weights[i];
        }
        if (!(std::abs(sum - 1) < 1e-9 && std::abs(hit.values.at("field").at(0) - field(local)) < 1e-4)) return false;

        const auto world = [&](const Vec3& position) { return shape.world(hit.instance, position); };
        const double away = length(world(local) - hit.position);
        if (hit.kind == Element::face) {
            const auto in_face = [&](std::int64_t vertex) {
                return std::ranges::count(shape.faces[hit.index], vertex) == 1;
            };
            return hit.vertices.size() == 3 && std::ranges::all_of(hit.vertices, in_face) && away < 1e-5;
        }
        if (hit.kind != Element::edge) return hit.vertices == Indices{hit.index};
        const auto [from, to] = shape.edges[hit.index];
        const double to_axis =
            distance_to_segment(hit.position, world(shape.positions[from]), world(shape.positions[to]));
        return hit.vertices == Indices{from, to} && away < to_axis + 1e-7;
    }

    /// The nearest vertex and edge are the face's own, and none of its others is nearer on the screen.
    [[nodiscard]] bool nearest_are_right(const Hit& hit, const Crossing& truth) const {
        const Shape& shape = model_.shapes[truth.key.shape];
        const Indices& face = shape.faces[hit.index];
        std::int64_t first = 0;
        for (std::int64_t before = 0; before < hit.index; ++before) first += std::ssize(shape.faces[before]);
        const auto corner = std::size_t(hit.corner.value_or(-1) - first);
        const auto halfedge = std::size_t(hit.halfedge.value_or(-1) - first);
        if (hit.face != hit.index || corner >= face.size() || halfedge >= face.size()) return false;
        if (hit.vertex != face[corner]) return false;
        const Indices& edge = edges_[truth.key.shape].at(hit.edge.value_or(-1));
        if (!std::ranges::is_permutation(edge, halfedges_[truth.key.shape][first + halfedge])) return false;

        std::vector<Vec3> seen;
        for (const std::int64_t vertex : face) {
            const auto [x, y, depth] = lens_.project(shape.world(hit.instance, shape.positions[vertex]));
            if (depth < 0.05) return true;  // It has no place on the screen to measure from.
            seen.push_back({x, y, 0});
        }
        const Vec3 center{hit.pixel.x + 0.5, hit.pixel.y + 0.5, 0};
        const auto to_side = [&](std::size_t i) {
            return distance_to_segment(center, seen[i], seen[(i + 1) % seen.size()]);
        };
        for (std::size_t i = 0; i < face.size(); ++i) {
            if (length(seen[i] - center) < length(seen[corner] - center) - 1e-3) return false;
            if (to_side(i) < to_side(halfedge) - 1e-3) return false;
        }
        return true;
    }

    const Model& model_;
    Lens lens_;
    std::vector<PixelTruth> image_;
    Scene scene_;
    std::vector<std::vector<Indices>> edges_;
    std::vector<std::vector<Indices>> halfedges_;
};

/// Whether the maps hold, at one offset, what a pick answered.
bool maps_agree(const Maps& maps, std::size_t i, const std::optional<Hit>& hit) {
    std::array<std::int64_t, 3> vertices{-1, -1, -1};
    Vec3 weights{};
    if (!hit) {
        return maps.index[i] == -1 && maps.kind[i] == -1 && maps.structure[i] == -1 && maps.instance[i] == -1 &&
               maps.id[i] == 0 && maps.depth[i] == infinity && std::isnan(maps.position[i][0]) &&
               std::isnan(maps.normal[i][2]) && maps.weights[i] == weights && maps.vertices[i] == vertices;
    }
    std::ranges::copy(hit->vertices, vertices.begin());
    std::ranges::copy(hit->weights, weights.begin());
    return maps.index[i] == hit->index && maps.kind[i] == int(hit->kind) && maps.id[i] == hit->id &&
           maps.structures.at(maps.structure[i]) == hit->structure && maps.instance[i] == hit->instance &&
           std::abs(maps.depth[i] - hit->depth) < 1e-9 && length(maps.position[i] - hit->position) < 1e-9 &&
           length(maps.normal[i] - hit->normal) < 1e-9 && length(maps.weights[i] - weights) < 1e-9 &&
           maps.vertices[i] == vertices;
}

class SeededPicks : public OnPath {
protected:
    void agree_on(const std::vector<Trial>& trials) {
        double covered = 0;
        for (const Trial& trial : trials) {
            SCOPED_TRACE(trial.name);
            fill(scene, trial.model);
            for (const Shape& shape : trial.model.shapes) {
                std::vector<double> values(shape.positions.size());
                std::ranges::transform(shape.positions, values.begin(), field);
                scene.structure(shape.name).add_scalar("field", values);
            }
            Judge judge(trial, scene);
            EXPECT_GT(judge.share_of([](const PixelTruth& truth) { return truth.front_is_sure; }), 0.75);
            covered += judge.share_of([](const PixelTruth& truth) { return !truth.layers.empty(); });
            agree_with(judge, trial.viewpoint);
        }
        EXPECT_GT(covered, 1) << "the scenes are too empty to test anything";
    }

private:
    void agree_with(Judge& judge, const Viewpoint& viewpoint) {
        View view = view_of(viewpoint.width, viewpoint.height, viewpoint.camera);
        const auto hits = pick_image(view);
        judge.expect("pick_many", 1, [&](int x, int y, const PixelTruth& truth) {
            return judge.front_fault(hits[y * viewpoint.width + x], truth);
        });
        judge.expect("pick", 53, [&](int x, int y, const PixelTruth& truth) {
            return judge.front_fault(view.pick(x, y, on_path()), truth);
        });
        // The device draws again for each layer, so it gets fewer pixels.
        judge.expect("pick_all", GetParam() == Path::ray ? 7 : 331, [&](int x, int y, const PixelTruth& truth) {
            return truth.all_are_sure ? judge.layers_fault(view.pick_all(x, y, on_path()), truth) : "";
        });
        if (GetParam() == Path::ray) return;

        // Maps and picks read one buffer, so they agree on borders too.
        const Maps maps = view.maps();
        ASSERT_EQ(maps.index.size(), hits.size());
        for (std::size_t i = 0; i < hits.size(); ++i) {
            ASSERT_TRUE(maps_agree(maps, i, hits[i])) << "at offset " << i << ": " << describe(hits[i]);
        }
    }
};

TEST_P(SeededPicks, Meshes) { agree_on(random_trials(Content::meshes)); }
TEST_P(SeededPicks, Clouds) { agree_on(random_trials(Content::clouds)); }
TEST_P(SeededPicks, Curves) { agree_on(random_trials(Content::curves)); }
TEST_P(SeededPicks, Arrows) { agree_on(random_trials(Content::arrows)); }
TEST_P(SeededPicks, Sliced) { agree_on(random_trials(Content::sliced)); }

TEST_P(SeededPicks, DirtyMeshes) { agree_on(dirty_trials(Content::meshes)); }
TEST_P(SeededPicks, DirtyClouds) { agree_on(dirty_trials(Content::clouds)); }
TEST_P(SeededPicks, DirtyCurves) { agree_on(dirty_trials(Content::curves)); }
TEST_P(SeededPicks, DirtyArrows) { agree_on(dirty_trials(Content::arrows)); }
TEST_P(SeededPicks, DirtyAndSliced) { agree_on(dirty_trials(Content::sliced)); }

class SeededViews : public OnPath {};

TEST_P(SeededViews, AnOrthographicEyeMayStandAThousandKilometresBack) {
    for (const Content content : {Content::meshes, Content::curves, Content::sliced}) {
        const Trial trial = dirty_trials(content).at(1);
        Camera camera = trial.viewpoint.camera;
        ASSERT_TRUE(camera.ortho);
        camera.eye = camera.eye + 1e6 * unit(camera.eye - camera.target);
        fill(scene, trial.model);
        View view = view_of(trial.viewpoint.width, trial.viewpoint.height, camera);
        const auto hits = pick_image(view);
        Judge(trial, scene).expect("the far view", 1, [&](int x, int y, const PixelTruth& truth) {
            const std::string found = describe(hits[y * trial.viewpoint.width + x]);
            const Key* key = truth.layers.empty() ? nullptr : &truth.layers[0].key;
            const std::string expected = key ? describe(trial.model.shapes[key->shape].name, *key) : "miss";
            return found == expected ? "" : fmt::format("{}, not {}", found, expected);
        });
    }
}

// The field is about -1e7 at the site, and changes by a few units across it. On the outliers it has no data.
TEST_P(SeededViews, AFieldWithNoDataValuesShowsItsValueWhereTheCasterHits) {
    const Vec2 range{field(survey_site) - 4, field(survey_site) + 4};
    int checked = 0;
    for (Trial trial : dirty_trials(Content::meshes)) {
        SCOPED_TRACE(trial.name);
        std::erase_if(trial.model.shapes, [](const Shape& shape) { return shape.name != "soup"; });
        const Shape& shape = trial.model.shapes.front();
        std::vector<double> values;
        values.reserve(shape.positions.size());
        for (const Vec3& at : shape.positions) values.push_back(length(at - survey_site) < 100 ? field(at) : -3.4e38);
        fill(scene, trial.model);
        scene.structure(shape.name).set_matcap("flat");
        Quantity scalar = scene.structure(shape.name).add_scalar("field", values);
        scalar.set_colormap({"grey", {{0, 0, 0}, {1, 1, 1}}});
        scalar.set_range(range);
        scalar.set_visible(true);

        const Image image = view_of(trial.viewpoint.width, trial.viewpoint.height, trial.viewpoint.camera).render();
        Judge(trial, scene).expect("the picture", 1, [&](int x, int y, const PixelTruth& truth) -> std::string {
            if (truth.layers.empty() || length(truth.layers[0].position - survey_site) > 100) return "";
            const double share = (field(truth.layers[0].position) - range[0]) / (range[1] - range[0]);
            const int grey = image.rgba.at(4 * (std::size_t(y) * image.width + x));
            ++checked;
            return std::abs(grey - 255 * std::clamp(share, 0.0, 1.0)) <= 1 ? "" : "grey " + std::to_string(grey);
        });
    }
    EXPECT_GT(checked, 3000);
}

PICKSCOPE_ON_GPU_PATHS(SeededViews);
PICKSCOPE_ON_ALL_PATHS(SeededPicks);

}  // namespace
}  // namespace pickscope::test
