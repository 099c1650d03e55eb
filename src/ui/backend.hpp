#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>

#include "viewer/window/event.hpp"
#include "viewer/window/overlay.hpp"

struct ImGuiContext;

namespace pickscope::viewer::ui {

/// What the widgets need to know of the window whose frame is being built.
struct Frame {
    float scale = 0;
    std::map<std::string, Vec2> marks;
};

/// A Dear ImGui context that works in the window's own pixels: events go in, and triangles come out.
class Backend {
public:
    /// Makes it the current context for a while, and then restores another window's, or the program's own.
    class Use {
    public:
        explicit Use(const Backend& backend);
        Use(const Use&) = delete;
        Use& operator=(const Use&) = delete;
        ~Use();

    private:
        ImGuiContext* before_;
    };

    explicit Backend(GLFWwindow* window);
    Backend(const Backend&) = delete;
    Backend& operator=(const Backend&) = delete;
    ~Backend();

    /// Calls `build`, which must not throw, and puts what it drew into `overlay`.
    void frame(Pixel size, double scale, std::span<const Event> events, Overlay& overlay,
               const std::function<void()>& build);

    [[nodiscard]] bool wants_mouse() const;
    [[nodiscard]] bool wants_keys() const;

    /// Whether a control is being dragged.
    [[nodiscard]] bool sliding() const;

    [[nodiscard]] std::optional<Vec2> locate(const std::string& label) const;

private:
    ImGuiContext* context_;
    Frame frame_;
    std::shared_ptr<const FontAtlas> font_;
    double time_;
};

}  // namespace pickscope::viewer::ui
