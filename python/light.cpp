/// `Light`, and a scene's lights and environment.
#include "binder.hpp"

namespace pickscope::python {

void bind_lights(nb::module_& module, Class<Scene>& scene) {
    Class<Light> light(module, "Light", "A light on the structures that have a material, made by Scene.add_light.");
    light.comparable([](const Light&) { return 0; })
        .described_by("light")
        .property("exists", &Light::exists, "False once it is removed.")
        .property("group", &Light::group, &Light::set_group, "The group that it moves and hides with, or None.")
        .def("remove", &Light::remove, "Removes it from the scene.");
    const auto option = [&](const char* name, auto field, const char* doc) {
        light.part(&Light::options, name, field, doc);
    };
    option("kind", &LightOptions::kind, "What sort of light it is.");
    option("position", &LightOptions::position, "Of a point or spot light.");
    option("direction", &LightOptions::direction, "In which a directional or spot light shines.");
    option("color", &LightOptions::color, "Its colour.");
    option("intensity", &LightOptions::intensity, "What arrives at a distance of 1. Pi makes white matt look white.");
    option("range", &LightOptions::range, "The distance at which a point or spot light has faded out, or None.");
    option("inner_angle", &LightOptions::inner_angle, "Where a spot light starts to fade, in degrees.");
    option("outer_angle", &LightOptions::outer_angle, "Where a spot light has faded out, in degrees.");

    scene
        .def(
            "add_light",
            [](Scene& self, LightKind kind, const Vec3& position, const Vec3& direction, const Color& color,
               double intensity, std::optional<double> range, double inner, double outer) {
                return self.add_light({kind, position, direction, color, intensity, range, inner, outer});
            },
            "kind"_a = "point", nb::kw_only(), "position"_a = nb::make_tuple(0, 0, 0),
            "direction"_a = nb::make_tuple(0, 0, -1), "color"_a = nb::make_tuple(1, 1, 1), "intensity"_a = 1.0,
            "range"_a = nb::none(), "inner_angle"_a = 0.0, "outer_angle"_a = 45.0,
            "Adds a light, which casts no shadow. The arguments are the properties of `Light`.")
        .property("lights", &Scene::lights, "All lights, in the order of adding.")
        .property("environment", &Scene::environment, &Scene::set_environment, "The light that comes from far away.");
}

}  // namespace pickscope::python
