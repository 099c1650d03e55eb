/// All that floats over the scene. A new panel is a file with a function that makes a `Section`, which is declared here
/// and listed in `Panels::Panels`.
#pragma once

#include "interact/context.hpp"
#include "scene/quantities/legends.hpp"
#include "ui/widgets/widgets.hpp"

namespace pickscope::ui {

using interact::Context;

/// A part of one side, under a heading that folds it. Its functions may keep state for as long as the viewer is open.
struct Section {
    std::string name;
    std::function<void(Context&)> draw;
    bool open_at_first = true;

    /// Its heading, if that is not its name. An empty one leaves the section out.
    std::function<std::string(const Context&)> title;
};

Section tree_section();
Section structure_section();
Section quantities_section();
Section timeline_section();
Section inspector_section();
Section selection_section();
Section camera_section();
Section look_section();
Section slices_section();
Section timings_section();
Section user_section(const interact::UserPanel& panel);

/// Rows of the structure section.
void draw_volume(Context& context, Structure& volume);
void draw_camera_view(Context& context, Structure& camera);

struct ToolEntry {
    const char* name;
    const char* hint;  ///< For the status bar.
    Icon icon;
    void (*draw_options)(Context&);  ///< Its rows in the right side.
};

/// In the order of `Tool`.
const std::vector<ToolEntry>& tool_entries();

/// The part of the picture that no side or bar covers.
struct Area {
    float left = 0;
    float top = 0;
    float right = 0;
    float bottom = 0;
};

void draw_toolbar(Context& context, Area& area);
void draw_messages(Context& context, const Area& area);
void draw_axes(const Context& context, const Area& area);
void draw_tooltip(const Hit& hit);
void draw_shortcuts(Context& context);

class StatusBar {
public:
    void draw(Context& context, const char* hint, Area& area);

private:
    std::optional<std::uint64_t> revision_;
    std::string counts_;
};

class ColorBars {
public:
    void draw(const Context& context, const Area& area);

private:
    std::optional<std::uint64_t> revision_;
    std::vector<scene::Shared<scene::QuantityState>> scalars_;
    std::vector<scene::Legend> legends_;
};

class Panels {
public:
    Panels();
    void draw(Context& context);

private:
    std::vector<Section> left_;
    std::vector<Section> right_;
    StatusBar status_bar_;
    ColorBars color_bars_;
    bool wide_ = true;
};

/// As `Context::attempt`, for code that draws: it also ends whatever a failure left begun.
void guarded(Context& context, const std::function<void()>& draw);

}  // namespace pickscope::ui
