#include "io/reading/materials.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <pickscope/files.hpp>

#include "base/disk.hpp"
#include "base/encoding.hpp"
#include "base/parallel.hpp"
#include "io/images/reading.hpp"
#include "io/reading/cut_outs.hpp"
#include "io/reading/records.hpp"

namespace pickscope::io {

namespace {

using Rgb = std::array<float, 3>;
using Texel = std::array<std::uint8_t, 3>;

constexpr Rgb blank{0.8F, 0.8F, 0.8F};

/// Larger textures are scaled down: a device is only sure to hold 128 MiB in one buffer.
constexpr double max_texels = 30e6;
constexpr double max_side = 16384;

/// A face that repeats its texture more often than this is drawn with it stretched.
constexpr double max_repeats = 64;

/// Texels around each tile, so that filtering never reaches a neighbour.
constexpr int margin = 2;

/// A rectangle of the atlas that holds an image, repeated as often as one face needs, or a plain colour.
struct Tile {
    std::filesystem::path texture;
    std::filesystem::path opacity_map;
    Vec2 image_size{1, 1};
    Rgb color = blank;
    Vec2 repeats{1, 1};
    Pixel corner;  ///< These two leave out the margin.
    Pixel size;

    [[nodiscard]] bool has_image() const { return !texture.empty() || !opacity_map.empty(); }
    [[nodiscard]] double wanted(int axis) const { return image_size[axis] * repeats[axis]; }
};

/// Adds an image as the quantity "texture", and cuts its clear parts out of the mesh.
Quantity add_texture(Structure& mesh, const Quantity& uv, Image image) {
    std::vector<Texel> texels(image.rgba.size() / 4);
    for (std::size_t i = 0; i < texels.size(); ++i) std::copy_n(&image.rgba[4 * i], 3, texels[i].begin());
    Quantity texture = mesh.add_texture(free_name(mesh, "texture", uv.on()), uv, texels, image.width, image.height);
    cut_out(mesh, uv, std::move(image));
    return texture;
}

Image plain_image(const Rgb& color, int width, int height) {
    Image image{.width = width, .height = height};
    image.rgba.resize(std::size_t{4} * width * height, 255);
    for (std::size_t i = 0; i < image.rgba.size(); i += 4) {
        for (std::size_t c = 0; c < 3; ++c) image.rgba[i + c] = static_cast<std::uint8_t>(std::lround(255 * color[c]));
    }
    return image;
}

/// Materials in one image, with UVs for each corner that lead into it.
class Atlas {
public:
    Atlas(Source& source, const FaceList& faces, std::span<const Material> materials,
          std::span<const std::uint32_t> material_of_face)
        : source_(source), faces_(faces), materials_(materials), material_of_face_(material_of_face) {}

    /// Gives each face a tile, and UVs that start in the first repeat of its image. False if no face has an image.
    bool assign(const Quantity& uv) {
        const std::vector<double> values = uv.values();
        const bool on_corners = uv.on() == Element::corner;
        uvs_.resize(faces_.corners.size());
        for (std::size_t c = 0; c < uvs_.size(); ++c) {
            const std::size_t row = on_corners ? c : faces_.corners[c];
            uvs_[c] = {values[2 * row], values[2 * row + 1]};
        }

        // For each material, its plain tile and its textured one.
        std::vector<std::array<std::optional<std::uint32_t>, 2>> known(materials_.size());
        for (std::size_t face = 0; face < faces_.size(); ++face) {
            const Material& material = materials_[material_of_face_[face]];
            const std::optional<Vec2> repeats = normalise(uvs_of(face), material);
            std::optional<std::uint32_t>& tile = known[material_of_face_[face]][repeats ? 1 : 0];
            if (!tile) tile = repeats ? image_tile(material) : plain_tile(material);
            tile_of_face_.push_back(*tile);
            if (!repeats || !tiles_[*tile].has_image()) continue;
            for (int k = 0; k < 2; ++k) tiles_[*tile].repeats[k] = std::max(tiles_[*tile].repeats[k], (*repeats)[k]);
        }
        return std::ranges::any_of(tiles_, &Tile::has_image);
    }

    /// Whether the file's own image and UVs can serve as they are.
    [[nodiscard]] bool is_one_image() const {
        const auto is_moved = [](const Material& m) { return m.offset != Vec2{0, 0} || m.scale != Vec2{1, 1}; };
        return tiles_.size() == 1 && tiles_[0].image_size[0] * tiles_[0].image_size[1] <= max_texels &&
               std::ranges::none_of(materials_, is_moved);
    }

    std::optional<Quantity> add_one_image(Structure& mesh, const Quantity& uv) {
        std::optional<Image> image = image_of(tiles_[0]);
        if (!image) return {};
        return add_texture(mesh, uv, std::move(*image));
    }

