#pragma once

#include <mutex>
#include <pickscope/error.hpp>
#include <unordered_map>

#include "render/deform/deform.hpp"
#include "render/gpu_scene/draw_list.hpp"
#include "render/gpu_scene/material.hpp"

namespace pickscope::render {

/// A scene's copy on one device, shared by its views. Hold `mutex` from `update` until the commands that read it are
/// submitted: the queue then orders them before whatever a later update overwrites.
class GpuScene {
public:
    /// The one that belongs to a scene.
    static std::shared_ptr<GpuScene> of(const Scene& scene, gpu::Device& device);

    explicit GpuScene(gpu::Device& device) : device_(device) {}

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
        Layout at_rest;
        Layout layout;  ///< As it is drawn: in its pose, if it has one.
        ResidentPtr primitives;
        ResidentPtr positions;
        ResidentPtr radii;
        ResidentPtr bounds;
        Material material;
    };

    struct DeviceStructure {
        Shared<scene::StructureState> state;  ///< Null if its arrays are not on the device.
        std::vector<DevicePart> parts;
        std::uint64_t last_seen = 0;
        bool shown = false;

        /// Lets go of its arrays on the device, and keeps the layouts, which take longer to make than to upload.
        void evict();
    };

    void rebuild(const Shared<scene::Snapshot>& snapshot);
    void refresh(DeviceStructure& structure, const Shared<scene::StructureState>& state, Deformer& deformer);
    void pack_part(DevicePart& made, const scene::StructureState& state, const scene::Part& part, Deformer& deformer);
    void add_draws(DrawList& list, uint kind, std::vector<MaterialData>& materials);
    void upload_tables(const DrawList& list, const std::vector<MaterialData>& materials, bool geometry_changed);

    /// Sends the new arrays, and returns whether any was geometry.
    bool flush();

    /// Whether a failure may have come only of what the pools held from earlier updates.
    [[nodiscard]] bool may_fit_afresh(const Error& error) const;

    /// Lets go of everything on the device.
    void clear();

    /// Runs a step, and clears if it fails half done.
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
