// Radiance pictures (Ward, "Real Pixels", Graphics Gems II). stb_image reads them too, but takes a file that is cut
// short for a whole one.
#include <fmt/core.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <pickscope/files.hpp>

#include "base/disk.hpp"
#include "io/reading/source.hpp"

namespace pickscope {
namespace {

constexpr int max_side = 16384;

/// A run of 127 equal pixels takes 8 bytes.
constexpr std::size_t max_pixels_per_byte = 16;

using Rgbe = std::array<std::uint8_t, 4>;

class Reader {
public:
    explicit Reader(io::Source& source) : source_(source), bytes_(source.bytes()) {}

    Panorama read() {
        Panorama panorama = read_header();
        std::vector<Rgbe> row(panorama.width);
        for (int y = 0; y < panorama.height; ++y) {
            read_row(row);
            for (const Rgbe& pixel : row) {
                const float scale = pixel[3] == 0 ? 0 : std::ldexp(1.0F, pixel[3] - 136);
                for (int c = 0; c < 3; ++c) panorama.rgb.push_back(scale * static_cast<float>(pixel[c]));
            }
        }
        return panorama;
    }

private:
    [[noreturn]] void fail(std::string_view cause, ErrorCode code = ErrorCode::format) {
        source_.fail(cause, io::Place{.offset = at_}, code);
    }

    std::uint8_t byte() {
        if (at_ == bytes_.size()) fail("the file ends too soon");
        return static_cast<std::uint8_t>(bytes_[at_++]);
    }

    std::string line() {
        std::string text;
        for (char c = 0; (c = static_cast<char>(byte())) != '\n';) {
            if (c != '\r') text += c;
        }
        return text;
    }

    Panorama read_header() {
        if (!bytes_.starts_with("#?")) fail("this is no Radiance .hdr picture");
        for (std::string text = line(); !text.empty(); text = line()) {
            if (text.starts_with("FORMAT=") && text != "FORMAT=32-bit_rle_rgbe") fail("its pixels are not RGBE");
        }
        Panorama panorama;
        // NOLINTNEXTLINE(bugprone-unchecked-string-to-number-conversion): nine digits cannot overflow.
        if (std::sscanf(line().c_str(), "-Y %9d +X %9d", &panorama.height, &panorama.width) != 2 ||
            panorama.width < 1 || panorama.height < 1) {
            fail("expected its size as \"-Y height +X width\"");
        }
        if (panorama.width > max_side || panorama.height > max_side) {
            fail(fmt::format("a picture of {}x{} is past the limit of {} a side", panorama.width, panorama.height,
                             max_side),
                 ErrorCode::limit);
        }
        const std::size_t pixels = static_cast<std::size_t>(panorama.width) * panorama.height;
        if (pixels > max_pixels_per_byte * bytes_.size()) {
            fail(fmt::format("the file is too short for a picture of {}x{}", panorama.width, panorama.height));
        }
        panorama.rgb.reserve(3 * pixels);
        return panorama;
    }

    /// A row is plain pixels, or a mark with its width and then each channel in runs.
    void read_row(std::vector<Rgbe>& row) {
        const std::array mark{'\2', '\2', static_cast<char>(row.size() >> 8U), static_cast<char>(row.size())};
        if (row.size() < 8 || !bytes_.substr(at_).starts_with({mark.data(), mark.size()})) {
            for (Rgbe& pixel : row) pixel = {byte(), byte(), byte(), byte()};
            return;
        }
        at_ += mark.size();
        for (std::size_t channel = 0; channel < 4; ++channel) {
            for (std::size_t x = 0; x < row.size();) {
                const std::size_t code = byte();
                const bool repeats = code > 128;
                const std::size_t end = x + (repeats ? code - 128 : code);
                if (end == x || end > row.size()) fail("a run of pixels does not fit its row");
                for (const std::uint8_t same = repeats ? byte() : 0; x < end; ++x)
                    row[x][channel] = repeats ? same : byte();
            }
        }
    }

    io::Source& source_;
    std::string_view bytes_;
    std::size_t at_ = 0;
};

}  // namespace

Panorama load_panorama(const std::filesystem::path& path) {
    const base::InputFile file(path);
    io::Source source(path, file.bytes());
    return Reader(source).read();
}

}  // namespace pickscope
