/// Asynchronous picks: the buffers that their samples are read back into, and the queue of their callbacks.
#pragma once

#include <deque>
#include <mutex>
#include <pickscope/view.hpp>

#include "pick/pixels.hpp"

namespace pickscope {

/// One pick, with all that answering it takes, so that it needs neither its view nor the scene as it is later.
struct PickRequest::Node {
    /// What the answer will be made from.
    struct Pending {
        render::Frame frame;
        Pixel pixel;
        PickOptions options;
        gpu::CommandsPtr commands;
        gpu::BufferPtr buffer;
        pick::Patch patch;  ///< In `buffer`.
    };

    std::mutex mutex;
    std::shared_ptr<const Pending> pending;  ///< Null once there is an answer.
    std::optional<Hit> answer;
};

namespace pick {

/// Readback buffers, handed out piece by piece and used again once no request holds them.
class ReadbackRing {
public:
    /// Starts a pick and returns at once.
    PickRequest ask(render::Job& job, Gatherer& gatherer, const gpu::BufferPtr& visibility, Pixel pixel,
                    const PickOptions& options);

private:
    /// Makes the last buffer one with room for so many samples.
    void make_room(gpu::Device& device, std::size_t samples);

    std::deque<gpu::BufferPtr> buffers_;
    std::size_t used_ = 0;  ///< Samples of the last buffer.
};

/// A request whose answer is already known.
PickRequest answered(std::optional<Hit> answer);

/// The requests of one view whose callbacks are still owed. Callbacks run with no lock held.
class RequestQueue {
public:
    RequestQueue() = default;
    RequestQueue(const RequestQueue&) = delete;
    RequestQueue& operator=(const RequestQueue&) = delete;

    /// Waits for the rest and calls their callbacks, whose exceptions then have nowhere to go.
    ~RequestQueue();

    void add(const PickRequest& request, PickCallback callback);

    /// Calls the callbacks of the requests that are ready, in order, and returns how many requests are left.
    std::size_t poll();

private:
    struct Entry {
        PickRequest request;
        PickCallback callback;

        /// If the device fails, the callback still runs, with a miss, before the error goes on.
        void deliver() const;
    };

    std::mutex mutex_;
    std::deque<Entry> entries_;
};

}  // namespace pick
}  // namespace pickscope
