#include "ui/backend.hpp"

#include <algorithm>
#include <mutex>
#include <string_view>
#include <utility>

#include "interact/clock.hpp"
#include "ui/imgui_versions.hpp"
#include "ui/widgets/theme.hpp"

namespace pickscope::ui {
namespace {

/// What guards Dear ImGui's current context.
struct Turns {
    std::recursive_mutex in_use;
    std::mutex orphans_mutex;
    std::vector<ImGuiContext*> orphans;  ///< Contexts that were dropped while another thread had its turn.
};

Turns& turns() {
    static auto* const shared = new Turns;
    return *shared;
}

/// Waits for this thread's turn and makes a context the current one. Afterwards it restores the one before, which may
/// be another viewer's, or the program's own.
class Turn {
public:
    explicit Turn(ImGuiContext* context) : lock_(turns().in_use), before_(ImGui::GetCurrentContext()) {
        const std::lock_guard orphans_lock(turns().orphans_mutex);
        for (ImGuiContext* orphan : std::exchange(turns().orphans, {})) {
            ImGui::SetCurrentContext(orphan);
            ImGui::DestroyContext(orphan);
        }
        ImGui::SetCurrentContext(context);
    }

    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    ~Turn() { ImGui::SetCurrentContext(before_); }

private:
    std::lock_guard<std::recursive_mutex> lock_;
    ImGuiContext* before_;
};

interact::Clipboard& current_clipboard() { return static_cast<WidgetFrame*>(ImGui::GetIO().UserData)->clipboard; }
const char* get_clipboard() { return current_clipboard().get().c_str(); }
void set_clipboard(const char* text) { current_clipboard().set(text); }

/// The keys that text fields and menus use.
constexpr std::array<std::pair<std::string_view, ImGuiKey>, 17> imgui_keys{{
    {"tab", ImGuiKey_Tab},
    {"arrowleft", ImGuiKey_LeftArrow},
    {"arrowright", ImGuiKey_RightArrow},
    {"arrowup", ImGuiKey_UpArrow},
    {"arrowdown", ImGuiKey_DownArrow},
    {"home", ImGuiKey_Home},
    {"end", ImGuiKey_End},
    {"delete", ImGuiKey_Delete},
    {"backspace", ImGuiKey_Backspace},
    {"enter", ImGuiKey_Enter},
    {"escape", ImGuiKey_Escape},
    {"a", ImGuiKey_A},
    {"c", ImGuiKey_C},
    {"v", ImGuiKey_V},
    {"x", ImGuiKey_X},
    {"y", ImGuiKey_Y},
    {"z", ImGuiKey_Z},
}};

void feed(ImGuiIO& io, const Event& event) {
    const ImVec2 position(static_cast<float>(event.position[0]), static_cast<float>(event.position[1]));
    const ImVec2 nowhere(-FLT_MAX, -FLT_MAX);
    feed_modifiers(io, event.shift, event.ctrl, event.alt);
    if (interact::has_position(event.kind)) feed_position(io, position);
    switch (event.kind) {
        case EventKind::press:
        case EventKind::release: return feed_button(io, static_cast<int>(event.button), event.kind == EventKind::press);
        case EventKind::wheel: return feed_wheel(io, static_cast<float>(event.notches));
        case EventKind::text: return io.AddInputCharactersUTF8(event.text.c_str());
        case EventKind::leave:
            if (!ImGui::IsAnyMouseDown()) feed_position(io, nowhere);
            return;
        case EventKind::key_down:
        case EventKind::key_up:
            for (const auto& [name, key] : imgui_keys) {
                if (name == event.key) feed_key(io, key, event.kind == EventKind::key_down);
            }
            return;
        case EventKind::focus_lost:
            // A button that is let go with the mouse nowhere is not pressed.
            if (ImGui::IsAnyMouseDown()) feed_position(io, nowhere);
            for (int button = 0; button < 3; ++button) feed_button(io, button, false);
            for (const auto& [name, key] : imgui_keys) feed_key(io, key, false);
            return feed_modifiers(io, false, false, false);
        default: return;
    }
}

template <class T>
std::size_t hash_of(const std::vector<T>& items) {
    return std::hash<std::string_view>()({reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)});
}

/// Gives each triangle vertices of its own, so that drawing needs no index buffer.
void flatten(const ImDrawData& data, DrawList& draw_list) {
    draw_list.vertices.resize(data.TotalIdxCount);
    draw_list.batches.clear();
    DrawList::Vertex* out = draw_list.vertices.data();
    for (int number = 0; number < data.CmdListsCount; ++number) {
        const ImDrawList* list = data.CmdLists[number];
        for (const ImDrawCmd& command : list->CmdBuffer) {
            if (command.ElemCount == 0) continue;
            const ImDrawIdx* indices = list->IdxBuffer.Data + command.IdxOffset;
            for (unsigned int i = 0; i < command.ElemCount; ++i) {
                const ImDrawVert& vertex = list->VtxBuffer.Data[command.VtxOffset + indices[i]];
                *out++ = {vertex.pos.x, vertex.pos.y, vertex.uv.x, vertex.uv.y, vertex.col};
            }
            const ImVec4& clip = command.ClipRect;
            draw_list.batches.push_back({{static_cast<int>(clip.x), static_cast<int>(clip.y), static_cast<int>(clip.z),
                                          static_cast<int>(clip.w)},
                                         command.ElemCount});
        }
    }
    draw_list.hash = hash_of(draw_list.vertices) + 31 * hash_of(draw_list.batches);
}

}  // namespace

