/// The ASPRS LAS format, versions 1.0 to 1.4, with point formats 0 to 10.
#include <fmt/core.h>

#include <cmath>

#include "base/encoding.hpp"
#include "io/formats.hpp"
#include "io/reading/large_integers.hpp"
#include "io/reading/records.hpp"
#include "io/reading/shapes.hpp"

namespace pickscope::io {

namespace las {
namespace {

constexpr auto little = std::endian::little;
constexpr std::size_t max_fields = 1024;

/// The offsets of the header's fields.
namespace header {
constexpr std::size_t version = 24, size = 94, point_start = 96, record_count = 100, point_format = 104;
constexpr std::size_t point_size = 105, legacy_count = 107, scales = 131, offsets = 155, end = 227;
constexpr std::size_t wave_start = 227, end_1_3 = 235;
constexpr std::size_t extended_start = 235, extended_count = 243, count = 247, end_1_4 = 375;
}  // namespace header

/// The offsets in the description of an extra field.
namespace extra {
constexpr std::size_t type = 2, options = 3, name = 4, no_data = 40, scale = 112, offset = 136, end = 192;
constexpr unsigned has_no_data = 1, has_scale = 8, has_offset = 16;
}  // namespace extra

/// Which parts follow the core of a point, for each point format.
struct Parts {
    bool time = false;
    bool color = false;
    bool infrared = false;
    bool wave = false;
};

constexpr std::array<Parts, 11> parts_of_format{{
    {},
    {.time = true},
    {.color = true},
    {.time = true, .color = true},
    {.time = true, .wave = true},
    {.time = true, .color = true, .wave = true},
    {.time = true},
    {.time = true, .color = true},
    {.time = true, .color = true, .infrared = true},
    {.time = true, .wave = true},
    {.time = true, .color = true, .infrared = true, .wave = true},
}};

/// The standard classes. Formats from 6 on have flags in place of 8 and 12, and name more.
std::vector<std::string> class_names(bool is_extended) {
    std::vector<std::string> names{"never classified",
                                   "unclassified",
                                   "ground",
                                   "low vegetation",
                                   "medium vegetation",
                                   "high vegetation",
                                   "building",
                                   "low noise",
                                   "model key point",
                                   "water",
                                   "rail",
                                   "road surface",
                                   "overlap",
                                   "wire guard",
                                   "wire conductor",
                                   "transmission tower",
                                   "wire connector",
                                   "bridge deck",
                                   "high noise",
                                   "overhead structure",
                                   "ignored ground",
                                   "snow",
                                   "temporal exclusion"};
    if (is_extended) names[8] = names[12] = "reserved";
    return names;
}

/// Text in a field that is padded with zeros.
std::string_view padded_text(std::string_view field) { return field.substr(0, field.find('\0')); }

/// Lays out the fields of a point one after another.
struct Fields {
    std::vector<Column> columns;
    std::vector<std::size_t> offsets;
    std::size_t size = 0;

    Column& add(std::string name, NumberType type) {
        offsets.push_back(size);
        size += size_of(type);
        return columns.emplace_back(Column{.name = std::move(name), .declared = type, .stored = type, .order = little});
    }

    /// The fields that share a byte, from its lowest bit, each with its number of bits.
    void add_bits(std::initializer_list<std::pair<const char*, int>> fields) {
        int shift = 0;
        for (const auto& [name, bits] : fields) {
            Column& column = add(name, NumberType::uint8);
            column.shift = static_cast<std::uint8_t>(shift);
            column.mask = static_cast<std::uint8_t>((1 << bits) - 1);
            shift += bits;
            --size;
        }
        ++size;
    }
};

class Reader {
public:
    explicit Reader(Source& source) : source_(source), bytes_(source.bytes()) {}

