/// What happens when the process exits. By then the loader, the layers and the driver may have destroyed their own
/// state, so nothing here, and no destructor that runs afterwards, calls Vulkan.
#pragma once

#include <atomic>
#include <cstdint>

namespace pickscope::gpu {

/// Whether the exit handlers are running.
bool process_is_exiting();

/// Calls a Vulkan function that frees something, unless the process is exiting and the system is about to.
template <class Function, class Owner, class Handle>
void destroy(Function function, Owner owner, Handle handle) {
    if (!process_is_exiting()) function(owner, handle, nullptr);
}

/// How far a device has got, in a form that can be read without Vulkan.
struct Progress {
    std::atomic<std::uint32_t> submitted = 0;          ///< The number of the latest submission.
    const volatile std::uint32_t* finished = nullptr;  ///< Host memory, to which each submission writes its number.
    std::atomic<bool> lost = false;
};

/// Call it for each device that is opened. `progress` must live as long as the process. If it has a `finished`, exit
/// waits for that device's work: a software driver's threads must not be running while its libraries are torn down.
void watch_at_exit(const Progress& progress);

/// Makes the end of this thread wait likewise. If it is the thread that exits, that comes before every exit handler.
/// Ours alone would be too late: lavapipe compiles shaders while it draws, and its LLVM then adds handlers of its own.
void watch_this_thread() noexcept;

}  // namespace pickscope::gpu
