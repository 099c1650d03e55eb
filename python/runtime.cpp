#include "runtime.hpp"

#include <atomic>
#include <chrono>
#include <cstring>
#include <pickscope/detail/process.hpp>
#include <string>
#include <thread>

namespace pickscope::python {
namespace {

std::atomic<int> calls = 0;
thread_local int own_calls = 0;
std::atomic<std::thread::id> exiting_thread;
std::atomic<bool> calls_are_watched = false;
std::atomic<bool> device_used = false;
std::atomic<bool> device_inherited = false;

void after_fork_in_child() {
    calls = own_calls;
    calls_are_watched = false;
    device_inherited = device_used.load();
}

/// A callback that never returns must not keep the process alive, so the wait has an end.
void wait_for_calls() {
    using namespace std::chrono_literals;
    exiting_thread = std::this_thread::get_id();
    const nb::gil_scoped_release released;
    const auto deadline = std::chrono::steady_clock::now() + 30s;
    while (calls > own_calls && std::chrono::steady_clock::now() < deadline) std::this_thread::sleep_for(1ms);
}

/// The driver's exit handler wakes its threads, and in a fork may wait for ever for them.
void skip_inherited_exit_handlers() {
    if (device_inherited) pickscope::detail::skip_exit_handlers();
}

void leave_if_exiting() {
    const std::thread::id exiting = exiting_thread;
    if (exiting == std::thread::id() || exiting == std::this_thread::get_id()) return;
    PyErr_SetNone(PyExc_SystemExit);
    throw nb::python_error();
}

void report_call() noexcept {
    if (exiting_thread != std::thread::id()) return;
    const nb::error_scope pending;
    try {
        helper("_front", "runner").attr("after_call")();
    } catch (nb::python_error& error) {
        // Ctrl-C was meant for the program, so it is raised again there.
        if (error.matches(PyExc_KeyboardInterrupt)) return PyErr_SetInterrupt();
        error.discard_as_unraisable("waking a viewer");
    }
}

void translate(const std::exception_ptr& thrown, void*) {
    try {
        std::rethrow_exception(thrown);
    } catch (const Error& error) {
        const nb::object type = helper("_errors", "BY_CODE")[static_cast<int>(error.code())];
        const auto size = static_cast<Py_ssize_t>(std::strlen(error.what()));
        PyErr_SetObject(type.ptr(), nb::steal(PyUnicode_DecodeUTF8(error.what(), size, "replace")).ptr());
    }
}

}  // namespace

void start_runtime() {
    nb::register_exception_translator(translate);
    pickscope::detail::on_fork(after_fork_in_child);
    const nb::object at_exit = nb::module_::import_("atexit").attr("register");
    at_exit(nb::cpp_function(skip_inherited_exit_handlers));
    at_exit(nb::cpp_function(wait_for_calls));

    // Daemon threads and notebooks hold objects past the end, which is no fault of the user's. The tests look for
    // real leaks with weak references.
    nb::set_leak_warnings(false);
}

nb::object helper(const char* module, const char* name) {
    // Looked up once, because callbacks still run at exit when nothing can be imported any more.
    static const nb::handle package = nb::module_::import_("pickscope").release();
    return package.attr(module).attr(name);
}

Call::Call() {
    leave_if_exiting();
    ++calls;
    ++own_calls;
}

Call::~Call() {
    if (calls_are_watched) report_call();
    --own_calls;
    --calls;
}

void watch_calls(bool on) { calls_are_watched = on; }

void use_device() {
    if (device_inherited) {
        throw Error(ErrorCode::no_device,
                    "This process was forked after its parent had used the Vulkan device, which does not survive a "
                    "fork. Start workers with multiprocessing's \"spawn\" or \"forkserver\" method, or before the "
                    "first render or pick.");
    }
    device_used = true;
}

bool device_is_inherited() { return device_inherited; }

Callback::Callback(nb::handle belongings, nb::handle key)
    : link_(belongings.attr("link")(key).release().ptr(), [](PyObject* link) {
          if (const nb::detail::cleanup_guard guard{}) Py_DECREF(link);
      }) {}

void Callback::call(const std::function<nb::object()>& argument) const {
    const nb::detail::cleanup_guard guard;
    if (!guard) return;
    const nb::error_scope pending;  // A view may be destroyed while an exception passes.
    nb::handle(link_.get())(argument());
}

void check_signals() {
    const nb::gil_scoped_acquire gil;
    leave_if_exiting();
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

Progress progress_to(nb::handle function) {
    return [function](double share) {
        const nb::gil_scoped_acquire gil;
        check_signals();
        return function.is_none() || function(share).ptr() != Py_False;
    };
}

}  // namespace pickscope::python
