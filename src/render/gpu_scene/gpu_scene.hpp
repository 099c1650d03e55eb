/// The copy of a scene on one device, and how it is kept up to date.
///
/// Each update lays out the parts that are new (layout.hpp), converts their arrays (packing.hpp, material.hpp), uploads
/// those that the device lacks (store.hpp), and lists what is to be drawn (draw_list.hpp).
#pragma once

#include <mutex>
#include <pickscope/error.hpp>
#include <unordered_map>

#include "gpu/staging.hpp"
#include "render/deform/deform.hpp"
#include "render/gpu_scene/draw_list.hpp"
#include "render/gpu_scene/material.hpp"

namespace pickscope::render {

/// A scene's copy on one device, shared by all that draw it. Hold `mutex` from `update` until the commands that read it
/// are submitted: the queue then orders them before whatever a later update overwrites.
class GpuScene {
public:
    /// The one that a scene has on a device. It is made at first use, and lives as long as the scene.
    static std::shared_ptr<GpuScene> of(const Scene& scene, gpu::Device& device);

    explicit GpuScene(gpu::Device& device) : device_(device) {}
    GpuScene(const GpuScene&) = delete;
    GpuScene& operator=(const GpuScene&) = delete;
    ~GpuScene() { device_.staging().clear(); }

    std::mutex mutex;

    /// Uploads what the scene shows and the device lacks, and returns the draws. It does nothing if nothing changed.
    const Shared<DrawList>& update(const Scene& scene);

    /// Lets `add` put further arrays in the store, and uploads them. Bind again afterwards.
    void extend(const std::function<void(Store&)>& add);

    /// Binds the pools, the images, and the tables of clusters and materials.
    void bind(gpu::Commands& commands) const;

    [[nodiscard]] std::uint64_t uploaded_bytes() const { return uploaded_bytes_; }

private:
    /// The arrays of one part on the device. Its instances share them.
    struct DevicePart {
        Layout at_rest;
        Layout layout;  ///< As it is drawn: in its pose, if it has one.
        ResidentPtr primitives;
        ResidentPtr positions;
        ResidentPtr radii;
        ResidentPtr bounds;
        PartMaterial material;
    };

    struct DeviceStructure {
        Shared<scene::StructureState> state;  ///< Null if its arrays are not on the device.
        std::vector<DevicePart> parts;        ///< In the order of its state's.
        std::uint64_t last_seen = 0;          ///< The last update in which the scene had it.
        bool shown = false;

        /// Lets go of its arrays on the device, and keeps the layouts, which take longer to make than to upload.
        void evict();
    };

    /// The whole of an update.
    void rebuild(const Shared<scene::Snapshot>& snapshot);

    /// Notes which structures are shown, and frees the arrays of those that the scene no longer has.
    void track_structures(const scene::Snapshot& snapshot);

    /// Gives a structure the arrays for its present state, and keeps those that still hold.
    void refresh(DeviceStructure& structure, const Shared<scene::StructureState>& state, Deformer& deformer);
    void pack_part(DevicePart& made, const scene::StructureState& state, const scene::Part& part, Deformer& deformer);

    /// Appends the draws of one kind of primitive, and a material for each of their parts.
    void add_draws(DrawList& list, uint kind, std::vector<MaterialData>& materials);

    /// Uploads the materials, and the table that gives the draw of each cluster.
    void upload_tables(const DrawList& list, const std::vector<MaterialData>& materials, bool geometry_changed);

    /// Sends the new arrays, and returns whether any was geometry.
    bool flush();

    /// Whether an update that failed might succeed with empty pools.
    [[nodiscard]] bool may_fit_in_empty_pools(const Error& error) const;

    /// Lets go of everything on the device.
    void clear();

    /// Runs a step. If that throws, what the pools hold is unknown, so it calls `clear` before passing the error on.
    void clear_on_failure(const std::function<void()>& step);

    gpu::Device& device_;
    std::shared_ptr<Store> store_;
    std::unordered_map<std::uint64_t, DeviceStructure> structures_;  ///< By serial.
    Shared<DrawList> list_;
    ResidentPtr environment_;
    gpu::BufferPtr clusters_;
    gpu::BufferPtr materials_;
    Deformer::Buffers poses_;
    std::uint64_t updates_ = 0;
    std::atomic<std::uint64_t> uploaded_bytes_ = 0;
};

}  // namespace pickscope::render
