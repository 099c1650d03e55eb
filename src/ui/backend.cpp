#include "viewer/ui/backend.hpp"

#include <imgui.h>
#include <imgui_internal.h>

#include <algorithm>
#include <string_view>

#include "viewer/state.hpp"
#include "viewer/ui/theme.hpp"

namespace pickscope::viewer::ui {
namespace {

void map_keys(ImGuiIO& io) {
    constexpr std::array<std::array<int, 2>, 18> keys{{
        {ImGuiKey_Tab, GLFW_KEY_TAB},
        {ImGuiKey_LeftArrow, GLFW_KEY_LEFT},
        {ImGuiKey_RightArrow, GLFW_KEY_RIGHT},
        {ImGuiKey_UpArrow, GLFW_KEY_UP},
        {ImGuiKey_DownArrow, GLFW_KEY_DOWN},
        {ImGuiKey_Home, GLFW_KEY_HOME},
        {ImGuiKey_End, GLFW_KEY_END},
        {ImGuiKey_Delete, GLFW_KEY_DELETE},
        {ImGuiKey_Backspace, GLFW_KEY_BACKSPACE},
        {ImGuiKey_Enter, GLFW_KEY_ENTER},
        {ImGuiKey_KeyPadEnter, GLFW_KEY_KP_ENTER},
        {ImGuiKey_Escape, GLFW_KEY_ESCAPE},
        {ImGuiKey_A, GLFW_KEY_A},
        {ImGuiKey_C, GLFW_KEY_C},
        {ImGuiKey_V, GLFW_KEY_V},
        {ImGuiKey_X, GLFW_KEY_X},
        {ImGuiKey_Y, GLFW_KEY_Y},
        {ImGuiKey_Z, GLFW_KEY_Z},
    }};
    for (const auto& [theirs, ours] : keys) io.KeyMap[theirs] = ours;
}

void feed(ImGuiIO& io, const Event& event) {
    using Kind = Event::Kind;
    io.KeyCtrl = (event.modifiers & GLFW_MOD_CONTROL) != 0;
    io.KeyShift = (event.modifiers & GLFW_MOD_SHIFT) != 0;
    io.KeyAlt = (event.modifiers & GLFW_MOD_ALT) != 0;
    io.KeySuper = (event.modifiers & GLFW_MOD_SUPER) != 0;
    switch (event.kind) {
        case Kind::key_down:
        case Kind::key_up: io.KeysDown[event.code] = event.kind == Kind::key_down; return;
        case Kind::text: return io.AddInputCharacter(event.code);
        case Kind::leave:
            if (!ImGui::IsAnyMouseDown()) io.MousePos = {-FLT_MAX, -FLT_MAX};
            return;
        case Kind::press:
        case Kind::release: io.MouseDown[event.code] = event.kind == Kind::press; break;
        case Kind::scroll: io.MouseWheel += static_cast<float>(event.amount); break;
        case Kind::move: break;
    }
    io.MousePos = {static_cast<float>(event.position[0]), static_cast<float>(event.position[1])};
}

template <class T>
std::size_t hash_of(const std::vector<T>& items) {
    return std::hash<std::string_view>()({reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)});
}

void flatten(const ImDrawData& data, Overlay& overlay) {
    overlay.vertices.resize(data.TotalIdxCount);
    overlay.batches.clear();
    Overlay::Vertex* out = overlay.vertices.data();
    for (const ImDrawList* list : std::span(data.CmdLists, data.CmdListsCount)) {
        for (const ImDrawCmd& command : list->CmdBuffer) {
            if (command.ElemCount == 0) continue;
            const ImDrawIdx* indices = list->IdxBuffer.Data + command.IdxOffset;
            for (unsigned int i = 0; i < command.ElemCount; ++i) {
                const ImDrawVert& vertex = list->VtxBuffer.Data[command.VtxOffset + indices[i]];
                *out++ = {vertex.pos.x, vertex.pos.y, vertex.uv.x, vertex.uv.y, vertex.col};
            }
            const ImVec4& clip = command.ClipRect;
            overlay.batches.push_back({{static_cast<int>(clip.x), static_cast<int>(clip.y), static_cast<int>(clip.z),
                                        static_cast<int>(clip.w)},
                                       command.ElemCount});
        }
    }
    overlay.hash = hash_of(overlay.vertices) + 31 * hash_of(overlay.batches);
}

}  // namespace

Backend::Use::Use(const Backend& backend) : before_(ImGui::GetCurrentContext()) {
    ImGui::SetCurrentContext(backend.context_);
}

Backend::Use::~Use() { ImGui::SetCurrentContext(before_); }

Backend::Backend(GLFWwindow* window) : time_(now()) {
    ImGuiContext* const before = ImGui::GetCurrentContext();
    ImGui::SetCurrentContext(nullptr);
    context_ = ImGui::CreateContext();
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.LogFilename = nullptr;
    io.UserData = &frame_;
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
    io.ConfigDragClickToInputText = true;
    io.ClipboardUserData = window;
    io.GetClipboardTextFn = [](void* owner) { return glfwGetClipboardString(static_cast<GLFWwindow*>(owner)); };
    io.SetClipboardTextFn = [](void* owner, const char* text) {
        glfwSetClipboardString(static_cast<GLFWwindow*>(owner), text);
    };
    map_keys(io);
    ImGui::SetCurrentContext(before);
}

Backend::~Backend() {
    const Use use(*this);
    ImGui::DestroyContext(context_);
}

void Backend::frame(Pixel size, double scale, std::span<const Event> events, Overlay& overlay,
                    const std::function<void()>& build) {
    if (frame_.scale != static_cast<float>(scale)) {
        frame_.scale = static_cast<float>(scale);
        font_ = apply_theme(frame_.scale);
    }
    ImGuiIO& io = ImGui::GetIO();
    io.DisplaySize = {static_cast<float>(size.x), static_cast<float>(size.y)};
    // A key must not start to repeat because one frame was slow.
    io.DeltaTime = static_cast<float>(std::clamp(now() - time_, 1e-6, 0.12));
    time_ = now();
    for (const Event& event : events) feed(io, event);

    frame_.marks.clear();
    ImGui::NewFrame();
    build();
    ImGui::Render();
    flatten(*ImGui::GetDrawData(), overlay);
    overlay.font = font_;
}

bool Backend::wants_mouse() const { return context_->IO.WantCaptureMouse; }
bool Backend::wants_keys() const { return context_->IO.WantTextInput; }

bool Backend::sliding() const {
    return context_->ActiveIdWindow != nullptr && context_->ActiveId != 0 &&
           ImGui::IsMouseDragging(ImGuiMouseButton_Left);
}

std::optional<Vec2> Backend::locate(const std::string& label) const {
    const auto found = frame_.marks.find(label);
    return found != frame_.marks.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace pickscope::viewer::ui
