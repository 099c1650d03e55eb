/// Binds a function or a property in one line. It converts the arguments, with errors that name them; releases the
/// GIL; calls; and converts the result. The annotations in the generated stubs come from the same types.
#pragma once

#include <array>
#include <utility>

#include "convert.hpp"

namespace pickscope::python {

using namespace nb::literals;

/// A Python object that the stubs annotate as the argument or result that a `T` is.
template <class T>
struct Raw {
    nb::handle object;
};

template <class T>
struct Made {
    nb::object object;
};

}  // namespace pickscope::python

template <class T>
struct nanobind::detail::type_caster<pickscope::python::Raw<T>> {
    NB_TYPE_CASTER(pickscope::python::Raw<T>, pickscope::python::Taken<T>::name)

    bool from_python(handle source, std::uint32_t, cleanup_list*) noexcept {
        value.object = source;
        return true;
    }
};

template <class T>
struct nanobind::detail::type_caster<pickscope::python::Made<T>> {
    static constexpr auto Name = make_caster<T>::Name;

    static handle from_cpp(pickscope::python::Made<T> made, rv_policy, cleanup_list*) noexcept {
        return made.object.release();
    }
};

namespace pickscope::python {

/// A Python function that takes `Arguments`, or None.
template <class... Arguments>
using OptionalFunction = std::optional<nb::typed<nb::callable, nb::object(Arguments...)>>;

template <class Function>
nb::handle or_none(const std::optional<Function>& function) {
    return function ? nb::handle(*function) : nb::handle(Py_None);
}

/// What nanobind should pass for a parameter of type `P`, and the way from that to a `P`.
template <class P, class T = std::remove_cvref_t<P>>
struct Parameter {
    using Type = P;
    static P take(P& value, const char*) { return std::forward<P>(value); }
};

template <class P, Converted T>
struct Parameter<P, T> {
    using Type = Raw<T>;
    static auto take(Raw<T> raw, const char* name) { return Taken<T>::from(raw.object, name); }
};

template <class P, Converted T>
struct Parameter<P, std::optional<T>> {
    using Type = std::optional<Raw<T>>;
    static std::optional<T> take(const Type& raw, const char* name) {
        return raw ? std::optional(Taken<T>::from(raw->object, name)) : std::nullopt;
    }
};

template <class P>
struct Parameter<P, Selection> {
    using Type = const Owner<Selection>&;
    static const Selection& take(Type value, const char*) { return value; }
};

template <class R>
using Bound = std::conditional_t<std::is_same_v<R, Selection>, Owner<Selection>, R>;

/// Whether the GIL is released for a function. One that keeps it must release it around the library's work.
enum class Gil : std::uint8_t { released, kept };

template <Gil gil, class Function, class... Arguments>
auto invoke(const Function& function, Arguments&&... arguments) {
    if constexpr (gil == Gil::kept) {
        return function(std::forward<Arguments>(arguments)...);
    } else {
        const nb::gil_scoped_release released;
        return function(std::forward<Arguments>(arguments)...);
    }
}

/// The names of a function's parameters, for error messages.
using ParameterNames = std::array<const char*, 16>;

template <Gil gil, class Function, class R, class... P, std::size_t... i>
auto wrap(const Function& function, R (Function::*)(P...) const, const ParameterNames& names,
          std::index_sequence<i...>) {
    static_assert(sizeof...(P) <= ParameterNames().size());
    return [=](typename Parameter<P>::Type... given) {
        const Call call;
        if constexpr (std::is_void_v<R>) {
            invoke<gil>(function, Parameter<P>::take(given, names[i])...);
        } else {
            return Made<Bound<R>>{nb::cast(Bound<R>(invoke<gil>(function, Parameter<P>::take(given, names[i])...)))};
        }
    };
}

template <class Function, class R, class... P>
std::index_sequence_for<P...> parameter_numbers(R (Function::*)(P...) const);

/// Any function, or member of `Self`, as a lambda.
template <class Self, class Function>
requires std::is_class_v<Function>
auto as_lambda(Function function) { return function; }

template <class Self, class R, class... P>
auto as_lambda(R (*function)(P...)) {
    return [function](P... arguments) { return function(std::forward<P>(arguments)...); };
}

template <class Self, class C, class R, class... P>
auto as_lambda(R (C::*method)(P...)) {
    return [method](Self& self, P... arguments) { return (self.*method)(std::forward<P>(arguments)...); };
}

template <class Self, class C, class R, class... P>
auto as_lambda(R (C::*method)(P...) const) {
    return [method](Self& self, P... arguments) { return (self.*method)(std::forward<P>(arguments)...); };
}

template <Gil gil, class Self, class Function>
auto wrap(const Function& function, const ParameterNames& names) {
    using Lambda = decltype(as_lambda<Self>(function));
    return wrap<gil>(as_lambda<Self>(function), &Lambda::operator(), names,
                     decltype(parameter_numbers(&Lambda::operator()))());
}

/// The names among nanobind's annotations, placed from `first` on.
template <class... Extra>
ParameterNames names_in(std::size_t first, const Extra&... extras) {
    ParameterNames names{};
    [[maybe_unused]] const auto add = [&](const auto& extra) {
        if constexpr (requires { extra.name_; }) names.at(first++) = extra.name_;
    };
    (add(extras), ...);
    return names;
}

template <Gil gil = Gil::released, class Function, class... Extra>
void def(nb::module_& module, const char* name, Function function, const Extra&... extras) {
    module.def(name, wrap<gil, void>(function, names_in(0, extras...)), extras...);
}

/// Makes an array read-only. A property's array is a copy, so writing to it would be lost without a word.
void freeze(nb::handle value);

template <class Self, class... Base>
class Class {
public:
    template <class... Extra>
    Class(nb::module_& module, const char* name, const Extra&... extras)
        : class_(module, name, nb::is_weak_referenceable(), extras...) {}

