/// The animation that plays, and its timeline.

#include <cmath>
#include <utility>

#include "viewer/panels/panels.hpp"

namespace pickscope::viewer {
namespace {

/// The clip that was chosen, or else one that the program has given a time.
std::optional<Animation> current_clip(const Context& context) {
    const std::optional<Animation>& chosen = context.playback.clip;
    if (chosen && chosen->exists() && chosen->time()) return chosen;
    for (const Animation& clip : context.scene.animations()) {
        if (clip.time()) return clip;
    }
    return {};
}

void choose(Context& context, std::optional<Animation> clip) {
    if (std::optional<Animation> before = current_clip(context)) before->set_time({});
    if (clip) clip->set_time(0);
    context.playback.clip = clip;
    context.playback.playing = context.playback.playing && clip;
}

void draw_timeline(Context& context) {
    Playback& playback = context.playback;
    std::optional<Animation> clip = current_clip(context);
    ui::dropdown("Clip", clip ? clip->name() : "Rest pose", [&] {
        if (ui::item("Rest pose", !clip)) choose(context, {});
        for (const Animation& other : context.scene.animations()) {
            if (ui::item(other.name(), other == clip)) choose(context, other);
        }
    });
    if ((clip = current_clip(context))) {
        if (const auto time = ui::slider("Time", clip->time().value_or(0), 0, clip->duration(), "%.2f s")) {
            clip->set_time(time);
            playback.playing = false;
        }
        playback.speed = ui::slider("Speed", playback.speed, 0.1, 4, "%.2fx", true).value_or(playback.speed);
        playback.loops = ui::toggle("Loop", playback.loops).value_or(playback.loops);
    }
    if (ui::button(playback.playing ? "Pause" : "Play", -FLT_MIN)) toggle_playback(context);
}

}  // namespace

void toggle_playback(Context& context) {
    const std::vector<Animation> clips = context.scene.animations();
    if (clips.empty()) return;
    const std::optional<Animation> clip = current_clip(context);
    if (!clip || (!context.playback.playing && clip->time() == clip->duration()))
        choose(context, clip.value_or(clips[0]));
    context.playback.playing = !context.playback.playing;
}

void advance_playback(Context& context, double seconds) {
    Playback& playback = context.playback;
    if (!std::exchange(playback.playing, false)) return;
    std::optional<Animation> clip = current_clip(context);
    if (!clip || clip->duration() == 0) return;
    const double time = clip->time().value_or(0) + seconds * playback.speed;
    clip->set_time(playback.loops ? std::fmod(time, clip->duration()) : time);
    playback.playing = playback.loops || time < clip->duration();
}

Section timeline_section() {
    return {"Animation", draw_timeline, true,
            [](const Context& context) { return context.scene.animations().empty() ? "" : "Animation"; }};
}

}  // namespace pickscope::viewer
