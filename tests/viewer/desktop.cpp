#include "viewer/desktop.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <utility>

#include "scene/access.hpp"
#include "ui/viewer_node.hpp"

// These come last, as Xlib's macros have everyday names.
#include <X11/Xatom.h>
#include <X11/Xutil.h>

// Declared here because GLFW's header for it needs those of more X libraries.
extern "C" Display* glfwGetX11Display();

namespace pickscope::test {
namespace {

struct Server {
    Server() {
        std::array<int, 2> ends{};
        if (pipe(ends.data()) != 0) throw std::runtime_error("no pipe");
        const std::string report_to = std::to_string(ends[1]);
        if (fork() == 0) {
            prctl(PR_SET_PDEATHSIG, SIGTERM);
            // CTest waits for whatever holds a test's output, and the server outlives this process.
            const int nowhere = open("/dev/null", O_WRONLY);
            dup2(nowhere, STDOUT_FILENO);
            dup2(nowhere, STDERR_FILENO);
            execlp("Xvfb", "Xvfb", "-displayfd", report_to.c_str(), "-screen", "0", "2200x1400x24", "-nolisten", "tcp",
                   "-noreset", nullptr);
            _exit(127);
        }
        close(ends[1]);
        for (char digit = 0; read(ends[0], &digit, 1) == 1 && digit != '\n';) name += digit;
        close(ends[0]);
        if (name.size() > 1) display = XOpenDisplay(name.c_str());
        if (display == nullptr) throw std::runtime_error("Xvfb did not start; scripts/setup installs it");
        XAutoRepeatOff(display);  // A busy machine may hold xdotool up while a key is down.
    }

    std::string name = ":";
    Display* display = nullptr;
};

Server& server() {
    static Server shared;
    return shared;
}

Display* display() { return server().display; }
Atom atom(const char* name) { return XInternAtom(display(), name, False); }

void set_text(Window window, Atom property, Atom type, const std::string& text) {
    XChangeProperty(display(), window, property, type, 8, PropModeReplace,
                    reinterpret_cast<const unsigned char*>(text.data()), static_cast<int>(text.size()));
    XSync(display(), False);
}

void send(Window to, const char* type, const std::array<unsigned long, 5>& words) {
    XEvent event{.xclient = {.type = ClientMessage, .window = to, .message_type = atom(type), .format = 32}};
    std::ranges::copy(words, event.xclient.data.l);
    XSendEvent(display(), to, False, NoEventMask, &event);
    XSync(display(), False);
}

Viewer opened(Viewer viewer) {
    viewer.tick();
    return viewer;
}

/// xdotool's name for a key.
std::string key_symbol(const std::string& key) {
    if (key.starts_with("Arrow")) return key.substr(5);
    const std::map<std::string, std::string> others{
        {" ", "space"}, {"Enter", "Return"}, {"Backspace", "BackSpace"}, {"Control", "ctrl"}};
    return others.contains(key) ? others.at(key) : key;
}

class DesktopUser : public User {
public:
    explicit DesktopUser(const Viewer& viewer) : User(opened(viewer)) { catch_up(); }

    bool tick(double timeout) override { return viewer_.tick(timeout); }
    [[nodiscard]] Image screen() const override { return window.pixels(); }

    [[nodiscard]] std::uint64_t frames() const override {
        return detail::Access::node(viewer_)->front_end->session().frames();
    }

    void wait_for_rest() override {
        // Ticks count as well as time, as a busy machine may stop this process for longer than any of the delays.
        std::uint64_t seen = frames();
        int quiet = 0;
        double since = interact::now();
        wait_for([&] {
            if (std::exchange(seen, frames()) != frames()) {
                quiet = 0;
                since = interact::now();
            }
            return ++quiet > 16 && interact::now() - since > 0.25;
        });
    }

    DesktopWindow window;

private:
    void perform(const std::vector<Event>& events) override {
        std::string commands;
        for (const Event& event : events) commands += command_for(event) + " ";
        window.xdotool(commands);
        catch_up();
    }

    /// The X server works out the text and the modifiers itself.
    [[nodiscard]] std::string command_for(const Event& event) const {
        const int button = std::array{1, 3, 2}.at(static_cast<std::size_t>(event.button));
        switch (event.kind) {
            case EventKind::move:
                return fmt::format("@ {} {}", static_cast<int>(event.position[0]), static_cast<int>(event.position[1]));
            case EventKind::press: return fmt::format("mousedown {}", button);
            case EventKind::release: return fmt::format("mouseup {}", button);
            case EventKind::wheel: return event.notches > 0 ? "click 4" : "click 5";
            case EventKind::key_down: return "keydown " + key_symbol(event.key);
            case EventKind::key_up: return "keyup " + key_symbol(event.key);
            case EventKind::resize: return fmt::format("windowsize {} {} {}", window.id(), event.width, event.height);
            default: return "";
        }
    }

