/// The vector maths of the reference implementations, which share no code with the library.
#pragma once

#include <cmath>
#include <pickscope/types.hpp>

namespace pickscope::test {

inline Vec3 operator+(const Vec3& a, const Vec3& b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2]}; }
inline Vec3 operator-(const Vec3& a, const Vec3& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
inline Vec3 operator*(double s, const Vec3& a) { return {s * a[0], s * a[1], s * a[2]}; }
inline double dot(const Vec3& a, const Vec3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
inline double length(const Vec3& a) { return std::sqrt(dot(a, a)); }
inline Vec3 unit(const Vec3& a) { return 1 / length(a) * a; }
inline Vec3 mix(const Vec3& a, const Vec3& b, double t) { return a + t * (b - a); }

inline Vec3 cross(const Vec3& a, const Vec3& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// The distance from a point to the segment from `a` to `b`.
inline double distance_to_segment(const Vec3& point, const Vec3& a, const Vec3& b) {
    const double along = a == b ? 0 : dot(point - a, b - a) / dot(b - a, b - a);
    return length(point - mix(a, b, std::fmin(1, std::fmax(0, along))));
}

/// The transform that takes the unit vectors to `x`, `y` and `z`, and the origin to `origin`.
inline Mat4 from_axes(const Vec3& x, const Vec3& y, const Vec3& z, const Vec3& origin = {}) {
    return {
        {{x[0], y[0], z[0], origin[0]}, {x[1], y[1], z[1], origin[1]}, {x[2], y[2], z[2], origin[2]}, {0, 0, 0, 1}}};
}

inline Mat4 translation(const Vec3& by) { return from_axes({1, 0, 0}, {0, 1, 0}, {0, 0, 1}, by); }
inline Mat4 scaling(const Vec3& by) { return from_axes({by[0], 0, 0}, {0, by[1], 0}, {0, 0, by[2]}); }
inline Vec3 column(const Mat4& m, int i) { return {m[0][i], m[1][i], m[2][i]}; }

inline Vec3 transformed(const Mat4& m, const Vec3& p) {
    return p[0] * column(m, 0) + p[1] * column(m, 1) + p[2] * column(m, 2) + column(m, 3);
}

inline bool mirrors(const Mat4& m) { return dot(cross(column(m, 0), column(m, 1)), column(m, 2)) < 0; }

}  // namespace pickscope::test
