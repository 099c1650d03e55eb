#include "support/errors.hpp"

namespace pickscope::test {

testing::AssertionResult fails_with(const std::function<void()>& action, ErrorCode code,
                                    std::initializer_list<std::string_view> words) {
    try {
        action();
    } catch (const Error& error) {
        const std::string_view message = error.what();
        if (error.code() != code) {
            return testing::AssertionFailure() << "error code " << static_cast<int>(error.code()) << ": " << message;
        }
        for (const std::string_view word : words) {
            if (message.find(word) == std::string_view::npos) {
                return testing::AssertionFailure() << '"' << word << "\" is not in: " << message;
            }
        }
        return testing::AssertionSuccess();
    }
    return testing::AssertionFailure() << "nothing was thrown";
}

}  // namespace pickscope::test
