/// In Python a handle keeps its scene alive, as a NumPy view does its array. The scene holds no Python object, so this
/// makes no cycle.
#pragma once

#include <pickscope/detail/bindings.hpp>

#include "runtime.hpp"

namespace pickscope::python {

/// Gives a Python object a share in a scene, until it is freed.
inline void keep_scene(nb::handle object, std::shared_ptr<const void> scene) {
    using Share = std::shared_ptr<const void>;
    nb::keep_alive_cb(object, new Share(std::move(scene)),
                      [](void* share) noexcept { delete static_cast<Share*>(share); });
}

/// Converts a handle, or an element of a structure, to a Python object that keeps the scene.
template <class T>
struct HandleCaster : nb::detail::type_caster_base<T> {
    template <class Value>
    static nb::handle from_cpp(Value&& value, nb::rv_policy policy, nb::detail::cleanup_list* cleanup) noexcept {
        auto scene = scene_of(value);
        nb::object made =
            nb::steal(nb::detail::type_caster_base<T>::from_cpp(std::forward<Value>(value), policy, cleanup));
        try {
            if (made.is_valid()) keep_scene(made, std::move(scene));
        } catch (const std::bad_alloc&) {
            return PyErr_NoMemory();
        }
        return made.release();
    }

private:
    static auto scene_of(const T& value) {
        if constexpr (std::is_base_of_v<ElementRef, T>) {
            return detail::share_scene(value.structure);
        } else {
            return detail::share_scene(value);
        }
    }
};

}  // namespace pickscope::python

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define PICKSCOPE_KEEPS_SCENE(Type) \
    template <>                     \
    struct nanobind::detail::type_caster<Type> : pickscope::python::HandleCaster<Type> {}
// NOLINTEND(bugprone-macro-parentheses)

PICKSCOPE_KEEPS_SCENE(pickscope::Animation);
PICKSCOPE_KEEPS_SCENE(pickscope::ElementRef);
PICKSCOPE_KEEPS_SCENE(pickscope::Group);
PICKSCOPE_KEEPS_SCENE(pickscope::Hit);
PICKSCOPE_KEEPS_SCENE(pickscope::Light);
PICKSCOPE_KEEPS_SCENE(pickscope::Quantity);
PICKSCOPE_KEEPS_SCENE(pickscope::SlicePlane);
PICKSCOPE_KEEPS_SCENE(pickscope::Structure);
PICKSCOPE_KEEPS_SCENE(pickscope::python::Owner<pickscope::Selection>);
