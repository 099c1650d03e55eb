#include "support/dirt.hpp"

#include "support/vectors.hpp"

namespace pickscope::test {
namespace {

/// Adds one face, point or edge near a position.
void add_element(Shape& shape, const Vec3& at) {
    const std::int64_t first = std::ssize(shape.positions);
    shape.positions.push_back(at);
    if (shape.kind == StructureKind::cloud) return;
    shape.positions.push_back(at + Vec3{0.1, 0, 0});
    if (shape.kind == StructureKind::curves) return shape.edges.push_back({first, first + 1});
    shape.positions.push_back(at + Vec3{0, 0.1, 0});
    shape.faces.push_back({first, first + 1, first + 2});
}

void add_copy(Shape& shape, const Vec3& shift) {
    const Shape before = shape;
    const std::int64_t first = std::ssize(before.positions);
    for (const Vec3& position : before.positions) shape.positions.push_back(position + shift);
    for (const auto& [from, to] : before.edges) shape.edges.push_back({first + from, first + to});
    for (Indices face : before.faces) {
        for (std::int64_t& vertex : face) vertex += first;
        shape.faces.push_back(face);
    }
}

void add_stray(Shape& shape) { add_element(shape, {0, 0, 0}); }
void add_second_site(Shape& shape) { add_copy(shape, {-3e5, -4e5, 100}); }

void add_no_data(Shape& shape) {
    add_element(shape, {survey_site[0], survey_site[1], -9999});
    // A radius in pixels would show however far away it is, and nothing so far is drawn.
    if (shape.kind == StructureKind::cloud && shape.unit == RadiusUnit::world) {
        add_element(shape, {-3.4e38, -3.4e38, -3.4e38});
    }
}

void move_to_site(Shape& shape) {
    for (Vec3& position : shape.positions) position = position + survey_site;
    for (Mat4& instance : shape.instances) {
        instance = from_axes(column(instance, 0), column(instance, 1), column(instance, 2),
                             transformed(instance, -1 * survey_site));
    }
    for (int i = 0; i < 3; ++i) shape.transform[i][3] += survey_site[i];
}

}  // namespace

std::vector<Trial> dirty_trials(Content content) {
    const std::array kinds{std::pair("a stray element", &add_stray), std::pair("a second site", &add_second_site),
                           std::pair("no-data coordinates", &add_no_data)};
    std::vector<Trial> trials = random_trials(content);
    auto turn = static_cast<std::size_t>(content);
    for (Trial& trial : trials) {
        const auto& [name, add_dirt] = kinds.at(turn++ % kinds.size());
        trial.name += std::string(", with ") + name;
        for (Shape& shape : trial.model.shapes) {
            move_to_site(shape);
            add_dirt(shape);
            if (!shape.radii.empty()) shape.radii.resize(shape.positions.size(), shape.radius);
            Arrows& arrows = shape.arrows;
            if (!arrows.vectors.empty()) arrows.vectors.resize(shape.elements(arrows.on).size(), {1, 0, 0});
        }
        for (Plane& plane : trial.model.planes) plane.point = plane.point + survey_site;

        Camera& camera = trial.viewpoint.camera;
        camera.eye = camera.eye + survey_site;
        camera.target = camera.target + survey_site;
    }
    return trials;
}

}  // namespace pickscope::test
