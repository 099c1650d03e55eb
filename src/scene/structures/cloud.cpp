// Point clouds. They lower to one part of spheres.
#include "geometry/spacing.hpp"
#include "scene/checks.hpp"
#include "scene/nodes.hpp"
#include "scene/structures/spheres.hpp"

namespace pickscope::scene {
namespace {

class CloudLowering final : public Lowering {
public:
    CloudLowering()
        : Lowering({.kind = StructureKind::cloud,
                    .elements = {Element::point},
                    .position_element = Element::point,
                    .has_radius = true,
                    .takes_material_inputs = true}) {}

    void add_parts(Model& model, const Changes& changes) const override {
        const auto measure = [](const Model& cloud) { return geometry::suitable_point_radius(*cloud.positions); };
        model.parts.push_back(lower_spheres(model, changes, {.in_pixels = 3, .measure = measure}));
    }
};

}  // namespace
}  // namespace pickscope::scene

namespace pickscope {

using namespace scene;

Structure Scene::add_points(const std::string& name, const Array& points, const RadiusOptions& options) {
    Model model = new_model(shared_lowering<CloudLowering>(), checked_positions("points", points), options);
    return add_model(*this, name, std::move(model));
}

}  // namespace pickscope
