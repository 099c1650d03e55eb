// Choosing a device, and surviving its failures.

#include <cstdlib>
#include <pickscope/devices.hpp>

#include "gpu/faults.hpp"
#include "support/errors.hpp"
#include "support/paths.hpp"

namespace pickscope::test {
namespace {

/// Sets `PICKSCOPE_DEVICE` while it lives.
class Choice {
public:
    explicit Choice(const std::string& device) {
        if (const char* value = std::getenv(variable)) before_ = value;
        setenv(variable, device.c_str(), 1);
    }
    ~Choice() { setenv(variable, before_.c_str(), 1); }

private:
    static constexpr const char* variable = "PICKSCOPE_DEVICE";
    std::string before_;
};

TEST(Devices, TheEnvironmentChoosesByIndexOrName) {
    const std::vector<DeviceInfo> all = devices();
    ASSERT_EQ(std::ranges::count(all, true, &DeviceInfo::used), 1);
    for (std::size_t i = 0; i < all.size(); ++i) {
        if (!all[i].missing.empty()) continue;
        const Choice by_index(std::to_string(i));
        EXPECT_TRUE(devices()[i].used);
        const Choice by_name(all[i].name.substr(1));
        const std::vector<DeviceInfo> named = devices();
        EXPECT_EQ(std::ranges::find(named, true, &DeviceInfo::used)->name, all[i].name);
    }
}

TEST(Devices, AChoiceThatMatchesNoneListsThoseThereAre) {
    const std::string name = devices().front().name;
    const Choice choice("abacus");
    EXPECT_TRUE(fails_with([] { static_cast<void>(View(Scene()).render()); }, ErrorCode::no_device, {"abacus", name}));
}

class Failures : public OnPath {
protected:
    /// Makes each operation of a kind fail in turn, in a call that uploads, draws and reads back.
    void survive(gpu::Fault& fault, ErrorCode code, int most) {
        Structure grid = add_grid("grid", 4, 4, {4, 4});
        View view = pixel_view(16, 16);
        const Image expected = view.render();
        int failures = 0;
        for (bool struck = true; struck && failures < most; failures += struck ? 1 : 0) {
            Scene other;
            other.add_mesh("grid", grid.positions(), {{0, 20, 24, 4}});
            View fresh(other, {16, 16, Style::plain});
            fresh.set_camera(view.camera());
            fault.arm(failures);
            const auto failed = fails_with([&] { static_cast<void>(fresh.render()); }, code);
            struck = !fault.armed();
            fault.arm(-1);
            EXPECT_TRUE(failed || !struck) << failed.message();

            // The view that failed works again, and so does one that was drawn before.
            EXPECT_EQ(fresh.render().rgba, expected.rgba);
            EXPECT_EQ(at(fresh, 9, 9), "grid face 0");
            EXPECT_EQ(at(view, 9, 9), "grid face 10");
        }
        EXPECT_GE(failures, 2);
    }
};

TEST_P(Failures, OutOfMemoryIsAnErrorAtEveryAllocation) {
    survive(gpu::allocation_fault, ErrorCode::out_of_memory, 99);
}

// Each loss opens the device again, which compiles every pipeline again.
TEST_P(Failures, ALostDeviceIsAnErrorAndIsOpenedAgain) { survive(gpu::submission_fault, ErrorCode::device_lost, 4); }

PICKSCOPE_ON_PATHS(Failures, Path::automatic, Path::min_limits);

}  // namespace
}  // namespace pickscope::test
