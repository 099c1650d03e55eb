// Ear clipping (Meisters, "Polygons have ears", 1975), with a k-d tree to find the corners inside an ear.
#include "geometry/triangulate.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <span>

#include "base/parallel.hpp"

namespace pickscope::geometry {
namespace {

using Point = glm::dvec2;
using Triangle = std::array<Point, 3>;

/// 1 if c is left of the line from a to b, -1 if it is right, and 0 if it is on it to within rounding.
int side(const Point& a, const Point& b, const Point& c) {
    const Point u = b - a;
    const Point v = c - a;
    const double area = u.x * v.y - u.y * v.x;
    const double noise = 1e-12 * (std::abs(u.x) + std::abs(u.y)) * (std::abs(v.x) + std::abs(v.y));
    return static_cast<int>(area > noise) - static_cast<int>(area < -noise);
}

/// Whether `p` and `q` lie in the same direction from `from`.
bool aligned(const Point& from, const Point& p, const Point& q) {
    return side(from, p, q) == 0 && glm::dot(p - from, q - from) >= 0;
}

/// Writes one face's triangles, given as corners counted from the face's first.
struct Output {
    std::uint32_t* corners = nullptr;
    std::uint32_t first = 0;

    void add(std::uint32_t a, std::uint32_t b, std::uint32_t c) {
        for (const std::uint32_t corner : {a, b, c}) *corners++ = first + corner;
    }

    void add_fan(std::size_t count) {
        for (std::uint32_t i = 1; i + 1 < count; ++i) add(0, i, i + 1);
    }
};

/// Finds the points that may lie in a counter-clockwise triangle.
class PointTree {
public:
    void build(std::span<const Point> points, const Indices& members) {
        points_ = points;
        order_ = members;
        cells_.resize(order_.size());
        split(0, order_.size());
    }

    [[nodiscard]] std::size_t size() const { return order_.size(); }

    template <class Test>
    [[nodiscard]] bool any_near(const Triangle& triangle, const Test& test) const {
        return search(0, order_.size(), triangle, test);
    }

private:
    static constexpr std::size_t leaf_size = 16;

    struct Cell {
        Point min{infinity};
        Point max{-infinity};

        [[nodiscard]] bool misses(const Triangle& t) const {
            const Point gap =
                glm::max(min - glm::max(t[0], glm::max(t[1], t[2])), glm::min(t[0], glm::min(t[1], t[2])) - max);
            if (gap.x > 0 || gap.y > 0) return true;
            for (int i = 0; i < 3; ++i) {
                const Point& a = t[i];
                const Point& b = t[(i + 1) % 3];
                const Point leftmost{b.y > a.y ? min.x : max.x, b.x > a.x ? max.y : min.y};
                if (side(a, b, leftmost) < 0) return true;
            }
            return false;
        }
    };

    /// The cell of a run of `order_` is stored at the run's middle.
    void split(std::size_t begin, std::size_t end) {
        if (end - begin <= leaf_size) return;
        Cell cell;
        for (std::size_t i = begin; i < end; ++i) {
            cell = {glm::min(cell.min, points_[order_[i]]), glm::max(cell.max, points_[order_[i]])};
        }
        const int axis = cell.max.x - cell.min.x > cell.max.y - cell.min.y ? 0 : 1;
        const std::size_t middle = std::midpoint(begin, end);
        std::nth_element(order_.data() + begin, order_.data() + middle, order_.data() + end,
                         [&](std::uint32_t a, std::uint32_t b) { return points_[a][axis] < points_[b][axis]; });
        cells_[middle] = cell;
        split(begin, middle);
        split(middle, end);
    }

    template <class Test>
    [[nodiscard]] bool search(std::size_t begin, std::size_t end, const Triangle& triangle, const Test& test) const {
        if (end - begin <= leaf_size) return std::any_of(order_.data() + begin, order_.data() + end, test);
        const std::size_t middle = std::midpoint(begin, end);
        if (cells_[middle].misses(triangle)) return false;
        return search(begin, middle, triangle, test) || search(middle, end, triangle, test);
    }

