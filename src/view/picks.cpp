/// `View`: picks, maps and regions.
#include "pick/rays.hpp"
#include "render/frame/tiles.hpp"
#include "scene/access.hpp"
#include "scene/checks.hpp"
#include "scene/enums.hpp"
#include "view/node.hpp"

namespace pickscope {
namespace {

using ViewNode = detail::Access::Node<View>;

constexpr int max_radius = 128;
static_assert(max_radius <= render::tile_margin);

void validate(const PickOptions& options) {
    scene::check_enum("element", options.element);
    scene::check_enum("method", options.method);
    if (options.radius < 0 || options.radius > max_radius) {
        base::reject("radius: expected 0 to {} pixels, got {}.", max_radius, options.radius);
    }
    if (!(options.snap >= 0)) {
        base::reject("snap: expected at least 0 pixels, got {}.", options.snap);
    }
}

/// The pixel that holds a position. All that are outside the image, or NaN, become one that is just outside.
Pixel pixel_at(const ViewNode& view, double x, double y) {
    const bool inside = x >= 0 && y >= 0 && x < view.options.width && y < view.options.height;
    return inside ? Pixel{static_cast<int>(x), static_cast<int>(y)} : Pixel{-1, -1};
}

std::vector<std::optional<Hit>> pick_pixels(ViewNode& view, std::span<const Pixel> pixels, const PickOptions& options) {
    if (options.method == PickMethod::ray) return pick::cast_pixels(view.scene, view.projection(), pixels, options);
    std::vector<std::optional<Hit>> hits;
    view.with_job([&](render::Job& job) {
        hits = view.on_device->gatherer.pick(job, view.on_device->renderer, pixels, options);
    });
    return hits;
}

Selection select(ViewNode& view, const SelectOptions& options, const std::function<pick::Region(glm::ivec2)>& shape) {
    scene::check_enum("mode", options.mode);
    scene::check_enum("element", options.element);
    const std::lock_guard lock(view.mutex);
    const pick::Region region = shape({view.options.width, view.options.height});
    scene::Selected selected;
    view.with_job([&](render::Job& job) {
        selected = view.on_device->selector.select(job, view.on_device->renderer, region, options);
    });
    return scene::make_selection(view.scene, std::move(selected));
}

}  // namespace

std::optional<Hit> View::pick(double x, double y, const PickOptions& options) {
    const Vec2 position{x, y};
    return std::move(pick_many({&position, 1}, options).front());
}

std::vector<std::optional<Hit>> View::pick_many(std::span<const Vec2> pixels, const PickOptions& options) {
    validate(options);
    const std::lock_guard lock(node_->mutex);
    std::vector<Pixel> floored;
    floored.reserve(pixels.size());
    for (const auto& [x, y] : pixels) floored.push_back(pixel_at(*node_, x, y));
    return pick_pixels(*node_, floored, options);
}

std::vector<Hit> View::pick_all(double x, double y, const PickOptions& options) {
    validate(options);
    const std::lock_guard lock(node_->mutex);
    Pixel pixel = pixel_at(*node_, x, y);
    if (pixel.x < 0) return {};
    if (options.method == PickMethod::ray) return pick::cast_through(node_->scene, node_->projection(), pixel, options);
    if (options.radius > 0) {
        const std::optional<Hit> nearest = pick_pixels(*node_, {&pixel, 1}, options).front();
        if (!nearest) return {};
        pixel = nearest->pixel;
    }
    std::vector<Hit> hits;
    node_->with_job([&](render::Job& job) { hits = pick::pick_through(job, pixel, options); });
    return hits;
}

PickRequest View::pick_async(double x, double y, const PickOptions& options, PickCallback callback) {
    validate(options);
    const std::lock_guard lock(node_->mutex);
    const Pixel pixel = pixel_at(*node_, x, y);
    std::optional<PickRequest> request;
    if (options.method == PickMethod::ray) {
        request = pick::answered(pick_pixels(*node_, {&pixel, 1}, options).front());
    } else {
        node_->with_job([&](render::Job& job) {
            Node::OnDevice& device = *node_->on_device;
            pick::go_to_tile(job, pixel);
            request = device.ring.ask(job, device.gatherer, device.renderer.pickable(job), pixel, options);
        });
    }
    node_->requests.add(*request, std::move(callback));
    return *request;
}

std::size_t View::poll() {
    // A callback may drop the last other copy of the view.
    const std::shared_ptr<Node> node = node_;
    return node->requests.poll();
}

Maps View::maps(const MapOptions& options) {
    const std::lock_guard lock(node_->mutex);
    Maps maps;
    node_->with_job([&](render::Job& job) {
        const auto draw = [&]() -> const gpu::BufferPtr& { return node_->on_device->renderer.pickable(job); };
        std::vector<std::byte> storage;
        const std::byte* samples = render::read_image(job, sizeof(render::Visible), draw, storage);
        maps = pick::make_maps(job.frame(), reinterpret_cast<const render::Visible*>(samples), options);
    });
    return maps;
}

Selection View::select_box(double x0, double y0, double x1, double y1, const SelectOptions& options) {
    return select(*node_, options, [&](glm::ivec2 image) { return pick::box_region(image, {x0, y0}, {x1, y1}); });
}

Selection View::select_lasso(const Array& points, const SelectOptions& options) {
    return select(*node_, options, [&](glm::ivec2 image) { return pick::lasso_region(image, points); });
}

Selection View::select_brush(double x, double y, double radius, const SelectOptions& options) {
    return select(*node_, options, [&](glm::ivec2 image) { return pick::brush_region(image, {x, y}, radius); });
}

Selection View::select_mask(const Array& mask, const SelectOptions& options) {
    return select(*node_, options, [&](glm::ivec2 image) { return pick::mask_region(image, mask); });
}

}  // namespace pickscope
