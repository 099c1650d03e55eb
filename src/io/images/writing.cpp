/// Images as PNG and JPEG, and ids as an image.
#include <fmt/core.h>
#include <stb_image_write.h>
#include <zlib.h>

#include <pickscope/files.hpp>

#include "base/disk.hpp"
#include "base/encoding.hpp"
#include "base/parallel.hpp"
#include "io/reading/binary.hpp"

namespace pickscope {

namespace io {

namespace {

constexpr auto big = std::endian::big;

bool is_opaque(const Image& image) {
    for (std::size_t i = 3; i < image.rgba.size(); i += 4) {
        if (image.rgba[i] != 255) return false;
    }
    return true;
}

/// Rows of a PNG, deflated on their own so that all cores can work.
struct Strip {
    std::string deflated;
    uLong checksum = 0;
    std::size_t raw_size = 0;
};

/// PNG's Paeth filter: a byte's difference from the neighbour that is closest to left + above - corner.
std::uint8_t paeth(int value, int left, int above, int corner) {
    const int to_left = std::abs(above - corner);
    const int to_above = std::abs(left - corner);
    const int to_corner = std::abs(left + above - 2 * corner);
    const int guess = to_left <= to_above && to_left <= to_corner ? left : to_above <= to_corner ? above : corner;
    return static_cast<std::uint8_t>(value - guess);
}

std::vector<std::uint8_t> filter_rows(const Image& image, std::size_t channels, std::size_t begin, std::size_t end) {
    constexpr std::uint8_t paeth_filter = 4;
    const auto width = static_cast<std::size_t>(image.width);
    const std::vector<std::uint8_t> zeros(4 * width);
    std::vector<std::uint8_t> filtered((end - begin) * (1 + width * channels));
    std::uint8_t* out = filtered.data();
    for (std::size_t y = begin; y < end; ++y) {
        const std::uint8_t* row = &image.rgba[4 * width * y];
        const std::uint8_t* above = y == 0 ? zeros.data() : row - 4 * width;
        *out++ = paeth_filter;
        for (std::size_t c = 0; c < channels; ++c) *out++ = paeth(row[c], 0, above[c], 0);
        for (std::size_t x = 4; x < 4 * width; x += 4) {
            for (std::size_t i = x; i < x + channels; ++i) *out++ = paeth(row[i], row[i - 4], above[i], above[i - 4]);
        }
    }
    return filtered;
}

Strip deflate_strip(std::vector<std::uint8_t> raw, bool is_last) {
    Strip strip{.checksum = adler32_z(1, raw.data(), raw.size()), .raw_size = raw.size()};
    constexpr std::size_t flush_size = 16;
    strip.deflated.resize(deflateBound(nullptr, raw.size()) + flush_size);
    z_stream stream{};
    // Filtered renderings are mostly runs, so looking for runs alone is both quick and small.
    if (deflateInit2(&stream, 1, Z_DEFLATED, -MAX_WBITS, 8, Z_RLE) != Z_OK) throw std::bad_alloc();
    stream.next_in = raw.data();
    stream.avail_in = static_cast<uInt>(raw.size());
    stream.next_out = reinterpret_cast<Bytef*>(strip.deflated.data());
    stream.avail_out = static_cast<uInt>(strip.deflated.size());
    deflate(&stream, is_last ? Z_FINISH : Z_SYNC_FLUSH);
    strip.deflated.resize(stream.total_out);
    deflateEnd(&stream);
    return strip;
}

void write_chunk(base::OutputFile& file, std::string_view type, std::string_view data) {
    std::string chunk;
    encode(chunk, static_cast<std::uint32_t>(data.size()), big);
    chunk.append(type).append(data);
    encode(chunk,
           static_cast<std::uint32_t>(crc32_z(0, reinterpret_cast<const Bytef*>(chunk.data()) + 4, chunk.size() - 4)),
           big);
    file.write(chunk);
}

void write_png(base::OutputFile& file, const Image& image) {
    constexpr std::size_t strip_rows = 64;
    const std::size_t channels = is_opaque(image) ? 3 : 4;
    const auto height = static_cast<std::size_t>(image.height);
    std::vector<Strip> strips((height + strip_rows - 1) / strip_rows);
    base::parallel_for(strips.size(), 1, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            const std::size_t last_row = std::min(height, (i + 1) * strip_rows);
            strips[i] = deflate_strip(filter_rows(image, channels, i * strip_rows, last_row), last_row == height);
        }
    });

