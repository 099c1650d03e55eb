#pragma once

#include <array>

#include "viewer/context.hpp"
#include "viewer/window/presenter.hpp"
#include "viewer/window/window.hpp"

namespace pickscope::viewer {

/// Decides when the window needs a frame, and of what quality. Where frames are slow, what the user is moving is
/// drawn by a second, cheaper view, so the real one keeps its size and look, and its answers stay exact.
class Display {
public:
    Display(Context& context, Window& window);

    /// Whether the picture on the screen is of another scene, camera, look or highlight than the view's.
    [[nodiscard]] bool stale() const;

    /// Whether the picture will improve if the view rests.
    [[nodiscard]] bool improvable() const { return level_ > 0 || !settled_; }

    /// Shows a frame if anything calls for one, and says whether it did.
    bool update(const Overlay& overlay);

    Image capture(const Overlay& overlay);
    [[nodiscard]] std::uint64_t frames() const { return frames_; }

private:
    /// What shading depends on.
    struct Content {
        std::uint64_t revision = 0;
        Viewpoint viewpoint;
        Look look;
        bool timing = false;

        bool operator==(const Content&) const = default;
    };

    struct Highlights {
        std::uint64_t selection = 0;
        std::optional<ElementRef> hovered;

        bool operator==(const Highlights&) const = default;
    };

    /// The seconds that a frame takes: the lesser of the last two, since one may include uploads or compiling.
    struct Cost {
        std::array<double, 2> latest{};

        void add(double seconds) { latest = {seconds, latest[0]}; }
        [[nodiscard]] double seconds() const { return std::min(latest[0], latest[1]); }
    };

    [[nodiscard]] Content content() const;
    [[nodiscard]] Highlights highlights() const;
    [[nodiscard]] int quick_level() const;
    view::Picture draw(const Content& content, int level);
    bool present(const Layers& layers);
    void connect();

    Context& context_;
    Window& window_;
    std::unique_ptr<Presenter> presenter_;
    std::optional<View> draft_;
    std::uint64_t draft_selection_ = 0;

    /// Level 0 is the view itself. Level n is a draft with no costly effects, and 1 / n of the pixels each way.
    std::array<Cost, 4> costs_;
    int level_ = 0;
    bool settled_ = true;
    double changed_at_ = 0;

    std::optional<Content> shown_;
    std::optional<Content> failed_;
    Highlights shown_highlights_;
    std::size_t shown_overlay_ = 0;
    std::uint64_t frames_ = 0;
};

}  // namespace pickscope::viewer