    void catch_up() {
        // The server answers only after it has sent all earlier events.
        XSync(glfwGetX11Display(), False);
        viewer_.tick();
    }
};

}  // namespace

void use_desktop(double scale) {
    setenv("DISPLAY", server().name.c_str(), 1);
    unsetenv("WAYLAND_DISPLAY");
    unsetenv("PICKSCOPE_SCALE");
    set_text(DefaultRootWindow(display()), XA_RESOURCE_MANAGER, XA_STRING, fmt::format("Xft.dpi: {}\n", 96 * scale));
    XWarpPointer(display(), None, DefaultRootWindow(display()), 0, 0, 0, 0, 2199, 1399);
    XSync(display(), False);
}

std::string output_of(const std::string& command) {
    FILE* const pipe = popen(command.c_str(), "r");
    std::string output;
    for (int c = 0; (c = std::fgetc(pipe)) != EOF;) output += static_cast<char>(c);
    EXPECT_EQ(pclose(pipe), 0) << command;
    return output;
}

std::string program(const std::string& name) { return fmt::format("'{}/{}'", PROGRAMS, name); }

DesktopWindow::DesktopWindow() {
    for (const double start = interact::now(); id_ == 0; usleep(20000)) {
        if (interact::now() - start > patience) throw std::runtime_error("no window appeared");
        id_ = std::strtoul(output_of("xdotool search --onlyvisible --name ^Pickscope || true").c_str(), nullptr, 10);
    }
    xdotool(fmt::format("windowmove {} 37 23", id_));
}

void DesktopWindow::xdotool(const std::string& commands) const {
    std::string line = "xdotool ";
    for (const char c : commands) line += c == '@' ? fmt::format("mousemove --window {}", id_) : std::string(1, c);
    output_of(line);
}

Image DesktopWindow::pixels() const {
    XSync(glfwGetX11Display(), False);
    XWindowAttributes window{};
    XGetWindowAttributes(display(), id_, &window);
    XImage* const shown = XGetImage(display(), id_, 0, 0, window.width, window.height, AllPlanes, ZPixmap);
    Image image{window.width, window.height};
    image.rgba.assign(std::size_t{4} * image.width * image.height, 255);
    std::uint8_t* out = image.rgba.data();
    for (int i = 0; i < image.width * image.height; ++i) {
        const unsigned long pixel = XGetPixel(shown, i % image.width, i / image.width);
        for (int channel = 0; channel < 3; ++channel) out[4 * i + channel] = (pixel >> (16 - 8 * channel)) & 255;
    }
    XDestroyImage(shown);
    return image;
}

void DesktopWindow::set_minimized(bool minimized) const {
    const std::array<long, 2> state{minimized ? IconicState : NormalState, None};
    XChangeProperty(display(), id_, atom("WM_STATE"), atom("WM_STATE"), 32, PropModeReplace,
                    reinterpret_cast<const unsigned char*>(state.data()), 2);
    minimized ? XUnmapWindow(display(), id_) : XMapWindow(display(), id_);
    XSync(display(), False);
}

void DesktopWindow::ask_to_close() const { send(id_, "WM_PROTOCOLS", {atom("WM_DELETE_WINDOW")}); }

void DesktopWindow::drop(const std::vector<std::filesystem::path>& files, const std::function<void()>& tick) const {
    // The source's side of the XDND protocol, version 5.
    const Window source = XCreateSimpleWindow(display(), DefaultRootWindow(display()), 0, 0, 1, 1, 0, 0, 0);
    XSetSelectionOwner(display(), atom("XdndSelection"), source, CurrentTime);
    send(id_, "XdndEnter", {source, 5UL << 24, atom("text/uri-list")});
    send(id_, "XdndPosition", {source, 0, 400UL << 16 | 300, CurrentTime, atom("XdndActionCopy")});
    send(id_, "XdndDrop", {source, 0, CurrentTime});
    XEvent event{};
    for (const double start = interact::now(); XCheckTypedEvent(display(), SelectionRequest, &event) == False; tick()) {
        if (interact::now() - start > patience) throw std::runtime_error("the window never asked for the files");
    }
    const XSelectionRequestEvent asked = event.xselectionrequest;
    std::string list;
    for (const auto& file : files) list += fmt::format("file://{}\r\n", absolute(file).string());
    set_text(asked.requestor, asked.property, asked.target, list);
    event.xselection = {SelectionNotify, 0,         True, display(), asked.requestor, asked.selection, asked.target,
                        asked.property,  asked.time};
    XSendEvent(display(), asked.requestor, False, NoEventMask, &event);
    XSync(display(), False);
}

std::unique_ptr<User> make_user(const Viewer& viewer) {
    use_desktop();
    return std::make_unique<DesktopUser>(viewer);
}

const DesktopWindow& window_of(const User& user) { return dynamic_cast<const DesktopUser&>(user).window; }

}  // namespace pickscope::test
