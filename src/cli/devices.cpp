/// `pickscope devices` and `pickscope doctor`: the Vulkan devices, which is used, and whether they answer rightly.
#include <fmt/format.h>

#include <algorithm>
#include <pickscope/pickscope.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"

namespace pickscope::cli {
namespace {

void print_device(std::size_t index, const DeviceInfo& device) {
    print_line(fmt::format("{}: {}{}", index, device.name, device.used ? " (used)" : ""));
    print_line(fmt::format("   {}, {}, {}", device.type, device.driver,
                           device.bundled ? "bundled with Pickscope" : "from the system"));
    if (!device.missing.empty()) print_line(fmt::format("   cannot be used: it lacks {}", device.missing));
}

void require_usable(const std::vector<DeviceInfo>& list) {
    if (std::ranges::any_of(list, &DeviceInfo::used)) return;
    throw Error(ErrorCode::no_device,
                "no device can be used. Update your GPU's Vulkan driver, or install Mesa's software one (Debian and "
                "Ubuntu: `apt install mesa-vulkan-drivers`)");
}

void print_report(const DeviceReport& report) {
    for (const std::string& path : report.paths) print_line("   " + path);
    for (const SceneCheck& check : report.scenes) {
        const std::string outcome = !check.error.empty() ? "FAILED: " + check.error
                                    : check.wrong > 0
                                        ? fmt::format("WRONG: {} of {} answers", check.wrong, check.compared)
                                        : fmt::format("ok: {} answers", check.compared);
        print_line(fmt::format("   {:10} {}", check.name, outcome));
        if (!check.remedy.empty()) print_line(fmt::format("   {:10} to avoid it, use {}", "", check.remedy));
    }
    if (const std::optional<double> milliseconds = report.frame_milliseconds) {
        print_line(fmt::format("   {:10} {:.1f} ms for 200,000 triangles at 1280x720", "frame", *milliseconds));
    }
}

}  // namespace

void run_devices() {
    const std::vector<DeviceInfo> list = devices();
    for (std::size_t i = 0; i < list.size(); ++i) {
        print_device(i, list[i]);
        if (list[i].missing.empty() && !list[i].atomic64) {
            print_line("   no 64-bit atomics: the hardware rasteriser draws everything");
        }
    }
    require_usable(list);
}

void run_doctor(const Request& request) {
    if (!request.json) print_line(fmt::format("pickscope {}", version()));
    const std::vector<DeviceInfo> list = devices();
    std::vector<DeviceReport> reports;
    for (std::size_t i = 0; i < list.size(); ++i) {
        // The name comes first, so that it shows even if the driver then hangs or crashes.
        if (!request.json) print_device(i, list[i]);
        flush_results();
        reports.push_back(check_device(static_cast<int>(i)));
        if (!request.json) print_report(reports.back());
    }
    if (request.json) print_line(reports_to_json(reports));
    flush_results();

    require_usable(list);
    for (const DeviceReport& report : reports) {
        if (report.passed || !report.device.missing.empty()) continue;
        throw Error(ErrorCode::no_device,
                    fmt::format("{} failed its test. Please put this report in a bug report.", report.device.name));
    }
}

}  // namespace pickscope::cli
