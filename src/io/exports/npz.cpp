/// Maps as NumPy's `.npz`: a ZIP archive of `.npy` files, stored as they are.
#include <fmt/core.h>
#include <zlib.h>

#include <pickscope/files.hpp>

#include "base/disk.hpp"
#include "base/encoding.hpp"
#include "io/reading/binary.hpp"

namespace pickscope {

namespace io {

namespace {

using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;

template <class... Numbers>
std::string pack(Numbers... numbers) {
    std::string bytes;
    (encode(bytes, numbers, std::endian::little), ...);
    return bytes;
}

/// Always ZIP64, so that archives past 4 GiB take the same path as small ones.
class Archive {
public:
    explicit Archive(const std::filesystem::path& path) : file_(path) {}

    void add(const std::string& name, std::string_view head, std::string_view body) {
        uLong crc = 0;
        for (const std::string_view part : {head, body}) {
            if (!part.empty()) crc = crc32_z(crc, reinterpret_cast<const Bytef*>(part.data()), part.size());
        }
        const u64 size = head.size() + body.size();
        const u64 offset = file_.size();
        // The version needed, flags, method, time, date (1980-01-01), checksum, both sizes and the name's length.
        const std::string entry = pack(version, u16{0}, u16{0}, u16{0}, u16{0x21}, static_cast<u32>(crc), in_extra,
                                       in_extra, static_cast<u16>(name.size()));
        file_.write("PK\3\4" + entry + pack(u16{20}) + name + pack(u16{1}, u16{16}, size, size));
        file_.write(head);
        file_.write(body);
        directory_ += "PK\1\2" + pack(version) + entry + pack(u16{28}, u16{0}, u16{0}, u16{0}, u32{0}, in_extra) +
                      name + pack(u16{1}, u16{24}, size, size, offset);
        ++count_;
    }

    void commit() {
        const u64 start = file_.size();
        const u64 size = directory_.size();
        file_.write(directory_);
        file_.write("PK\6\6" + pack(u64{44}, version, version, u32{0}, u32{0}, count_, count_, size, start));
        file_.write("PK\6\7" + pack(u32{0}, start + size, u32{1}));
        const auto count = static_cast<u16>(count_);
        file_.write("PK\5\6" + pack(u16{0}, u16{0}, count, count, static_cast<u32>(size), in_extra, u16{0}));
        file_.commit();
    }

private:
    static constexpr u16 version = 45;
    static constexpr u32 in_extra = 0xFFFF'FFFF;  ///< Says that the real number is in a ZIP64 field.

    base::OutputFile file_;
    std::string directory_;
    u64 count_ = 0;
};

template <class Item>
void add_array(Archive& archive, std::string_view name, std::string_view type, std::string_view shape,
               const std::vector<Item>& items) {
    const char order = std::endian::native == std::endian::little ? '<' : '>';
    std::string header = fmt::format("{{'descr': '{}{}', 'fortran_order': False, 'shape': ({})}}", order, type, shape);
    // With the 10 bytes before it and its line end, the header fills a multiple of 64 bytes.
    header.append(63 - (10 + header.size()) % 64, ' ') += '\n';
    const std::string head = "\x93NUMPY" + pack(u16{1}, static_cast<u16>(header.size())) + header;
    const std::string_view body(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item));
    archive.add(fmt::format("{}.npy", name), head, body);
}

/// As fixed-width Unicode strings, which need no pickle.
void add_names(Archive& archive, const std::vector<Structure>& structures) {
    std::vector<std::u32string> names;
    std::size_t width = 1;
    for (const Structure& structure : structures) {
        names.push_back(base::code_points(structure.name()));
        width = std::max(width, names.back().size());
    }
    std::vector<char32_t> table(names.size() * width);
    for (std::size_t i = 0; i < names.size(); ++i) names[i].copy(&table[i * width], width);
    add_array(archive, "structures", fmt::format("U{}", width), fmt::format("{},", names.size()), table);
}

}  // namespace

}  // namespace io

void save_maps(const std::filesystem::path& path, const Maps& maps) {
    io::Archive archive(path);
    const auto add = [&](std::string_view name, std::string_view type, const auto& map, std::string_view depth = "") {
        if (map.empty()) return;
        if (maps.width < 0 || map.size() != static_cast<std::size_t>(maps.width) * maps.height) {
            throw Error(ErrorCode::invalid_argument, fmt::format("the map '{}' has {} pixels, not {}x{}", name,
                                                                 map.size(), maps.width, maps.height));
        }
        io::add_array(archive, name, type, fmt::format("{}, {}{}", maps.height, maps.width, depth), map);
    };
    add("index", "i8", maps.index);
    add("kind", "i1", maps.kind);
    add("structure", "i4", maps.structure);
    add("instance", "i4", maps.instance);
    add("id", "u8", maps.id);
    add("depth", "f8", maps.depth);
    add("position", "f8", maps.position, ", 3");
    add("normal", "f8", maps.normal, ", 3");
    add("weights", "f8", maps.weights, ", 3");
    add("vertices", "i8", maps.vertices, ", 3");
    io::add_names(archive, maps.structures);
    archive.commit();
}

}  // namespace pickscope
