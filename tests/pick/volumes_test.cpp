// Volume meshes, grids and camera views. The reference treats each cell as the convex hull of its vertices.
#include <algorithm>
#include <map>
#include <numbers>
#include <numeric>
#include <pickscope/files.hpp>
#include <random>

#include "support/caster.hpp"
#include "support/errors.hpp"
#include "support/paths.hpp"

namespace pickscope::test {
namespace {

using Numbers = std::vector<std::int64_t>;

struct Half {
    Vec3 point;
    Vec3 normal;

    [[nodiscard]] double at(const Vec3& p) const { return dot(p - point, normal); }
};

struct Lattice {
    std::vector<Vec3> vertices;
    std::vector<Numbers> cells;
};

/// The cube from 0 to 1 in n^3 blocks: of jittered tetrahedra, or else each of a random shape. Some are mirrored.
Lattice make_lattice(int n, bool mixed, unsigned seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> jitter(-0.12, 0.12);
    Lattice mesh;
    const int m = n + 1;
    for (int i = 0; i < m * m * m; ++i) {
        const std::array place{i % m, i / m % m, i / m / m};
        Vec3& vertex = mesh.vertices.emplace_back();
        for (int k = 0; k < 3; ++k) vertex[k] = (place[k] + (mixed ? 0 : jitter(random))) / n;
    }
    const std::vector<std::vector<Numbers>> shapes{
        {{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}},
        {{0, 1, 3, 2, 4, 5, 7, 6}},
        {{0, 1, 3, 4, 5, 7}, {0, 2, 3, 4, 6, 7}},
        {{0, 1, 3, 2, 7}, {0, 1, 5, 4, 7}, {0, 2, 6, 4, 7}}};
    for (int i = 0; i < n * n * n; ++i) {
        for (Numbers cell : shapes[mixed ? random() % 4 : 0]) {
            for (std::int64_t& c : cell) c = i % n + c % 2 + m * (i / n % n + c / 2 % 2 + m * (i / n / n + c / 4));
            mesh.cells.push_back(cell);
        }
    }
    std::ranges::shuffle(mesh.cells, random);
    return mesh;
}

/// The half-spaces through three of the points that hold them all.
std::vector<Half> hull_of(const std::vector<Vec3>& points) {
    std::vector<Half> halves;
    for (std::size_t a = 0; a < points.size(); ++a) {
        for (std::size_t b = a + 1; b < points.size(); ++b) {
            for (std::size_t c = a + 1; c < points.size(); ++c) {
                const Half half{points[a], unit(cross(points[b] - points[a], points[c] - points[a]))};
                const auto same = [&](const Half& other) { return dot(other.normal, half.normal) > 1 - 1e-12; };
                if (b != c && std::ranges::none_of(halves, same) &&
                    std::ranges::all_of(points, [&](const Vec3& p) { return half.at(p) > -1e-12; })) {
                    halves.push_back(half);
                }
            }
        }
    }
    return halves;
}

struct Hull {
    int instance;
    std::int64_t cell;
    std::vector<Half> halves;
};

std::vector<Hull> hulls_of(const Structure& volume, const std::vector<Half>& planes) {
    std::vector<Hull> hulls;
    const std::vector<Vec3> positions = volume.positions();
    const Numbers hidden = volume.hidden_cells();
    const bool whole = volume.cut_mode() == CutMode::whole_cells;
    for (const int instance : volume.instances()) {
        for (std::int64_t cell = 0; cell < static_cast<std::int64_t>(volume.count(Element::cell)); ++cell) {
            std::vector<Vec3> points;
            Vec3 sum{};
            for (const std::int64_t vertex : volume.vertices_of(Element::cell, cell)) {
                sum = sum + points.emplace_back(transformed(volume.instance_transform(instance), positions[vertex]));
            }
            const auto removes = [&](const Half& plane) { return whole && plane.at(1.0 / points.size() * sum) < 0; };
            if (std::ranges::binary_search(hidden, cell) || std::ranges::any_of(planes, removes)) continue;
            Hull& hull = hulls.emplace_back(Hull{instance, cell, hull_of(points)});
            if (!whole) hull.halves.insert(hull.halves.end(), planes.begin(), planes.end());
        }
    }
    return hulls;
}

struct Entry {
    const Hull* hull = nullptr;
    double t = 1e30;
    Vec3 normal{};
    double clearance = 1e30;  ///< How near the ray comes to an edge of a hull before it enters one.
};

Entry first_entry(const std::vector<Hull>& hulls, const Ray& ray) {
    Entry first;
    std::vector<Vec2> doubts;
    for (const Hull& hull : hulls) {
        Entry entry{&hull, 0};
        double exit = 1e30;
        double second = 0;
        for (const Half& half : hull.halves) {
            const double rate = dot(half.normal, ray.direction);
            const double t = -half.at(ray.origin) / rate;
            if (rate < 0) exit = std::min(exit, t);
            if (rate > 0) second = std::max(second, std::min(t, entry.t));
            if (rate > 0 && t > entry.t) entry = {&hull, t, -1 * half.normal};
            if (exit < entry.t - 0.1) break;
        }
        doubts.push_back({entry.t, entry.t < exit ? std::min(exit - entry.t, entry.t - second) : entry.t - exit});
        if (entry.t < exit && entry.t < first.t) first = entry;
    }
    for (const auto& [t, gap] : doubts) first.clearance = std::min(first.clearance, t <= first.t + 1e-9 ? gap : 1e30);
    return first;
}

double linear(const Vec3& p) { return 3 * p[0] - 2 * p[1] + p[2]; }

std::vector<double> at_positions(const Structure& structure, double (*function)(const Vec3&)) {
    std::vector<double> values;
    for (const Vec3& position : structure.positions()) values.push_back(function(position));
    return values;
}

class Volumes : public OnPath {
protected:
    void add_plane(const Vec3& point, const Vec3& normal) {
        scene.add_slice_plane(point, normal);
        planes.push_back({point, unit(normal)});
    }

