// Builds the mip levels of images on the CPU, and the records of PBR materials. A texture is an image for the
// hardware's samplers where the device has room for one, and otherwise a plain array in the data pool.
#include "render/gpu_scene/textures.hpp"

#include <algorithm>
#include <cstring>

#include "base/parallel.hpp"
#include "geometry/srgb.hpp"
#include "scene/appearance/material.hpp"

namespace pickscope::render {
namespace {

// Mip levels.

constexpr std::size_t max_levels = 16;

/// Converts one channel from its 8 stored bits to 16 linear ones, and back to the nearest stored value.
struct TransferTables {
    std::array<std::uint16_t, 256> decode{};
    std::array<std::uint8_t, 65536> encode{};

    explicit TransferTables(bool srgb) {
        const auto linear = [&](float stored) {
            return 65535 * (srgb ? geometry::to_linear(stored / 255) : stored / 255);
        };
        for (std::size_t i = 0, next = 0; i < decode.size(); ++i) {
            decode[i] = static_cast<std::uint16_t>(std::lround(linear(static_cast<float>(i))));
            const float limit = linear(static_cast<float>(i) + 0.5F);
            for (; next < encode.size() && static_cast<float>(next) < limit; ++next) encode[next] = i;
        }
    }
};

/// Halves each side of an image with a box filter. Where a side is odd, its last texel is the mean of three.
Image next_mip_level(const Image& image, bool srgb) {
    static const TransferTables plain(false);
    static const TransferTables from_srgb(true);
    const TransferTables& color = srgb ? from_srgb : plain;

    Image half{std::max(image.width / 2, 1), std::max(image.height / 2, 1)};
    half.rgba.resize(std::size_t{4} * half.width * half.height);
    const auto end_of = [](std::size_t i, std::size_t count, std::size_t side) {
        return i + 1 == count ? side : 2 * i + 2;
    };
    const auto average = [&](std::size_t x, std::size_t y) {
        std::array<uint, 4> sums{};
        uint count = 0;
        for (std::size_t row = 2 * y; row < end_of(y, half.height, image.height); ++row) {
            for (std::size_t column = 2 * x; column < end_of(x, half.width, image.width); ++column, ++count) {
                const std::uint8_t* texel = &image.rgba[4 * (row * image.width + column)];
                for (std::size_t c = 0; c < 4; ++c) sums[c] += (c < 3 ? color : plain).decode[texel[c]];
            }
        }
        std::uint8_t* mean = &half.rgba[4 * (y * half.width + x)];
        for (std::size_t c = 0; c < 4; ++c) {
            mean[c] = (c < 3 ? color : plain).encode[count == 4 ? sums[c] / 4 : sums[c] / std::max(count, 1U)];
        }
    };
    base::parallel_for(half.height, 64, [&](std::size_t begin, std::size_t end) {
        for (std::size_t y = begin; y < end; ++y) {
            for (int x = 0; x < half.width; ++x) average(x, y);
        }
    });
    return half;
}

/// Where each level starts, in words, and after the last level the size of all.
std::vector<std::size_t> level_starts(int width, int height) {
    std::vector<std::size_t> starts{max_levels};
    for (int level = 0; std::max(width, height) >> level != 0; ++level) {
        const std::size_t rows = std::max(height >> level, 1);
        starts.push_back(starts.back() + rows * std::max(width >> level, 1));
    }
    return starts;
}

MipLevels mip_levels(Shared<Image> image, bool srgb) {
    MipLevels levels{std::move(image)};
    while (std::max(levels.back()->width, levels.back()->height) > 1) {
        levels.push_back(std::make_shared<Image>(next_mip_level(*levels.back(), srgb)));
    }
    return levels;
}

/// Makes all mip levels of an image, and returns the function that writes any run of the words of `pack_texture`.
Pool::Fill fill_with_levels(Shared<Image> image, bool srgb) {
    const std::vector<std::size_t> starts = level_starts(image->width, image->height);
    return [starts, levels = mip_levels(std::move(image), srgb)](void* out, std::size_t begin, std::size_t end) {
        auto* words = static_cast<uint*>(out);
        // Write the header. Entries past the last level repeat that one.
        for (std::size_t i = begin; i < std::min(end, max_levels); ++i) {
            words[i - begin] = static_cast<uint>(starts[std::min(i, levels.size() - 1)]);
        }
        // Copy as much of each level as lies in the run.
        for (std::size_t level = 0; level < levels.size(); ++level) {
            const std::size_t from = std::max(begin, starts[level]);
            const std::size_t to = std::min(end, starts[level + 1]);
            if (from >= to) continue;
            std::memcpy(words + (from - begin), &levels[level]->rgba[4 * (from - starts[level])], 4 * (to - from));
        }
    };
}

/// The texels of a colour quantity as 8-bit RGBA.
Shared<Image> image_of(const scene::QuantityState& colors) {
    const geometry::Table& values = *colors.values;
    auto image = std::make_shared<Image>(Image{colors.texture_width, colors.texture_height});
    image->rgba.resize(4 * values.rows(), 255);
    base::parallel_for(values.rows(), 1 << 16, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            for (std::size_t c = 0; c < values.columns(); ++c) {
                image->rgba[4 * i + c] = to_byte(values.at(i, c) * colors.value_scale);
            }
        }
    });
    return image;
}

