/// From flags to a scene and a view.
#pragma once

#include "cli/request.hpp"

namespace pickscope::cli {

/// Loads the files into one scene, with warnings and a progress bar, and applies the flags to it.
/// The warnings are also added to `warnings`, if it is given.
Scene load_scene(const Request& request, std::vector<std::string>* warnings = nullptr);

/// The same for a scene that is to be drawn or picked in. Where a device will be needed, the drivers load meanwhile.
Scene load_for_drawing(const Request& request);

/// Applies the flags to a scene that came from no file.
void style_scene(Scene& scene, const SceneFlags& flags);

/// The viewpoints that `--views` and `--view` choose; none without those flags.
std::vector<Viewpoint> chosen_viewpoints(const ViewFlags& flags);

/// A view from the first of the `viewpoints`, or else as the flags place it. It saves the camera if asked to.
View make_view(const Scene& scene, const ViewFlags& flags, const std::vector<Viewpoint>& viewpoints);

}  // namespace pickscope::cli
