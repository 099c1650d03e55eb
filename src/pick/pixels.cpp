// Fetches the samples around picked pixels from the device, finds the nearest that is not background, and peels one
// pixel for all the surfaces under it.
#include "pick/pixels.hpp"

#include <set>

#include "base/parallel.hpp"
#include "pick/gather_params.hpp"
#include "render/frame/tiles.hpp"
#include "render/raster/raster.hpp"

namespace pickscope::pick {
namespace {

using render::Visible;

#include "spirv/gather_comp.inc"

Hit resolve(const render::Frame& frame, Pixel pixel, const Visible& visible, const PickOptions& options) {
    const PrimitiveRef ref = primitive_of(*frame.list, frame.list->draw_of(visible.id), visible.id);
    const Intersection intersection = locate(ref, frame.projection, pixel, frame.world_depth(visible.depth));
    const geometry::Line ray = frame.projection.ray({pixel.x + 0.5, pixel.y + 0.5});
    Hit hit = make_hit(ref, intersection, ray, &frame.projection, options);
    hit.pixel = pixel;
    hit.frame = frame.number;
    return hit;
}

const Visible* as_samples(const std::byte* bytes) { return reinterpret_cast<const Visible*>(bytes); }

}  // namespace

std::optional<Hit> hit_in(const render::Frame& frame, const Patch& patch, Pixel pixel, const PickOptions& options) {
    if (pixel.x < 0 || pixel.y < 0 || pixel.x >= frame.projection.width || pixel.y >= frame.projection.height)
        return {};

    // Find the sample nearest to the pixel within the radius. Of equally near ones, take the one nearest to the eye.
    const render::Window& window = patch.window;
    const int radius = options.radius;
    int least = radius * radius;
    Visible best;
    Pixel where;
    for (int y = std::max(pixel.y - radius, window.y); y <= std::min(pixel.y + radius, window.y + window.w - 1); ++y) {
        const Visible* row = patch.samples + static_cast<std::size_t>(y - window.y) * window.z;
        for (int x = std::max(pixel.x - radius, window.x); x <= std::min(pixel.x + radius, window.x + window.z - 1);
             ++x) {
            const Visible& found = row[x - window.x];
            const int squared = (x - pixel.x) * (x - pixel.x) + (y - pixel.y) * (y - pixel.y);
            if (!found.hit() || squared > least || (squared == least && found.depth <= best.depth)) continue;
            least = squared;
            best = found;
            where = {x, y};
        }
    }
    if (!best.hit()) return {};
    return resolve(frame, where, best, options);
}

void Gatherer::record(render::Job& job, const gpu::BufferPtr& visibility, std::span<const Pixel> pixels, int reach,
                      const gpu::BufferPtr& target, std::size_t first) {
    const std::size_t count = pixels.size() * render::area_of(Patch::around({}, reach));
    gpu::reserve(pixels_, job.device(), pixels.size_bytes());
    gpu::Commands& commands = job.commands();
    commands.write(pixels_, 0, std::as_bytes(pixels));
    commands.barrier();
    commands.bind(render::visibility_slot, visibility);
    commands.bind(render::input_slot, pixels_);
    commands.bind(render::output_slot, target);
    job.push({job.whole_pass(), render::GatherParams{.reach = static_cast<render::uint>(reach),
                                                     .sample_count = static_cast<render::uint>(count),
                                                     .first_output = static_cast<render::uint>(first)}});
    commands.dispatch(gather_comp, job.specialise(), (count - 1) / render::group_size + 1);
}

std::vector<std::optional<Hit>> Gatherer::pick(render::Job& job, render::Renderer& renderer,
                                               std::span<const Pixel> pixels, const PickOptions& options) {
    const render::Tiling tiling(job);
    if (tiling.count() == 1) return pick_in_window(job, renderer.pickable(job), pixels, options);

    std::vector<std::optional<Hit>> hits(pixels.size());
    for (int tile = 0; tile < tiling.count(); ++tile) {
        std::vector<Pixel> own;
        std::ranges::copy_if(pixels, std::back_inserter(own),
                             [&](Pixel pixel) { return tiling.tile_of(pixel) == tile; });
        if (own.empty()) continue;
        job.set_window(tiling.window(tile));
        std::vector<std::optional<Hit>> found = pick_in_window(job, renderer.pickable(job), own, options);
        auto next = found.begin();
        for (std::size_t i = 0; i < pixels.size(); ++i) {
            if (tiling.tile_of(pixels[i]) == tile) hits[i] = std::move(*next++);
        }
    }
    return hits;
}

std::vector<std::optional<Hit>> Gatherer::pick_in_window(render::Job& job, const gpu::BufferPtr& visibility,
                                                         std::span<const Pixel> pixels, const PickOptions& options) {
    const std::size_t square = render::area_of(Patch::around({}, options.radius));
    const std::size_t image = render::area_of(job.window());
    // Read the whole buffer if the squares would be no smaller, or if the host sees it in place: a pick then submits
    // nothing.
    const bool whole = visibility->data() != nullptr || pixels.size() * square >= image || pixels.empty();
    const std::size_t bytes = sizeof(Visible) * (whole ? image : pixels.size() * square);
    if (!whole) {
        gpu::reserve(squares_, job.device(), bytes);
        record(job, visibility, pixels, options.radius, squares_, 0);
    }
    const Visible* samples = as_samples(job.read(whole ? visibility : squares_, bytes));

    std::vector<std::optional<Hit>> hits(pixels.size());
    base::parallel_for(pixels.size(), 256, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            const Patch patch = whole ? Patch{samples, job.window()}
                                      : Patch{samples + i * square, Patch::around(pixels[i], options.radius)};
            hits[i] = hit_in(job.frame(), patch, pixels[i], options);
        }
    });
    return hits;
}

void go_to_tile(render::Job& job, Pixel pixel) {
    const render::Tiling tiling(job);
    job.set_window(tiling.window(tiling.tile_of(pixel)));
}

std::vector<Hit> pick_through(render::Job& job, Pixel pixel, const PickOptions& options) {
    constexpr std::size_t layers_at_once = 4;
    go_to_tile(job, pixel);
    const render::PassData pass{.window = Patch::around(pixel, 0), .require = render::draw_pickable};
    const gpu::BufferPtr found =
        gpu::Buffer::make(job.device(), layers_at_once * sizeof(Visible), gpu::Memory::readback);
    gpu::BufferPtr layer;
    gpu::BufferPtr before;
    std::vector<Hit> hits;
    std::set<std::pair<const render::Draw*, std::uint32_t>> arrows;
    while (true) {
        // Peel several layers for each wait on the device.
        for (std::size_t i = 0; i < layers_at_once; ++i) {
            render::draw_visibility(job, pass, layer, {.behind = before});
            job.commands().copy(layer, 0, found, i * sizeof(Visible), sizeof(Visible));
            job.commands().barrier();
            std::swap(layer, before);
        }
        for (const Visible& visible : std::span(as_samples(job.read(found, found->size())), layers_at_once)) {
            if (!visible.hit()) return hits;
            const render::Draw& draw = job.list().draw_of(visible.id);
            // An arrow is two primitives, and counts once.
            if (draw.part->arrows && !arrows.emplace(&draw, draw.primitive(visible.id) / 2).second) continue;
            hits.push_back(resolve(job.frame(), pixel, visible, options));
        }
    }
}

}  // namespace pickscope::pick
