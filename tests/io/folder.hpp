/// Files for a test, and what it takes to look at what was read from them.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <pickscope/error.hpp>
#include <pickscope/files.hpp>
#include <sstream>

#include "base/temporary_folder.hpp"

namespace pickscope::test {

using Doubles = std::vector<double>;
using Strings = std::vector<std::string>;
using Polygons = std::vector<std::vector<std::int64_t>>;

/// A fixture with a folder of its own. A warning that the test does not expect fails it.
class InFolder : public testing::Test {
protected:
    ~InFolder() override {
        EXPECT_EQ(warnings, Strings{});
        keep_for_fuzzing();
    }

    std::filesystem::path write(const std::string& name, const std::string& bytes) {
        std::filesystem::create_directories((folder / name).parent_path());
        std::ofstream(folder / name, std::ios::binary) << bytes;
        keep_for_fuzzing();
        return folder / name;
    }

    std::string read(const std::string& name) {
        std::ostringstream bytes;
        bytes << std::ifstream(folder / name, std::ios::binary).rdbuf();
        return bytes.str();
    }

    /// Loads into `scene`, and returns the first new structure.
    Structure open(const std::string& name, const std::string& bytes) {
        return scene.load(write(name, bytes), {.on_warning = [&](const std::string& w) { warnings.push_back(w); }})[0];
    }

    /// Whether exactly one warning holds these words. It then counts as expected.
    testing::AssertionResult warned(const std::string& words) {
        const auto has_words = [&](const std::string& warning) { return warning.find(words) != std::string::npos; };
        if (std::erase_if(warnings, has_words) == 1) return testing::AssertionSuccess();
        return testing::AssertionFailure() << "not one warning with: " << words;
    }

    /// The fuzzers' seeds are copies of the folder as it has been.
    void keep_for_fuzzing() const {
        namespace fs = std::filesystem;
        static int copies = 0;
        const char* store = std::getenv("PICKSCOPE_KEEP_FILES");
        if (store == nullptr) return;
        std::error_code ignored;
        fs::copy(folder, fs::path(store) / std::to_string(copies++), fs::copy_options::recursive, ignored);
    }

    base::TemporaryFolder temporary;
    std::filesystem::path folder = temporary.path();
    Scene scene;
    Strings warnings;
};

inline Polygons elements_of(const Structure& structure, Element kind = Element::face) {
    Polygons polygons(structure.count(kind));
    for (std::size_t i = 0; i < polygons.size(); ++i) polygons[i] = structure.vertices_of(kind, i);
    return polygons;
}

inline Strings quantity_names(const Structure& structure) {
    Strings names;
    for (const Quantity& quantity : structure.quantities()) names.push_back(quantity.name());
    return names;
}

inline testing::AssertionResult has_values(const Structure& structure, const char* name, const Doubles& expected) {
    const Doubles values = structure.quantity(name).values();
    if (std::ranges::equal(values, expected, [](double a, double b) { return std::abs(a - b) < 1e-6; })) {
        return testing::AssertionSuccess();
    }
    return testing::AssertionFailure() << name << " is " << testing::PrintToString(values);
}

/// Numbers as little-endian bytes, or big-endian ones.
template <bool Big = false, class... Numbers>
std::string bytes_of(Numbers... numbers) {
    std::string all;
    const auto append = [&](auto number) {
        std::string one(reinterpret_cast<const char*>(&number), sizeof(number));
        if (Big != (std::endian::native == std::endian::big)) std::ranges::reverse(one);
        all += one;
    };
    (append(numbers), ...);
    return all;
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

}  // namespace pickscope::test
