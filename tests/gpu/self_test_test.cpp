// The self-test passes on a sound device, and fails on a broken one.

#include <pickscope/devices.hpp>

#include "gpu/faults.hpp"
#include "support/errors.hpp"
#include "support/paths.hpp"

namespace pickscope::test {
namespace {

int used_device() {
    const std::vector<DeviceInfo> all = devices();
    return static_cast<int>(std::ranges::find(all, true, &DeviceInfo::used) - all.begin());
}

using SelfTest = OnPath;

TEST_P(SelfTest, Passes) {
    const DeviceReport report = check_device(used_device());
    EXPECT_TRUE(report.passed) << reports_to_json({report});
    EXPECT_GT(report.frame_milliseconds, 0);
    ASSERT_EQ(report.scenes.size(), 6U);
    for (const SceneCheck& check : report.scenes) EXPECT_GT(check.compared, 3000) << check.name;
    EXPECT_EQ(report.paths.at(0).ends_with("without 64-bit atomics"), GetParam() == Path::no_atomic64);
}

PICKSCOPE_ON_PATHS(SelfTest, Path::no_atomic64, Path::min_limits);

TEST(BrokenDevice, FailsEverySceneAndNamesTheSettingThatAvoidsIt) {
    gpu::broken_indirect_dispatch = true;
    const DeviceReport report = check_device(used_device());
    gpu::broken_indirect_dispatch = false;
    EXPECT_FALSE(report.passed);
    ASSERT_EQ(report.scenes.size(), 6U);
    for (const SceneCheck& check : report.scenes) {
        EXPECT_GT(check.wrong, 500) << check.name;
        EXPECT_TRUE(check.remedy.starts_with("--raster=hardware")) << check.remedy;
    }
    EXPECT_NE(reports_to_json({report}).find(R"("passed": false)"), std::string::npos);
}

TEST(BrokenDevice, AnErrorIsReportedAndNotThrown) {
    static_cast<void>(View(Scene(), {8, 8}).render());
    gpu::allocation_fault.arm(0);
    const DeviceReport report = check_device(used_device());
    EXPECT_FALSE(report.passed);
    EXPECT_NE(report.scenes.at(0).error.find("out of memory"), std::string::npos);
    EXPECT_TRUE(fails_with([] { static_cast<void>(check_device(99)); }, ErrorCode::invalid_argument, {"index"}));
}

}  // namespace
}  // namespace pickscope::test
