#include "io/images/reading.hpp"

#include <fmt/core.h>
#include <stb_image.h>

#include <climits>
#include <pickscope/files.hpp>

#include "base/disk.hpp"
#include "base/encoding.hpp"

namespace pickscope {

namespace io {

namespace {

constexpr int max_image_side = 16384;

/// No format holds more pixels in a byte: deflate packs 1,032 bytes into one, and each of those can be 8 pixels.
constexpr std::size_t max_pixels_per_byte = 8256;

const stbi_uc* unsigned_bytes(std::string_view bytes) { return reinterpret_cast<const stbi_uc*>(bytes.data()); }

}  // namespace

Pixel image_size(Source& source) {
    const std::string_view bytes = source.bytes();
    Pixel size;
    if (bytes.size() > INT_MAX ||
        stbi_info_from_memory(unsigned_bytes(bytes), static_cast<int>(bytes.size()), &size.x, &size.y, nullptr) == 0) {
        source.fail("this is no PNG, JPEG, BMP, TGA, GIF or PNM image that can be read");
    }
    // A BMP that is stored top row first states a negative height.
    size.y = size.y < 0 && size.y >= -max_image_side ? -size.y : size.y;
    if (size.x < 1 || size.y < 1 || size.x > max_image_side || size.y > max_image_side) {
        source.fail(fmt::format("an image of {}x{} is past the limit of {} a side", size.x, size.y, max_image_side), {},
                    ErrorCode::limit);
    }
    if (static_cast<std::size_t>(size.x) * size.y > bytes.size() * max_pixels_per_byte) {
        source.fail(fmt::format("the file is too short for an image of {}x{}", size.x, size.y));
    }
    return size;
}

Image decode_image(Source& source) {
    image_size(source);
    const std::string_view bytes = source.bytes();
    Image image;
    const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
        stbi_load_from_memory(unsigned_bytes(bytes), static_cast<int>(bytes.size()), &image.width, &image.height,
                              nullptr, 4),
        stbi_image_free);
    if (!pixels) {
        const char* reason = stbi_failure_reason();
        source.fail(fmt::format("the image is broken: {}", base::printable(reason == nullptr ? "no reason" : reason)));
    }
    image.rgba.assign(pixels.get(), pixels.get() + std::size_t{4} * image.width * image.height);
    return image;
}

}  // namespace io

Image load_image(const std::filesystem::path& path) {
    const base::InputFile file(path);
    io::Source source(path, file.bytes());
    return io::decode_image(source);
}

}  // namespace pickscope
