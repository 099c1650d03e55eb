// Compiles each shader in a folder of built ones for the chosen device, as a GPU gets it, and draws nothing. So it
// works on RADV's null device. It prints each name first, for reading the driver's statistics.
//
//   compile_shaders FOLDER
#include <fmt/core.h>

#include <filesystem>
#include <fstream>
#include <map>

#include "gpu/device.hpp"
#include "gpu/pipelines.hpp"
#include "render/shader_inputs/features.hpp"
#include "ui/painting/painter.hpp"

namespace {

using namespace pickscope;
using namespace pickscope::render;

/// The build writes a shader as a line of comment, and then `0x07230203,0x00010500,...`.
std::vector<std::uint32_t> read_words(const std::filesystem::path& path) {
    std::ifstream file(path);
    std::vector<std::uint32_t> words;
    std::string comment;
    std::getline(file, comment);
    for (std::uint32_t word = 0; file >> std::hex >> word; file.ignore()) words.push_back(word);
    return words;
}

/// The most variants that any shader has. One that has fewer takes the others for its last.
constexpr uint variant_count = 4;

constexpr uint not_for_gpus = with_texels | with_long_loops | with_preloaded_draws | with_cluster_origins;

struct Case {
    const char* name;
    uint features;
    uint options;
};

/// The last is for shading alone: all that a glTF file of meshes may ask for.
constexpr std::array<Case, 3> cases{{
    {"bare", 0, 0},
    {"full", all_bits & ~with_orthographic, all_bits},
    {"textured",
     with_smooth | with_opacity | with_pbr | with_textures | with_normal_textures | with_color_inputs |
         with_face_inputs,
     all_bits},
}};

void compile_all(const std::filesystem::path& folder) {
    std::map<std::string, std::vector<std::uint32_t>> shaders;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        if (entry.path().extension() == ".words") shaders[entry.path().stem()] = read_words(entry.path());
    }
    gpu::Device& device = gpu::Device::get();
    for (const auto& [name, words] : shaders) {
        // The vertex stage goes with each fragment stage, and the painter has a layout of its own.
        if (name == "large_vert" || name.starts_with("draw_list")) continue;
        const bool draws = name.starts_with("large_frag");
        const bool shades = name.starts_with("shade_comp");
        const bool has_variants = draws || shades || name.starts_with("small") || name == "cull_comp";
        for (uint variant = 0; variant < (has_variants ? variant_count : 2); ++variant) {
            for (const Case& choice : std::span(cases).first(shades ? 3 : 2)) {
                // Only the shader that has samplers is given textures for them, and it then needs no others.
                uint features = (choice.features & ~not_for_gpus) | with_triangles;
                if (shades) features &= ~(name.ends_with("samplers") ? with_pool_textures : with_sampled_textures);
                const gpu::PipelineDescription description{.first = draws ? shaders.at("large_vert") : words,
                                                           .fragment = draws ? words : gpu::Shader(),
                                                           .constants = {features, variant, choice.options},
                                                           .attachments = name.ends_with("attachments") && draws};
                fmt::print(stderr, "Compiling {} {} {}\n", name, variant, choice.name);
                device.pipelines().get({&description, 1});
            }
        }
    }
    fmt::print(stderr, "Compiling draw_list 0 full\n");
    const ui::Painter painter(device, VK_FORMAT_B8G8R8A8_UNORM);
}

}  // namespace

int main(int argc, char** argv) {
    try {
        compile_all(argc > 1 ? argv[1] : ".");
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