    Quantity add_packed(Structure& mesh) {
        lay_out();
        Image atlas = plain_image({0, 0, 0}, size_.x, size_.y);
        for (const Tile& tile : tiles_) paint(tile, atlas);
        for (std::size_t face = 0; face < faces_.size(); ++face) {
            const Tile& tile = tiles_[tile_of_face_[face]];
            for (Vec2& uv : uvs_of(face)) {
                if (!tile.has_image()) uv = {0.5, 0.5};
                uv = {(tile.corner.x + uv[0] / tile.repeats[0] * tile.size.x) / size_.x,
                      1 - (tile.corner.y + (1 - uv[1] / tile.repeats[1]) * tile.size.y) / size_.y};
            }
        }
        const Quantity uv = mesh.add_uv(free_name(mesh, "atlas_uv", Element::corner), uvs_, Element::corner);
        return add_texture(mesh, uv, std::move(atlas));
    }

private:
    std::span<Vec2> uvs_of(std::size_t face) {
        return std::span(uvs_).subspan(faces_.begin(face), faces_.begin(face + 1) - faces_.begin(face));
    }

    /// Moves a face's UVs by whole repeats to start from 0 to 1, and returns where they end. Unset if it has none.
    std::optional<Vec2> normalise(std::span<Vec2> uvs, const Material& material) {
        Vec2 end{0, 0};
        for (int k = 0; k < 2; ++k) {
            double least = INFINITY;
            for (Vec2& uv : uvs) {
                uv[k] = uv[k] * material.scale[k] + material.offset[k];
                if (!std::isfinite(uv[k])) return {};
                least = std::min(least, uv[k]);
            }
            for (Vec2& uv : uvs) {
                uv[k] -= std::floor(least);
                is_stretched_ |= uv[k] > max_repeats;
                uv[k] = std::min(uv[k], max_repeats);
                end[k] = std::max(end[k], uv[k]);
            }
        }
        return end;
    }

    std::uint32_t plain_tile(const Material& material) {
        tiles_.push_back({.color = material.color.value_or(blank)});
        return static_cast<std::uint32_t>(tiles_.size() - 1);
    }

    std::uint32_t image_tile(const Material& material) {
        if (!material.has_image()) return plain_tile(material);
        const Rgb color = material.texture.empty() ? material.color.value_or(blank) : blank;
        const auto [entry, is_new] = tile_of_image_.try_emplace({material.texture, material.opacity_map, color});
        if (!is_new) return entry->second;
        entry->second = plain_tile(material);
        // The size is the texture's, if there is one.
        Tile& tile = tiles_.back();
        if (measure(material.opacity_map, tile.image_size)) tile.opacity_map = material.opacity_map;
        if (measure(material.texture, tile.image_size)) tile.texture = material.texture;
        return entry->second;
    }

    /// Reads an image's size. False if there is no image, or it is broken.
    bool measure(const std::filesystem::path& path, Vec2& size) {
        if (path.empty()) return false;
        try {
            const base::InputFile file(path);
            Source source(path, file.bytes());
            const Pixel pixels = image_size(source);
            size = {static_cast<double>(pixels.x), static_cast<double>(pixels.y)};
            return true;
        } catch (const Error& error) {
            source_.warn(error.what());
            return false;
        }
    }

    /// Images are decoded one at a time, so that memory does not grow with their number.
    std::optional<Image> load(const std::filesystem::path& path) {
        source_.report({.offset = source_.bytes().size()});
        try {
            return load_image(path);
        } catch (const Error& error) {
            source_.warn(error.what());
            return {};
        }
    }

    /// A tile's texture, or its colour if it has only an opacity map, with an alpha of 0 or 255.
    std::optional<Image> image_of(const Tile& tile) {
        std::optional<Image> image = tile.texture.empty() ? std::nullopt : load(tile.texture);
        if (const std::optional<Image> map = tile.opacity_map.empty() ? std::nullopt : load(tile.opacity_map)) {
            if (!image) image = plain_image(tile.color, map->width, map->height);
            apply_opacity_map(*image, *map);
        }
        if (image) settle_alpha(source_, *image);
        return image;
    }

    /// Places the tiles at full size if they fit, and otherwise scaled down until they do.
    void lay_out() {
        double scale = 1;
        while (!shelve(scale)) {
            scale *= 0.9;
            if (scale < 1e-7) source_.fail("there are too many materials for one texture", {}, ErrorCode::limit);
        }
        if (scale < 1) source_.warn(fmt::format("the textures are scaled to {:.2g}% to fit in one", 100 * scale));
        if (is_stretched_) source_.warn(fmt::format("a texture repeats at most {} times on a face", max_repeats));
    }

