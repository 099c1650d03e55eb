#include "io/formats/vtk/arrays.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <atomic>

#include "base/encoding.hpp"
#include "base/parallel.hpp"

namespace pickscope::io::vtk {
namespace {

/// Deflate cannot pack more bytes into one.
constexpr double max_ratio = 1032;
constexpr std::uint64_t max_inflated = std::uint64_t{16} << 30;

/// Arrays may share their bytes, but not so that the file is read more often than this.
constexpr std::uint64_t max_passes = 4;

}  // namespace

/// A stream of bytes. In base64, the header and the data may each be padded on their own.
class ArrayDecoder::Bytes {
public:
    Bytes(std::string_view data, bool base64) : data_(data), base64_(base64) {}

    /// Sets `values.data` to the next bytes. False if there are not so many.
    bool take(std::size_t size, Values& values) {
        if (size > data_.size()) return false;
        if (!base64_) {
            values.data = data_.data();
            data_.remove_prefix(size);
            return true;
        }
        const std::shared_ptr<char[]> bytes(new char[size]);
        values.data = bytes.get();
        values.owner = bytes;
        return decode_into(bytes.get(), bytes.get() + size);
    }

private:
    bool decode_into(char* out, const char* end) {
        const char* at = data_.data();
        const char* const last = at + data_.size();
        unsigned bits = bits_;
        unsigned count = bit_count_;
        for (; out != end && at != last; ++at) {
            const unsigned digit = base::base64_digits[static_cast<std::uint8_t>(*at)];
            if (digit == base::no_base64_digit) {
                if (*at != '=' && !is_blank(*at)) return false;
                if (*at == '=') count = 0;
                continue;
            }
            bits = bits << 6U | digit;
            count += 6;
            if (count >= 8) *out++ = static_cast<char>(bits >> (count -= 8));
        }
        data_ = {at, last};
        bits_ = bits;
        bit_count_ = count;
        return out == end;
    }

    std::string_view data_;
    bool base64_;
    unsigned bits_ = 0;
    unsigned bit_count_ = 0;
};

void ArrayDecoder::fail(const Wanted& wanted, std::string_view cause, ErrorCode code) {
    source_.fail(fmt::format("the array {} {}", base::excerpt(wanted.name), cause), wanted.place, code);
}

Values ArrayDecoder::parse(std::string_view text, const Wanted& wanted) {
    std::vector<double> numbers;
    LargeIntegers large;
    numbers.reserve(std::min<std::uint64_t>(wanted.count.value_or(0), text.size() / 2 + 1));
    for (auto at = text.begin(); (at = std::find_if_not(at, text.end(), is_blank)) != text.end();) {
        const std::string_view word(at, std::find_if(at, text.end(), is_blank));
        const std::optional<double> number = parse_number(word);
        if (!number) fail(wanted, fmt::format("holds {}, which is no number", base::excerpt(word)));
        if (is_large(*number) && is_integer(wanted.type)) large.note(numbers.size(), word);
        numbers.push_back(*number);
        at = word.end();
    }
    numbers.resize(checked_count(static_cast<double>(numbers.size() * size_of(wanted.type)), wanted));
    return large.values(source_, wanted.name, std::move(numbers));
}

Values ArrayDecoder::take(Bytes& bytes, NumberType type, std::uint64_t count, const Wanted& wanted) {
    Values values{.type = type, .order = storage_.order, .count = count};
    if (!bytes.take(count * size_of(type), values)) {
        fail(wanted, fmt::format("ends, or is broken, before its next {} bytes", count * size_of(type)));
    }
    if ((taken_ += count * size_of(type)) > max_passes * source_.bytes().size()) {
        fail(wanted, "and too many others lie in the same bytes", ErrorCode::limit);
    }
    return values;
}

/// How many numbers to take from an array of so many bytes.
std::uint64_t ArrayDecoder::checked_count(double size, const Wanted& wanted) {
    if (size > max_inflated)
        fail(wanted, fmt::format("of {} bytes is past the limit of {}", size, max_inflated), ErrorCode::limit);
    const std::uint64_t count = static_cast<std::uint64_t>(size) / size_of(wanted.type);
    if (count < wanted.count) fail(wanted, fmt::format("holds {} numbers, and should hold {}", count, *wanted.count));
    if (wanted.count && count > wanted.count) {
        source_.warn(fmt::format("the array {} has spare numbers, which are ignored", base::excerpt(wanted.name)),
                     wanted.place);
    }
    return wanted.count.value_or(count);
}

Values ArrayDecoder::decode(std::string_view data, bool base64, const Wanted& wanted) {
    Bytes bytes(data, base64);
    if (!storage_.compressor.empty()) return inflate(bytes, wanted);
    return take(bytes, wanted.type, checked_count(take(bytes, storage_.header, 1, wanted)[0], wanted), wanted);
}

/// The header is the number of blocks, the size of each, that of the last if it is shorter, and their packed sizes.
Values ArrayDecoder::inflate(Bytes& bytes, const Wanted& wanted) {
    if (storage_.compressor != "vtkZLibDataCompressor") {
        fail(wanted, fmt::format("is packed by {}, which is not supported; save it with zlib",
                                 base::excerpt(storage_.compressor)));
    }
    const Values header = take(bytes, storage_.header, 3, wanted);
    const auto file_size = static_cast<double>(source_.bytes().size());
    if (header[0] > file_size) fail(wanted, fmt::format("has {} blocks, for which the file is too short", header[0]));
    const auto blocks = static_cast<std::size_t>(header[0]);
    const Values packed_sizes = take(bytes, storage_.header, blocks, wanted);

    std::vector<std::size_t> from{0};
    std::vector<std::size_t> to{0};
    for (std::size_t i = 0; i < blocks; ++i) {
        const double size = i + 1 == blocks && header[2] != 0 ? header[2] : header[1];
        if (packed_sizes[i] > file_size - static_cast<double>(from.back()) || size > max_ratio * packed_sizes[i]) {
            fail(wanted, fmt::format("has a block of {} bytes packed in {}, which the file cannot hold", size,
                                     packed_sizes[i]));
        }
        from.push_back(from.back() + static_cast<std::size_t>(packed_sizes[i]));
        to.push_back(to.back() + static_cast<std::size_t>(size));
    }
    const std::uint64_t count = checked_count(static_cast<double>(to.back()), wanted);
    const std::size_t needed = std::ranges::lower_bound(to, count * size_of(wanted.type)) - to.begin();
    if ((inflated_ += to[needed]) > max_inflated) {
        fail(wanted, fmt::format("takes the unpacked data past the limit of {} bytes", max_inflated), ErrorCode::limit);
    }
    const Values packed = take(bytes, NumberType::uint8, from.back(), wanted);

    const std::shared_ptr<char[]> unpacked(new char[to[needed]]);
    std::atomic<bool> broken = false;
    base::parallel_for(needed, 8, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end && !broken; ++i) {
            uLongf size = to[i + 1] - to[i];
            const int result = uncompress(reinterpret_cast<Bytef*>(unpacked.get() + to[i]), &size,
                                          reinterpret_cast<const Bytef*>(packed.data + from[i]), from[i + 1] - from[i]);
            if (result != Z_OK || size != to[i + 1] - to[i]) broken = true;
        }
    });
    if (broken) fail(wanted, "has a block that is broken, or does not unpack to its stated size");
    return {wanted.type, storage_.order, unpacked.get(), count, unpacked};
}

}  // namespace pickscope::io::vtk
