// `check_device`: compares a device's answers with those of CPU rays, and looks for a setting that avoids a wrong one.
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <pickscope/view.hpp>

#include "base/checks.hpp"
#include "gpu/device.hpp"
#include "view/self_test/scenes.hpp"

namespace pickscope {
namespace view {
namespace {

constexpr int test_width = 160;
constexpr int test_height = 120;

/// The rays' image has so many pixels each way for one of the device's.
constexpr int ray_zoom = 5;

View test_view(const Scene& scene, const ViewOptions& options) {
    View view(scene, options);
    view.look_at({0.7, 0.5, 3.6}, {0, 0, 0}, {0, 1, 0});
    return view;
}

/// The id of each surface under a pixel, front to back; or only of the first.
std::vector<std::uint64_t> ids_at(View& view, int x, int y, PickMethod method, bool every_layer) {
    std::vector<std::uint64_t> ids;
    if (every_layer) {
        for (const Hit& hit : view.pick_all(x, y, {.method = method})) ids.push_back(hit.id);
    } else if (const std::optional<Hit> hit = view.pick(x, y, {.method = method})) {
        ids.push_back(hit->id);
    }
    return ids;
}

struct Expected {
    Vec2 pixel;
    std::vector<std::uint64_t> ids;
};

/// What rays find at every third pixel. A device snaps vertices to as little as a sixteenth of a pixel, so a pixel
/// counts only if the rays a fifth of a pixel around its centre all agree with it.
std::vector<Expected> expected_answers(const TestScene& test) {
    View rays = test_view(test.scene, {ray_zoom * test_width, ray_zoom * test_height});
    std::vector<Expected> answers;
    for (int i = 0; i < test_width * test_height; i += 3) {
        const int x = i % test_width;
        const int y = i / test_width;
        const auto cast = [&](int dx, int dy) {
            return ids_at(rays, ray_zoom * x + ray_zoom / 2 + dx, ray_zoom * y + ray_zoom / 2 + dy, PickMethod::ray,
                          test.peels);
        };
        const std::vector<std::uint64_t> ids = cast(0, 0);
        if (cast(-1, -1) == ids && cast(1, -1) == ids && cast(-1, 1) == ids && cast(1, 1) == ids) {
            answers.push_back({{static_cast<double>(x), static_cast<double>(y)}, ids});
        }
    }
    return answers;
}

void count(SceneCheck& check, bool right) {
    ++check.compared;
    check.wrong += right ? 0 : 1;
}

void compare_nearest(View& view, const std::vector<Expected>& answers, SceneCheck& check) {
    std::vector<Vec2> pixels(answers.size());
    std::ranges::transform(answers, pixels.begin(), &Expected::pixel);
    const std::vector<std::optional<Hit>> hits = view.pick_many(pixels);
    for (std::size_t i = 0; i < hits.size(); ++i) {
        const std::optional<Hit>& hit = hits[i];
        const std::vector<std::uint64_t>& ids = answers[i].ids;
        count(check, hit ? !ids.empty() && hit->id == ids[0] : ids.empty());
    }
}

/// The picture's alpha says how many layers were blended at each pixel. At a few, picks list them too.
void compare_layers(View& view, const std::vector<Expected>& answers, SceneCheck& check) {
    Look look = view.look();
    look.background.a = 0;
    view.set_look(look);
    const Image image = view.render();
    for (std::size_t i = 0; i < answers.size(); ++i) {
        const auto& [pixel, ids] = answers[i];
        const auto x = static_cast<int>(pixel[0]);
        const auto y = static_cast<int>(pixel[1]);
        const double alpha = 255 * (1 - std::pow(1 - test_opacity, ids.size()));
        count(check, std::abs(image.rgba[4 * (y * test_width + x) + 3] - alpha) < 1.5);
        if (i % 100 == 0) count(check, ids_at(view, x, y, PickMethod::gpu, true) == ids);
    }
}

struct Settings {
    Raster raster = Raster::automatic;
    bool no_atomic64 = false;
    const char* remedy = "";
};

/// In order of preference.
constexpr std::array<Settings, 2> fallbacks{{
    {.raster = Raster::hardware, .remedy = "--raster=hardware, or the view option of that name"},
    {.no_atomic64 = true, .remedy = "the environment variable PICKSCOPE_NO_ATOMIC64=1"},
}};

SceneCheck run_scene(std::size_t device, const TestScene& test, const std::vector<Expected>& answers,
                     const Settings& settings) {
    SceneCheck check{.name = test.name};
    try {
        const gpu::ScopedChoice choice(device, settings.no_atomic64);
        View view = test_view(test.scene, {test_width, test_height, Style::plain, settings.raster});
        compare_nearest(view, answers, check);
        if (test.peels) compare_layers(view, answers, check);
    } catch (const Error& error) {
        check.error = error.what();
    }
    return check;
}

bool is_right(const SceneCheck& check) { return check.wrong == 0 && check.error.empty(); }

SceneCheck check_scene(std::size_t device, const TestScene& test) {
    const std::vector<Expected> answers = expected_answers(test);
    SceneCheck check = run_scene(device, test, answers, {});
    if (is_right(check)) return check;
    const auto cure = std::ranges::find_if(
        fallbacks, [&](const Settings& settings) { return is_right(run_scene(device, test, answers, settings)); });
    check.remedy = cure != fallbacks.end()
                       ? cure->remedy
                       : "another device, chosen by PICKSCOPE_DEVICE; or for picks --method=ray, which needs none";
    return check;
}

std::vector<std::string> describe_paths(const gpu::Capabilities& can) {
    return {can.atomic64 ? "compute and hardware rasterisers, with 64-bit atomics"
                         : "the hardware rasteriser and a depth buffer, without 64-bit atomics",
            can.lavapipe ? "passes shaped for lavapipe" : "passes shaped for a GPU",
            can.indexed_images > 0 ? "textures filtered by samplers" : "textures filtered by shaders",
            can.unified_memory ? "results read in place" : "results copied back",
            fmt::format("{} sub-pixel bits", can.subpixel_bits)};
}

double time_frames() {
    Scene scene;
    add_waves(scene, 316);
    View view(scene, {.style = Style::plain});
    std::array<double, 5> milliseconds{};
    for (int frame = -2; frame < std::ssize(milliseconds); ++frame) {
        view.look_at({0.01 * frame, -1.5, 2}, {0, 0, 0}, {0, 0, 1});
        const auto start = std::chrono::steady_clock::now();
        static_cast<void>(view.render());
        const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;
        // The first two upload and compile.
        if (frame >= 0) milliseconds.at(frame) = taken.count();
    }
    std::ranges::sort(milliseconds);
    return milliseconds[milliseconds.size() / 2];
}

}  // namespace
}  // namespace view

DeviceReport check_device(int index) {
    const std::vector<DeviceInfo> all = devices();
    if (index < 0 || index >= std::ssize(all)) base::reject("index: expected 0 to {}, got {}.", all.size() - 1, index);
    DeviceReport report{.device = all[index]};
    if (!report.device.missing.empty()) return report;

    for (const view::TestScene& test : view::test_scenes()) report.scenes.push_back(view::check_scene(index, test));
    try {
        const gpu::ScopedChoice choice(index, false);
        report.paths = view::describe_paths(gpu::Device::get().capabilities());
        report.frame_milliseconds = view::time_frames();
    } catch (const Error& error) {
        report.scenes.push_back(
            {.name = "timing", .error = error.what(), .remedy = "another device, chosen by PICKSCOPE_DEVICE"});
    }
    report.passed = std::ranges::all_of(report.scenes, view::is_right);
    return report;
}

}  // namespace pickscope
