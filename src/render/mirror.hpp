#pragma once

#include <mutex>
#include <unordered_map>

#include "render/deform/deform.hpp"
#include "render/draw_list.hpp"
#include "render/material.hpp"

namespace pickscope::render {

/// A scene's copy on one device, shared by its views. Hold `mutex` from `update` until the commands that read it are
/// submitted: the queue then orders them before whatever a later update overwrites.
class Mirror {
public:
    /// The one that belongs to a scene.
    static std::shared_ptr<Mirror> of(const Scene& scene, gpu::Device& device);

    explicit Mirror(gpu::Device& device) : device_(device) {}

    std::mutex mutex;

    /// Uploads what the scene shows and the device lacks.
    const Shared<DrawList>& update(const Scene& scene);

    /// Lets `add` put further arrays in the store, and uploads them. Bind again afterwards.
    void extend(const std::function<void(Store&)>& add);

    /// Binds the pools, and the tables of clusters and materials.
    void bind(gpu::Commands& commands) const;

    [[nodiscard]] std::uint64_t uploaded_bytes() const { return uploaded_bytes_; }

private:
    struct DevicePart {
        Shared<geometry::Indices> order;
        ResidentPtr primitives;
        ResidentPtr positions;
        ResidentPtr radii;
        ResidentPtr bounds;
        Material material;
    };

    struct DeviceStructure {
        Shared<scene::StructureState> state;
        std::vector<DevicePart> parts;
        std::uint64_t last_seen = 0;
    };

    void rebuild(const Shared<scene::Snapshot>& snapshot);
    void refresh(DeviceStructure& structure, const Shared<scene::StructureState>& state, Deformer& deformer);
    void add_draws(DrawList& list, uint kind, std::vector<MaterialData>& materials);
    void upload_tables(const DrawList& list, const std::vector<MaterialData>& materials, bool geometry_changed);

    /// Sends the new arrays, and returns whether any was geometry.
    bool flush();

    /// Runs a step, and forgets everything if it fails half done.
    void guarded(const std::function<void()>& step);

    gpu::Device& device_;
    std::shared_ptr<Store> store_;
    std::unordered_map<std::uint64_t, DeviceStructure> structures_;  ///< By serial.
    Shared<DrawList> list_;
    ResidentPtr environment_;
    gpu::BufferPtr clusters_;
    gpu::BufferPtr materials_;
    gpu::BufferPtr poses_;
    std::uint64_t updates_ = 0;
    std::atomic<std::uint64_t> uploaded_bytes_ = 0;
};

}  // namespace pickscope::render
