/// Float64 vectors and boxes, and conversions to the public types.
#pragma once

#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <limits>
#include <pickscope/types.hpp>

namespace pickscope::geometry {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

inline glm::dvec3 to_glm(const Vec3& v) { return {v[0], v[1], v[2]}; }
inline Vec3 to_public(const glm::dvec3& v) { return {v.x, v.y, v.z}; }

inline glm::dmat4 to_glm(const Mat4& m) {
    glm::dmat4 result;
    for (int row = 0; row < 4; ++row) {
        for (int column = 0; column < 4; ++column) result[column][row] = m[row][column];
    }
    return result;
}

inline Mat4 to_public(const glm::dmat4& m) {
    Mat4 result{};
    for (int row = 0; row < 4; ++row) {
        for (int column = 0; column < 4; ++column) result[row][column] = m[column][row];
    }
    return result;
}

inline bool finite(const glm::dvec3& v) { return std::isfinite(v.x) && std::isfinite(v.y) && std::isfinite(v.z); }

inline glm::dvec3 transform_point(const glm::dmat4& m, const glm::dvec3& p) { return {m * glm::dvec4(p, 1)}; }

/// Whether a transform turns a right-handed frame into a left-handed one.
inline bool mirrors(const glm::dmat4& m) {
    return glm::dot(glm::cross(glm::dvec3(m[0]), glm::dvec3(m[1])), glm::dvec3(m[2])) < 0;
}

/// An axis-aligned box, empty at first.
struct Box {
    glm::dvec3 min{infinity};
    glm::dvec3 max{-infinity};

    [[nodiscard]] bool empty() const { return min.x > max.x; }
    [[nodiscard]] glm::dvec3 center() const { return empty() ? glm::dvec3(0) : min / 2.0 + max / 2.0; }
    [[nodiscard]] double diagonal() const { return empty() ? 0 : glm::length(max - min); }

    /// Corner i, from 0 to 7.
    [[nodiscard]] glm::dvec3 corner(int i) const {
        return {(i & 1) != 0 ? max.x : min.x, (i & 2) != 0 ? max.y : min.y, (i & 4) != 0 ? max.z : min.z};
    }

    void add(const glm::dvec3& p) {
        min = glm::min(min, p);
        max = glm::max(max, p);
    }

    void add(const Box& other) {
        min = glm::min(min, other.min);
        max = glm::max(max, other.max);
    }

    [[nodiscard]] Box grown(double margin) const { return empty() ? *this : Box{min - margin, max + margin}; }

    /// The box around the transformed corners.
    [[nodiscard]] Box transformed(const glm::dmat4& m) const {
        Box result;
        if (empty()) return result;
        for (int i = 0; i < 8; ++i) result.add(transform_point(m, corner(i)));
        return result;
    }
};

}  // namespace pickscope::geometry
