#include "ui/painting/scheduler.hpp"

#include <pickscope/error.hpp>

#include "ui/painting/image_output.hpp"

namespace pickscope::ui {
namespace {

using interact::now;

constexpr double rest_seconds = 0.15;  ///< With no change for so long, the picture starts to improve.

Look draft_look(Look look) {
    look.occlusion = 0;
    look.samples = 1;
    look.edge_filter = false;
    look.transparency = Transparency::single;
    if (look.ground != Ground::tile) look.ground = look.ground == Ground::reflection ? Ground::tile : Ground::none;
    return look;
}

}  // namespace

FrameScheduler::FrameScheduler(interact::Context& context, Output& output) : context_(context), output_(output) {
    connect();
}

void FrameScheduler::connect() {
    device_ = nullptr;
    gpu::Device& device = gpu::Device::get();
    output_.connect(device);
    device_ = &device;
    context_.report.device = device.adapter().info.name;
}

FrameScheduler::Content FrameScheduler::content() const {
    const View& view = context_.view;
    return {context_.scene.revision(), view.viewpoint(), view.look(), view.timing()};
}

FrameScheduler::Highlights FrameScheduler::highlights() const {
    return {context_.selection.revision(), context_.view.hovered()};
}

bool FrameScheduler::stale() const { return shown_ != content() || shown_highlights_ != highlights(); }

int FrameScheduler::quick_level() const {
    std::size_t level = 0;
    for (; level + 1 < costs_.size() && costs_[level].seconds() > context_.state.slow_frame; ++level) {
        // Fewer pixels are no help where the geometry takes the time.
        if (level > 0 && costs_[level + 1].seconds() > 0.8 * costs_[level].seconds()) break;
    }
    return static_cast<int>(level);
}

view::Picture FrameScheduler::draw(const Content& content, int level) {
    if (failed_ == content) return {};
    if (level > 0) {
        if (!draft_) draft_.emplace(context_.scene);
        const Viewpoint& full = content.viewpoint;
        draft_->set_viewpoint({"", full.camera, (full.width + level - 1) / level, (full.height + level - 1) / level});
        draft_->set_look(draft_look(content.look));
        draft_->set_timing(content.timing);
        if (const std::uint64_t revision = context_.selection.revision(); revision != draft_selection_) {
            draft_->selection().set(context_.selection);
            draft_selection_ = revision;
        }
    }
    try {
        view::Picture picture = view::draw_picture(level > 0 ? *draft_ : context_.view);
        if (picture.device != device_) connect();
        if (picture.device == device_) return picture;
        throw Error(ErrorCode::no_device, "The view draws on another device than the viewer.");
    } catch (const Error& error) {
        // The panels still work, so the user can hide what is too large. A lost device is opened afresh.
        if (device_ == nullptr) throw;
        context_.state.messages.add(error.what(), Severity::error);
        if (error.code() != ErrorCode::device_lost) failed_ = content;
        return {};
    }
}

bool FrameScheduler::present(const Layers& layers) {
    try {
        return output_.present(layers, {context_.view.width(), context_.view.height()});
    } catch (const Error& error) {
        if (error.code() != ErrorCode::device_lost) throw;
        context_.state.messages.add(error.what(), Severity::error);
        return false;
    }
}

bool FrameScheduler::update(const DrawList& draw_list) {
    const Content wanted = content();
    const Highlights marked = highlights();
    const double start = now();

    // A frame is needed for new content, a better picture of the same, new highlights or new panels.
    const bool changed = shown_ != wanted;
    const bool improve = improvable() && start - changed_at_ > rest_seconds;
    if (!changed && !improve && marked == shown_highlights_ && draw_list.hash == shown_draw_list_ && !invalid_) {
        return false;
    }

    if (device_ == nullptr || device_->lost()) connect();

    // Only what the user is moving is a draft. New highlights or panels keep the level that is on the screen.
    const int level = changed ? (context_.interacting ? quick_level() : 0) : improve ? 0 : level_;
    const view::Picture picture = draw(wanted, level);
    if (!present({picture, std::max(level, 1), wanted.look.background.a < 1, draw_list})) return false;

    // Note what this level costs.
    if (changed || improve) {
        costs_.at(level).add(now() - start);
        context_.report.milliseconds = 1000 * (now() - start);
        context_.report.passes = (level > 0 && draft_ ? *draft_ : context_.view).timings();
    }
    // A draft with time to spare means that the scene has become lighter, so the level before gets another chance.
    if (level > 1 && costs_.at(level).seconds() > 0 && costs_.at(level).seconds() < context_.state.slow_frame / 4) {
        costs_.at(level - 1) = {};
    }
    if (changed) changed_at_ = now();
    context_.report.draft = level > 0;
    level_ = level;
    settled_ = picture.settled;
    shown_ = wanted;
    shown_highlights_ = marked;
    shown_draw_list_ = draw_list.hash;
    invalid_ = false;
    context_.viewport().history.add(++frames_, wanted.viewpoint);
    return true;
}

Image FrameScheduler::capture(const DrawList& draw_list) {
    if (device_ == nullptr || device_->lost()) connect();
    const Content wanted = content();
    view::Picture picture = draw(wanted, 0);
    // A scene that another thread keeps changing never settles.
    for (int i = 0; i < wanted.look.samples && !picture.settled; ++i) picture = draw(wanted, 0);
    ImageOutput output;
    output.connect(*device_);
    output.present({picture, 1, wanted.look.background.a < 1, draw_list},
                   {wanted.viewpoint.width, wanted.viewpoint.height});
    return *output.image();
}

}  // namespace pickscope::ui
