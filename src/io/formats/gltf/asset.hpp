/// A glTF file's JSON, and the bytes and numbers that it points to.
#pragma once

#include <deque>
#include <map>
#include <pickscope/array.hpp>

#include "base/disk.hpp"
#include "io/formats/gltf/value.hpp"
#include "io/reading/binary.hpp"
#include "io/reading/file_finder.hpp"

namespace pickscope::io::gltf {

/// Rows of an accessor. A float holds every number that the format allows outside indices.
struct Numbers {
    std::vector<float> values;
    std::size_t columns = 1;

    [[nodiscard]] std::size_t rows() const { return values.size() / columns; }
    [[nodiscard]] Array array() const { return {values.data(), rows(), columns}; }
};

/// How the rows of an accessor are stored.
struct Layout {
    NumberType type = NumberType::float32;
    std::size_t columns = 1;
    bool normalized = false;

    [[nodiscard]] std::size_t row_bytes() const { return columns * size_of(type); }

    /// Converts `count` rows that start `stride` bytes apart. It is defined for floats and for 32-bit indices.
    template <class T>
    void convert(const char* from, std::size_t stride, std::size_t count, T* to) const;
};

/// What is made from a file's bytes. Each kind has a limit of its own.
enum class Cost : std::uint8_t { geometry, images };

class Asset {
public:
    /// Reads the JSON. Buffers are read when they are first needed.
    explicit Asset(Source& given);

    Source& source;

    [[nodiscard]] const Value& root() const { return root_; }

    /// Fails if `count` more things of `size` bytes are more than a file of this size may unpack to.
    /// Call it before allocating for them.
    void charge(const Value& cause, std::size_t count, std::size_t size, Cost cost = Cost::geometry);

    /// The bytes that a `uri` holds or names. They last as long as the asset.
    std::string_view fetch(const Value& uri);

    // Each of these takes the number of a buffer view or of an accessor.

    std::string_view view(const Value& number);
    Numbers numbers(const Value& number);

    /// Fails unless it has so many columns.
    Numbers numbers(const Value& number, std::size_t columns);
    std::vector<std::uint32_t> indices(const Value& number);

private:
    Value read_container();
    std::string_view buffer(const Value& number);
    std::string_view slice(const Value& range);
    std::string_view unpack_meshopt(const Value& packed);

    template <class T>
    std::vector<T> read(const Value& accessor, const Layout& layout);

    /// The rows that an accessor, or a part of a sparse one, has in its buffer view.
    template <class T>
    std::vector<T> read_stored(const Value& owner, const Layout& layout, std::size_t count);

    std::optional<std::string_view> binary_chunk_;
    Value root_;
    FileFinder finder_{source};
    std::map<std::filesystem::path, base::InputFile> files_;
    std::deque<std::string> decoded_;
    std::map<std::size_t, std::string_view> buffers_;
    std::map<std::size_t, std::string_view> views_;
    std::size_t input_bytes_;
    std::array<double, 2> spent_{};
};

/// What `KHR_draco_mesh_compression` holds of a primitive.
struct DracoMesh {
    std::map<std::string, Numbers> attributes;
    std::vector<std::uint32_t> indices;
};

DracoMesh unpack_draco(Asset& asset, const Value& primitive, const Value& packed);

}  // namespace pickscope::io::gltf
