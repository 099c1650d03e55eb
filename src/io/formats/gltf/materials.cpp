#include "io/formats/gltf/materials.hpp"

#include <fmt/core.h>

#include <pickscope/detail/process.hpp>

#include "geometry/srgb.hpp"
#include "io/images/reading.hpp"

namespace pickscope::io::gltf {
namespace {

double share(double value) { return value > 0 ? std::min(value, 1.0) : 0; }

Wrap wrap_of(const Value& mode) {
    constexpr std::size_t clamp_to_edge = 33071;
    constexpr std::size_t mirrored_repeat = 33648;
    return mode.count(0) == clamp_to_edge     ? Wrap::clamp
           : mode.count(0) == mirrored_repeat ? Wrap::mirror
                                              : Wrap::repeat;
}

/// OpenGL's filters are even if they take the nearest texel.
void read_sampler(const Value& sampler, Texture& texture) {
    constexpr std::size_t linear = 9729;
    constexpr std::size_t nearest_mipmap_linear = 9986;
    constexpr std::size_t linear_mipmap_linear = 9987;
    const auto filter = [](bool nearest) { return nearest ? Filter::nearest : Filter::linear; };
    const std::size_t minify = sampler["minFilter"].count(linear_mipmap_linear);
    texture.wrap_u = wrap_of(sampler["wrapS"]);
    texture.wrap_v = wrap_of(sampler["wrapT"]);
    texture.magnify = filter(sampler["magFilter"].count(linear) % 2 == 0);
    texture.minify = filter(minify % 2 == 0);
    texture.mipmap = minify > linear ? std::optional(filter(minify < nearest_mipmap_linear)) : std::nullopt;
}

Color color_of(const Value& factor) {
    const auto [r, g, b, a] = factor.numbers<4>({1, 1, 1, 1});
    return from_linear(r, g, b, a);
}

}  // namespace

Color from_linear(double red, double green, double blue, double alpha) {
    const auto encode = [](double linear) {
        return linear >= 1 ? 1.0F : geometry::to_srgb(static_cast<float>(share(linear)));
    };
    return {encode(red), encode(green), encode(blue), static_cast<float>(share(alpha))};
}

std::shared_ptr<const Image> Materials::image(const Value& number) {
    const Value own = number.item_of(asset_.root()["images"]);
    const auto [entry, is_new] = images_.try_emplace(number.count());
    if (!is_new) return entry->second;
    // A model is still of use without an image.
    try {
        const std::string_view bytes = own["uri"] ? asset_.fetch(own["uri"]) : asset_.view(own["bufferView"]);
        const std::string name = fmt::format("{}: images[{}]", asset_.source.path().string(), number.count());
        Source file(detail::path_from(name), bytes);
        const Pixel size = image_size(file);
        asset_.charge(own, static_cast<std::size_t>(size.x) * size.y, 4, Cost::images);
        entry->second = std::make_shared<Image>(decode_image(file));
    } catch (const Error& error) {
        const std::string_view message = error.what();
        const std::string prefix = base::shown(asset_.source.path()) + ": ";
        asset_.source.warn(
            fmt::format("a texture is left out: {}", message.substr(message.starts_with(prefix) ? prefix.size() : 0)));
    }
    return entry->second;
}

Texture Materials::texture(const Value& use, Entry& entry) {
    if (!use) return {};
    const Value own = use["index"].item_of(asset_.root()["textures"]);
    const Value transform = use.extension("KHR_texture_transform");
    const std::size_t set = transform["texCoord"].count(use["texCoord"].count(0));
    if (entry.second_set == 0) entry.second_set = set;
    if (set != 0 && set != entry.second_set) {
        asset_.source.warn("a material can use TEXCOORD_0 and one other set; textures on a third are left out");
        return {};
    }
    Texture result{.image = own["source"] ? image(own["source"]) : nullptr,
                   .uv_set = set == 0 ? 0 : 1,
                   .v_down = true,
                   .scale = transform["scale"].numbers<2>({1, 1}),
                   .rotation = transform["rotation"].number(0),
                   .offset = transform["offset"].numbers<2>({0, 0})};
    if (own["sampler"]) read_sampler(own["sampler"].item_of(asset_.root()["samplers"]), result);
    return result;
}

Materials::Entry Materials::read(const Value& number) {
    const Value own = number.item_of(asset_.root()["materials"]);
    const Value pbr = own["pbrMetallicRoughness"];
    Entry entry{.double_sided = own["doubleSided"].flag()};
    pickscope::Material& material = entry.material;
    material.name = own.name(fmt::format("material {}", number.count()));

    if (const Value older = own.extension("KHR_materials_pbrSpecularGlossiness"); older && !pbr["baseColorTexture"]) {
        // Files with this extension seldom have a base material, and would be plain white.
        material.base_color = color_of(older["diffuseFactor"]);
        material.base_color_texture = texture(older["diffuseTexture"], entry);
        material.roughness = older["specularGlossinessTexture"] ? 0.5 : share(1 - older["glossinessFactor"].number(1));
    } else {
        material.base_color = color_of(pbr["baseColorFactor"]);
        material.base_color_texture = texture(pbr["baseColorTexture"], entry);
        material.metallic = share(pbr["metallicFactor"].number(1));
        material.roughness = share(pbr["roughnessFactor"].number(1));
        material.metallic_roughness_texture = texture(pbr["metallicRoughnessTexture"], entry);
    }
    material.normal_texture = texture(own["normalTexture"], entry);
    material.normal_scale = own["normalTexture"]["scale"].number(1);
    material.occlusion_texture = texture(own["occlusionTexture"], entry);
    material.occlusion_strength = share(own["occlusionTexture"]["strength"].number(1));

    const auto [r, g, b] = own["emissiveFactor"].numbers<3>({0, 0, 0});
    const double peak = std::max({r, g, b, 1.0});
    material.emissive = from_linear(r / peak, g / peak, b / peak);
    material.emissive_strength = peak * own.extension("KHR_materials_emissive_strength")["emissiveStrength"].number(1);
    material.emissive_texture = texture(own["emissiveTexture"], entry);

    const std::string_view mode = own["alphaMode"].text("");
    material.alpha_mode = mode == "MASK" ? AlphaMode::mask : mode == "BLEND" ? AlphaMode::blend : AlphaMode::opaque;
    material.alpha_cutoff = own["alphaCutoff"].number(0.5);
    material.unlit = static_cast<bool>(own.extension("KHR_materials_unlit"));
    return entry;
}

void Materials::apply(const Value& primitive, Structure& structure) {
    const Value number = primitive["material"];
    if (number && !entries_.contains(number.count())) entries_[number.count()] = read(number);
    const Entry entry = number ? entries_[number.count()] : Entry{{.name = "default", .metallic = 1, .roughness = 1}};

    MaterialInputs inputs;
    const std::string second = fmt::format("TEXCOORD_{}", std::max<std::size_t>(entry.second_set, 1));
    for (const Quantity& quantity : structure.quantities()) {
        if (quantity.name() == "TEXCOORD_0") inputs.uv0 = quantity;
        if (quantity.name() == second) inputs.uv1 = quantity;
        if (quantity.name() == "COLOR_0") inputs.colors = quantity;
    }
    structure.set_material(entry.material, inputs);
    if (structure.kind() == StructureKind::mesh) {
        structure.set_back_face(entry.double_sided ? BackFace::same : BackFace::culled);
    }
}

}  // namespace pickscope::io::gltf
