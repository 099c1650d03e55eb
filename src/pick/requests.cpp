// Starts asynchronous picks, turns each into a hit when its result is first asked for, and delivers their callbacks.
#include "pick/requests.hpp"

#include <utility>

#include "scene/access.hpp"

namespace pickscope {

bool PickRequest::ready() const {
    const std::lock_guard lock(node_->mutex);
    return !node_->pending || node_->pending->commands->done();
}

std::optional<Hit> PickRequest::result() const {
    std::unique_lock lock(node_->mutex);
    if (const auto pending = node_->pending) {
        lock.unlock();
        pending->commands->wait();
        std::optional<Hit> answer = pick::hit_in(pending->frame, pending->patch, pending->pixel, pending->options);
        lock.lock();
        node_->answer = std::move(answer);
        node_->pending.reset();
    }
    return node_->answer;
}

namespace pick {
namespace {

using RequestNode = detail::Access::Node<PickRequest>;

}  // namespace

void ReadbackRing::make_room(gpu::Device& device, std::size_t samples) {
    constexpr std::size_t usual_samples = 8192;
    const auto capacity = [](const gpu::BufferPtr& buffer) { return buffer->size() / sizeof(render::Visible); };
    if (!buffers_.empty() && used_ + samples <= capacity(buffers_.back())) return;

    gpu::BufferPtr next;
    // One that is still held is left to its holders, so a request that is never read does not block the ring.
    while (!buffers_.empty() && !next && (buffers_.front().use_count() == 1 || buffers_.size() > 8)) {
        if (buffers_.front().use_count() == 1 && capacity(buffers_.front()) >= samples) next = buffers_.front();
        buffers_.pop_front();
    }
    const std::size_t bytes = std::max(usual_samples, 8 * samples) * sizeof(render::Visible);
    buffers_.push_back(next ? next : gpu::Buffer::make(device, bytes, gpu::Memory::readback));
    used_ = 0;
}

PickRequest ReadbackRing::ask(render::Job& job, Gatherer& gatherer, const gpu::BufferPtr& visibility, Pixel pixel,
                              const PickOptions& options) {
    const render::Window window = Patch::around(pixel, options.radius);
    make_room(job.device(), render::area_of(window));
    const gpu::BufferPtr& buffer = buffers_.back();
    const std::size_t first = std::exchange(used_, used_ + render::area_of(window));
    gatherer.record(job, visibility, {&pixel, 1}, options.radius, buffer, first);

    auto node = std::make_shared<RequestNode>();
    node->pending = std::make_shared<RequestNode::Pending>(RequestNode::Pending{
        job.frame(), pixel, options, job.submit(), buffer, {buffer->data<render::Visible>() + first, window}});
    return detail::Access::wrap<PickRequest>(std::move(node));
}

PickRequest answered(std::optional<Hit> answer) {
    auto node = std::make_shared<RequestNode>();
    node->answer = std::move(answer);
    return detail::Access::wrap<PickRequest>(std::move(node));
}

void RequestQueue::Entry::deliver() const {
    if (!callback) return;
    std::optional<Hit> answer;
    try {
        answer = request.result();
    } catch (...) {
        callback(std::nullopt);
        throw;
    }
    callback(answer);
}

RequestQueue::~RequestQueue() {
    for (const Entry& entry : entries_) {
        try {
            entry.deliver();
        } catch (...) {
            continue;
        }
    }
}

void RequestQueue::add(const PickRequest& request, PickCallback callback) {
    const std::lock_guard lock(mutex_);
    // A program that reads its requests itself need never poll.
    while (!entries_.empty() && !entries_.front().callback && entries_.front().request.ready()) entries_.pop_front();
    entries_.push_back({request, std::move(callback)});
}

std::size_t RequestQueue::poll() {
    std::unique_lock lock(mutex_);
    // A callback may ask again; its request waits for the next poll.
    for (std::size_t left = entries_.size(); left > 0 && !entries_.empty() && entries_.front().request.ready();
         --left) {
        {
            const Entry entry = std::move(entries_.front());
            entries_.pop_front();
            lock.unlock();
            entry.deliver();
        }
        lock.lock();
    }
    return entries_.size();
}

}  // namespace pick
}  // namespace pickscope
