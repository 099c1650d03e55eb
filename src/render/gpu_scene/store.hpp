/// A cache of arrays on the device, keyed by the scene arrays that they were made from.
///
/// It has two pools: one for geometry, which decides what is visible, and one for the data that shading reads.
/// Beside them are the images that the hardware samples.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <mutex>
#include <pickscope/types.hpp>
#include <tuple>

#include "render/gpu_scene/pool.hpp"
#include "render/gpu_scene/sampled_images.hpp"

namespace pickscope::render {

class Store;

/// An array that is resident on the device. Its room in the pool is freed when the last pointer to it goes.
class Resident {
public:
    Resident() = default;
    Resident(const Resident&) = delete;
    Resident& operator=(const Resident&) = delete;
    ~Resident();

    /// Where it starts in its pool, counted in quads of 16 bytes or in words of 4.
    [[nodiscard]] std::uint32_t quad() const { return range_.start; }
    [[nodiscard]] std::uint32_t word() const { return 4 * range_.start; }

private:
    friend class Store;
    using Key = std::tuple<const void*, const void*, const char*, Vec2>;  ///< A recipe's sources, name and settings.

    std::shared_ptr<Store> store_;
    Pool* pool_ = nullptr;
    Pool::Range range_;
    Key key_;
    std::array<std::shared_ptr<const void>, 2> sources_;  ///< Held, so that their addresses are not used again.
};

using ResidentPtr = std::shared_ptr<const Resident>;

/// The arrays that shaders read, each uploaded once however many parts use it. Scene arrays never change, so their
/// addresses say whether an upload is needed. After a failure its content is unknown, and it must be replaced.
class Store : public std::enable_shared_from_this<Store> {
public:
    /// What identifies an array, and its size. It is made from up to two scene arrays.
    struct Recipe {
        const char* name;  ///< A literal, whose address tells this way of packing from the others.
        std::array<std::shared_ptr<const void>, 2> sources;
        Vec2 settings{};        ///< Whatever else the content depends on.
        bool geometry = false;  ///< Whether it goes in the geometry pool, and not the data pool.
        std::size_t count = 0;  ///< Of items.
        std::size_t item_bytes = 4;
    };

    explicit Store(gpu::Device& device) : geometry_(device), data_(device), images_(device) {}

    /// The array for a recipe. Only if the store lacks it is `prepare` called, for the function that will write its
    /// items. Hold the result until after the next `flush`.
    ResidentPtr get(const Recipe& recipe, const std::function<Pool::Fill()>& prepare);

    struct Flushed {
        std::size_t geometry_bytes = 0;
        std::size_t data_bytes = 0;
    };

    /// Submits the uploads of the new arrays. It may replace the buffers.
    Flushed flush();

    /// Whether a pool has less than a quarter of its greatest size left.
    [[nodiscard]] bool is_crowded() const;

    [[nodiscard]] const gpu::BufferPtr& geometry() const { return geometry_.buffer(); }
    [[nodiscard]] const gpu::BufferPtr& data() const { return data_.buffer(); }
    [[nodiscard]] SampledImages& images() { return images_; }

private:
    friend class Resident;

    mutable std::mutex mutex_;  ///< A resident may be let go on any thread.
    Pool geometry_;
    Pool data_;
    SampledImages images_;
    std::map<Resident::Key, std::weak_ptr<const Resident>> residents_;
};

}  // namespace pickscope::render
