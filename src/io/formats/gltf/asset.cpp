#include "io/formats/gltf/asset.hpp"

#include <fmt/core.h>
#include <meshoptimizer.h>

#include <limits>

#include "base/encoding.hpp"

namespace pickscope::io::gltf {
namespace {

constexpr auto little = std::endian::little;

/// A file may unpack to so many bytes for each of its own, and so many more, by `Cost`.
constexpr double max_swelling = 256;
constexpr std::array<double, 2> free_bytes{128 << 20, 1 << 30};

std::string from_base64(const Value& uri, std::string_view text) {
    std::string bytes;
    bytes.reserve(text.size() / 4 * 3 + 2);
    std::uint32_t bits = 0;
    int held = 0;
    for (const char c : text) {
        if (c == '=' || c == '\n' || c == '\r') continue;
        const std::uint8_t value = base::base64_digits[static_cast<std::uint8_t>(c)];
        if (value == base::no_base64_digit) uri.fail("its data is not base64");
        bits = bits << 6U | value;
        if ((held += 6) >= 8) bytes += static_cast<char>(bits >> (held -= 8));
    }
    return bytes;
}

NumberType type_of(const Value& component_type) {
    switch (component_type.count()) {
        case 5120: return NumberType::int8;
        case 5121: return NumberType::uint8;
        case 5122: return NumberType::int16;
        case 5123: return NumberType::uint16;
        case 5125: return NumberType::uint32;
        case 5126: return NumberType::float32;
        default: component_type.fail(fmt::format("{} is no type of number", component_type.count()));
    }
}

Layout index_layout(const Value& owner) {
    const NumberType type = type_of(owner["componentType"]);
    if (type == NumberType::float32) owner["componentType"].fail("expected integers for indices, got floats");
    return {type};
}

std::size_t columns_of(const Value& type) {
    constexpr std::array<std::pair<std::string_view, std::size_t>, 5> types{
        {{"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}}};
    for (const auto& [name, columns] : types) {
        if (name == type.text()) return columns;
    }
    type.fail(fmt::format("expected SCALAR, VEC2, VEC3, VEC4 or MAT4, got {}", base::excerpt(type.text())));
}

/// Whether a stride suits a mode and a filter of `EXT_meshopt_compression`. The library takes that on trust.
bool suits_meshopt(std::string_view mode, std::string_view filter, std::size_t count, std::size_t stride) {
    if (mode == "ATTRIBUTES") {
        return stride % 4 == 0 && stride > 0 && stride <= 256 &&
               (filter == "NONE" || filter == "EXPONENTIAL" || (filter == "OCTAHEDRAL" && stride <= 8) ||
                (filter == "QUATERNION" && stride == 8));
    }
    return (mode == "INDICES" || (mode == "TRIANGLES" && count % 3 == 0)) && (stride == 2 || stride == 4) &&
           filter == "NONE";
}

}  // namespace

template <class T>
void Layout::convert(const char* from, std::size_t stride, std::size_t count, T* to) const {
    with_type(type, [&]<class Stored>(Stored) {
        const bool scales = normalized && std::is_integral_v<Stored>;
        const auto greatest = static_cast<double>(std::numeric_limits<Stored>::max());
        for (std::size_t row = 0; row < count; ++row) {
            for (std::size_t column = 0; column < columns; ++column) {
                const auto value = decode<Stored>(from + row * stride + column * sizeof(Stored), little);
                *to++ = scales ? static_cast<T>(std::max(static_cast<double>(value) / greatest, -1.0))
                               : static_cast<T>(+value);
            }
        }
    });
}

template void Layout::convert(const char*, std::size_t, std::size_t, float*) const;

Asset::Asset(Source& given) : source(given), root_(read_container()), input_bytes_(given.bytes().size()) {}

Value Asset::read_container() {
    const std::string_view bytes = source.bytes();
    if (!bytes.starts_with("glTF")) return Value::parse(source, source.text());

    constexpr std::size_t header = 12;
    constexpr std::size_t chunk_header = 8;
    const auto word = [&](std::size_t at) { return decode<std::uint32_t>(&bytes[at], little); };
    const auto chunk = [&](std::size_t at) {
        source.require_room(word(at), 1, "bytes of a chunk", {at + chunk_header});
        return bytes.substr(at + chunk_header, word(at));
    };
    if (bytes.size() < header + chunk_header) source.fail("the file ends within its header", Place{bytes.size()});
    if (word(4) != 2) source.fail(fmt::format("this is glTF {}; only version 2 can be read", word(4)), Place{4});
    source.require_room(word(8), 1, "bytes", {0});
    if (bytes.substr(header + 4, 4) != "JSON") source.fail("the first chunk is not JSON", Place{header + 4});

    const std::string_view json = chunk(header);
    for (std::size_t at = header + chunk_header + json.size(); at + chunk_header <= word(8) && !binary_chunk_;
         at += chunk_header + word(at)) {
        if (bytes.substr(at + 4, 3) == "BIN") binary_chunk_ = chunk(at);
    }
    return Value::parse(source, json.substr(0, json.find('\0')));
}

void Asset::charge(const Value& cause, std::size_t count, std::size_t size, Cost cost) {
    const auto kind = static_cast<std::size_t>(cost);
    const double limit = free_bytes[kind] + max_swelling * static_cast<double>(input_bytes_);
    const double total = spent_[kind] + static_cast<double>(count) * static_cast<double>(size);
    if (total > limit) {
        cause.fail(fmt::format("with it the file unpacks to {:.0f} MiB, past the limit of {:.0f} MiB for {} bytes",
                               total / (1 << 20), limit / (1 << 20), input_bytes_),
                   ErrorCode::limit);
    }
    spent_[kind] = total;
}

std::string_view Asset::fetch(const Value& uri) {
    const std::string_view text = uri.text();
    if (text.starts_with("data:")) {
        const std::size_t comma = text.find(',');
        if (comma == std::string_view::npos) uri.fail("a data URI has no comma");
        const std::string_view data = text.substr(comma + 1);
        return decoded_.emplace_back(text.substr(0, comma).ends_with(";base64") ? from_base64(uri, data)
                                                                                : base::percent_decoded(data));
    }
    // Some exporters do not escape a percent sign in a name.
    auto path = finder_.find(source.path().parent_path(), base::percent_decoded(text));
    if (!path) path = finder_.find(source.path().parent_path(), text);
    if (!path) {
        const bool remote = text.find("://") != std::string_view::npos;
        uri.fail(fmt::format("{} {}", base::excerpt(text),
                             remote ? "is not downloaded; put it beside the file" : "is missing, or no regular file"),
                 ErrorCode::file);
    }
    const auto [file, is_new] = files_.try_emplace(*path, *path);
    if (is_new) input_bytes_ += file->second.bytes().size();
    return file->second.bytes();
}

std::string_view Asset::buffer(const Value& number) {
    if (const auto known = buffers_.find(number.count()); known != buffers_.end()) return known->second;
    const Value own = number.item_of(root_["buffers"]);
    if (!own["uri"] && (number.count() != 0 || !binary_chunk_)) own.fail("it has neither a uri nor a binary chunk");
    return buffers_[number.count()] = own["uri"] ? fetch(own["uri"]) : *binary_chunk_;
}

std::string_view Asset::slice(const Value& range) {
    const std::string_view bytes = buffer(range["buffer"]);
    const std::size_t offset = range["byteOffset"].count(0);
    const std::size_t length = range["byteLength"].count();
    if (offset + length > bytes.size()) {
        range.fail(fmt::format("it ends at byte {}, but its buffer has only {}", offset + length, bytes.size()));
    }
    return bytes.substr(offset, length);
}

std::string_view Asset::unpack_meshopt(const Value& packed) {
    const std::string_view bytes = slice(packed);
    const std::string_view mode = packed["mode"].text();
    const std::string_view filter = packed["filter"].text("NONE");
    const std::size_t count = packed["count"].count();
    const std::size_t stride = packed["byteStride"].count();
    if (!suits_meshopt(mode, filter, count, stride)) packed.fail("its mode, filter, count and stride do not agree");
    charge(packed, count, stride);

    std::string& out = decoded_.emplace_back(count * stride, '\0');
    auto* unpack = meshopt_decodeVertexBuffer;
    if (mode == "TRIANGLES") unpack = meshopt_decodeIndexBuffer;
    if (mode == "INDICES") unpack = meshopt_decodeIndexSequence;
    if (unpack(out.data(), count, stride, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size()) != 0) {
        packed.fail("its compressed data is broken");
    }
    if (filter == "OCTAHEDRAL") meshopt_decodeFilterOct(out.data(), count, stride);
    if (filter == "QUATERNION") meshopt_decodeFilterQuat(out.data(), count, stride);
    if (filter == "EXPONENTIAL") meshopt_decodeFilterExp(out.data(), count, stride);
    return out;
}

std::string_view Asset::view(const Value& number) {
    if (const auto known = views_.find(number.count()); known != views_.end()) return known->second;
    const Value own = number.item_of(root_["bufferViews"]);
    const Value packed = own.extension("EXT_meshopt_compression");
    return views_[number.count()] = packed ? unpack_meshopt(packed) : slice(own);
}

template <class T>
std::vector<T> Asset::read_stored(const Value& owner, const Layout& layout, std::size_t count) {
    const std::string_view bytes = view(owner["bufferView"]);
    const Value own_stride = owner["bufferView"].item_of(root_["bufferViews"])["byteStride"];
    const std::size_t row = layout.row_bytes();
    const std::size_t stride = own_stride.count(0) != 0 ? own_stride.count() : row;
    const std::size_t offset = owner["byteOffset"].count(0);
    if (stride < row) own_stride.fail(fmt::format("expected at least the {} bytes of a row, got {}", row, stride));
    if (count == 0) return {};
    if (offset + row > bytes.size() || count - 1 > (bytes.size() - offset - row) / stride) {
        owner.fail(fmt::format("its buffer view of {} bytes is too short for {} rows from byte {} on", bytes.size(),
                               count, offset));
    }
    charge(owner, count, layout.columns * sizeof(T));
    std::vector<T> values(count * layout.columns);
    layout.convert(bytes.data() + offset, stride, count, values.data());
    return values;
}

template <class T>
std::vector<T> Asset::read(const Value& accessor, const Layout& layout) {
    const std::size_t count = accessor["count"].count();
    const std::size_t columns = layout.columns;
    if (!accessor["bufferView"]) charge(accessor, count, columns * sizeof(T));
    auto values = accessor["bufferView"] ? read_stored<T>(accessor, layout, count) : std::vector<T>(count * columns);

    const Value sparse = accessor["sparse"];
    if (!sparse) return values;
    const std::size_t changed = sparse["count"].count();
    const auto rows = read_stored<std::uint32_t>(sparse["indices"], index_layout(sparse["indices"]), changed);
    const auto replacements = read_stored<T>(sparse["values"], layout, changed);
    for (std::size_t i = 0; i < changed; ++i) {
        if (rows[i] >= count) sparse.fail(fmt::format("there is no row {}: the accessor has {}", rows[i], count));
        std::copy_n(&replacements[i * columns], columns, &values[rows[i] * columns]);
    }
    return values;
}

Numbers Asset::numbers(const Value& number) {
    const Value accessor = number.item_of(root_["accessors"]);
    const Layout layout{type_of(accessor["componentType"]), columns_of(accessor["type"]),
                        accessor["normalized"].flag()};
    Numbers numbers{read<float>(accessor, layout), layout.columns};
    // The specification allows 32-bit integers only for indices, but exporters put ids in them.
    if (layout.type == NumberType::uint32 &&
        std::ranges::any_of(numbers.values, [](float v) { return v >= 0x1p24F; })) {
        source.warn("whole numbers past 2^24 in attributes are rounded to float32");
    }
    return numbers;
}

Numbers Asset::numbers(const Value& number, std::size_t columns) {
    Numbers found = numbers(number);
    if (found.columns != columns) {
        number.fail(fmt::format("expected an accessor of {} numbers a row, got {}", columns, found.columns));
    }
    return found;
}

std::vector<std::uint32_t> Asset::indices(const Value& number) {
    const Value accessor = number.item_of(root_["accessors"]);
    if (columns_of(accessor["type"]) != 1) accessor["type"].fail("expected SCALAR for indices");
    return read<std::uint32_t>(accessor, index_layout(accessor));
}

}  // namespace pickscope::io::gltf
