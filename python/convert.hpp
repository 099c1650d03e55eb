/// The Python form of each plain value of the API: enums as strings, numbers as NumPy arrays, structs as the
/// dataclasses of `_records.py`. A new enum or struct takes one line at the end of this file.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <tuple>

#include "handles.hpp"

namespace pickscope::python {

/// An `Array` or `Faces` with the NumPy arrays that it points into.
template <class Viewed>
struct Borrowed : Viewed {
    nb::object owner;
};

struct Size {
    int width = 0;
    int height = 0;
};

/// An array of shape (H, W) or (H, W, C), as H * W rows.
struct Texels {
    Borrowed<Array> rows;
    Size size;
};

/// A row for each element. They may come as an array indexed [i, j, k], whose shape is then `box`.
struct Rows {
    Borrowed<Array> rows;
    std::optional<Index3> box;
};

/// One number for each element, or one row.
struct Values {
    std::vector<double> numbers;
    std::size_t columns = 1;
};

/// A vector for each pixel.
struct VectorImage {
    std::vector<Vec3> vectors;
    Size size;
};

/// What `element=` of a pick takes: "auto", which is 0, or an `Element` plus 1.
enum class PickElement : std::uint8_t {};

[[nodiscard]] PickOptions pick_options(std::optional<PickElement> element, double snap, int radius, PickMethod method);
[[nodiscard]] std::optional<PickElement> pick_element(const PickOptions& options);

/// As `Hit::integers`.
using NamedIntegers = std::map<std::string, Integer>;

/// Quantities by name: an int for one of `integers`, a float for another scalar, else an array.
struct NamedValues {
    std::map<std::string, std::vector<double>> values;
    NamedIntegers integers;
};

/// A quantity's values: `integers` if that has rows.
struct StoredValues {
    Values values;
    Array integers;
};

/// The kind of element of a grid that has this shape.
[[nodiscard]] Element kind_of_shape(const Structure& grid, const Index3& shape, const std::string& argument);

/// The kind of element that a mask indexed [i, j, k] is for. Unset for indices, and for a flat mask.
[[nodiscard]] std::optional<Element> kind_of_mask(const Structure& grid, const Rows& subset,
                                                  const std::string& argument);

/// How an argument is read. `from` raises an error that names the argument.
template <class T>
struct Taken;

/// How a result is made.
template <class T>
struct Given;

template <class T>
concept Converted = requires {
    Taken<T>::name;
};

[[nodiscard]] std::size_t index_of_name(nb::handle value, const char* argument,
                                        const std::vector<std::string_view>& names);

/// Lets nanobind return a `Given` type, in a list or an optional too.
template <class T>
struct GivenCaster {
    using Value = T;
    static constexpr auto Name = Given<T>::name;

    static nb::handle from_cpp(T value, nb::rv_policy, nb::detail::cleanup_list*) noexcept {
        try {
            return Given<T>::to(std::move(value)).release();
        } catch (nb::python_error& error) {
            error.restore();
        } catch (const std::bad_alloc&) {
            PyErr_NoMemory();
        } catch (const std::exception& error) {
            if (PyErr_Occurred() == nullptr) PyErr_SetString(PyExc_RuntimeError, error.what());
        }
        return {};
    }
};

/// Any value that Python holds as a `T`.
template <class T>
T take(nb::handle value, const char* argument) {
    if constexpr (Converted<T>) {
        return Taken<T>::from(value, argument);
    } else if constexpr (std::is_constructible_v<T, std::nullopt_t>) {
        return value.is_none() ? T() : T(take<typename T::value_type>(value, argument));
    } else {
        try {
            return nb::cast<T>(value);
        } catch (const nb::cast_error&) {
            nb::raise_type_error("%s: cannot use %s", argument, nb::repr(value).c_str());
        }
    }
}

/// The name of a struct, and its members with their names.
template <class T>
struct Fields;

/// The names in "a, b, c".
[[nodiscard]] std::vector<std::string> split_names(std::string_view list);

void expect_record(nb::handle value, const char* argument, const char* type);

/// A struct as the dataclass of the same name, field by field.
template <class T>
struct Record {
    template <class Visit>
    static void each_field(T& whole, const Visit& visit) {
        static const std::vector<std::string> names = split_names(Fields<T>::names);
        auto name = names.begin();
        std::apply([&](auto&... field) { (visit(field, name++->c_str()), ...); }, Fields<T>::of(whole));
    }

    static T from(nb::handle value, const char* argument) {
        expect_record(value, argument, Fields<T>::record);
        T whole{};
        each_field(whole, [&]<class Field>(Field& field, const char* name) {
            const nb::object given = value.attr(name);
            const bool unset = requires { Fields<Field>::names; }
            &&given.is_none();  // None for a nested record.
            if (!unset) field = take<Field>(given, name);
        });
        return whole;
    }

