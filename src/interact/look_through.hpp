#pragma once

#include "interact/navigator.hpp"

namespace pickscope::interact {

/// Looks through a camera view. The structure would fill the picture at the first small move, so it is hidden until
/// the eye is well away from it.
class LookThrough {
public:
    LookThrough() = default;
    LookThrough(const LookThrough&) = delete;
    LookThrough& operator=(const LookThrough&) = delete;
    ~LookThrough();

    void start(Structure camera, Navigator& navigator, View& view);

    /// Keeps the camera's whole picture in a window of any shape, until the user moves on with an ordinary lens.
    void update(Navigator& navigator, View& view);

private:
    void show_again();

    std::optional<Structure> hidden_;
    Viewpoint viewpoint_;
    std::optional<Camera> applied_;  ///< Set while the view is still the camera's.
};

}  // namespace pickscope::interact
