#pragma once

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
};

/// Every device. Views use the best usable one: a discrete GPU, then an integrated one, then the software driver.
/// The environment variable `PICKSCOPE_DEVICE`, an index into this list or a part of a name, overrides the choice.
/// Throws `ErrorCode::no_device` if there is no Vulkan driver, or the override matches no usable device.
[[nodiscard]] PICKSCOPE_API std::vector<DeviceInfo> devices();

}  // namespace pickscope
