/// `Animation`, and the poses of structures and groups.
#include "binder.hpp"

namespace pickscope::python {
namespace {

/// The arrays of some records, which must outlive the call that reads them.
class Arrays {
public:
    /// None gives an array with no rows.
    Array of(nb::handle record, const char* field) {
        const nb::object value = record.attr(field);
        return value.is_none() ? Array() : Array(held_.emplace_back(Taken<Array>::from(value, field)));
    }

private:
    std::vector<Borrowed<Array>> held_;
};

void set_morph_targets(Structure& self, const nb::typed<nb::iterable, Raw<MorphTarget>>& given) {
    Arrays arrays;
    std::vector<MorphTarget> targets;
    for (const nb::handle item : given) {
        const nb::object record = helper("_records", "MorphTarget");
        const nb::object target = nb::isinstance(item, record) ? nb::borrow(item) : record(item);
        targets.push_back({arrays.of(target, "positions"), arrays.of(target, "normals"), arrays.of(target, "tangents"),
                           take<std::string>(target.attr("name"), "name")});
    }
    const nb::gil_scoped_release released;
    self.set_morph_targets(targets);
}

Animation add_animation(Scene& self, const std::string& name, const nb::typed<nb::iterable, Raw<Channel>>& given) {
    Arrays arrays;
    std::vector<Channel> channels;
    for (const nb::handle channel : given) {
        expect_record(channel, "channels", "Channel");
        const nb::object target = channel.attr("target");
        using Target = decltype(Channel::target);
        channels.push_back(
            {nb::isinstance<Group>(target) ? Target(nb::cast<Group>(target)) : take<Structure>(target, "target"),
             take<Property>(channel.attr("property"), "property"), arrays.of(channel, "times"),
             arrays.of(channel, "values"), take<Interpolation>(channel.attr("interpolation"), "interpolation")});
    }
    const nb::gil_scoped_release released;
    return self.add_animation(name, channels);
}

}  // namespace

void bind_pose(Class<Structure>& structure) {
    using S = Structure;
    structure.def("instance_group", &S::instance_group, "instance"_a, "The group that an instance follows, or None.")
        .def("set_instance_group", &S::set_instance_group, "instance"_a, "group"_a.none(),
             "Makes one instance move and hide with a group. With None it moves with `parent`.")
        .def("world_transform", &S::world_transform, "instance"_a = 0, "From `posed_positions` to the world.")
        .property("posed_positions", &S::posed_positions, "(N, 3): morphed and skinned, before the transform.")
        .property("morph_targets", &S::morph_targets, "The names of its morph targets.")
        .def<Gil::kept>("set_morph_targets", set_morph_targets, "targets"_a,
                        "Each is a MorphTarget, or just its (N, 3) offsets. All weights become 0.")
        .property("morph_weights", &S::morph_weights, &S::set_morph_weights, "One for each morph target.")
        .def("set_skin", &S::set_skin, "joints"_a, "weights"_a,
             "Binds each position to K joints, with two (N, K) arrays. Each row of weights is scaled to sum to 1.")
        .property("joint_transforms", &S::joint_transforms, &S::set_joint_transforms,
                  "For each joint, the 4x4 transform from rest positions to posed ones.")
        .def("set_joint_groups", &S::set_joint_groups, "groups"_a, "inverse_binds"_a,
             "Makes joint i follow `groups[i].world_transform @ inverse_binds[i]`.");
}

void bind_motion(Class<Group>& group) {
    group
        .property("transform", &Group::transform, &Group::set_transform,
                  "4x4, from its members' space to its parent's.")
        .def("set_trs", &Group::set_trs, "translation"_a, "rotation"_a = nb::make_tuple(0, 0, 0, 1),
             "scale"_a = nb::make_tuple(1, 1, 1), "Sets the transform from its parts. The rotation is (x, y, z, w).")
        .property("world_transform", &Group::world_transform, "4x4, from its members' space to the world.");
}

void bind_animations(nb::module_& module, Class<Scene>& scene) {
    Class<Animation>(module, "Animation", "A clip of key frames, from a file or from Scene.add_animation.")
        .comparable(&Animation::name)
        .described_by("animation")
        .property("exists", &Animation::exists, "False once it is removed.")
        .property("name", &Animation::name, "Its name, unique in its scene.")
        .property("duration", &Animation::duration, "The time of its last key, in seconds.")
        .property("time", &Animation::time, &Animation::set_time,
                  "The moment that it shows, clamped to the clip. None, as at first, leaves its targets at rest.")
        .def("remove", &Animation::remove, "Removes it, and leaves its targets at rest.");
    scene.def<Gil::kept>("add_animation", add_animation, "name"_a, "channels"_a, "Adds a clip made of Channels.")
        .property("animations", &Scene::animations, "All animations, in the order of adding.")
        .def("animation", &Scene::animation, "name"_a, "The animation of this name.");
}

}  // namespace pickscope::python
