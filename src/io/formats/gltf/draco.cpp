// KHR_draco_mesh_compression.
#include <draco/compression/decode.h>
#include <draco/core/varint_decoding.h>
#include <draco/metadata/metadata_decoder.h>
#include <fmt/core.h>

#include "base/encoding.hpp"
#include "io/formats/gltf/asset.hpp"

namespace pickscope::io::gltf {
namespace {

/// About what the decoder needs for a face or a vertex.
constexpr std::size_t bytes_per_element = 32;

/// The number of faces and vertices that a mesh's header states. The decoder would allocate for them unchecked.
std::optional<std::size_t> stated_elements(std::string_view bytes) {
    constexpr std::size_t header = 11;
    if (bytes.size() < header || !bytes.starts_with("DRACO\2") || bytes[7] != draco::TRIANGULAR_MESH) return {};
    const bool early = bytes[6] < 2;
    const bool sequential = bytes[8] == draco::MESH_SEQUENTIAL_ENCODING;
    const bool has_metadata = (decode<std::uint16_t>(&bytes[9], std::endian::little) & METADATA_FLAG_MASK) != 0;

    draco::DecoderBuffer buffer;
    buffer.Init(bytes.data() + header, bytes.size() - header, DRACO_BITSTREAM_VERSION(2, bytes[6]));
    draco::GeometryMetadata metadata;
    if (has_metadata && !draco::MetadataDecoder().DecodeGeometryMetadata(&buffer, &metadata)) return {};
    if (std::uint8_t traversal = 0; !sequential && !buffer.Decode(&traversal)) return {};

    std::size_t sum = 0;
    for (int i = 0; i < (early && !sequential ? 3 : 2); ++i) {
        std::uint32_t count = 0;
        if (!(early && sequential ? buffer.Decode(&count) : draco::DecodeVarint(&count, &buffer))) return {};
        sum += count;
    }
    return sum;
}

Numbers numbers_of(Asset& asset, const Value& id, const draco::Mesh& mesh, bool normalized) {
    const draco::PointAttribute* attribute = mesh.GetAttributeByUniqueId(id.count());
    if (attribute == nullptr) id.fail("the Draco data has no such attribute");
    // Both number the types in the same order.
    const int type = attribute->data_type() - draco::DT_INT8;
    const Layout layout{static_cast<NumberType>(type), static_cast<std::uint8_t>(attribute->num_components()),
                        normalized || attribute->normalized()};
    if (type < 0 || layout.type > NumberType::float64 || layout.columns == 0 || attribute->buffer() == nullptr) {
        id.fail("the Draco attribute holds no numbers");
    }
    asset.charge(id, mesh.num_points(), layout.columns * sizeof(float));

    Numbers numbers{std::vector<float>(mesh.num_points() * layout.columns), layout.columns};
    const auto* data = reinterpret_cast<const char*>(attribute->buffer()->data());
    for (std::uint32_t point = 0; point < mesh.num_points(); ++point) {
        const auto at =
            static_cast<std::size_t>(attribute->GetBytePos(attribute->mapped_index(draco::PointIndex(point))));
        if (at + layout.row_bytes() > attribute->buffer()->data_size()) id.fail("the Draco attribute is cut short");
        layout.convert(data + at, 0, 1, &numbers.values[point * layout.columns]);
    }
    return numbers;
}

}  // namespace

DracoMesh unpack_draco(Asset& asset, const Value& primitive, const Value& packed) {
    const std::string_view bytes = asset.view(packed["bufferView"]);
    const std::optional<std::size_t> elements = stated_elements(bytes);
    if (!elements) packed.fail("its data is no mesh of Draco's version 2");
    asset.charge(packed, *elements, bytes_per_element);

    draco::DecoderBuffer buffer;
    buffer.Init(bytes.data(), bytes.size());
    draco::Mesh mesh;
    if (const draco::Status status = draco::Decoder().DecodeBufferToGeometry(&buffer, &mesh); !status.ok()) {
        packed.fail(fmt::format("its compressed data is broken: {}", base::printable(status.error_msg_string())));
    }

    DracoMesh result;
    for (const std::string& name : packed["attributes"].keys()) {
        const Value number = primitive["attributes"][name];
        const bool normalized = number && number.item_of(asset.root()["accessors"])["normalized"].flag();
        result.attributes[name] = numbers_of(asset, packed["attributes"][name], mesh, normalized);
    }
    result.indices.reserve(std::size_t{3} * mesh.num_faces());
    for (std::uint32_t face = 0; face < mesh.num_faces(); ++face) {
        for (const draco::PointIndex& point : mesh.face(draco::FaceIndex(face)))
            result.indices.push_back(point.value());
    }
    return result;
}

}  // namespace pickscope::io::gltf
