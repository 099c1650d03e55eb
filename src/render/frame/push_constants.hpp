/// The push constants of one dispatch or draw: the `PassData` that all passes have, then the shader's own parameters.
///
/// The parameters are a struct in the pass's params.hpp, which C++ and GLSL both include. The shader names its type
/// with `#define PARAMS`, ahead of glsl/common.glsl, and reads it as `params`.
#pragma once

#include <array>
#include <cstring>
#include <type_traits>

#include "gpu/pipelines.hpp"
#include "render/shader_inputs/pass_data.hpp"
#include "render/shader_inputs/slots.hpp"

namespace pickscope::render {

static_assert(output_slot + 1 == gpu::slot_count);

class PushConstants {
public:
    /// The 16 bytes that Vulkan's least limit leaves after the slots' addresses and the `PassData`.
    static constexpr std::size_t max_params_bytes = gpu::push_bytes - gpu::push_offset - sizeof(PassData);

    /// For a shader that has no parameters.
    PushConstants(const PassData& pass) : pass_(pass) {}

    template <class Params>
    PushConstants(const PassData& pass, const Params& params) : pass_(pass) {
        static_assert(std::is_trivially_copyable_v<Params> && sizeof params <= max_params_bytes);
        std::memcpy(params_.data(), &params, sizeof params);
    }

    [[nodiscard]] const PassData& pass() const { return pass_; }

private:
    PassData pass_;
    std::array<std::byte, max_params_bytes> params_{};
};

}  // namespace pickscope::render
