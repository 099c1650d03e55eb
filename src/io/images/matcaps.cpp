#include <fmt/core.h>

#include <pickscope/files.hpp>

#include "base/disk.hpp"
#include "io/images/reading.hpp"

namespace pickscope {

Matcap load_matcap(const std::vector<std::filesystem::path>& paths) {
    if (paths.size() != 1 && paths.size() != 4) {
        throw Error(ErrorCode::invalid_argument, fmt::format("matcap: expected 1 or 4 files, got {}.", paths.size()));
    }
    Matcap result{paths.front().stem().string()};
    for (const std::filesystem::path& path : paths) {
        const base::InputFile file(path);
        io::Source source(path, file.bytes());
        const Image& image = result.images.emplace_back(io::decode_image(source));
        const Image& first = result.images.front();
        if (image.width != first.width || image.height != first.height) {
            source.fail(fmt::format("it is {}x{}, but the matcap's first image is {}x{}", image.width, image.height,
                                    first.width, first.height));
        }
    }
    return result;
}

}  // namespace pickscope
