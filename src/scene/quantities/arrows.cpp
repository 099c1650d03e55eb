// Lowers vector quantities to arrows. An arrow is two segments: a tube for the shaft, and a cone for the head.
#include "scene/quantities/arrows.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "base/parallel.hpp"
#include "geometry/spacing.hpp"

namespace pickscope::scene {
namespace {

using geometry::Indices;
using geometry::Positions;

constexpr double head_share = 0.3;
constexpr double shaft_radius_per_length = 0.045;

/// The constant vector in a face's plane whose integrals along the face's edges best fit a one-form.
glm::dvec3 fit_one_form(const Model& model, const geometry::Table& values, std::uint32_t face) {
    const geometry::Polygons& mesh = *model.polygons;
    const Positions& positions = *model.positions;
    const Indices& edges = model.edges()->of_halfedge;
    const glm::dvec3 origin = positions[mesh.vertices[mesh.begin(face)]];

    // The normal equations: `spread * vector = pull`.
    glm::dmat3 spread(0);
    glm::dvec3 pull(0);
    glm::dvec3 normal(0);
    for (std::uint32_t corner = mesh.begin(face); corner < mesh.end(face); ++corner) {
        const std::uint32_t from = mesh.vertices[corner];
        const std::uint32_t to = mesh.vertices[mesh.next(face, corner)];
        const glm::dvec3 along = positions[to] - positions[from];
        spread += glm::dmat3(along * along.x, along * along.y, along * along.z);
        pull += along * (from < to ? 1.0 : -1.0) * values.at(edges[corner]);
        normal += glm::cross(positions[from] - origin, along);
    }

    // Solve them in a basis of the plane. A face with no area gives NaN, and so no arrow.
    normal = glm::normalize(normal);
    const glm::dvec3 x =
        glm::normalize(glm::cross(normal, std::abs(normal.x) < 0.5 ? glm::dvec3(1, 0, 0) : glm::dvec3(0, 1, 0)));
    const glm::dvec3 y = glm::cross(normal, x);
    const double xx = glm::dot(x, spread * x);
    const double xy = glm::dot(x, spread * y);
    const double yy = glm::dot(y, spread * y);
    const double px = glm::dot(x, pull);
    const double py = glm::dot(y, pull);
    return (x * (yy * px - xy * py) + y * (xx * py - xy * px)) / (xx * yy - xy * xy);
}

/// Copy number `turn` of an element's vector, in the structure's own space.
glm::dvec3 vector_of(const Model& model, const QuantityModel& vector, std::uint32_t element, int turn) {
    const geometry::Table& values = *vector.values;
    if (vector.form == VectorForm::one_form) return fit_one_form(model, values, element);
    const double x = values.at(element, 0);
    const double y = values.at(element, 1);
    if (vector.form == VectorForm::plain) return {x, y, values.columns() > 2 ? values.at(element, 2) : 0};
    const double angle = 2 * std::numbers::pi * turn / vector.symmetry;
    const double cos = std::cos(angle);
    const double sin = std::sin(angle);
    return (cos * x - sin * y) * vector.basis_x->vec3(element) + (sin * x + cos * y) * vector.basis_y->vec3(element);
}

/// A vector quantity in space: a base for each element, and `symmetry` vectors for each base.
struct Field {
    Shared<Positions> bases;
    std::vector<glm::dvec3> vectors;
};

Field field_of(const Model& model, const QuantityModel& vector) {
    const Element element = vector.arrow_element();
    const std::size_t count = model.count(element);
    const bool on_positions = element == model.position_element();
    std::vector<glm::dvec3> centers(on_positions ? 0 : count);
    std::vector<glm::dvec3> vectors(count * vector.symmetry);
    base::parallel_for(count, 1 << 14, [&](std::size_t begin, std::size_t end) {
        for (auto i = static_cast<std::uint32_t>(begin); i < end; ++i) {
            if (!on_positions) centers[i] = model.center_of(element, i);
            for (int turn = 0; turn < vector.symmetry; ++turn) {
                vectors[std::size_t{i} * vector.symmetry + turn] = vector_of(model, vector, i, turn);
            }
        }
    });
    return {on_positions ? model.posed_positions() : std::make_shared<Positions>(centers), std::move(vectors)};
}

ArrowSizes measure(const Model& model, const QuantityModel& vector, const Field& field) {
    double greatest = 0;
    for (const glm::dvec3& v : field.vectors) {
        if (const double squared = glm::dot(v, v); std::isfinite(squared)) greatest = std::max(greatest, squared);
    }
    greatest = std::sqrt(greatest);
    if (vector.chosen_scale && greatest > 0) return {*vector.chosen_scale, *vector.chosen_scale * greatest};

    // Arrows on a cloud must first get out of its spheres; turned copies must leave room for their neighbours'.
    const double reach = model.kind == StructureKind::cloud ? 2.5 : vector.symmetry > 1 ? 0.6 : 1.2;
    const double longest = geometry::suitable_arrow_length(*field.bases, model.positions->bounds().diagonal(), reach);
    return {vector.chosen_scale.value_or(greatest > 0 ? longest / greatest : 1), longest};
}

ArrowSizes sizes_of(const Model& model, const QuantityModel& vector) {
    return vector.arrows.positions ? vector.sizes : measure(model, vector, field_of(model, vector));
}

/// All of the arrows' part but its positions and radius.
Part arrow_pattern(const QuantityModel& vector, std::size_t count) {
    auto indices = std::make_shared<Indices>(4 * count);
    std::iota(indices->begin(), indices->end(), 0);
    auto radii = std::make_shared<std::vector<float>>(4 * count);
    auto elements = std::make_shared<Indices>(2 * count);
    for (std::size_t i = 0; i < count; ++i) {
        std::copy_n(std::array{0.5F, 0.5F, 1.0F, 0.0F}.data(), 4, &(*radii)[4 * i]);
        std::fill_n(&(*elements)[2 * i], 2, static_cast<std::uint32_t>(i / vector.symmetry));
    }
    return {.primitive = Primitive::segment,
            .indices = indices,
            .radii = radii,
            .element = vector.arrow_element(),
            .elements = elements,
            .has_user_vertices = false};
}

void place_arrows(const Model& model, QuantityModel& vector) {
    const Field field = field_of(model, vector);
    vector.sizes = measure(model, vector, field);
    if (!vector.arrows.indices) vector.arrows = arrow_pattern(vector, field.vectors.size());

    std::vector<glm::dvec3> ends(4 * field.vectors.size(), glm::dvec3(std::numeric_limits<double>::quiet_NaN()));
    for (std::size_t i = 0; i < field.vectors.size(); ++i) {
        const glm::dvec3 base = (*field.bases)[i / vector.symmetry];
        const glm::dvec3 along = vector.sizes.scale * field.vectors[i];
        if (along == glm::dvec3(0) || !geometry::finite(base + along)) continue;
        ends[4 * i] = base;
        ends[4 * i + 1] = ends[4 * i + 2] = base + (1 - head_share) * along;
        ends[4 * i + 3] = base + along;
    }
    vector.arrows.positions = std::make_shared<Positions>(ends);
}

}  // namespace

void update_arrows(Model& model, const Model* before, bool moved) {
    for (Shared<QuantityModel>& vector : model.quantity_models) {
        if (vector->kind != QuantityKind::vector) continue;
        if (!vector->visible) {
            if (vector->arrows.positions) unshare(vector).arrows = {};
            continue;
        }
        const Shared<QuantityModel> old = before != nullptr ? before->find(vector->handle) : vector;
        const bool changed = !old || old->values != vector->values || old->chosen_scale != vector->chosen_scale;
        if (moved || changed || !vector->arrows.positions) place_arrows(model, unshare(vector));
    }
}

void add_arrow_parts(Model& model) {
    for (const Shared<QuantityModel>& vector : model.quantity_models) {
        if (vector->kind != QuantityKind::vector || !vector->visible) continue;
        Part& part = model.parts.emplace_back(vector->arrows);
        part.radius = 2 * arrow_radius(model, *vector);  // That of the head, which is twice as wide as the shaft.
        part.arrows = vector;
        part.appearance = std::make_shared<Appearance>(
            Appearance{.color = vector->color, .opacity = model.opacity, .matcap = model.matcap});
    }
}

double arrow_scale(const Model& model, const QuantityModel& vector) {
    return vector.chosen_scale ? *vector.chosen_scale : sizes_of(model, vector).scale;
}

double arrow_radius(const Model& model, const QuantityModel& vector) {
    if (vector.chosen_radius) return *vector.chosen_radius;
    return shaft_radius_per_length * sizes_of(model, vector).longest * model.stretch;
}

}  // namespace pickscope::scene
