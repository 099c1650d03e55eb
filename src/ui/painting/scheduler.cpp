#include "viewer/display.hpp"

#include <pickscope/error.hpp>

namespace pickscope::viewer {
namespace {

constexpr double rest = 0.15;  ///< The seconds without a change after which the picture starts to improve.

Look quick(Look look) {
    look.occlusion = 0;
    look.samples = 1;
    look.edge_filter = false;
    look.transparency = Transparency::single;
    if (look.ground != Ground::tile) look.ground = look.ground == Ground::reflection ? Ground::tile : Ground::none;
    return look;
}

}  // namespace

Display::Display(Context& context, Window& window) : context_(context), window_(window) { connect(); }

void Display::connect() {
    presenter_.reset();  // A window can have only one surface.
    presenter_ = std::make_unique<Presenter>(window_.handle(), gpu::Device::get());
    context_.report.device = presenter_->device().adapter().info.name;
}

Display::Content Display::content() const {
    const View& view = context_.view;
    return {context_.scene.revision(), view.viewpoint(), view.look(), view.timing()};
}

Display::Highlights Display::highlights() const { return {context_.selection.revision(), context_.view.hovered()}; }

bool Display::stale() const { return shown_ != content() || shown_highlights_ != highlights(); }

int Display::quick_level() const {
    std::size_t level = 0;
    for (; level + 1 < costs_.size() && costs_[level].seconds() > context_.state.slow_frame; ++level) {
        // Fewer pixels are no help where the geometry takes the time.
        if (level > 0 && costs_[level + 1].seconds() > 0.8 * costs_[level].seconds()) break;
    }
    return static_cast<int>(level);
}

view::Picture Display::draw(const Content& content, int level) {
    if (failed_ == content) return {};
    if (level > 0) {
        if (!draft_) draft_.emplace(context_.scene);
        const Viewpoint& full = content.viewpoint;
        draft_->set_viewpoint({"", full.camera, (full.width + level - 1) / level, (full.height + level - 1) / level});
        draft_->set_look(quick(content.look));
        draft_->set_timing(content.timing);
        if (const std::uint64_t revision = context_.selection.revision(); revision != draft_selection_) {
            draft_->selection().set(context_.selection);
            draft_selection_ = revision;
        }
    }
    try {
        view::Picture picture = view::draw_picture(level > 0 ? *draft_ : context_.view);
        if (picture.device != &presenter_->device()) connect();
        if (picture.device == &presenter_->device()) return picture;
        throw Error(ErrorCode::no_device, "The view draws on another device than the window.");
    } catch (const Error& error) {
        // The panels still work, so the user can hide what is too large. A lost device is opened afresh.
        if (!presenter_) throw;
        context_.state.messages.add(error.what(), Severity::error);
        if (error.code() != ErrorCode::device_lost) failed_ = content;
        return {};
    }
}

bool Display::present(const Layers& layers) {
    try {
        const Pixel size = window_.size();
        const bool fits = size.x == context_.view.width() && size.y == context_.view.height();
        return fits && presenter_->present(layers, size);
    } catch (const Error& error) {
        if (error.code() != ErrorCode::device_lost) throw;
        context_.state.messages.add(error.what(), Severity::error);
        return false;
    }
}

bool Display::update(const Overlay& overlay) {
    const Content wanted = content();
    const Highlights marked = highlights();
    const double start = now();
    const bool changed = shown_ != wanted;
    const bool improve = improvable() && start - changed_at_ > rest;
    if (!changed && !improve && marked == shown_highlights_ && overlay.hash == shown_overlay_ && !window_.damaged) {
        return false;
    }

    if (!presenter_ || presenter_->device().lost()) connect();
    const int level = changed ? (context_.interacting ? quick_level() : 0) : improve ? 0 : level_;
    const view::Picture picture = draw(wanted, level);
    if (!present({picture, std::max(level, 1), wanted.look.background.a < 1, overlay})) return false;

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
    shown_overlay_ = overlay.hash;
    window_.damaged = false;
    ++frames_;
    return true;
}

Image Display::capture(const Overlay& overlay) {
    if (!presenter_ || presenter_->device().lost()) connect();
    const Content wanted = content();
    view::Picture picture = draw(wanted, 0);
    // A scene that another thread keeps changing never settles.
    for (int i = 0; i < wanted.look.samples && !picture.settled; ++i) picture = draw(wanted, 0);
    return presenter_->capture({picture, 1, wanted.look.background.a < 1, overlay},
                               {wanted.viewpoint.width, wanted.viewpoint.height});
}

}  // namespace pickscope::viewer
