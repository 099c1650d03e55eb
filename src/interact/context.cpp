#include "interact/context.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <pickscope/error.hpp>
#include <pickscope/files.hpp>

#include "base/temporary_folder.hpp"

namespace pickscope::interact {

Context::Context(State& shared, Clipboard& system_clipboard)
    : state(shared),
      clipboard(system_clipboard),
      view(shared.view),
      scene(view.scene()),
      selection(view.selection()),
      playback(scene),
      panels(shared.options.panels) {
    viewports.emplace_back(view);
    if (const std::vector<Structure> all = scene.structures(); !all.empty()) structure = all.front();
}

void Context::attempt(const std::function<void()>& action) {
    try {
        action();
    } catch (const Error& error) {
        // Another thread may remove a structure at any moment, which is nobody's mistake.
        if (error.code() != ErrorCode::removed) state.messages.add(error.what(), Severity::error);
    } catch (...) {
        if (!failure) failure = std::current_exception();
    }
}

void Context::forget_removed() {
    if (structure && !structure->exists()) structure.reset();
    if (plane && !plane->exists()) plane.reset();
    if (hover && !hover->structure.exists()) hover.reset();
    // The inspector shows a selected element, so it lets go when code deselects or removes that.
    if (inspected && !(inspected->structure.exists() && selection.contains(*inspected))) inspected.reset();
    if (!inspected) clicked.reset();
}

void Context::select(const Selection& elements, Combine combine) {
    switch (combine) {
        case Combine::replace: selection.set(elements); break;
        case Combine::add: selection.add(elements); break;
        case Combine::subtract: selection.subtract(elements); break;
        case Combine::intersect: selection.intersect(elements); break;
    }
    inspected.reset();
    clicked.reset();
}

void Context::select(const ElementRef& element, Combine combine) {
    Selection one(scene);
    one.add(element);
    select(one, combine);
    if (combine == Combine::subtract) return;
    inspected = element;
    focus(element.structure);
}

void Context::clear_selection() { select(Selection(scene), Combine::replace); }

void Context::hide_selected_cells() {
    for (SelectionPart& part : selection.parts()) {
        if (part.kind != Element::cell) continue;
        part.structure.hide_cells(selection.indices(part.structure, Element::cell, part.instance));
        selection.set_indices(part.structure, {}, Element::cell, part.instance);
        inspected.reset();
        clicked.reset();
    }
}

void Context::focus(const Structure& chosen) {
    structure = chosen;
    plane.reset();
}

void Context::frame(const std::optional<Bounds>& bounds, const std::optional<Vec3>& from) {
    if (bounds) viewport().navigator.frame(*bounds, free_share, from);
}

void Context::frame_selection(const std::optional<Vec3>& from) {
    std::optional<Bounds> box = selection.bounds();
    const std::optional<Bounds> all = scene.bounds();
    if (!box || !all) return frame(all);

    // One small element is shown with some of its surroundings.
    const auto diagonal = [](const Bounds& b) {
        return std::hypot(b.max[0] - b.min[0], b.max[1] - b.min[1], b.max[2] - b.min[2]);
    };
    const double size = diagonal(*box);
    const double margin = std::min(size > 0 ? 4 * size : HUGE_VAL, 0.06 * diagonal(*all) - size / 2);
    for (int i = 0; i < 3 && margin > 0; ++i) {
        box->min[i] -= margin;
        box->max[i] += margin;
    }
    frame(box, from);
}

void Context::copy(const std::string& text, std::string_view what) {
    clipboard.set(text);
    state.messages.add(fmt::format("Copied {}.", what));
}

void Context::copy_view() { copy(views_to_json({view.viewpoint()}), "the view"); }

void Context::paste_view() {
    try {
        const std::vector<Viewpoint> views = views_from_json(clipboard.get());
        if (!views.empty()) return viewport().navigator.fly_to(views.front().camera);
    } catch (const Error& error) {
        if (error.code() != ErrorCode::format) throw;
    }
    state.messages.add("The clipboard holds no view. Copy one with Ctrl+C.", Severity::warning);
}

void Context::save(std::string_view stem, std::string_view extension,
                   const std::function<void(const std::filesystem::path&)>& write) {
    if (state.on_save) {
        const base::TemporaryFolder folder;
        const std::filesystem::path path = folder.path() / fmt::format("{}{}", stem, extension);
        write(path);
        return call(state.on_save, path);
    }
    std::error_code ignored;
    std::filesystem::path path;
    for (int number = 1; number == 1 || std::filesystem::exists(path, ignored); ++number) {
        path = std::filesystem::current_path(ignored) / fmt::format("{}-{}{}", stem, number, extension);
    }
    write(path);
    state.messages.add("Saved " + path.string());
}

}  // namespace pickscope::interact
