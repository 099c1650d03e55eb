#include "scene/structures/frustum.hpp"

#include "geometry/projection.hpp"
#include "scene/appearance/matcaps.hpp"
#include "scene/checks.hpp"
#include "scene/nodes.hpp"

namespace pickscope::scene {
namespace {

using geometry::Indices;
using geometry::to_glm;
using geometry::to_public;

constexpr double radius_per_size = 0.008;

/// The image's corners clockwise from the top left, the same at the eye, and a triangle that marks the top.
Shared<geometry::Positions> frustum_points(const Frustum& frustum, const glm::dvec3& eye) {
    const Viewpoint& view = frustum.viewpoint;
    const geometry::Projection projection(view.camera, view.width, view.height);
    std::vector<glm::dvec3> points;
    const auto add = [&](double x, double y, double depth) {
        points.push_back(eye + projection.ray({x * view.width, y * view.height}).at(depth));
    };
    for (const double depth : {frustum.size, 0.0}) {
        for (const auto& [x, y] : {Vec2{0, 0}, {1, 0}, {1, 1}, {0, 1}}) add(x, y, depth);
    }
    for (const auto& [x, y] : {Vec2{0.38, 0}, {0.5, -0.2}, {0.62, 0}}) add(x, y, frustum.size);
    return std::make_shared<geometry::Positions>(points);
}

Part part_of(Primitive primitive, Indices indices) {
    Part part{
        .primitive = primitive, .indices = std::make_shared<Indices>(std::move(indices)), .element = Element::camera};
    part.elements = std::make_shared<Indices>(part.size());
    return part;
}

Shared<QuantityState> texture_of(const Image& image) {
    if (image.rgba.empty()) return nullptr;
    check_image("image", image);
    static const auto uvs = std::make_shared<const geometry::Table>(Array{{0, 1}, {1, 1}, {1, 0}, {0, 0}});
    return std::make_shared<QuantityState>(
        QuantityState{.handle = detail::Access::wrap<Quantity>(nullptr),
                      .kind = QuantityKind::color,
                      .values = std::make_shared<geometry::Table>(Array(image.rgba.data(), image.rgba.size() / 4, 4)),
                      .value_scale = 1.0 / 255,
                      .texture_uvs = uvs,
                      .texture_width = image.width,
                      .texture_height = image.height});
}

Shared<Model> camera_of(const Structure& structure, std::string_view setting) {
    Shared<Model> model = model_of(structure);
    if (!model->frustum) reject_kind(setting, "a camera", *model);
    return model;
}

/// From a camera's eye to a point, in the world.
glm::dvec3 from_eye(const StructureState& camera, const Instance& instance, const glm::dvec3& point) {
    return point - geometry::transform_point(camera.world_from_local(instance), (*camera.positions)[0]);
}

double tube_radius(const StructureState& camera) { return camera.parts.front().radius; }

}  // namespace

bool is_own_eye(const StructureState& structure, const Instance& instance, const glm::dvec3& point) {
    return structure.frustum && glm::length(from_eye(structure, instance, point)) <= tube_radius(structure);
}

bool is_own_ray(const StructureState& structure, const Instance& instance, const geometry::Line& ray) {
    if (is_own_eye(structure, instance, ray.origin)) return true;
    if (!structure.frustum || !structure.frustum->viewpoint.camera.ortho) return false;
    const glm::dvec3 sight = to_glm(structure.frustum->viewpoint.camera.target);
    const glm::dvec3 axis = glm::normalize(glm::dmat3(structure.world_from_local(instance)) * sight);
    return glm::distance(glm::normalize(ray.direction), axis) <= 1e-6 &&
           std::abs(glm::dot(from_eye(structure, instance, ray.origin), axis)) <= tube_radius(structure);
}

void add_frustum_parts(Model& model, const Model* before) {
    static const Part pyramid =
        part_of(Primitive::segment, {0, 1, 1, 2, 2, 3, 3, 0, 0, 4, 1, 5, 2, 6, 3, 7, 8, 9, 9, 10});
    static const Part rim = part_of(Primitive::segment, {4, 5, 5, 6, 6, 7, 7, 4});
    static const Part picture = part_of(Primitive::triangle, {0, 3, 2, 0, 2, 1});

    const Frustum& frustum = *model.frustum;
    const bool same =
        before != nullptr && before->positions == model.positions && before->frustum->size == frustum.size;
    const auto points = same ? before->parts.front().positions : frustum_points(frustum, (*model.positions)[0]);
    const auto add = [&](const Part& pattern) -> Part& {
        Part& part = model.parts.emplace_back(pattern);
        part.positions = points;
        if (part.primitive == Primitive::segment) part.radius = radius_per_size * frustum.size * model.stretch;
        return part;
    };
    add(pyramid);
    if (frustum.viewpoint.camera.ortho) add(rim);
    if (!frustum.image) return;
    const auto mesh = stand_in_for(model);
    mesh->coloring = frustum.image;
    mesh->matcap = builtin_matcap("flat");
    mesh->material = nullptr;
    add(picture).stand_in = mesh;
}

}  // namespace pickscope::scene

namespace pickscope {

using namespace scene;

Structure Scene::add_camera(const std::string& name, const Camera& camera, const CameraOptions& options) {
    Viewpoint view{.camera = camera};
    const auto take_size = [&](const auto& sized) {
        if (sized.width != 0 || sized.height != 0)
            std::tie(view.width, view.height) = std::pair(sized.width, sized.height);
    };
    take_size(options.image);
    if (camera.intrinsics) take_size(*camera.intrinsics);
    take_size(options);
    const geometry::Projection valid(camera, view.width, view.height);
    check_positive("frustum_size", options.frustum_size);

    const glm::dvec3 sight = to_glm(camera.target) - valid.eye;
    view.camera.eye = {0, 0, 0};
    view.camera.target = to_public(sight);
    Model model = new_model(StructureKind::camera, checked_positions("eye", Array(camera.eye.data(), 1, 3)));
    model.frustum = std::make_shared<Frustum>(
        Frustum{view, options.frustum_size.value_or(0.15 * glm::length(sight)), texture_of(options.image)});
    return add_model(*this, name, std::move(model));
}

Viewpoint Structure::viewpoint(int instance) const {
    const Shared<Model> model = camera_of(*this, "viewpoint");
    const glm::dmat4 world_from_local = model->world_from_local(checked_instance(*model, instance));
    const glm::dvec3 eye = geometry::transform_point(world_from_local, (*model->positions)[0]);
    Viewpoint view = model->frustum->viewpoint;
    view.name = name();
    view.camera.eye = to_public(eye);
    view.camera.target = to_public(eye + glm::dmat3(world_from_local) * to_glm(view.camera.target));
    view.camera.up = to_public(glm::dmat3(world_from_local) * to_glm(view.camera.up));
    return view;
}

double Structure::frustum_size() const { return camera_of(*this, "frustum_size")->frustum->size; }

void Structure::set_frustum_size(double size) {
    if (frustum_size() == size) return;
    check_positive("frustum_size", size);
    Edit edit(*this);
    unshare(edit->frustum).size = size;
    edit.commit();
}

void Structure::set_image(const Image& image) {
    camera_of(*this, "set_image");
    Shared<QuantityState> texture = texture_of(image);
    Edit edit(*this);
    unshare(edit->frustum).image = std::move(texture);
    edit.commit();
}

}  // namespace pickscope