    template <Gil gil = Gil::released, class Function, class... Extra>
    Class& def(const char* name, Function function, const Extra&... extras) {
        class_.def(name, wrap<gil, Self>(function, names_in(1, extras...)), extras...);
        return *this;
    }

    template <class Function, class... Extra>
    Class& def_static(const char* name, Function function, const Extra&... extras) {
        class_.def_static(name, wrap<Gil::released, void>(function, names_in(0, extras...)), extras...);
        return *this;
    }

    /// A read-only property.
    template <Gil gil = Gil::released, class Get>
    Class& property(const char* name, Get get, const char* doc) {
        class_.def_prop_ro(name, getter<gil>(get), doc);
        return *this;
    }

    template <class Get, class Set>
    Class& property(const char* name, Get get, Set set, const char* doc) {
        class_.def_prop_rw(name, getter<Gil::released>(get), wrap<Gil::released, Self>(set, {nullptr, name}), doc,
                           nb::name(name));
        return *this;
    }

    /// A property for one field of a struct that is got whole, such as `View::look`. Setting it is one step, so threads
    /// that set different fields keep each other's.
    template <class Handle, class Whole, class Field>
    Class& part(Whole (Handle::*get)() const, const char* name, Field Whole::*field, const char* doc) {
        return property(
            name, [=](const Self& self) { return (self.*get)().*field; },
            [=](Self& self, const Field& value) { detail::update(self, [&](Whole& whole) { whole.*field = value; }); },
            doc);
    }

    /// A property that is one of `words`, which must outlive the class. `get` and `set` deal in a word's index.
    Class& choice(const char* name, const std::vector<std::string>& words,
                  const std::function<std::size_t(const Self&)>& get,
                  const std::function<void(Self&, std::size_t)>& set, const char* doc) {
        const auto get_word = [&words, get](const Self& self) { return words.at(get(self)); };
        const auto set_word = [&words, name, set](Self& self, nb::handle word) {
            const Call call;
            invoke<Gil::released>(set, self, index_of_name(word, name, {words.begin(), words.end()}));
        };
        std::string type;
        for (const std::string& word : words) type += (type.empty() ? "typing.Literal[\"" : "\", \"") + word;
        type += "\"]";
        const std::string start = std::string("def ") + name;
        const std::string getter_signature = start + "(self) -> " + type;
        const std::string setter_signature = start + "(self, arg: " + type + ", /) -> None";
        class_.def_prop_rw(name, wrap<Gil::released, Self>(get_word, {}), set_word, doc,
                           nb::for_getter(nb::sig(getter_signature.c_str())),
                           nb::for_setter(nb::sig(setter_signature.c_str())));
        return *this;
    }

    /// `repr`, from the function of this name in `_display.py`.
    Class& described_by(const char* function) {
        class_.def("__repr__", [function](nb::handle self) { return nb::str(helper("_display", function)(self)); });
        return *this;
    }

    /// A read-only property for a data member.
    template <class T, class C>
    Class& field(const char* name, T C::*member, const char* doc) {
        class_.def_prop_ro(name, wrap<Gil::kept, Self>([member](const Self& self) { return self.*member; }, {}), doc);
        return *this;
    }

    /// `==`, and a hash of `key`, which must never change.
    template <class Key>
    Class& comparable(Key key) {
        class_.def(
            "__eq__",
            [](const Self& self, nb::handle other) {
                return nb::isinstance<Self>(other) && self == nb::cast<const Self&>(other);
            },
            nb::arg().none(), nb::sig("def __eq__(self, other: object, /) -> bool"));
        return def<Gil::kept>("__hash__", [key](const Self& self) {
            const auto value = std::invoke(key, self);
            return std::hash<std::remove_const_t<decltype(value)>>()(value);
        });
    }

private:
    template <Gil gil, class Get>
    static auto getter(Get get) {
        return [wrapped = wrap<gil, Self>(get, {})](Self& self) {
            auto made = wrapped(self);
            freeze(made.object);
            return made;
        };
    }

    nb::class_<Self, Base...> class_;
};

void bind_structures(nb::module_& module);
void bind_scene(nb::module_& module);
void bind_lights(nb::module_& module, Class<Scene>& scene);
void bind_volumes(Class<Structure>& structure);
void bind_volumes(Class<Scene>& scene);
void bind_pose(Class<Structure>& structure);
void bind_motion(Class<Group>& group);
void bind_animations(nb::module_& module, Class<Scene>& scene);
void bind_view(nb::module_& module);
void bind_viewer(nb::module_& module);

/// The Python object for a viewer that C++ has made.
[[nodiscard]] nb::object adopt(const Viewer& viewer);

/// The one Python object of a view's selection.
[[nodiscard]] nb::typed<nb::object, Owner<Selection>> selection_of(Owner<View>& view);

}  // namespace pickscope::python