// Materials.

/// A material as it lies in the data pool.
struct PbrRecord {
    PbrData pbr;
    std::array<TextureData, scene::texture_slots.size()> textures;
};

vec4 linear(const Color& color) {
    return {geometry::to_linear(color.r), geometry::to_linear(color.g), geometry::to_linear(color.b), color.a};
}

/// `TextureData::flags`, but for `texture_srgb`.
uint texture_flags(const Texture& texture) {
    const auto when = [](bool condition, uint flag) { return condition ? flag : 0; };
    const auto wrapping = [&](Wrap wrap) {
        return when(wrap == Wrap::repeat, texture_repeats) | when(wrap == Wrap::mirror, texture_mirrors);
    };
    return wrapping(texture.wrap_u) | wrapping(texture.wrap_v) << 1U |
           when(texture.magnify == Filter::nearest, texture_magnifies_nearest) |
           when(texture.minify == Filter::nearest, texture_minifies_nearest) |
           when(texture.mipmap.has_value(), texture_mipmapped) |
           when(texture.mipmap == Filter::nearest, texture_one_level) | when(texture.uv_set == 1, texture_second_uvs);
}

TextureData hold_texture(PartMaterial& material, Store& store, const Material& pbr, uint slot) {
    const Texture& texture = pbr.*scene::texture_slots[slot];
    const bool srgb = slot == base_color_texture || slot == emissive_texture;
    const glm::dmat3x2 m = scene::image_from_uv(texture);
    TextureData data{.image_x = vec4(m[0].x, m[1].x, m[2].x, 0),
                     .image_y = vec4(m[0].y, m[1].y, m[2].y, 0),
                     .texels = none,
                     .width = static_cast<uint>(texture.image->width),
                     .height = static_cast<uint>(texture.image->height),
                     .flags = texture_flags(texture) | (srgb ? texture_srgb : 0)};
    const SampledImagePtr image =
        store.images().get(texture.image, srgb, [&] { return mip_levels(texture.image, srgb); });
    if (image) {
        material.images.push_back(image);
        data.flags |= texture_sampled | image->number << texture_number_shift;
    }
    // Samplers round their weights, so the alpha test always filters by hand: its holes must be those that rays find.
    const bool masks = slot == base_color_texture && pbr.alpha_mode == AlphaMode::mask;
    if (!image || masks) data.texels = material.hold(pack_texture(store, texture.image, srgb));
    return data;
}

PbrData factors_of(const Material& pbr) {
    return {
        .base_color = linear(pbr.base_color),
        .emissive = vec4(glm::vec3(linear(pbr.emissive)) * static_cast<float>(std::min(pbr.emissive_strength, 1e18)),
                         pbr.alpha_mode == AlphaMode::mask ? std::min(pbr.alpha_cutoff, 2.0) : 0),
        .factors = vec4(pbr.roughness, pbr.metallic, pbr.normal_scale, pbr.occlusion_strength),
        .blends = pbr.alpha_mode == AlphaMode::blend ? 1U : 0U,
        .unlit = pbr.unlit ? 1U : 0U};
}

