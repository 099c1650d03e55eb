// A number that is cast to an enum and is none of its enumerators is refused, and changes nothing.
#include <pickscope/pickscope.hpp>

#include "scene/shapes.hpp"

namespace pickscope::test {
namespace {

template <class Enum>
Enum after(Enum last) {
    return static_cast<Enum>(static_cast<int>(last) + 1);
}

TEST(Enums, AValueOutOfRangeIsRefusedByName) {
    Scene scene;
    Structure mesh = add_house(scene);
    Structure cloud = add_row(scene, "cloud", 2);
    Structure grid = scene.add_grid("grid", {2, 2, 2});
    Quantity scalar = cloud.add_scalar("s", {1, 2});
    Quantity uv = cloud.add_uv("uv", {{0, 0}, {1, 1}});
    const Group group = scene.add_group("group");
    Light light = scene.add_light({});
    View view(scene, {.width = 4, .height = 4});
    Viewer viewer(view);
    const Element element = after(Element::camera);
    const auto set_texture = [&](const Texture& texture) { mesh.set_material(Material{.normal_texture = texture}); };
    const auto animate = [&](Property property, Interpolation interpolation) {
        scene.add_animation("clip", {Channel{group, property, {0}, {{1, 2, 3}}, interpolation}});
    };
    const auto keep = [](const auto&) {};

    const std::vector<std::pair<const char*, std::function<void()>>> calls{
        {"type", [&] { keep(Array(&element, after(Array::Type::float64), 0, 1)); }},
        {"element", [&] { keep(mesh.count(element)); }},
        {"element", [&] { keep(mesh.vertices_of(element, 0)); }},
        {"on",
         [&] {
             cloud.add_scalar("t", {1, 2}, element);
         }},
        {"back_face", [&] { mesh.set_back_face(after(BackFace::culled)); }},
        {"unit", [&] { cloud.set_radius(1, after(RadiusUnit::pixels)); }},
        {"volume_mode", [&] { grid.set_volume_mode(after(VolumeMode::isosurface)); }},
        {"cut_mode", [&] { grid.set_cut_mode(after(CutMode::whole_cells)); }},
        {"scalar_type", [&] { scalar.set_scalar_type(after(ScalarType::categorical)); }},
        {"uv_style", [&] { uv.set_uv_style(after(UvStyle::grid)); }},
        {"alpha_mode", [&] { mesh.set_material(Material{.alpha_mode = after(AlphaMode::blend)}); }},
        {"normal_texture's wrap", [&] { set_texture({.wrap_u = after(Wrap::mirror)}); }},
        {"normal_texture's wrap", [&] { set_texture({.wrap_v = after(Wrap::mirror)}); }},
        {"normal_texture's filter", [&] { set_texture({.magnify = after(Filter::linear)}); }},
        {"normal_texture's filter", [&] { set_texture({.minify = after(Filter::linear)}); }},
        {"normal_texture's filter", [&] { set_texture({.mipmap = after(Filter::linear)}); }},
        {"kind", [&] { scene.add_light({.kind = after(LightKind::spot)}); }},
        {"kind", [&] { light.set_options({.kind = after(LightKind::spot)}); }},
        {"property", [&] { animate(after(Property::weights), Interpolation::step); }},
        {"interpolation", [&] { animate(Property::scale, after(Interpolation::cubic)); }},
        {"element", [&] { keep(scene.raycast(Ray{}, {.element = element})); }},
        {"kind",
         [&] {
             keep(view.selection().contains({mesh, 0, element}));
         }},
        {"kind", [&] { keep(view.selection().indices(mesh, element)); }},
        {"style", [&] { keep(View(scene, {.style = after(Style::plain)})); }},
        {"raster", [&] { keep(View(scene, {.raster = after(Raster::hardware)})); }},
        {"transparency", [&] { view.set_look({.transparency = after(Transparency::single)}); }},
        {"ground", [&] { view.set_look({.ground = after(Ground::reflection)}); }},
        {"tone_map", [&] { view.set_look({.tone_map = after(ToneMap::filmic)}); }},
        {"element",
         [&] {
             view.set_hovered(ElementRef{mesh, 0, element});
         }},
        {"element", [&] { keep(view.pick(0, 0, {.element = element})); }},
        {"method", [&] { keep(view.pick_all(0, 0, {.method = after(PickMethod::ray)})); }},
        {"mode", [&] { keep(view.select_box(0, 0, 1, 1, {.mode = after(SelectMode::through)})); }},
        {"element", [&] { keep(view.select_brush(0, 0, 1, {.element = element})); }},
        {"element", [&] { keep(vote_labels(scene, mesh, {}, {.element = element})); }},
        {"element", [&] { viewer.set_pick_options({.element = element}); }},
        {"method", [&] { viewer.set_pick_options({.method = after(PickMethod::ray)}); }},
    };
    const std::uint64_t revision = scene.revision();
    for (const auto& [name, call] : calls) EXPECT_TRUE(fails_with(call, ErrorCode::invalid_argument, {name})) << name;
    EXPECT_EQ(scene.revision(), revision);
    EXPECT_EQ(view.look(), Look{});
}

}  // namespace
}  // namespace pickscope::test
