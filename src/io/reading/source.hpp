/// What a reader is given: a file's bytes, and the means to fail, warn and report progress.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <pickscope/error.hpp>
#include <pickscope/scene.hpp>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "io/reading/code_page.hpp"

namespace pickscope::io {

/// The most elements of one kind in a structure, which numbers them with 32 bits.
inline constexpr std::uint64_t max_elements = 0xFFFF'FFFE;

/// A place in a file: an offset into its text, which is told as a line, or into its bytes.
struct Place {
    std::size_t offset = 0;
    bool in_text = false;
};

class Source {
public:
    /// `path` names the bytes, which must outlive this. `report` is told the share that is read, and may throw.
    Source(std::filesystem::path path, std::string_view bytes, std::function<void(double)> report = {});
    Source(const Source&) = delete;
    Source& operator=(const Source&) = delete;

    TableOptions table_options;
    bool confined = false;  ///< As `LoadOptions::confined`.

    /// The encoding that the caller named, or that the file declares. Set it before the text is read.
    std::optional<CodePage> encoding;

    /// The file that names this one, if any. The two are taken to share an encoding.
    Source* parent = nullptr;

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] std::string_view bytes() const { return bytes_; }

    /// The bytes as text, decoded at first use. It lies within `bytes` unless the file is UTF-16 or UTF-32.
    /// Characters of a legacy code page stay as they are, since binary data may lie between them.
    [[nodiscard]] std::string_view text();

    /// A part of the file as UTF-8. It warns if the code page is a guess.
    [[nodiscard]] std::string to_utf8(std::string_view part);

    /// The same for a name, which is also made printable.
    [[nodiscard]] std::string decode_name(std::string_view name);

    /// The name for what the file holds: its own, without the extension.
    [[nodiscard]] std::string name() const;

    /// Throws an error that names the file, the place and the cause.
    [[noreturn]] void fail(std::string_view cause, std::optional<Place> place = {}, ErrorCode code = ErrorCode::format);

    /// Fails unless the file, from `place` on, is long enough for `count` of `what` of at least `size` bytes each.
    /// Call it before allocating for any count that the file states.
    void require_room(std::uint64_t count, std::size_t size, std::string_view what, Place place);

    /// Notes a warning. Only the first place of each cause is kept, and only so many causes.
    void warn(std::string_view cause, std::optional<Place> place = {});

    /// Takes over the warnings of a file that this one names.
    void warn_of(const Source& companion);

    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

    /// Tells how far reading has come, and throws if it is cancelled. Returns the offset at which to call it again.
    std::size_t report(Place place);

    /// For work that does not walk the file: it reports its own share as one between these two of the whole.
    [[nodiscard]] std::function<void(double)> stage(double from, double to) const;

private:
    std::string describe(std::string_view cause, std::optional<Place> place);
    std::size_t size_around(Place place) { return place.in_text ? text().size() : bytes_.size(); }
    bool is_new_warning(std::string_view cause);
    [[nodiscard]] const std::optional<CodePage>& named_encoding() const;
    const std::optional<CodePage>& guessed_encoding();

    std::filesystem::path path_;
    std::string_view bytes_;
    std::function<void(double)> report_;
    std::optional<std::string_view> text_;
    std::string converted_;
    bool has_guessed_ = false;
    std::optional<CodePage> guess_;
    std::set<std::string, std::less<>> causes_;
    std::vector<std::string> warnings_;
};

}  // namespace pickscope::io
