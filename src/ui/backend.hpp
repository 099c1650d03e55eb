#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>

#include "interact/clipboard.hpp"
#include "interact/events.hpp"
#include "ui/painting/draw_list.hpp"

struct ImGuiContext;

namespace pickscope::ui {

/// What the widgets need to know of the viewer whose frame is being built.
struct WidgetFrame {
    interact::Clipboard& clipboard;
    float scale = 0;
    std::map<std::string, Vec2> marks;  ///< The middle of each control, by its label.
};

/// A Dear ImGui context that works in the picture's own pixels: events go in, and triangles come out.
/// Dear ImGui has one current context for the whole process, so viewers on different threads take turns in its calls.
class Backend {
public:
    explicit Backend(interact::Clipboard& clipboard);
    Backend(const Backend&) = delete;
    Backend& operator=(const Backend&) = delete;
    ~Backend();

    /// Starts a frame with a batch of events, and says which input the panels keep for themselves.
    interact::Capture begin_frame(Pixel size, double scale, std::span<const interact::TimedEvent> events);

    /// Calls `build`, which must not throw, and puts what it drew into `draw_list`.
    void end_frame(const std::function<void()>& build, DrawList& draw_list);

    /// Whether the latest frame left out a new panel, which Dear ImGui measures for one frame before it shows it.
    [[nodiscard]] bool is_measuring() const;

    /// The cursor that the panels asked for in the latest frame.
    [[nodiscard]] CursorShape cursor() const { return cursor_; }

    [[nodiscard]] std::optional<Vec2> locate(const std::string& label) const;

private:
    ImGuiContext* context_ = nullptr;
    WidgetFrame frame_;
    std::shared_ptr<const FontAtlas> font_;
    double time_;
    CursorShape cursor_ = CursorShape::arrow;
};

}  // namespace pickscope::ui
