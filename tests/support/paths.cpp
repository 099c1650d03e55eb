#include "support/paths.hpp"

#include <cstdlib>
#include <stdexcept>

namespace pickscope::test {

std::ostream& operator<<(std::ostream& stream, Path path) {
    constexpr std::array names{"automatic", "hardware", "no_atomic64", "min_limits", "ray"};
    return stream << names.at(static_cast<std::size_t>(path));
}

OnPath::OnPath() {
    if (GetParam() == Path::no_atomic64) setenv("PICKSCOPE_NO_ATOMIC64", "1", 1);
    if (GetParam() == Path::min_limits) setenv("PICKSCOPE_MIN_LIMITS", "1", 1);
}

OnPath::~OnPath() {
    if (GetParam() == Path::no_atomic64) unsetenv("PICKSCOPE_NO_ATOMIC64");
    if (GetParam() == Path::min_limits) unsetenv("PICKSCOPE_MIN_LIMITS");
}

View OnPath::view_of(int width, int height, const Camera& camera) const {
    View view(scene,
              {width, height, Style::plain, GetParam() == Path::hardware ? Raster::hardware : Raster::automatic});
    view.set_camera(camera);
    return view;
}

View OnPath::pixel_view(int width, int height) const { return view_of(width, height, pixel_camera(width, height)); }

PickOptions OnPath::on_path(PickOptions options) {
    options.method = GetParam() == Path::ray ? PickMethod::ray : PickMethod::gpu;
    return options;
}

Hit OnPath::hit_at(View& view, double x, double y, const PickOptions& options) {
    if (auto hit = view.pick(x, y, on_path(options))) return *hit;
    throw std::runtime_error("a miss at " + std::to_string(x) + ", " + std::to_string(y));
}

std::string OnPath::at(View& view, double x, double y, const PickOptions& options) {
    return describe(view.pick(x, y, on_path(options)));
}

std::vector<std::optional<Hit>> OnPath::pick_image(View& view, const PickOptions& options) {
    std::vector<Vec2> pixels;
    for (int y = 0; y < view.height(); ++y) {
        for (int x = 0; x < view.width(); ++x) pixels.push_back({double(x), double(y)});
    }
    return view.pick_many(pixels, on_path(options));
}

Structure OnPath::add_quad(const std::string& name, double x0, double y0, double x1, double y1, double z) {
    return scene.add_mesh(name, {{x0, y0, z}, {x0, y1, z}, {x1, y1, z}, {x1, y0, z}}, {{0, 1, 2, 3}});
}

Structure OnPath::add_grid(const std::string& name, int columns, int rows, const Vec2& cell) {
    std::vector<Vec2> vertices;
    std::vector<std::array<int, 4>> faces;
    for (int y = 0; y <= rows; ++y) {
        for (int x = 0; x <= columns; ++x) {
            vertices.push_back({x * cell[0], y * cell[1]});
            const int first = y * (columns + 1) + x;
            if (x < columns && y < rows) faces.push_back({first, first + columns + 1, first + columns + 2, first + 1});
        }
    }
    return scene.add_mesh(name, vertices, faces);
}

Camera pixel_camera(int width, int height) {
    const Vec3 middle{width / 2.0, height / 2.0, 0};
    return {.eye = middle - Vec3{0, 0, 100}, .target = middle, .up = {0, -1, 0}, .ortho = height};
}

testing::AssertionResult is_near(const Vec3& found, const Vec3& expected, double tolerance) {
    if (length(found - expected) <= tolerance) return testing::AssertionSuccess();
    return testing::AssertionFailure() << testing::PrintToString(found) << " is " << length(found - expected)
                                       << " from " << testing::PrintToString(expected);
}

}  // namespace pickscope::test
