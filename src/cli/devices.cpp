/// `pickscope devices`: the Vulkan devices, and which is used.
#include <fmt/core.h>

#include <algorithm>
#include <pickscope/pickscope.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"

namespace pickscope::cli {

void run_devices() {
    const std::vector<DeviceInfo> list = devices();
    for (std::size_t i = 0; i < list.size(); ++i) {
        const DeviceInfo& device = list[i];
        print_line(fmt::format("{}: {}{}", i, device.name, device.used ? " (used)" : ""));
        print_line(fmt::format("   {}, {}", device.type, device.driver));
        if (!device.missing.empty()) {
            print_line(fmt::format("   cannot be used: it lacks {}", device.missing));
        } else if (!device.atomic64) {
            print_line("   no 64-bit atomics: the hardware rasteriser draws everything");
        }
    }
    if (std::ranges::none_of(list, &DeviceInfo::used)) throw Error(ErrorCode::no_device, "no device can be used");
}

}  // namespace pickscope::cli