    static void add_values(Structure volume) {
        std::vector<double> numbers(volume.count(Element::cell));
        std::iota(numbers.begin(), numbers.end(), 100);
        volume.add_scalar("number", numbers, Element::cell);
        volume.add_scalar("linear", at_positions(volume, linear)).set_visible(true);
    }

    void expect_reference(View& view, const Structure& volume) {
        const std::vector<Hull> hulls = hulls_of(volume, planes);
        const std::vector<Vec3> positions = volume.positions();
        const Viewpoint viewpoint = view.viewpoint();
        int hits = 0;
        for (int i = 0; i < viewpoint.width * viewpoint.height; i += 37) {
            const auto [x, y] = std::pair(i % viewpoint.width, i / viewpoint.width);
            const Ray ray = viewpoint.ray(x, y);
            const Entry entry = first_entry(hulls, ray);
            if (entry.clearance < 2e-3) continue;
            const std::optional<Hit> hit = view.pick(x, y, on_path());
            ASSERT_EQ(hit.has_value(), entry.hull != nullptr) << x << ", " << y;
            if (!hit) continue;
            ++hits;
            ASSERT_EQ(std::pair(hit->instance, hit->index), std::pair(entry.hull->instance, entry.hull->cell));
            ASSERT_TRUE(is_near(hit->position, ray.origin + entry.t * ray.direction, 1e-9));
            ASSERT_TRUE(is_near(hit->normal, entry.normal, 1e-7));

            const Numbers own = volume.vertices_of(Element::cell, hit->index);
            Vec3 local{};
            for (std::size_t k = 0; k < hit->vertices.size(); ++k) {
                ASSERT_EQ(std::ranges::count(own, hit->vertices[k]), 1);
                local = local + hit->weights[k] * positions[hit->vertices[k]];
            }
            ASSERT_TRUE(is_near(transformed(volume.instance_transform(hit->instance), local), hit->position, 1e-9));
            ASSERT_EQ(std::ranges::count(own, hit->vertex), 1);
            ASSERT_NEAR(hit->values.at("linear")[0], linear(local), 1e-9);
            ASSERT_EQ(hit->values.at("number")[0], 100 + hit->index);
            ASSERT_EQ(scene.lookup(hit->id), static_cast<const ElementRef&>(*hit));
        }
        EXPECT_GT(hits, 25);
    }