/// The quantities that a material reads: two sets of UVs, and colours.
void add_inputs(PartMaterial& material, Store& store, const scene::Appearance& appearance, const scene::Part& part) {
    MaterialData& data = material.data;
    const auto note_domain = [&](uint input, const scene::QuantityState& quantity) {
        const uint domain = domain_of(quantity.on, part);
        data.input_domains |= domain << 8 * input;
        if (domain != on_vertices) material.features |= with_face_inputs;
    };
    for (const uint set : {0U, 1U}) {
        if (const auto& uvs = appearance.material_uvs[set]) {
            (set == 0 ? data.first_uvs : data.second_uvs) = material.hold(pack_uvs(store, uvs->values));
            note_domain(set, *uvs);
        }
    }
    if (const auto& colors = appearance.material_colors) {
        material.features |= with_color_inputs;
        data.colors = material.hold(pack_colors(store, *colors));
        note_domain(2, *colors);
    }
}

}  // namespace

ResidentPtr pack_texture(Store& store, const Shared<Image>& image, bool srgb) {
    const Store::Recipe recipe{.name = "texture",
                               .sources = {image},
                               .settings = {srgb ? 1.0 : 0.0},
                               .count = level_starts(image->width, image->height).back()};
    return store.get(recipe, [&] { return fill_with_levels(image, srgb); });
}

ResidentPtr pack_texture(Store& store, const scene::QuantityState& colors) {
    const Store::Recipe recipe{.name = "color texture",
                               .sources = {colors.values},
                               .count = level_starts(colors.texture_width, colors.texture_height).back()};
    return store.get(recipe, [&] { return fill_with_levels(image_of(colors), true); });
}

void add_pbr(PartMaterial& material, Store& store, const scene::Appearance& appearance, const scene::Part& part) {
    const Material& pbr = *appearance.material;

    // Store the images. A texture is used only if the set of UVs that it names is there.
    PbrRecord record{.pbr = factors_of(pbr)};
    uint sampled = 0;
    for (uint slot = 0; slot < scene::texture_slots.size(); ++slot) {
        const Texture& texture = pbr.*scene::texture_slots[slot];
        if (!texture.image || !appearance.material_uvs[texture.uv_set]) continue;
        record.pbr.textures |= 1U << slot;
        record.textures[slot] = hold_texture(material, store, pbr, slot);
        if ((record.textures[slot].flags & texture_sampled) != 0) sampled |= 1U << slot;
    }

    // Store the record. Parts may share it: each of them holds the images too, so its offsets to them stay valid.
    const Store::Recipe recipe{.name = "material",
                               .sources = {appearance.material},
                               .settings = {static_cast<double>(record.pbr.textures), static_cast<double>(sampled)},
                               .count = 1,
                               .item_bytes = sizeof record};
    const Pool::Fill fill = [record](void* out, std::size_t, std::size_t) { std::memcpy(out, &record, sizeof record); };
    material.data.pbr = material.hold(store.get(recipe, [&] { return Pool::Fill(fill); })) / 4;
    add_inputs(material, store, appearance, part);

    if (scene::is_masked(appearance, part)) material.features |= with_masks;

    // Shade with it, unless a quantity colours the part.
    if (material.data.coloring != by_nothing) return;
    material.data.coloring = by_pbr;
    // Over black, `surface_color` leaves only the wireframe and the back faces' tint, which `shade_pbr` paints on top.
    material.data.color = pack_color({0, 0, 0, 1});
    material.features |= with_pbr | (sampled != 0 ? with_sampled_textures : 0) |
                         (sampled != record.pbr.textures ? with_pool_textures : 0);
    if ((record.pbr.textures & 1U << normal_texture) != 0) {
        material.features |= with_normal_textures;
        if (appearance.tangents && appearance.smooth) {
            material.data.tangents = material.hold(pack_tangents(store, appearance.tangents));
        }
    }
}

}  // namespace pickscope::render
