/// Stands in for both front ends in a build with PICKSCOPE_VIEWER=OFF.
#include <pickscope/error.hpp>

#include "window/front_end.hpp"

namespace pickscope {
namespace {

[[noreturn]] void refuse_viewer() {
    throw Error(ErrorCode::no_display,
                "This Pickscope was built with PICKSCOPE_VIEWER=OFF, so it cannot open a window or draw panels. "
                "`pickscope render` and `View::render` make pictures without them.");
}

}  // namespace

std::unique_ptr<ui::FrontEnd> ui::open_embedded(interact::State& /*state*/, ViewerFrame& /*frame*/) { refuse_viewer(); }
std::unique_ptr<ui::FrontEnd> window::open_window(interact::State& /*state*/) { refuse_viewer(); }

}  // namespace pickscope
