/// Takes the place of the window in a build with PICKSCOPE_VIEWER=OFF.
#include <pickscope/error.hpp>

#include "viewer/state.hpp"

namespace pickscope::viewer {

std::unique_ptr<Session> open_session(State& /*state*/) {
    throw Error(ErrorCode::no_display,
                "This Pickscope was built with PICKSCOPE_VIEWER=OFF, so it cannot open a window. "
                "`pickscope render` and `View::render` make pictures without one.");
}

}  // namespace pickscope::viewer
