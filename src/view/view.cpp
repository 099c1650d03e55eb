/// `View`: its settings, its camera and its drawing. The picks are in picks.cpp.
#include <pickscope/detail/bindings.hpp>

#include "render/legend/color_bars.hpp"
#include "view/look_options.hpp"
#include "render/tiles.hpp"
#include "scene/access.hpp"
#include "scene/checks.hpp"
#include "scene/enums.hpp"
#include "scene/framing.hpp"
#include "view/node.hpp"
#include "view/picture.hpp"

namespace pickscope {
namespace {

constexpr int max_size = 16384;

/// Throws unless the camera and the size are valid together.
void validate(const Camera& camera, int width, int height) {
    if (width < 1 || height < 1 || width > max_size || height > max_size) {
        base::reject("size: expected 1 to {} pixels each way, got {}x{}.", max_size, width, height);
    }
    static_cast<void>(geometry::Projection(camera, width, height));
}

}  // namespace

Camera View::Node::current_camera() const {
    if (camera) return *camera;
    const auto snapshot = scene::snapshot(scene);
    if (const std::tuple now(snapshot->revision, options.width, options.height); framing.of != now) {
        const Camera facing = geometry::default_camera(snapshot->bounds, options.width, options.height);
        framing = {now, scene::frame_scene(*snapshot, facing, options.width, options.height)};
    }
    return framing.camera;
}

geometry::Projection View::Node::projection() const { return {current_camera(), options.width, options.height}; }

void View::Node::with_job(const std::function<void(render::Job&)>& work) {
    const geometry::Projection lens = projection();
    if (on_device && on_device->renderer.workspace().device.lost()) on_device.reset();
    if (!on_device) on_device = std::make_unique<OnDevice>(scene, options, stats);
    on_device->renderer.workspace().timing = timing;
    on_device->renderer.workspace().hides_cameras = hides_cameras;
    try {
        render::Job job(on_device->renderer.workspace(), scene, lens);
        if (stats.frame == 0 || frame_revision != job.list().snapshot->revision || frame_projection != lens) {
            ++stats.frame;
            frame_revision = job.list().snapshot->revision;
            frame_projection = lens;
        }
        job.set_frame_number(stats.frame);
        work(job);
        job.submit();
        stats.uploaded_bytes = job.workspace().gpu_scene->uploaded_bytes();
    } catch (...) {
        // Buffers may be marked as drawn by commands that were never submitted.
        on_device.reset();
        throw;
    }
}

const gpu::BufferPtr& View::Node::picture(render::Job& job, bool finished) {
    Look whole = look;
    if (!whole.ground_up) whole.ground_up = scene::nearest_axis(current_camera().up);
    return on_device->renderer.picture(job, whole, {scene::content(selection), hovered}, finished);
}

View::View(const Scene& scene, const ViewOptions& options) : node_(std::make_shared<Node>(scene, options)) {
    validate({}, options.width, options.height);
    scene::check_enum("raster", options.raster);
    node_->look = Look::of(options.style);
}

Scene View::scene() const { return node_->scene; }

int View::width() const {
    const std::lock_guard lock(node_->mutex);
    return node_->options.width;
}

int View::height() const {
    const std::lock_guard lock(node_->mutex);
    return node_->options.height;
}

void View::resize(int width, int height) {
    validate({}, width, height);
    const std::lock_guard lock(node_->mutex);
    node_->options.width = width;
    node_->options.height = height;
}

Look View::look() const {
    const std::lock_guard lock(node_->mutex);
    return node_->look;
}

void View::set_look(const Look& look) {
    view::check_look(look);
    const std::lock_guard lock(node_->mutex);
    node_->look = look;
}

void detail::update(View& view, const std::function<void(Look&)>& edit) {
    auto& node = *Access::node(view);
    const std::lock_guard lock(node.mutex);
    Look look = node.look;
    edit(look);
    view::check_look(look);
    node.look = look;
}

void detail::update(View& view, const std::function<void(Camera&)>& edit) {
    auto& node = *Access::node(view);
    const std::lock_guard lock(node.mutex);
    Camera camera = node.current_camera();
    edit(camera);
    validate(camera, 1, 1);
    node.camera = camera;
}

Camera View::camera() const { return viewpoint().camera; }

void View::set_camera(const Camera& camera) {
    validate(camera, 1, 1);
    const std::lock_guard lock(node_->mutex);
    node_->camera = camera;
}

void View::look_at(const Vec3& eye, const Vec3& target, const Vec3& up) {
    const std::lock_guard lock(node_->mutex);
    Camera moved = node_->camera.value_or(Camera{});
    moved.eye = eye;
    moved.target = target;
    moved.up = up;
    validate(moved, 1, 1);
    node_->camera = moved;
}

void View::fit(const std::optional<Bounds>& bounds) {
    const std::lock_guard lock(node_->mutex);
    const Camera before = node_->current_camera();
    const ViewOptions& size = node_->options;
    const Camera moved =
        bounds ? geometry::fit_camera(before, {geometry::to_glm(bounds->min), geometry::to_glm(bounds->max)},
                                      size.width, size.height)
               : scene::frame_scene(*scene::snapshot(node_->scene), before, size.width, size.height);
    validate(moved, 1, 1);
    node_->camera = moved;
}

Viewpoint View::viewpoint() const {
    const std::lock_guard lock(node_->mutex);
    return {.camera = node_->current_camera(), .width = node_->options.width, .height = node_->options.height};
}

void View::set_viewpoint(const Viewpoint& viewpoint) {
    validate(viewpoint.camera, viewpoint.width, viewpoint.height);
    const std::lock_guard lock(node_->mutex);
    node_->camera = viewpoint.camera;
    node_->options.width = viewpoint.width;
    node_->options.height = viewpoint.height;
}

Image View::render() {
    const std::lock_guard lock(node_->mutex);
    Image image{node_->options.width, node_->options.height};
    node_->with_job([&](render::Job& job) {
        const auto draw = [&]() -> const gpu::BufferPtr& { return node_->picture(job, true); };
        std::vector<std::byte> storage;
        const auto* pixels = reinterpret_cast<const std::uint8_t*>(render::read_image(job, 4, draw, storage));
        image.rgba.assign(pixels, pixels + 4 * render::area_of(job.whole_image()));
        if (node_->look.color_bar) render::add_color_bars(image, *job.list().snapshot, node_->look.background);
    });
    return image;
}

Selection View::selection() const { return node_->selection; }

std::optional<ElementRef> View::hovered() const {
    const std::lock_guard lock(node_->mutex);
    return node_->hovered;
}

void View::set_hovered(const std::optional<ElementRef>& element) {
    // An answer from an earlier frame may name something that has since been removed, which just shows nothing.
    if (element && element->structure.exists()) {
        const std::size_t count = element->structure.count(element->kind);
        if (element->index < 0 || static_cast<std::size_t>(element->index) >= count) {
            base::reject("\"{}\" has no {} {}: it has {}.", element->structure.name(), to_string(element->kind),
                         element->index, count);
        }
    }
    const std::lock_guard lock(node_->mutex);
    node_->hovered = element;
}

ViewStats View::stats() const {
    const std::lock_guard lock(node_->mutex);
    return node_->stats;
}

bool View::timing() const {
    const std::lock_guard lock(node_->mutex);
    return node_->timing;
}

void View::set_timing(bool timing) {
    const std::lock_guard lock(node_->mutex);
    node_->timing = timing;
}

std::vector<PassTime> View::timings() const {
    const std::lock_guard lock(node_->mutex);
    std::vector<PassTime> passes;
    if (!node_->on_device) return passes;
    for (const gpu::CommandsPtr& commands : node_->on_device->renderer.workspace().timed) {
        commands->wait();
        for (const auto& [name, milliseconds] : commands->laps()) {
            auto pass = std::ranges::find(passes, name, &PassTime::name);
            if (pass == passes.end()) pass = passes.insert(pass, {name});
            pass->milliseconds += milliseconds;
        }
    }
    return passes;
}

view::Picture view::draw_picture(View& view) {
    auto& node = *detail::Access::node(view);
    const std::lock_guard lock(node.mutex);
    Picture picture{.width = node.options.width, .height = node.options.height};
    node.with_job([&](render::Job& job) {
        picture.device = &job.device();
        picture.rgba = node.picture(job, false);
        picture.settled = node.on_device->renderer.settled();
    });
    return picture;
}

}  // namespace pickscope
