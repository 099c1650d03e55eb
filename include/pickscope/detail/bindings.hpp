/// What the viewer and the Python package need beyond the public API. It may change in any release.
#pragma once

#include <functional>
#include <memory>
#include <pickscope/view.hpp>

namespace pickscope::detail {

/// A share in the ownership of a handle's scene. Null if the scene is gone.
[[nodiscard]] std::shared_ptr<const void> share_scene(const Structure& structure);
[[nodiscard]] std::shared_ptr<const void> share_scene(const Quantity& quantity);
[[nodiscard]] std::shared_ptr<const void> share_scene(const Group& group);
[[nodiscard]] std::shared_ptr<const void> share_scene(const SlicePlane& plane);
[[nodiscard]] std::shared_ptr<const void> share_scene(const Light& light);
[[nodiscard]] std::shared_ptr<const void> share_scene(const Animation& animation);
[[nodiscard]] std::shared_ptr<const void> share_scene(const Selection& selection);

// Each of these reads, changes and writes in one step, so that it cannot undo another thread's change.
// `edit` runs under the object's lock, and must not call the library.

void update(View& view, const std::function<void(Look&)>& edit);
void update(Light& light, const std::function<void(LightOptions&)>& edit);

/// A camera that followed the scene stays where it is from now on.
void update(View& view, const std::function<void(Camera&)>& edit);

/// As `Structure::set_material`, with the inputs that it has.
void update_material(Structure& structure, const std::optional<Material>& material);

/// As `Structure::set_radius`, in the unit that it has.
void update_radius(Structure& structure, double radius);

}  // namespace pickscope::detail
