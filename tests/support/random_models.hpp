#pragma once

#include <cstdint>
#include <pickscope/camera.hpp>
#include <string>
#include <vector>

#include "support/model.hpp"

namespace pickscope::test {

enum class Content : std::uint8_t { meshes, clouds, curves, arrows, sliced };

/// A seeded model and a viewpoint on it.
struct Trial {
    std::string name;
    Model model;
    Viewpoint viewpoint;
};

/// A new model for each kind of camera: perspective, orthographic and calibrated; from outside, from within, and
/// between clip planes. The models are about two units wide, with primitives from under a pixel to most of the image.
/// The environment variable `PICKSCOPE_SEED`, a whole number, gives other models and cameras.
std::vector<Trial> random_trials(Content content);

}  // namespace pickscope::test
