/// The numbers of a VTK XML file's `DataArray`: text, or bytes that may be in base64 and in compressed blocks.
#pragma once

#include "io/reading/mixed_cursor.hpp"

namespace pickscope::io::vtk {

/// How all of a file's binary arrays are stored.
struct Storage {
    std::endian order = std::endian::little;
    NumberType header = NumberType::uint32;
    std::string compressor;  ///< Empty if they are not compressed.
};

class ArrayDecoder {
public:
    ArrayDecoder(Source& source, Storage storage) : source_(source), storage_(std::move(storage)) {}

    /// What an array should hold. With a `count`, it fails if there are fewer numbers and inflates no more.
    struct Wanted {
        std::string name;
        NumberType type = NumberType::float64;
        std::optional<std::uint64_t> count;
        Place place;
    };

    Values parse(std::string_view text, const Wanted& wanted);

    /// `data` starts with the array's header, and may go on past its end. Raw numbers stay where they are.
    Values decode(std::string_view data, bool base64, const Wanted& wanted);

private:
    class Bytes;

    [[noreturn]] void fail(const Wanted& wanted, std::string_view cause, ErrorCode code = ErrorCode::format);
    Values take(Bytes& bytes, NumberType type, std::uint64_t count, const Wanted& wanted);
    std::uint64_t checked_count(double size, const Wanted& wanted);
    Values inflate(Bytes& bytes, const Wanted& wanted);

    Source& source_;
    Storage storage_;
    std::uint64_t taken_ = 0;
    std::uint64_t inflated_ = 0;
};

}  // namespace pickscope::io::vtk
