#pragma once

#include <atomic>
#include <future>
#include <pickscope/scene.hpp>

namespace pickscope::interact {

/// Numbers the edges of a scene's large meshes in the background, which the first pick on each would otherwise wait
/// for.
class EdgeNumbering {
public:
    /// It waits for the mesh that is being numbered, and leaves the others.
    ~EdgeNumbering() { stopped_ = true; }

    /// Starts on the meshes that can be picked and are not numbered yet, unless it is busy.
    void update(const Scene& scene);

    [[nodiscard]] bool busy() const;

private:
    std::optional<std::uint64_t> revision_;  ///< Of the scene, when it was last searched for meshes.
    std::atomic<bool> stopped_ = false;
    std::future<void> work_;  ///< Last, since destroying it waits for the thread.
};

}  // namespace pickscope::interact
