// Turns a whole visibility buffer into `Maps`: for every pixel the element, and if asked the exact point on it.
#include <limits>

#include "base/parallel.hpp"
#include "pick/pixels.hpp"

namespace pickscope::pick {
namespace {

/// Maps in which every pixel is a miss.
Maps empty_maps(const render::Frame& frame, const MapOptions& options) {
    Maps maps{.width = frame.projection.width, .height = frame.projection.height};
    for (const auto& entry : frame.list->snapshot->structures) maps.structures.push_back(entry.state->handle);

    const auto size_if = [&](bool wanted) { return wanted ? static_cast<std::size_t>(maps.width) * maps.height : 0; };
    constexpr double nan = std::numeric_limits<double>::quiet_NaN();
    // Touching fresh memory is most of the cost, so the cores share it.
    const std::function<void()> fills[] = {
        [&] { maps.index.assign(size_if(options.index), -1); },
        [&] { maps.kind.assign(size_if(options.index), -1); },
        [&] { maps.structure.assign(size_if(options.index), -1); },
        [&] { maps.instance.assign(size_if(options.index), -1); },
        [&] { maps.id.assign(size_if(options.id), 0); },
        [&] { maps.depth.assign(size_if(options.depth), geometry::infinity); },
        [&] {
            maps.position.assign(size_if(options.position), {nan, nan, nan});
        },
        [&] {
            maps.normal.assign(size_if(options.normal), {nan, nan, nan});
        },
        [&] {
            maps.weights.assign(size_if(options.weights), {0, 0, 0});
        },
        [&] {
            maps.vertices.assign(size_if(options.weights), {-1, -1, -1});
        },
    };
    base::parallel_for(std::size(fills), 1, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) fills[i]();
    });
    return maps;
}

void put_identity(Maps& maps, std::size_t i, const render::Draw& draw, const PrimitiveRef& ref) {
    const std::uint32_t index = draw.part->element_of(ref.primitive);
    if (!maps.index.empty()) {
        maps.index[i] = index;
        maps.kind[i] = static_cast<std::int8_t>(draw.part->element);
        maps.structure[i] = static_cast<std::int32_t>(draw.structure_index);
        maps.instance[i] = draw.instance->number;
    }
    if (!maps.id.empty()) maps.id[i] = draw.structure->first_id(*draw.instance, *draw.part) + index;
}

void put_intersection(Maps& maps, std::size_t i, const PrimitiveRef& ref, const Intersection& intersection) {
    if (!maps.depth.empty()) maps.depth[i] = intersection.t;
    if (!maps.position.empty()) maps.position[i] = geometry::to_public(intersection.position);
    if (!maps.normal.empty()) maps.normal[i] = geometry::to_public(intersection.normal);
    for (int k = 0; k < intersection.count && !maps.weights.empty() && ref.part->has_user_vertices; ++k) {
        maps.weights[i][k] = intersection.weights[k];
        maps.vertices[i][k] = intersection.vertices[k];
    }
}

}  // namespace

Maps make_maps(const render::Frame& frame, const render::Visible* samples, const MapOptions& options) {
    Maps maps = empty_maps(frame, options);
    const bool needs_intersection = options.depth || options.position || options.normal || options.weights;
    base::parallel_for(maps.height, 8, [&](std::size_t first_row, std::size_t end_row) {
        const render::Draw* draw = nullptr;
        for (std::size_t i = first_row * maps.width; i < end_row * maps.width; ++i) {
            const render::Visible& visible = samples[i];
            if (!visible.hit()) continue;
            if (draw == nullptr || !draw->holds(visible.id)) draw = &frame.list->draw_of(visible.id);
            const PrimitiveRef ref = primitive_of(*frame.list, *draw, visible.id);
            put_identity(maps, i, *draw, ref);
            if (!needs_intersection) continue;
            const Pixel pixel{static_cast<int>(i % maps.width), static_cast<int>(i / maps.width)};
            put_intersection(maps, i, ref, locate(ref, frame.projection, pixel, frame.world_depth(visible.depth)));
        }
    });
    return maps;
}

}  // namespace pickscope::pick