    void read(Scene& scene) {
        read_header();
        add_standard_fields();
        if (point_size_ < fields_.size) {
            fail(header::point_size,
                 fmt::format("a point of format {} takes {} bytes, not {}", format_, fields_.size, point_size_));
        }
        const std::size_t count = point_count();
        add_extra_fields(find_descriptions());

        Records records{.count = count, .columns = std::move(fields_.columns)};
        for (std::size_t i = 0; i < records.columns.size(); ++i) {
            records.columns[i].first = bytes_.data() + start_ + fields_.offsets[i];
            records.columns[i].stride = point_size_;
            if (is_64_bit_integer(records.columns[i].stored)) keep_exact(records.columns[i], count);
        }
        records.report = source_.stage(0, 0.3);
        const std::vector<Column> axes = records.take({"x", "y", "z"});
        Structure cloud = add_shapes(source_, scene, records.gather(axes).array()).main;
        records.report = source_.stage(0.4, 1);
        style(cloud, add_properties(cloud, std::move(records)));
    }

private:
    template <class T>
    [[nodiscard]] T at(std::size_t offset) const {
        return BinaryCursor(source_, offset, little).read<T>("header");
    }

    [[noreturn]] void fail(std::size_t offset, std::string_view cause) const { source_.fail(cause, Place{offset}); }
    [[nodiscard]] bool is_extended() const { return format_ >= 6; }

    void read_header() {
        if (!bytes_.starts_with("LASF")) {
            fail(0, bytes_.find("~V") < 1024 ? "this is a well log (Log ASCII Standard), not a point cloud"
                                             : "a LAS file starts with 'LASF', and this one does not");
        }
        if (bytes_.size() < header::end) fail(bytes_.size(), "the file ends in the middle of its header");
        format_ = at<std::uint8_t>(header::point_format);
        if (format_ >= 64) {
            source_.fail(
                "the points are compressed (LAZ); convert it to LAS with `laszip -i in.laz -o out.las` or "
                "`pdal translate in.laz out.las`");
        }
        const int major = at<std::uint8_t>(header::version);
        const int minor = at<std::uint8_t>(header::version + 1);
        if (major != 1)
            fail(header::version, fmt::format("version {}.{} is not supported, only 1.0 to 1.4", major, minor));
        if (minor > 4) source_.warn(fmt::format("version 1.{} is read as 1.4", minor));
        if (format_ >= parts_of_format.size()) {
            fail(header::point_format, fmt::format("there is no point format {}, only 0 to 10", format_));
        }

        header_size_ = at<std::uint16_t>(header::size);
        start_ = at<std::uint32_t>(header::point_start);
        point_size_ = at<std::uint16_t>(header::point_size);
        if (header_size_ < header::end)
            fail(header::size, fmt::format("a header cannot have only {} bytes", header_size_));
        if (start_ < header_size_ || start_ > bytes_.size()) {
            fail(header::point_start,
                 fmt::format("the points cannot start at byte {}: the header has {} bytes, and the file {}", start_,
                             header_size_, bytes_.size()));
        }
        is_1_4_ = minor >= 4 && header_size_ >= header::end_1_4;
        has_wave_start_ = minor >= 3 && header_size_ >= header::end_1_3;
    }

    void add_standard_fields() {
        for (std::size_t k = 0; k < 3; ++k) {
            Column& axis = fields_.add({"xyz"[k]}, NumberType::int32);
            axis.scale = at<double>(header::scales + 8 * k);
            axis.offset = at<double>(header::offsets + 8 * k);
            if (axis.scale == 0 || !std::isfinite(axis.scale) || !std::isfinite(axis.offset)) {
                fail(header::scales + 8 * k,
                     fmt::format("{} cannot have the scale {} and the offset {}", axis.name, axis.scale, axis.offset));
            }
        }
        fields_.add("intensity", NumberType::uint16);
        if (is_extended()) {
            fields_.add_bits({{"return_number", 4}, {"number_of_returns", 4}});
            fields_.add_bits({{"synthetic", 1},
                              {"key_point", 1},
                              {"withheld", 1},
                              {"overlap", 1},
                              {"scanner_channel", 2},
                              {"scan_direction_flag", 1},
                              {"edge_of_flight_line", 1}});
            fields_.add("classification", NumberType::uint8);
            fields_.add("user_data", NumberType::uint8);
            fields_.add("scan_angle", NumberType::int16).scale = 0.006;
        } else {
            fields_.add_bits({{"return_number", 3},
                              {"number_of_returns", 3},
                              {"scan_direction_flag", 1},
                              {"edge_of_flight_line", 1}});
            fields_.add_bits({{"classification", 5}, {"synthetic", 1}, {"key_point", 1}, {"withheld", 1}});
            fields_.add("scan_angle", NumberType::int8);
            fields_.add("user_data", NumberType::uint8);
        }
        fields_.add("point_source_id", NumberType::uint16);

        const Parts& parts = parts_of_format[format_];
        if (parts.time) fields_.add("gps_time", NumberType::float64);
        if (parts.color) {
            for (const char* name : {"red", "green", "blue"}) fields_.add(name, NumberType::uint16);
        }
        if (parts.infrared) fields_.add("nir", NumberType::uint16);
        if (parts.wave) {
            fields_.add("wavepacket_index", NumberType::uint8);
            fields_.add("wavepacket_offset", NumberType::uint64);
            fields_.add("wavepacket_size", NumberType::uint32);
            for (const char* name : {"return_point_wave_location", "x_t", "y_t", "z_t"})
                fields_.add(name, NumberType::float32);
            source_.warn("waveforms are not read, only each point's reference to its own");
        }
    }