    std::span<const Point> points_;
    Indices order_;
    std::vector<Cell> cells_;
};

/// Triangulates counter-clockwise outlines, and keeps its memory from one to the next.
class EarClipper {
public:
    void run(std::span<const Point> points, Output output) {
        start(points, output);
        // A clean outline needs only the strictest rule. The next two keep the area right where it touches itself,
        // and the rest, for one that crosses itself, make sure of an end.
        constexpr int max_retries = 64;
        int retries = 0;
        Rule rule = Rule::clear;
        while (remaining_ > 2) {
            const bool clipped = sweep(rule);
            if (clipped && rule != Rule::clear && retries++ < max_retries) {
                rule = Rule::clear;
            } else if (!clipped) {
                rule = static_cast<Rule>(static_cast<int>(rule) + 1);
            }
        }
    }

private:
    /// Which corners may be clipped.
    enum class Rule { clear, straight, touched, convex, any };

    struct Corner {
        std::uint32_t previous = 0;
        std::uint32_t next = 0;
        std::size_t turn = 0;  ///< Its latest place in `queue_`.
        bool clipped = false;
    };

    void start(std::span<const Point> points, Output output) {
        points_ = points;
        output_ = output;
        const auto count = static_cast<std::uint32_t>(points.size());
        remaining_ = count;
        corners_.resize(count);
        for (std::uint32_t i = 0; i < count; ++i) corners_[i] = {(i == 0 ? count : i) - 1, i + 1 == count ? 0 : i + 1};
        live_.resize(count);
        std::iota(live_.begin(), live_.end(), 0);
        tree_.build(points_, live_);
        suspects_ = live_;
        clip_spikes();
    }

    /// Offers every corner to a rule, and again each one whose neighbour goes. That one waits at the back of the
    /// queue, so triangles stay small instead of fanning out.
    bool sweep(Rule rule) {
        const std::size_t before = remaining_;
        drop_clipped();
        queue_.clear();
        for (const std::uint32_t i : live_) enqueue(i);
        for (std::size_t turn = 0; turn < queue_.size() && remaining_ > 2; ++turn) {
            const std::uint32_t i = queue_[turn];
            if (corners_[i].clipped || corners_[i].turn != turn || !allows(rule, i)) continue;
            clip(i);
            clip_spikes();
            if (2 * remaining_ < tree_.size()) {
                drop_clipped();
                tree_.build(points_, live_);
            }
        }
        return remaining_ < before;
    }

    void drop_clipped() {
        std::erase_if(live_, [&](std::uint32_t i) { return corners_[i].clipped; });
    }

    void enqueue(std::uint32_t i) {
        corners_[i].turn = queue_.size();
        queue_.push_back(i);
    }

    [[nodiscard]] Triangle ear(std::uint32_t i) const {
        return {points_[corners_[i].previous], points_[i], points_[corners_[i].next]};
    }

    [[nodiscard]] bool allows(Rule rule, std::uint32_t i) const {
        const Triangle t = ear(i);
        const int bend = side(t[0], t[1], t[2]);
        if (rule == Rule::any) return true;
        if (rule == Rule::straight) return bend == 0;
        if (bend <= 0) return false;
        if (rule == Rule::convex) return true;
        return !tree_.any_near(t, [&](std::uint32_t other) {
            return other != i && !corners_[other].clipped && blocks(other, t, rule == Rule::clear);
        });
    }

    [[nodiscard]] bool blocks(std::uint32_t corner, const Triangle& t, bool touching_counts) const {
        const Point& p = points_[corner];
        if (p == t[0] || p == t[2]) return false;
        if (p == t[1]) {
            // The far side of a bridge. It empties the ear if it turns into it, or comes back along both its sides.
            const Triangle twin = ear(corner);
            const auto enters = [&](const Point& q) { return side(t[0], p, q) > 0 && side(p, t[2], q) > 0; };
            return enters(twin[0]) || enters(twin[2]) || (aligned(p, twin[0], t[2]) && aligned(p, twin[2], t[0]));
        }
        const int least = touching_counts ? 0 : 1;
        return side(t[2], t[0], p) >= least && side(t[0], t[1], p) >= least && side(t[1], t[2], p) >= least;
    }

    void clip(std::uint32_t i) {
        Corner& corner = corners_[i];
        output_.add(corner.previous, i, corner.next);
        corner.clipped = true;
        --remaining_;
        corners_[corner.previous].next = corner.next;
        corners_[corner.next].previous = corner.previous;
        for (const std::uint32_t neighbour : {corner.previous, corner.next}) {
            enqueue(neighbour);
            suspects_.push_back(neighbour);
        }
    }

