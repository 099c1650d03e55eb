#include "scene/checks.hpp"

#include <algorithm>
#include <atomic>

#include "geometry/memory.hpp"
#include "geometry/parallel.hpp"

namespace pickscope::scene {
namespace {

/// Elements are numbered in 32 bits, and the greatest number is kept to mean none.
constexpr std::size_t max_count = std::numeric_limits<std::uint32_t>::max() - 1;

void check_size(std::string_view argument, const Array& array, std::size_t count) {
    if (count > max_count)
        fail(ErrorCode::limit, "{}: expected at most {} entries, got {}", argument, max_count, count);
    if (count > 0 && array.data() == nullptr)
        reject("{}: expected {} rows, got a null pointer", argument, array.rows());
}

template <class T>
bool is_index(T value, std::size_t count) {
    if constexpr (std::is_floating_point_v<T>) {
        return value >= 0 && static_cast<double>(value) < static_cast<double>(count) &&
               value == static_cast<T>(static_cast<std::uint32_t>(value));
    } else {
        return static_cast<std::uint64_t>(static_cast<std::int64_t>(value)) < count;
    }
}

/// Copies numbers as indices below `count`. Returns the place of the first that is none, or `indices.size()`.
template <class T>
std::size_t copy_indices(const T* numbers, std::size_t count, geometry::Indices& indices) {
    std::atomic<bool> failed = false;
    geometry::parallel_for(indices.size(), 1 << 17, [&, numbers, count](std::size_t begin, std::size_t end) {
        std::uint32_t* copy = indices.data();
        for (std::size_t i = begin; i < end; ++i) {
            if (!is_index(numbers[i], count)) {
                failed = true;
                return;
            }
            copy[i] = static_cast<std::uint32_t>(+numbers[i]);
        }
    });
    std::size_t place = failed ? 0 : indices.size();
    while (place < indices.size() && is_index(numbers[place], count)) ++place;
    return place;
}

/// As `checked_indices`. An error names the row of the array, or the face if there are `offsets`.
geometry::Indices checked_runs(std::string_view argument, const Array& array, std::size_t count, std::string_view each,
                               const geometry::Indices& offsets) {
    check_not_boolean(argument, array);
    check_size(argument, array, array.rows() * array.columns());
    geometry::Indices indices = geometry::large_vector<std::uint32_t>(array.rows() * array.columns());
    geometry::visit(array, [&](const auto* numbers) {
        const std::size_t place = copy_indices(numbers, count, indices);
        if (place == indices.size()) return;
        const std::size_t run = offsets.empty()
                                    ? place / array.columns()
                                    : std::upper_bound(offsets.begin(), offsets.end(), place) - offsets.begin() - 1;
        reject("{}: expected each {} index to be a whole number, at least 0 and less than {}, got {} in {} {}",
               argument, each, count, +numbers[place], offsets.empty() ? "row" : "face", run);
    });
    return indices;
}

/// The first corner of each face, then the number of corners.
geometry::Indices checked_offsets(const Array& array, std::size_t corners) {
    check_columns("offsets", array, 1, 1);
    geometry::Indices offsets = checked_indices("offsets", array, corners + 1, "corner");
    if (offsets.front() != 0 || offsets.back() != corners) {
        reject("offsets: expected them to run from 0 to the number of indices, {}, got {} to {}", corners,
               offsets.front(), offsets.back());
    }
    for (std::size_t face = 0; face + 1 < offsets.size(); ++face) {
        const std::int64_t size = std::int64_t{offsets[face + 1]} - offsets[face];
        if (size < 3) reject("faces: expected at least 3 vertices in each, got {} in face {}", size, face);
    }
    return offsets;
}

}  // namespace

void fail(ErrorCode code, fmt::string_view format, fmt::format_args arguments) {
    throw Error(code, fmt::vformat(format, arguments));
}

void reject_name(std::string_view what, std::string_view name, const std::vector<std::string>& names) {
    constexpr std::size_t most_listed = 30;
    std::string list;
    for (std::size_t i = 0; i < std::min(names.size(), most_listed); ++i)
        list += (i == 0 ? "'" : ", '") + names[i] + "'";
    if (names.size() > most_listed) list += fmt::format(" and {} more", names.size() - most_listed);
    reject("name: no {} is named '{}'; {}", what, name, names.empty() ? "there are none" : "the names are " + list);
}

void reject_kind(std::string_view setting, std::string_view expected, const StructureState& state) {
    reject("{}: expected {}, got the {} '{}'", setting, expected, to_string(state.kind), state.handle.name());
}

void check_name(const std::string& name) {
    if (name.empty()) reject("name: expected at least one character, got an empty name");
}

void check_positive(std::string_view argument, std::optional<double> value) {
    if (value && !(*value > 0 && std::isfinite(*value))) {
        reject("{}: expected a positive finite number, got {}", argument, *value);
    }
}

void check_not_negative(std::string_view argument, double value) {
    if (!(value >= 0 && std::isfinite(value)))
        reject("{}: expected a finite number, 0 or more, got {}", argument, value);
}

void check_share(std::string_view argument, double value) {
    if (!(value >= 0 && value <= 1)) reject("{}: expected 0 to 1, got {}", argument, value);
}

void check_finite(std::string_view argument, const glm::dvec3& value) {
    if (!geometry::finite(value)) {
        reject("{}: expected finite numbers, got ({}, {}, {})", argument, value.x, value.y, value.z);
    }
}

void check_color(std::string_view argument, const Color& color) {
    for (const float channel : {color.r, color.g, color.b, color.a}) {
        if (!(channel >= 0 && channel <= 1)) {
            reject("{}: expected channels from 0 to 1, got ({}, {}, {}, {})", argument, color.r, color.g, color.b,
                   color.a);
        }
    }
}

void check_image(std::string_view argument, const Image& image) {
    if (image.width < 1 || image.height < 1 || image.rgba.size() != std::size_t{4} * image.width * image.height) {
        reject("{}: expected 4 bytes a pixel, got {} for {} x {} pixels", argument, image.rgba.size(), image.width,
               image.height);
    }
}

void check_columns(std::string_view argument, const Array& array, std::size_t least, std::size_t most) {
    check_size(argument, array, array.rows());
    if (array.rows() == 0 || (array.columns() >= least && array.columns() <= most)) return;
    const std::string expected = least == most ? std::to_string(least) : fmt::format("{} or {}", least, most);
    reject("{}: expected {} column{}, got {} (shape {} x {})", argument, expected, most == 1 ? "" : "s",
           array.columns(), array.rows(), array.columns());
}

void check_rows(std::string_view argument, const Array& array, std::size_t rows, std::string_view each) {
    if (array.rows() != rows)
        reject("{}: expected {} rows, one for each {}, got {}", argument, rows, each, array.rows());
}

void check_element(std::string_view argument, const StructureState& state, Element element) {
    if (state.has(element)) return;
    std::string kinds;
    for (int i = 0; i <= static_cast<int>(Element::camera); ++i) {
        const auto kind = static_cast<Element>(i);
        if (state.has(kind)) kinds.append(kinds.empty() ? "" : ", ").append(to_string(kind));
    }
    reject("{}: expected an element of the {} '{}' ({}), got {}", argument, to_string(state.kind), state.handle.name(),
           kinds, to_string(element));
}

std::uint32_t checked_index(const StructureState& state, Element element, std::int64_t index) {
    check_element("element", state, element);
    if (!is_index(index, state.count(element))) {
        reject("index: expected at least 0 and less than {}, the {} count of '{}', got {}", state.count(element),
               to_string(element), state.handle.name(), index);
    }
    return static_cast<std::uint32_t>(index);
}

const Instance& checked_instance(const StructureState& state, int number) {
    const Instance* instance = state.find_instance(number);
    if (instance == nullptr) {
        reject("instance: expected the number of an instance of '{}', which has {}, got {}", state.handle.name(),
               state.instances->size(), number);
    }
    return *instance;
}

glm::dmat4 checked_transform(std::string_view argument, const Mat4& transform) {
    for (int row = 0; row < 4; ++row) {
        for (int column = 0; column < 4; ++column) {
            if (const double value = transform[row][column]; !std::isfinite(value)) {
                reject("{}: expected finite numbers, got {} in row {}, column {}", argument, value, row, column);
            }
        }
    }
    // Inverting a matrix leaves rounding in its last row.
    const auto& last = transform[3];
    if (std::abs(last[0]) + std::abs(last[1]) + std::abs(last[2]) + std::abs(last[3] - 1) > 1e-6) {
        reject("{}: expected a last row of (0, 0, 0, 1), got ({}, {}, {}, {}); the translation goes in the last column",
               argument, last[0], last[1], last[2], last[3]);
    }
    return geometry::to_glm(Mat4{transform[0], transform[1], transform[2], identity[3]});
}

Shared<geometry::Positions> checked_positions(std::string_view argument, const Array& positions) {
    check_columns(argument, positions, 2, 3);
    return std::make_shared<geometry::Positions>(positions);
}

geometry::Indices checked_indices(std::string_view argument, const Array& indices, std::size_t count,
                                  std::string_view each) {
    return checked_runs(argument, indices, count, each, {});
}

geometry::Bits checked_subset(std::string_view argument, const Array& subset, std::size_t count,
                              std::string_view each) {
    geometry::Bits bits = geometry::make_bits(count);
    if (!subset.is_boolean()) {
        for (const std::uint32_t i : checked_indices(argument, subset, count, each)) geometry::set_bit(bits, i);
        return bits;
    }
    if (subset.rows() != count || subset.columns() != 1) {
        reject("{}: expected a mask of {} booleans in one column, one for each {}, got shape {} x {}", argument, count,
               each, subset.rows(), subset.columns());
    }
    check_size(argument, subset, count);
    const auto* mask = static_cast<const std::uint8_t*>(subset.data());
    for (std::size_t i = 0; i < count; ++i) {
        if (mask[i] != 0) geometry::set_bit(bits, i);
    }
    return bits;
}

void check_not_boolean(std::string_view argument, const Array& indices) {
    if (indices.is_boolean() && indices.rows() > 0) {
        reject("{}: expected indices, got booleans; a mask cannot stand for indices whose order counts", argument);
    }
}

geometry::Polygons checked_polygons(const Faces& faces, std::size_t vertex_count) {
    const Array& indices = faces.indices();
    const bool ragged = faces.offsets().rows() > 0;
    if (!ragged && indices.rows() > 0 && indices.columns() < 3) {
        reject("faces: expected at least 3 columns, got {} (shape {} x {})", indices.columns(), indices.rows(),
               indices.columns());
    }
    geometry::Polygons polygons;
    if (ragged) polygons.offsets = checked_offsets(faces.offsets(), indices.rows() * indices.columns());
    polygons.vertices = checked_runs("faces", indices, vertex_count, "vertex", polygons.offsets);

    const std::size_t count = ragged ? polygons.offsets.size() - 1 : indices.rows();
    if (polygons.vertices.size() == 3 * count) {
        polygons.offsets = geometry::Indices();
    } else if (!ragged) {
        polygons.offsets.resize(count + 1);
        for (std::size_t face = 0; face <= count; ++face) polygons.offsets[face] = face * indices.columns();
    }
    return polygons;
}

}  // namespace pickscope::scene
