// Camera views. They lower to tubes along the edges of a frustum, and to two triangles for an image across its end. The
// structure's one position is the eye, and the rest moves with it.
#include "geometry/projection.hpp"
#include "scene/appearance/matcaps.hpp"
#include "scene/checks.hpp"
#include "scene/nodes.hpp"
#include "scene/view_marker.hpp"

namespace pickscope::scene {
namespace {

using geometry::Indices;
using geometry::to_glm;
using geometry::to_public;

constexpr double radius_per_size = 0.008;

/// A camera's settings.
struct Frustum {
    Viewpoint viewpoint;  ///< Before the transform, with its eye at the origin.
    double size = 1;
    Shared<QuantityState> image;  ///< A texture over the four corners, or null.
};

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

/// Primitives between some of the `frustum_points`, all of which stand for the one camera. It lacks the positions.
Part frustum_pattern(Primitive primitive, Indices indices) {
    Part part{.primitive = primitive,
              .indices = std::make_shared<Indices>(std::move(indices)),
              .element = Element::camera,
              .has_user_vertices = false};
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

class CameraLowering final : public Lowering {
public:
    explicit CameraLowering(Frustum settings)
        : Lowering({.kind = StructureKind::camera, .elements = {Element::camera}, .position_element = Element::camera}),
          frustum(std::move(settings)) {}

    /// The settings of a model that is a camera.
    static const Frustum& frustum_of(const Model& camera) {
        return static_cast<const CameraLowering&>(*camera.lowering).frustum;
    }

    void add_parts(Model& model, const Changes& changes) const override {
        static const Part pyramid =
            frustum_pattern(Primitive::segment, {0, 1, 1, 2, 2, 3, 3, 0, 0, 4, 1, 5, 2, 6, 3, 7, 8, 9, 9, 10});
        static const Part near_rim = frustum_pattern(Primitive::segment, {4, 5, 5, 6, 6, 7, 7, 4});
        static const Part picture = frustum_pattern(Primitive::triangle, {0, 3, 2, 0, 2, 1});

        // All parts share one array of points, which is kept while the eye and the size are.
        const Camera& camera = frustum.viewpoint.camera;
        const glm::dvec3 eye = (*model.positions)[0];
        const bool same =
            changes.before != nullptr && !changes.moved && frustum_of(*changes.before).size == frustum.size;
        const auto points = same ? changes.before->parts.front().positions : frustum_points(frustum, eye);
        const double tube_radius = radius_per_size * frustum.size * model.stretch;
        const auto add = [&](const Part& pattern) -> Part& {
            Part& part = model.parts.emplace_back(pattern);
            part.positions = points;
            if (part.primitive == Primitive::segment) part.radius = tube_radius;
            return part;
        };
        add(pyramid);
        if (camera.ortho) add(near_rim);

        // The image is unlit, and no quantity or material covers it.
        if (frustum.image) {
            const auto appearance = copy_appearance(model);
            appearance->coloring = frustum.image;
            appearance->matcap = builtin_matcap("flat");
            appearance->material = nullptr;
            add(picture).appearance = appearance;
        }

        // From within its tubes, the frustum would hide everything else.
        ViewMarker marker{.eye = eye, .tolerance = tube_radius};
        if (camera.ortho) marker.parallel_direction = to_glm(camera.target);
        model.view_marker = std::make_shared<ViewMarker>(marker);
    }

    const Frustum frustum;
};

Shared<Model> camera_of(const Structure& structure, std::string_view setting) {
    Shared<Model> model = model_of(structure);
    if (model->kind != StructureKind::camera) reject_kind(setting, "a camera", *model);
    return model;
}

/// Replaces one setting of a camera.
template <class T>
void set_in_frustum(const Structure& camera, T Frustum::*setting, T value) {
    Edit edit(camera);
    Frustum frustum = CameraLowering::frustum_of(*edit);
    frustum.*setting = std::move(value);
    edit->lowering = std::make_shared<CameraLowering>(std::move(frustum));
    edit.commit();
}

}  // namespace
}  // namespace pickscope::scene

namespace pickscope {

using namespace scene;

Structure Scene::add_camera(const std::string& name, const Camera& camera, const CameraOptions& options) {
    // The image's size is that of the options, else of the intrinsics, else of the image.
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
    const Shared<geometry::Positions> eye = checked_positions("eye", Array(camera.eye.data(), 1, 3));
    const Frustum frustum{.viewpoint = view,
                          .size = options.frustum_size.value_or(0.15 * glm::length(sight)),
                          .image = texture_of(options.image)};
    return add_model(*this, name, new_model(std::make_shared<CameraLowering>(frustum), eye));
}

Viewpoint Structure::viewpoint(int instance) const {
    const Shared<Model> model = camera_of(*this, "viewpoint");
    const glm::dmat4 world_from_local = model->world_from_local(checked_instance(*model, instance));
    const glm::dvec3 eye = geometry::transform_point(world_from_local, (*model->positions)[0]);
    Viewpoint view = CameraLowering::frustum_of(*model).viewpoint;
    view.name = name();
    view.camera.eye = to_public(eye);
    view.camera.target = to_public(eye + glm::dmat3(world_from_local) * to_glm(view.camera.target));
    view.camera.up = to_public(glm::dmat3(world_from_local) * to_glm(view.camera.up));
    return view;
}

double Structure::frustum_size() const { return CameraLowering::frustum_of(*camera_of(*this, "frustum_size")).size; }

void Structure::set_frustum_size(double size) {
    if (frustum_size() == size) return;
    check_positive("frustum_size", size);
    set_in_frustum(*this, &Frustum::size, size);
}

void Structure::set_image(const Image& image) {
    camera_of(*this, "set_image");
    set_in_frustum(*this, &Frustum::image, texture_of(image));
}

}  // namespace pickscope