    /// The points run to the end of the file, unless waveforms or extended records follow them.
    [[nodiscard]] std::size_t point_end() const {
        std::size_t end = bytes_.size();
        const auto stop_at = [&](std::uint64_t offset) {
            end = offset > start_ ? std::min<std::uint64_t>(end, offset) : end;
        };
        if (has_wave_start_ && parts_of_format[format_].wave) stop_at(at<std::uint64_t>(header::wave_start));
        if (is_1_4_ && at<std::uint32_t>(header::extended_count) > 0)
            stop_at(at<std::uint64_t>(header::extended_start));
        return end;
    }

    [[nodiscard]] std::size_t point_count() const {
        std::uint64_t count = is_1_4_ ? at<std::uint64_t>(header::count) : 0;
        if (count == 0) count = at<std::uint32_t>(header::legacy_count);
        source_.require_room(count, point_size_, "points", Place{start_});

        const std::size_t room = (point_end() - start_) / point_size_;
        if (room == 0) fail(start_, "the file holds no points");
        if (count > room)
            fail(point_end(), fmt::format("other data starts here, after {} of the {} points", room, count));
        if (count == 0) {
            // A writer that was stopped has not gone back to fill it in.
            source_.warn(fmt::format("the header counts no points; the {} that the file holds are read", room));
            return room;
        }
        if (count < room) {
            source_.warn(fmt::format("the header counts {} points; the data after them is ignored", count),
                         Place{start_ + count * point_size_});
        }
        return count;
    }

    /// The content of the record that describes the extra fields. `Length` is the type of a record's length.
    template <class Length>
    std::string_view search_records(std::uint64_t offset, std::uint32_t count, std::size_t end) const {
        constexpr std::size_t user = 2, id = 18, length = 20, content = length + sizeof(Length) + 32;
        std::string_view found;
        for (; count > 0; --count) {
            if (offset > end || end - offset < content || at<Length>(offset + length) > end - offset - content) {
                source_.warn("the variable-length records from here on do not fit, and are ignored", Place{offset});
                break;
            }
            const std::string_view data = bytes_.substr(offset + content, at<Length>(offset + length));
            if (padded_text(bytes_.substr(offset + user, 16)) == "LASF_Spec" && at<std::uint16_t>(offset + id) == 4)
                found = data;
            offset += content + data.size();
        }
        return found;
    }

    [[nodiscard]] std::string_view find_descriptions() const {
        const auto count = at<std::uint32_t>(header::record_count);
        source_.require_room(count, 54, "variable-length records", Place{header_size_});
        const std::string_view early = search_records<std::uint16_t>(header_size_, count, start_);
        if (!is_1_4_) return early;
        const std::string_view late = search_records<std::uint64_t>(
            at<std::uint64_t>(header::extended_start), at<std::uint32_t>(header::extended_count), bytes_.size());
        return early.empty() ? late : early;
    }

    void add_extra_fields(std::string_view descriptions) {
        std::size_t known = fields_.size;
        for (; descriptions.size() >= extra::end; descriptions.remove_prefix(extra::end)) {
            const std::size_t size = add_extra_field(descriptions.substr(0, extra::end));
            if (size == unusable) {
                // Programs that drop extra bytes often keep their description.
                source_.warn("the extra fields that are described from here on do not fit a point, and are ignored",
                             Place{static_cast<std::size_t>(descriptions.data() - bytes_.data())});
                break;
            }
            known += size;
            if (fields_.columns.size() > max_fields) {
                source_.fail(fmt::format("a point has more than {} fields", max_fields), {}, ErrorCode::limit);
            }
        }
        if (known < point_size_) {
            source_.warn(
                fmt::format("{} extra bytes of each point have no type, and are skipped", point_size_ - known));
        }
    }