    /// Whole, then with each way to look inside.
    void expect_cuts(Structure volume) {
        add_values(volume);
        View view = view_of(96, 96, {.eye = {1.9, 1.6, 2.3}, .target = {0.5, 0.5, 0.5}});
        expect_reference(view, volume);
        add_plane({0.5, 0.5, 0.63}, {-0.31, -0.23, -1});
        expect_reference(view, volume);
        add_plane({0.77, 0.5, 0.5}, {-1, 0.13, 0.29});
        Numbers hidden;
        for (std::size_t i = 0; i < volume.count(Element::cell); i += 3) hidden.push_back(i);
        volume.hide_cells(hidden);
        volume.add_instance(from_axes({-0.7, 0.1, 0}, {0.1, 0.6, 0}, {0, 0.2, 1.1}, {-0.3, 0.2, 0.1}));
        expect_reference(view, volume);
        volume.set_cut_mode(CutMode::whole_cells);
        expect_reference(view, volume);
        volume.set_hidden_cells({});
        expect_reference(view, volume);
    }

    std::vector<Half> planes;
};

PICKSCOPE_ON_ALL_PATHS(Volumes);

TEST_P(Volumes, CutsOfTetrahedraMatchTheReference) {
    const Lattice mesh = make_lattice(3, false, static_cast<unsigned>(GetParam()));
    expect_cuts(scene.add_volume("v", mesh.vertices, mesh.cells));
}

TEST_P(Volumes, CutsOfMixedCellsMatchTheReference) {
    const Lattice mesh = make_lattice(3, true, static_cast<unsigned>(GetParam()));
    expect_cuts(scene.add_volume("v", mesh.vertices, mesh.cells));
}

TEST_P(Volumes, CutsOfAGridMatchTheReference) {
    expect_cuts(scene.add_grid("g", {6, 4, 5}, {.origin = {0, 1, 0}, .spacing = {0.2, -0.33, 0.25}}));
}

TEST_P(Volumes, APlaneAlongFacesShowsTheCellsThatStay) {
    scene.add_grid("g", {11, 11, 11}, {.spacing = {0.1, 0.1, 0.1}});
    SlicePlane plane = scene.add_slice_plane({0, 0, 0.3}, {0, 0, -1});
    View view = view_of(10, 10, {.eye = {0.5, 0.5, 3}, .target = {0.5, 0.5, 0}, .ortho = 1});
    EXPECT_EQ(hit_at(view, 4, 2).ijk, (Index3{4, 7, 2}));
    plane.set_point({0, 0, 0.7});
    EXPECT_EQ(hit_at(view, 4, 2).index, 4 + 10 * (7 + 10 * 6));
    EXPECT_EQ(view.pick_all(4, 2, on_path()).size(), 2);
    plane.set_enabled(false);
    EXPECT_EQ(hit_at(view, 4, 2).ijk, (Index3{4, 7, 9}));
}

TEST_P(Volumes, AConcavePolyhedronIsCutInTwoPlaces) {
    // A U that opens toward +y, one deep. The plane y = 2 crosses both arms.
    std::vector<Vec3> vertices;
    for (const double z : {0, 1}) {
        for (const auto& [x, y] : {Vec2{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}}) {
            vertices.push_back({x, y, z});
        }
    }
    std::vector<Numbers> faces{{0, 1, 2, 3, 4, 5, 6, 7}, {8, 9, 10, 11, 12, 13, 14, 15}};
    for (int i = 0; i < 8; ++i) faces.push_back({i, (i + 1) % 8, (i + 1) % 8 + 8, i + 8});
    scene.add_volume("u", vertices, std::vector<Numbers>(1), {faces, Numbers(10, 0)});
    scene.add_slice_plane({0, 2, 0}, {0, -1, 0});
    View view = view_of(3, 1, {.eye = {1.5, 9, 0.4}, .target = {1.5, 0, 0.4}, .up = {0, 0, 1}, .ortho = 1});
    for (int x = 0; x < 3; ++x) {
        EXPECT_NEAR(hit_at(view, x, 0).position[1], x == 1 ? 1 : 2, 1e-12);
        EXPECT_TRUE(is_near(hit_at(view, x, 0).normal, {0, 1, 0}));
    }
}

TEST_P(Volumes, WarpedCellsAreCutWithoutGaps) {
    Lattice mesh = make_lattice(3, false, 5);
    mesh.cells.clear();
    Structure grid = scene.add_grid("g", {4, 4, 4});
    for (int i = 0; i < 27; ++i) mesh.cells.push_back(grid.vertices_of(Element::cell, i));
    grid.remove();
    scene.add_volume("v", mesh.vertices, mesh.cells);
    add_plane({0.5, 0.5, 0.5}, {-0.4, -0.3, -1});
    View view = view_of(64, 64, {.eye = {1.4, 1.3, 2}, .target = {0.5, 0.5, 0.5}});
    const auto hits = pick_image(view);
    EXPECT_GT(std::ranges::count_if(hits, [](const auto& hit) { return hit.has_value(); }), 1000);
    // Coarse snapping may fold a sliver on the outline, which is no gap.
    const auto back_faces = std::ranges::count_if(hits, [](const auto& hit) { return hit && hit->back_face; });
    EXPECT_LE(back_faces, coarse_snapping ? 1 : 0);
    for (std::size_t i = 0; i < hits.size(); ++i) {
        if (!hits[i] || !hits[i]->back_face) continue;
        const bool on_outline = !hits.at(i - 1) || !hits.at(i + 1) || !hits.at(i - 64) || !hits.at(i + 64);
        EXPECT_TRUE(on_outline) << "a back face shows at pixel " << i;
    }
}

TEST_P(Volumes, AGridShowsSlicesAndIsosurfaces) {
    Structure grid = scene.add_grid("g", {5, 5, 5});
    add_values(grid);
    grid.set_volume_mode(VolumeMode::slices);
    grid.set_slice_point(Vec3{-1, -1, 2.25});
    View view = view_of(40, 40, {.eye = {2, 2, 9}, .target = {2, 2, 0}, .ortho = 4});
    Hit hit = hit_at(view, 12, 8, {.element = Element::node});
    EXPECT_TRUE(is_near(hit.position, {1.25, 3.15, 2.25}));
    EXPECT_EQ(hit.ijk, (Index3{1, 3, 2}));
    EXPECT_EQ(hit.cell, 1 + 4 * (3 + 4 * 2));
    EXPECT_EQ(scene.lookup(hit.id)->kind, Element::node);
    grid.set_slice_point(Vec3{-1, -1, 4});
    EXPECT_EQ(hit_at(view, 12, 8).ijk, (Index3{1, 3, 3}));

    grid.set_isosurface(grid.quantity("linear"), {-2, 1});
    hit = hit_at(view, 12, 8);
    EXPECT_NEAR(hit.values.at("linear")[0], 1, 1e-12);
    EXPECT_TRUE(is_near(hit.normal, unit({3, -2, 1})));
    EXPECT_EQ(view.pick_all(12, 8, on_path()).size(), 2);
    grid.quantity("linear").remove();
    EXPECT_EQ(hit_at(view, 12, 8).position[2], 4);
}

TEST_P(Volumes, ACameraIsPickedOnItsImage) {
    const Intrinsics lens{.fx = 100, .fy = 100, .cx = 49.5, .cy = 24.5, .width = 100, .height = 50};
    const Image image{2, 2, {255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 255}};
    Structure camera = scene.add_camera("c", Camera::from_opencv(lens, identity), {.frustum_size = 2, .image = image});
    camera.set_file_ids("node", {7});
    camera.set_file_ids("image", {3}, Element::camera);
    camera.set_transform(translation({5, 0, 0}));
    EXPECT_TRUE(is_near(camera.viewpoint().project({5.5, 0, 2}), {75, 25, 2}));

    View view = view_of(40, 20, {.eye = {5, 0, -1}, .target = {5, 0, 0}, .up = {0, -1, 0}, .ortho = 1});
    const Hit hit = hit_at(view, 10, 3);
    EXPECT_EQ(describe(hit), "c camera 0");
    EXPECT_EQ(hit.position[2], 2);
    EXPECT_EQ(hit.vertices, Numbers{});
    EXPECT_NE(hit_to_json({}, hit).find(R"("file_id": {"image": 3, "node": 7})"), std::string::npos);
    const Image seen = view.render();
    EXPECT_GT(seen.rgba[4 * (3 * 40 + 10)], 200);
    EXPECT_LT(seen.rgba[4 * (3 * 40 + 10) + 2], 80);
    camera.set_image({});
    EXPECT_EQ(at(view, 10, 3), "miss");
}

TEST(Volume, RegionsTakeInnerCellsOnlyThrough) {
    Scene scene;
    Structure grid = scene.add_grid("g", {4, 4, 4});
    View view(scene, {.width = 30, .height = 30, .style = Style::plain});
    view.set_camera({.eye = {1.5, 1.5, 9}, .target = {1.5, 1.5, 0}, .ortho = 3});
    const auto select = [&](SelectMode mode, Element kind) {
        return view
            .select_box(kind == Element::node ? 7 : 12, 12, 18, kind == Element::node ? 23 : 18,
                        {.mode = mode, .element = kind})
            .indices(grid);
    };
    EXPECT_EQ(select(SelectMode::visible, Element::cell), Numbers{22});
    EXPECT_EQ(select(SelectMode::through, Element::cell), (Numbers{4, 13, 22}));
    EXPECT_EQ(select(SelectMode::visible, Element::node), Numbers{53});
    EXPECT_EQ(select(SelectMode::through, Element::node), (Numbers{5, 21, 37, 53}));
    grid.hide_cells({22});
    EXPECT_EQ(select(SelectMode::pixels, Element::cell), Numbers{13});
    scene.add_slice_plane({0, 0, 0.9}, {0, 0, -1});
    EXPECT_EQ(select(SelectMode::through, Element::cell), Numbers{4});
}

TEST(Volume, MovingACutUploadsOnlyTheCut) {
    Scene scene;
    Structure bar = scene.add_grid("g", {4, 4, 400});
    bar.add_scalar("linear", at_positions(bar, linear)).set_visible(true);
    SlicePlane plane = scene.add_slice_plane({0, 0, 100.5}, {0, 0, -1});
    View view(scene, {.width = 16, .height = 16, .style = Style::plain});
    std::ignore = view.render();
    const auto before = view.stats().uploaded_bytes;
    plane.set_point({0, 0, 200.5});
    std::ignore = view.render();
    EXPECT_LT(view.stats().uploaded_bytes - before, before / 100);
}

TEST(Volume, TheIsosurfaceOfASphereIsClosedAndHasItsArea) {
    Scene scene;
    const Lattice tetrahedra = make_lattice(14, false, 1);
    for (Structure volume : {scene.add_grid("g", {21, 21, 21}, {.spacing = {0.05, 0.05, 0.05}}),
                             scene.add_volume("v", tetrahedra.vertices, tetrahedra.cells)}) {
        const auto radius = [](const Vec3& p) { return length(p - Vec3{0.5, 0.5, 0.5}); };
        const LevelSet set = volume.level_set(volume.add_scalar("r", at_positions(volume, radius)), 0.41);
        double area = 0;
        double inside = 0;
        std::map<std::pair<std::int64_t, std::int64_t>, int> windings;
        for (const auto& [a, b, c] : set.triangles) {
            const Vec3 normal = cross(set.vertices[b] - set.vertices[a], set.vertices[c] - set.vertices[a]);
            area += length(normal) / 2;
            inside += dot(normal, set.vertices[a]) / 6;
            for (const auto& [from, to] : {std::pair(a, b), {b, c}, {c, a}}) {
                windings[{std::min(from, to), std::max(from, to)}] += from < to ? 1 : -1;
            }
        }
        EXPECT_TRUE(std::ranges::all_of(windings, [](const auto& edge) { return edge.second == 0; }));
        EXPECT_EQ(set.vertices.size() + set.triangles.size() - windings.size(), 2);
        EXPECT_NEAR(area / (4 * std::numbers::pi * 0.41 * 0.41), 1, 0.01);
        EXPECT_NEAR(inside / (4 * std::numbers::pi * 0.41 * 0.41 * 0.41 / 3), 1, 0.02);
    }
}

TEST(Volume, CellsComePaddedOfSecondOrderCollapsedOrTwice) {
    Scene scene;
    const Array points{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 1}};
    const Structure volume =
        scene.add_volume("v", points, {{0, 1, 2, 3, 4, 4, 4, 4, 4, 4}, {0, 1, 2, 3, -1, -1}, {1, 2, 3, 3, 4, 4, 4, 4}});
    EXPECT_EQ(volume.vertices_of(Element::cell, 0), (Numbers{0, 1, 2, 3}));
    EXPECT_EQ(volume.vertices_of(Element::cell, 1), (Numbers{0, 1, 2, 3}));
    EXPECT_NEAR(scene.raycast({{0.2, 0.2, -1}, {0, 0, 1}})->distance, 1, 1e-12);
    // From within, the face between the two is not there.
    EXPECT_EQ(scene.raycast({{0.1, 0.12, 0.1}, {1, 1, 1}})->index, 2);
    EXPECT_GT(scene.raycast({{0.1, 0.12, 0.1}, {1, 1, 1}})->distance, 1);
}

TEST(Volume, BadArgumentsAreNamed) {
    Scene scene;
    const Array points{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const auto refused = [](const std::function<void()>& action, std::string_view words) {
        return fails_with(action, ErrorCode::invalid_argument, {words});
    };
    EXPECT_TRUE(refused([&] { scene.add_volume("v", points, {{0, 1, 2}}); }, "got 3 in cell 0"));
    EXPECT_TRUE(refused([&] { scene.add_volume("v", points, {{0, 1, 2, 4}}); }, "got 4 in cell 0"));
    EXPECT_TRUE(refused([&] { scene.add_grid("g", {2, 1, 2}); }, "2 x 1 x 2"));
    EXPECT_TRUE(refused([&] { scene.add_grid("g", {2, 2, 2}, {.spacing = {1, 0, 1}}); }, "spacing"));
    EXPECT_TRUE(fails_with([&] { scene.add_grid("g", {2000, 2000, 2000}); }, ErrorCode::limit));
    EXPECT_TRUE(refused([&] { scene.add_camera("c", {.fov = 0}); }, "fov"));
    EXPECT_TRUE(scene.structures().empty());

    Structure volume = scene.add_volume("v", points, {{0, 1, 2, 3}});
    const Quantity on_cells = volume.add_scalar("s", {1}, Element::cell);
    EXPECT_TRUE(refused([&] { volume.set_isosurface(on_cells); }, "one for each cell"));
    EXPECT_TRUE(refused([&] { volume.set_volume_mode(VolumeMode::isosurface); }, "has none"));
    EXPECT_TRUE(refused([&] { volume.hide_cells({1}); }, "less than 1"));
    EXPECT_TRUE(refused([&] { volume.set_radius(1); }, "the volume 'v'"));
    EXPECT_TRUE(refused([&] { scene.add_points("p", points).set_cut_mode(CutMode::solid); }, "the cloud 'p'"));
}

}  // namespace
}  // namespace pickscope::test
