#include <gtest/gtest.h>

#include <cstdlib>

#include "gpu/validation.hpp"

namespace {

/// Fails each test during which Vulkan's validation layers said anything.
class ValidationListener : public testing::EmptyTestEventListener {
public:
    void OnTestStart(const testing::TestInfo& /*test*/) override {
        before_ = pickscope::gpu::validation_message_count();
    }

    void OnTestEnd(const testing::TestInfo& /*test*/) override {
        EXPECT_EQ(pickscope::gpu::validation_message_count() - before_, 0U) << "validation messages, printed above";
    }

private:
    std::size_t before_ = 0;
};

}  // namespace

int main(int argc, char** argv) {
    setenv("PICKSCOPE_VALIDATE", "1", 0);
    testing::InitGoogleTest(&argc, argv);
    testing::UnitTest::GetInstance()->listeners().Append(new ValidationListener);
    return RUN_ALL_TESTS();
}
