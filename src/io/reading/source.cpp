#include "io/reading/source.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/disk.hpp"
#include "base/encoding.hpp"

namespace pickscope::io {

namespace {

constexpr std::size_t max_warnings = 20;
constexpr std::size_t report_interval = std::size_t{1} << 20;

/// Lines are counted only for a message, so that parsing need not count them.
std::size_t line_at(std::string_view text, std::size_t offset) {
    std::size_t line = 1;
    for (std::size_t i = 0; i < std::min(offset, text.size()); ++i) {
        const bool lone_return = text[i] == '\r' && !text.substr(i + 1).starts_with('\n');
        if (text[i] == '\n' || lone_return) ++line;
    }
    return line;
}

}  // namespace

Source::Source(std::filesystem::path path, std::string_view bytes, std::function<void(double)> report)
    : path_(std::move(path)), bytes_(bytes), report_(std::move(report)) {}

std::string_view Source::text() {
    if (text_) return *text_;
    if (encoding && !encoding->extends_ascii() && !base::shows_unicode(bytes_)) {
        text_ = converted_ = encoding->convert(bytes_).utf8;
    } else {
        text_ = base::decode_text(bytes_, converted_);
    }
    return *text_;
}

const std::optional<CodePage>& Source::named_encoding() const {
    return encoding || parent == nullptr ? encoding : parent->named_encoding();
}

const std::optional<CodePage>& Source::guessed_encoding() {
    if (!has_guessed_ && parent != nullptr) guess_ = parent->guessed_encoding();
    if (!has_guessed_ && !guess_) guess_ = CodePage::guess(text());
    has_guessed_ = true;
    return guess_;
}

std::string Source::to_utf8(std::string_view part) {
    if (std::ranges::all_of(part, base::is_ascii)) return std::string(part);
    const bool is_unicode = base::is_utf8(part);
    if (is_unicode && base::shows_unicode(bytes_)) return std::string(part);

    if (const std::optional<CodePage>& named = named_encoding(); named && named->extends_ascii()) {
        base::os::Decoded converted = named->convert(part);
        if (!converted.is_valid) {
            warn(fmt::format("some of its names are not valid {}; the option 'encoding' names another encoding",
                             named->name()));
        }
        return std::move(converted.utf8);
    }
    if (is_unicode) {
        // Many a short word in a double-byte code page is also UTF-8 by chance, but then for letters below U+0800.
        const bool may_be_chance =
            std::ranges::all_of(base::code_points(part), [](char32_t code) { return code < 0x800; });
        if (!may_be_chance || !guessed_encoding() || !guess_->is_double_byte()) return std::string(part);
    }
    // A name that lies among binary data is all that there is to guess from.
    if (!guessed_encoding()) guess_ = CodePage::guess(part);
    if (!guess_) return base::printable(part);
    warn(
        fmt::format("its names are not UTF-8, and are read as {}, which is a guess; the option 'encoding' names the "
                    "right one",
                    guess_->name()));
    return guess_->convert(part).utf8;
}

std::string Source::decode_name(std::string_view name) { return base::printable(to_utf8(name)); }

std::string Source::name() const { return base::shown(path_.stem()); }

std::string Source::describe(std::string_view cause, std::optional<Place> place) {
    if (!place) return fmt::format("{}: {}", base::shown(path_), cause);
    if (place->in_text)
        return fmt::format("{}, line {}: {}", base::shown(path_), line_at(text(), place->offset), cause);
    return fmt::format("{}, byte {}: {}", base::shown(path_), place->offset, cause);
}

void Source::fail(std::string_view cause, std::optional<Place> place, ErrorCode code) {
    throw Error(code, describe(cause, place));
}

void Source::require_room(std::uint64_t count, std::size_t size, std::string_view what, Place place) {
    // The last item of a text needs no separator after it.
    const std::size_t left = size_around(place) - std::min(place.offset, size_around(place));
    if (size != 0 && count > (left + (place.in_text ? 1 : 0)) / size) {
        fail(fmt::format("the file is too short for its {} {}: only {} bytes are left", count, what, left), place);
    }
    if (count > max_elements) {
        fail(fmt::format("{} {} are past the limit of {}", count, what, max_elements), place, ErrorCode::limit);
    }
}

bool Source::is_new_warning(std::string_view cause) {
    if (causes_.size() > max_warnings || causes_.contains(cause)) return false;
    causes_.emplace(cause);
    if (causes_.size() <= max_warnings) return true;
    warnings_.push_back(describe("further warnings are left out", {}));
    return false;
}

void Source::warn(std::string_view cause, std::optional<Place> place) {
    if (is_new_warning(cause)) warnings_.push_back(describe(cause, place));
}

void Source::warn_of(const Source& companion) {
    for (const std::string& warning : companion.warnings_) {
        if (is_new_warning(warning)) warnings_.push_back(warning);
    }
}

std::size_t Source::report(Place place) {
    if (report_) report_(static_cast<double>(place.offset) / static_cast<double>(size_around(place) + 1));
    return place.offset + report_interval;
}

std::function<void(double)> Source::stage(double from, double to) const {
    return [this, from, to](double share) {
        if (report_) report_(from + share * (to - from));
    };
}

}  // namespace pickscope::io
