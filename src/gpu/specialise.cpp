// Runs SPIRV-Tools' optimiser on a shader with its constants filled in, and caches the result on disk.
#include "gpu/specialise.hpp"

#include <fmt/format.h>

#include <cstring>
#include <pickscope/error.hpp>
#include <spirv-tools/optimizer.hpp>
#include <sstream>

#include "gpu/cache_files.hpp"

namespace pickscope::gpu {
namespace {

/// About 50 MB of them. Other scenes and other versions leave shaders behind that are never asked for again.
constexpr std::size_t max_kept_shaders = 2048;

// The flags of spirv-opt. Each stage first sheds what it can, as the later ones take time out of all proportion.
// They leave `precise` arithmetic as it is, on whose bits the two rasterisers must agree.
// "dead-code" is its aggressive elimination, but keeps unused inputs, so that a pipeline's two stages still match.
constexpr std::string_view passes =
    // The constants.
    "strip-debug freeze-spec-const fold-spec-const-op-composite eliminate-dead-branches eliminate-dead-functions "
    "ssa-rewrite simplify-instructions eliminate-dead-branches eliminate-dead-functions "
    // The calls.
    "merge-return inline-entry-points-exhaustive eliminate-dead-functions private-to-local "
    "eliminate-local-single-block eliminate-local-single-store simplify-instructions eliminate-dead-branches "
    "dead-code "
    // The variables that are left.
    "scalar-replacement=0 convert-local-access-chains ssa-rewrite simplify-instructions eliminate-dead-branches "
    "dead-code merge-blocks";

std::string_view bytes_of(Shader words) { return {reinterpret_cast<const char*>(words.data()), words.size_bytes()}; }

std::vector<std::uint32_t> optimise(Shader shader, const Constants& constants) {
    std::unordered_map<std::uint32_t, std::vector<std::uint32_t>> values;
    for (std::uint32_t id = 0; id < constants.size(); ++id) values[id] = {constants[id]};

    std::string complaint;
    spvtools::Optimizer optimizer(SPV_ENV_VULKAN_1_2);
    optimizer.SetMessageConsumer([&](auto, auto, auto, const char* message) { complaint = message; });
    optimizer.RegisterPass(spvtools::CreateSetSpecConstantDefaultValuePass(values));
    std::istringstream flags{std::string(passes)};
    for (std::string flag; flags >> flag;) {
        if (flag == "dead-code") {
            optimizer.RegisterPass(spvtools::CreateAggressiveDCEPass(/*preserve_interface=*/true));
        } else {
            optimizer.RegisterPassFromFlag("--" + flag);
        }
    }

    spvtools::OptimizerOptions options;
    options.set_run_validator(false);
    std::vector<std::uint32_t> result;
    if (!optimizer.Run(shader.data(), shader.size(), &result, options)) {
        throw Error(ErrorCode::no_device, fmt::format("Could not specialise a shader: {}.", complaint));
    }
    return result;
}

}  // namespace

std::vector<std::uint32_t> specialise(Shader shader, const Constants& constants) {
    const std::string name = fmt::format("shaders/{:08x}-{:08x}-{:x}", checksum(bytes_of(shader)), checksum(passes),
                                         fmt::join(constants, "-"));
    const std::string kept = read_cached(name);
    std::vector<std::uint32_t> words(kept.size() / 4);
    if (words.empty()) {
        words = optimise(shader, constants);
        write_cached(name, bytes_of(words));
        prune_cached("shaders", max_kept_shaders);
    } else {
        std::memcpy(words.data(), kept.data(), 4 * words.size());
    }
    return words;
}

}  // namespace pickscope::gpu
