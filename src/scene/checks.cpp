// Checks indices, transforms and faces as it copies them, and words the errors that name what is wrong.
#include "scene/checks.hpp"

#include <algorithm>
#include <atomic>

#include "base/memory.hpp"
#include "base/parallel.hpp"

namespace pickscope::scene {
namespace {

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
    base::parallel_for(indices.size(), 1 << 17, [&, numbers, count](std::size_t begin, std::size_t end) {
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
    base::check_size(argument, array, array.rows() * array.columns());
    geometry::Indices indices = base::large_vector<std::uint32_t>(array.rows() * array.columns());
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

void reject_kind(std::string_view setting, std::string_view expected, const StructureState& state) {
    reject("{}: expected {}, got the {} '{}'", setting, expected, to_string(state.kind), state.handle.name());
}

void check_finite(std::string_view argument, const glm::dvec3& value) {
    if (!geometry::finite(value)) {
        reject("{}: expected finite numbers, got ({}, {}, {})", argument, value.x, value.y, value.z);
    }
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

base::Bits checked_subset(std::string_view argument, const Array& subset, std::size_t count, std::string_view each) {
    base::Bits bits = base::make_bits(count);
    if (!subset.is_boolean()) {
        for (const std::uint32_t i : checked_indices(argument, subset, count, each)) base::set_bit(bits, i);
        return bits;
    }
    if (subset.rows() != count || subset.columns() != 1) {
        reject("{}: expected a mask of {} booleans in one column, one for each {}, got shape {} x {}", argument, count,
               each, subset.rows(), subset.columns());
    }
    base::check_size(argument, subset, count);
    const auto* mask = static_cast<const std::uint8_t*>(subset.data());
    for (std::size_t i = 0; i < count; ++i) {
        if (mask[i] != 0) base::set_bit(bits, i);
    }
    return bits;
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
