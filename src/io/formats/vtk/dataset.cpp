#include "io/formats/vtk/dataset.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "base/encoding.hpp"
#include "io/formats/vtk/ghosts.hpp"

namespace pickscope::io::vtk {
namespace {

/// Fields that some pieces lack are filled up, to at most so many times the numbers read, and so many more.
constexpr std::size_t max_filling = 16;
constexpr std::size_t free_filling = std::size_t{1} << 21;

/// What one piece has of a field.
struct Part {
    std::size_t piece;
    const Field* field;
};
using Parts = std::vector<Part>;

/// The n-th field of a name in one piece goes with the n-th of that name in the others.
std::vector<Parts> parts_by_name(const std::vector<Piece>& pieces, std::vector<Field> Piece::*fields) {
    std::vector<Parts> all;
    std::map<std::tuple<std::string_view, std::size_t, std::size_t>, std::size_t> places;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        std::map<std::string_view, std::size_t> seen;
        for (const Field& field : pieces[i].*fields) {
            const auto [entry, is_new] =
                places.try_emplace({field.name, field.columns, seen[field.name]++}, all.size());
            if (is_new) all.emplace_back();
            all[entry->second].push_back({i, &field});
        }
    }
    return all;
}

struct Joining {
    std::size_t rows;
    const std::function<std::size_t(std::size_t, std::size_t)>& row_of;
    const std::vector<std::vector<bool>>& ghosts;  ///< For each piece, the rows that another owns. May be empty.

    /// As float64 with NaN where no piece has a row, unless that would round them and all rows are there.
    [[nodiscard]] Values values(Source& source, const Parts& parts) const {
        const auto rounds = [](const Part& part) { return would_round(part.field->values); };
        const auto large = std::ranges::find_if(parts, rounds);
        Values rounded = as<double>(parts);
        if (large == parts.end()) return rounded;

        // Text arrays of small integers are float64 by now, so it is the numbers that have to fit, not the types.
        const bool is_signed = std::ranges::none_of(
            parts, [&](const Part& part) { return rounds(part) && part.field->values.type == NumberType::uint64; });
        const auto [least, most] = is_signed ? std::pair(-0x1p63, 0x1p63) : std::pair(0.0, 0x1p64);
        const NumberType type = is_signed ? NumberType::int64 : NumberType::uint64;
        const auto fits = [least = least, most = most, type](const Part& part) {
            const Values& own = part.field->values;
            for (std::size_t i = 0; i < own.count && own.type != type; ++i) {
                if (!(own[i] >= least && own[i] < most && own[i] == std::trunc(own[i]))) return false;
            }
            return true;
        };
        bool is_exact = std::ranges::all_of(parts, fits);
        for (std::size_t i = 0; i < rounded.count && is_exact; ++i) is_exact = !std::isnan(rounded[i]);
        if (is_exact) return is_signed ? as<std::int64_t>(parts) : as<std::uint64_t>(parts);
        warn_of_rounding(source, large->field->name);
        return rounded;
    }

    template <class T>
    [[nodiscard]] Values as(const Parts& parts) const {
        const std::size_t width = parts.front().field->columns;
        std::vector<T> numbers(rows * width, std::numeric_limits<T>::quiet_NaN());
        // The ghosts come first, so that their owners write over them.
        for (const bool is_ghost : {true, false}) {
            for (const Part& part : parts) {
                const std::size_t piece = part.piece;
                const Values& own = part.field->values;
                for (std::size_t row = 0; row < own.count / width; ++row) {
                    if (is_ghost != (!ghosts[piece].empty() && ghosts[piece][row])) continue;
                    const std::size_t to = row_of(piece, row) * width;
                    for (std::size_t k = 0; k < width; ++k) numbers[to + k] = own.as<T>(row * width + k);
                }
            }
        }
        return Values::of(std::move(numbers));
    }
};

/// If the file makes no array the active one, its colours are shown.
void show_colors_by_default(DataSet& data) {
    std::vector<Field*> all;
    for (Piece& piece : data.pieces) {
        for (std::vector<Field>* fields : {&piece.point_fields, &piece.cell_fields}) {
            for (Field& field : *fields) all.push_back(&field);
        }
    }
    if (std::ranges::any_of(all, &Field::active)) return;
    for (Field* field : all) field->active = field->is_color();
}

}  // namespace

void check_fields(Source& source, const Piece& piece, std::size_t points, std::size_t cells) {
    const auto check = [&](const std::vector<Field>& fields, std::size_t rows, std::string_view what) {
        for (const Field& field : fields) {
            if (field.values.count == rows * field.columns) continue;
            source.fail(fmt::format("{} has {} rows, and there are {} {}", base::excerpt(field.name),
                                    field.values.count / field.columns, rows, what),
                        piece.place);
        }
    };
    check(piece.point_fields, points, "points");
    check(piece.cell_fields, cells, "cells");
}

std::vector<Field> joined(Source& source, const std::vector<Piece>& pieces, std::vector<Field> Piece::*fields,
                          std::size_t rows, const std::function<std::size_t(std::size_t, std::size_t)>& row_of) {
    if (pieces.size() == 1) return pieces.front().*fields;
    std::size_t room = free_filling;
    std::vector<std::vector<bool>> ghosts;
    for (const Piece& piece : pieces) {
        for (const Field& field : piece.*fields) room += max_filling * field.values.count;
        ghosts.push_back(rows_with(duplicate, piece.*fields));
    }
    const Joining joining{rows, row_of, ghosts};
    std::vector<Field> all;
    for (const Parts& parts : parts_by_name(pieces, fields)) {
        Field& field = all.emplace_back(*parts.front().field);
        if (rows * field.columns > room) {
            source.fail("the pieces have too few of their arrays in common", pieces[parts.front().piece].place,
                        ErrorCode::limit);
        }
        room -= rows * field.columns;
        field.values = joining.values(source, parts);
    }
    return all;
}

void append(std::vector<double>& numbers, const Values& values) {
    const std::size_t first = numbers.size();
    numbers.resize(first + values.count);
    for (std::size_t i = 0; i < values.count; ++i) numbers[first + i] = values[i];
}

void add_dataset(Source& source, Scene& scene, DataSet data) {
    if (data.pieces.empty()) source.fail("the file holds no piece of data");
    show_colors_by_default(data);
    if (data.has_extent()) return add_structured(source, scene, data);
    add_unstructured(source, scene, data);
}

}  // namespace pickscope::io::vtk