    /// Returns how many bytes of a point it gave a meaning, or `unusable`.
    std::size_t add_extra_field(std::string_view description) {
        constexpr std::array types{NumberType::uint8,   NumberType::int8,   NumberType::uint16, NumberType::int16,
                                   NumberType::uint32,  NumberType::int32,  NumberType::uint64, NumberType::int64,
                                   NumberType::float32, NumberType::float64};
        const auto code = static_cast<std::uint8_t>(description[extra::type]);
        const auto options = static_cast<std::uint8_t>(description[extra::options]);
        if (code == 0) {
            fields_.size += options;  // Here it is a number of bytes.
            return 0;
        }
        // The codes run through the types three times: for one, two and three numbers.
        const NumberType type = types[(code - 1) % types.size()];
        const std::size_t width = (code - 1) / types.size() + 1;
        if (width > 3 || fields_.size + width * size_of(type) > point_size_) return unusable;

        std::string name = source_.decode_name(padded_text(description.substr(extra::name, 32)));
        if (name.empty()) name = "extra";
        for (std::size_t k = 0; k < width; ++k) {
            Column& column = fields_.add(width == 1 ? name : fmt::format("{}_{}", name, k), type);
            const auto number = [&](std::size_t offset, auto zero) {
                return static_cast<double>(decode<decltype(zero)>(description.data() + offset + 8 * k, little));
            };
            if ((options & extra::has_scale) != 0) column.scale = number(extra::scale, 0.0);
            if ((options & extra::has_offset) != 0) column.offset = number(extra::offset, 0.0);
            if ((options & extra::has_no_data) == 0) continue;
            // It is stored in 64 bits, whatever the field's size.
            column.no_data = type == NumberType::float64   ? number(extra::no_data, 0.0)
                             : type == NumberType::float32 ? static_cast<float>(number(extra::no_data, 0.0))
                             : type == NumberType::uint64  ? number(extra::no_data, std::uint64_t{})
                                                           : number(extra::no_data, std::int64_t{});
            column.no_data_bits = decode<std::uint64_t>(description.data() + extra::no_data + 8 * k, little);
        }
        return width * size_of(type);
    }

    /// A field with a scale or with NaN for "no data" becomes float64. The second is needless if no point lacks data.
    void keep_exact(Column& column, std::size_t count) const {
        bool lacks_data = false;
        bool is_rounded = false;
        for (std::size_t i = 0; i < count && column.is_scaled(); ++i) {
            const Values one{column.stored, little, column.first + i * column.stride, 1};
            const bool is_missing = column.no_data && one.as<std::uint64_t>(0) == column.no_data_bits;
            lacks_data = lacks_data || is_missing;
            is_rounded = is_rounded || (!is_missing && would_round(one));
        }
        if (!lacks_data) column.no_data.reset();
        if (is_rounded && column.is_scaled()) warn_of_rounding(source_, column.name);
    }

    void style(Structure& cloud, Properties found) const {
        for (const char* name : {"classification", "point_source_id"})
            cloud.quantity(name).set_scalar_type(ScalarType::categorical);
        cloud.quantity("classification").set_labels(class_names(is_extended()));
        // A format with colours is often chosen for points that have none.
        if (found.color && found.is_black) found.color->set_visible(false);
    }

    static constexpr std::size_t unusable = -1;

    Source& source_;
    std::string_view bytes_;
    std::size_t format_ = 0;
    std::size_t header_size_ = 0;
    std::size_t start_ = 0;
    std::size_t point_size_ = 0;
    bool is_1_4_ = false;
    bool has_wave_start_ = false;
    Fields fields_;
};

Likeness recognise(Source& source) {
    const std::string_view start = source.bytes().substr(0, header::size + 4);
    return start.starts_with("LASF") && start.find('\0') != std::string_view::npos ? Likeness::certain : Likeness::none;
}

void read(Source& source, Scene& scene) { Reader(source).read(scene); }

}  // namespace
}  // namespace las

extern const Format las_format{
    .name = "LAS", .extensions = ".las .laz", .recognise = las::recognise, .read = las::read};

}  // namespace pickscope::io
