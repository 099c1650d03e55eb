#include "interact/state.hpp"

#include <cstdlib>

#include "base/checks.hpp"
#include "base/environment.hpp"

namespace pickscope::interact {

void check_range(std::string_view name, double value, double low, double high) {
    if (!(value >= low && value <= high)) base::reject("{}: expected {} to {}, got {}.", name, low, high, value);
}

std::optional<double> chosen_scale(const ViewerOptions& options) {
    const std::string text = base::environment("PICKSCOPE_SCALE");
    if (options.scale || text.empty()) return options.scale;
    const double scale = std::strtod(text.c_str(), nullptr);
    if (!(scale >= 0.5 && scale <= 4)) base::reject("PICKSCOPE_SCALE: expected 0.5 to 4, got '{}'.", text);
    return scale;
}

Image render_without_hover(View& view) {
    const std::optional<ElementRef> hovered = view.hovered();
    view.set_hovered({});
    Image image = view.render();
    view.set_hovered(hovered);
    return image;
}

}  // namespace pickscope::interact
