/// The animation that plays, and its timeline.
#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

void draw_timeline(Context& context) {
    interact::Playback& playback = context.playback;
    std::optional<Animation> clip = playback.clip();
    ui::dropdown("Clip", clip ? clip->name() : "Rest pose", [&] {
        if (ui::item("Rest pose", !clip)) playback.choose({});
        for (const Animation& other : context.scene.animations()) {
            if (ui::item(other.name(), other == clip)) playback.choose(other);
        }
    });
    if ((clip = playback.clip())) {
        if (const auto time = ui::slider("Time", clip->time().value_or(0), 0, clip->duration(), "%.2f s")) {
            clip->set_time(time);
            playback.playing = false;
        }
        playback.speed = ui::slider("Speed", playback.speed, 0.1, 4, "%.2fx", true).value_or(playback.speed);
        playback.loops = ui::toggle("Loop", playback.loops).value_or(playback.loops);
    }
    if (ui::button(playback.playing ? "Pause" : "Play", -FLT_MIN)) playback.toggle();
}

}  // namespace

Section timeline_section() {
    return {"Animation", draw_timeline, true,
            [](const Context& context) { return context.scene.animations().empty() ? "" : "Animation"; }};
}

}  // namespace pickscope::ui
