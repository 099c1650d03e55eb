#pragma once

#include <array>

#include "interact/context.hpp"
#include "ui/painting/output.hpp"

namespace pickscope::ui {

/// Decides when the viewer needs a frame, and of what quality. Where frames are slow, what the user is moving is
/// drawn by a second, cheaper view, so the real one keeps its size and look, and its answers stay exact.
class FrameScheduler {
public:
    FrameScheduler(interact::Context& context, Output& output);

    /// Whether the picture on the screen is of another scene, camera, look or highlight than the view's.
    [[nodiscard]] bool stale() const;

    /// Whether the picture will improve if the view rests.
    [[nodiscard]] bool improvable() const { return level_ > 0 || !settled_; }

    /// Shows a frame if anything calls for one, and says whether it did.
    bool update(const DrawList& draw_list);

    /// Has the next `update` show a frame even if nothing has changed.
    void invalidate() { invalid_ = true; }

    /// The picture at its full quality under the panels, in an image. The output is left alone.
    Image capture(const DrawList& draw_list);

    /// How many frames it has shown.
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

    /// The best level whose frames are quick enough to follow the mouse.
    [[nodiscard]] int quick_level() const;

    /// The picture has no pixels if the view cannot be drawn.
    view::Picture draw(const Content& content, int level);
    bool present(const Layers& layers);
    void connect();

    interact::Context& context_;
    Output& output_;
    gpu::Device* device_ = nullptr;  ///< That of the output; null if connecting it failed.
    std::optional<View> draft_;
    std::uint64_t draft_selection_ = 0;  ///< The revision of the selection that `draft_` has a copy of.

    /// Level 0 is the view itself. Level n is a draft with no costly effects, and 1 / n of the pixels each way.
    std::array<Cost, 4> costs_;
    int level_ = 0;        ///< Of the picture on the screen.
    bool settled_ = true;  ///< Whether that has all its samples.
    bool invalid_ = true;
    double changed_at_ = 0;

    std::optional<Content> shown_;
    std::optional<Content> failed_;  ///< What could not be drawn, and is not tried again.
    Highlights shown_highlights_;
    std::size_t shown_draw_list_ = 0;
    std::uint64_t frames_ = 0;
};

}  // namespace pickscope::ui
