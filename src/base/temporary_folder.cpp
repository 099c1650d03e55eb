#include "base/temporary_folder.hpp"

#include <random>

#include "base/checks.hpp"

namespace pickscope::base {

TemporaryFolder::TemporaryFolder() {
    namespace fs = std::filesystem;
    try {
        std::random_device random;
        do {
            path_ = fs::temp_directory_path() / fmt::format("pickscope-{:08x}{:08x}", random(), random());
        } while (!fs::create_directory(path_));
        fs::permissions(path_, fs::perms::owner_all);
    } catch (const fs::filesystem_error& error) {
        fail(ErrorCode::file, "No temporary folder can be made: {}", error.code().message());
    }
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

}  // namespace pickscope::base