    /// Puts the tiles in rows, the tallest first. False if the atlas would be too large.
    bool shelve(double scale) {
        std::vector<Tile*> order;
        double area = 0;
        int widest = 0;
        for (Tile& tile : tiles_) {
            const auto side = [&](int axis) { return static_cast<int>(std::ceil(tile.wanted(axis) * scale)); };
            tile.size = {side(0), side(1)};
            area += (tile.size.x + 2.0 * margin) * (tile.size.y + 2.0 * margin);
            widest = std::max(widest, tile.size.x + 2 * margin);
            order.push_back(&tile);
        }
        if (area > max_texels) return false;
        std::ranges::stable_sort(order, std::greater(), [](const Tile* tile) { return tile->size.y; });

        const int width = std::max(widest, static_cast<int>(std::sqrt(area) * 1.05));
        Pixel next;
        size_ = {};
        for (Tile* tile : order) {
            if (next.x + tile->size.x + 2 * margin > width) next = {0, size_.y};
            tile->corner = {next.x + margin, next.y + margin};
            next.x += tile->size.x + 2 * margin;
            size_ = {std::max(size_.x, next.x), std::max(size_.y, next.y + tile->size.y + 2 * margin)};
        }
        return size_.x <= max_side && size_.y <= max_side && static_cast<double>(size_.x) * size_.y <= max_texels;
    }

    void paint(const Tile& tile, Image& atlas) {
        const Image image = image_of(tile).value_or(plain_image(tile.color, 1, 1));

        // The image's texel under the centre of the tile's, along one axis. The image's bottom row lies at v = 0.
        const auto under = [&](int at, int size, double repeats, int image_side) {
            const double turns = (at + 0.5) / size * repeats;
            return std::min(static_cast<int>((turns - std::floor(turns)) * image_side), image_side - 1);
        };
        base::parallel_for(tile.size.y + 2 * margin, 64, [&](std::size_t begin, std::size_t end) {
            for (int y = static_cast<int>(begin) - margin; y < static_cast<int>(end) - margin; ++y) {
                const std::size_t row =
                    image.height - 1 - under(tile.size.y - 1 - y, tile.size.y, tile.repeats[1], image.height);
                const std::size_t first = static_cast<std::size_t>(tile.corner.y + y) * size_.x + tile.corner.x;
                for (int x = -margin; x < tile.size.x + margin; ++x) {
                    const std::size_t texel = row * image.width + under(x, tile.size.x, tile.repeats[0], image.width);
                    std::copy_n(&image.rgba[4 * texel], 4, &atlas.rgba[4 * (first + x)]);
                }
            }
        });
    }

    Source& source_;
    const FaceList& faces_;
    std::span<const Material> materials_;
    std::span<const std::uint32_t> material_of_face_;
    std::vector<Tile> tiles_;
    std::map<std::tuple<std::filesystem::path, std::filesystem::path, Rgb>, std::uint32_t> tile_of_image_;
    std::vector<std::uint32_t> tile_of_face_;
    std::vector<Vec2> uvs_;
    Pixel size_;
    bool is_stretched_ = false;
};

void add_colors(Structure& mesh, std::span<const Material> materials, std::span<const std::uint32_t> material_of_face) {
    if (std::ranges::none_of(materials, [](const Material& m) { return m.color.has_value(); })) return;
    std::vector<Rgb> colors;
    colors.reserve(material_of_face.size());
    for (const std::uint32_t material : material_of_face) colors.push_back(materials[material].color.value_or(blank));
    // Colours on the vertices say more than a material's.
    const bool is_colored = std::ranges::any_of(mesh.quantities(), &Quantity::visible);
    mesh.add_color(free_name(mesh, "diffuse", Element::face), colors, Element::face).set_visible(!is_colored);
}

}  // namespace

std::filesystem::path find_texture(Source& source, FileFinder& finder, std::string_view name) {
    if (auto path = finder.find_beside(source, name)) return *path;
    source.warn(fmt::format("the texture {} is missing", base::excerpt(source.to_utf8(name))));
    return {};
}

void add_materials(Source& source, Structure& mesh, const FaceList& faces, const std::optional<Quantity>& uv,
                   std::span<const Material> materials, std::span<const std::uint32_t> material_of_face) {
    std::optional<Quantity> texture;
    if (std::ranges::any_of(materials, &Material::has_image)) {
        Atlas atlas(source, faces, materials, material_of_face);
        if (!uv) {
            source.warn("there are textures, but no UVs to lay them on");
        } else if (atlas.assign(*uv)) {
            texture = atlas.is_one_image() ? atlas.add_one_image(mesh, *uv) : atlas.add_packed(mesh);
        }
    }
    if (texture) return texture->set_visible(true);
    add_colors(mesh, materials, material_of_face);
}

}  // namespace pickscope::io
