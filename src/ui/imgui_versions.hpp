/// All that differs between the versions of Dear ImGui that are supported. `scripts/check-imgui` tests another one.
#pragma once

#include <imgui.h>
#include <imgui_internal.h>

namespace pickscope::ui {

// Input. It became a queue of events in 1.87, and the arrays of keys went in 1.91.5.

#if IMGUI_VERSION_NUM >= 18900
inline void prepare_input(ImGuiIO& io) {
    io.ConfigInputTrickleEventQueue = false;  // The events come in batches that one frame can take whole.
}

inline void feed_modifiers(ImGuiIO& io, bool shift, bool ctrl, bool alt) {
    io.AddKeyEvent(ImGuiMod_Shift, shift);
    io.AddKeyEvent(ImGuiMod_Ctrl, ctrl);
    io.AddKeyEvent(ImGuiMod_Alt, alt);
}

inline void feed_key(ImGuiIO& io, ImGuiKey key, bool down) { io.AddKeyEvent(key, down); }
inline void feed_position(ImGuiIO& io, ImVec2 position) { io.AddMousePosEvent(position.x, position.y); }
inline void feed_button(ImGuiIO& io, int button, bool down) { io.AddMouseButtonEvent(button, down); }
inline void feed_wheel(ImGuiIO& io, float notches) { io.AddMouseWheelEvent(0, notches); }
#else
inline void prepare_input(ImGuiIO& io) {
    for (int key = 0; key < ImGuiKey_COUNT; ++key) io.KeyMap[key] = key;
}

inline void feed_modifiers(ImGuiIO& io, bool shift, bool ctrl, bool alt) {
    io.KeyShift = shift;
    io.KeyCtrl = ctrl;
    io.KeyAlt = alt;
}

inline void feed_key(ImGuiIO& io, ImGuiKey key, bool down) { io.KeysDown[key] = down; }
inline void feed_position(ImGuiIO& io, ImVec2 position) { io.MousePos = position; }
inline void feed_button(ImGuiIO& io, int button, bool down) { io.MouseDown[button] = down; }
inline void feed_wheel(ImGuiIO& io, float notches) { io.MouseWheel += notches; }
#endif

/// Has the current context call two functions for the clipboard. They moved, and changed their argument, in 1.91.1.
template <const char* (*get)(), void (*set)(const char*)>
void connect_clipboard() {
#if IMGUI_VERSION_NUM >= 19110
    ImGui::GetPlatformIO().Platform_GetClipboardTextFn = [](ImGuiContext*) { return get(); };
    ImGui::GetPlatformIO().Platform_SetClipboardTextFn = [](ImGuiContext*, const char* text) { set(text); };
#else
    ImGui::GetIO().GetClipboardTextFn = [](void*) { return get(); };
    ImGui::GetIO().SetClipboardTextFn = [](void*, const char* text) { set(text); };
#endif
}

/// Turns off the tooltip that 1.91.2 shows over controls of the same name, which names from files can cause.
inline void allow_equal_names([[maybe_unused]] ImGuiIO& io) {
#if IMGUI_VERSION_NUM >= 19120
    io.ConfigDebugHighlightIdConflicts = false;
#endif
}

/// Draws a line of text in a box, with an ellipsis if it is too long. The function lost an argument in 1.92.
inline void draw_clipped_text(ImDrawList& list, ImVec2 from, ImVec2 to, const char* text, const char* end) {
#if IMGUI_VERSION_NUM >= 19200
    ImGui::RenderTextEllipsis(&list, from, to, to.x, text, end, nullptr);
#else
    ImGui::RenderTextEllipsis(&list, from, to, to.x, to.x, text, end, nullptr);
#endif
}

#if IMGUI_VERSION_NUM >= 19140
inline constexpr ImGuiCol keyboard_focus_color = ImGuiCol_NavCursor;
#else
inline constexpr ImGuiCol keyboard_focus_color = ImGuiCol_NavHighlight;
#endif

/// Remembers which windows, groups, ids and styles have been begun. `restore` ends those that were begun since.
/// Dear ImGui can do that itself from 1.91.3 on.
class ImGuiStacks {
public:
#if IMGUI_VERSION_NUM >= 19130
    ImGuiStacks() { ImGui::ErrorRecoveryStoreState(&state_); }

    void restore() const {
        ImGuiIO& io = ImGui::GetIO();
        io.ConfigErrorRecoveryEnableAssert = io.ConfigErrorRecoveryEnableDebugLog = false;
        io.ConfigErrorRecoveryEnableTooltip = false;
        ImGui::ErrorRecoveryTryToRecoverState(&state_);
        io.ConfigErrorRecoveryEnableAssert = true;
    }

private:
    ImGuiErrorRecoveryState state_;
#else
    void restore() const {
        while (GImGui->CurrentWindowStack.Size > windows_) {
            ImGui::ErrorCheckEndWindowRecover(nullptr);
            (GImGui->CurrentWindow->Flags & ImGuiWindowFlags_ChildWindow) != 0 ? ImGui::EndChild() : ImGui::End();
        }
        while (GImGui->GroupStack.Size > groups_) ImGui::EndGroup();
        while (GImGui->CurrentWindow->IDStack.Size > ids_) ImGui::PopID();
        ImGui::PopStyleColor(GImGui->ColorStack.Size - colors_);
        ImGui::PopStyleVar(GImGui->StyleVarStack.Size - styles_);
    }

private:
    int windows_ = GImGui->CurrentWindowStack.Size;
    int ids_ = GImGui->CurrentWindow->IDStack.Size;
    int groups_ = GImGui->GroupStack.Size;
    int colors_ = GImGui->ColorStack.Size;
    int styles_ = GImGui->StyleVarStack.Size;
#endif
};

}  // namespace pickscope::ui
