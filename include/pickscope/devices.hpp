#pragma once

#include <optional>
#include <pickscope/detail/export.hpp>
#include <string>
#include <vector>

namespace pickscope {

/// A Vulkan device on this machine.
struct DeviceInfo {
    std::string name;
    std::string type;       ///< "discrete", "integrated", "virtual", "software" or "other".
    std::string driver;     ///< The driver's name and version.
    std::string missing;    ///< What it lacks to run Pickscope; empty if it is usable.
    bool atomic64 = false;  ///< Whether it can run the compute rasteriser.
    bool used = false;      ///< Whether views draw on it.
    bool bundled = false;   ///< Whether its driver came with Pickscope, not with the system.
};

/// Every device. Views use the best usable one: a discrete GPU, then an integrated one, then the software driver.
/// The wheel and the tarball bring a software driver, which is listed and used only if the system has no usable device.
/// The environment variable `PICKSCOPE_DEVICE` overrides the choice: an index into this list, a part of a name, or
/// "bundled", which must be set before the first view.
/// Throws `ErrorCode::no_device` if there is no Vulkan driver, or the override matches no usable device.
[[nodiscard]] PICKSCOPE_API std::vector<DeviceInfo> devices();

/// One scene of a device's self-test.
struct SceneCheck {
    std::string name;
    int compared = 0;    ///< The answers that were compared with those of CPU rays.
    int wrong = 0;       ///< How many of them differ.
    std::string error;   ///< What was thrown, if it could not be drawn.
    std::string remedy;  ///< If it failed: a setting that avoids that. Otherwise empty.
};

/// The outcome of a device's self-test.
struct DeviceReport {
    DeviceInfo device;
    std::vector<std::string> paths;  ///< How Pickscope draws on it, in words.
    std::vector<SceneCheck> scenes;  ///< Empty if it is not usable.

    /// The median time of a 1280x720 picture of 200,000 triangles in the plain style, with its readback.
    std::optional<double> frame_milliseconds;

    bool passed = false;  ///< Whether it is usable, and gave no error and no wrong answer.
};

/// Draws seeded scenes on the device at an index of `devices()`, and compares what it finds with CPU rays. It takes
/// some seconds. What goes wrong on the device is reported, not thrown.
[[nodiscard]] PICKSCOPE_API DeviceReport check_device(int index);

/// One line of JSON, as `pickscope doctor --json` prints it.
[[nodiscard]] PICKSCOPE_API std::string reports_to_json(const std::vector<DeviceReport>& reports);

}  // namespace pickscope
