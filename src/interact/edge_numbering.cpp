#include "interact/edge_numbering.hpp"

#include "scene/snapshot.hpp"
#include "scene/structures/lazy_edges.hpp"

namespace pickscope::interact {
namespace {

/// A mesh with fewer corners is numbered in about a millisecond.
constexpr std::size_t many_corners = 100'000;

}  // namespace

void EdgeNumbering::update(const Scene& scene) {
    if (revision_ == scene.revision() || busy()) return;
    const auto snapshot = scene::snapshot(scene);
    revision_ = snapshot->revision;

    // The links are weak, so that a mesh which is removed before its turn is freed.
    std::vector<std::weak_ptr<const scene::LazyEdges>> meshes;
    for (const auto& [state, shown] : snapshot->structures) {
        if (!shown || !state->pickable || !state->lazy_edges || state->lazy_edges->numbered()) continue;
        if (state->polygons->vertices.size() >= many_corners) meshes.emplace_back(state->lazy_edges);
    }
    if (meshes.empty()) return;

    // It takes none of the scene's locks. If it runs out of memory, the first pick tries again, and reports that.
    work_ = std::async(std::launch::async, [this, meshes = std::move(meshes)] {
        for (const auto& link : meshes) {
            if (const auto mesh = link.lock(); mesh && !stopped_) static_cast<void>(mesh->edges());
        }
    });
}

bool EdgeNumbering::busy() const {
    return work_.valid() && work_.wait_for(std::chrono::seconds(0)) != std::future_status::ready;
}

}  // namespace pickscope::interact
