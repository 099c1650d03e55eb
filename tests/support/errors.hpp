#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <initializer_list>
#include <pickscope/error.hpp>
#include <string_view>

namespace pickscope::test {

/// Succeeds if `action` throws an `Error` with this code, whose message holds each of the `words`.
testing::AssertionResult fails_with(const std::function<void()>& action, ErrorCode code,
                                    std::initializer_list<std::string_view> words = {});

}  // namespace pickscope::test
