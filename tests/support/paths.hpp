/// A fixture that runs a test once for each way in which the library can answer a pick.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <optional>
#include <ostream>
#include <pickscope/view.hpp>
#include <string>
#include <vector>

#include "support/model.hpp"
#include "support/vectors.hpp"

namespace pickscope::test {

/// `min_limits` is the way of a discrete GPU: staging, reads by address, and short invocations.
enum class Path : std::uint8_t { automatic, hardware, no_atomic64, min_limits, ray };

std::ostream& operator<<(std::ostream& stream, Path path);

class OnPath : public testing::TestWithParam<Path> {
protected:
    OnPath();
    ~OnPath() override;

    /// A plain view of `scene` with this path's rasteriser.
    [[nodiscard]] View view_of(int width, int height, const Camera& camera) const;

    /// The same through `pixel_camera`.
    [[nodiscard]] View pixel_view(int width, int height) const;

    /// The options, with this path's method.
    [[nodiscard]] static PickOptions on_path(PickOptions options = {});

    /// The hit at a pixel. A miss throws, which fails the test.
    [[nodiscard]] static Hit hit_at(View& view, double x, double y, const PickOptions& options = {});

    /// What is at a pixel, in the words of `describe`.
    [[nodiscard]] static std::string at(View& view, double x, double y, const PickOptions& options = {});

    /// A pick of each pixel, top row first.
    [[nodiscard]] static std::vector<std::optional<Hit>> pick_image(View& view, const PickOptions& options = {});

    /// A rectangle of one face at depth `z`, which faces a `pixel_camera`.
    Structure add_quad(const std::string& name, double x0, double y0, double x1, double y1, double z = 0);

    /// Squares in the plane z = 0, from the origin, numbered row by row.
    Structure add_grid(const std::string& name, int columns, int rows, const Vec2& cell = {1, 1});

    Scene scene;
};

/// An orthographic camera at z = -100, in whose image world x and y are pixel coordinates.
Camera pixel_camera(int width, int height);

testing::AssertionResult is_near(const Vec3& found, const Vec3& expected, double tolerance = 1e-5);

}  // namespace pickscope::test

#define PICKSCOPE_ON_PATHS(suite, ...) \
    INSTANTIATE_TEST_SUITE_P(, suite, testing::Values(__VA_ARGS__), testing::PrintToStringParamName())
#define PICKSCOPE_GPU_PATHS Path::automatic, Path::hardware, Path::no_atomic64, Path::min_limits
#define PICKSCOPE_ON_GPU_PATHS(suite) PICKSCOPE_ON_PATHS(suite, PICKSCOPE_GPU_PATHS)
#define PICKSCOPE_ON_ALL_PATHS(suite) PICKSCOPE_ON_PATHS(suite, PICKSCOPE_GPU_PATHS, Path::ray)
