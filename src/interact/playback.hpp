#pragma once

#include <pickscope/scene.hpp>

namespace pickscope::interact {

/// Plays one of a scene's animations.
class Playback {
public:
    explicit Playback(Scene scene) : scene_(std::move(scene)) {}

    /// The clip that was chosen, or else one that the program has given a time.
    [[nodiscard]] std::optional<Animation> clip() const;

    /// Puts a clip at its start. With none, the scene takes its rest pose.
    void choose(std::optional<Animation> chosen);

    /// Plays or pauses. At rest, it starts the first animation.
    void toggle();

    void advance(double seconds);

    bool playing = false;
    bool loops = true;
    double speed = 1;

private:
    Scene scene_;
    std::optional<Animation> chosen_;
};

}  // namespace pickscope::interact
