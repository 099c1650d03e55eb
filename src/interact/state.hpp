/// What a viewer keeps while it is closed: its settings, callbacks and messages.
#pragma once

#include <pickscope/viewer.hpp>

#include "interact/clock.hpp"
#include "interact/events.hpp"
#include "interact/loader.hpp"
#include "interact/user_panel.hpp"

namespace pickscope::interact {

/// The most pixels along a side of the picture.
inline constexpr int largest_side = 16384;

/// Rejects an argument that is not from `low` to `high`.
void check_range(std::string_view name, double value, double low, double high);

/// The scale of text and controls that the options or `PICKSCOPE_SCALE` ask for. Unset, it is the display's.
std::optional<double> chosen_scale(const ViewerOptions& options);

Image render_without_hover(View& view);

struct State {
    State(const View& shown, ViewerOptions given)
        : view(shown), options(std::move(given)), loader(shown.scene(), messages) {}

    View view;
    ViewerOptions options;
    Messages messages;
    Loader loader;
    EventQueue events;

    bool mouse_controls = true;
    Mouse mouse;
    Navigation navigation = Navigation::turntable;
    Tool tool = Tool::pick;
    PickOptions pick{.radius = 2};
    SelectMode select_mode = SelectMode::visible;
    double slow_frame = 0.05;  ///< The seconds above which what the user moves is drawn as a draft.

    std::function<void(double)> on_frame;
    PickCallback on_hover;
    std::function<void(const Click&)> on_click;
    std::function<void(const Selection&)> on_selection;
    std::function<void(const std::filesystem::path&)> on_save;
    std::uint64_t reported_selection = 0;  ///< The revision that `on_selection` has been told of.
    std::vector<UserPanel> panels;
};

}  // namespace pickscope::interact
