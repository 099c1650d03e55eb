#include "io/formats/vtk_dataset.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "io/encoding.hpp"

namespace pickscope::io::vtk {
namespace {

/// Fields that some pieces lack are filled up, to at most so many times the numbers read, and so many more.
constexpr std::size_t max_filling = 16;
constexpr std::size_t free_filling = std::size_t{1} << 21;

}  // namespace

void check_fields(Source& source, const Piece& piece, std::size_t points, std::size_t cells) {
    const auto check = [&](const std::vector<Field>& fields, std::size_t rows, std::string_view what) {
        for (const Field& field : fields) {
            if (field.values.count == rows * field.columns) continue;
            source.fail(fmt::format("{} has {} rows, and there are {} {}", excerpt(field.name),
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
    std::map<std::pair<std::string, std::size_t>, std::vector<double>> numbers;
    std::vector<Field> all;
    std::size_t room = free_filling;
    for (const Piece& piece : pieces) {
        for (const Field& field : piece.*fields) room += max_filling * field.values.count;
    }
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        for (const Field& field : pieces[i].*fields) {
            const std::size_t width = field.columns;
            const auto [entry, is_new] = numbers.try_emplace({field.name, width});
            if (is_new) {
                if (rows * width > room)
                    source.fail("the pieces have too few of their arrays in common", pieces[i].place, ErrorCode::limit);
                room -= rows * width;
                entry->second.assign(rows * width, std::nan(""));
                all.push_back(field);
            }
            for (std::size_t row = 0; row < field.values.count / width; ++row) {
                const std::size_t to = row_of(i, row) * width;
                for (std::size_t k = 0; k < width; ++k) entry->second[to + k] = field.values[row * width + k];
            }
        }
    }
    for (Field& field : all) field.values = Values::of(std::move(numbers[{field.name, field.columns}]));
    return all;
}

void append(std::vector<double>& numbers, const Values& values) {
    const std::size_t first = numbers.size();
    numbers.resize(first + values.count);
    for (std::size_t i = 0; i < values.count; ++i) numbers[first + i] = values[i];
}

void add_dataset(Source& source, Scene& scene, DataSet data) {
    if (data.pieces.empty()) source.fail("the file holds no piece of data");
    if (data.has_extent()) return add_structured(source, scene, data);
    add_unstructured(source, scene, data);
}

}  // namespace pickscope::io::vtk
