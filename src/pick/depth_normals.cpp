// Normals from a depth image. Each neighbour is judged by how well the pixels beyond it predict this one, which
// finds creases and small steps that a limit on the difference in depth would miss.
#include <algorithm>
#include <pickscope/tools.hpp>

#include "base/parallel.hpp"
#include "geometry/projection.hpp"
#include "geometry/table.hpp"
#include "pick/pixel_array.hpp"

namespace pickscope {
namespace {

constexpr double hole = std::numeric_limits<double>::quiet_NaN();

/// A neighbour that is farther in depth than so many pixels are wide lies across a silhouette, unless it is in line
/// with a third pixel, as on a floor near the horizon. A sphere's rim is cut only where it slopes by over 84 degrees.
constexpr double steepest = 10;

class DepthImage {
public:
    DepthImage(const Array& depths, const geometry::Projection& projection)
        : depths_(Array(depths.data(), depths.type(), depths.rows() * depths.columns(), 1)), projection_(projection) {}

    [[nodiscard]] glm::dvec3 normal(const glm::ivec2& pixel) const {
        if (std::isnan(depth(pixel))) return glm::dvec3(hole);
        const auto across = tangent(pixel, {1, 0});
        const auto down = tangent(pixel, {0, 1});
        const glm::dvec3 sight = projection_.orthographic ? glm::dvec3(0, 0, 1) : point(pixel);

        // A line one pixel wide has one tangent. Of the normals square to that, take the one most toward the eye.
        const glm::dvec3 first = across.value_or(down.value_or(glm::dvec3(hole)));
        const glm::dvec3 normal = glm::cross(first, across && down ? *down : glm::cross(sight, first));
        return projection_.world_from_view * glm::normalize(glm::dot(normal, sight) > 0 ? -normal : normal);
    }

private:
    struct Neighbour {
        bool joined = false;
        double misfit = 0;  ///< How far this pixel is from the line through the neighbour and the next.
    };

    [[nodiscard]] double depth(const glm::ivec2& pixel) const {
        if (pixel.x < 0 || pixel.y < 0 || pixel.x >= projection_.width || pixel.y >= projection_.height) return hole;
        const double depth = depths_.at(static_cast<std::size_t>(pixel.y) * projection_.width + pixel.x);
        return depth > 0 && depth < geometry::infinity ? depth : hole;
    }

    /// The function of depth that is linear across the image of a plane.
    [[nodiscard]] double level(const glm::ivec2& pixel) const {
        return projection_.orthographic ? depth(pixel) : 1 / depth(pixel);
    }

    /// In view space, which keeps its digits however far the eye is from the origin.
    [[nodiscard]] glm::dvec3 point(const glm::ivec2& pixel) const {
        const double z = depth(pixel);
        const glm::dvec2 xy = (glm::dvec2(pixel) + 0.5 - projection_.center) / projection_.focal;
        return {projection_.orthographic ? xy : xy * z, z};
    }

    [[nodiscard]] Neighbour neighbour(const glm::ivec2& pixel, const glm::ivec2& step) const {
        const double rise = level(pixel + step) - level(pixel);
        const double beyond = std::abs(level(pixel + 2 * step) - level(pixel + step) - rise);
        const double behind = std::abs(level(pixel) - level(pixel - step) - rise);
        const double pixel_width =
            (projection_.orthographic ? 1 : depth(pixel)) / projection_.focal[step.x != 0 ? 0 : 1];
        const bool gentle = std::abs(depth(pixel + step) - depth(pixel)) <= steepest * pixel_width;
        const bool in_line = std::fmin(beyond, behind) <= 0.2 * std::abs(rise);
        return {gentle || in_line, std::isnan(beyond) ? behind : beyond};
    }

    /// A central difference, unless one side is cut off or fits far worse than the other.
    [[nodiscard]] std::optional<glm::dvec3> tangent(const glm::ivec2& pixel, const glm::ivec2& step) const {
        const Neighbour after = neighbour(pixel, step);
        const Neighbour before = neighbour(pixel, -step);
        if (!after.joined && !before.joined) return {};
        const auto usable = [](const Neighbour& side, const Neighbour& other) {
            return side.joined && !(other.joined && side.misfit > 4 * other.misfit);
        };
        return point(usable(after, before) ? pixel + step : pixel) -
               point(usable(before, after) ? pixel - step : pixel);
    }

    geometry::Table depths_;
    geometry::Projection projection_;
};

}  // namespace

std::vector<Vec3> normals_from_depth(const Array& depth, const Viewpoint& viewpoint) {
    const geometry::Projection projection(viewpoint.camera, viewpoint.width, viewpoint.height);
    pick::check_pixels("depth", depth, viewpoint.width, viewpoint.height);
    const DepthImage image(depth, projection);
    const std::size_t width = viewpoint.width;
    std::vector<Vec3> normals(width * viewpoint.height);
    base::parallel_for(normals.size(), 1 << 14, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            normals[i] = geometry::to_public(image.normal({i % width, i / width}));
    });
    return normals;
}

}  // namespace pickscope