    /// Removes repeated corners and those where the outline turns straight back. They hide which side is inside.
    void clip_spikes() {
        while (!suspects_.empty() && remaining_ > 2) {
            const std::uint32_t i = suspects_.back();
            suspects_.pop_back();
            if (const Triangle t = ear(i); !corners_[i].clipped && aligned(t[1], t[0], t[2])) clip(i);
        }
    }

    std::span<const Point> points_;
    Output output_;
    std::size_t remaining_ = 0;
    std::vector<Corner> corners_;
    Indices live_;
    Indices queue_;
    Indices suspects_;
    PointTree tree_;
};

/// Lays a face flat, counter-clockwise. False if it has no normal.
bool flatten(std::span<const std::uint32_t> face, const Positions& positions, std::vector<Point>& points) {
    const glm::dvec3 origin = positions[face[0]];
    glm::dvec3 normal(0);
    for (std::size_t i = 1; i + 1 < face.size(); ++i) {
        normal += glm::cross(positions[face[i]] - origin, positions[face[i + 1]] - origin);
    }
    if (!finite(normal) || normal == glm::dvec3(0)) return false;

    // Slide along the normal onto the nearest coordinate plane, which rounds nothing if the face is parallel to it.
    const glm::dvec3 size = glm::abs(normal);
    const int z = size.x > std::max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
    const int x = (z + (normal[z] > 0 ? 1 : 2)) % 3;
    const int y = 3 - x - z;
    const Point slope = Point(normal[x], normal[y]) / normal[z];
    points.clear();
    for (const std::uint32_t vertex : face) {
        const glm::dvec3 p = positions[vertex] - origin;
        points.push_back(Point(p[x], p[y]) - p[z] * slope);
    }
    return true;
}

bool strictly_convex(std::span<const Point> points) {
    const std::size_t n = points.size();
    for (std::size_t a = n - 2, b = n - 1, c = 0; c < n; a = b, b = c++) {
        if (side(points[a], points[b], points[c]) <= 0) return false;
    }
    return true;
}

void split_quad(std::span<const std::uint32_t> face, const Positions& positions, Output output) {
    const std::array p{positions[face[0]], positions[face[1]], positions[face[2]], positions[face[3]]};
    const glm::dvec3 normal = glm::cross(p[2] - p[0], p[3] - p[1]);
    const auto bend = [&](int a, int b, int c) { return glm::dot(glm::cross(p[b] - p[a], p[c] - p[b]), normal); };
    const double worst = std::min(bend(0, 1, 2), bend(2, 3, 0));
    if (worst <= 0 && std::min(bend(1, 2, 3), bend(3, 0, 1)) > worst) {
        output.add(1, 2, 3);
        output.add(1, 3, 0);
    } else {
        output.add_fan(4);
    }
}

}  // namespace

Triangulation triangulate(const Polygons& polygons, const Positions& positions) {
    const std::size_t count = polygons.vertices.size() - 2 * polygons.size();
    Triangulation result{Indices(3 * count), Indices(3 * count), Indices(count)};
    base::parallel_for(polygons.size(), 1 << 13, [&](std::size_t begin, std::size_t end) {
        EarClipper clipper;
        std::vector<Point> points;
        for (auto face = static_cast<std::uint32_t>(begin); face < end; ++face) {
            const std::uint32_t first = polygons.begin(face);
            const std::span vertices(&polygons.vertices[first], polygons.end(face) - first);
            const std::size_t first_triangle = first - 2 * std::size_t{face};
            const std::size_t end_triangle = first_triangle + vertices.size() - 2;

            Output output{&result.corners[3 * first_triangle], first};
            if (vertices.size() == 4) {
                split_quad(vertices, positions, output);
            } else if (vertices.size() == 3 || !flatten(vertices, positions, points) || strictly_convex(points)) {
                output.add_fan(vertices.size());
            } else {
                clipper.run(points, output);
            }

            for (std::size_t i = first_triangle; i < end_triangle; ++i) result.faces[i] = face;
            for (std::size_t i = 3 * first_triangle; i < 3 * end_triangle; ++i) {
                result.vertices[i] = polygons.vertices[result.corners[i]];
            }
        }
    });
    return result;
}

}  // namespace pickscope::geometry