Backend::Backend(interact::Clipboard& clipboard) : frame_{clipboard}, time_(interact::now()) {
    const Turn turn(nullptr);
    context_ = ImGui::CreateContext();
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.LogFilename = nullptr;
    io.UserData = &frame_;
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
    io.ConfigDragClickToInputText = true;
    io.ConfigMacOSXBehaviors = false;  // Front ends report the Command key as Ctrl.
    prepare_input(io);
    allow_equal_names(io);
    connect_clipboard<get_clipboard, set_clipboard>();
}

Backend::~Backend() {
    {
        const std::lock_guard orphans_lock(turns().orphans_mutex);
        turns().orphans.push_back(context_);
    }
    // It must not wait for its turn: this thread may hold Python's lock, which a panel on another thread waits for.
    if (const std::unique_lock lock(turns().in_use, std::try_to_lock); lock) const Turn destroys_orphans(nullptr);
}

interact::Capture Backend::begin_frame(Pixel size, double scale, std::span<const interact::TimedEvent> events) {
    const Turn turn(context_);
    if (frame_.scale != static_cast<float>(scale)) {
        frame_.scale = static_cast<float>(scale);
        font_ = apply_theme(frame_.scale);
    }
    ImGuiIO& io = ImGui::GetIO();
    io.DisplaySize = {static_cast<float>(size.x), static_cast<float>(size.y)};
    // A key must not start to repeat because one frame was slow.
    io.DeltaTime = static_cast<float>(std::clamp(interact::now() - time_, 1e-6, 0.12));
    time_ = interact::now();
    for (const Event& event : events) feed(io, event);

    frame_.marks.clear();
    ImGui::NewFrame();
    const bool holds_control = context_->ActiveIdWindow != nullptr && context_->ActiveId != 0;
    return {.mouse = io.WantCaptureMouse,
            .keyboard = io.WantTextInput,
            .dragging = holds_control && ImGui::IsMouseDragging(ImGuiMouseButton_Left)};
}

void Backend::end_frame(const std::function<void()>& build, DrawList& draw_list) {
    const Turn turn(context_);
    build();
    ImGui::Render();
    flatten(*ImGui::GetDrawData(), draw_list);
    draw_list.font = font_;
    cursor_ = ImGui::GetMouseCursor() == ImGuiMouseCursor_TextInput ? CursorShape::text : CursorShape::arrow;
}

bool Backend::is_measuring() const {
    return std::ranges::any_of(context_->Windows, [](const ImGuiWindow* window) {
        return window->Active && window->HiddenFramesCannotSkipItems > 0;
    });
}

std::optional<Vec2> Backend::locate(const std::string& label) const {
    const auto found = frame_.marks.find(label);
    return found != frame_.marks.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace pickscope::ui