    // The strips join into one zlib stream.
    uLong checksum = 1;
    for (const Strip& s : strips) checksum = adler32_combine(checksum, s.checksum, static_cast<z_off_t>(s.raw_size));
    strips.front().deflated.insert(0, "\x78\x01");
    encode(strips.back().deflated, static_cast<std::uint32_t>(checksum), big);

    std::string header;
    encode(header, image.width, big);
    encode(header, image.height, big);
    header += {8, channels == 3 ? '\2' : '\6', 0, 0, 0};
    file.write("\x89PNG\r\n\x1A\n");
    write_chunk(file, "IHDR", header);
    for (const Strip& strip : strips) write_chunk(file, "IDAT", strip.deflated);
    write_chunk(file, "IEND", {});
}

void write_jpeg(base::OutputFile& file, const Image& image) {
    constexpr int quality = 92;
    std::string bytes;
    const auto append = [](void* context, void* data, int size) {
        static_cast<std::string*>(context)->append(static_cast<const char*>(data), size);
    };
    std::vector<std::uint8_t> on_white = image.rgba;
    for (std::size_t i = 0; i < on_white.size(); ++i) {
        on_white[i] = static_cast<std::uint8_t>(255 - ((255 - image.rgba[i]) * image.rgba[i | 3] + 127) / 255);
    }
    stbi_write_jpg_to_func(append, &bytes, image.width, image.height, 4, on_white.data(), quality);
    file.write(bytes);
}

}  // namespace

}  // namespace io

void save_image(const std::filesystem::path& path, const Image& image) {
    const auto fail = [&](const std::string& cause) {
        throw Error(ErrorCode::invalid_argument, fmt::format("cannot write {}: {}", base::shown(path), cause));
    };
    constexpr int max_side = 65535;
    const std::string extension = base::lower_case(path.extension().string());
    if (extension != ".png" && extension != ".jpg" && extension != ".jpeg") fail("name it .png, .jpg or .jpeg");
    if (image.width < 1 || image.height < 1 || image.width > max_side || image.height > max_side) {
        fail(fmt::format("the image is {}x{}, but a side must be from 1 to {}", image.width, image.height, max_side));
    }
    if (image.rgba.size() != std::size_t{4} * image.width * image.height) {
        fail(fmt::format("{} bytes are not an RGBA image of {}x{}", image.rgba.size(), image.width, image.height));
    }
    base::OutputFile file(path);
    (extension == ".png" ? io::write_png : io::write_jpeg)(file, image);
    file.commit();
}

Image id_image(const Maps& maps) {
    if (maps.id.empty() || maps.id.size() != static_cast<std::size_t>(maps.width) * maps.height) {
        throw Error(ErrorCode::invalid_argument, "an id image needs the id map, with an id for each pixel");
    }
    Image image{.width = maps.width, .height = maps.height, .rgba = std::vector<std::uint8_t>(4 * maps.id.size(), 255)};
    for (std::size_t i = 0; i < maps.id.size(); ++i) {
        if (maps.id[i] >> 24 != 0) {
            throw Error(ErrorCode::limit,
                        fmt::format("the id {} does not fit in a 24-bit image; save the maps (--maps) instead, "
                                    "which hold 64-bit ids",
                                    maps.id[i]));
        }
        for (int c = 0; c < 3; ++c) image.rgba[4 * i + c] = static_cast<std::uint8_t>(maps.id[i] >> (16 - 8 * c));
    }
    return image;
}

}  // namespace pickscope
