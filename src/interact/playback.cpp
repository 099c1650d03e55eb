#include "interact/playback.hpp"

#include <cmath>
#include <utility>

namespace pickscope::interact {

std::optional<Animation> Playback::clip() const {
    if (chosen_ && chosen_->exists() && chosen_->time()) return chosen_;
    for (const Animation& other : scene_.animations()) {
        if (other.time()) return other;
    }
    return {};
}

void Playback::choose(std::optional<Animation> chosen) {
    if (std::optional<Animation> before = clip()) before->set_time({});
    if (chosen) chosen->set_time(0);
    chosen_ = chosen;
    playing = playing && chosen;
}

void Playback::toggle() {
    const std::vector<Animation> clips = scene_.animations();
    if (clips.empty()) return;
    const std::optional<Animation> current = clip();
    if (!current || (!playing && current->time() == current->duration())) choose(current.value_or(clips[0]));
    playing = !playing;
}

void Playback::advance(double seconds) {
    // It stays paused if posing the scene throws.
    if (!std::exchange(playing, false)) return;
    std::optional<Animation> current = clip();
    if (!current || current->duration() == 0) return;
    const double time = current->time().value_or(0) + seconds * speed;
    current->set_time(loops ? std::fmod(time, current->duration()) : time);
    playing = loops || time < current->duration();
}

}  // namespace pickscope::interact
