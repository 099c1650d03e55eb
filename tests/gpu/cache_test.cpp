// The files that are kept between runs.

#include <chrono>
#include <optional>
#include <set>

#include "gpu/cache_files.hpp"
#include "io/folder.hpp"

namespace pickscope::test {
namespace {

namespace fs = std::filesystem;

/// The cache is in the test's folder.
class Cache : public InFolder {
protected:
    Cache() {
        if (const char* value = std::getenv(variable)) before_ = value;
        setenv(variable, folder.c_str(), 1);
    }
    ~Cache() override { before_ ? setenv(variable, before_->c_str(), 1) : unsetenv(variable); }

    void age(const std::string& name, int days) const {
        fs::last_write_time(shaders / name, fs::file_time_type::clock::now() - std::chrono::days(days));
    }

    [[nodiscard]] std::set<std::string> names() const {
        std::set<std::string> found;
        for (const auto& entry : fs::directory_iterator(shaders)) found.insert(entry.path().filename().string());
        return found;
    }

    const fs::path shaders = folder / "pickscope/shaders";

private:
    static constexpr const char* variable = "XDG_CACHE_HOME";
    std::optional<std::string> before_;
};

TEST_F(Cache, PruningKeepsTheNewest) {
    gpu::prune_cached("shaders", 0);
    for (const int days : {3, 1, 4, 2}) {
        const std::string name = "a-" + std::to_string(days);
        gpu::write_cached("shaders/" + name, name);
        age(name, days);
    }
    gpu::prune_cached("shaders", 4);
    EXPECT_EQ(names().size(), 4);
    gpu::prune_cached("shaders", 2);
    EXPECT_EQ(names(), (std::set<std::string>{"a-1", "a-2"}));
    EXPECT_EQ(gpu::read_cached("shaders/a-2"), "a-2");
}

TEST_F(Cache, PruningRemovesNothingButItsOwnFiles) {
    for (const char* name : {"shaders/0", "shaders/0.copy", "shaders/1/2", "3"}) gpu::write_cached(name, "code");
    write("pickscope/shaders/4", "somebody's notes on the pickscope cache");
    fs::create_symlink("../3", shaders / "5");
    gpu::prune_cached("shaders", 0);
    EXPECT_EQ(names(), (std::set<std::string>{"0.copy", "1", "4", "5"}));
    EXPECT_EQ(gpu::read_cached("shaders/1/2"), "code");
    EXPECT_EQ(gpu::read_cached("3"), "code");
}

TEST_F(Cache, AFailedWriteLeavesNothingBehind) {
    fs::create_directories(shaders / "0");
    gpu::write_cached("shaders/0", "code");
    EXPECT_EQ(gpu::read_cached("shaders/0"), "");
    EXPECT_EQ(names(), std::set<std::string>{"0"});
}

}  // namespace
}  // namespace pickscope::test
