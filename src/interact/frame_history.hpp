#pragma once

#include <deque>
#include <pickscope/view.hpp>

namespace pickscope::interact {

/// The cameras of a view's latest frames. Over a network the screen lags behind the view, and a click must pick what
/// the user saw.
class FrameHistory {
public:
    explicit FrameHistory(const View& view) : view_(view) {}

    /// Notes a frame that was drawn. The numbers must grow.
    void add(std::uint64_t number, const Viewpoint& viewpoint);

    /// As `Event::frame`.
    void set_on_screen(std::optional<std::uint64_t> number) { on_screen_ = number; }

    /// The view itself, unless the frame on the screen has another camera or size: then a second view that has those.
    [[nodiscard]] View view_on_screen();

private:
    /// Frames in a row that share a viewpoint.
    struct Run {
        std::uint64_t first = 0;
        Viewpoint viewpoint;
    };

    View view_;
    std::optional<View> earlier_view_;
    std::deque<Run> runs_;
    std::optional<std::uint64_t> on_screen_;
};

}  // namespace pickscope::interact