    static nb::object to(T whole) {
        nb::dict fields;
        each_field(whole, [&](auto& field, const char* name) { fields[name] = nb::cast(std::move(field)); });
        return helper("_records", Fields<T>::record)(**fields);
    }
};

/// Declares the classes that keep shared images alive under their arrays.
void bind_shared_images(nb::module_& module);

}  // namespace pickscope::python

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define PICKSCOPE_TAKES_AS(Type, Held, annotation)                       \
    template <>                                                          \
    struct pickscope::python::Taken<Type> {                              \
        static constexpr auto name = nb::detail::const_name(annotation); \
        static Held from(nb::handle value, const char* argument);        \
    }

#define PICKSCOPE_TAKES(Type, annotation) PICKSCOPE_TAKES_AS(Type, Type, annotation)

#define PICKSCOPE_GIVES(Type, annotation)                                \
    template <>                                                          \
    struct pickscope::python::Given<Type> {                              \
        static constexpr auto name = nb::detail::const_name(annotation); \
        static nb::object to(Type value);                                \
    };                                                                   \
    template <>                                                          \
    struct nanobind::detail::type_caster<Type> : pickscope::python::GivenCaster<Type> {}

/// The strings follow the order of the enumerators.
#define PICKSCOPE_ENUM(Type, ...) PICKSCOPE_EXPANDED_ENUM(Type, __VA_ARGS__)
#define PICKSCOPE_EXPANDED_ENUM(Type, ...)                                                               \
    PICKSCOPE_TAKES(Type, "typing.Literal[" #__VA_ARGS__ "]");                                           \
    PICKSCOPE_GIVES(Type, "typing.Literal[" #__VA_ARGS__ "]");                                           \
    inline Type pickscope::python::Taken<Type>::from(nb::handle value, const char* argument) {           \
        return static_cast<Type>(index_of_name(value, argument, {__VA_ARGS__}));                         \
    }                                                                                                    \
    inline nanobind::object pickscope::python::Given<Type>::to(Type value) {                             \
        return nb::cast(std::vector<std::string_view>{__VA_ARGS__}.at(static_cast<std::size_t>(value))); \
    }                                                                                                    \
    static_assert(std::is_enum_v<Type>)

/// It lists all the members of a struct, in order, and does not compile if one is missing.
#define PICKSCOPE_RECORD(Type, ...)                                                       \
    template <>                                                                           \
    struct pickscope::python::Fields<pickscope::Type> {                                   \
        static constexpr const char* record = #Type;                                      \
        static constexpr const char* names = #__VA_ARGS__;                                \
        static auto of(Type& whole) {                                                     \
            auto& [__VA_ARGS__] = whole;                                                  \
            return std::tie(__VA_ARGS__);                                                 \
        }                                                                                 \
    };                                                                                    \
    template <>                                                                           \
    struct pickscope::python::Taken<pickscope::Type> : Record<Type> {                     \
        static constexpr auto name = nb::detail::const_name("pickscope._records." #Type); \
    };                                                                                    \
    template <>                                                                           \
    struct pickscope::python::Given<pickscope::Type> : Taken<Type> {};                    \
    template <>                                                                           \
    struct nanobind::detail::type_caster<pickscope::Type> : pickscope::python::GivenCaster<pickscope::Type> {}
// NOLINTEND(bugprone-macro-parentheses)

#define PICKSCOPE_ELEMENTS "vertex", "face", "edge", "halfedge", "corner", "point", "node", "cell", "camera"

PICKSCOPE_ENUM(pickscope::AlphaMode, "opaque", "mask", "blend");
PICKSCOPE_ENUM(pickscope::BackFace, "same", "tinted", "culled");
PICKSCOPE_ENUM(pickscope::CursorShape, "arrow", "text", "crosshair", "hand");
PICKSCOPE_ENUM(pickscope::CutMode, "solid", "whole_cells");
PICKSCOPE_ENUM(pickscope::Element, PICKSCOPE_ELEMENTS);
PICKSCOPE_ENUM(pickscope::EventKind, "move", "press", "release", "wheel", "leave", "key_down", "key_up", "text",
               "clipboard", "focus_lost", "resize");
PICKSCOPE_ENUM(pickscope::Filter, "nearest", "linear");
PICKSCOPE_ENUM(pickscope::Interpolation, "step", "linear", "cubic");
PICKSCOPE_ENUM(pickscope::LightKind, "directional", "point", "spot");
PICKSCOPE_ENUM(pickscope::MouseButton, "left", "right", "middle");
PICKSCOPE_ENUM(pickscope::Navigation, "turntable", "free", "planar", "first_person");
PICKSCOPE_ENUM(pickscope::PickMethod, "gpu", "ray");
PICKSCOPE_ENUM(pickscope::Property, "translation", "rotation", "scale", "weights");
PICKSCOPE_ENUM(pickscope::QuantityKind, "scalar", "color", "vector", "uv");
PICKSCOPE_ENUM(pickscope::RadiusUnit, "world", "pixels");
PICKSCOPE_ENUM(pickscope::Raster, "auto", "hardware");
PICKSCOPE_ENUM(pickscope::ScalarType, "standard", "symmetric", "magnitude", "categorical");
PICKSCOPE_ENUM(pickscope::SelectMode, "pixels", "visible", "through");
PICKSCOPE_ENUM(pickscope::Severity, "info", "warning", "error");
PICKSCOPE_ENUM(pickscope::StructureKind, "mesh", "cloud", "curves", "volume", "grid", "camera");
PICKSCOPE_ENUM(pickscope::Style, "default", "plain");
PICKSCOPE_ENUM(pickscope::Tool, "pick", "box", "lasso", "brush", "measure", "transform");
PICKSCOPE_ENUM(pickscope::UvStyle, "checker", "grid");
PICKSCOPE_ENUM(pickscope::VolumeMode, "cells", "slices", "isosurface");
PICKSCOPE_ENUM(pickscope::Wrap, "repeat", "clamp", "mirror");
PICKSCOPE_ENUM(pickscope::python::PickElement, "auto", PICKSCOPE_ELEMENTS);

PICKSCOPE_TAKES(bool, "bool");
PICKSCOPE_TAKES_AS(pickscope::Array, Borrowed<Array>, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES_AS(pickscope::Faces, Borrowed<Faces>, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES(pickscope::Bounds, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES(pickscope::Channel, "pickscope._records.Channel");
PICKSCOPE_TAKES(pickscope::Color, "numpy.typing.ArrayLike | str");
PICKSCOPE_TAKES(pickscope::Colormap, "str | pickscope._records.Colormap | numpy.typing.ArrayLike");
PICKSCOPE_TAKES(pickscope::Image, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES(pickscope::Index3, "collections.abc.Sequence[int]");
PICKSCOPE_TAKES(pickscope::Maps, "pickscope._records.Maps");
PICKSCOPE_TAKES(pickscope::Mat4, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES(pickscope::Matcap, "str | pickscope._records.Matcap");
PICKSCOPE_TAKES(pickscope::MorphTarget, "pickscope._records.MorphTarget | numpy.typing.ArrayLike");
PICKSCOPE_TAKES(pickscope::Pixel, "tuple[int, int]");
PICKSCOPE_TAKES(pickscope::Quaternion, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES(pickscope::Vec2, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES(pickscope::Vec3, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES(pickscope::Viewpoint, "pickscope._records.Viewpoint");
PICKSCOPE_TAKES(pickscope::python::Rows, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES(pickscope::python::Values, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES(pickscope::python::Size, "tuple[int, int]");
PICKSCOPE_TAKES(pickscope::python::Texels, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES(std::shared_ptr<const pickscope::Image>, "numpy.typing.ArrayLike | None");
PICKSCOPE_TAKES(std::shared_ptr<const pickscope::Panorama>, "numpy.typing.ArrayLike | None");
PICKSCOPE_TAKES(std::vector<double>, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES(std::vector<pickscope::DeviceReport>, "collections.abc.Iterable[pickscope._records.DeviceReport]");
PICKSCOPE_TAKES(std::vector<pickscope::SceneCheck>, "collections.abc.Iterable[pickscope._records.SceneCheck]");
PICKSCOPE_TAKES(std::vector<pickscope::Mat4>, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES(std::vector<pickscope::Vec2>, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES(std::vector<pickscope::Vec3>, "numpy.typing.ArrayLike");
PICKSCOPE_TAKES(std::vector<pickscope::Viewpoint>, "collections.abc.Iterable[pickscope._records.Viewpoint]");

PICKSCOPE_GIVES(pickscope::Bounds, "numpy.typing.NDArray[numpy.float64]");
PICKSCOPE_GIVES(pickscope::Color, "tuple[float, float, float, float]");
PICKSCOPE_GIVES(pickscope::Colormap, "pickscope._records.Colormap");
PICKSCOPE_GIVES(pickscope::FileId, "int | dict[str, int] | None");
PICKSCOPE_GIVES(pickscope::Image, "numpy.typing.NDArray[numpy.uint8]");
PICKSCOPE_GIVES(pickscope::Index3, "tuple[int, int, int]");
PICKSCOPE_GIVES(pickscope::LevelSet, "pickscope._records.LevelSet");
PICKSCOPE_GIVES(pickscope::Maps, "pickscope._records.Maps");
PICKSCOPE_GIVES(pickscope::Mat4, "numpy.typing.NDArray[numpy.float64]");
PICKSCOPE_GIVES(pickscope::Matcap, "pickscope._records.Matcap");
PICKSCOPE_GIVES(pickscope::Panorama, "numpy.typing.NDArray[numpy.float32]");
PICKSCOPE_GIVES(pickscope::Pixel, "tuple[int, int]");
PICKSCOPE_GIVES(pickscope::Vec2, "tuple[float, float]");
PICKSCOPE_GIVES(pickscope::Vec3, "numpy.typing.NDArray[numpy.float64]");
PICKSCOPE_GIVES(pickscope::Viewpoint, "pickscope._records.Viewpoint");
PICKSCOPE_GIVES(pickscope::python::NamedIntegers, "dict[str, int]");
PICKSCOPE_GIVES(pickscope::python::NamedValues, "dict[str, typing.Any]");
PICKSCOPE_GIVES(pickscope::python::Size, "tuple[int, int]");
PICKSCOPE_GIVES(
    pickscope::python::StoredValues,
    "numpy.typing.NDArray[numpy.float64] | numpy.typing.NDArray[numpy.int64] | numpy.typing.NDArray[numpy.uint64]");
PICKSCOPE_GIVES(pickscope::python::Values, "numpy.typing.NDArray[numpy.float64]");
PICKSCOPE_GIVES(pickscope::python::VectorImage, "numpy.typing.NDArray[numpy.float64]");
PICKSCOPE_GIVES(std::shared_ptr<const pickscope::Image>, "numpy.typing.NDArray[numpy.uint8] | None");
PICKSCOPE_GIVES(std::shared_ptr<const pickscope::Panorama>, "numpy.typing.NDArray[numpy.float32] | None");
PICKSCOPE_GIVES(std::vector<double>, "numpy.typing.NDArray[numpy.float64]");
PICKSCOPE_GIVES(std::vector<std::int64_t>, "numpy.typing.NDArray[numpy.int64]");
PICKSCOPE_GIVES(std::vector<pickscope::Mat4>, "numpy.typing.NDArray[numpy.float64]");
PICKSCOPE_GIVES(std::vector<pickscope::Vec3>, "numpy.typing.NDArray[numpy.float64]");

PICKSCOPE_RECORD(Camera, eye, target, up, fov, ortho, intrinsics, near_clip, far_clip);
PICKSCOPE_RECORD(Click, pixel, hit, shift, ctrl, alt);
PICKSCOPE_RECORD(DeviceInfo, name, type, driver, missing, atomic64, used, bundled);
PICKSCOPE_RECORD(SceneCheck, name, compared, wrong, error, remedy);
PICKSCOPE_RECORD(DeviceReport, device, paths, scenes, frame_milliseconds, passed);
PICKSCOPE_RECORD(Environment, panorama, intensity, rotation);
PICKSCOPE_RECORD(Event, kind, position, button, notches, key, text, shift, ctrl, alt, width, height, scale, time,
                 frame);
PICKSCOPE_RECORD(Intrinsics, fx, fy, cx, cy, width, height);
PICKSCOPE_RECORD(LabelVotes, labels, votes, total);
PICKSCOPE_RECORD(Marker, position, normal);
PICKSCOPE_RECORD(Material, name, base_color, metallic, roughness, emissive, emissive_strength, normal_scale,
                 occlusion_strength, base_color_texture, metallic_roughness_texture, normal_texture, occlusion_texture,
                 emissive_texture, alpha_mode, alpha_cutoff, unlit);
PICKSCOPE_RECORD(MaterialInputs, uv0, uv1, colors);
PICKSCOPE_RECORD(Mouse, position, over_scene, left, right, middle, shift, ctrl, alt);
PICKSCOPE_RECORD(PassTime, name, milliseconds);
PICKSCOPE_RECORD(Ray, origin, direction);
PICKSCOPE_RECORD(SelectionPart, structure, instance, kind, count);
PICKSCOPE_RECORD(Texture, image, uv_set, v_down, scale, rotation, offset, wrap_u, wrap_v, magnify, minify, mipmap);
PICKSCOPE_RECORD(ViewerFrame, image, changed, cursor, wait, copied, closed, number);
PICKSCOPE_RECORD(ViewStats, frame, geometry_passes, shading_passes, draws, dispatches, uploaded_bytes);
