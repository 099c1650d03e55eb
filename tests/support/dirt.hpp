#pragma once

#include "support/random_models.hpp"

namespace pickscope::test {

/// A place in UTM coordinates, where float32 has steps of half a metre.
inline constexpr Vec3 survey_site{730200.9, 5704681.3, 40.7};

/// `random_trials`, moved to the survey site in the world and in each shape's own coordinates. Each shape also gets
/// what real data has, a different kind in each trial: a stray element at (0, 0, 0), a copy of itself 500 km away, or
/// elements at no-data coordinates.
std::vector<Trial> dirty_trials(Content content);

}  // namespace pickscope::test
