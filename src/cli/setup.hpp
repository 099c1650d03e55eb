/// From flags to a scene and a view.
#pragma once

#include "cli/request.hpp"

namespace pickscope::cli {

/// Loads the files into one scene, with warnings and a progress bar, and applies the flags to it.
/// The warnings are also added to `warnings`, if it is given.
Scene load_scene(const Request& request, std::vector<std::string>* warnings = nullptr);

/// Applies the flags to a scene that came from no file.
void style_scene(Scene& scene, const SceneFlags& flags);

/// The viewpoints that `--views` and `--view` choose; none without those flags.
std::vector<Viewpoint> chosen_viewpoints(const ViewFlags& flags);

/// A view from the first of the `viewpoints`, or else as the flags place it. It saves the camera if asked to.
View make_view(const Scene& scene, const ViewFlags& flags, const std::vector<Viewpoint>& viewpoints);

}  // namespace pickscope::cli
