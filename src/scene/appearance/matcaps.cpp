// The built-in matcaps, each painted by a small lighting model.
#include "scene/appearance/matcaps.hpp"

#include <algorithm>
#include <map>
#include <mutex>

#include "geometry/srgb.hpp"
#include "scene/appearance/clay.hpp"
#include "scene/checks.hpp"

namespace pickscope {
namespace scene {
namespace {

constexpr int image_size = 128;

/// The linear colour of a ball of some albedo where it has some normal, as in `clay`.
using Paint = vec3 (*)(vec3 albedo, vec3 normal);

const vec3 key_light = glm::normalize(vec3(-0.36F, 0.7F, 0.62F));
const vec3 fill_light = glm::normalize(vec3(0.8F, -0.15F, 0.55F));

/// Diffuse light that reaches `wrap` past the edge of the shadow, as it does in a material that scatters.
float diffuse(vec3 normal, vec3 light, float wrap) { return max(dot(normal, light) + wrap, 0.0F) / (1 + wrap); }

float highlight(vec3 normal, vec3 light, float sharpness) {
    return std::pow(max(dot(normal, normalize(light + vec3(0, 0, 1))), 0.0F), sharpness);
}

float rim(vec3 normal, float sharpness) { return std::pow(1 - normal.z, sharpness); }

/// The reflections of a soft box, a small second lamp and the sky in a glaze.
float glaze(vec3 normal) {
    return 0.55F * glm::smoothstep(0.35F, 0.8F, highlight(normal, key_light, 70)) +
           0.12F * highlight(normal, fill_light, 160) + 0.2F * rim(normal, 3) * (0.6F + 0.4F * normal.y);
}

vec3 wax(vec3 albedo, vec3 normal) {
    const float light = 0.16F + 0.66F * diffuse(normal, key_light, 0.6F) + 0.12F * diffuse(normal, fill_light, 0.5F);
    return albedo * (light + 0.2F * rim(normal, 2)) + 0.1F * highlight(normal, key_light, 30) + 0.05F * rim(normal, 3);
}

vec3 candy(vec3 albedo, vec3 normal) {
    const float light = 0.1F + 0.6F * diffuse(normal, key_light, 0.3F) + 0.3F * normal.z * normal.z;
    return albedo * (light * (1 - glaze(normal))) + glaze(normal);
}

vec3 flat(vec3 albedo, vec3) { return albedo; }

vec3 mud(vec3, vec3 normal) {
    return clay({0.36F, 0.22F, 0.13F}, normal) + vec3(0.07F, 0.06F, 0.05F) * highlight(normal, key_light, 8);
}

vec3 ceramic(vec3, vec3 normal) {
    const vec3 body = glm::mix(vec3(0.16F, 0.19F, 0.25F), vec3(0.8F, 0.78F, 0.73F), diffuse(normal, key_light, 0.4F));
    return body + 0.08F * diffuse(normal, fill_light, 0) + 0.6F * glaze(normal);
}

vec3 jade(vec3, vec3 normal) {
    // Light that has passed through the stone leaves on the far side.
    const float through = std::pow(diffuse(normal, {0.55F, -0.75F, 0.35F}, 0.2F), 2.0F);
    return vec3(0.008F, 0.06F, 0.03F) + vec3(0.05F, 0.3F, 0.14F) * diffuse(normal, key_light, 0.5F) +
           vec3(0.12F, 0.36F, 0.12F) * through + 0.8F * glaze(normal);
}

vec3 normals(vec3, vec3 normal) {
    const vec3 shown = 0.5F * normal + 0.5F;
    return {geometry::to_linear(shown.x), geometry::to_linear(shown.y), geometry::to_linear(shown.z)};
}

struct Recipe {
    std::string_view name;
    Paint paint;
    bool takes_color;
};

constexpr Recipe recipes[] = {{"clay", clay, true},  {"wax", wax, true},        {"candy", candy, true},
                              {"flat", flat, true},  {"mud", mud, false},       {"ceramic", ceramic, false},
                              {"jade", jade, false}, {"normal", normals, false}};

/// The ball fills the image. Past its outline, the outline's colours go on.
Image paint_ball(Paint paint, vec3 albedo) {
    Image image{image_size, image_size};
    for (int i = 0; i < image_size * image_size; ++i) {
        const int row = i / image_size;
        glm::vec2 xy = (glm::vec2(i % image_size, image_size - 1 - row) + 0.5F) * (2.0F / image_size) - 1.0F;
        xy /= max(length(xy), 1.0F);
        const vec3 color = paint(albedo, {xy, std::sqrt(max(1 - dot(xy, xy), 0.0F))});
        for (const float channel : {color.x, color.y, color.z, 1.0F}) {
            image.rgba.push_back(std::lround(255 * geometry::to_srgb(std::clamp(channel, 0.0F, 1.0F))));
        }
    }
    return image;
}

}  // namespace

Shared<Matcap> builtin_matcap(std::string_view name) {
    const Recipe* recipe = std::ranges::find(recipes, name, &Recipe::name);
    if (recipe == std::end(recipes)) reject_name("matcap", name, matcap_names());

    static std::mutex mutex;
    static std::map<std::string_view, Shared<Matcap>> made;
    const std::lock_guard lock(mutex);
    Shared<Matcap>& result = made[recipe->name];
    if (!result) {
        Matcap fresh{std::string(name)};
        for (const vec3& albedo : {vec3(1, 0, 0), vec3(0, 1, 0), vec3(0, 0, 1), vec3(0)}) {
            if (recipe->takes_color || fresh.images.empty()) fresh.images.push_back(paint_ball(recipe->paint, albedo));
        }
        result = std::make_shared<Matcap>(std::move(fresh));
    }
    return result;
}

}  // namespace scene

std::vector<std::string> matcap_names() {
    std::vector<std::string> names;
    for (const scene::Recipe& recipe : scene::recipes) names.emplace_back(recipe.name);
    return names;
}

Matcap matcap(std::string_view name) { return *scene::builtin_matcap(name); }

}  // namespace pickscope
