#include "interact/frame_history.hpp"

#include <algorithm>

namespace pickscope::interact {

void FrameHistory::add(std::uint64_t number, const Viewpoint& viewpoint) {
    constexpr std::size_t most_runs = 1000;
    if (!runs_.empty() && runs_.back().viewpoint == viewpoint) return;
    if (runs_.size() == most_runs) runs_.pop_front();
    runs_.push_back({number, viewpoint});
}

View FrameHistory::view_on_screen() {
    if (!on_screen_ || runs_.empty()) return view_;
    const auto next = std::ranges::upper_bound(runs_, *on_screen_, {}, &Run::first);
    const Viewpoint& seen = (next == runs_.begin() ? next : next - 1)->viewpoint;
    if (seen == view_.viewpoint()) {
        earlier_view_.reset();  // It holds a visibility buffer of its own.
        return view_;
    }
    if (!earlier_view_) earlier_view_.emplace(view_.scene());
    earlier_view_->set_viewpoint(seen);
    earlier_view_->set_look(view_.look());
    return *earlier_view_;
}

}  // namespace pickscope::interact
