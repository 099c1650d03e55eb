/// How the library and the interpreter share a process: the GIL, callbacks, errors, forks and exit.
///
/// The GIL is released around every call into the library, and the library holds no mutex while it runs a callback,
/// so the two cannot deadlock. C++ never owns a Python callback: the Python object of the view, viewer or selection
/// does, where the garbage collector sees it.
#pragma once

#include <nanobind/nanobind.h>

#include <functional>
#include <memory>
#include <new>
#include <pickscope/pickscope.hpp>
#include <string>

namespace pickscope::python {

namespace nb = nanobind;

/// Installs the hooks for errors, forks and exit.
void start_runtime();

/// A name from the package's Python half, such as ("_arrays", "table").
[[nodiscard]] nb::object helper(const char* module, const char* name);

/// Marks a call from Python as under way. The interpreter waits for such calls before it shuts down, since it would
/// kill a daemon thread in the middle of C++ frames. From then on, a call on another thread raises `SystemExit`.
class Call {
public:
    Call();
    ~Call();
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;
};

/// While it is on, the end of each `Call` runs `after_call` in `_front/runner.py`. That is how a viewer that sleeps in
/// a notebook, a server or Qt learns that the program may have changed what it shows.
void watch_calls(bool on);

/// Call it before work on the device. A driver's threads do not survive a fork, so where the device was opened before
/// one it throws, instead of letting the work hang.
void use_device();

/// Whether this process is a fork of one that had used the device.
[[nodiscard]] bool device_is_inherited();

/// A library handle with the Python objects that belong to it. Each view, viewer and selection has only one.
template <class Handle>
struct Owner : Handle {
    explicit Owner(const Handle& handle) : Handle(handle) {}
    Owner(Owner&&) noexcept = default;

    ~Owner() {
        // Freeing what is on the parent's device would wait for threads that this process does not have.
        if (device_is_inherited()) new (std::nothrow) Handle(*this);
    }

    /// The object's `Belongings`. It needs the GIL.
    [[nodiscard]] nb::handle belongings() {
        if (!kept.is_valid()) {
            nb::object made = helper("_callbacks", "Belongings")();
            if (!kept.is_valid()) kept = std::move(made);  // Another thread may have run meanwhile.
        }
        return kept;
    }

    [[nodiscard]] static nb::type_slots slots() {
        static PyType_Slot table[] = {{Py_tp_traverse, reinterpret_cast<void*>(&traverse)}, {0, nullptr}};
        return {table};
    }

    nb::object kept;

private:
    static int traverse(PyObject* self, visitproc visit, void* arg) {
        Py_VISIT(Py_TYPE(self));
        if (nb::inst_ready(self)) Py_VISIT(nb::inst_ptr<Owner>(self)->kept.ptr());
        return 0;
    }
};

/// A weak link to a callback in some `Belongings`. It may be copied, called and destroyed without the GIL.
class Callback {
public:
    Callback(nb::handle belongings, nb::handle key);

    /// Calls it with what `argument` makes, unless its owner is gone.
    void call(const std::function<nb::object()>& argument) const;

    template <class Argument>
    void operator()(const Argument& argument) const {
        call([&] { return nb::cast(argument, nb::rv_policy::copy); });
    }

    /// A selection has one Python object, which `passing` in `_callbacks.py` supplies.
    void operator()(const Selection&) const {
        call([] { return nb::none(); });
    }

private:
    std::shared_ptr<PyObject> link_;
};

/// Calls `set` with a link to `function`, or with nothing for None. Once that has succeeded, `owner` keeps `function`
/// under `key`, in place of the one before.
template <class Argument, class Handle, class Set>
void set_callback(Owner<Handle>& owner, const std::string& key, nb::handle function, const Set& set) {
    const nb::str name(key.data(), key.size());
    std::function<void(Argument)> link;
    if (!function.is_none()) link = Callback(owner.belongings(), name);
    set(link);
    owner.belongings().attr("keep")(name, function);
}

/// Raises what Ctrl-C or another signal has left pending. It takes the GIL.
void check_signals();

/// Progress that lets Ctrl-C through, and tells `function` unless that is None. Only False from it cancels.
[[nodiscard]] Progress progress_to(nb::handle function);

}  // namespace pickscope::python
